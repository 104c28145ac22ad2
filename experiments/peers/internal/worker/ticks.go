package worker

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
)

// ticks is ddm.Dynamic, given a batch of moves a tick. A tick's time includes filling the batch.
// Setting: index, which is "lazy" to leave out the call of BuildIndex after loading.
func ticks(ctx context.Context, s settings, p *protocol.Problem) (task, error) {
	start := time.Now()
	d, err := load(ctx, p)
	if err == nil && s["index"] != "lazy" {
		err = d.BuildIndex(ctx)
	}
	loadSeconds := time.Since(start).Seconds()

	var (
		batch  ddm.Batch[int32]
		answer protocol.Answer
	)
	seconds := make([]float64, 0, p.Ticks)
	rest, size, subscriptions := p.Moves, p.MoveSize(), int32(p.Subscriptions.Len())
	return task{
		work: func(ctx context.Context) error {
			if len(rest) < p.Batch*size {
				return errors.New("no moves are left")
			}
			answer, seconds = protocol.Answer{}, seconds[:0]
			for moves := range slices.Chunk(rest[:p.Batch*size], p.Batch/p.Ticks*size) {
				start := time.Now()
				batch.Reset()
				for ; len(moves) > 0; moves = moves[size:] {
					if id := int32(moves[0]); id < subscriptions {
						batch.Set(ddm.Subscription, id, moves[1:size])
					} else {
						batch.Set(ddm.Update, id-subscriptions, moves[1:size])
					}
				}
				changes, err := d.Apply(ctx, &batch)
				if seconds = append(seconds, time.Since(start).Seconds()); err != nil {
					return err
				}
				addTick(&answer, changes)
			}
			rest = rest[p.Batch*size:]
			return nil
		},
		check: func(r *protocol.Reply) error {
			r.Answer, r.TickSeconds, r.LoadSeconds = answer, seconds, loadSeconds
			return nil
		},
	}, err
}

// golden is 2^64 over the golden ratio, an odd number whose products look random.
const golden = 0x9e3779b97f4a7c15

// addTick first scrambles the checksum, so that it also tells in which tick a pair began or ended.
func addTick(a *protocol.Answer, changes ddm.Changes[int32]) {
	a.Checksum *= golden
	for _, pair := range changes.Began {
		change{pair.Subscription, pair.Update, true}.addTo(a)
	}
	for _, pair := range changes.Ended {
		change{pair.Subscription, pair.Update, false}.addTo(a)
	}
}
