package ddm_test

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/parallelddm/parallel-ddm/ddm"
)

type idPair = ddm.Pair[int]

// An edit sets an extent, or removes it if it has no bounds.
type edit struct {
	kind   ddm.Kind
	id     int
	space  int32
	bounds []float64
}

func (e edit) apply(d *ddm.Dynamic[int]) (ddm.Changes[int], error) {
	if e.bounds == nil {
		return d.Remove(e.kind, e.id)
	}
	return d.SetIn(e.space, e.kind, e.id, e.bounds)
}

func batchOf(edits ...edit) *ddm.Batch[int] {
	b := new(ddm.Batch[int])
	for _, e := range edits {
		if e.bounds == nil {
			b.Remove(e.kind, e.id)
		} else {
			b.SetIn(e.space, e.kind, e.id, e.bounds)
		}
	}
	return b
}

// A worldModel is what a Dynamic should hold. It matches from scratch, pair by pair.
type worldModel struct {
	closed  bool
	extents [2][]edit
	pairs   []idPair // as of the last step, sorted
}

func (m *worldModel) position(kind ddm.Kind, id int) int {
	return slices.IndexFunc(m.extents[kind], func(e edit) bool { return e.id == id })
}

func (m *worldModel) edit(e edit) {
	if i := m.position(e.kind, e.id); i >= 0 {
		m.extents[e.kind] = slices.Delete(m.extents[e.kind], i, i+1)
	}
	if e.bounds != nil {
		m.extents[e.kind] = append(m.extents[e.kind], e)
	}
}

func (m *worldModel) query(kind ddm.Kind, x edit) (ids []int) {
	for _, y := range m.extents[kind] {
		match := x.space == y.space
		for k := 0; match && k < len(x.bounds); k += 2 {
			if m.closed {
				match = x.bounds[k] <= y.bounds[k+1] && y.bounds[k] <= x.bounds[k+1]
			} else {
				match = x.bounds[k] < y.bounds[k+1] && y.bounds[k] < x.bounds[k+1]
			}
		}
		if match {
			ids = append(ids, y.id)
		}
	}
	slices.Sort(ids)
	return ids
}

// step returns the net changes since the last step, sorted.
func (m *worldModel) step() ddm.Changes[int] {
	var now []idPair
	for _, u := range m.extents[ddm.Update] {
		for _, s := range m.query(ddm.Subscription, u) {
			now = append(now, idPair{Subscription: s, Update: u.id})
		}
	}
	before := m.pairs
	m.pairs = sortedPairs(now)
	return netChanges(before, m.pairs)
}

// netChanges compares two sorted lists.
func netChanges(before, after []idPair) (c ddm.Changes[int]) {
	for len(before) > 0 && len(after) > 0 {
		switch order := cmp.Compare(pairKey(before[0]), pairKey(after[0])); {
		case order < 0:
			c.Ended, before = append(c.Ended, before[0]), before[1:]
		case order > 0:
			c.Began, after = append(c.Began, after[0]), after[1:]
		default:
			before, after = before[1:], after[1:]
		}
	}
	return ddm.Changes[int]{Began: append(c.Began, after...), Ended: append(c.Ended, before...)}
}

// pairKey orders pairs by update and then by subscription, whose ids must fit 31 bits and a sign.
func pairKey(p idPair) int64 { return int64(p.Update)<<32 + int64(p.Subscription) }

// sortedPairs sorts a copy.
func sortedPairs(pairs []idPair) []idPair {
	keys, sorted := make([]int64, len(pairs)), make([]idPair, len(pairs))
	for i, p := range pairs {
		keys[i] = pairKey(p)
	}
	slices.Sort(keys) // several times as fast as sorting the pairs
	for i, key := range keys {
		sorted[i] = idPair{Subscription: int(int32(key)), Update: int((key - int64(int32(key))) >> 32)}
	}
	return sorted
}

func sortedChanges(c ddm.Changes[int]) ddm.Changes[int] {
	return ddm.Changes[int]{Began: sortedPairs(c.Began), Ended: sortedPairs(c.Ended)}
}

func sameChanges(a, b ddm.Changes[int]) bool {
	return slices.Equal(a.Began, b.Began) && slices.Equal(a.Ended, b.Ended)
}

func newDynamic(t testing.TB, options ddm.DynamicOptions) *ddm.Dynamic[int] {
	t.Helper()
	d, err := ddm.NewDynamic[int](options)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func mustApply(t testing.TB, d *ddm.Dynamic[int], b *ddm.Batch[int]) ddm.Changes[int] {
	t.Helper()
	changes, err := d.Apply(t.Context(), b)
	if err != nil {
		t.Fatal(err)
	}
	return changes
}

// A rangeMaker draws the bounds of one dimension.
type rangeMaker func(r *rand.Rand) (low, high float64)

func (f rangeMaker) box(r *rand.Rand, dims int) []float64 {
	var box []float64
	for dim := range dims {
		low, high := f(r)
		// In many dimensions hardly anything would match, unless most are wide.
		if dims > 3 && dim != 0 && dim != dims-1 && r.IntN(dims) > 0 {
			low, high = math.Inf(-1), math.Inf(1)
		}
		box = append(box, low, high)
	}
	return box
}

func edgeRange(r *rand.Rand) (low, high float64) {
	tiny := math.SmallestNonzeroFloat64
	values := []float64{math.Inf(-1), -math.MaxFloat64, -1e308, -1, -tiny, math.Copysign(0, -1), 0, tiny, 2 * tiny,
		1, math.Nextafter(1, 2), 1e308, math.MaxFloat64, math.Inf(1)}
	for {
		if low, high = values[r.IntN(len(values))], values[r.IntN(len(values))]; high-low >= 0 {
			return low, high
		}
	}
}

func tiedRange(r *rand.Rand) (low, high float64) {
	low = float64(r.IntN(12))
	return low, low + float64(r.IntN(4))
}

func mixedRange(r *rand.Rand) (low, high float64) {
	low = 100 * r.Float64()
	switch r.IntN(40) {
	case 0:
		return edgeRange(r)
	case 1:
		return low, low + 1000
	}
	return low, low + 10*r.Float64()
}

func equalRange(*rand.Rand) (low, high float64) { return 1, 2 }
