// Package moving is the engine of dynamic matching. It knows boxes by slot, as
// valid half-open bounds, and leaves ids, options and checks to package ddm.
//
// A batch is first staged in the tables (package table). One of three methods
// then finds its net changes: search if few boxes moved, rematch if most did,
// and screen in between. The function choose picks it. Each method keeps state
// of its own between batches, and is told of those that it did not take.
package moving

import (
	"github.com/parallelddm/parallel-ddm/ddm/internal/moving/changes"
	"github.com/parallelddm/parallel-ddm/ddm/internal/moving/rematch"
	"github.com/parallelddm/parallel-ddm/ddm/internal/moving/screen"
	"github.com/parallelddm/parallel-ddm/ddm/internal/moving/search"
	"github.com/parallelddm/parallel-ddm/ddm/internal/moving/table"
	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
)

type method interface {
	// Find returns the net changes of a staged batch in ascending order, valid until the next
	// batch. After any error but changes.ErrGaveUp, the batch is undone.
	Find(b *changes.Batch) ([]changes.Delta, error)
	// Skip hears that another method has found the changes of the staged batch.
	Skip(t *table.Tables, deltas []changes.Delta)
	// Release gives memory back, and forgets all that depends on slots or dimensions.
	Release()
}

// Names is what the caller has tied to the slots of one kind. See idmap.Map for the methods.
type Names interface {
	PrefetchIDs(slots []int32)
	Delete(slot int32)
	Renumber(to []int32)
	Trim(slots int)
}

// Options configures a World.
type Options struct {
	Dims        int
	TwoTrees    bool  // search the paper's interval trees, and use no other method
	MemoryLimit int64 // on the changes of a batch; see memory.Limit
	PairBytes   int64 // that one change takes, here and with the caller
	NewStatic   func() rematch.Static
	Names       [2]Names
	// Report is given the changes of each call, before their slots are reused. It must not keep them.
	Report func(threads int, deltas []changes.Delta)
	// Refuse words the error for changes that would pass the memory limit.
	Refuse func(need, limit int64) error
	// Release asks the caller to give scratch memory back.
	Release func()
}

// A World holds both kinds of box. Several goroutines may read its tables and query its
// index at once; its methods need the World to themselves.
type World struct {
	// Tables are changed only by Change, and by the function that is given to Apply.
	Tables *table.Tables
	// Index answers queries. Its Expect must come before each Change that stores a box.
	Index *search.Method
	// Forced is the method that is tried first, for tests and benchmarks to set. Used took the last batch.
	Forced, Used Method

	options Options
	pairs   int64 // that match
	batch   *changes.Batch
	picked  choice // for the last batch

	screen  screen.Method
	rematch rematch.Method
	methods [methods]method

	peak, calm int64 // see watchMemory
}

// New returns an empty World.
func New(o Options) *World {
	w := &World{Forced: Cheapest, options: o, Tables: table.New(o.Dims), batch: new(changes.Batch)}
	if o.TwoTrees {
		w.Forced = Search
	}
	w.Index, w.rematch = search.New(w.Tables, o.TwoTrees), rematch.Method{NewStatic: o.NewStatic, MemoryLimit: o.MemoryLimit}
	w.methods = [...]method{Search: w.Index, Screen: &w.screen, Rematch: &w.rematch}
	return w
}

// Change stores a box in a slot, or vacates it if the box is nil.
func (w *World) Change(kind int, slot int32, box []float64) {
	w.commit(1, Search, w.Index.Change(kind, slot, box, w.options.Names[1-kind].PrefetchIDs), 1)
}

// calmBatches is how long the memory of a burst of changes is kept.
const calmBatches = 64

// watchMemory gives back all but the indexes once calls have long needed far less than the largest
// did. A call's size is in pairs, and its length in single changes: one for each slot is long.
func (w *World) watchMemory(size int64, length int) {
	slots := int64(w.Tables.Slots())
	if w.peak = max(w.peak, size); w.peak <= 2*(size+slots) {
		w.calm = 0
	} else if w.calm += int64(length); w.calm > slots {
		w.release(w.methods[Screen:])
	}
}

func (w *World) release(methods []method) {
	for _, m := range methods {
		m.Release()
	}
	w.batch, w.peak, w.calm = new(changes.Batch), 0, 0
	w.options.Release()
}

// AddDimension adds a dimension, in which every box so far has the same range.
func (w *World) AddDimension(low, high float64) {
	w.Tables[table.Subscriptions].AddDimension(low, high)
	w.Tables[table.Updates].AddDimension(low, high)
	w.release(w.methods[:])
}

// Prepare does now what the next small batch or query would have to do first.
func (w *World) Prepare(team parallel.Team) error {
	if w.Index.Build(team); !w.options.TwoTrees {
		w.screen.Prepare(team, w.Tables)
	}
	return team.Ctx.Err()
}
