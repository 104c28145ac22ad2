package search

import (
	"math"

	"github.com/parallelddm/parallel-ddm/ddm/internal/boxtree"
	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/moving/changes"
	"github.com/parallelddm/parallel-ddm/ddm/internal/moving/table"
)

// In a large world, the time of a single change goes on waiting for memory. So
// each step starts the loads of a later one.

// single is the state that single changes keep.
type single struct {
	probe    boxtree.Probe
	found    [1]changes.Delta
	envelope []float64 // the box of a search that Expect has started, or empty
	// By kind: whether the last change left its old box behind, and in each dimension a little over the longest step of late.
	jumped [2]bool
	steps  [2][]float64
}

// cached is the size of table below which its index is likely to be in the cache.
const cached = 1 << 13

// Expect starts on a change while the caller looks for its slot. It guesses that the change is like
// the last ones, which decides only its speed: it searches around the new box, as far as the old one is likely to lie.
func (m *Method) Expect(kind int, box []float64) {
	s, own, other := &m.single, m.indexes[kind].boxTree(), m.indexes[1-kind].boxTree()
	if s.envelope = s.envelope[:0]; s.jumped[kind] && own != nil {
		own.PrefetchDestination(box)
	} else if other != nil && m.indexes[1-kind].table.Len() >= cached {
		s.envelope = append(s.envelope, box...)
		for dim, step := range s.steps[kind] {
			// The long steps of a large box must not widen the searches of small ones.
			margin := min(step, box[2*dim+1]-box[2*dim])
			s.envelope[2*dim], s.envelope[2*dim+1] = box[2*dim]-margin, box[2*dim+1]+margin
		}
		// The margin may reach a crowd that the box itself only touches.
		if !other.TrySearch(&s.probe, s.envelope) {
			s.envelope = s.envelope[:0]
		}
	}
}

// Change stages a box in a slot, as a batch of its own, and returns the changes in no particular order. A box that
// is not nil must have been expected. Change first calls early with the slots that have been gained and lost.
func (m *Method) Change(kind int, slot int32, box []float64, early func(slots []int32)) []changes.Delta {
	s, own, other := &m.single, &m.indexes[kind], &m.indexes[1-kind]
	own.prefetchLeaf(slot)
	before, pending := own.table.Box(slot), true
	if box != nil && len(s.envelope) > 0 && within(before, s.envelope) {
		s.probe.Narrow(before, box)
	} else {
		other.refreshIfDue()
		pending = other.start(&s.probe, before, box)
	}
	if own.prefetchParent(slot); pending {
		other.tree.FinishSearch(&s.probe)
	}
	for list, slots := range [...][]int32{changes.Began: s.probe.Gained, changes.Ended: s.probe.Lost} {
		early(slots)
		pairs := s.found[0][list][:0]
		for _, found := range slots {
			pairs = append(pairs, changes.With(kind, slot, found))
		}
		s.found[0][list] = pairs
	}
	s.observe(kind, before, box)
	if own.table.Stage(slot, box); own.fresh.Load() {
		own.store(slot, box)
	} else {
		own.backlog.Add(own.table.Movers())
	}
	own.repair()
	other.repair()
	return s.found[:]
}

func (s *single) observe(kind int, before, after []float64) {
	if s.jumped[kind] = !table.Overlap(before, after); s.jumped[kind] {
		return
	}
	const slack, decay = 1.25, 0.99
	steps := memory.Extend(s.steps[kind], len(after)/2)
	for dim := range steps {
		step := slack * max(after[2*dim]-before[2*dim], before[2*dim+1]-after[2*dim+1])
		if steps[dim] *= decay; step > steps[dim] && step <= math.MaxFloat64 {
			steps[dim] = step
		}
	}
	s.steps[kind] = steps
}

// within reports whether a box, which may be nil, lies inside another.
func within(inner, outer []float64) bool {
	for k := 1; k < len(inner); k += 2 {
		if inner[k-1] < outer[k-1] || inner[k] > outer[k] {
			return false
		}
	}
	return true
}
