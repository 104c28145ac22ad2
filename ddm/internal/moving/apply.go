package moving

import (
	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/moving/changes"
	"github.com/parallelddm/parallel-ddm/ddm/internal/moving/table"
	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
)

// A Stage takes the changes of a batch.
type Stage struct{ tables *table.Tables }

// Reserve is a hint that about so many boxes of a kind will be added.
func (s Stage) Reserve(kind, n int) { s.tables[kind].Reserve(n) }

// Put stores a box in a slot, or vacates it if the box is nil.
func (s Stage) Put(kind int, slot int32, box []float64) { s.tables[kind].Stage(slot, box) }

// PutAll is Put for many slots, with their boxes side by side.
func (s Stage) PutAll(kinds []uint8, slots []int32, boxes []float64) {
	s.tables.StageAll(kinds, slots, boxes)
}

// Expect is a hint that some slots, of which any may be negative, will soon be staged.
func (s Stage) Expect(kinds []uint8, slots []int32) {
	// The processor foresees slots that come in order by itself, and small tables are in its cache.
	if len(slots) == 0 || s.tables.Slots() < 1<<15 || uint32(slots[len(slots)-1]-slots[0]) <= 2*uint32(len(slots)) {
		return
	}
	for i, slot := range slots {
		if slot >= 0 {
			s.tables[kinds[i]&1].Prefetch(slot)
		}
	}
}

// Apply makes the changes that fill stages, and reports the net changes in
// ascending order. After an error, which may be fill's, nothing has changed.
func (w *World) Apply(team parallel.Team, fill func(Stage) error) error {
	w.tables[Subscriptions].Begin()
	w.tables[Updates].Begin()
	err := fill(Stage{w.tables})
	var deltas []Delta
	if err == nil {
		deltas, err = w.find(team)
	}
	if err != nil {
		w.rollBack()
		return err
	}
	movers := [2]int{len(w.tables[0].Movers()), len(w.tables[1].Movers())}
	w.commit(team.Threads, w.Used, deltas, 1+w.tables.Slots()/calmBatches)
	w.search.CatchUp(team, movers, w.picked.catchUp)
	return nil
}

func (w *World) find(team parallel.Team) ([]Delta, error) {
	t, b := w.tables, w.batch
	if t.Movers() == 0 {
		return nil, team.Ctx.Err()
	}
	b.Team, b.Tables, b.Pairs, b.PairBytes = team, t, w.pairs, w.options.PairBytes
	b.Limit = memory.Limit{Bytes: w.options.MemoryLimit, Held: b.Held}
	defer func() { b.Team = parallel.Team{} }()

	c := counts{dims: t[0].Dims(), slots: t.Slots(), movers: t.Movers(), pairs: w.pairs, regret: w.picked.regret}
	c.unrounded, c.unmatched = !w.screen.Ready(), !w.rematch.Ready()
	c.unfit = [methods]bool{Search: w.search.Resting(c.movers), Screen: w.screen.Resting(), Rematch: !w.rematch.Holds(t, w.pairs)}
	for kind := range t {
		if len(t[1-kind].Movers()) > 0 {
			c.unindexed += w.search.Unindexed(kind)
		}
	}
	for forced := w.Forced; ; forced = Cheapest {
		if w.picked = choose(c); forced != Cheapest {
			w.picked = unlimited(forced)
		}
		w.Used, w.search.MayIndex = w.picked.method, w.picked.mayIndex
		w.search.Allowance, w.screen.Allowance = w.picked.allowance, w.picked.allowance
		if result, err := w.methods[w.Used].Find(b); err != nil || !result.GaveUp {
			return result.Deltas, err
		}
		if c.unfit[w.Used] = true; w.Used == Search { // it has left no time for trying the screen
			c.unfit[Screen] = true
		}
		t[Subscriptions].Show(false)
		t[Updates].Show(false)
	}
}

// commit keeps the staged batch, whose changes the given method has found.
func (w *World) commit(threads int, used Method, deltas []Delta, length int) {
	w.options.Report(threads, deltas)
	for m, other := range w.methods {
		if Method(m) != used {
			other.Skip(w.tables, deltas)
		}
	}
	var size int64
	for _, d := range deltas {
		w.pairs += int64(len(d[changes.Began]) - len(d[changes.Ended]))
		size += int64(len(d[changes.Began]) + len(d[changes.Ended]))
	}
	if w.batch.Held = max(w.batch.Held, size*w.options.PairBytes); used == Rematch {
		size += w.pairs / 2
	}
	w.watchMemory(size, length)
	for kind, names := range w.options.Names {
		for _, slot := range w.tables[kind].Commit() {
			names.Delete(slot)
		}
		if w.tables[kind].Sparse() {
			names.Renumber(w.tables[kind].Compact())
			w.release(w.methods[:])
		}
	}
}

func (w *World) rollBack() {
	for kind, names := range w.options.Names {
		claimed, shrunk := w.tables[kind].RollBack()
		for _, slot := range claimed {
			if !shrunk || int(slot) < w.tables[kind].Slots() { // Trim drops the rest in one pass
				names.Delete(slot)
			}
		}
		if shrunk {
			names.Trim(w.tables[kind].Slots())
			w.release(w.methods[:])
		}
	}
	if w.batch.Full() { // what was found up to the limit is of no more use
		w.release(w.methods[Screen:])
	}
}
