package experiments

import (
	"context"
	"slices"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/claims"
	"github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
	"github.com/parallelddm/parallel-ddm/experiments/internal/measure"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// publishedSpeedup is Figure 6 on the whole host: BF and ITM on up to more threads than there are logical CPUs.
func publishedSpeedup(p setup) (measure.Experiment, error) {
	e := p.figure6(record.PublishedSpeedup, p.host.Cores, p.host.LogicalCPUs)
	e.Begin = withTreeTime(nil)
	return e, nil
}

// publishedFourCores is Figure 6 on a part of a larger host that is like the paper's machine.
func publishedFourCores(p setup) (measure.Experiment, error) {
	cpus := p.fourCores()
	if cpus == nil {
		return measure.Experiment{Table: record.PublishedFourCores, Runs: p.runs}, nil
	}
	e := p.figure6(record.PublishedFourCores, host.PaperCores, host.PaperCPUs)
	e.CPUs = func(record.Point) []int { return cpus }
	e.Begin = withTreeTime(e.CPUs)
	return e, nil
}

// figure6 has every thread count on a machine like the paper's. Unless the profile or the
// user asks for them, the counts that no claim needs are optional.
func (p setup) figure6(table record.Table, cores, logical int) measure.Experiment {
	likePapers := p.speedupSize == claims.PaperSize && cores == host.PaperCores && logical == host.PaperCPUs
	claimed := func(point record.Point) bool { return slices.Contains(claimedThreads(cores, logical), point.Threads) }
	e := measure.Experiment{
		Table:     table,
		Published: true,
		Runs:      p.headlineRuns,
		RunsAt:    p.headlineRunsAt(claimed),
		Points:    p.slicedPoints().Threads(p.speedupThreads(cores, logical, p.allCounts || likePapers)...),
		Fallback:  p.speedupFallback,
		KeepSize:  p.keepsSize,
	}
	if !p.allCounts && len(p.threads) == 0 {
		e.Optional = func(point record.Point) bool { return !claimed(point) }
	}
	return e
}

// slicedPoints are ITM, and BF on a slice of the subscriptions. BF's rows are alike and
// independent, and each reads all the updates, so a slice streams through as much memory as the whole.
func (p setup) slicedPoints() measure.Points {
	base := measure.PaperPoint(record.Dense).Alphas(100).Sizes(p.speedupSize)
	return append(base.Algorithms(ddm.ITM), base.Algorithms(ddm.BF).Workloads(record.UniformSlice)...)
}

// publishedSlice checks that a slice gives BF the speedup of the whole, at a size at which it can afford both.
func publishedSlice(p setup) (measure.Experiment, error) {
	e := measure.Experiment{Table: record.PublishedSlice, Published: true, Runs: p.extraRuns}
	if threads := p.allThreads(); threads > 1 {
		e.Points = measure.PaperPoint(record.Dense).Alphas(100).Sizes(p.sliceSize).Algorithms(ddm.BF).Workloads(record.Uniform, record.UniformSlice).Threads(1, threads)
	}
	return e, nil
}

// speedup is Figure 6, tuned, at the largest size.
func speedup(p setup) (measure.Experiment, error) {
	base := measure.PaperPoint(record.Dense).Alphas(100).Sizes(slices.Max(p.sizes)).Algorithms(ddm.BF, ddm.ITM, ddm.ITMBulk)
	return measure.Experiment{
		Table:    record.Speedup,
		Runs:     p.runs,
		Points:   base.Threads(p.speedupThreads(p.host.Cores, p.host.LogicalCPUs, p.allCounts)...),
		Fallback: p.sizes,
	}, nil
}

// withTreeTime adds the part of ITM's time that threads cannot share, which bounds its speedup.
func withTreeTime(cpusOf func(record.Point) []int) func(*bench.Bench, bench.Input) bench.Timer {
	return func(b *bench.Bench, in bench.Input) bench.Timer {
		match, tree := confined(cpusOf)(b, in), 0.0
		return func(ctx context.Context, p record.Point) (m record.Measurement, err error) {
			if m, err = match(ctx, p); err != nil || p.Algorithm != string(ddm.ITM) {
				return m, err
			}
			if tree == 0 { // it is the same tree for every thread count
				tree, err = bench.TreeSeconds(in)
			}
			m.Build = tree
			return m, err
		}
	}
}

// claimedThreads returns the counts that C6 to C9 need: one thread, one a core, one a logical CPU, and half as many again.
func claimedThreads(cores, logical int) []int {
	return []int{1, cores, logical, max(logical+1, logical*3/2)}
}

// speedupThreads runs from 1 to max(12, 1.5 x logical CPUs). A selection has the claimed counts, the
// one halfway between cores and logical CPUs, the powers of two, and the last.
func (p setup) speedupThreads(cores, logical int, all bool) []int {
	if len(p.threads) > 0 {
		return p.threads
	}
	counts := claimedThreads(cores, logical)
	most := max(12, slices.Max(counts))
	counts = append(counts, (cores+logical)/2, most)
	for n := 1; n <= most; n++ {
		if powerOfTwo := n&(n-1) == 0; powerOfTwo || all {
			counts = append(counts, n)
		}
	}
	return ascending(counts)
}
