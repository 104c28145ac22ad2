package experiments

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/internal/measure"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// dynamic times a tick against the share of extents that move in it.
func dynamic(p plan) (measure.Experiment, error) {
	base := vary(paperPoint(record.Changes).sizes(p.extraSize).dims(1, 2),
		[]float64{0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1},
		func(p *record.Point, share float64) { p.Moved = share })
	return measure.Experiment{
		Table: record.Dynamic,
		Runs:  p.extraRuns,
		Points: vary(base, []string{record.DynamicMatcher, record.TwoTrees, record.FromScratch}, func(p *record.Point, name string) {
			if p.Algorithm = name; name == record.FromScratch {
				p.Result = record.Sparse
			}
		}),
		Begin: ticks,
	}, nil
}

// ticks starts every timed tick from the input as it was drawn, so that it does not matter which came before.
func ticks(b *bench.Bench, in bench.Input) bench.Timer {
	followers := map[string]*follower{}
	return func(ctx context.Context, p record.Point) (_ record.Measurement, err error) {
		if p.Algorithm == record.FromScratch {
			return fromScratch(ctx, b, p, in)
		}
		if followers[p.Algorithm] == nil {
			if followers[p.Algorithm], err = newFollower(ctx, p, in); err != nil {
				return record.Measurement{}, err
			}
		}
		return followers[p.Algorithm].measure(ctx, p)
	}
}

// A move gives new bounds to one extent.
type move struct {
	kind   ddm.Kind
	id     int
	bounds []float64
}

func setOf(in bench.Input, kind ddm.Kind) ddm.Set {
	if kind == ddm.Update {
		return in.Updates
	}
	return in.Subscriptions
}

// stay returns the move that puts extent i where it was drawn, counting subscriptions first.
func stay(in bench.Input, i int) move {
	kind := ddm.Subscription
	if i >= in.Subscriptions.Len() {
		kind, i = ddm.Update, i-in.Subscriptions.Len()
	}
	return move{kind, i, setOf(in, kind).Extent(i)}
}

// timedTick is the number of the tick that is recorded. Higher ones warm up.
const timedTick = 0

// drawTick picks a share of all extents, and shifts each by up to half its
// side along every dimension. It also returns the moves that undo that.
func drawTick(in bench.Input, p record.Point, tick int) (out, back []move) {
	count := max(1, int(p.Moved*float64(p.Extents)+0.5))
	random := rand.New(rand.NewPCG(in.Seed, uint64(count)<<8|uint64(tick)))
	out, back = make([]move, count), make([]move, count)
	bounds := make([]float64, 0, 2*p.Dims*count)
	for k, i := range random.Perm(p.Extents)[:count] {
		back[k] = stay(in, i)
		for side := range slices.Chunk(back[k].bounds, 2) {
			shift := float64((random.Float64() - 0.5) * (side[1] - side[0]))
			bounds = append(bounds, side[0]+shift, side[1]+shift)
		}
		out[k] = move{back[k].kind, back[k].id, bounds[2*p.Dims*k:]}
	}
	return out, back
}

// fromScratch times one static match of the moved extents. It is not charged
// for working out which pairs began and ended.
func fromScratch(ctx context.Context, b *bench.Bench, p record.Point, in bench.Input) (record.Measurement, error) {
	moved := in
	moved.Subscriptions.Bounds, moved.Updates.Bounds = slices.Clone(in.Subscriptions.Bounds), slices.Clone(in.Updates.Bounds)
	out, _ := drawTick(in, p, timedTick)
	for _, m := range out {
		copy(setOf(moved, m.kind).Extent(m.id), m.bounds)
	}
	p.Algorithm = string(ddm.Sweep)
	before, err := b.Match(ctx, p, in)
	if err != nil {
		return before, err
	}
	after, err := b.Match(ctx, p, moved)
	var stayed int64
	for s, u := range b.Sparse().All() {
		if overlap(in.Subscriptions.Extent(s), in.Updates.Extent(u)) {
			stayed++
		}
	}
	after.Events = before.Pairs + after.Pairs - 2*stayed
	return after, err
}

func overlap(x, y []float64) bool {
	for k := 0; k < len(x); k += 2 {
		if x[k] >= y[k+1] || y[k] >= x[k+1] {
			return false
		}
	}
	return true
}
