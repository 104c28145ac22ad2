package sweep

import (
	"github.com/parallelddm/parallel-ddm/ddm/internal/job"
	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/scale"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// A footprint is a grid over the first two dimensions, which tells whether a box lies in any cell that an
// update does. Where updates are few, most subscriptions do not, and need not be routed, loaded or indexed.
type footprint struct {
	used bool
	x, y scale.Linear
	// For each corner of a cell, how many cells before it in both dimensions hold an update.
	before [][corners]uint16
}

const (
	corners = 256
	// Making a footprint is a small part of a call with this many subscriptions, and this many for each update.
	footprintFrom, footprintRatio = 4 * corners * corners, 32
	footprintTrial                = 256
)

// fit makes the footprint of the updates, which lie in box, if they are few. It is used if it rules out enough of a sample.
func (f *footprint) fit(subscriptions, updates job.Set, box []float64) {
	n, m := subscriptions.Len(), updates.Len()
	if f.used = false; n < footprintFrom || m > n/footprintRatio || m >= 1<<16 { // more could overflow a cell's count
		return
	}
	f.draw(updates, box)
	kept := 0
	for k := range footprintTrial {
		kept += vector.Bit(f.meets(subscriptions.Extent(scale.Sample(n, footprintTrial, k))))
	}
	f.used = kept < footprintTrial*3/5
}

func (f *footprint) draw(updates job.Set, box []float64) {
	f.x, f.y = scale.NewLinear(box[0], box[1], corners-1), scale.NewLinear(box[2], box[3], corners-1)
	f.before = memory.Resize(f.before, corners)
	clear(f.before)
	// Each update marks its four corners. The sum of the marks up to a cell is then the number of updates in it.
	for i := range updates.Len() {
		u := updates.Extent(i)
		x0, x1, y0, y1 := f.x.Cell(u[0]), f.x.Cell(u[1])+1, f.y.Cell(u[2]), f.y.Cell(u[3])+1
		f.before[x0][y0]++
		f.before[x0][y1]--
		f.before[x1][y0]--
		f.before[x1][y1]++
	}
	var inCell, before [corners]uint16
	for x := range f.before {
		row := &f.before[x]
		var marks, held uint16
		for y, mark := range row {
			row[y] = before[y]
			marks += mark
			inCell[y] += marks
			before[y] += held
			held += uint16(vector.Bit(inCell[y] != 0))
		}
	}
}

func (f *footprint) meets(box []float64) bool {
	b, before := (*[4]float64)(box), (*[corners][corners]uint16)(f.before)
	first, end := &before[uint8(f.x.Cell(b[0]))], &before[uint8(f.x.Cell(b[1])+1)]
	y0, y1 := uint8(f.y.Cell(b[2])), uint8(f.y.Cell(b[3])+1)
	return end[y1]-end[y0] != first[y1]-first[y0]
}

// keep lists in dst the extents of a block that meet the footprint.
func (f *footprint) keep(dst *vector.Positions, bounds []float64, stride int) []uint16 {
	n := 0
	for i := range len(bounds) / stride {
		dst[n] = uint16(i)
		n += vector.Bit(f.meets(bounds[i*stride:]))
	}
	return dst[:n]
}
