package ddm

import (
	"iter"
	"math/bits"

	"github.com/parallelddm/parallel-ddm/ddm/internal/job"
)

// Dense is the paper's intersection matrix, with a bit for every pair whether
// it matches or not. Each update's column starts a new word, so threads that
// fill different columns share none. The zero Dense is empty and ready to use.
// Any number of goroutines may read one at once.
type Dense struct {
	subscriptions, updates int
	pairs                  int64
	matrix                 job.Matrix
}

// NewDense returns an empty Dense that keeps its matrix in words, such as pages
// mapped from the system. They must all be zero. A matrix takes ceil(n/64) words
// for each update, with n subscriptions; one that does not fit gets new memory.
func NewDense(words []uint64) *Dense { return &Dense{matrix: job.MatrixIn(words)} }

// Dims returns the sizes of the two sets that were matched.
func (r *Dense) Dims() (subscriptions, updates int) { return r.subscriptions, r.updates }

// Pairs returns the number of matching pairs, in O(1).
func (r *Dense) Pairs() int64 { return r.pairs }

// Bytes returns the memory that r holds, which is that of its largest content so far.
func (r *Dense) Bytes() int64 { return r.matrix.Bytes() }

// At reports whether a subscription and an update match. Like a slice, it panics out of range.
func (r *Dense) At(subscription, update int) bool {
	if subscription < 0 || subscription >= r.subscriptions {
		panic("ddm: subscription out of range")
	}
	return r.Column(update)[subscription/64]>>(subscription%64)&1 != 0
}

// Column returns an update's column, in which bit i%64 of word i/64 is
// subscription i. The slice is valid until r is filled again.
func (r *Dense) Column(update int) []uint64 { return r.matrix.Column(update) }

// All yields each pair as (subscription, update), by ascending update and
// then subscription. It reads the whole matrix.
func (r *Dense) All() iter.Seq2[int, int] {
	return func(yield func(subscription, update int) bool) {
		for update := range r.updates {
			for k, word := range r.Column(update) {
				for ; word != 0; word &= word - 1 {
					if !yield(64*k+bits.TrailingZeros64(word), update) {
						return
					}
				}
			}
		}
	}
}

func (r *Dense) empty() { r.resize(0, 0) }

func (r *Dense) resize(subscriptions, updates int) {
	r.subscriptions, r.updates, r.pairs = subscriptions, updates, 0
	r.matrix.Resize(subscriptions, updates)
}
