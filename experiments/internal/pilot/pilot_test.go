package pilot

import (
	"math"
	"slices"
	"testing"

	"github.com/parallelddm/parallel-ddm/experiments/record"
)

func at(extents int) record.Point { return record.Point{Algorithm: "a", Alpha: 1, Extents: extents} }

func TestTries(t *testing.T) {
	for _, c := range []struct {
		alpha       float64
		sizes, want []int
	}{
		{1, []int{20_000}, []int{20_000}},
		{1, []int{1000, 2000}, []int{1000, 2000}},
		{1, []int{50_000, 100_000, 150_000}, []int{50_000, 75_000}},
		{1, []int{500_000, 50_000}, []int{50_000, 125_000, 250_000}},
		{1, []int{1_000_004}, []int{100_000, 250_002, 500_002}},
		{0, []int{900_001}, []int{900_001}},
	} {
		var points []record.Point
		for _, n := range c.sizes {
			points = append(points, record.Point{Alpha: c.alpha, Extents: n})
		}
		var got []int
		for _, p := range Tries(points) {
			got = append(got, p.Extents)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%v at alpha %g: tried at %v, want %v", c.sizes, c.alpha, got, c.want)
		}
	}
}

func TestCosts(t *testing.T) {
	for name, c := range map[string]struct {
		tried map[int]float64
		size  int
		want  float64
	}{
		"nothing tried":        {nil, 10, 0},
		"its own size":         {map[int]float64{10: 3, 20: 1}, 10, 3},
		"above one size":       {map[int]float64{10: 1}, 30, 9},
		"below one size":       {map[int]float64{10: 1}, 5, 0.5},
		"between two":          {map[int]float64{10: 1, 160: 64, 320: 1000}, 40, 8},
		"beyond the last two":  {map[int]float64{1: 5, 10: 1, 40: 8}, 160, 64},
		"no better than N":     {map[int]float64{10: 1, 20: 1}, 40, 2},
		"no worse than N by N": {map[int]float64{10: 1, 20: 100}, 40, 400},
	} {
		costs := Costs{}
		costs.Learn(record.Point{Algorithm: "another", Alpha: 1, Extents: c.size}, 77)
		for n, seconds := range c.tried {
			costs.Learn(at(n), seconds)
		}
		if got := costs.Of(at(c.size)); math.Abs(got-c.want) > 1e-9 {
			t.Errorf("%s: %g s, want %g", name, got, c.want)
		}
	}
}
