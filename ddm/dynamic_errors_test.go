package ddm_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/ddm/internal/moving"
)

func TestDynamicRefusesBadOptions(t *testing.T) {
	for want, options := range map[string]ddm.DynamicOptions{
		"Dims is 0": {}, "Dims is 65": {Dims: 65}, "Threads is -1": {Dims: 1, Threads: -1}, "MemoryLimit is -1": {Dims: 1, MemoryLimit: -1},
	} {
		if _, err := ddm.NewDynamic[int](options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v; want %q", options, err, want)
		}
	}
}

func TestDynamicRefusesBadChanges(t *testing.T) {
	inf, unit := math.Inf(1), []float64{0, 1, 0, 1}
	for want, bad := range map[string]edit{
		"update 1, dimension 1: a bound is NaN":                            {ddm.Update, 1, 0, []float64{0, 1, math.NaN(), 1}},
		"update 1, dimension 0: the low bound 2 is above the high bound 1": {ddm.Update, 1, 5, []float64{2, 1, 0, 1}},
		"update 1, dimension 0: the low bound 5e-324 is above":             {ddm.Update, 1, 0, []float64{5e-324, 0, 0, 1}},
		"subscription 9, dimension 0: the low bound is +Inf":               {ddm.Subscription, 9, 0, []float64{inf, inf, 0, 1}},
		"subscription 1, dimension 1: the high bound is -Inf":              {ddm.Subscription, 1, 0, []float64{0, 1, -inf, -inf}},
		"update 1 has 3 bounds; want 4":                                    {ddm.Update, 1, 0, []float64{0, 1, 0}},
		"update 1 has 0 bounds; want 4":                                    {ddm.Update, 1, 0, []float64{}},
		"update 1 has more than 128 bounds; want 4":                        {ddm.Update, 1, 0, make([]float64, 1<<16+4)},
		"Kind(2) is neither":                                               {2, 1, 0, unit},
		"Kind(3) is neither":                                               {3, 1, 0, nil},
		"update 2: unknown id":                                             {ddm.Update, 2, 0, nil},
	} {
		for _, closed := range []bool{false, true} {
			f, m := newFleet(t, 2, closed), worldModel{closed: closed}
			for _, e := range []edit{{ddm.Subscription, 1, 0, unit}, {ddm.Update, 1, 0, unit}} {
				m.edit(e)
				f.change(t, e, m.step())
			}
			for name, d := range f {
				if _, err := bad.apply(d); err == nil || !strings.Contains(err.Error(), want) {
					t.Errorf("%s: got %v; want %q", name, err, want)
				}
				if _, err := d.QueryIn(nil, bad.space, bad.kind, bad.bounds); err == nil {
					t.Errorf("%s: a query with %q was answered", name, want)
				}
				_, err := d.Apply(t.Context(), batchOf(edit{ddm.Update, 2, 0, unit}, edit{kind: ddm.Update, id: 2}, edit{id: 1}, edit{ddm.Update, 3, 0, unit}, bad))
				if e, ok := errors.AsType[*ddm.BatchError](err); !ok || e.Change != 4 || !strings.Contains(err.Error(), want) ||
					errors.Is(err, ddm.ErrUnknownID) != strings.Contains(want, "unknown") {
					t.Errorf("%s: got %v; want %q for change 4", name, err, want)
				}
			}
			for i := range 20 {
				f.ask(t, &m, edit{ddm.Kind(i % 2), i / 2, 0, unit})
			}
		}
	}
}

func TestDynamicIDs(t *testing.T) {
	floats, _ := ddm.NewDynamic[float64](ddm.DynamicOptions{Dims: 1})
	if _, err := floats.Set(ddm.Update, math.NaN(), []float64{0, 1}); err == nil || floats.Len(ddm.Update) != 0 {
		t.Errorf("the id NaN gave %v", err)
	}
	if _, err := floats.Set(ddm.Update, 0, []float64{0, 1}); err != nil || !floats.Has(ddm.Update, math.Copysign(0, -1)) {
		t.Errorf("the id 0 is not -0, or gave %v", err)
	}
	if floats.Has(2, 0) || floats.Len(2) != 0 {
		t.Error("there are extents of a third kind")
	}
	texts, _ := ddm.NewDynamic[string](ddm.DynamicOptions{Dims: 1})
	if _, err := texts.Matches(nil, ddm.Update, "a "); !errors.Is(err, ddm.ErrUnknownID) || err.Error() != `ddm: update "a ": unknown id` {
		t.Errorf("got %v", err)
	}
}

// A fuse is a context that is cancelled once it has been asked so many times.
type fuse struct {
	context.Context
	cancel context.CancelFunc
	left   atomic.Int64
}

func newFuse(t *testing.T, checks int64) *fuse {
	f := new(fuse)
	f.Context, f.cancel = context.WithCancel(t.Context())
	f.left.Store(checks)
	return f
}

func (f *fuse) Err() error {
	if f.left.Add(-1) < 0 {
		f.cancel()
	}
	return f.Context.Err()
}

func TestDynamicCancelledAtAnyPointChangesNothing(t *testing.T) {
	const n = 1500
	r, f, l := rand.New(rand.NewPCG(2, 2)), newFleet(t, 2, false), newLedger(2)
	tick := func() (edits []edit) {
		for i := range 2 * n {
			if kind, id := ddm.Kind(i%2), i/2; l.extents[kind][id] != nil && r.IntN(8) == 0 {
				edits = append(edits, edit{kind: kind, id: id})
			} else if r.IntN(2) == 0 {
				edits = append(edits, scattered(r, 2, n, kind, id))
			}
		}
		return edits
	}
	for checks, cancelled := int64(0), true; cancelled; checks += 1 + checks/4 {
		edits, doomed := tick(), batchOf(tick()...)
		cancelled = false
		for name, d := range f {
			_, err := d.Apply(newFuse(t, checks), doomed)
			if err == nil { // in time, and so no longer like the rest
				delete(f, name)
			} else if cancelled = true; !errors.Is(err, context.Canceled) {
				t.Fatalf("%s: %v", name, err)
			}
		}
		if checks == 0 && len(f) < 5 {
			t.Fatal("a batch was applied under a cancelled context")
		}
		want := l.step(t, edits...)
		for name, d := range f {
			if !sameChanges(sortedChanges(mustApply(t, d, batchOf(edits...))), want) {
				t.Fatalf("%s: a batch that was cancelled after %d checks has left a trace", name, checks)
			}
		}
	}
}

// pile returns edits that put n extents of each kind at x.
func pile(n int, x float64) (edits []edit) {
	for i := range 2 * n {
		edits = append(edits, edit{ddm.Kind(i % 2), i / 2, 0, []float64{x, x + 1}})
	}
	return edits
}

func TestDynamicMemoryLimit(t *testing.T) {
	for _, method := range []moving.Method{moving.Cheapest, moving.Search, moving.Rematch, moving.Screen} {
		for _, n := range []int{250, 2000} { // the static result fits the limit, or does not
			d := newDynamic(t, ddm.DynamicOptions{Dims: 1, MemoryLimit: 1 << 20})
			d.World().Forced = method
			_, err := d.Apply(t.Context(), batchOf(pile(n, 0)...))
			if e, ok := errors.AsType[*ddm.MemoryError](err); !ok || e.Need <= e.Limit || e.Limit != 1<<20 || !strings.Contains(err.Error(), "smaller batches") {
				t.Fatalf("method %d: got %v; want a MemoryError", method, err)
			}
			if got := mustApply(t, d, batchOf(pile(100, 0)...)); len(got.Began) != 100*100 || d.Len(ddm.Update) != 100 {
				t.Errorf("method %d: afterwards %d pairs began, with %d updates", method, len(got.Began), d.Len(ddm.Update))
			}
		}
	}
}

// A crowd that moves as one has millions of pairs and no changes, which need no memory.
func TestDynamicPileMovesAsOne(t *testing.T) {
	skipUnderRace(t)
	d := newDynamic(t, ddm.DynamicOptions{Dims: 1, MemoryLimit: 1 << 20})
	for _, e := range pile(1500, 0) {
		if _, err := e.apply(d); err != nil {
			t.Fatal(err)
		}
	}
	if got := mustApply(t, d, batchOf(pile(1500, 50)...)); len(got.Began)+len(got.Ended) > 0 || d.World().Used != moving.Search {
		t.Errorf("%d pairs began and %d ended, by method %d", len(got.Began), len(got.Ended), d.World().Used)
	}
}
