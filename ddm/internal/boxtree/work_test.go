// This test runs on one goroutine, and is slow under the race detector.
//go:build !race

package boxtree

import (
	"math/rand/v2"
	"testing"
)

// Work is counted, not timed: the nodes that a search visits, and the boxes that are built again.
func TestWorkIsBounded(t *testing.T) {
	const n, changes = 12_000, 4 * 12_000
	for seed, s := range shapes() {
		r, p := rand.New(rand.NewPCG(3, uint64(seed))), new(Probe)
		tree, visits, met, searches := newTree(len(s.box(r, 0, n))/2), 0, 0, 0
		if s.query == nil {
			s.query = s.box
		}
		for step := range changes {
			tree.Set(int32(step%n), s.box(r, step, n))
			if step < n || step%8 != 0 {
				continue
			}
			tree.StartSearch(p, nil, s.query(r, step-r.IntN(n), n))
			tree.FinishSearch(p)
			tree.Repair()
			if step >= 3*n { // by now it should have adapted
				visits, met, searches = visits+len(p.inner)+len(p.leaves), met+len(p.Gained), searches+1
			}
		}
		if visits > 20*searches+met/2 {
			t.Errorf("%s: a search visits %d of %d nodes to find %d boxes", s.name, visits/searches, len(tree.nodes), met/searches)
		}
		if tree.rebuilt > 16*changes {
			t.Errorf("%s: a change builds %d boxes again", s.name, tree.rebuilt/changes)
		}
		if cap(tree.nodes) > n/4 {
			t.Errorf("%s: %d nodes for %d boxes", s.name, cap(tree.nodes), n)
		}
	}
}

// Boxes that all go to one far end call for ever larger rebuilds. With no allowance only small ones
// are made, and the tree asks to be built anew before it has grown deep.
func TestRebuildsKeepWithinTheAllowance(t *testing.T) {
	const n = 12_000
	tree, boxes := newTree(1), map[int32][]float64{}
	move := func(step int) (rebuilt int64) {
		id, before := int32(step%n), tree.rebuilt
		boxes[id] = []float64{float64(step), float64(step + 1)}
		tree.Set(id, boxes[id])
		return tree.rebuilt - before
	}
	step, largest := 0, int64(0)
	for ; step < n; step++ {
		largest = max(largest, move(step))
	}
	if largest < n/4 {
		t.Fatalf("with no limit, the largest rebuild had only %d boxes", largest)
	}
	for tree.Allowance = 0; tree.Repair(); step++ {
		if rebuilt := move(step); rebuilt > 2*keptBoxes+2 || step > 4*n { // one where the box left, and one where it arrived
			t.Fatalf("step %d built %d boxes again, and the tree has not asked for more", step, rebuilt)
		}
	}
	check(t, tree, boxes)
	if tree.Allowance = n; !tree.Repair() || tree.Allowance != 0 || tree.waste.Load() != 0 {
		t.Errorf("a whole rebuild left an allowance of %d, and a waste of %d", tree.Allowance, tree.waste.Load())
	}
}
