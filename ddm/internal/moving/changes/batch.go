// Package changes is what the methods of package moving have in common: the
// batch that they are given, and the lists of pairs that they give back.
package changes

import (
	"errors"
	"sync"
	"sync/atomic"

	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/moving/table"
	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
)

// The positions of the two lists in a Delta.
const (
	Began = iota
	Ended
)

// A Delta is a stretch of a batch's net changes: the pairs that began, and those that ended.
type Delta [2][]Pair

// ErrGaveUp says that a batch does not suit a method, so another must take it.
var ErrGaveUp = errors.New("the method gave up")

// A Batch is the problem that a method solves. It also counts the memory of
// the pairs that workers find, and can gather and sort them.
type Batch struct {
	Team      parallel.Team
	Tables    *table.Tables // with the batch staged
	Pairs     int64         // that matched before it
	Limit     memory.Limit  // on the changes
	PairBytes int64         // that a change takes
	Held      int64         // the bytes of the most changes so far, which can be used again
	Refuse    func(need, limit int64) error
	Workers   []*Worker

	mu      sync.Mutex
	spent   int64 // pairs
	full    atomic.Bool
	lists   [2][][]Pair // of all workers
	sorters [2]Sorter
	sorted  [1]Delta
}

// A Worker holds the changes that one thread has found, in any order.
type Worker struct {
	Found   Delta
	counted int
	_       [64]byte // keeps workers off each other's cache lines
}

// Start drops whatever has been found so far.
func (b *Batch) Start() {
	for len(b.Workers) < b.Team.Threads {
		b.Workers = append(b.Workers, new(Worker))
	}
	for _, w := range b.Workers {
		w.Found, w.counted = Delta{w.Found[Began][:0], w.Found[Ended][:0]}, 0
	}
	b.spent = 0
	b.full.Store(false)
}

// Spend counts so many more changes against the limit, from any thread.
func (b *Batch) Spend(pairs int64) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.spent += min(pairs, 1<<62/b.PairBytes)
	b.full.Store(!b.Limit.Admits(b.spent * b.PairBytes))
}

// Count spends a worker's new changes, once they are enough to be worth the lock.
func (b *Batch) Count(w *Worker) {
	if n := len(w.Found[Began]) + len(w.Found[Ended]) - w.counted; n >= 1<<14 {
		w.counted += n
		b.Spend(int64(n))
	}
}

// Full reports whether the changes have passed the limit, so that workers should stop.
func (b *Batch) Full() bool { return b.full.Load() }

// Err returns the refusal if the changes have passed the limit. No worker may be running.
func (b *Batch) Err() error {
	if b.Full() {
		return b.Refuse(b.spent*b.PairBytes, b.Limit.Bytes)
	}
	return nil
}

// Gather returns all that the workers have found, sorted.
func (b *Batch) Gather(team parallel.Team) ([]Delta, error) {
	for _, w := range b.Workers {
		b.Spend(int64(len(w.Found[Began]) + len(w.Found[Ended]) - w.counted))
	}
	if b.Full() {
		return nil, b.Err()
	}
	return b.sorted[:], parallel.For(team, len(b.sorters), b, (*Batch).sort)
}

func (b *Batch) sort(_, list int) {
	b.lists[list] = b.lists[list][:0]
	for _, w := range b.Workers {
		b.lists[list] = append(b.lists[list], w.Found[list])
	}
	b.sorted[0][list] = b.sorters[list].Sort(Of(0, int32(b.Tables[table.Updates].Slots())), b.lists[list]...)
}
