package variants

import (
	"slices"
	"time"

	"github.com/parallelddm/parallel-ddm/ddm/published"
	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
)

// SBMNoMatrix only counts the pairs, so it keeps the sizes of the sets "before"
// and "after" and not their bits. Unlike ITM's count, this one never visits a pair.
func SBMNoMatrix(S, U []Extent) Count {
	start := time.Now()
	L := sortedEndpoints(S, U)
	build := time.Since(start)
	n := int64(len(S))
	before, after, pairs := int64(0), n, int64(0)
	for _, p := range L {
		switch {
		case p.ofSubscription && p.isLower:
			after--
		case p.ofSubscription:
			before++
		case p.isLower:
			pairs += n - before
		default:
			pairs -= after
		}
	}
	return Count{pairs, build, func(pair func(i, j int)) { listPairs(L, pair) }}
}

// listPairs is Algorithm 3's scan: an extent that ends meets those of the other set that are open.
func listPairs(L []endpoint, pair func(i, j int)) {
	var subscriptions, updates []int
	without := func(open []int, id int) []int {
		k := slices.Index(open, id)
		return slices.Delete(open, k, k+1)
	}
	for _, p := range L {
		switch {
		case p.ofSubscription && p.isLower:
			subscriptions = append(subscriptions, p.id)
		case p.isLower:
			updates = append(updates, p.id)
		case p.ofSubscription:
			subscriptions = without(subscriptions, p.id)
			for _, j := range updates {
				pair(p.id, j)
			}
		default:
			updates = without(updates, p.id)
			for _, i := range subscriptions {
				pair(i, p.id)
			}
		}
	}
}

// SBMReadFirst reads each page of a row before it first writes the row, as a
// vectorised loop does. Linux then maps a shared page of zeros, and faults again at the write.
func SBMReadFirst(S, U []Extent, allocate published.Allocator) (*Matrix, error) {
	M, err := newMatrix(len(S), len(U), true, allocate)
	if err != nil {
		return nil, err
	}
	L := sortedEndpoints(S, U)
	before, after := make([]uint64, M.rowWords), make([]uint64, M.rowWords)
	invert(after, len(S))
	for _, p := range L {
		switch {
		case p.ofSubscription && p.isLower:
			after[p.id/wordBits] &^= mask(p.id)
		case p.ofSubscription:
			before[p.id/wordBits] |= mask(p.id)
		case p.isLower:
			M.readPages(M.row(p.id))
			addAll(M.row(p.id), before)
		default:
			addAll(M.row(p.id), after)
		}
	}
	for j := range U {
		invert(M.row(j), len(S))
	}
	return M, nil
}

func (M *Matrix) readPages(row []uint64) {
	for page := range slices.Chunk(row, host.PageWords()) {
		M.read |= page[0] | page[len(page)-1] // a row need not start where a page does
	}
}

func addAll(v, other []uint64) {
	for k, word := range other {
		v[k] |= word
	}
}

func invert(v []uint64, size int) {
	for k := range v {
		v[k] = ^v[k]
	}
	if used := size % wordBits; used > 0 {
		v[len(v)-1] &= 1<<used - 1
	}
}
