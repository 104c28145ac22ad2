package experiments

import (
	"context"
	"maps"
	"slices"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
	"github.com/parallelddm/parallel-ddm/experiments/internal/measure"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// publishedPinning asks what a hyperthread is worth beside a core: two threads
// on the siblings of one core, against two on separate cores and against one.
func publishedPinning(p setup) (measure.Experiment, error) {
	e := p.pinned(record.PublishedPinning, p.slicedPoints(), p.speedupFallback)
	e.Published = true
	return e, nil
}

// pinning asks the same of the tuned algorithms.
func pinning(p setup) (measure.Experiment, error) {
	middle := len(p.sizes) / 2
	base := measure.PaperPoint(record.Dense).Alphas(100).Sizes(p.sizes[middle]).Algorithms(ddm.BF, ddm.ITM, ddm.ITMBulk)
	return p.pinned(record.Pinning, base, p.sizes[:middle+1]), nil
}

// pinned has no points on a host that lacks siblings, or cannot pin threads.
func (p setup) pinned(table record.Table, base measure.Points, fallback []int) measure.Experiment {
	e := measure.Experiment{Table: table, Runs: p.extraRuns}
	placements := host.Placements(p.host.Host)
	if len(placements) == 0 || !p.host.pins(placements[record.OneCore]) {
		return e
	}
	e.Points = measure.Vary(base, slices.Sorted(maps.Keys(placements)), func(p *record.Point, placement string) {
		p.Pinning, p.Threads = placement, len(placements[placement])
	})
	e.Fallback = fallback
	e.CPUs = func(p record.Point) []int { return placements[p.Pinning] }
	e.Begin = confined(e.CPUs)
	return e
}

// fourCores returns the CPUs that stand in for the paper's machine on a larger host, if there are any.
func (p setup) fourCores() []int {
	if cpus := host.FourCores(p.host.Host); cpus != nil && p.host.pins(cpus) {
		return cpus
	}
	return nil
}

// confined keeps the timed part of each run on its point's CPUs, or on all if cpusOf is nil.
func confined(cpusOf func(record.Point) []int) func(*bench.Bench, bench.Input) bench.Timer {
	return func(b *bench.Bench, in bench.Input) bench.Timer {
		return func(ctx context.Context, p record.Point) (record.Measurement, error) {
			if cpusOf == nil {
				return b.Match(ctx, p, in)
			}
			return b.Run(ctx, bench.Call{Point: p, Input: in, CPUs: cpusOf(p)})
		}
	}
}
