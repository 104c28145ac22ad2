package table

import (
	"math"
	"slices"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/internal/contender"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// This file holds the summaries that have a row for each point of one experiment.

func algorithm(names ...string) frame.Condition { return frame.Is("algorithm", names...) }

func positive(column string) frame.Condition {
	return frame.Between(column, math.SmallestNonzeroFloat64, math.Inf(1))
}

func sequential(raw frame.Frame, more ...measure) frame.Frame {
	names := slices.Compact(slices.Sorted(slices.Values(raw.Strings("algorithm"))))
	curves := slices.DeleteFunc(names, func(name string) bool { return contender.Named(name).Control })
	raw = withTimeOver(raw.Where(algorithm(curves...)), "over_itm", algorithm(contender.ITM))
	return summarise(raw, []string{"algorithm", "alpha", "extents"}, append([]measure{timing(), median("over_itm")}, more...)...)
}

func parallel(raw frame.Frame, more ...measure) frame.Frame {
	raw = raw.With("lead", quotients(1, baselineSeconds(raw, algorithm(contender.SBMBitset)), raw.Floats("seconds")))
	return summarise(raw, []string{"algorithm", "threads", "extents"}, append([]measure{timing(), median("lead")}, more...)...)
}

func speedup(raw frame.Frame, more ...measure) frame.Frame {
	baseline := baselineSeconds(raw, frame.Equals("threads", 1), "algorithm")
	raw = raw.With("baseline", baseline).With("speedup", quotients(1, baseline, raw.Floats("seconds")))
	ofMeans := measure{[]string{"speedup_of_means"}, func(rows frame.Frame) []float64 {
		both := rows.Where(frame.Between("baseline", 0, math.Inf(1)))
		return []float64{stats.Mean(both.Floats("baseline")).Value / stats.Mean(both.Floats("seconds")).Value}
	}}
	return summarise(raw, []string{"algorithm", "extents", "threads"}, append([]measure{timing(), median("speedup"), ofMeans}, more...)...)
}

func surface(raw frame.Frame, more ...measure) frame.Frame {
	return summarise(raw, []string{"algorithm", "threads", "alpha", "extents"}, append([]measure{timing()}, more...)...)
}

func pinning(raw frame.Frame, more ...measure) frame.Frame {
	baseline := baselineSeconds(raw, frame.Is("pinning", record.OneThread), "algorithm")
	raw = raw.With("speedup", quotients(1, baseline, raw.Floats("seconds")))
	return summarise(raw, []string{"algorithm", "pinning", "extents"}, append([]measure{timing(), median("speedup")}, more...)...)
}

func sparse(run *analysis.Run) frame.Frame {
	raw := withTimeOver(run.Raw(record.SparseTime), "over_itm", algorithm(contender.ITM))
	raw = withTimeOver(raw, "over_sweep", algorithm(contender.Sweep))
	return summarise(raw, []string{"algorithm", "alpha", "extents"}, timing(), median("over_itm"), median("over_sweep"))
}

func memory(run *analysis.Run) frame.Frame {
	return summarise(run.Raw(record.Memory), []string{"algorithm", "result", "extents"},
		timing(), median("scratch_bytes"), median("result_bytes"), median("peak_bytes"))
}

// Real data has no overlapping degree, and records 0.
func shapes(run *analysis.Run) frame.Frame { return workloads(run, positive("alpha")) }

func realData(run *analysis.Run) frame.Frame { return workloads(run, frame.Equals("alpha", 0)) }

func workloads(run *analysis.Run, which frame.Condition) frame.Frame {
	raw := withTimeOver(run.Raw(record.Shapes).Where(which), "over_sweep", algorithm(contender.Sweep))
	return summarise(raw, []string{"workload", "dims", "extents", "algorithm"}, timing(), median("over_sweep"))
}

func grid(run *analysis.Run) frame.Frame {
	return summarise(run.Raw(record.Grid), []string{"algorithm", "extents", "cells"}, timing(), median("spurious_pairs"))
}

func float32Loss(run *analysis.Run) frame.Frame {
	raw := run.Raw(record.Precision)
	raw = raw.With("lost_percent", quotients(100, raw.Floats("lost_pairs"), raw.Floats("pairs")))
	raw = raw.With("collapsed_percent", quotients(100, raw.Floats("collapsed"), raw.Floats("extents")))
	return summarise(raw, []string{"alpha", "extents"}, means("pairs", "lost_pairs"), median("lost_percent"), median("collapsed_percent"))
}

func dynamic(run *analysis.Run) frame.Frame {
	raw := withTimeOver(run.Raw(record.Dynamic), "over_scratch", algorithm(record.FromScratch), "moved")
	return summarise(raw, []string{"algorithm", "dims", "extents", "moved"}, timing(), means("events"), median("over_scratch"))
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

// everyPoint summarises an experiment that has no summary of its own.
func everyPoint(raw frame.Frame) frame.Frame {
	return summarise(raw, []string{"algorithm", "result", "workload", "dims", "extents", "alpha", "threads"}, timing())
}
