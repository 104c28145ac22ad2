package sieve

import (
	"math"

	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// A ruler cuts four lanes into 256 equal cells each. In each, a greater value never gets a smaller cell.
type ruler struct {
	origin, factor [4]float64 // finite, and the factors positive
}

// Adding wholeNumbers to a small float rounds it, and leaves the result in the low bits of the sum.
const wholeNumbers = 1 << 52

// measure returns the cell of each lane of each row, in the memory of cells.
func (s *Sieve) measure(cells []uint8, rows *vector.Rows) []uint8 {
	cells = memory.Resize(cells, len(rows.Values))
	for k := 0; k < rows.Width && len(cells) > 0; k += 4 {
		s.rulers[k/4].measure(cells[k:], rows.Values[k:], rows.Width)
	}
	return cells
}

func (r *ruler) measure(cells []uint8, values []float64, width int) {
	const first = (1023 + 52) << 52 // the bits of wholeNumbers
	cell := func(x, origin, factor float64) uint8 {
		// The conversion forbids a fused multiply-add, so that every processor rounds alike.
		at := float64((x-origin)*factor) + wholeNumbers
		return uint8(min(max(int64(math.Float64bits(at)), first), first+lastCell))
	}
	cells = cells[:len(values)]
	for i := 0; i+4 <= len(values); i += width {
		x, c := (*[4]float64)(values[i:i+4]), (*[4]uint8)(cells[i:i+4])
		c[0] = cell(x[0], r.origin[0], r.factor[0])
		c[1] = cell(x[1], r.origin[1], r.factor[1])
		c[2] = cell(x[2], r.origin[2], r.factor[2])
		c[3] = cell(x[3], r.origin[3], r.factor[3])
	}
}
