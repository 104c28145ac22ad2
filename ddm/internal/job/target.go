package job

import (
	"github.com/parallelddm/parallel-ddm/ddm/internal/bitset"
	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// A Target is where pairs go. At most one field is set. With neither, pairs are only counted.
type Target struct {
	Lists  *Lists
	Matrix *Matrix
}

const (
	clearSpans = 8 * parallel.BlockSize
	// clearWords is large enough for Go to clear with stores that bypass the cache.
	clearWords = 64 << 20 / 8
)

// Clear removes every pair from the target.
func (t Target) Clear(team parallel.Team) error {
	switch {
	case t.Lists != nil:
		return parallel.For(team, parallel.Blocks(len(t.Lists.Spans), clearSpans), t.Lists.Spans, func(spans []vector.Span, _, block int) {
			from, to := parallel.Block(len(spans), clearSpans, block)
			clear(spans[from:to])
		})
	case t.Matrix != nil && !t.Matrix.untouched:
		return parallel.For(team, parallel.Blocks(len(t.Matrix.words), clearWords), t.Matrix.words, func(words []uint64, _, block int) {
			from, to := parallel.Block(len(words), clearWords, block)
			clear(words[from:to])
		})
	}
	return nil
}

// Lists is the storage of a sparse result: a list of subscriptions for each
// update. The lists lie anywhere in a pool of chunks, and a span says where. So
// threads can write lists in any order, with no pass to count them first.
type Lists struct {
	Spans []vector.Span // one for each update
	pool  pool
}

// What Lists take: SpanBytes for each update and pairBytes for each pair.
const (
	SpanBytes = 12
	pairBytes = 4
)

// Resize makes room for the given number of updates. Their lists are unspecified until the target is cleared.
func (l *Lists) Resize(updates int) {
	l.Spans = memory.Resize(l.Spans, updates)
	l.pool.reset()
}

// Of returns the list of an update.
func (l *Lists) Of(update int) []int32 {
	s := l.Spans[update]
	if s.Count == 0 {
		return nil
	}
	return l.pool.chunks[s.Chunk][s.Start:][:s.Count:s.Count]
}

// Chunks returns the memory that the spans point into.
func (l *Lists) Chunks() [][]int32 { return l.pool.chunks }

// Bytes returns the memory that l holds.
func (l *Lists) Bytes() int64 { return memory.Bytes(l.Spans) + l.pool.bytes() }

// A Matrix is the storage of a dense result: for each update, a column with a bit for each subscription.
type Matrix struct {
	words  []uint64
	height int // words in a column
	// untouched is set when the words are newly allocated. They are zero already,
	// and clearing them would only make the system map every page.
	untouched bool
	given     bool // the words are the caller's zeros, and have not been used yet
}

// MatrixIn returns an empty matrix that will lie in words, which are all zero.
func MatrixIn(words []uint64) Matrix { return Matrix{words: words[:0:len(words)], given: true} }

// MatrixBytes returns the size of the matrix for sets of the given sizes.
func MatrixBytes(subscriptions, updates int) int64 {
	return 8 * int64(bitset.Words(subscriptions)) * int64(updates)
}

// Resize makes room for sets of the given sizes. The bits are unspecified until the target is cleared.
func (m *Matrix) Resize(subscriptions, updates int) {
	m.height = bitset.Words(subscriptions)
	size := m.height * updates
	if m.untouched = size > cap(m.words); m.untouched {
		m.words = nil // so that the garbage collector may free the old matrix first
		m.words = memory.Make[uint64](size)
	}
	if m.given && size > 0 {
		m.untouched, m.given = true, false
	}
	m.words = m.words[:size]
}

// Column returns the column of an update.
func (m *Matrix) Column(update int) []uint64 {
	return m.words[:len(m.words):len(m.words)][update*m.height:][:m.height:m.height]
}

// OutgrowsCache reports whether the matrix is so large that writes to it should bypass the cache.
func (m *Matrix) OutgrowsCache() bool { return len(m.words) > 32<<20/8 }

// Bytes returns the memory that m holds.
func (m *Matrix) Bytes() int64 { return memory.Bytes(m.words) }
