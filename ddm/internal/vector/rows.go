package vector

import (
	"math"
	"unsafe"

	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
)

// Rows are points with ids. One row is below another when it is less in every lane.
type Rows struct {
	Values []float64 // row after row
	ID     []int32
	Width  int // lanes in a row, a multiple of 4
}

// Len returns the number of rows.
func (r *Rows) Len() int { return len(r.ID) }

// Row returns the lanes of row i.
func (r *Rows) Row(i int) []float64 { return r.Values[i*r.Width:][:r.Width] }

// Slice returns rows from to to, sharing their memory.
func (r *Rows) Slice(from, to int) Rows {
	return Rows{r.Values[from*r.Width : to*r.Width], r.ID[from:to], r.Width}
}

// Resize makes room for n rows of unspecified content. As with
// Intervals, kernels may read Slack ids past the last.
func (r *Rows) Resize(n, width int) {
	r.Values, r.ID, r.Width = memory.Resize(r.Values, n*width), memory.Resize(r.ID, n+Slack)[:n], width
}

// Bytes returns the memory that r holds.
func (r *Rows) Bytes() int64 { return memory.Bytes(r.Values) + memory.Bytes(r.ID) }

// A quad is four lanes of a row. The Go kernels work on whole quads, which spares them most bounds checks.
type quad = [4]float64

func quadAt(values []float64, i int) *quad { return (*quad)(values[i : i+4 : i+4]) }

// quads views values as quads.
func quads(values []float64) []quad {
	return unsafe.Slice((*quad)(unsafe.Pointer(unsafe.SliceData(values))), len(values)/4)
}

func quadBelow(x, y *quad) int {
	return Bit(x[0] < y[0]) & Bit(x[1] < y[1]) & Bit(x[2] < y[2]) & Bit(x[3] < y[3])
}

// below returns 1 if a is below b, else 0.
func below(a, b []float64) int {
	all := 1
	for k := 0; k+4 <= len(a); k += 4 {
		all &= quadBelow(quadAt(a, k), quadAt(b, k))
	}
	return all
}

// hasRowKernels reports whether the path has assembly for rows like these.
func (p Path) hasRowKernels(r *Rows) bool { return p >= AVX2 && r.Width <= 8 }

// Filter copies the rows of src that are below limit to dst, in order, and
// returns their number. dst is as long as src, and may be src.
func (p Path) Filter(dst, src *Rows, limit []float64) int {
	if p.hasRowKernels(src) {
		return filterAVX2(dst, src, limit)
	}
	return filterGo(dst, src, limit)
}

func filterGo(dst, src *Rows, limit []float64) (n int) {
	from, to, limits, ids := quads(src.Values), quads(dst.Values), quads(limit), dst.ID
	switch width := src.Width / 4; width {
	case 1:
		y := &limits[0]
		for i, id := range src.ID[:len(from)] {
			keep := quadBelow(&from[i], y)
			copyQuad(&to[n], &from[i])
			ids[n] = id
			n += keep
		}
	case 2:
		y := (*[2]quad)(limits)
		for i, id := range src.ID {
			x, kept := (*[2]quad)(from[2*i:2*i+2:2*i+2]), (*[2]quad)(to[2*n:2*n+2:2*n+2])
			keep := quadBelow(&x[0], &y[0]) & quadBelow(&x[1], &y[1])
			copyQuad(&kept[0], &x[0])
			copyQuad(&kept[1], &x[1])
			ids[n] = id
			n += keep
		}
	default:
		for i, id := range src.ID {
			keep := below(src.Row(i), limit)
			copy(dst.Row(n), src.Row(i))
			ids[n] = id
			n += keep
		}
	}
	return n
}

// copyQuad goes by halves, since Go calls memmove for a whole quad that may overlap its source.
func copyQuad(dst, src *quad) {
	*(*[2]float64)(dst[:2]), *(*[2]float64)(dst[2:]) = [2]float64(src[:2]), [2]float64(src[2:])
}

// Partition copies src to dst, which is as long and apart from it: first the
// rows whose lane is at most pivot, whose number it returns, then the rest.
func (p Path) Partition(dst, src *Rows, lane int, pivot float64) int {
	if p.hasRowKernels(src) {
		return partitionAVX2(dst, src, lane, pivot)
	}
	return partitionGo(dst, src, lane, pivot)
}

func partitionGo(dst, src *Rows, lane int, pivot float64) int {
	from, to, ids, width := src.Values, dst.Values, dst.ID, src.Width
	front, back := 0, src.Len()-1
	for i, id := range src.ID {
		greater := Bit(from[i*width+lane] > pivot)
		place := front + (back-front)&-greater
		for k := 0; k < width; k += 4 {
			copyQuad(quadAt(to, place*width+k), quadAt(from, i*width+k))
		}
		ids[place] = id
		front, back = front+1-greater, back-greater
	}
	return front
}

// CountNotBelow counts, for each lane, the sampled rows that are not below least
// in it. It returns the number of those that are not in some lane.
func (r *Rows) CountNotBelow(counts []int, sample []int32, least []float64) (some int) {
	counts, least = counts[:r.Width], least[:r.Width]
	clear(counts)
	for _, i := range sample {
		row := r.Row(int(i))
		for k, x := range row {
			counts[k] += Bit(x >= least[k])
		}
		some += 1 - below(row, least)
	}
	return some
}

// Bounds finds the least and the greatest value in each lane: +Inf and -Inf if there are no rows.
func (p Path) Bounds(least, greatest []float64, src *Rows) {
	least, greatest = least[:src.Width], greatest[:src.Width]
	if p >= AVX2 {
		boundsAVX2(least, greatest, src)
		return
	}
	boundsGo(least, greatest, src)
}

func boundsGo(least, greatest []float64, src *Rows) {
	values, width := src.Values, src.Width
	for k := 0; k < width; k += 2 {
		low0, high0 := math.Inf(1), math.Inf(-1)
		low1, high1 := low0, high0
		for i := k + 1; i < len(values); i += width {
			low0, high0 = widen(low0, high0, values[i-1])
			low1, high1 = widen(low1, high1, values[i])
		}
		least[k], greatest[k], least[k+1], greatest[k+1] = low0, high0, low1, high1
	}
}

// widen branches, which is faster than min and max since a range seldom grows.
func widen(low, high, x float64) (_, _ float64) {
	if x < low {
		low = x
	}
	if x > high {
		high = x
	}
	return low, high
}

// Scatter copies each row of src to its place in r.
func (r *Rows) Scatter(src *Rows, places []uint16) {
	ids, width := r.ID, src.Width
	for i, id := range src.ID[:len(places)] {
		ids[places[i]] = id
	}
	for k := 0; k < width; k += 4 {
		from, to := src.Values[k:], r.Values[k:]
		for i, place := range places {
			copyQuad(quadAt(to, int(place)*width), quadAt(from, i*width))
		}
	}
}
