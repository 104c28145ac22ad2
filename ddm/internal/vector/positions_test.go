package vector

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestPositionsAgree(t *testing.T) {
	agree(t, func(p Path, r *rand.Rand) string {
		stride := 2 * (2 + r.IntN(3))
		bounds, box, list := make([]float64, 40*stride), make([]float64, stride), make([]uint16, r.IntN(60))
		for k := range bounds {
			bounds[k] = anyFloat(r)
		}
		for k := range box {
			box[k] = []float64{anyFloat(r), math.Inf(k%2*2 - 1)}[r.IntN(2)]
		}
		for k := range list {
			list[k] = uint16(r.IntN(40))
		}
		var dst [2]Positions
		bound := r.IntN(stride)
		first, second := p.Fork(&dst, list, bounds, stride, Limit{bound, anyFloat(r)}, Limit{bound ^ r.IntN(2), anyFloat(r)})
		return fmt.Sprint(slices.Clone(first), second, Overlapping(&dst[0], first, bounds, box))
	})
}

func TestPositionsAtTheirLimits(t *testing.T) {
	bounds := []float64{0, 1, 5, 6 /**/, 1, 2, 5, 6 /**/, 2, 3, 4, 5}
	list := []uint16{0, 1, 2}
	for p := PureGo; p <= Best(); p++ {
		var dst [2]Positions
		first, second := p.Fork(&dst, list, bounds, 4, Limit{0, 1}, Limit{1, 1})
		if !slices.Equal(first, list[:1]) || !slices.Equal(second, list[1:]) {
			t.Errorf("%v: Fork gives %v and %v; want [0] and [1 2]", p, first, second)
		}
		if got := Overlapping(&dst[0], list, bounds, []float64{1, 3, 5, 9}); !slices.Equal(got, list[1:2]) {
			t.Errorf("%v: Overlapping gives %v; want [1]", p, got)
		}
		box := []float64{1.5, 1.5, 0, 1}
		if Cover(box, list[1:], bounds); !slices.Equal(box, []float64{1, 3, 0, 6}) {
			t.Errorf("%v: Cover gives %v; want [1 3 0 6]", p, box)
		}
	}
}
