package ddm_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/ddm/internal/moving"
)

// Ticks leave the indexes behind, and BuildIndex or a run of queries makes them catch up.
func TestDynamicIndexCatchesUp(t *testing.T) {
	const n = 1500
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, threads := range []int{1, 5} {
		r, l := rand.New(rand.NewPCG(6, 6)), newLedger(2)
		d := newDynamic(t, ddm.DynamicOptions{Dims: 2, Threads: threads})
		for round, share := range []float64{1, 0.05, 0.05, 0.002, 0.05, 1, 0.05, 0.002} {
			var edits []edit
			for i := range 2 * n {
				if kind, id := ddm.Kind(i%2), i/2; r.Float64() < share/4 && l.extents[kind][id] != nil {
					edits = append(edits, edit{kind: kind, id: id})
				} else if r.Float64() < share {
					edits = append(edits, scattered(r, 2, n, kind, id))
				}
			}
			if !sameChanges(sortedChanges(mustApply(t, d, batchOf(edits...))), l.step(t, edits...)) {
				t.Fatalf("round %d: wrong changes", round)
			}
			if err := d.BuildIndex(cancelled); !errors.Is(err, context.Canceled) {
				t.Fatalf("round %d: a cancelled build gave %v", round, err)
			}
			if round%2 == 0 {
				if err := d.BuildIndex(t.Context()); err != nil || !d.Indexed() {
					t.Fatalf("round %d: the indexes are not up to date, with the error %v", round, err)
				}
			}
			want := [2]map[int][]int{{}, {}}
			for _, p := range l.pairs {
				want[ddm.Subscription][p.Subscription] = append(want[ddm.Subscription][p.Subscription], p.Update)
				want[ddm.Update][p.Update] = append(want[ddm.Update][p.Update], p.Subscription)
			}
			for i := range 2 * n {
				got, _ := d.Matches(nil, ddm.Kind(i%2), i/2)
				if slices.Sort(got); !slices.Equal(got, want[i%2][i/2]) {
					t.Fatalf("round %d: %v %d matches %v; want %v", round, ddm.Kind(i%2), i/2, got, want[i%2][i/2])
				}
			}
			if !d.Indexed() {
				t.Errorf("round %d: thousands of queries have left the indexes out of date", round)
			}
		}
	}
}

// Each case alters the extents after the first tick. A screen must follow them, or give way.
func TestDynamicScreenFollowsOrGivesWay(t *testing.T) {
	skipUnderRace(t)
	const n = 2000
	for name, c := range map[string]struct {
		alter    func(r *rand.Rand, id int, box []float64)
		screened bool
	}{
		"a few unbounded": {func(_ *rand.Rand, id int, box []float64) {
			if id%500 == 0 {
				box[0], box[1] = math.Inf(-1), math.Inf(1)
			}
		}, true},
		"far away": {func(_ *rand.Rand, _ int, box []float64) { box[0], box[1] = box[0]+1e12, box[1]+1e12 }, true},
		"a thousandth the size": {func(_ *rand.Rand, _ int, box []float64) {
			for k := range box {
				box[k] /= 1000
			}
		}, true},
		"of every size": {func(r *rand.Rand, _ int, box []float64) {
			box[1], box[3] = box[0]+math.Exp(3*r.NormFloat64()-3), box[2]+math.Exp(3*r.NormFloat64()-3)
		}, false},
	} {
		r, l, d := rand.New(rand.NewPCG(7, 7)), newLedger(2), newDynamic(t, ddm.DynamicOptions{Dims: 2})
		for tick := range 26 {
			var edits []edit
			for i := range 2 * n {
				// Ticks 2 to 11 alter a tenth each, so that no large batch announces the change.
				if e := scattered(r, 2, n, ddm.Kind(i%2), i/2); tick == 0 || e.id%10 == tick%10 {
					if tick > 1 {
						c.alter(r, e.id, e.bounds)
					}
					edits = append(edits, e)
				}
			}
			if !sameChanges(sortedChanges(mustApply(t, d, batchOf(edits...))), l.step(t, edits...)) {
				t.Fatalf("%s, tick %d: wrong changes", name, tick)
			}
			if got := d.World().Used == moving.Screen; tick == 1 && !got || tick == 25 && got != c.screened {
				t.Errorf("%s, tick %d: screened is %v", name, tick, got)
			}
		}
	}
}
