package job

import (
	"sync"

	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
)

// A pool hands out chunks of indices to threads. It grows without copying,
// and after a reset hands the same chunks out again.
type pool struct {
	mu     sync.Mutex
	chunks [][]int32
	used   int
	taken  int // indices in the used chunks
}

const (
	firstChunk = 1 << 8
	// Chunks double in size up to fullChunk. That is large enough for huge pages,
	// and small enough that little is lost when each thread leaves one nearly empty.
	fullChunk = 1 << 21
)

func (p *pool) reset() { p.used, p.taken = 0, 0 }

// take returns a chunk of at least need indices, and its number.
func (p *pool) take(need int) (chunk []int32, number int32) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.used == len(p.chunks) {
		p.chunks = append(p.chunks, nil)
	}
	if len(p.chunks[p.used]) < need {
		// The end of a chunk is lost when the next list does not fit, so leave room for several.
		p.chunks[p.used] = memory.Make[int32](max(min(max(firstChunk, p.taken), fullChunk), need+min(7*need, fullChunk)))
	}
	chunk = p.chunks[p.used]
	p.used++
	p.taken += len(chunk)
	return chunk, int32(p.used - 1)
}

// handedOut returns the chunks so far, while other threads may be taking more.
func (p *pool) handedOut() [][]int32 {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.chunks
}

func (p *pool) bytes() (total int64) {
	for _, chunk := range p.chunks {
		total += memory.Bytes(chunk)
	}
	return total
}
