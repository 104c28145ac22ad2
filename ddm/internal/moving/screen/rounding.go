package screen

import "github.com/parallelddm/parallel-ddm/ddm/internal/vector"

const maxAxes = 3

// A rounding turns coordinates into whole steps in up to three dimensions, its
// axes, and groups the steps into cells. A greater coordinate never gets a
// smaller step. Answers rest on that alone: how well it fits the boxes
// decides only speed.
type rounding struct {
	axes      [maxAxes]axis
	count     int     // of axes
	partial   bool    // whether some dimension is no axis
	fieldBits uint    // of each axis in a point
	last      float64 // the greatest step of a box; the least is 1
	ones      point   // 1 in every field
	spares    point   // the top bit of every field
	cells     point   // the bits that tell cells apart
	// By kind, the lengths beyond which a box counts as long.
	limits [2]point
}

type axis struct {
	dim           int
	origin, scale float64 // a coordinate x is at step (x - origin) * scale
	field         point   // its bits in a point
	cell          point   // the side of a cell, in its field
	cellShift     uint    // the position of that bit
}

// A point has a field of bits for each axis, which holds a number of steps. The
// top bit of each field is spare, so that one subtraction compares all the axes:
// in (b | spares) - a, a field keeps its spare bit if a is at most b.
type point uint64

// A rounded box has its corners as points. The high corner has the spare bits set.
type rounded struct{ low, high point }

// long is set in the low corner of a box that is much longer than most of its kind.
const long point = 1 << 63

// absent stands for no box, and touches no other.
func (r *rounding) absent() rounded { return rounded{r.spares - r.ones, r.spares} }

func (r *rounding) step(a *axis, x float64) point {
	at := (x - a.origin) * a.scale
	if at < 1 {
		at = 1
	}
	if at > r.last {
		at = r.last
	}
	return point(int64(at))
}

// round takes a box, which may be nil. Unless it counts as long, longest grows to its lengths.
func (r *rounding) round(kind int, box []float64, longest *point) rounded {
	if box == nil {
		return r.absent()
	}
	var low, high point
	for i := r.count - 1; i >= 0; i-- {
		a := &r.axes[i]
		low = low<<(r.fieldBits&63) | r.step(a, box[2*a.dim])
		high = high<<(r.fieldBits&63) | r.step(a, box[2*a.dim+1])
	}
	if lengths := high - low; !r.within(lengths, *longest) {
		if r.within(lengths, r.limits[kind]) {
			_, *longest = r.order(*longest, lengths)
		} else {
			low |= long
		}
	}
	return rounded{low, high | r.spares}
}

// within reports whether a is at most b on every axis.
func (r *rounding) within(a, b point) bool { return r.spares&^((b|r.spares)-a) == 0 }

// order returns the lesser and the greater of two points on each axis.
func (r *rounding) order(a, b point) (least, greatest point) {
	ordered := ((b | r.spares) - a) & r.spares
	swap := (a ^ b) &^ (ordered - ordered>>((r.fieldBits-1)&63))
	return a ^ swap, b ^ swap
}

// union returns the box around two others.
func (r *rounding) union(x, y rounded) rounded {
	low, _ := r.order(x.low&^long, y.low&^long)
	_, high := r.order(x.high&^r.spares, y.high&^r.spares)
	return rounded{low, high | r.spares}
}

// touch returns 1 if two boxes touch or overlap, and 0 if their exact bounds cannot overlap.
func touch(x, y rounded, spares point) int {
	return vector.Bit(spares&^((x.high-y.low)&(y.high-x.low)) == 0)
}

// cross returns 1 if two boxes overlap by a whole step, so that their exact bounds overlap on every axis.
func cross(x, y rounded, spares, ones point) int {
	return vector.Bit(spares&^((x.high-y.low-ones)&(y.high-x.low-ones)) == 0)
}
