package compare

import (
	"context"
	"time"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
	"github.com/parallelddm/parallel-ddm/experiments/internal/tick"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// A Move gives new Bounds to the extent of one Kind at position ID. The bounds must not be changed.
type Move = tick.Move

// A Tracker takes in its own copies of the sets, and returns the function that is timed. That
// makes the moves of one tick, at most one for each extent, and gives the pairs that overlap
// after the tick but not before, and the other way round. It may reuse their memory in its next call.
type Tracker func(subscriptions, updates ddm.Set, threads int) func([]Move) ddm.Changes[int]

// A player makes the ticks one after another. It returns what each changed, and the measurement of the timed one.
type player func(ctx context.Context, b *bench.Bench, c bench.Call, ticks [][]Move, timed int) ([]protocol.Answer, record.Measurement, error)

// ticking has a contender warm up, make the timed tick, and then the given number more. Each tick
// starts from the input as it was drawn and is undone by another, and each is held against a match from scratch.
func (p *plan) ticking(play player, further int) matchFunc {
	return func(ctx context.Context, b *bench.Bench, c bench.Call) (m record.Measurement, err error) {
		var ticks [][]Move
		var want []protocol.Answer
		var truth record.Measurement
		warmUps := p.warmUps()
		for i := range warmUps + 1 + further {
			number := i + 1
			if i == warmUps {
				number = tick.Timed
			}
			out, back := tick.Draw(c.Input, c.Point, number)
			after, changes, err := tick.FromScratch(ctx, b, c.Point, c.Input, out)
			if err != nil {
				return m, err
			}
			if number == tick.Timed {
				truth = after
			}
			ticks, want = append(ticks, out, back), append(want, changes, protocol.Answer{Pairs: changes.Pairs, Checksum: -changes.Checksum})
		}
		got, m, err := play(ctx, b, c, ticks[:len(ticks)-1], 2*warmUps)
		for i := 0; i < len(got) && err == nil; i++ {
			if fault := faultOf(got[i], want[i]); fault != "" {
				err = protocol.Fail(protocol.Wrong, "the changes of tick %d are %s", i+1, fault)
			}
		}
		m.Pairs, m.Checksum, m.Events = truth.Pairs, truth.Checksum, truth.Events
		return m, err
	}
}

// inProcess plays the ticks on what load returns. The peak of memory covers the loading too, and Build is its time.
func inProcess(load func(context.Context, bench.Call) (tick.Func, error)) player {
	return func(ctx context.Context, b *bench.Bench, c bench.Call, ticks [][]Move, _ int) (got []protocol.Answer, m record.Measurement, err error) {
		c.Subscriptions, c.Updates = copyOf(c.Subscriptions), copyOf(c.Updates)
		b.Forget()
		peak := host.PeakGrowth(func() {
			var apply tick.Func
			start := time.Now()
			apply, err = load(ctx, c)
			loading := time.Since(start)
			for i := 0; i < len(ticks) && err == nil; i++ { // the last is the timed one
				var changes ddm.Changes[int]
				m, err = c.Observe(func() (err error) {
					changes, err = apply(ctx, ticks[i])
					return err
				})
				got = append(got, tick.Sum(changes))
			}
			m.Build = loading.Seconds()
		})
		m.PeakBytes = peak
		return got, m, err
	}
}

// movers returns the project's own contenders for moving regions.
func (p *plan) movers() []bench.Entrant {
	library := p.ticking(inProcess(func(ctx context.Context, c bench.Call) (tick.Func, error) {
		apply, _, err := tick.Load(ctx, c.Point, c.Input)
		return apply, err
	}), 0)
	return []bench.Entrant{
		{Contender: record.Contender{Name: record.DynamicMatcher, Kind: bench.Library}, Match: library},
		{Contender: record.Contender{Name: record.TwoTrees, Kind: bench.Library}, Match: library},
		{Contender: record.Contender{Name: record.FromScratch, Kind: bench.Library}, Match: p.fromScratch},
	}
}

// fromScratch times sweep on the moved extents, as it is timed for a list.
func (p *plan) fromScratch(ctx context.Context, b *bench.Bench, c bench.Call) (record.Measurement, error) {
	out, _ := tick.Draw(c.Input, c.Point, tick.Timed)
	truth, _, err := tick.FromScratch(ctx, b, c.Point, c.Input, out)
	if err != nil {
		return truth, err
	}
	c.Algorithm, c.Input = string(ddm.Sweep), tick.After(c.Input, out)
	m, err := p.level(func(ctx context.Context, b *bench.Bench, c bench.Call) (record.Measurement, error) {
		return b.Run(ctx, c)
	})(ctx, b, c)
	m.Events = truth.Events
	return m, err
}

// load starts a Tracker. Its results are read only if it has returned.
func (g *guest) load(ctx context.Context, c bench.Call) (tick.Func, error) {
	var apply func([]Move) ddm.Changes[int]
	return func(ctx context.Context, moves []Move) (ddm.Changes[int], error) {
		var changes ddm.Changes[int]
		if err := g.guard(ctx, func() { changes = apply(moves) }); err != nil {
			return ddm.Changes[int]{}, err
		}
		return changes, nil
	}, g.guard(ctx, func() { apply = g.tracker(c.Subscriptions, c.Updates, c.Threads) })
}
