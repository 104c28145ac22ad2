package table

import (
	"fmt"
	"slices"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// Drift has a row for each point that several tables measured, at different
// times. Its column "drift" is the slowest of their medians over the fastest.
// An interval covers the runs of one table, and so leaves this out.
const Drift Name = "drift"

func drift(run *analysis.Run) frame.Frame {
	timed := builder{texts: []string{"conditions", "algorithm", "table"}, numbers: []string{"alpha", "extents", "threads", "runs", "seconds"}}
	add := func(conditions analysis.Conditions, t record.Table, only ...frame.Condition) {
		rows := run.Measured(t).Where(append(only, frame.Is("workload", record.Uniform))...)
		for _, g := range rows.Groups("algorithm", "alpha", "extents", "threads") {
			timed.add([]string{string(conditions), g.Text("algorithm"), string(t)},
				g.Float("alpha"), g.Float("extents"), g.Float("threads"), float64(g.Len()), stats.Median(g.Floats("seconds")).Value)
		}
	}
	for _, c := range run.Conditions() {
		for _, t := range []record.Table{record.Sequential, record.Parallel, record.Speedup, record.Surface} {
			add(c, c.Table(t))
		}
		if c == analysis.Published {
			add(c, record.Ladder, step(record.StepPublished))
			add(c, record.Causes, step(record.StepPublished))
		} else {
			add(c, record.Ladder, frame.Is("step", record.StepLibrary, record.StepBulk))
		}
	}

	b := builder{
		texts:   []string{"conditions", "algorithm", "fastest_in", "slowest_in"},
		numbers: []string{"alpha", "extents", "threads", "runs", "fastest_seconds", "slowest_seconds", "drift"},
	}
	for _, g := range timed.frame().Sort("seconds").Groups("conditions", "algorithm", "alpha", "extents", "threads") {
		if last, tables, runs, seconds := g.Len()-1, g.Strings("table"), g.Floats("runs"), g.Floats("seconds"); last > 0 {
			b.add([]string{g.Text("conditions"), g.Text("algorithm"), tables[0], tables[last]}, g.Float("alpha"), g.Float("extents"), g.Float("threads"),
				min(runs[0], runs[last]), seconds[0], seconds[last], seconds[last]/seconds[0])
		}
	}
	return b.frame()
}

// DriftSentence sums up the drift under the given conditions, for a place that
// gives intervals. It is empty if no two tables share a point.
func DriftSentence(run *analysis.Run, c analysis.Conditions) string {
	factors := drift(run).Where(frame.Is("conditions", c)).Floats("drift")
	if len(factors) == 0 {
		return ""
	}
	percent := func(factor float64) string { return stats.Format(100*(factor-1), 2) + "%" }
	points, by := "the one point that was", percent(factors[0])
	if len(factors) > 1 {
		points, by = fmt.Sprintf("the %d points that were", len(factors)), percent(stats.Median(factors).Value)+" typically, and by "+percent(slices.Max(factors))+" at most"
	}
	return "An interval leaves out drift. At " + points + " measured in several tables, the medians differ by " + by + "."
}
