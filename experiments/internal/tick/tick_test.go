package tick

import (
	"math"
	"slices"
	"testing"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

func TestATickMovesItsShare(t *testing.T) {
	p := record.Point{Workload: record.Uniform, Dims: 2, Extents: 1000, Alpha: 1, Moved: 0.3}
	in, err := bench.Load(p, 1)
	if err != nil {
		t.Fatal(err)
	}
	out, back := Draw(in, p, Timed)
	moved := map[[2]int]bool{}
	for k, m := range out {
		from := setOf(in, m.Kind).Extent(m.ID)
		if len(m.Bounds) != 4 || slices.Equal(m.Bounds, from) || !overlap(m.Bounds, from) || !slices.Equal(back[k].Bounds, from) {
			t.Fatalf("%v goes to %v and back to %v", from, m.Bounds, back[k].Bounds)
		}
		moved[[2]int{int(m.Kind), m.ID}] = true
	}
	if len(moved) != 300 {
		t.Errorf("%d extents moved, want 300", len(moved))
	}
}

func TestAnUnboundedSideStays(t *testing.T) {
	set := ddm.Set{Dims: 1, Bounds: []float64{3, math.Inf(1)}}
	out, _ := Draw(bench.Input{Subscriptions: set, Updates: set}, record.Point{Dims: 1, Extents: 2, Moved: 1}, Timed)
	if len(out) != 2 || !slices.Equal(out[0].Bounds, set.Bounds) {
		t.Errorf("got %v", out)
	}
}
