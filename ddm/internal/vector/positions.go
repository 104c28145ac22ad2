package vector

// Positions is room for a list of extents in one block, by their places in it.
type Positions [blockSize]uint16

const blockSize = 1 << 12

// A Limit is a value to hold one of an extent's bounds against.
type Limit struct {
	Bound int
	Value float64
}

// Fork makes two lists out of one: the extents that are below one limit, and
// those that are above another, in the same dimension. bounds has stride values for each extent.
func (p Path) Fork(dst *[2]Positions, list []uint16, bounds []float64, stride int, below, above Limit) (first, second []uint16) {
	var m, n uint
	if p >= AVX2 {
		m, n = forkAVX2(dst, list, &bounds[below.Bound&^1], stride, &below, &above)
	} else {
		m, n = forkGo(dst, list, bounds[below.Bound:], bounds[above.Bound:], stride, below.Value, above.Value)
	}
	return dst[0][:m], dst[1][:n]
}

func forkGo(dst *[2]Positions, list []uint16, xs, ys []float64, stride int, below, above float64) (m, n uint) {
	_ = dst[0] // one nil check, outside the loop
	for _, i := range list {
		at := int(i) * stride
		dst[0][m%blockSize], dst[1][n%blockSize] = i, i
		m += uint(Bit(xs[at] < below))
		n += uint(Bit(ys[at] > above))
	}
	return m, n
}

// Overlapping returns the listed extents that overlap a box, in the memory of dst, where list may be too.
func Overlapping(dst *Positions, list []uint16, bounds, box []float64) []uint16 {
	for k := 0; k < len(box); k += 2 {
		list = dst[:overlappingDimension(dst, list, bounds[k:], len(box), box[k], box[k+1])]
	}
	return list
}

func overlappingDimension(dst *Positions, list []uint16, bounds []float64, stride int, low, high float64) (n uint) {
	_ = dst[0]
	for _, i := range list {
		at := int(i) * stride
		dst[n%blockSize] = i
		n += uint(Bit(bounds[at+1] > low) & Bit(bounds[at] < high))
	}
	return n
}

// Cover widens a box to hold the listed extents.
func Cover(box []float64, list []uint16, bounds []float64) {
	for k := 0; k < len(box); k += 2 {
		box[k], box[k+1] = coverDimension(list, bounds[k:], len(box), box[k], box[k+1])
	}
}

func coverDimension(list []uint16, bounds []float64, stride int, low, high float64) (_, _ float64) {
	for _, i := range list {
		at := int(i) * stride
		if x := bounds[at+1]; x > high {
			high = x
		}
		if x := bounds[at]; x < low {
			low = x
		}
	}
	return low, high
}
