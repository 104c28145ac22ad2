package search

import (
	"context"
	"iter"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/parallelddm/parallel-ddm/ddm/internal/boxtree"
	"github.com/parallelddm/parallel-ddm/ddm/internal/moving/table"
	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// A tree is a boxtree.Tree, which explains the methods, or an axisTree.
type tree interface {
	Build(team parallel.Team, n int, boxes iter.Seq2[int32, []float64]) error
	Set(slot int32, box []float64)
	Remove(slot int32)
	StartSearch(p *boxtree.Probe, before, after []float64)
	FinishSearch(p *boxtree.Probe)
}

// ScansPerBuild is about how many scans of a table cost as much as indexing it.
const ScansPerBuild = 128

// An index may fall out of date, and searches then scan the table instead.
// It catches up once those scans have cost as much as catching up will, so
// the total is at most twice that of the best choice.
type index struct {
	table, searchers *table.Table
	twoTrees         bool // use the paper's tree, and never scan

	mu      sync.Mutex // for catching up, which a query may start
	tree    tree
	fresh   atomic.Bool
	backlog table.Backlog // what the tree lacks
	scanned int64         // the cost of the scans so far, in boxes indexed
}

// missing returns how many boxes catching up has to index.
func (x *index) missing() int {
	if x.backlog.Complete {
		return len(x.backlog.Slots)
	}
	return x.table.Slots()
}

// skip lets the index fall behind by the staged batch.
func (x *index) skip() {
	if movers := x.table.Movers(); len(movers) > 0 {
		x.fresh.Store(false)
		x.backlog.Add(movers)
		x.scanned = max(0, x.scanned-int64(len(movers))) // the time saved pays for some scans
	}
}

// refreshIfDue prepares for a number of searches. It is safe beside other readers.
func (x *index) refreshIfDue(ctx context.Context, searches int) {
	if x.fresh.Load() {
		return
	}
	x.mu.Lock()
	x.scanned += int64(searches) * int64(1+x.table.Slots()/ScansPerBuild)
	due := x.twoTrees || x.scanned > int64(x.missing())
	x.mu.Unlock()
	if due {
		x.refresh(parallel.Team{Ctx: ctx, Threads: 1})
	}
}

// refresh brings the index up to date, unless the context is cancelled.
func (x *index) refresh(team parallel.Team) {
	x.mu.Lock()
	defer x.mu.Unlock()
	switch {
	case x.fresh.Load():
		return
	case x.tree == nil && x.twoTrees:
		x.tree = &axisTree{stride: 2 * x.table.Dims()}
	case x.tree == nil:
		x.tree = boxtree.New(x.table.Dims(), x.searchLengths)
	}
	if !x.backlog.Complete && x.tree.Build(team, x.table.Len(), x.table.All()) != nil {
		return
	}
	for i, slot := range x.backlog.Slots {
		if ahead := x.backlog.Slots[i:]; len(ahead) > 2*lead {
			x.prefetchLeaf(ahead[2*lead])
			x.prefetchParent(ahead[lead])
		}
		x.store(slot, x.table.Box(slot))
	}
	x.backlog.Restart(x.table.Slots()/2 + 16)
	x.scanned = 0
	x.fresh.Store(true)
}

// searchLengths gives the median length, in each dimension, of the boxes that will search the index.
func (x *index) searchLengths(lengths []float64) {
	const size = 15
	boxes := x.searchers.Sample(make([][]float64, 0, size))
	clear(lengths)
	for dim := 0; dim < len(lengths) && len(boxes) > 0; dim++ {
		sample := make([]float64, 0, size)
		for _, box := range boxes {
			sample = append(sample, box[2*dim+1]-box[2*dim])
		}
		slices.Sort(sample)
		lengths[dim] = sample[len(sample)/2]
	}
}

// follow gives the index the movers' new boxes, which are in the journal if the table shows the old ones.
func (x *index) follow(ctx context.Context, showsOld bool) {
	movers := x.table.Movers()
	if !x.fresh.Load() {
		x.backlog.Add(movers)
		return
	}
	for i, m := range movers {
		if i%searchesPerTask == searchesPerTask-1 && ctx.Err() != nil {
			return
		}
		if ahead := movers[i:]; len(ahead) > 2*lead {
			x.prefetchLeaf(ahead[2*lead].Slot)
			x.prefetchParent(ahead[lead].Slot)
		}
		if showsOld {
			x.store(m.Slot, x.table.Saved(i))
		} else {
			x.store(m.Slot, x.table.Box(m.Slot))
		}
	}
}

func (x *index) store(slot int32, box []float64) {
	if box != nil {
		x.tree.Set(slot, box)
	} else {
		x.tree.Remove(slot)
	}
}

// start looks for the boxes that overlap only before, and those that overlap only
// after. It reports whether the tree has yet to finish the search.
func (x *index) start(p *boxtree.Probe, before, after []float64) bool {
	if x.fresh.Load() {
		x.tree.StartSearch(p, before, after)
		return true
	}
	p.Lost, p.Gained = scan(p.Lost[:0], x.table, before, after), scan(p.Gained[:0], x.table, after, before)
	return false
}

// scan appends the slots that overlap box but not except.
func scan(found []int32, t *table.Table, box, except []float64) []int32 {
	if box == nil {
		return found
	}
	bounds, low, high := t.Bounds(), box[0], box[1]
	for k := 0; k+1 < len(bounds); k += len(box) {
		// One rare branch, where either comparison alone would be a coin toss.
		if vector.Bit(bounds[k] < high)&vector.Bit(low < bounds[k+1]) == 0 {
			continue
		}
		if slot := int32(k / len(box)); table.Overlap(t.Box(slot), box) && !table.Overlap(t.Box(slot), except) {
			found = append(found, slot)
		}
	}
	return found
}

// lead is the number of changes between asking for memory and using it.
const lead = 3

// prefetchLeaf starts to load what changing a slot will need first.
func (x *index) prefetchLeaf(slot int32) {
	x.table.Prefetch(slot)
	if tree, ok := x.tree.(*boxtree.Tree); ok && x.backlog.Complete {
		tree.PrefetchLeaf(slot)
	}
}

// prefetchParent starts to load what can be found once prefetchLeaf's loads have come.
func (x *index) prefetchParent(slot int32) {
	if tree, ok := x.tree.(*boxtree.Tree); ok && x.backlog.Complete {
		tree.PrefetchParent(slot)
	}
}

// boxTree returns the tree if it is up to date and not the paper's, or else nil.
func (x *index) boxTree() *boxtree.Tree {
	if tree, ok := x.tree.(*boxtree.Tree); ok && x.fresh.Load() {
		return tree
	}
	return nil
}

func (x *index) rebuildIfWasteful() {
	if tree := x.boxTree(); tree != nil {
		tree.RebuildIfWasteful()
	}
}
