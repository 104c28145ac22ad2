// Package table holds the boxes of a moving world by slot, with a journal that
// keeps their old versions until a batch is over.
package table

import (
	"iter"
	"math"
	"slices"

	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/prefetch"
	"github.com/parallelddm/parallel-ddm/ddm/internal/scale"
)

// The positions of the two kinds in Tables.
const (
	Subscriptions = iota
	Updates
)

// MaxSlots is the size of the largest table: what a static match can take.
const MaxSlots = 500_000_000

// Tables has a Table for each kind.
type Tables [2]Table

// Slots returns the number of slots of both kinds.
func (t *Tables) Slots() int { return t[0].Slots() + t[1].Slots() }

// Movers returns the number of slots that the batch has changed.
func (t *Tables) Movers() int { return len(t[0].Movers()) + len(t[1].Movers()) }

// A Table holds the boxes of one kind. Which slot a box gets depends only on
// the history of changes, so the order of slots is reproducible.
type Table struct {
	stride  int // bounds in a box
	bounds  []float64
	states  []state
	free    []int32 // vacant slots
	count   int     // live slots
	journal journal
}

// A state is a slot's live bit, and above it the number of its journal entry, from 1.
type state uint32

const live state = 1

// New returns empty tables.
func New(dims int) *Tables { return &Tables{{stride: 2 * dims}, {stride: 2 * dims}} }

// Dims returns the number of dimensions.
func (t *Table) Dims() int { return t.stride / 2 }

// Len returns the number of boxes.
func (t *Table) Len() int { return t.count }

// Slots returns the number of slots, live or vacant.
func (t *Table) Slots() int { return len(t.states) }

// Live reports whether a slot holds a box.
func (t *Table) Live(slot int32) bool { return t.states[slot]&live != 0 }

// Bounds returns those of every slot, fit to be matched as they stand. A vacant
// slot holds a point, whose few matches the caller must drop.
func (t *Table) Bounds() []float64 { return t.bounds }

func (t *Table) at(slot int32) []float64 { return t.bounds[int(slot)*t.stride:][:t.stride] }

// Box returns the box in a slot, or nil if it is vacant. It shares the table's memory.
func (t *Table) Box(slot int32) []float64 {
	if !t.Live(slot) {
		return nil
	}
	return t.at(slot)
}

// Prefetch starts to load what reading or staging a slot needs.
func (t *Table) Prefetch(slot int32) {
	prefetch.Value(&t.states[slot])
	prefetch.Slice(t.at(slot))
}

// All yields the live slots in order, with their boxes.
func (t *Table) All() iter.Seq2[int32, []float64] {
	return func(yield func(int32, []float64) bool) {
		for slot := range int32(len(t.states)) {
			if t.Live(slot) && !yield(slot, t.at(slot)) {
				return
			}
		}
	}
}

// Sample appends boxes from all over the table, up to the capacity.
func (t *Table) Sample(boxes [][]float64) [][]float64 {
	for k, size := 0, min(cap(boxes), t.Slots()); k < size; k++ {
		if box := t.Box(int32(scale.Sample(t.Slots(), size, k))); box != nil {
			boxes = append(boxes, box)
		}
	}
	return boxes
}

// Claim returns a vacant slot, in which the caller must stage the box at once.
func (t *Table) Claim(box []float64) (slot int32, ok bool) {
	if last := len(t.free) - 1; last >= 0 {
		slot, t.free = t.free[last], t.free[:last]
		return slot, true
	}
	if len(t.states) == MaxSlots {
		return 0, false
	}
	slot = int32(len(t.states))
	t.states = memory.Extend(t.states, len(t.states)+1)
	t.bounds = memory.Extend(t.bounds, len(t.bounds)+t.stride)
	t.states[slot] = 0
	copy(t.at(slot), box)
	collapse(t.at(slot))
	return slot, true
}

// collapse shrinks a box to a point. Left where the box was, such points do not pile up.
func collapse(box []float64) {
	for k := 0; k+1 < len(box); k += 2 {
		if math.IsInf(box[k], -1) {
			box[k] = 0
		}
		box[k+1] = box[k]
	}
}

// Sparse reports whether so many slots are vacant that the table should be compacted.
func (t *Table) Sparse() bool { return len(t.free) > t.count/2+64 }

// Compact closes the gaps, and returns the new slot of each live one.
func (t *Table) Compact() []int32 {
	to := make([]int32, len(t.states))
	bounds, states := memory.Make[float64](t.count * t.stride)[:0], memory.Make[state](t.count)[:0]
	for slot, box := range t.All() {
		to[slot] = int32(len(states))
		bounds, states = append(bounds, box...), append(states, live)
	}
	t.bounds, t.states, t.free, t.journal = bounds, states, nil, journal{}
	return to
}

// AddDimension adds a dimension, in which every box has the same range.
func (t *Table) AddDimension(low, high float64) {
	bounds := memory.Make[float64](len(t.states) * (t.stride + 2))[:0]
	for box := range slices.Chunk(t.bounds, t.stride) {
		bounds = append(append(bounds, box...), low, high)
	}
	t.bounds, t.stride, t.journal = bounds, t.stride+2, journal{}
}

// Overlap is the half-open rule. A nil box overlaps nothing.
func Overlap(x, y []float64) bool {
	for k := 1; k < len(x) && y != nil; k += 2 {
		if x[k-1] >= y[k] || y[k-1] >= x[k] {
			return false
		}
	}
	return x != nil && y != nil
}
