package ddm_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/parallelddm/parallel-ddm/data"
	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/ddm/extentio"
	"github.com/parallelddm/parallel-ddm/ddm/internal/moving"
)

// A fleet is a Dynamic of each index and method, all given the same changes.
type fleet map[string]*ddm.Dynamic[int]

func newFleet(t *testing.T, dims int, closed bool) fleet {
	f := fleet{
		"default":      newDynamic(t, ddm.DynamicOptions{Dims: dims, Closed: closed, Threads: 1}),
		"incremental":  newDynamic(t, ddm.DynamicOptions{Dims: dims, Closed: closed, Threads: 3}),
		"from scratch": newDynamic(t, ddm.DynamicOptions{Dims: dims, Closed: closed, Threads: 4}),
		"screened":     newDynamic(t, ddm.DynamicOptions{Dims: dims, Closed: closed, Threads: 3}),
		"two trees":    newDynamic(t, ddm.DynamicOptions{Dims: dims, Closed: closed, Threads: 2, TwoTrees: true}),
	}
	f["incremental"].World().Forced = moving.Search
	f["from scratch"].World().Forced = moving.Rematch
	f["screened"].World().Forced = moving.Screen
	return f
}

// change checks a single change against the sorted answer.
func (f fleet) change(t *testing.T, e edit, want ddm.Changes[int]) {
	t.Helper()
	for name, d := range f {
		if got, err := e.apply(d); err != nil || !sameChanges(sortedChanges(got), want) {
			t.Fatalf("%s: %v gave %v, %v; want %v", name, e, got, err, want)
		}
		checkMessages(t, d, want)
	}
}

// apply checks a batch against the sorted answer, and that all agree on its order.
func (f fleet) apply(t *testing.T, b *ddm.Batch[int], want ddm.Changes[int]) {
	t.Helper()
	first := mustApply(t, f["default"], b)
	if got := sortedChanges(first); !sameChanges(got, want) {
		t.Fatalf("a batch of %d gave %v; want %v", b.Len(), got, want)
	}
	checkMessages(t, f["default"], want)
	for _, list := range [][]idPair{first.Began, first.Ended} {
		seen := map[int]bool{}
		for i, p := range list {
			if seen[p.Update] && list[i-1].Update != p.Update {
				t.Fatalf("the pairs of update %d are not together in %v", p.Update, list)
			}
			seen[p.Update] = true
		}
	}
	for name, d := range f {
		if name == "default" {
			continue
		}
		if got := mustApply(t, d, b); !sameChanges(got, first) {
			t.Fatalf("%s: a batch of %d gave %v; want %v", name, b.Len(), got, first)
		}
	}
}

// ask checks the questions that can be put about an extent, which need not exist.
func (f fleet) ask(t *testing.T, m *worldModel, e edit) {
	t.Helper()
	at := m.position(e.kind, e.id)
	for name, d := range f {
		if d.Len(e.kind) != len(m.extents[e.kind]) || d.Has(e.kind, e.id) != (at >= 0) {
			t.Fatalf("%s: Len is %d and Has is %v; want %d and %v", name, d.Len(e.kind), d.Has(e.kind, e.id), len(m.extents[e.kind]), at >= 0)
		}
		got, err := d.QueryIn(nil, e.space, e.kind, e.bounds)
		if slices.Sort(got); err != nil || !slices.Equal(got, m.query(e.kind, e)) {
			t.Fatalf("%s: QueryIn(%v) = %v, %v; want %v", name, e, got, err, m.query(e.kind, e))
		}
		if at < 0 {
			continue
		}
		want := append([]int{-1}, m.query(1-e.kind, m.extents[e.kind][at])...)
		got, err = d.Matches([]int{-1}, e.kind, e.id)
		if slices.Sort(got); err != nil || !slices.Equal(got, want) {
			t.Fatalf("%s: Matches(%v) = %v, %v; want %v", name, e, got, err, want)
		}
	}
}

// A history draws changes. Its population swells and collapses, and takes to spaces late.
type history struct {
	*rand.Rand
	model     worldModel
	ranges    rangeMaker
	dims, ids int
	spaces    []int32
	removals  float64
}

func (h *history) extent() edit {
	return edit{ddm.Kind(h.IntN(2)), h.IntN(h.ids), h.spaces[h.IntN(len(h.spaces))], h.ranges.box(h.Rand, h.dims)}
}

func (h *history) next() edit {
	e := h.extent()
	if live := h.model.extents[e.kind]; len(live) > 0 {
		switch old := live[h.IntN(len(live))]; {
		case h.Float64() < h.removals:
			e = edit{kind: e.kind, id: old.id}
		case h.IntN(8) == 0:
			e = old
		case h.IntN(2) == 0:
			e, e.bounds = old, slices.Clone(old.bounds)
			step, k := float64(h.IntN(5)-2)/2, 2*h.IntN(h.dims)
			e.bounds[k], e.bounds[k+1] = e.bounds[k]+step, e.bounds[k+1]+step
		}
	}
	h.model.edit(e)
	return e
}

func (h *history) run(t *testing.T, f fleet, steps int) {
	for step := range steps {
		h.removals = []float64{0.05, 0.3, 0.9, 0.1}[step*8/steps%4]
		if step == steps/2 && h.IntN(3) > 0 {
			h.spaces = []int32{0, 0, 1, -1, math.MinInt32, math.MaxInt32 - 1, math.MaxInt32}
		}
		if step%16 < 8 {
			for range 1 + h.IntN(3) {
				e := h.next()
				f.change(t, e, h.model.step())
			}
		} else {
			edits := make([]edit, h.IntN(1+[]int{3, 30, 2 * h.ids}[h.IntN(3)]))
			for i := range edits {
				edits[i] = h.next()
			}
			if h.IntN(4) == 0 { // a rehearsal that fails at its end must leave no trace
				for name, d := range f {
					if _, err := d.Apply(t.Context(), batchOf(append(edits, edit{id: -1})...)); err == nil {
						t.Fatalf("%s: removed an unknown id", name)
					}
				}
			}
			f.apply(t, batchOf(edits...), h.model.step())
		}
		f.ask(t, &h.model, h.extent())
		if step%8 == 0 {
			checkReadBack(t, f["default"], &h.model)
		}
	}
}

func TestDynamicRandomHistories(t *testing.T) {
	for seed, c := range []struct {
		name      string
		ranges    rangeMaker
		dims, ids int
	}{
		{"edges", edgeRange, 1, 60}, {"edges", edgeRange, 2, 120}, {"edges", edgeRange, 3, 160},
		{"ties", tiedRange, 1, 5}, {"ties", tiedRange, 1, 120}, {"ties", tiedRange, 2, 200}, {"ties", tiedRange, ddm.MaxDims, 40},
		{"mixed", mixedRange, 1, 200}, {"mixed", mixedRange, 2, 400}, {"mixed", mixedRange, 5, 200},
		{"equal", equalRange, 2, 40},
	} {
		for _, closed := range []bool{false, true} {
			if ddm.RaceDetector && (closed || c.ids > 60) {
				continue
			}
			t.Run(fmt.Sprintf("%s/dims=%d/ids=%d/closed=%v", c.name, c.dims, c.ids, closed), func(t *testing.T) {
				h := history{Rand: rand.New(rand.NewPCG(uint64(seed), uint64(len(t.Name())))), ranges: c.ranges, dims: c.dims, ids: c.ids, spaces: []int32{0}}
				h.model.closed = closed
				h.run(t, newFleet(t, c.dims, closed), 192)
			})
		}
	}
}

// staticPairs matches with the static matcher, for sets too large for the model.
func staticPairs(t *testing.T, dims int, extents [2]map[int][]float64) []idPair {
	sets, ids := [2]ddm.Set{{Dims: dims}, {Dims: dims}}, [2][]int{}
	for kind := range extents {
		for id, bounds := range extents[kind] {
			sets[kind].Bounds, ids[kind] = append(sets[kind].Bounds, bounds...), append(ids[kind], id)
		}
	}
	var result ddm.Sparse
	if err := (&ddm.Matcher{Algorithm: ddm.ITMBulk}).Sparse(t.Context(), sets[0], sets[1], &result); err != nil {
		t.Fatal(err)
	}
	pairs := make([]idPair, 0, result.Pairs())
	for s, u := range result.All() {
		pairs = append(pairs, idPair{Subscription: ids[0][s], Update: ids[1][u]})
	}
	return sortedPairs(pairs)
}

// A ledger follows edits in sets of any size.
type ledger struct {
	dims    int
	extents [2]map[int][]float64
	pairs   []idPair // sorted
}

func newLedger(dims int) *ledger { return &ledger{dims: dims, extents: [2]map[int][]float64{{}, {}}} }

func (l *ledger) step(t *testing.T, edits ...edit) ddm.Changes[int] {
	for _, e := range edits {
		if l.extents[e.kind][e.id] = e.bounds; e.bounds == nil {
			delete(l.extents[e.kind], e.id)
		}
	}
	before := l.pairs
	l.pairs = staticPairs(t, l.dims, l.extents)
	return netChanges(before, l.pairs)
}

// scattered returns an extent among n of each kind, which matches about two of the other.
func scattered(r *rand.Rand, dims, n int, kind ddm.Kind, id int) edit {
	e := edit{kind: kind, id: id}
	for range dims {
		low := r.Float64() * math.Pow(float64(n)*float64(int(1)<<dims)/2, 1/float64(dims))
		e.bounds = append(e.bounds, low, low+1)
	}
	return e
}

// Large batches are the ones that threads share.
func TestDynamicLargeBatches(t *testing.T) {
	const n = 8000
	for dims := 1; dims <= 2 && (dims == 1 || !ddm.RaceDetector); dims++ {
		r, f, l := rand.New(rand.NewPCG(1, uint64(dims))), newFleet(t, dims, false), newLedger(dims)
		for _, tick := range []struct {
			moves, removals float64
			want            moving.Method // Cheapest if any will do
		}{
			{0.5, 0, moving.Rematch}, {1, 0, moving.Rematch}, {0.8, 0.1, moving.Rematch}, {0.02, 0, moving.Screen},
			{0.1, 0.05, moving.Screen}, {0.001, 0, moving.Cheapest}, {0.02, 0.01, moving.Screen}, {0.1, 0.7, moving.Rematch}, {0.5, 0, moving.Rematch},
		} {
			var edits []edit
			for i := range 2 * n {
				kind, id := ddm.Kind(i%2), i/2
				if draw := r.Float64(); draw < tick.moves {
					edits = append(edits, scattered(r, dims, n, kind, id))
				} else if draw < tick.moves+tick.removals && l.extents[kind][id] != nil {
					edits = append(edits, edit{kind: kind, id: id})
				}
			}
			f.apply(t, batchOf(edits...), l.step(t, edits...))
			if got := f["default"].World().Used; tick.want != moving.Cheapest && got != tick.want {
				t.Errorf("%d-D, tick %v: the method was %v", dims, tick, got)
			}
			if f["two trees"].World().Used != moving.Search || f["from scratch"].World().Used != moving.Rematch {
				t.Errorf("%d-D, tick %v: a fixed method was not kept", dims, tick)
			}
			// A few changes between ticks correct the last match.
			few := make([]edit, 8)
			for i := range few {
				few[i] = scattered(r, dims, n, ddm.Kind(i%2), r.IntN(n+n/2))
			}
			f.change(t, few[0], l.step(t, few[0]))
			f.apply(t, batchOf(few[1:]...), l.step(t, few[1:]...))
		}
	}
}

// harbourSteps returns the harbour's log, a list of edits for each time.
func harbourSteps(t *testing.T) (steps [][]edit) {
	file, err := data.Files.Open("harbour.csv")
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	log, err := extentio.NewEventReader(file, "harbour.csv", extentio.Options{})
	if err != nil {
		t.Fatal(err)
	}
	ids := map[string]int{}
	for log.Scan() {
		event := log.Event()
		if _, ok := ids[event.ID]; !ok {
			ids[event.ID] = len(ids)
		}
		e := edit{kind: event.Kind, id: ids[event.ID], bounds: append([]float64(nil), event.Bounds...)}
		if event.Step == len(steps) {
			steps = append(steps, nil)
		}
		steps[event.Step] = append(steps[event.Step], e)
	}
	if err := log.Err(); err != nil {
		t.Fatal(err)
	}
	return steps
}

func TestDynamicHarbour(t *testing.T) {
	skipUnderRace(t)
	f, l, began := newFleet(t, 2, false), newLedger(2), 0
	single, pairs := newDynamic(t, ddm.DynamicOptions{Dims: 2}), map[idPair]bool{}
	steps := harbourSteps(t)
	if testing.Short() {
		steps = steps[:len(steps)/10]
	}
	for step, edits := range steps {
		want := l.step(t, edits...)
		f.apply(t, batchOf(edits...), want)
		began += len(want.Began)

		// Row by row, the changes must add up to the same pairs.
		for _, e := range edits {
			changes, err := e.apply(single)
			if err != nil {
				t.Fatal(err)
			}
			for _, p := range changes.Began {
				pairs[p] = true
			}
			for _, p := range changes.Ended {
				delete(pairs, p)
			}
		}
		if len(pairs) != len(l.pairs) || slices.ContainsFunc(l.pairs, func(p idPair) bool { return !pairs[p] }) {
			t.Fatalf("step %d: single changes add up to %d pairs; want %d", step, len(pairs), len(l.pairs))
		}
	}
	if began < 1000 {
		t.Errorf("only %d pairs began in the harbour", began)
	}
}
