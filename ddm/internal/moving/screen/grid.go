package screen

import (
	"math/bits"

	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
)

// A grid is a hash table from the cells of a rounding to movers. A mover is filed
// wherever the low corner of a box could lie that overlaps it, so such a box has
// only one bucket to look in, and finds the mover there once.
type grid struct {
	swept []rounded // of each mover, the box around its old and its new one
	wide  []uint32  // movers that cover too many cells to be filed, and so meet every box
	heads []uint32  // the first link of each bucket, or 0
	links []link    // from 1
	shift uint      // from a hash to a bucket
}

type link struct{ mover, next uint32 }

// mostCells is the number of cells beyond which a box is wide.
const mostCells = 512

// hashFactor is 2^64 over the golden ratio, which spreads neighbouring cells evenly.
const hashFactor = 0x9E3779B97F4A7C15

func bucketOf(cell point, shift uint) uint64 {
	return uint64(cell) * hashFactor >> (shift & 63)
}

// reset empties the grid, and sizes it for so many movers and boxes to look up.
func (g *grid) reset(r *rounding, movers, boxes int) {
	// The more boxes there are to a link, the more it pays to keep their buckets empty.
	links := uint64(movers) << r.count
	size := min(bits.Len64(max(3*links, min(uint64(boxes)/2, 16*links))), 28)
	g.heads, g.shift = memory.Resize(g.heads, 1<<size), uint(64-size)
	clear(g.heads)
	g.swept, g.wide, g.links = memory.Resize(g.swept, movers), g.wide[:0], append(g.links[:0], link{})
}

// A window is a block of cells.
type window struct {
	first point // its lowest cell
	span  point // from there to its highest
	cells int   // how many, or any number above mostCells if there are more
}

// window returns the cells with the low corners of all the boxes that touch a
// given one and are no longer than reach.
func (r *rounding) window(box rounded, reach point) window {
	_, low := r.order(box.low&^long, reach)
	w := window{first: (low - reach) & r.cells, cells: 1}
	w.span = box.high&r.cells - w.first
	for i := range r.count {
		a := &r.axes[i]
		w.cells *= int(min(w.span&a.field>>(a.cellShift&63), mostCells)) + 1
	}
	return w
}

// add files a mover: along its whole way if that is short, and otherwise at both ends.
func (g *grid) add(r *rounding, mover uint32, before, after rounded, reach point) {
	swept, absent, start := r.union(before, after), r.absent(), uint32(len(g.links))
	if g.swept[mover] = swept; swept == absent {
		return
	}
	whole := r.window(swept, reach)
	if whole.cells <= 4<<r.count {
		g.file(r, mover, whole, start)
		return
	}
	ends := make([]window, 0, 2)
	for _, end := range [...]rounded{before, after} {
		if end == absent {
			continue
		}
		if ends = append(ends, r.window(end, reach)); ends[len(ends)-1].cells > mostCells {
			g.wide = append(g.wide, mover)
			return
		}
	}
	for _, w := range ends {
		g.file(r, mover, w, start)
	}
}

// file adds a mover to the buckets of a window. Its links are those from start on.
func (g *grid) file(r *rounding, mover uint32, w window, start uint32) {
	n, x, y, z := uint32(len(g.links)), &r.axes[0], &r.axes[1], &r.axes[2]
	g.links = memory.Extend(g.links, int(n)+w.cells)
	for plane := w.first; plane <= w.first+w.span&z.field; plane += z.cell {
		for row := plane; row <= plane+w.span&y.field; row += y.cell {
			for cell := row; cell <= row+w.span&x.field; cell += x.cell {
				// Two cells may share a bucket, which must hold the mover once.
				if head := &g.heads[bucketOf(cell, g.shift)]; *head < start {
					g.links[n], *head = link{mover, *head}, n
					n++
				}
			}
		}
	}
	g.links = g.links[:n]
}
