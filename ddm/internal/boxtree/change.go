package boxtree

import (
	"math/bits"

	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

const (
	// drift is the factor by which a subtree may grow or shrink before it is
	// built again.
	drift = 3
	// patience is the number of wasted node visits, for each box, that the tree
	// bears before it is built again. They cost several times what the build does.
	patience = 32
	// thinFill is the mean size of sibling leaves below which they are built again.
	thinFill = 7
	// leastFill is the fewest boxes for each node, which bounds the tree's memory.
	leastFill = 4
)

// Set adds a box, or replaces the one that has its id.
func (t *Tree) Set(id int32, box []float64) {
	for int(id) >= len(t.places) {
		t.places = append(t.places, nowhere)
	}
	from, leaf := t.places[id], t.destination
	t.destination = noDestination
	toKeys(t.incoming, box)
	if leaf == noDestination {
		if from != nowhere && t.encloses(from.node(), t.incoming) {
			leaf = from.node()
		} else {
			leaf = t.route(box)
		}
	}
	if from != nowhere && from.node() == leaf {
		t.write(from, t.incoming)
		return
	}
	if from != nowhere && t.remove(from) {
		leaf = t.route(box)
	}
	t.insert(id, leaf)
}

// encloses reports whether a box lies within the bounding box of a node, and so
// can do no harm there, wherever it would be routed.
func (t *Tree) encloses(n int32, keys []float64) bool {
	p := t.nodes[n].parent
	if p == nowhere {
		return true
	}
	bounds, outside := t.block(p.node())[p.lane():], 0
	for row, key := range keys {
		outside |= vector.Bit(key < bounds[row*width])
	}
	return outside == 0
}

// Remove takes out the box with an id, if the tree holds one.
func (t *Tree) Remove(id int32) {
	if int(id) < len(t.places) && t.places[id] != nowhere {
		t.remove(t.places[id])
		t.places[id] = nowhere
	}
}

// Repair builds the tree again once searches have done too much in vain. That mends what sizes do not
// show: boxes or searches that have changed their shape. It reports false if the allowance is too small.
func (t *Tree) Repair() bool {
	if waste := t.waste.Load(); waste > 0 && waste > patience*int64(t.Len()+width) {
		if !t.affords(t.size(t.root)) {
			return false
		}
		t.rebuild(t.root)
	}
	return true
}

// affords reports whether so many boxes may be built again, and takes them from the allowance.
// A subtree that has to stay as it is slows the tree down, so that counts as waste.
func (t *Tree) affords(boxes int32) bool {
	switch {
	case boxes <= keptBoxes:
	case int64(boxes) <= t.Allowance:
		t.Allowance -= int64(boxes)
	default:
		t.waste.Add(patience / 4)
		return false
	}
	return true
}

// remove reports whether it built part of the tree again.
func (t *Tree) remove(from place) bool {
	leaf := &t.nodes[from.node()]
	leaf.used &^= 1 << from.lane()
	t.write(from, t.vacant)
	stale := ref(-1)
	for p := leaf.parent; p != nowhere; p = t.nodes[p.node()].parent {
		r := t.router(p.node())
		r.size--
		if r.size < r.built/drift && t.affords(r.size) {
			stale = p.node()
		}
	}
	if stale >= 0 {
		t.rebuild(stale)
	}
	return stale >= 0
}

// insert files the incoming box.
func (t *Tree) insert(id, leaf int32) {
	stale, n := t.countArrival(leaf), &t.nodes[leaf]
	if stale >= 0 || n.used == full {
		t.rebuildWith(id, leaf, stale)
		return
	}
	lane := bits.TrailingZeros16(^n.used)
	n.used |= 1 << lane
	n.lanes[lane] = id
	t.places[id] = placeOf(leaf, lane)
	t.write(t.places[id], t.incoming)
}

// countArrival counts one more box above a leaf. It returns the highest node
// that has grown too much or too unevenly, or -1. A node must have seen
// arrivals in proportion to its size, which pay for building it again.
func (t *Tree) countArrival(leaf int32) ref {
	stale, below := ref(-1), int32(0)
	for p := t.nodes[leaf].parent; p != nowhere; p = t.nodes[p.node()].parent {
		r := t.router(p.node())
		r.size++
		if r.arrivals < r.size {
			r.arrivals++
		}
		if (r.size/drift > r.built || below > r.size/2 && r.arrivals > r.size/2) && t.affords(r.size) {
			stale = p.node()
		}
		below = r.size
	}
	if len(t.nodes) > int(below)/leastFill+width && t.root >= 0 && t.router(t.root).arrivals > below/2 && t.affords(below) {
		return t.root
	}
	return stale
}

// rebuildWith adds the incoming box by building a subtree again: the stale one
// if there is one, or else as little around a full leaf as makes room.
func (t *Tree) rebuildWith(id, leaf int32, stale ref) {
	for row, key := range t.incoming {
		t.refit(leaf, row, t.vacant[row], key)
	}
	r, beside := stale, false
	if stale < 0 {
		r, beside = t.makeRoom(leaf)
	}
	b, at := &t.builder, t.nodes[max(r, ^r)].parent
	b.reset(int(t.size(r)) + 1)
	b.collect(r)
	b.add(id, t.incoming)
	if beside {
		b.divideLane(at)
	} else {
		b.replace(at)
	}
}

// makeRoom chooses the subtree to build again for a full leaf, and whether to
// divide it between its own lane and a free one beside that.
func (t *Tree) makeRoom(leaf int32) (r ref, beside bool) {
	p := t.nodes[leaf].parent
	if p == nowhere {
		return ^leaf, false
	}
	parent, size := &t.nodes[p.node()], int(t.size(p.node()))
	switch {
	case size < thinFill*bits.OnesCount16(parent.used):
		// Were leaves only ever divided, they would dwindle as boxes come and go.
		return p.node(), false
	case parent.used != full:
		return ^leaf, true
	case size <= oneLevel:
		return p.node(), false
	case size <= width*width:
		return p.node(), parent.parent != nowhere && t.nodes[parent.parent.node()].used != full
	}
	return ^leaf, false
}

// write stores keys in a lane of a leaf.
func (t *Tree) write(p place, keys []float64) {
	block := t.block(p.node())[p.lane():]
	for row, key := range keys {
		old := block[row*width]
		block[row*width] = key
		t.refit(p.node(), row, old, key)
	}
}

// refit keeps the bounding boxes above node n tight, after one of its keys has
// changed from old to key.
func (t *Tree) refit(n int32, row int, old, key float64) {
	for p := t.nodes[n].parent; p != nowhere; p = t.nodes[n].parent {
		bound := &t.keys[(int(p.node())*t.rows+row)*width+p.lane()]
		if key >= *bound {
			if old != *bound {
				return
			}
			if key = t.least(n, row); key == old {
				return
			}
		}
		old, *bound = *bound, key
		n = p.node()
	}
}
