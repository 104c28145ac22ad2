package sweep

import (
	"slices"
	"sync/atomic"

	"github.com/parallelddm/parallel-ddm/ddm/internal/bitset"
	"github.com/parallelddm/parallel-ddm/ddm/internal/job"
	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// An update that reaches far out of its region would bring in all the
// subscriptions on its way, and a few such updates make every region several
// times as large. So one that crosses its region's fence (plan.go) is a stray.
// It is cut along the splits into pieces, which the regions match as they do
// updates. A subscription matches the stray exactly when it matches a piece.
//
// The pieces and their lists take memory that no limit on the result covers. If
// they outgrow a bound that is linear in the input, they are dropped, and the
// strays are matched whole in a round of their own.
type pieces struct {
	strays []int32 // positions among the updates
	starts []int32 // for each stray its first piece, and then the number of pieces
	bounds []float64
	region []int32 // of each piece
	lists  []pieceList

	byRegion     []int32 // the pieces, region after region
	regionStarts []int32

	room atomic.Int64 // how many more subscriptions the lists may hold; negative once the pieces are dropped
}

// A pieceList says where a piece's subscriptions lie in the found of a worker's catcher.
type pieceList struct {
	worker, count int32
	start         int
}

const (
	// There may be a piece for every extentsPerPiece extents, and listedPerExtent subscriptions in their lists for each.
	extentsPerPiece = 4
	listedPerExtent = 8
	// mergeBlock strays are one task for a thread.
	mergeBlock = 16
)

func (p *pieces) dropped() bool { return p.room.Load() < 0 }

func (p *pieces) bytes() int64 {
	return memory.Bytes(p.strays) + memory.Bytes(p.starts) + memory.Bytes(p.bounds) + memory.Bytes(p.region) +
		memory.Bytes(p.lists) + memory.Bytes(p.byRegion) + memory.Bytes(p.regionStarts)
}

// in returns the pieces of the regions in [first, end).
func (p *pieces) in(first, end int) []int32 {
	if len(p.strays) == 0 || p.dropped() {
		return nil
	}
	return p.byRegion[p.regionStarts[first]:p.regionStarts[end]]
}

// cutStrays makes the pieces, and widens the router's boxes of their regions to hold them.
func (r *regions) cutStrays(router *router) {
	p, extents := &r.pieces, r.Subscriptions.Len()+r.input.Len()
	p.room.Store(listedPerExtent * int64(extents))
	p.starts, p.bounds, p.region = append(p.starts[:0], 0), p.bounds[:0], p.region[:0]
	var box [2 * job.MaxDims]float64
	for _, stray := range p.strays {
		r.cut(1, box[:copy(box[:], r.input.Extent(int(stray)))])
		if p.starts = append(p.starts, int32(len(p.region))); len(p.region) > extents/extentsPerPiece {
			p.room.Store(-1)
			return
		}
	}
	p.lists, p.byRegion = memory.Resize(p.lists, len(p.region)), memory.Resize(p.byRegion, len(p.region))
	p.regionStarts = memory.Resize(p.regionStarts, r.count+1)
	clear(p.lists)
	clear(p.regionStarts)
	for piece, region := range p.region {
		cover(router.box(r.count+int(region)), p.bounds[piece*router.stride:])
		p.regionStarts[region]++
	}
	for region := range r.count {
		p.regionStarts[region+1] += p.regionStarts[region]
	}
	for piece, region := range p.region {
		p.regionStarts[region]--
		p.byRegion[p.regionStarts[region]] = int32(piece)
	}
}

// cut sends a box down the tree from a node, and leaves it as it was.
func (r *regions) cut(node int, box []float64) {
	for node < r.count {
		s := r.splits[node]
		if node *= 2; s.bound == anyHalf {
			continue
		}
		side := (*[2]float64)(box[s.bound&^1:])
		switch whole := *side; {
		case whole[0] >= s.cut:
			node++
		case whole[1] > s.cut:
			// The first piece includes the cut, or an empty subscription just there would match neither.
			side[1] = job.NextUp(s.cut)
			r.cut(node, box)
			side[0], side[1] = s.cut, whole[1]
			r.cut(node+1, box)
			*side = whole
			return
		}
	}
	r.pieces.bounds, r.pieces.region = append(r.pieces.bounds, box...), append(r.pieces.region, int32(node-r.count))
}

// merge stores the pairs of some strays.
func (r *regions) merge(worker, block int) {
	p, c, w := &r.pieces, &r.workers[worker].catcher, r.Writers[worker]
	c.seen = memory.Extend(c.seen, bitset.Words(r.Subscriptions.Len()))
	from, to := parallel.Block(len(p.strays), mergeBlock, block)
	for k := from; k < to && !w.Stopped(); k++ {
		lists, most := p.lists[p.starts[k]:p.starts[k+1]], 0
		for _, list := range lists {
			most += int(list.count)
		}
		out, seen, n := w.Reserve(min(most, r.Subscriptions.Len())), c.seen, 0
		for _, list := range lists {
			for _, i := range r.workers[list.worker].catcher.found[list.start:][:list.count] {
				word, bit := uint32(i)/64, uint64(1)<<(uint32(i)%64)
				out[n] = i
				n += vector.Bit(seen[word]&bit == 0)
				seen[word] |= bit
			}
		}
		for _, i := range out[:n] {
			seen[uint32(i)/64] = 0
		}
		c.count[0] = int32(n)
		w.Commit(p.strays[k:k+1], c.count[:])
	}
}

// A catcher keeps one thread's lists of pieces from its writer. Among the updates, piece k has the id ^k.
type catcher struct {
	pieces *pieces // nil if the region has none
	worker int32
	found  []int32
	seen   []uint64 // a bit for each subscription, zero between merges
	count  [1]int32
}

func (c *catcher) bytes() int64 { return memory.Bytes(c.found) + memory.Bytes(c.seen) }

// put is w.Put.
func (c *catcher) put(w *job.Writer, update int32, subscriptions []int32) {
	if update >= 0 {
		w.Put(update, subscriptions)
	} else if c.pieces.room.Add(-int64(len(subscriptions))) >= 0 {
		c.pieces.lists[^update] = pieceList{c.worker, int32(len(subscriptions)), len(c.found)}
		c.found = append(c.found, subscriptions...)
	}
}

// commit is w.Commit, for lists in the reserved room. It spoils updates and counts.
func (c *catcher) commit(w *job.Writer, room, updates, counts []int32) {
	if c.pieces == nil || slices.Min(updates) >= 0 {
		w.Commit(updates, counts)
		return
	}
	kept, from, to := 0, 0, 0
	for k, update := range updates {
		list := room[from:][:counts[k]]
		if from += len(list); update < 0 {
			c.put(w, update, list)
			continue
		}
		updates[kept], counts[kept] = update, counts[k]
		kept, to = kept+1, to+copy(room[to:], list)
	}
	if kept > 0 {
		w.Commit(updates[:kept], counts[:kept])
	}
}
