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
			tree.RebuildIfWasteful()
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
