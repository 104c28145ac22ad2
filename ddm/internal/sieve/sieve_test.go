package sieve

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// boxes draws n boxes with the given side, whose corners come from place, as rows.
func boxes(n, dims int, isQuery bool, side float64, place func() float64) *vector.Rows {
	var bounds []float64
	for range n * dims {
		low := place()
		bounds = append(bounds, low, low+side)
	}
	rows := new(vector.Rows)
	rows.Resize(n, (2*dims+3)&^3)
	for i := range rows.ID {
		rows.ID[i] = int32(i)
	}
	vector.PureGo.Load(rows, bounds, dims, isQuery)
	return rows
}

func rowsBelow(rows *vector.Rows, query []float64) (ids []int32) {
	for i, id := range rows.ID {
		lane := 0
		for row := rows.Row(i); lane < len(row) && row[lane] < query[lane]; {
			lane++
		}
		if lane == rows.Width {
			ids = append(ids, id)
		}
	}
	return ids
}

func TestFindsTheRowsBelowEachQuery(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	places := []func() float64{
		r.Float64,
		func() float64 { return float64(r.IntN(8)) / 4 },
		func() float64 { return math.Exp(20 * r.NormFloat64()) },
		func() float64 { return 1 },
	}
	var s Sieve // reused, so that leftovers would show
	for round, n := range []int{1, 3, 63, 64, 65, 700, 4096, 4097, 130, MaxRows, 2} {
		for k, place := range places {
			dims := []int{2, 3, 2, 4, 7}[(round+k)%5]
			rows, queries := boxes(n, dims, false, 0.25, place), boxes(1+r.IntN(MaxBatch), dims, true, 0.25, place)
			s.Fit(rows, queries, 2*dims)
			s.Build(rows)
			out, counts := make([]int32, s.Screen(queries)), make([]int32, queries.Len())
			out = out[:s.Confirm(out, counts)]
			for q, count := range counts {
				got, want := slices.Sorted(slices.Values(out[:count])), rowsBelow(rows, queries.Row(q))
				if out = out[count:]; !slices.Equal(got, want) {
					t.Fatalf("%d rows of kind %d in %d-D: query %d has %v; want %v", n, k, dims, q, got, want)
				}
			}
		}
	}
}

func TestForecastTellsWhetherTheCellsSuit(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	const n, side = 4000, 0.1
	var s Sieve
	fit := func(place func() float64) Forecast {
		return s.Fit(boxes(n, 2, false, side, place), boxes(n, 2, true, side, place), 4)
	}
	const perDimension = 2*side - side*side
	want := n * perDimension * perDimension
	if f := fit(r.Float64); math.Abs(f.Matches-want) > want/3 || f.Candidates < f.Matches || f.Candidates > 1.3*f.Matches {
		t.Errorf("even boxes: %+v; want about %.0f matches, and few other candidates", f, want)
	}
	// Each of two distant crowds falls into one cell.
	if f := fit(func() float64 { return r.Float64() + 1e6*float64(r.IntN(2)) }); f.Candidates < 10*f.Matches {
		t.Errorf("distant crowds: %+v; want far more candidates than matches", f)
	}
}
