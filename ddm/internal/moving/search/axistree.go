package search

import (
	"iter"

	"github.com/parallelddm/parallel-ddm/ddm/internal/boxtree"
	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/moving/table"
	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
	"github.com/parallelddm/parallel-ddm/ddm/intervaltree"
)

// An axisTree is one of the paper's two trees: an interval tree on the first
// dimension, whose candidates are tested in the others. A move is a deletion,
// an insertion, and a query each for the old and the new box.
//
// It drops the tree's errors, which arise only from bounds that are not a range.
type axisTree struct {
	stride int
	tree   intervaltree.Tree
	bounds []float64 // by slot
	held   []bool
}

func (a *axisTree) box(slot int32) []float64 { return a.bounds[int(slot)*a.stride:][:a.stride] }

func (a *axisTree) interval(slot int32) intervaltree.Interval {
	box := a.box(slot)
	return intervaltree.Interval{Lower: box[0], Upper: box[1], ID: slot}
}

func (a *axisTree) store(slot int32, box []float64) intervaltree.Interval {
	if n := int(slot) + 1; n > len(a.held) {
		a.held, a.bounds = memory.Extend(a.held, n), memory.Extend(a.bounds, n*a.stride)
	}
	a.held[slot] = true
	copy(a.box(slot), box)
	return a.interval(slot)
}

func (a *axisTree) StartBuild(n int, boxes iter.Seq2[int32, []float64]) {
	clear(a.held)
	intervals := make([]intervaltree.Interval, 0, n)
	for slot, box := range boxes {
		intervals = append(intervals, a.store(slot, box))
	}
	_ = a.tree.Build(intervals)
}

// BuildMore has nothing left to do after StartBuild.
func (*axisTree) BuildMore(parallel.Team, int) int { return 0 }

func (a *axisTree) Set(slot int32, box []float64) {
	a.Remove(slot)
	_ = a.tree.Insert(a.store(slot, box))
}

func (a *axisTree) Remove(slot int32) {
	if int(slot) < len(a.held) && a.held[slot] {
		a.tree.Delete(a.interval(slot))
		a.held[slot] = false
	}
}

func (a *axisTree) StartSearch(p *boxtree.Probe, before, after []float64) {
	p.Lost, p.Gained = a.search(p.Lost[:0], before, after), a.search(p.Gained[:0], after, before)
}

// search fills found with the slots that overlap box but not except.
func (a *axisTree) search(found []int32, box, except []float64) []int32 {
	if box == nil {
		return found
	}
	found = a.tree.Query(found, box[0], box[1])
	kept := 0
	for _, slot := range found {
		if candidate := a.box(slot); table.Overlap(candidate, box) && !table.Overlap(candidate, except) {
			found[kept] = slot
			kept++
		}
	}
	return found[:kept]
}

// FinishSearch has nothing left to do after StartSearch.
func (*axisTree) FinishSearch(*boxtree.Probe) {}
