package worker

import (
	"context"
	"errors"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
)

type move struct {
	set, id int // set is 0 for a subscription and 1 for an update
	bounds  []float64
}

type change struct {
	subscription, update int32
	began                bool
}

func (c change) addTo(a *protocol.Answer) {
	sum := protocol.PairChecksum(int(c.subscription), int(c.update))
	if !c.began {
		sum = -sum
	}
	a.Pairs++
	a.Checksum += sum
}

// A moveLog hands out a problem's moves a batch at a time, and keeps the changes that they cause.
type moveLog struct {
	problem *protocol.Problem
	changes []change
}

func (l *moveLog) task(apply func(move) error) task {
	rest, size, subscriptions := l.problem.Moves, l.problem.MoveSize(), l.problem.Subscriptions.Len()
	return task{
		work: func(context.Context) error {
			if len(rest) < l.problem.Batch*size {
				return errors.New("no moves are left")
			}
			for range l.problem.Batch {
				m := move{0, int(rest[0]), rest[1:size]}
				if m.id >= subscriptions {
					m.set, m.id = 1, m.id-subscriptions
				}
				if err := apply(m); err != nil {
					return err
				}
				rest = rest[size:]
			}
			return nil
		},
		check: func(r *protocol.Reply) error {
			for _, c := range l.changes {
				c.addTo(&r.Answer)
			}
			l.changes = l.changes[:0]
			return nil
		},
	}
}

// load returns a ddm.Dynamic that has been given the problem's extents in one batch.
func load(ctx context.Context, p *protocol.Problem) (*ddm.Dynamic[int32], error) {
	d, err := ddm.NewDynamic[int32](ddm.DynamicOptions{Dims: p.Subscriptions.Dims, Threads: p.Threads})
	if err != nil {
		return nil, err
	}
	var batch ddm.Batch[int32]
	for i := range p.Subscriptions.Len() {
		batch.Set(ddm.Subscription, int32(i), p.Subscriptions.Extent(i))
	}
	for i := range p.Updates.Len() {
		batch.Set(ddm.Update, int32(i), p.Updates.Extent(i))
	}
	_, err = d.Apply(ctx, &batch)
	return d, err
}

// dynamic is ddm.Dynamic, given one move at a time. Like its peers, it builds its index before the timing starts.
func dynamic(ctx context.Context, p *protocol.Problem) (task, error) {
	d, err := load(ctx, p)
	if err == nil {
		err = d.BuildIndex(ctx)
	}
	if err != nil {
		return task{}, err
	}
	kinds := [2]ddm.Kind{ddm.Subscription, ddm.Update}
	log := &moveLog{problem: p}
	return log.task(func(m move) error {
		changes, err := d.Set(kinds[m.set], int32(m.id), m.bounds)
		for _, pair := range changes.Began {
			log.changes = append(log.changes, change{pair.Subscription, pair.Update, true})
		}
		for _, pair := range changes.Ended {
			log.changes = append(log.changes, change{pair.Subscription, pair.Update, false})
		}
		return err
	}), nil
}
