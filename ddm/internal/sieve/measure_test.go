package sieve

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// ascendingRows returns rows whose lanes each ascend, many of them by a single float, with a ruler for them.
func ascendingRows(r *rand.Rand) (*vector.Rows, []ruler) {
	var lanes ruler
	values := []float64{math.Inf(-1), -math.MaxFloat64, -1, math.Copysign(0, -1), 0, math.SmallestNonzeroFloat64, 1, math.MaxFloat64, math.Inf(1)}
	for lane := range 4 {
		lanes.origin[lane], lanes.factor[lane] = r.NormFloat64(), math.Exp(3+3*r.NormFloat64())
		for range 10 {
			border := lanes.origin[lane] + (float64(r.IntN(lastCell+9)-4)+0.5)/lanes.factor[lane]
			values = append(values, math.Nextafter(border, math.Inf(-1)), border, math.Nextafter(border, math.Inf(1)))
		}
	}
	slices.Sort(values)
	rows := new(vector.Rows)
	rows.Resize(len(values), 8)
	for k := range rows.Values {
		rows.Values[k] = values[k/8]
	}
	return rows, []ruler{lanes, lanes}
}

func TestMeasureKeepsOrder(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		rows, rulers := ascendingRows(r)
		cells := (&Sieve{rulers: rulers}).measure(nil, rows)
		if cells[0] != 0 || cells[len(cells)-1] != lastCell {
			t.Fatalf("the infinities have cells %d and %d", cells[0], cells[len(cells)-1])
		}
		for k := rows.Width; k < len(cells); k++ {
			if before := k - rows.Width; cells[k] < cells[before] {
				t.Fatalf("%v has cell %d, and %v has cell %d", rows.Values[before], cells[before], rows.Values[k], cells[k])
			}
		}
	}
}
