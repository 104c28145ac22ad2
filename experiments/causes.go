package experiments

import (
	"context"
	"time"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/ddm/published"
	"github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/internal/hostcost"
	"github.com/parallelddm/parallel-ddm/experiments/internal/measure"
	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
	"github.com/parallelddm/parallel-ddm/experiments/internal/variants"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// causes finds out where the published SBM and ITM spend their time. Each step differs from the published one in one way.
func causes(p setup) (measure.Experiment, error) {
	base := measure.PaperPoint(record.Dense).Sizes(p.causeSizes...).Alphas(measure.PaperAlphas()...)
	e := measure.Experiment{Table: record.Causes, Runs: p.extraRuns, Begin: withVariants}
	e.Points = append(e.Points, base.Algorithms(ddm.SBMBitset, ddm.ITM).Steps(record.StepPublished, record.StepNoMatrix, record.StepNoFaults)...)
	e.Points = append(e.Points, base.Algorithms(ddm.ITM).Steps(record.StepRowPerUpdate, record.StepSortedQueries)...)
	e.Points = append(e.Points, base.Algorithms(ddm.SBMBitset).Steps(record.StepReadFirst)...)
	if len(p.causeSizes) == 1 {
		e.Fallback = upTo(p.causeSizes[0], p.sizes)
	}
	return e, nil
}

// costs measures what the cost model needs at each point of Figure 4: the host's
// costs, and the time that the algorithms take with no matrix.
func costs(p setup) (measure.Experiment, error) {
	return measure.Experiment{
		Table:  record.Costs,
		Runs:   (p.extraRuns + 1) / 2, // a run samples the costs at each alpha, so three times a size
		Points: measure.PaperPoint(record.Dense).Sizes(p.sizes...).Alphas(measure.PaperAlphas()...).Algorithms(ddm.SBMBitset, ddm.ITM).Steps(record.StepNoMatrix),
		Begin:  withHostCosts,
	}, nil
}

func withVariants(b *bench.Bench, in bench.Input) bench.Timer {
	onMatrix := func(p record.Point, match func(S, U []published.Extent, allocate published.Allocator) (*variants.Matrix, error)) (record.Measurement, error) {
		return b.MatchVariant(p, in, func(S, U []published.Extent, _ int, allocate published.Allocator) (bench.Layout, error) {
			return match(S, U, allocate)
		})
	}
	return func(ctx context.Context, p record.Point) (record.Measurement, error) {
		switch p.Step {
		case record.StepNoMatrix:
			return countPairs(b, p, in)
		case record.StepRowPerUpdate:
			return onMatrix(p, variants.ITMRowPerUpdate)
		case record.StepSortedQueries:
			return onMatrix(p, variants.ITMSortedQueries)
		case record.StepReadFirst:
			return onMatrix(p, variants.SBMReadFirst)
		}
		return b.Match(ctx, p, in)
	}
}

// countPairs times a count. The checksum comes from a second search, which is not timed.
func countPairs(b *bench.Bench, p record.Point, in bench.Input) (record.Measurement, error) {
	count := variants.ITMNoMatrix
	if p.Algorithm == string(ddm.SBMBitset) {
		count = variants.SBMNoMatrix
	}
	var counted variants.Count
	m, err := b.MatchVariant(p, in, func(S, U []published.Extent, _ int, _ published.Allocator) (bench.Layout, error) {
		counted = count(S, U)
		return nil, nil
	})
	if err != nil {
		return m, err
	}
	counted.Each(func(s, u int) { m.Checksum += protocol.PairChecksum(s, u) })
	m.Pairs, m.Build = counted.Pairs, float64(counted.Build)/float64(time.Second)
	return m, nil
}

// withHostCosts measures the costs once for an input, so its two rows have the same.
func withHostCosts(b *bench.Bench, in bench.Input) bench.Timer {
	var host record.HostCosts
	return func(_ context.Context, p record.Point) (m record.Measurement, err error) {
		if m, err = countPairs(b, p, in); err == nil && host == (record.HostCosts{}) {
			host, err = hostcost.Measure(in.Subscriptions.Len(), in.Seed)
		}
		m.HostCosts = host
		return m, err
	}
}
