package boxtree

import (
	"iter"
	"math"
	"math/bits"

	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

const (
	// A build leaves lanes free, for boxes and leaves that come later.
	leafFill = 10
	leafMost = 13
	fanout   = 12
	// oneLevel is the most boxes that are built into a node and its leaves.
	oneLevel = (fanout + 3) * leafFill
	// peels is how many times one node may set long boxes apart, each at the
	// price of at most one more lane.
	peels = 3
	// keptBoxes is the largest build whose scratch memory is kept.
	keptBoxes = 1024
)

// StartBuild replaces the content with n boxes, whose slices it does not keep. It builds only
// the root. Until BuildMore has built the rest, the tree is good only for another StartBuild.
func (t *Tree) StartBuild(n int, boxes iter.Seq2[int32, []float64]) {
	t.builder.branching, t.builder.branches = true, t.builder.branches[:0]
	t.builder.reset(n)
	ids := 0
	for id, box := range boxes {
		toKeys(t.incoming, box)
		t.builder.add(id, t.incoming)
		ids = max(ids, int(id)+1)
	}
	t.places = memory.Resize(t.places, ids)
	fill(t.places, nowhere)
	t.builder.replace(nowhere)
	t.builder.branching = false
}

// rebuild builds a subtree again from its own boxes.
func (t *Tree) rebuild(r ref) {
	parent := t.nodes[max(r, ^r)].parent
	t.builder.reset(int(t.size(r)))
	t.builder.collect(r)
	t.builder.replace(parent)
}

// clear drops every node, and leaves room that suits n boxes.
func (t *Tree) clear(n int) {
	t.nodes, t.free = t.nodes[:0], [2][]int32{t.free[0][:0], t.free[1][:0]}
	t.waste.Store(0)
	if need := n/(leafFill-3) + innerSpan; cap(t.nodes) < need || cap(t.nodes) > 2*need {
		t.keys, t.free = nil, [2][]int32{}
		t.reserve(need)
	}
}

func (t *Tree) reserve(nodes int) {
	t.nodes = append(memory.Make[node](nodes)[:0], t.nodes...)
	keys := memory.Make[float64](cap(t.nodes) * t.rows * width)
	copy(keys, t.keys)
	t.keys = keys
}

// A builder makes a subtree out of the boxes that were added to it.
type builder struct {
	tree      *Tree
	branching bool // whether the children of the root are left for later
	branches  []branch
	reach     []float64
	firstDim  int // the dimension that a new subtree tries first
	ids       []int32
	keys      []float64 // box after box
	features  []float64 // feature after feature
	order     []int32   // the boxes, permuted into subtrees
	spare     []int32
}

func (b *builder) reset(n int) {
	b.ids = memory.Resize(b.ids, n)[:0]
	b.keys = memory.Resize(b.keys, n*b.tree.rows)[:0]
}

func (b *builder) add(id int32, keys []float64) {
	b.ids = append(b.ids, id)
	b.keys = append(b.keys, keys...)
}

// collect adds the boxes of a subtree and frees its nodes.
func (b *builder) collect(r ref) {
	t, n := b.tree, max(r, ^r)
	for used := t.nodes[n].used; used != 0; used &= used - 1 {
		lane := bits.TrailingZeros16(used)
		if r >= 0 {
			b.collect(t.nodes[n].lanes[lane])
			continue
		}
		b.ids = append(b.ids, t.nodes[n].lanes[lane])
		for row := range t.rows {
			b.keys = append(b.keys, t.block(n)[row*width+lane])
		}
	}
	free := &t.free[vector.Bit(r >= 0)]
	*free = append(*free, n)
}

// feature returns one feature of every box.
func (b *builder) feature(f int) []float64 {
	return b.features[f*len(b.ids):][:len(b.ids)]
}

func (b *builder) prepare() {
	n, rows := len(b.ids), b.tree.rows
	b.tree.rebuilt += int64(n)
	b.tree.destination = noDestination
	b.features = memory.Resize(b.features, n*rows)
	b.order, b.spare = memory.Resize(b.order, n), memory.Resize(b.spare, n)
	for i := range n {
		b.order[i] = int32(i)
		for row := 0; row < rows; row += 2 {
			low, high := b.keys[i*rows+row], -b.keys[i*rows+row+1]
			b.features[row*n+i], b.features[(row+1)*n+i] = centre(low, high), high-low
		}
	}
	b.firstDim = (b.firstDim + 1) % len(b.reach)
}

// replace builds the boxes into the child at a place, or into the root.
func (b *builder) replace(at place) {
	t := b.tree
	b.prepare()
	if at == nowhere {
		t.clear(len(b.ids))
		t.reach(b.reach)
		t.root = b.subtree(b.order, nowhere, b.firstDim)
	} else {
		b.attach(b.order, at, b.firstDim)
	}
	b.tidy()
}

// tidy gives back the scratch memory of a large build, once that is over.
func (b *builder) tidy() {
	if len(b.ids) > keptBoxes && len(b.branches) == 0 {
		*b = builder{tree: b.tree, reach: b.reach, firstDim: b.firstDim}
	}
}

// divideLane builds the boxes into the lane at a place and one that is free.
func (b *builder) divideLane(at place) {
	b.prepare()
	b.tree.nodes[at.node()].used &^= 1 << at.lane()
	r := b.tree.router(at.node())
	r.redirect(at.lane(), r.count)
	b.divide(at.node(), part{boxes: b.order, lanes: 2, dim: b.firstDim})
}

// attach builds boxes into the child at a place, or notes them as a branch to be built later.
func (b *builder) attach(boxes []int32, at place, dim int) {
	b.tree.nodes[at.node()].used |= 1 << at.lane()
	if b.branching {
		b.branches = append(b.branches, branch{boxes: boxes, at: at, dim: dim})
		return
	}
	b.tree.link(at, b.subtree(boxes, at, dim))
}

// link puts a child and its bounding box in a lane.
func (t *Tree) link(at place, child ref) {
	t.nodes[at.node()].lanes[at.lane()] = child
	for row := range t.rows {
		t.block(at.node())[row*width+at.lane()] = t.least(max(child, ^child), row)
	}
}

func (b *builder) subtree(boxes []int32, parent place, dim int) ref {
	if len(boxes) <= leafMost {
		n := b.tree.newNode(parent, leafSpan)
		b.fillLeaf(n, boxes)
		return ^n
	}
	n := b.tree.newNode(parent, innerSpan)
	*b.tree.router(n) = router{size: int32(len(boxes)), built: int32(len(boxes))}
	lanes := lanesFor(len(boxes))
	b.divide(n, part{boxes: boxes, lanes: lanes, peels: min(peels, width-lanes), dim: dim})
	return n
}

func (b *builder) fillLeaf(n int32, boxes []int32) {
	t := b.tree
	leaf, block := &t.nodes[n], t.block(n)
	leaf.used = 1<<len(boxes) - 1
	for lane, i := range boxes {
		leaf.lanes[lane] = b.ids[i]
		t.places[b.ids[i]] = placeOf(n, lane)
		for row, key := range b.keys[int(i)*t.rows:][:t.rows] {
			block[row*width+lane] = key
		}
	}
}

// lanesFor returns the number of children of a node over n boxes, for a subtree
// with the fewest levels that leave some room: splits are not exact.
func lanesFor(n int) int {
	const most = fanout + 2
	if n <= oneLevel {
		return min(max(2, int(math.Round(float64(n)/leafFill))), most)
	}
	levels := 1.0 // above the leaves' parents
	for room := most * fanout * leafFill; room < n; room *= most {
		levels++
	}
	parents := float64(n) / ((fanout - 1) * leafFill)
	// Of two children, one would always be over half, and count as lopsided.
	return min(max(3, int(math.Ceil(math.Pow(parents, 1/levels)))), most)
}

// A part is some boxes that are to be divided between lanes of one node.
type part struct {
	boxes []int32
	lanes int
	peels int // how many more times long boxes may be set apart
	dim   int // the dimension whose turn it is
}

// divide builds a part into free lanes of node n, and returns the link to it.
func (b *builder) divide(n int32, p part) link {
	if p.lanes == 1 || len(p.boxes) == 1 {
		lane := bits.TrailingZeros16(^b.tree.nodes[n].used)
		b.attach(p.boxes, placeOf(n, lane), p.dim)
		return ^link(lane)
	}
	s, halves := b.halve(p)
	r := b.tree.router(n)
	l := r.count
	r.count++
	s.next = [2]link{b.divide(n, halves[0]), b.divide(n, halves[1])}
	b.tree.router(n).splits[l] = s
	return l
}
