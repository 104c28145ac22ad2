package compare

import (
	"sync/atomic"

	"github.com/parallelddm/parallel-ddm/ddm"
)

// A Func gives out each pair of a subscription and an update that overlap, once,
// by their positions from 0. Two extents overlap if in every dimension each one's
// low bound is below the other's high bound. The sets are its own copies, neither
// is empty, and they have no routing spaces. The whole call is timed.
type Func func(subscriptions, updates ddm.Set, out *Output)

// An Output stores the pairs that one thread finds, in the comparison's form of result.
type Output struct {
	chunk  []pair   // the one being filled
	chunks [][]pair // all that this thread has ever filled, kept from call to call
	used   int      // of those, in this call

	result *result
	_      [64]byte // keeps two threads off one cache line
}

type pair struct{ subscription, update int32 }

const chunkPairs = 1 << 14

// result is what the threads' outputs share.
type result struct {
	threads                []*Output
	subscriptions, updates int
	matrix                 []uint64 // nil for a list
	height                 int      // words in a column
	chunksLeft             atomic.Int64
	stray                  atomic.Pointer[[2]int] // a pair that is out of range
}

// Add stores a pair. Only one goroutine at a time may use an Output.
func (o *Output) Add(subscription, update int) {
	r := o.result
	switch {
	case uint(subscription) >= uint(r.subscriptions) || uint(update) >= uint(r.updates):
		r.stray.Store(&[2]int{subscription, update})
	case len(o.chunk) < cap(o.chunk):
		o.chunk = append(o.chunk, pair{int32(subscription), int32(update)})
	case r.matrix == nil:
		o.nextChunk()
		o.chunk = append(o.chunk, pair{int32(subscription), int32(update)})
	case len(r.threads) == 1:
		r.matrix[update*r.height+subscription>>6] |= 1 << (subscription & 63)
	default:
		atomic.OrUint64(&r.matrix[update*r.height+subscription>>6], 1<<(subscription&63))
	}
}

// nextChunk overwrites the last one once there are too many, so that a runaway loop cannot use up the memory.
func (o *Output) nextChunk() {
	if o.result.chunksLeft.Add(-1) >= 0 || o.used == 0 {
		if o.used++; o.used > len(o.chunks) {
			o.chunks = append(o.chunks, make([]pair, chunkPairs))
		}
	}
	o.chunk = o.chunks[o.used-1][:0]
}

// Threads returns the number of threads that the call may use. GOMAXPROCS has that value too.
func (o *Output) Threads() int { return len(o.result.threads) }

// Thread returns the output for thread k, from 0. The one that a Func is given is that of thread 0.
func (o *Output) Thread(k int) *Output { return o.result.threads[k] }

// Column returns an update's column of the matrix, or nil if the result is a
// list. It starts as zeros, and bit s%64 of word s/64 stands for subscription s.
// Setting bits there spares the call to Add, which is atomic on several threads.
func (o *Output) Column(update int) []uint64 {
	r := o.result
	if r.matrix == nil {
		return nil
	}
	return r.matrix[update*r.height:][:r.height:r.height]
}

// each visits the pairs of a list.
func (o *Output) each(visit func(subscription, update int)) {
	for k, chunk := range o.chunks[:o.used] {
		if k == o.used-1 {
			chunk = o.chunk
		}
		for _, p := range chunk {
			visit(int(p.subscription), int(p.update))
		}
	}
}
