package table

import (
	"cmp"
	"maps"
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
	type point struct {
		conditions, algorithm   string
		alpha, extents, threads float64
	}
	type timed struct {
		table   record.Table
		seconds stats.Estimate
	}
	times := map[point][]timed{}
	add := func(conditions analysis.Conditions, t record.Table, only ...frame.Condition) {
		rows := run.Measured(t).Where(append(only, frame.Is("workload", record.Uniform))...)
		for _, g := range rows.Groups("algorithm", "alpha", "extents", "threads") {
			p := point{string(conditions), g.Text("algorithm"), g.Float("alpha"), g.Float("extents"), g.Float("threads")}
			times[p] = append(times[p], timed{t, stats.Median(g.Floats("seconds"))})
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
	maps.DeleteFunc(times, func(_ point, all []timed) bool { return len(all) < 2 })
	for p, all := range times {
		sorted := slices.SortedStableFunc(slices.Values(all), func(a, b timed) int { return cmp.Compare(a.seconds.Value, b.seconds.Value) })
		fastest, slowest := sorted[0], sorted[len(sorted)-1]
		b.add([]string{p.conditions, p.algorithm, string(fastest.table), string(slowest.table)}, p.alpha, p.extents, p.threads,
			float64(min(fastest.seconds.N, slowest.seconds.N)), fastest.seconds.Value, slowest.seconds.Value, slowest.seconds.Value/fastest.seconds.Value)
	}
	return b.frame().Sort("conditions", "algorithm", "alpha", "extents", "threads")
}

// DriftSentence sums up the drift under the given conditions, for a place that
// gives intervals. It is empty if no two tables share a point.
func DriftSentence(run *analysis.Run, c analysis.Conditions) string {
	factors := drift(run).Where(frame.Is("conditions", c)).Floats("drift")
	if len(factors) == 0 {
		return ""
	}
	percent := func(factor float64) string { return stats.Format(100*(factor-1), 2) + "%" }
	if len(factors) == 1 {
		return "An interval leaves out drift. At the one point that was measured in several tables, the medians differ by " + percent(factors[0]) + "."
	}
	return "An interval leaves out drift. At the " + stats.Format(float64(len(factors)), 9) + " points that were measured in several tables, the medians differ by " +
		percent(stats.Median(factors).Value) + " typically, and by " + percent(slices.Max(factors)) + " at most."
}
