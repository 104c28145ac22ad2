package table

import (
	"slices"

	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
)

// A journal holds the other version of each slot that a batch has changed: the
// old one, or the new one while the table shows its state before the batch.
type journal struct {
	movers  []Mover
	bounds  []float64 // mover after mover, with room for all that movers can hold
	flipped bool      // whether the table shows its state before the batch
	// The table's sizes before the batch, and its other count of boxes.
	slots, free, count int
}

// A Mover is a slot that the batch has filled, changed or vacated.
type Mover struct {
	Slot int32
	live state // of the journal's version
}

// Begin opens a batch, which Commit or RollBack must close.
func (t *Table) Begin() {
	j := &t.journal
	j.slots, j.free, j.count = len(t.states), len(t.free), t.count
}

// Stage stores a box in a slot as part of the batch. A nil box vacates the slot.
func (t *Table) Stage(slot int32, box []float64) {
	j, s, bounds := &t.journal, t.states[slot], t.at(slot)
	if n := len(j.movers); s <= live { // the slot's first change
		if s == live && slices.Equal(bounds, box) {
			return
		}
		if n == cap(j.movers) {
			t.growJournal(n + 1)
		}
		copy(j.bounds[n*t.stride:], bounds)
		j.movers, s = append(j.movers, Mover{slot, s}), s|state(n+1)<<1
	}
	t.count -= int(s & live)
	if box == nil {
		t.states[slot] = s &^ live
		collapse(bounds)
		return
	}
	t.states[slot] = s | live
	t.count++
	copy(bounds, box)
}

func (t *Table) growJournal(movers int) {
	j := &t.journal
	j.movers = memory.Extend(j.movers, movers)[:len(j.movers)]
	j.bounds = memory.Extend(j.bounds, cap(j.movers)*t.stride)
}

// Reserve makes room for a batch that adds so many boxes, in one step instead of many.
func (t *Table) Reserve(n int) {
	t.states = memory.Extend(t.states, len(t.states)+n)[:len(t.states)]
	t.bounds = memory.Extend(t.bounds, len(t.bounds)+n*t.stride)[:len(t.bounds)]
	t.growJournal(n)
}

// Expect is a hint that some slots, of which any may be negative, will soon be staged.
func (t *Tables) Expect(kinds []uint8, slots []int32) {
	// The processor foresees slots that come in order by itself, and small tables are in its cache.
	if len(slots) == 0 || t.Slots() < 1<<15 || uint32(slots[len(slots)-1]-slots[0]) <= 2*uint32(len(slots)) {
		return
	}
	for i, slot := range slots {
		if slot >= 0 {
			t[kinds[i]&1].Prefetch(slot)
		}
	}
}

// StageAll is Stage for many slots, each of the given kind, with their boxes side by side.
func (t *Tables) StageAll(kinds []uint8, slots []int32, boxes []float64) {
	stride := t[0].stride
	for i, slot := range slots {
		t, box := &t[kinds[i]&1], boxes[i*stride:][:stride]
		j, bounds := &t.journal, t.bounds[int(slot)*stride:][:stride]
		n := len(j.movers)
		if t.states[slot] != live || n == cap(j.movers) || bounds[0] == box[0] {
			t.Stage(slot, box)
			continue
		}
		// The usual case, a first move, needs no call.
		j.movers, t.states[slot] = append(j.movers, Mover{slot, live}), state(n+1)<<1|live
		saved := j.bounds[n*stride:][:stride]
		for k := 1; k < stride; k += 2 {
			saved[k-1], saved[k], bounds[k-1], bounds[k] = bounds[k-1], bounds[k], box[k-1], box[k]
		}
	}
}

// Movers returns the batch's movers, in the order of their first changes.
func (t *Table) Movers() []Mover { return t.journal.movers }

// Saved returns the journal's box for the i'th mover, or nil if it has none.
func (t *Table) Saved(i int) []float64 {
	if t.journal.movers[i].live == 0 {
		return nil
	}
	return t.journal.bounds[i*t.stride:][:t.stride]
}

// Other returns a slot's box in the state that the table does not show, and whether it is a mover.
func (t *Table) Other(slot int32) (box []float64, moved bool) {
	if position := int(t.states[slot] >> 1); position > 0 {
		return t.Saved(position - 1), true
	}
	return t.Box(slot), false
}

// Show makes the table hold its state before the batch, or after it.
func (t *Table) Show(before bool) {
	j := &t.journal
	if j.flipped == before {
		return
	}
	j.flipped, j.count, t.count = before, t.count, j.count
	for i := range j.movers {
		m := &j.movers[i]
		s := t.states[m.Slot]
		t.states[m.Slot], m.live = s&^live|m.live, s&live
		box, other := t.at(m.Slot), j.bounds[i*t.stride:][:t.stride]
		for k := range box {
			box[k], other[k] = other[k], box[k]
		}
	}
}

// Commit keeps the batch, and returns the slots that it has left vacant.
func (t *Table) Commit() (vacated []int32) {
	known := len(t.free)
	t.Show(false)
	t.free = t.closeJournal(t.free)
	return t.free[known:]
}

// RollBack undoes the batch, and returns the slots that it had claimed. It
// reports whether those were so many that it gave memory back.
func (t *Table) RollBack() (claimed []int32, shrunk bool) {
	j := &t.journal
	t.Show(true)
	claimed = t.closeJournal(make([]int32, 0, len(t.states)-j.slots))
	t.states, t.bounds, t.free = t.states[:j.slots], t.bounds[:j.slots*t.stride], t.free[:j.free]
	if shrunk = cap(t.states) > 4*len(t.states)+1024; shrunk {
		t.states, t.bounds, t.journal = slices.Clone(t.states), slices.Clone(t.bounds), journal{}
	}
	return claimed, shrunk
}

// closeJournal empties the journal, and appends the movers that are vacant.
func (t *Table) closeJournal(vacant []int32) []int32 {
	j := &t.journal
	for _, m := range j.movers {
		if t.states[m.Slot] &= live; t.states[m.Slot] == 0 {
			vacant = append(vacant, m.Slot)
		}
	}
	j.movers, j.flipped = j.movers[:0], false
	return vacant
}
