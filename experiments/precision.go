package experiments

import (
	"context"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/internal/measure"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// precision counts the pairs that a matcher loses if it keeps its bounds in float32.
func precision(p setup) (measure.Experiment, error) {
	return measure.Experiment{
		Table:  record.Precision,
		Runs:   p.extraRuns,
		Points: measure.PaperPoint(record.Sparse).Algorithms(ddm.Sweep).Sizes(p.sparseSizes...).Alphas(measure.PaperAlphas()...),
		Begin:  withLostPairs,
	}, nil
}

func withLostPairs(b *bench.Bench, in bench.Input) bench.Timer {
	return func(ctx context.Context, p record.Point) (record.Measurement, error) {
		m, err := b.Match(ctx, p, in)
		if err != nil {
			return m, err
		}
		subscriptions, collapsedSubscriptions := toFloat32(in.Subscriptions)
		updates, collapsedUpdates := toFloat32(in.Updates)
		kept, err := b.Count(ctx, ddm.Matcher{}, bench.Input{Subscriptions: subscriptions, Updates: updates})
		m.LostPairs, m.Collapsed = m.Pairs-kept, collapsedSubscriptions+collapsedUpdates
		return m, err
	}
}

// toFloat32 rounds the bounds of intervals, and counts those whose length becomes zero.
func toFloat32(s ddm.Set) (rounded ddm.Set, collapsed int64) {
	rounded = ddm.Set{Dims: s.Dims, Bounds: make([]float64, 0, len(s.Bounds))}
	for i := range s.Len() {
		extent := s.Extent(i)
		low, high := float32(extent[0]), float32(extent[1])
		if low == high && extent[0] < extent[1] {
			collapsed++
		}
		rounded.Bounds = append(rounded.Bounds, float64(low), float64(high))
	}
	return rounded, collapsed
}
