package moving

import (
	"errors"

	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/moving/changes"
	"github.com/parallelddm/parallel-ddm/ddm/internal/moving/table"
	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
)

// Apply makes the changes that fill stages in the tables, and reports the net changes in
// ascending order. After an error, which may be fill's, nothing has changed.
func (w *World) Apply(team parallel.Team, fill func() error) error {
	w.Tables[table.Subscriptions].Begin()
	w.Tables[table.Updates].Begin()
	err := fill()
	var deltas []changes.Delta
	if err == nil {
		deltas, err = w.find(team)
	}
	if err != nil {
		w.rollBack()
		return err
	}
	movers := [2]int{len(w.Tables[0].Movers()), len(w.Tables[1].Movers())}
	w.commit(team.Threads, w.Used, deltas, 1+w.Tables.Slots()/calmBatches)
	w.Index.CatchUp(team, movers, w.picked.catchUp)
	return nil
}

func (w *World) find(team parallel.Team) ([]changes.Delta, error) {
	t, b := w.Tables, w.batch
	if t.Movers() == 0 {
		return nil, team.Ctx.Err()
	}
	b.Team, b.Tables, b.Pairs, b.PairBytes, b.Refuse = team, t, w.pairs, w.options.PairBytes, w.options.Refuse
	b.Limit = memory.Limit{Bytes: w.options.MemoryLimit, Held: b.Held}
	defer func() { b.Team = parallel.Team{} }()

	c := counts{dims: t[0].Dims(), slots: t.Slots(), movers: t.Movers(), pairs: w.pairs, regret: w.picked.regret}
	c.unrounded, c.unmatched = !w.screen.Ready(), !w.rematch.Ready()
	c.unfit = [methods]bool{Search: w.Index.Resting(c.movers), Screen: w.screen.Resting(), Rematch: !w.rematch.Holds(t, w.pairs)}
	for kind := range t {
		if len(t[1-kind].Movers()) > 0 {
			c.unindexed += w.Index.Unindexed(kind)
		}
	}
	for forced := w.Forced; ; forced = Cheapest {
		if w.picked = choose(c); forced != Cheapest {
			w.picked = unlimited(forced)
		}
		w.Used, w.Index.MayIndex = w.picked.method, w.picked.mayIndex
		w.Index.Allowance, w.screen.Allowance = w.picked.allowance, w.picked.allowance
		if deltas, err := w.methods[w.Used].Find(b); !errors.Is(err, changes.ErrGaveUp) {
			return deltas, err
		}
		if c.unfit[w.Used] = true; w.Used == Search { // it has left no time for trying the screen
			c.unfit[Screen] = true
		}
		t[table.Subscriptions].Show(false)
		t[table.Updates].Show(false)
	}
}

// commit keeps the staged batch, whose changes the given method has found.
func (w *World) commit(threads int, used Method, deltas []changes.Delta, length int) {
	w.options.Report(threads, deltas)
	for m, other := range w.methods {
		if Method(m) != used {
			other.Skip(w.Tables, deltas)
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
		for _, slot := range w.Tables[kind].Commit() {
			names.Delete(slot)
		}
		if w.Tables[kind].Sparse() {
			names.Renumber(w.Tables[kind].Compact())
			w.release(w.methods[:])
		}
	}
}

func (w *World) rollBack() {
	for kind, names := range w.options.Names {
		claimed, shrunk := w.Tables[kind].RollBack()
		for _, slot := range claimed {
			if !shrunk || int(slot) < w.Tables[kind].Slots() { // Trim drops the rest in one pass
				names.Delete(slot)
			}
		}
		if shrunk {
			names.Trim(w.Tables[kind].Slots())
			w.release(w.methods[:])
		}
	}
	if w.batch.Full() { // what was found up to the limit is of no more use
		w.release(w.methods[Screen:])
	}
}
