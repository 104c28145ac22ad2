package experiments

import (
	"context"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// A follower is a dynamic matcher, and the pairs that match going by nothing
// but the changes that it has reported.
type follower struct {
	matcher  *ddm.Dynamic[int]
	batch    ddm.Batch[int]
	input    bench.Input
	pairs    int64
	checksum bench.Checksum
}

func newFollower(ctx context.Context, p record.Point, in bench.Input) (*follower, error) {
	matcher, err := ddm.NewDynamic[int](ddm.DynamicOptions{Dims: p.Dims, Threads: p.Threads, TwoTrees: p.Algorithm == record.TwoTrees})
	if err != nil {
		return nil, err
	}
	f := &follower{matcher: matcher, input: in}
	all := make([]move, p.Extents)
	for i := range all {
		all[i] = stay(in, i)
	}
	return f, f.apply(ctx, all)
}

// measure times one tick in a steady state, and leaves every extent where it was.
func (f *follower) measure(ctx context.Context, p record.Point) (record.Measurement, error) {
	// The dynamic matcher takes several ticks to fit its strategy to their size; the two trees have only one.
	roundTrips := 4
	if p.Algorithm == record.TwoTrees {
		roundTrips = 1
	}
	for tick := timedTick + 1; tick <= roundTrips; tick++ {
		// Each moves other extents than the timed tick, which would otherwise find them in the cache.
		out, back := drawTick(f.input, p, tick)
		if err := f.apply(ctx, out, back); err != nil {
			return record.Measurement{}, err
		}
	}

	out, back := drawTick(f.input, p, timedTick)
	var changes ddm.Changes[int]
	seconds, err := bench.Time(p.Threads, func() (err error) {
		changes, err = f.tick(ctx, out)
		return err
	})
	if err != nil {
		return record.Measurement{}, err
	}
	f.follow(changes)
	m := record.Measurement{Seconds: seconds, Pairs: f.pairs, Checksum: uint64(f.checksum), Events: int64(len(changes.Began) + len(changes.Ended))}
	return m, f.apply(ctx, back)
}

func (f *follower) tick(ctx context.Context, moves []move) (ddm.Changes[int], error) {
	f.batch.Reset()
	for _, m := range moves {
		f.batch.Set(m.kind, m.id, m.bounds)
	}
	return f.matcher.Apply(ctx, &f.batch)
}

func (f *follower) apply(ctx context.Context, ticks ...[]move) error {
	for _, moves := range ticks {
		changes, err := f.tick(ctx, moves)
		if err != nil {
			return err
		}
		f.follow(changes)
	}
	return nil
}

func (f *follower) follow(changes ddm.Changes[int]) {
	f.pairs += int64(len(changes.Began) - len(changes.Ended))
	for _, pair := range changes.Began {
		f.checksum += bench.PairChecksum(pair.Subscription, pair.Update)
	}
	for _, pair := range changes.Ended {
		f.checksum -= bench.PairChecksum(pair.Subscription, pair.Update)
	}
}
