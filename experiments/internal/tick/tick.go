// Package tick draws the moves of a tick, and makes them with the library: incrementally, or from scratch.
package tick

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// A Move gives new bounds to one extent.
type Move struct {
	Kind   ddm.Kind
	ID     int
	Bounds []float64
}

func setOf(in bench.Input, kind ddm.Kind) ddm.Set {
	if kind == ddm.Update {
		return in.Updates
	}
	return in.Subscriptions
}

// stay returns the move that puts extent i where it was drawn, counting subscriptions first.
func stay(in bench.Input, i int) Move {
	kind := ddm.Subscription
	if i >= in.Subscriptions.Len() {
		kind, i = ddm.Update, i-in.Subscriptions.Len()
	}
	return Move{kind, i, setOf(in, kind).Extent(i)}
}

const (
	// Timed is the number of the tick that is recorded. Higher ones warm up. They
	// move other extents than the timed one, which would otherwise find them in the cache.
	Timed = 0
	// WarmUps is how many ticks, each undone by another, the dynamic matcher needs to fit its strategy to their size.
	WarmUps = 4
)

// Draw picks a share of all extents, and shifts each by up to half its
// side along every dimension. It also returns the moves that undo that.
func Draw(in bench.Input, p record.Point, tick int) (out, back []Move) {
	count := max(1, int(p.Moved*float64(p.Extents)+0.5))
	random := rand.New(rand.NewPCG(in.Seed, uint64(count)<<8|uint64(tick)))
	out, back = make([]Move, count), make([]Move, count)
	bounds := make([]float64, 0, 2*p.Dims*count)
	for k, i := range random.Perm(p.Extents)[:count] {
		back[k] = stay(in, i)
		for side := range slices.Chunk(back[k].Bounds, 2) {
			shift := float64((random.Float64() - 0.5) * (side[1] - side[0]))
			if math.IsInf(shift, 0) || math.IsNaN(shift) { // an unbounded side stays
				shift = 0
			}
			bounds = append(bounds, side[0]+shift, side[1]+shift)
		}
		out[k] = Move{back[k].Kind, back[k].ID, slices.Clip(bounds[2*p.Dims*k:])}
	}
	return out, back
}

// After returns a copy of the input in which the moves are made.
func After(in bench.Input, moves []Move) bench.Input {
	in.Subscriptions.Bounds, in.Updates.Bounds = slices.Clone(in.Subscriptions.Bounds), slices.Clone(in.Updates.Bounds)
	for _, m := range moves {
		copy(setOf(in, m.Kind).Extent(m.ID), m.Bounds)
	}
	return in
}

// FromScratch times one static match of the moved extents. It is not charged for
// working out which pairs began and ended, which the second result sums up as [Sum] does.
func FromScratch(ctx context.Context, b *bench.Bench, p record.Point, in bench.Input, moves []Move) (record.Measurement, protocol.Answer, error) {
	moved := After(in, moves)
	p.Algorithm = string(ddm.Sweep)
	before, err := b.Match(ctx, p, in)
	if err != nil {
		return before, protocol.Answer{}, err
	}
	after, err := b.Match(ctx, p, moved)
	var stayed int64
	for s, u := range b.Sparse().All() {
		if overlap(in.Subscriptions.Extent(s), in.Updates.Extent(u)) {
			stayed++
		}
	}
	after.Events = before.Pairs + after.Pairs - 2*stayed
	return after, protocol.Answer{Pairs: after.Events, Checksum: after.Checksum - before.Checksum}, err
}

func overlap(x, y []float64) bool {
	for k := 0; k < len(x); k += 2 {
		if x[k] >= y[k+1] || y[k] >= x[k+1] {
			return false
		}
	}
	return true
}

// A Func makes the moves of one tick.
type Func func(context.Context, []Move) (ddm.Changes[int], error)

// Load gives the input to the dynamic matcher that p names. The changes are the pairs that match at first.
func Load(ctx context.Context, p record.Point, in bench.Input) (Func, ddm.Changes[int], error) {
	matcher, err := ddm.NewDynamic[int](ddm.DynamicOptions{Dims: p.Dims, Threads: p.Threads, TwoTrees: p.Algorithm == record.TwoTrees})
	if err != nil {
		return nil, ddm.Changes[int]{}, err
	}
	var batch ddm.Batch[int]
	for i := range p.Extents {
		m := stay(in, i)
		batch.Set(m.Kind, m.ID, m.Bounds)
	}
	first, err := matcher.Apply(ctx, &batch)
	return func(ctx context.Context, moves []Move) (ddm.Changes[int], error) {
		batch.Reset()
		for _, m := range moves {
			batch.Set(m.Kind, m.ID, m.Bounds)
		}
		return matcher.Apply(ctx, &batch)
	}, first, err
}

// Sum counts the changes, and gives what they add to the checksum of the pairs that match.
func Sum(changes ddm.Changes[int]) (sum protocol.Answer) {
	for _, pair := range changes.Began {
		sum.Add(pair.Subscription, pair.Update)
	}
	for _, pair := range changes.Ended {
		sum.Remove(pair.Subscription, pair.Update)
	}
	return sum
}
