package screen

import (
	"unsafe"

	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// The three inner loops of the screen are here. None has a branch that depends on
// the data: each writes a result at every turn, and counts it only if it is wanted.

const blockSize = 1024

// A block is some boxes of a lookup, which go through a grid together.
type block struct {
	lookup
	first                     int32 // the position of its first box in the whole lookup
	moversBefore, moversAfter []rounded
	spares, ones              point
	// The index of byTests has a bit each, from the lowest, for whether a
	// candidate's boxes touched before, crossed before, touch after and cross after.
	byTests [16]uint8

	cursors    [blockSize]cursor
	candidates [2 * blockSize]candidate
	outcomes   [2 * blockSize]uint8 // of each candidate
}

// A cursor is a box, by its position in the block, at a link of its bucket.
type cursor struct{ box, link uint32 }

// A candidate is a box, by its position in the block, and a mover whose swept box it touches.
type candidate struct{ box, mover uint32 }

// load makes b the block of a lookup that has the given number.
func (b *block) load(l lookup, number int, other *side, r *rounding) {
	from, to := parallel.Block(len(l.boxes), blockSize, number)
	l.boxes, l.before, l.after = l.boxes[from:to], l.before[from:to], l.after[from:to]
	b.lookup, b.first, b.moversBefore, b.moversAfter, b.spares, b.ones = l, int32(from), other.before, other.after, r.spares, r.ones
	for tests := range b.byTests {
		was, is := tests&1, tests>>2&1
		b.byTests[tests] = uint8(outcome(was, is) & l.lists)
		// Boxes that touch but do not cross decide nothing, and none can speak for other dimensions.
		if was != tests>>1&1 || is != tests>>3 || r.partial && tests != 0 {
			b.byTests[tests] = doubtful
		}
	}
}

// at is &s[i] for the slice that starts at first. Bounds checks would cost the screen up to a fifth of its time.
func at[T any, I int | uint32 | uint64](first *T, i I) *T {
	return (*T)(unsafe.Add(unsafe.Pointer(first), uintptr(i)*unsafe.Sizeof(*first)))
}

// start sets a cursor for each box whose bucket is not empty, and counts them.
// It also returns the bits that are set in any low corner.
// In this order of arguments, shift arrives in the register that x86 shifts by.
//
//go:noinline
func (b *block) start(heads *uint32, shift uint, cells point) (n int, lows point) {
	cursors := &b.cursors[0]
	for i, box := range b.boxes {
		head := *at(heads, bucketOf(box.low&cells, shift))
		lows |= box.low
		*at(cursors, n) = cursor{uint32(i), head}
		n += int(-head >> 31)
	}
	return n, lows
}

// advance takes each cursor one link further, and adds to the candidates, of which
// there must be at most blockSize. It returns the new numbers of both.
func (b *block) advance(g *grid, cursors, candidates int) (int, int) {
	links, swept, boxes, spares, left := &g.links[0], &g.swept[0], &b.boxes[0], b.spares, 0
	for _, c := range b.cursors[:cursors] {
		link := *at(links, c.link)
		*at(&b.cursors[0], left) = cursor{c.box, link.next}
		left += int(-link.next >> 31)
		*at(&b.candidates[0], candidates) = candidate{c.box, link.mover}
		candidates += touch(*at(swept, link.mover), *at(boxes, c.box), spares)
	}
	return left, candidates
}

// judge moves to the front the candidates whose outcome is not 0, and counts them.
func (b *block) judge(path vector.Path, n int) (kept int) {
	if path >= vector.AVX2 && n > 0 {
		return judgeAVX2(b, n)
	}
	spares, ones := b.spares, b.ones
	boxes, movers := &b.before[0], &b.moversBefore[0]
	for i, c := range b.candidates[:n] {
		x, y := *at(boxes, c.box), *at(movers, c.mover)
		b.outcomes[i] = uint8(touch(x, y, spares) + 2*cross(x, y, spares, ones))
	}
	boxes, movers = &b.after[0], &b.moversAfter[0]
	for i, c := range b.candidates[:n] {
		x, y := *at(boxes, c.box), *at(movers, c.mover)
		outcome := b.byTests[(int(b.outcomes[i])+4*touch(x, y, spares)+8*cross(x, y, spares, ones))&15]
		*at(&b.candidates[0], kept), *at(&b.outcomes[0], kept) = c, outcome
		kept += vector.Bit(outcome != 0)
	}
	return kept
}
