package ddm_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/parallelddm/parallel-ddm/ddm"
)

// checkMessages checks that BySubscription gives the wanted changes, and each subscription once.
func checkMessages(t *testing.T, d *ddm.Dynamic[int], want ddm.Changes[int]) {
	t.Helper()
	var all ddm.Changes[int]
	seen := map[int]bool{}
	for id, c := range d.BySubscription() {
		pairs := slices.Concat(c.Began, c.Ended)
		if seen[id] || len(pairs) == 0 || slices.ContainsFunc(pairs, func(p idPair) bool { return p.Subscription != id }) {
			t.Fatalf("subscription %d, seen before %v, got %v", id, seen[id], c)
		}
		seen[id], all.Began, all.Ended = true, append(all.Began, c.Began...), append(all.Ended, c.Ended...)
	}
	if !sameChanges(sortedChanges(all), want) {
		t.Fatalf("the messages add up to %v; want %v", all, want)
	}
}

// checkReadBack checks Extents, Bounds and Pairs against the model.
func checkReadBack(t *testing.T, d *ddm.Dynamic[int], m *worldModel) {
	t.Helper()
	for kind := range ddm.Kind(2) {
		ids, set := d.Extents(kind)
		if len(ids) != len(m.extents[kind]) || set.Len() != len(ids) {
			t.Fatalf("%d ids and %d extents; want %d", len(ids), set.Len(), len(m.extents[kind]))
		}
		for _, e := range m.extents[kind] {
			want := slices.Clone(e.bounds)
			for k := 1; k < len(want); k += 2 {
				if m.closed && want[k] == math.MaxFloat64 {
					want[k] = math.Inf(1)
				}
			}
			i := slices.Index(ids, e.id)
			bounds, space, err := d.Bounds([]float64{7}, kind, e.id)
			if err != nil || !slices.Equal(bounds[1:], want) || space != e.space || !slices.Equal(set.Extent(i), want) || set.Spaces[i] != e.space {
				t.Fatalf("%v came back as %v in %d, %v; and as %v in %d", e, bounds, space, err, set.Extent(i), set.Spaces[i])
			}
		}
	}
	if got, want := sortedPairs(slices.Collect(d.Pairs())), m.pairs; !slices.Equal(got, want) {
		t.Fatalf("Pairs gave %v; want %v", got, want)
	}
}

func TestDynamicSkipSameID(t *testing.T) {
	h := history{Rand: rand.New(rand.NewPCG(8, 8)), ranges: tiedRange, dims: 1, ids: 12, spaces: []int32{0}, removals: 0.1}
	d, skipped := newDynamic(t, ddm.DynamicOptions{Dims: 1, SkipSameID: true}), 0
	others := func(pairs []idPair) []idPair {
		kept := slices.DeleteFunc(pairs, func(p idPair) bool { return p.Subscription == p.Update })
		skipped += len(pairs) - len(kept)
		return kept
	}
	for step := range 300 {
		e := h.next()
		var got ddm.Changes[int]
		var err error
		if step%2 == 0 {
			got, err = e.apply(d)
		} else {
			got, err = d.Apply(t.Context(), batchOf(e, h.next(), h.next()))
		}
		want := h.model.step()
		if want.Began, want.Ended = others(want.Began), others(want.Ended); err != nil || !sameChanges(sortedChanges(got), want) {
			t.Fatalf("step %d: got %v, %v; want %v", step, got, err, want)
		}
		checkMessages(t, d, want)
		pairs := sortedChanges(ddm.Changes[int]{Began: slices.Collect(d.Pairs())}).Began
		if want := others(slices.Clone(h.model.pairs)); !slices.Equal(pairs, want) {
			t.Fatalf("step %d: Pairs gave %v; want %v", step, pairs, want)
		}
		for _, u := range h.model.extents[ddm.Update] {
			want := slices.DeleteFunc(h.model.query(ddm.Subscription, u), func(id int) bool { return id == u.id })
			got, _ := d.Matches([]int{u.id}, ddm.Update, u.id) // what the caller had stays
			if slices.Sort(got[1:]); got[0] != u.id || !slices.Equal(got[1:], want) {
				t.Fatalf("step %d: update %d matches %v; want %v", step, u.id, got[1:], want)
			}
		}
	}
	if skipped < 100 {
		t.Errorf("only %d pairs had the same id twice", skipped)
	}
}

// A loop may stop early, and may change the world.
func TestDynamicLoopsMayChangeTheWorld(t *testing.T) {
	const n = 150
	d, pairs := newDynamic(t, ddm.DynamicOptions{Dims: 1}), 0
	mustApply(t, d, batchOf(pile(n, 0)...))
	for range d.BySubscription() {
		break
	}
	for range d.Pairs() {
		break
	}
	for id, changes := range d.BySubscription() {
		if _, err := d.Set(ddm.Subscription, id, []float64{0, 2}); err != nil || len(changes.Began) != n {
			t.Fatalf("subscription %d got %d pairs, and the error %v", id, len(changes.Began), err)
		}
	}
	for p := range d.Pairs() {
		_, _ = d.Remove(ddm.Update, p.Update)
		pairs++
	}
	if _, _, err := d.Bounds(nil, ddm.Update, 0); pairs != n*n || d.Len(ddm.Update) != 0 || !errors.Is(err, ddm.ErrUnknownID) {
		t.Errorf("saw %d pairs, and left %d updates; the bounds of one gave %v", pairs, d.Len(ddm.Update), err)
	}
}
