package boxtree

import "github.com/parallelddm/parallel-ddm/ddm/internal/prefetch"

// In a large tree a change is a chain of cache misses. The hints below let a
// caller start each link early and do other work meanwhile. None is needed.

const noDestination = -1

// PrefetchDestination finds and starts to load the leaf for the box of the next Set, which
// need not yet know its id. It is worth it for a box that is new or has jumped.
func (t *Tree) PrefetchDestination(box []float64) { t.destination = t.route(box) }

// PrefetchLeaf starts to load the leaf that holds an id, if any does.
func (t *Tree) PrefetchLeaf(id int32) {
	if int(id) < len(t.places) && t.places[id] != nowhere {
		t.prefetch(t.places[id].node())
	}
}

// PrefetchParent starts to load the node above that leaf.
func (t *Tree) PrefetchParent(id int32) {
	if int(id) >= len(t.places) || t.places[id] == nowhere {
		return
	}
	if p := t.nodes[t.places[id].node()].parent; p != nowhere {
		t.prefetch(p.node())
		prefetch.Value(&t.router(p.node()).size)
	}
}

// prefetch starts to load a node: its lanes and its first three dimensions.
func (t *Tree) prefetch(n int32) {
	size := t.rows * width
	prefetch.Value(&t.nodes[n])
	prefetch.Slice(t.keys[int(n)*size:][:min(size, 6*width)])
}
