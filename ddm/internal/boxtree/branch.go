package boxtree

import (
	"context"
	"math/bits"
	"slices"

	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
)

// A branch is a child of the root whose building has been put off, for a later call or for a thread of its own.
type branch struct {
	boxes  []int32
	at     place
	dim    int
	tree   *Tree
	offset int32 // of its nodes in the whole tree
}

// BuildMore builds branches until it has done at least so many boxes, or the context
// is cancelled. It returns the number of boxes that are left.
func (t *Tree) BuildMore(team parallel.Team, boxes int) (left int) {
	b := &t.builder
	for _, br := range b.branches {
		left += len(br.boxes)
	}
	if team.Threads > 1 && boxes >= left && left > keptBoxes && b.buildTogether(team) {
		b.branches, left = nil, 0
	}
	for boxes > 0 && left > 0 && team.Ctx.Err() == nil {
		br := b.branches[0]
		b.attach(br.boxes, br.at, br.dim)
		b.branches, boxes, left = slices.Delete(b.branches, 0, 1), boxes-len(br.boxes), left-len(br.boxes)
	}
	b.tidy()
	return left
}

// buildTogether builds all branches on a team's threads, or none if it is cancelled. How many nodes
// one needs is not known beforehand, so it grows as a separate tree, which is then copied.
func (b *builder) buildTogether(team parallel.Team) bool {
	t := b.tree
	if parallel.For(team, len(b.branches), b, (*builder).growBranch) != nil {
		return false
	}
	nodes := len(t.nodes)
	for i := range b.branches {
		b.branches[i].offset = int32(nodes)
		nodes += len(b.branches[i].tree.nodes)
	}
	if nodes > cap(t.nodes) {
		t.reserve(nodes)
	}
	t.nodes = t.nodes[:nodes]
	team.Ctx = context.WithoutCancel(team.Ctx)
	return parallel.For(team, len(b.branches), b, (*builder).copyBranch) == nil
}

func (b *builder) growBranch(_, i int) {
	br, own := &b.branches[i], *b
	br.tree = &Tree{rows: b.tree.rows, places: b.tree.places}
	br.tree.clear(len(br.boxes))
	own.tree, own.spare = br.tree, make([]int32, len(br.boxes))
	br.tree.root = own.subtree(br.boxes, nowhere, br.dim)
}

func (b *builder) copyBranch(_, i int) {
	t, br := b.tree, &b.branches[i]
	size := t.rows * width
	copy(t.nodes[br.offset:], br.tree.nodes)
	copy(t.keys[int(br.offset)*size:], br.tree.keys[:len(br.tree.nodes)*size])
	t.link(br.at, t.renumber(br.tree.root, br.at, br.offset))
}

// renumber mends the links of a subtree whose nodes have moved up by offset, and returns its new ref.
func (t *Tree) renumber(r ref, parent place, offset int32) ref {
	n := max(r, ^r) + offset
	node := &t.nodes[n]
	node.parent = parent
	for used := node.used; used != 0; used &= used - 1 {
		if lane := bits.TrailingZeros16(used); r < 0 {
			t.places[node.lanes[lane]] = placeOf(n, lane)
		} else {
			node.lanes[lane] = t.renumber(node.lanes[lane], placeOf(n, lane), offset)
		}
	}
	if r < 0 {
		return ^n
	}
	return n
}
