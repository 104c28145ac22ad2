package vector

import "github.com/parallelddm/parallel-ddm/ddm/internal/scale"

// A Key is a box with whole coordinates. A word holds one bound of every dimension, each in a lane
// whose top bit is its guard. Subtracting a word from one whose guards are set then compares all lanes at once.
type Key struct {
	// In Low, a guard marks a piece that continues another in that dimension. In High, all guards are set.
	Low, High uint64
	ID, Cell  int32 // the cell is that of the low corner, moved back as the axes say
}

// A Frame says how boxes become keys, and keys cells. Cells are numbered along x first.
type Frame struct {
	Axes         [4]Axis // those past the last dimension are zero
	Guards, Ones uint64  // the highest and the lowest bit of each lane
}

// An Axis is one dimension of a frame. Lengths are in the units of the keys.
type Axis struct {
	Units       scale.Linear
	Shift, Bits uint8  // where its lane starts, and the bits below the guard
	Reach       uint64 // the greatest length of a piece
	Back        uint64 // how far before its low bound a key's cell is taken
	Density     uint64 // cells in 2^32 units
	Stride      int    // from a cell to the next
}

// Lane returns the axis's bound in a word of a key.
func (a *Axis) Lane(word uint64) uint64 { return word >> (a.Shift & 63) & (1<<(a.Bits&63) - 1) }

// Cell returns the cell of a bound along the axis.
func (a *Axis) Cell(x uint64) int { return int(x * a.Density >> 32) }

// Round fills keys with the boxes in bounds, numbered from first.
func (p Path) Round(keys []Key, bounds []float64, dims, first int, f *Frame) {
	if whole := len(keys) &^ 3; p >= AVX2 && whole > 0 {
		roundAVX2(keys[:whole], bounds[:2*dims*whole], dims, first, f)
		keys, bounds, first = keys[whole:], bounds[2*dims*whole:], first+whole
	}
	axes := f.Axes[:dims]
	for i := range keys {
		low, high, cell := uint64(0), f.Guards, 0
		for d := range axes {
			a, side := &axes[d], (*[2]float64)(bounds)
			x, y := uint64(a.Units.Cell(side[0])), uint64(a.Units.Cell(side[1]))
			low, high, cell = low|x<<(a.Shift&63), high|y<<(a.Shift&63), cell+a.Cell(x-min(x, a.Back))*a.Stride
			bounds = bounds[2:]
		}
		keys[i] = Key{low, high, int32(first + i), int32(cell)}
	}
}

// An Index holds keys cell after cell, in three parallel slices that need Slack.
type Index struct {
	Frame
	Low, High []uint64
	ID        []int32
	// Starts has the position of each cell's first key, and then the number of keys. The last cell lies outside the grid, and every query tests it.
	Starts []int32
}

// RunCost is what it costs to start on a row of cells, in tests of one key.
const RunCost = 8

// Probe appends to out, at position n, the ids of the keys that overlap each query, and stores their
// number in counts. A piece that continues another counts only if the query starts within it.
//
// It stops before a query that would take more tests than the limit or than out has room for, or for
// which equal bounds leave a pair in doubt. It returns n and the number of queries done. In pure Go it
// does none, and leaves all to the caller, which needs code for such queries anyway.
//
// It prefetches each query's span, if there are spans, and the keys that begin at its Cell.
func (p Path) Probe(out []int32, n int, counts []int32, queries []Key, index *Index, spans []Span, limit int) (_, done int) {
	if p == PureGo || len(queries) == 0 {
		return n, 0
	}
	return probeAVX2(out[:len(out)-Slack], n, counts[:len(queries)], queries, index, spans, limit)
}
