package job

import (
	"slices"
	"sync/atomic"

	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// ungroupedBytes is the extra memory of an ungrouped pair until it is collected: its update and its subscription.
const ungroupedBytes = 8

// PutUngrouped stores the pair of each of the subscriptions with each of the
// updates. Other pairs of those updates may come at any time, from any thread.
func (w *Writer) PutUngrouped(subscriptions, updates []int32) {
	pairs := int64(len(subscriptions)) * int64(len(updates))
	w.pairs += pairs
	w.ungroupedPairs += pairs
	if w.Counting() {
		return
	}
	for _, update := range updates {
		update = translate(w.updateIDs, update)
		if w.target.Matrix != nil {
			w.setSharedBits(w.target.Matrix.Column(int(update)), subscriptions)
			continue
		}
		for _, subscription := range subscriptions {
			if len(w.ungroupedChunk)+2 > cap(w.ungroupedChunk) && !w.startChunk() {
				return
			}
			w.ungroupedChunk = append(w.ungroupedChunk, update, translate(w.subscriptionIDs, subscription))
		}
	}
}

// setSharedBits sets bits in a column that other threads may be writing too.
func (w *Writer) setSharedBits(column []uint64, subscriptions []int32) {
	for _, subscription := range subscriptions {
		i := uint32(translate(w.subscriptionIDs, subscription))
		if w.output.team.Threads > 1 {
			atomic.OrUint64(&column[i/64], 1<<(i%64))
		} else {
			column[i/64] |= 1 << (i % 64)
		}
	}
}

// startChunk takes a new chunk for ungrouped pairs. It reports false if the budget is spent.
func (w *Writer) startChunk() bool {
	if !w.chargeBudget() {
		return false
	}
	w.finishChunk()
	chunk, _ := w.output.collector.pool.take(2)
	w.ungroupedChunk = chunk[:0]
	return true
}

func (w *Writer) finishChunk() {
	if len(w.ungroupedChunk) > 0 {
		w.ungrouped, w.ungroupedChunk = append(w.ungrouped, w.ungroupedChunk), nil
	}
}

// A collector moves the writers' ungrouped pairs into lists, by a counting sort.
// Each thread reads all pairs and keeps those of its own updates, so none needs a lock.
type collector struct {
	pool    pool // holds the ungrouped pairs
	team    parallel.Team
	writers []*Writer
	lists   *Lists
}

func (c *collector) collect(team parallel.Team, writers []*Writer, lists *Lists) error {
	chunks := 0
	for _, w := range writers {
		w.finishChunk()
		chunks += len(w.ungrouped)
	}
	if chunks == 0 {
		return nil
	}
	c.team, c.writers, c.lists = team, writers, lists
	defer func() { c.team, c.lists = parallel.Team{}, nil }()

	return parallel.For(team, team.Threads, c, (*collector).group)
}

// group makes the lists of one share of the updates.
func (c *collector) group(_, share int) {
	from, to := parallel.Share(len(c.lists.Spans), c.team.Threads, share)
	spans := c.lists.Spans[from:to]
	var own [collectBatch]int32
	// Counts go downwards from 0. The job of another routing space may have put
	// whole lists, and the sign tells those from the ones that still need room.
	for pairs := range c.batches {
		for k, n := 0, keepOwn(&own, pairs, from, to); k < n; k += 2 {
			spans[own[k]].Count--
		}
	}
	var room []int32
	var next vector.Span
	for update, s := range spans {
		if s.Count > 0 {
			continue
		}
		if len(room) < int(-s.Count) {
			room, next.Chunk = c.lists.pool.take(int(-s.Count))
			next.Start = 0
		}
		spans[update] = next
		room, next.Start = room[-s.Count:], next.Start-s.Count
	}
	chunks := c.lists.pool.handedOut()
	for pairs := range c.batches {
		for k, n := 0, keepOwn(&own, pairs, from, to); k < n; k += 2 {
			s := &spans[own[k]]
			chunks[s.Chunk][s.Start+s.Count] = own[k+1]
			s.Count++
		}
	}
}

// collectBatch is twice the number of pairs in a batch.
const collectBatch = 1024

// batches yields all the ungrouped pairs, unless the call is cancelled.
func (c *collector) batches(yield func([]int32) bool) {
	for _, w := range c.writers {
		for _, chunk := range w.ungrouped {
			for pairs := range slices.Chunk(chunk, collectBatch) {
				if c.team.Ctx.Err() != nil || !yield(pairs) {
					return
				}
			}
		}
	}
}

// keepOwn copies the pairs whose updates are in [from, to), numbering those from 0, and returns
// twice their number. It has no branch, since on several threads whose pair comes next is hard to predict.
func keepOwn(own *[collectBatch]int32, pairs []int32, from, to int) (n int) {
	for k := 1; k < len(pairs); k += 2 {
		update := pairs[k-1] - int32(from)
		own[n], own[n+1] = update, pairs[k]
		n += 2 * vector.Bit(uint32(update) < uint32(to-from))
	}
	return n
}
