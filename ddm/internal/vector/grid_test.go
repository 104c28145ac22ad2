package vector

import (
	"math/rand/v2"
	"testing"

	"github.com/parallelddm/parallel-ddm/ddm/internal/scale"
)

func TestRound(t *testing.T) {
	agree(t, func(p Path, r *rand.Rand) []Key {
		dims, n := 2+r.IntN(3), r.IntN(20)
		var f Frame
		for d := range dims {
			width, ends := uint8(64/dims), [2]float64{anyFloat(r), anyFloat(r)}
			a := &f.Axes[d]
			a.Shift, a.Bits, a.Stride = uint8(d)*width, min(width-1, 30), 1+r.IntN(1000)
			a.Units, a.Density = scale.NewLinear(min(ends[0], ends[1]), max(ends[0], ends[1]), 1<<a.Bits), (1+r.Uint64N(1<<14))<<(32-a.Bits)
			f.Guards |= 1 << (a.Shift + a.Bits)
		}
		bounds := make([]float64, 2*dims*n)
		for i := range bounds {
			bounds[i] = anyFloat(r)
		}
		keys := make([]Key, n+4) // those past n must stay as they are
		p.Round(keys[:n], bounds, dims, r.IntN(1<<30), &f)
		return keys
	})
}
