package problem

import (
	"math"
	"slices"
	"testing"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/ddm/workload"
)

func generate(t *testing.T, dims int, shapes ...Shape) *Problem {
	t.Helper()
	p, err := Generate(workload.Spec{Extents: 1000, Alpha: 1, Dims: dims}, shapes...)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func pairs(t *testing.T, p *Problem) int64 {
	t.Helper()
	n, err := (&ddm.Matcher{Algorithm: ddm.BF}).Count(t.Context(), p.Subscriptions, p.Updates)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func TestShapesHaveTheirPairs(t *testing.T) {
	plain := pairs(t, generate(t, 2))
	for name, c := range map[string]struct {
		shape Shape
		want  int64
	}{"equal": {Equal, 500 * 500}, "touching": {Touching, 0}, "presorted": {Presorted, plain}, "flat": {Flat(1), plain}} {
		if got := pairs(t, generate(t, 2, c.shape)); got != c.want {
			t.Errorf("%s: %d pairs, want %d", name, got, c.want)
		}
	}
}

func TestThinKeepsTheVolume(t *testing.T) {
	p, long := generate(t, 3, Thin(4, 3)), map[int]bool{}
	for _, x := range extents(&p.Updates) {
		sides := []float64{x[1] - x[0], x[3] - x[2], x[5] - x[4]}
		if math.Abs(sides[0]*sides[1]*sides[2]/1e15-1) > 1e-9 || math.Abs(slices.Max(sides)/slices.Min(sides)-8) > 1e-9 {
			t.Fatalf("sides %v", sides)
		}
		long[slices.Index(sides, slices.Max(sides))] = true
	}
	if len(long) != 3 {
		t.Errorf("long along %v only", long)
	}
}

func TestStepsAreSmallAndSpareHugeExtents(t *testing.T) {
	p := generate(t, 1, Unbounded, Moving(2, 5000, false))
	bounds := slices.Concat(p.Subscriptions.Bounds, p.Updates.Bounds)
	for m := range slices.Chunk(p.Moves, p.MoveSize()) {
		old := bounds[2*int(m[0]):]
		if step := math.Abs(m[1] - old[0]); !(0 < step && step <= 100 && math.Abs(m[2]-m[1]-1000) < 1e-6) {
			t.Fatalf("%v moves to %v", old[:2], m[1:])
		}
		copy(old, m[1:])
	}
}

func TestTicksMoveDistinctExtentsInOrderByAtMostHalfASide(t *testing.T) {
	p := generate(t, 2, Ticking(2, 50, 100))
	if p.Batch != 5000 || len(p.Moves) != 2*p.Batch*p.MoveSize() {
		t.Fatalf("%d values in batches of %d moves", len(p.Moves), p.Batch)
	}
	bounds, moved, longest := slices.Concat(p.Subscriptions.Bounds, p.Updates.Bounds), map[float64]bool{}, 0.0
	for tick := range slices.Chunk(p.Moves, 100*p.MoveSize()) {
		last := -1.0
		for m := range slices.Chunk(tick, p.MoveSize()) {
			old := bounds[4*int(m[0]):][:4]
			for i, bound := range m[1:] {
				longest = max(longest, math.Abs(bound-old[i])/(old[i|1]-old[i&^1]))
				if m[0] <= last || bound < 0 || bound > workload.Space || float64(float32(bound)) != bound {
					t.Fatalf("after extent %g, %v moves to %v", last, old, m)
				}
			}
			copy(old, m[1:])
			last, moved[m[0]] = m[0], true
		}
	}
	if longest < 0.49 || longest > 0.5 || len(moved) != 1000 {
		t.Errorf("%d extents moved, by up to %g of a side", len(moved), longest)
	}
}
