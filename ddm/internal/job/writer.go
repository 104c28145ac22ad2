package job

import (
	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// A Writer takes one thread's pairs to the target. Extents are named by their
// positions in the job's sets.
//
// An algorithm gives its pairs in one of two ways, and must keep to it for the whole job:
//
//   - grouped by update, with all of an update's subscriptions at once: by Put,
//     or by Reserve and Commit, which save a copy;
//   - in any order, by PutUngrouped, which costs a sparse result more time and memory.
type Writer struct {
	// Found is scratch memory in which the algorithm may gather a list.
	Found []int32

	target Target
	output *Output
	// If the job is one routing space, the caller's position of each of its extents.
	subscriptionIDs, updateIDs []int32

	swapped bool // the job's sets have changed places

	pairs, ungroupedPairs int64
	swappedPairs          int64 // those of the ungrouped that come from swapped sets
	charged               int64 // bytes that the budget has been told of

	room       []int32     // the unused end of the current chunk of the target's lists
	roomAt     vector.Span // where room starts
	scratch    []int32     // what Reserve gives when the lists will not be kept
	inScratch  bool        // the last Reserve gave scratch
	translated []int32     // scratch for the caller's positions of a Commit's updates

	ungrouped      [][]int32 // full chunks of (update, subscription) pairs
	ungroupedChunk []int32   // the chunk that is being filled

	_ [64]byte // keeps writers out of each other's cache lines
}

func (w *Writer) reset(to Target) {
	*w = Writer{target: to, output: w.output, Found: w.Found, scratch: w.scratch, translated: w.translated, ungrouped: w.ungrouped[:0]}
}

// Translate makes the writer store the job's subscription i as subscriptionIDs[i], and likewise its updates.
func (w *Writer) Translate(subscriptionIDs, updateIDs []int32) {
	w.subscriptionIDs, w.updateIDs = subscriptionIDs, updateIDs
}

// Stopped reports whether the algorithm should give up, because the call was
// cancelled or the result has passed its memory limit.
func (w *Writer) Stopped() bool { return w.output.Budget.full.Load() || w.output.team.Ctx.Err() != nil }

// Counting reports whether only the number of pairs is wanted, so that AddCount is enough.
func (w *Writer) Counting() bool { return w.target == Target{} }

// Matrix returns the target if it is dense, and otherwise nil. A MatrixFiller
// writes its columns directly, and reports their pairs with AddCount.
func (w *Writer) Matrix() *Matrix { return w.target.Matrix }

// Spans returns where Commit will record each update's list, if anywhere, for a kernel to prefetch.
func (w *Writer) Spans() []vector.Span {
	if w.target.Lists == nil || w.updateIDs != nil {
		return nil
	}
	return w.target.Lists.Spans
}

// AddCount counts pairs without storing them.
func (w *Writer) AddCount(pairs int64) { w.pairs += pairs }

// Put stores all the subscriptions of an update.
func (w *Writer) Put(update int32, subscriptions []int32) {
	if len(subscriptions) == 0 {
		return
	}
	if w.target.Lists == nil || !w.makeRoom(len(subscriptions)) {
		w.putWithoutList(update, subscriptions)
		return
	}
	w.target.Lists.Spans[translate(w.updateIDs, update)] = vector.Span{Chunk: w.roomAt.Chunk, Start: w.roomAt.Start, Count: int32(len(subscriptions))}
	w.useRoom(copy(w.room, subscriptions))
}

// maxReserve is the most subscriptions to reserve room for at once, unless a single list needs more.
const maxReserve = 1 << 15

// ListsPerReserve returns how many lists to reserve room for at once, from 1 to
// most, if each may hold up to width subscriptions.
func ListsPerReserve(width, most int) int {
	if width*most <= maxReserve {
		return most
	}
	return max(1, maxReserve/width)
}

// Reserve returns room for at least n subscriptions, and vector.Slack more for a
// kernel to overrun. The algorithm writes lists there, and then calls Commit.
func (w *Writer) Reserve(n int) []int32 {
	n += vector.Slack
	if w.inScratch = !w.makeRoom(n); w.inScratch {
		w.scratch = memory.Resize(w.scratch, n)
		return w.scratch
	}
	return w.room
}

// Commit stores the lists that lie one after another at the start of the reserved
// room. The k'th has counts[k] subscriptions, and belongs to updates[k].
func (w *Writer) Commit(updates, counts []int32) {
	if w.inScratch {
		lists := w.scratch
		for k, count := range counts {
			w.putWithoutList(updates[k], lists[:count])
			lists = lists[count:]
		}
		return
	}
	if w.updateIDs != nil {
		w.translated = append(w.translated[:0], updates...)
		translateAll(w.updateIDs, w.translated)
		updates = w.translated
	}
	w.useRoom(w.output.path.Place(w.target.Lists.Spans, updates, counts, w.roomAt))
}

// makeRoom reports whether the target's lists can take n more subscriptions in one piece.
func (w *Writer) makeRoom(n int) bool {
	if w.swapped {
		return false
	}
	if len(w.room) < n && w.target.Lists != nil && w.chargeBudget() {
		w.room, w.roomAt.Chunk = w.target.Lists.pool.take(n)
		w.roomAt.Start = 0
	}
	return len(w.room) >= n
}

// useRoom makes the first n subscriptions in the room part of the result.
func (w *Writer) useRoom(n int) {
	translateAll(w.subscriptionIDs, w.room[:n])
	w.room = w.room[n:]
	w.roomAt.Start += int32(n)
	w.pairs += int64(n)
}

// putWithoutList counts an update's subscriptions, and sets their bits if the target is a matrix.
// If the sets are swapped, they are in truth a subscription's updates, which it puts ungrouped.
func (w *Writer) putWithoutList(update int32, subscriptions []int32) {
	if len(subscriptions) == 0 {
		return
	}
	if w.swapped {
		w.swappedPairs += int64(len(subscriptions))
		w.PutUngrouped([]int32{update}, subscriptions)
		return
	}
	w.pairs += int64(len(subscriptions))
	if w.target.Matrix == nil {
		return
	}
	column := w.target.Matrix.Column(int(translate(w.updateIDs, update)))
	for _, subscription := range subscriptions {
		i := uint32(translate(w.subscriptionIDs, subscription))
		column[i/64] |= 1 << (i % 64)
	}
}

// chargeBudget tells the budget of the pairs since the last charge, and reports whether they fit.
func (w *Writer) chargeBudget() bool {
	owed := pairBytes*w.pairs + ungroupedBytes*w.ungroupedPairs - w.charged
	w.charged += owed
	return w.output.Budget.Spend(owed)
}

// translate returns ids[i], or i if there are no ids.
func translate(ids []int32, i int32) int32 {
	if ids == nil {
		return i
	}
	return ids[i]
}

func translateAll(ids, list []int32) {
	for k := 0; ids != nil && k < len(list); k++ {
		list[k] = ids[list[k]]
	}
}
