package worker

import (
	"context"
	"errors"
	"time"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
)

// A script hands out a problem's moves, in order.
type script struct {
	rest                []float64
	size, subscriptions int
}

func newScript(p *protocol.Problem) *script {
	return &script{p.Moves, p.MoveSize(), p.Subscriptions.Len()}
}

// play calls apply with each of the next n moves.
func (s *script) play(n int, apply func(kind ddm.Kind, id int32, bounds []float64) error) error {
	if len(s.rest) < n*s.size {
		return errors.New("no moves are left")
	}
	for range n {
		kind, id := ddm.Subscription, int(s.rest[0])
		if id >= s.subscriptions {
			kind, id = ddm.Update, id-s.subscriptions
		}
		if err := apply(kind, int32(id), s.rest[1:s.size]); err != nil {
			return err
		}
		s.rest = s.rest[s.size:]
	}
	return nil
}

func addChanges(a *protocol.Answer, changes ddm.Changes[int32]) {
	for _, pair := range changes.Began {
		a.Add(int(pair.Subscription), int(pair.Update))
	}
	for _, pair := range changes.Ended {
		a.Remove(int(pair.Subscription), int(pair.Update))
	}
}

// singleMoves makes a call's moves one at a time. apply must add the changes to log.
func singleMoves(p *protocol.Problem, log *ddm.Changes[int32], apply func(kind ddm.Kind, id int32, bounds []float64) error) task {
	moves := newScript(p)
	return task{
		work: func() error { return moves.play(p.Batch, apply) },
		check: func(r *protocol.Reply) {
			addChanges(&r.Answer, *log)
			log.Began, log.Ended = log.Began[:0], log.Ended[:0]
		},
	}
}

// dynamic is ddm.Dynamic, loaded in one batch. Like its peers, it builds its index before
// the timing starts, unless the setting index is "lazy". It moves in ticks if the problem has any.
func dynamic(ctx context.Context, s settings, p *protocol.Problem) (task, error) {
	start := time.Now()
	d, err := ddm.NewDynamic[int32](ddm.DynamicOptions{Dims: p.Subscriptions.Dims, Threads: p.Threads})
	if err != nil {
		return task{}, err
	}
	var batch ddm.Batch[int32]
	for kind, extents := range [...]ddm.Set{ddm.Subscription: p.Subscriptions, ddm.Update: p.Updates} {
		for i := range extents.Len() {
			batch.Set(ddm.Kind(kind), int32(i), extents.Extent(i))
		}
	}
	if _, err = d.Apply(ctx, &batch); err == nil && s["index"] != "lazy" {
		err = d.BuildIndex(ctx)
	}
	if p.Ticks > 0 {
		return ticks(ctx, d, p, time.Since(start)), err
	}
	var log ddm.Changes[int32]
	return singleMoves(p, &log, func(kind ddm.Kind, id int32, bounds []float64) error {
		changes, err := d.Set(kind, id, bounds)
		log.Began, log.Ended = append(log.Began, changes.Began...), append(log.Ended, changes.Ended...)
		return err
	}), err
}

// golden is 2^64 over the golden ratio, an odd number whose products look random.
const golden = 0x9e3779b97f4a7c15

// ticks gives d a batch of moves a tick. A tick's time includes filling the batch.
func ticks(ctx context.Context, d *ddm.Dynamic[int32], p *protocol.Problem, loading time.Duration) task {
	var batch ddm.Batch[int32]
	var answer protocol.Answer
	moves, seconds := newScript(p), make([]float64, p.Ticks)
	return task{
		work: func() error {
			answer = protocol.Answer{}
			for tick := range seconds {
				start := time.Now()
				batch.Reset()
				errMoves := moves.play(p.Batch/p.Ticks, func(kind ddm.Kind, id int32, bounds []float64) error {
					batch.Set(kind, id, bounds)
					return nil
				})
				changes, err := d.Apply(ctx, &batch)
				if seconds[tick] = time.Since(start).Seconds(); errMoves != nil || err != nil {
					return errors.Join(errMoves, err)
				}
				answer.Checksum *= golden // so that it also tells in which tick a pair began or ended
				addChanges(&answer, changes)
			}
			return nil
		},
		check: func(r *protocol.Reply) { r.Answer, r.TickSeconds, r.LoadSeconds = answer, seconds, loading.Seconds() },
	}
}
