// Package screen finds a batch's changes by indexing only its movers. When a
// tenth of the boxes move, that is quicker than keeping an index of them all.
//
//  1. Every box is rounded to whole steps in up to three dimensions, and packed
//     into two words, so that a subtraction compares all those dimensions
//     (rounding.go). Rounded boxes are kept from batch to batch.
//  2. The movers of each kind go into a hashed grid. A mover goes into every cell
//     that could hold the low corner of a box that overlaps it, before or after (grid.go).
//  3. Every box looks up the one cell of its low corner in the other kind's grid.
//     The movers there that come near it are its candidates (block.go).
//  4. Rounding keeps order. So rounded boxes that are apart prove that the boxes
//     are apart, and those that overlap by a whole step prove that they overlap.
//     The few candidates in between are tested on their exact bounds (lookup.go).
//
// The few boxes that are much longer than most meet every mover directly. A grid
// does not suit boxes of very mixed sizes, or very dense ones. So the screen
// counts its work, and gives up when another method would have finished.
package screen

import (
	"math"
	"sync/atomic"

	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/moving/changes"
	"github.com/parallelddm/parallel-ddm/ddm/internal/moving/table"
	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// Work is counted in links of the grid that are followed. These cost more than one.
const (
	workPerFiling    = 2
	workPerExactTest = 8
)

// threadsFrom is the number of movers from which threads pay for their start.
const threadsFrom = 2048

// A Method is the state that the screen keeps between batches. The zero Method is ready.
type Method struct {
	// Allowance is the work after which the next Find gives up.
	Allowance int64

	rounding rounding
	sides    [2]side
	failures int // in a row
	rest     int // the movers that other methods should take before the screen is tried again

	path    vector.Path
	tables  *table.Tables
	batch   *changes.Batch
	lookups [4]lookup
	blocks  []*block     // one for each thread
	left    atomic.Int64 // of the allowance
}

// A side is what the screen knows of one kind.
type side struct {
	boxes         []rounded     // by slot; a mover is absent while its batch runs
	backlog       table.Backlog // slots whose rounded boxes are out of date
	longest       point         // the lengths that only long boxes exceed
	before, after []rounded     // of the movers
	grid          grid
}

// Ready reports whether the rounded boxes of an earlier batch are still of use.
func (m *Method) Ready() bool { return m.sides[0].backlog.Complete && m.sides[1].backlog.Complete }

// Resting reports whether the screen has given up so lately that it would do so again.
func (m *Method) Resting() bool { return m.rest > 0 }

// Skip notes the movers of a batch that another method took.
func (m *Method) Skip(t *table.Tables, _ []changes.Delta) {
	m.sides[0].backlog.Add(t[0].Movers())
	m.sides[1].backlog.Add(t[1].Movers())
	m.rest = max(0, m.rest-t.Movers())
}

// Release gives all memory back.
func (m *Method) Release() { *m = Method{} }

func (m *Method) forget() {
	m.sides[0].backlog.GiveUp()
	m.sides[1].backlog.GiveUp()
}

// Prepare rounds every box as it was before the staged batch, if there is one. It
// reports false if no dimension separates the boxes, or the context is cancelled.
func (m *Method) Prepare(team parallel.Team, t *table.Tables) bool {
	if m.tables = t; !m.Ready() {
		if m.forget(); !m.rounding.fit(t) {
			return false
		}
	}
	return parallel.For(team, len(m.sides), m, (*Method).roundBoxes) == nil
}

func (m *Method) roundBoxes(_, kind int) {
	side, t := &m.sides[kind], &m.tables[kind]
	known := len(side.boxes)
	if !side.backlog.Complete {
		known, side.longest = 0, 0
	}
	side.boxes = memory.Extend(side.boxes, t.Slots())
	round := func(slot int32) {
		box, _ := t.Other(slot)
		side.boxes[slot] = m.rounding.round(kind, box, &side.longest)
	}
	for slot := known; slot < t.Slots(); slot++ {
		round(int32(slot))
	}
	for _, mover := range side.backlog.Movers {
		round(mover.Slot)
	}
	side.backlog.Restart(t.Slots()/8 + 16)
}

// Find gives up if the batch takes more work than is allowed. It then rests, for longer each time.
func (m *Method) Find(b *changes.Batch) (deltas []changes.Delta, err error) {
	team := b.Team
	if m.batch, m.path = b, vector.Best(); b.Tables.Movers() < threadsFrom {
		team.Threads = 1
	}
	if old := m.Ready(); !m.run(team) {
		if m.forget(); team.Ctx.Err() != nil {
			return nil, team.Ctx.Err()
		}
		if !old { // an old rounding may have ceased to suit the boxes, so the next batch may try a new one
			m.failures = min(m.failures+1, 4)
			m.rest = b.Tables.Movers() << (2 * m.failures)
		}
		return nil, changes.ErrGaveUp
	}
	if deltas, err = b.Gather(team); err != nil {
		m.forget()
		return nil, err
	}
	for kind := range m.sides {
		side := &m.sides[kind]
		for i, mover := range b.Tables[kind].Movers() {
			side.boxes[mover.Slot] = side.after[i]
		}
	}
	m.failures = 0
	return deltas, nil
}

// run leaves the changes with the batch's workers, and reports whether it came to an end.
func (m *Method) run(team parallel.Team) bool {
	m.batch.Start()
	m.left.Store(m.Allowance)
	for len(m.blocks) < team.Threads {
		m.blocks = append(m.blocks, new(block))
	}
	return m.Prepare(team, m.batch.Tables) &&
		parallel.For(team, len(m.sides), m, (*Method).roundMovers) == nil &&
		parallel.For(team, len(m.sides), m, (*Method).fileMovers) == nil &&
		parallel.For(team, m.planLookups(), m, (*Method).lookUpBlock) == nil &&
		m.left.Load() >= 0
}

func (m *Method) roundMovers(_, kind int) {
	side, t, absent := &m.sides[kind], &m.tables[kind], m.rounding.absent()
	movers := t.Movers()
	side.before, side.after = memory.Resize(side.before, len(movers)), memory.Resize(side.after, len(movers))
	for i, mover := range movers {
		side.before[i], side.boxes[mover.Slot] = side.boxes[mover.Slot], absent
	}
	for i, mover := range movers {
		side.after[i] = m.rounding.round(kind, t.Box(mover.Slot), &side.longest)
	}
}

func (m *Method) fileMovers(_, kind int) {
	side, other := &m.sides[kind], &m.sides[1-kind]
	side.grid.reset(&m.rounding, len(side.after), len(other.boxes))
	mostLinks := int(min(m.left.Load()/workPerFiling, math.MaxInt32-2*mostCells))
	for i, after := range side.after {
		if side.grid.add(&m.rounding, uint32(i), side.before[i], after, other.longest); len(side.grid.links) > mostLinks {
			m.left.Store(-1)
			return
		}
	}
	m.spend(workPerFiling * len(side.grid.links))
}

// spend counts work, and reports whether to go on.
func (m *Method) spend(work int) bool { return m.left.Add(int64(-work)) >= 0 && !m.batch.Full() }
