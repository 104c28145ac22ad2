package search

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/parallelddm/parallel-ddm/ddm/internal/moving/changes"
	"github.com/parallelddm/parallel-ddm/ddm/internal/moving/table"
	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
)

// These tests count work. Those of package ddm check the answers.

// n is the number of boxes of each kind: enough for a single change to guess its search.
const n = cached

// A shape draws a box for a slot, in a world of side 1.
type shape func(r *rand.Rand, kind int, slot int32) []float64

// touching has every subscription touch every update.
func touching(r *rand.Rand, kind int, _ int32) []float64 {
	if kind == table.Subscriptions {
		return []float64{-r.Float64(), 0, r.Float64(), 2}
	}
	return []float64{0, r.Float64(), r.Float64(), 2}
}

// strips has points, and updates that cross the world along each axis in turn.
func strips(r *rand.Rand, kind int, slot int32) []float64 {
	x, y := r.Float64(), r.Float64()
	box := []float64{x, x, y, y}
	if kind == table.Updates {
		copy(box[2*(slot%2):], []float64{0, 1})
	}
	return box
}

type world struct {
	*Method
	tables *table.Tables
	team   parallel.Team
	draw   func(kind int, slot int32) []float64
}

func newWorld(t *testing.T, s shape) *world {
	r, tables := rand.New(rand.NewPCG(1, 1)), table.New(2)
	w := &world{New(tables, false), tables, parallel.Team{Ctx: t.Context(), Threads: 1}, func(kind int, slot int32) []float64 { return s(r, kind, slot) }}
	for kind := range tables {
		for slot := range int32(n) {
			box := w.draw(kind, slot)
			tables[kind].Claim(box)
			tables[kind].Stage(slot, box)
		}
		tables[kind].Commit()
	}
	return w
}

// find moves the first updates, and returns the visits that were wasted.
func (w *world) find(t *testing.T, movers int32, allowance int64) (waste int64, gaveUp bool) {
	w.tables[table.Subscriptions].Begin()
	w.tables[table.Updates].Begin()
	for slot := range movers {
		w.tables[table.Updates].Stage(slot, w.draw(table.Updates, slot))
	}
	w.Allowance = allowance
	_, err := w.Find(&changes.Batch{Team: w.team, Tables: w.tables, PairBytes: 1})
	if gaveUp = errors.Is(err, changes.ErrGaveUp); err != nil && !gaveUp {
		t.Fatal(err)
	}
	w.tables[table.Updates].Commit()
	return allowance - w.left.Load(), gaveUp
}

// Touching boxes do not overlap, so a search can end at the root, however far the last steps went.
func TestSingleChangesBesideACrowdWasteNothing(t *testing.T) {
	w := newWorld(t, touching)
	w.Build(w.team)
	for i := range int32(100) {
		kind := int(i % 2)
		box := w.draw(kind, i)
		w.Expect(kind, box)
		w.Change(kind, i, box, func([]int32) {})
		w.tables[kind].Commit()
		if waste := w.single.probe.Waste; waste > 0 {
			t.Fatalf("change %d visited %d nodes in vain", i, waste)
		}
	}
}

// A tree that was divided to suit one half of the strips would be searched whole by the other.
func TestStripsVisitAboutTheRootOfTheBoxes(t *testing.T) {
	const movers = 200
	w := newWorld(t, strips)
	w.Build(w.team)
	if waste, _ := w.find(t, movers, math.MaxInt64); float64(waste/movers) > math.Sqrt(n) {
		t.Errorf("a move visits %d nodes in vain, among %d boxes", waste/movers, n)
	}
}

func TestFindStopsAtItsAllowanceAndRests(t *testing.T) {
	const movers, allowance = 2000, 3 * n
	w := newWorld(t, strips)
	for _, threads := range []int{1, 3} {
		w.team.Threads = threads
		w.Build(w.team)
		// The last mover of each thread may pass the allowance, by a whole tree at worst.
		if waste, gaveUp := w.find(t, movers, allowance); !gaveUp || waste > int64(allowance+threads*n/4) {
			t.Errorf("%d threads wasted %d visits with an allowance of %d, and gave up: %v", threads, waste, allowance, gaveUp)
		}
	}
	if !w.Resting(movers) || w.Resting(movers/10) {
		t.Error("want a rest from batches like that, but not from far smaller ones")
	}
	for range restBatches {
		w.Skip(w.tables, nil)
	}
	if w.Resting(movers) {
		t.Error("the rest does not end")
	}
}

func TestCatchUpTakesSmallSteps(t *testing.T) {
	const step = n / 8
	w := newWorld(t, strips)
	missing := func() int { return w.Unindexed(table.Subscriptions) + w.Unindexed(table.Updates) }
	for steps := 0; missing() > 0; steps++ {
		w.find(t, 10, math.MaxInt64)
		before := missing()
		if w.CatchUp(w.team, [2]int{1, 1}, step); before-missing() > step+n/4 || steps > 3*n/step {
			t.Fatalf("step %d indexed %d boxes; want about %d", steps, before-missing(), step)
		}
	}
}
