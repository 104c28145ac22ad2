package experiments

import (
	"context"
	"errors"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/internal/measure"
	"github.com/parallelddm/parallel-ddm/experiments/internal/tick"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// dynamic times a tick against the share of extents that move in it.
func dynamic(p setup) (measure.Experiment, error) {
	base := measure.Vary(measure.PaperPoint(record.Changes).Sizes(p.extraSize).Dims(1, 2),
		[]float64{0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1},
		func(p *record.Point, share float64) { p.Moved = share })
	return measure.Experiment{
		Table: record.Dynamic,
		Runs:  p.extraRuns,
		Points: measure.Vary(base, []string{record.DynamicMatcher, record.TwoTrees, record.FromScratch}, func(p *record.Point, name string) {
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
	return func(ctx context.Context, p record.Point) (record.Measurement, error) {
		if p.Algorithm == record.FromScratch {
			out, _ := tick.Draw(in, p, tick.Timed)
			m, _, err := tick.FromScratch(ctx, b, p, in, out)
			return m, err
		}
		if followers[p.Algorithm] == nil {
			apply, first, err := tick.Load(ctx, p, in)
			if err != nil {
				return record.Measurement{}, err
			}
			followers[p.Algorithm] = &follower{apply: apply}
			followers[p.Algorithm].follow(first)
		}
		return followers[p.Algorithm].measure(ctx, p, in)
	}
}

// A follower is a dynamic matcher, and the pairs that match going by nothing
// but the changes that it has reported.
type follower struct {
	apply    tick.Func
	pairs    int64
	checksum uint64
}

// measure times one tick in a steady state, and leaves every extent where it was.
func (f *follower) measure(ctx context.Context, p record.Point, in bench.Input) (record.Measurement, error) {
	roundTrips := tick.WarmUps
	if p.Algorithm == record.TwoTrees { // it has only one strategy
		roundTrips = 1
	}
	for number := tick.Timed + 1; number <= roundTrips; number++ {
		out, back := tick.Draw(in, p, number)
		if err := errors.Join(f.move(ctx, out), f.move(ctx, back)); err != nil {
			return record.Measurement{}, err
		}
	}

	out, back := tick.Draw(in, p, tick.Timed)
	var changes ddm.Changes[int]
	seconds, err := bench.Time(p.Threads, func() (err error) {
		changes, err = f.apply(ctx, out)
		return err
	})
	if err != nil {
		return record.Measurement{}, err
	}
	f.follow(changes)
	m := record.Measurement{Seconds: seconds, Pairs: f.pairs, Checksum: f.checksum, Events: int64(len(changes.Began) + len(changes.Ended))}
	return m, f.move(ctx, back)
}

func (f *follower) move(ctx context.Context, moves []tick.Move) error {
	changes, err := f.apply(ctx, moves)
	f.follow(changes)
	return err
}

func (f *follower) follow(changes ddm.Changes[int]) {
	f.pairs += int64(len(changes.Began) - len(changes.Ended))
	f.checksum += tick.Sum(changes).Checksum
}
