package experiments

import (
	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/measure"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// publishedParallel is Figure 5: SBM, which is sequential, against ITM on three thread counts.
func publishedParallel(p setup) (measure.Experiment, error) {
	return measure.Experiment{
		Table:     record.PublishedParallel,
		Published: true,
		Runs:      p.headlineRuns,
		RunsAt:    p.headlineRunsAt(func(point record.Point) bool { return point.Threads <= p.host.LogicalCPUs }),
		Points:    p.parallelPoints(ddm.ITM),
	}, nil
}

// parallel is Figure 5, tuned.
func parallel(p setup) (measure.Experiment, error) {
	return measure.Experiment{Table: record.Parallel, Runs: p.runs, Points: p.parallelPoints(ddm.ITM, ddm.ITMBulk)}, nil
}

func (p setup) parallelPoints(trees ...ddm.Algorithm) measure.Points {
	base := measure.PaperPoint(record.Dense).Alphas(100).Sizes(thinned(p, p.sizes)...)
	return append(base.Algorithms(ddm.SBMBitset), base.Algorithms(trees...).Threads(p.parallelThreads()...)...)
}

// parallelThreads returns one thread, one a core and one a logical CPU, or the nearest that the host has to that.
func (p setup) parallelThreads() []int {
	cores, logical := p.host.Cores, p.host.LogicalCPUs
	switch n := len(p.threads); {
	case n > 0:
		return ascending([]int{1, p.threads[(n-1)/2], p.threads[n-1]})
	case 1 < cores && cores < logical:
		return []int{1, cores, logical}
	case logical > 2:
		return []int{1, (logical + 1) / 2, logical}
	}
	return []int{1, 2, 4}
}
