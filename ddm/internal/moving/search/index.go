package search

import (
	"context"
	"iter"
	"math"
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
	StartBuild(n int, boxes iter.Seq2[int32, []float64])
	BuildMore(team parallel.Team, boxes int) (left int)
	Set(slot int32, box []float64)
	Remove(slot int32)
	StartSearch(p *boxtree.Probe, before, after []float64)
	FinishSearch(p *boxtree.Probe)
}

// scansPerBuild is about how many scans of a table cost as much as indexing it.
const scansPerBuild = 128

// An index may fall out of date, and searches then scan the table instead.
// It catches up once those scans have cost as much as catching up will, so
// the total is at most twice that of the best choice.
type index struct {
	table, searchers *table.Table
	tree             tree
	boxes            *boxtree.Tree // the same tree, or nil if it is the paper's, which never gives way to a scan

	mu      sync.Mutex // for catching up, which a query may start
	fresh   atomic.Bool
	unbuilt int           // the boxes that a build has yet to come to
	backlog table.Backlog // what has changed since it began
	scanned int64         // the cost of the scans so far, in boxes indexed
}

// reset gives all memory back.
func (x *index) reset(own, searchers *table.Table, twoTrees bool) {
	*x = index{table: own, searchers: searchers, tree: &axisTree{stride: 2 * own.Dims()}}
	if !twoTrees {
		x.boxes = boxtree.New(own.Dims(), x.searchLengths)
		x.tree = x.boxes
	}
}

// missing returns how many boxes catching up has to index.
func (x *index) missing() int {
	if x.backlog.Complete {
		return x.unbuilt + len(x.backlog.Movers)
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

// refreshIfDue prepares for one search. It is safe beside other readers.
func (x *index) refreshIfDue() {
	if x.fresh.Load() {
		return
	}
	x.mu.Lock()
	x.scanned += int64(1 + x.table.Slots()/scansPerBuild)
	due := x.boxes == nil || x.scanned > int64(x.missing())
	x.mu.Unlock()
	if due {
		x.refresh(parallel.Team{Ctx: context.Background(), Threads: 1}, math.MaxInt)
	}
}

// refresh brings the index up to date, unless the context is cancelled. If that means
// indexing more than most boxes, it does about so many and leaves the rest to later calls.
func (x *index) refresh(team parallel.Team, most int) {
	x.mu.Lock()
	defer x.mu.Unlock()
	if x.fresh.Load() {
		return
	}
	room := x.table.Slots()/2 + 16
	if !x.backlog.Complete {
		x.tree.StartBuild(x.table.Len(), x.table.All())
		x.backlog.Restart(room)
		x.unbuilt, most = x.table.Len(), most-x.table.Len()/4 // the start is about a quarter of the work
	}
	x.unbuilt, most = x.tree.BuildMore(team, most), most-x.unbuilt
	if x.unbuilt > 0 {
		return
	}
	left := max(0, len(x.backlog.Movers)-max(0, most))
	x.storeAll(context.Background(), x.backlog.Movers[left:], false)
	if x.backlog.Movers = x.backlog.Movers[:left]; left == 0 {
		x.backlog.Restart(room)
		x.scanned = 0
		x.fresh.Store(true)
	}
}

// searchLengths gives the length, in each dimension, that nearly all boxes reach that will search the index. The
// tree does not divide a dimension in which searches are long, so those that are short there would visit all of it.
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
		lengths[dim] = sample[len(sample)/8]
	}
}

// follow gives the index the staged batch, whose new boxes are in the journal if the table shows the old ones.
func (x *index) follow(ctx context.Context, showsOld bool) {
	if x.fresh.Load() {
		x.storeAll(ctx, x.table.Movers(), showsOld)
	} else {
		x.backlog.Add(x.table.Movers())
	}
}

func (x *index) storeAll(ctx context.Context, movers []table.Mover, fromJournal bool) {
	for i, m := range movers {
		if i%searchesPerTask == searchesPerTask-1 && ctx.Err() != nil {
			return
		}
		if ahead := movers[i:]; len(ahead) > 2*lead {
			x.prefetchLeaf(ahead[2*lead].Slot)
			x.prefetchParent(ahead[lead].Slot)
		}
		if fromJournal {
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
	if x.boxes != nil && x.backlog.Complete && x.unbuilt == 0 {
		x.boxes.PrefetchLeaf(slot)
	}
}

// prefetchParent starts to load what can be found once prefetchLeaf's loads have come.
func (x *index) prefetchParent(slot int32) {
	if x.boxes != nil && x.backlog.Complete && x.unbuilt == 0 {
		x.boxes.PrefetchParent(slot)
	}
}

// boxTree returns the tree if it is up to date and not the paper's, or else nil.
func (x *index) boxTree() *boxtree.Tree {
	if !x.fresh.Load() {
		return nil
	}
	return x.boxes
}

// repair builds a wasteful tree again. If that would take too long, the index counts as out of date, and catches up in steps.
func (x *index) repair() {
	if tree := x.boxTree(); tree != nil && !tree.Repair() {
		x.fresh.Store(false)
		x.backlog.GiveUp()
	}
}
