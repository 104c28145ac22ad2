package screen

import (
	"cmp"
	"math"
	"slices"

	"github.com/parallelddm/parallel-ddm/ddm/internal/moving/table"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

const (
	// A rounding is fitted to so many boxes of each kind.
	sampleSize = 64
	// It spans at least this many times their spread, which leaves room to drift.
	span = 8
	// A cell has at most 1 << mostCellBits steps to a side, and a field at most
	// mostFieldBits, so that a float64 holds any step.
	mostCellBits  = 12
	mostFieldBits = 52
)

// A profile describes a sample of boxes in one dimension.
type profile struct {
	dim            int
	overlaps       float64    // the share of pairs that overlap
	lengths        [2]float64 // by kind, what nearly all boxes keep within
	middle, spread float64    // of the finite low bounds
}

// fit takes as axes the dimensions in which the fewest pairs overlap. It reports whether any will do.
func (r *rounding) fit(tables *table.Tables) bool {
	var buffers [2][sampleSize][]float64
	samples := [2][][]float64{tables[0].Sample(buffers[0][:0]), tables[1].Sample(buffers[1][:0])}
	if len(samples[0]) == 0 || len(samples[1]) == 0 {
		return false
	}
	dims := tables[0].Dims()
	best := make([]profile, 0, maxAxes+1)
	for dim := range dims {
		if p := profileOf(samples, dim); p.separates() {
			best = append(best, p)
			slices.SortStableFunc(best, func(a, b profile) int { return cmp.Compare(a.overlaps, b.overlaps) })
			best = best[:min(len(best), maxAxes)]
		}
	}
	if len(best) == 0 {
		return false
	}
	*r = rounding{partial: len(best) < dims, fieldBits: uint(min(63/len(best), mostFieldBits))}
	r.last = float64(int64(1)<<(r.fieldBits-1) - 2)
	for _, p := range best {
		r.addAxis(p)
	}
	for i := r.count; i < maxAxes; i++ {
		r.axes[i].cell = 1 // so that a loop over the cells of a missing axis runs once
	}
	return true
}

// separates also makes sure that a scale for the dimension is a positive number.
func (p profile) separates() bool {
	size := p.spread + p.lengths[0] + p.lengths[1]
	return p.overlaps <= 0.75 && 1e-280 < size && size < 1e280 && math.Abs(p.middle) < 1e280
}

// addAxis makes a cell about as long as a subscription and an update together,
// with as many steps as the field has room for.
func (r *rounding) addAxis(p profile) {
	cell := p.lengths[0] + p.lengths[1]
	finest := r.last / (span * (p.spread + cell))
	cell = max(cell, 1/finest)
	cellBits := uint(min(max(0, math.Ilogb(cell*finest)), mostCellBits))
	shift := uint(r.count) * r.fieldBits
	a := axis{dim: p.dim, scale: float64(int(1)<<cellBits) / cell, cellShift: shift + cellBits}
	a.origin = p.middle - r.last/2/a.scale
	a.field, a.cell = (1<<(r.fieldBits-1)-1)<<shift, 1<<a.cellShift
	r.axes[r.count] = a
	r.count++
	r.ones |= 1 << shift
	r.spares |= 1 << (shift + r.fieldBits - 1)
	r.cells |= a.field &^ (a.cell - 1)
	for kind, length := range p.lengths {
		r.limits[kind] |= point(int64((2*length+cell/4)*a.scale)+1) << shift
	}
}

func profileOf(samples [2][][]float64, dim int) profile {
	p, low, high := profile{dim: dim}, 2*dim, 2*dim+1
	var lengthBuffer [sampleSize]float64
	lows := make([]float64, 0, 2*sampleSize)
	for kind, boxes := range samples {
		lengths := lengthBuffer[:len(boxes)]
		for i, box := range boxes {
			if lengths[i] = box[high] - box[low]; !math.IsInf(box[low], 0) {
				lows = append(lows, box[low])
			}
		}
		slices.Sort(lengths)
		p.lengths[kind] = lengths[len(lengths)*15/16]
	}
	if slices.Sort(lows); len(lows) > 0 {
		outliers := len(lows) / 32
		p.middle, p.spread = lows[len(lows)/2], lows[len(lows)-1-outliers]-lows[outliers]
	}
	overlaps, pairs := 0, 0
	for i, s := range samples[table.Subscriptions] {
		for updates, k := samples[table.Updates], i%4; k < len(updates); k += 4 {
			overlaps += vector.Bit(s[low] < updates[k][high]) & vector.Bit(updates[k][low] < s[high])
			pairs++
		}
	}
	p.overlaps = float64(overlaps) / float64(pairs)
	return p
}
