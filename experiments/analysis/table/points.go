package table

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/internal/contender"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// This file holds the summaries that have a row for each point of one experiment.

func algorithm(names ...string) frame.Condition { return frame.Is("algorithm", names...) }

func positive(column string) frame.Condition {
	return frame.Between(column, math.SmallestNonzeroFloat64, math.Inf(1))
}

// points summarises the raw table of the same name, by the columns that the words of keys name.
// It leaves out the control, and adds the CPU time and page faults of the published code.
func points(name Name, keys string, measures ...measure) entry {
	if strings.HasPrefix(string(name), "published_") {
		measures = append(measures, usage())
	}
	return entry{name, []record.Table{record.Table(name)}, func(run *analysis.Run) frame.Frame {
		raw := run.Raw(record.Table(name))
		curves := list.Where(slices.Compact(raw.Strings("algorithm")), func(name string) bool { return !contender.Named(name).Control })
		return summarise(raw.Where(algorithm(curves...)), strings.Fields(keys), measures...)
	}}
}

func speedup(name Name) entry {
	alone := frame.Equals("threads", 1)
	ofMeans := measure{[]string{"speedup_of_means"}, func(rows frame.Frame) []float64 {
		both := rows.Where(frame.Between("baseline", 0, math.Inf(1)))
		return []float64{stats.Mean(both.Floats("baseline")).Value / stats.Mean(both.Floats("seconds")).Value}
	}, func(raw frame.Frame) frame.Frame {
		return raw.With("baseline", baselineSeconds(raw, alone, "algorithm"))
	}}
	return points(name, "algorithm extents threads", timing(), gainOver("speedup", alone, "algorithm"), ofMeans)
}

func workloads(name Name, which frame.Condition, ratio measure) entry {
	return entry{name, []record.Table{record.Shapes}, func(run *analysis.Run) frame.Frame {
		return summarise(run.Raw(record.Shapes).Where(which), []string{"workload", "dims", "extents", "algorithm"}, timing(), ratio)
	}}
}

func float32Loss(run *analysis.Run) frame.Frame {
	raw := run.Raw(record.Precision)
	percent := func(part string) []float64 { return floats.ScaleTo(make([]float64, raw.Len()), 100, raw.Floats(part)) }
	raw = raw.With("lost_percent", quotients(percent("lost_pairs"), raw.Floats("pairs")))
	raw = raw.With("collapsed_percent", quotients(percent("collapsed"), raw.Floats("extents")))
	return summarise(raw, []string{"alpha", "extents"}, means("pairs", "lost_pairs"), median("lost_percent"), median("collapsed_percent"))
}

func skipped(run *analysis.Run) frame.Frame {
	b := builder{texts: []string{"experiment", "algorithm", "status", "first_reason"}, numbers: []string{"extents", "skipped"}}
	for _, experiment := range run.Tables() {
		raw := run.Raw(experiment).Where(frame.Is("status", record.SkippedMemory, record.SkippedBudget))
		for _, g := range raw.Groups("algorithm", "extents", "status") {
			b.add([]string{string(experiment), g.Text("algorithm"), g.Text("status"), g.Text("reason")}, g.Float("extents"), float64(g.Len()))
		}
	}
	return b.frame()
}
