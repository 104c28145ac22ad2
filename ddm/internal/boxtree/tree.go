// Package boxtree is the index of dynamic matching: a k-d tree with sixteen
// children to a node, each with its bounding box stored in the node.
//
// A box is filed by its centres and lengths, with comparisons alone, so units
// and magnitudes do not matter. Searches rely only on the bounding boxes, so
// filing decides speed and never the answer. A subtree that has become
// lopsided, or much larger or smaller, is built again, as far as the caller allows.
//
// A box is a low and a high bound for each dimension in turn, half-open and
// free of NaN. Ids are small non-negative integers.
package boxtree

import (
	"math"
	"math/bits"
	"sync/atomic"
	"unsafe"

	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

const (
	width = 16 // lanes of a node
	full  = 1<<width - 1
)

// A ref names a child: the number of an inner node, or the complement of a
// leaf's, so that a search knows a leaf before it has loaded it.
type ref = int32

// A place is a lane of a node, as node*width + lane.
type place int32

const nowhere place = -1

func placeOf(n int32, lane int) place { return place(n)*width + place(lane) }
func (p place) node() int32           { return int32(uint32(p) / width) }
func (p place) lane() int             { return int(uint32(p) % width) }

type node struct {
	lanes  [width]int32 // ids in a leaf, refs in an inner node
	parent place
	used   uint16 // a bit for each occupied lane
}

// A Tree holds boxes by id. Searches may run on several goroutines at once; the
// other methods need the tree to themselves.
type Tree struct {
	// Allowance is how many more boxes may be built again in large subtrees. A new tree has no limit.
	Allowance int64

	path  vector.Path
	rows  int // keys of one box: twice the dimensions
	root  ref
	nodes []node
	// keys holds, for each node, rows rows of width lanes. A box's keys are its
	// low bounds and its negated high bounds, so that a union is a minimum and
	// every overlap test is the same "less than". An empty lane holds +Inf.
	keys        []float64
	free        [2][]int32 // unused leaves, and unused inner nodes
	places      []place    // by id
	destination int32      // the leaf for the next Set

	reach    func(lengths []float64)
	waste    atomic.Int64 // node visits that a better tree might have saved
	rebuilt  int64        // boxes that have been through the builder, for tests to bound
	builder  builder
	incoming []float64 // keys of the box being filed
	features []float64 // and its centres and lengths
	vacant   []float64 // keys of an empty lane
}

// New returns an empty tree. Before each full build it calls reach, which
// fills in the length that searches have at least, in each dimension.
func New(dims int, reach func(lengths []float64)) *Tree {
	t := &Tree{
		Allowance:   math.MaxInt64,
		path:        vector.Best(),
		rows:        2 * dims,
		reach:       reach,
		destination: noDestination,
		incoming:    make([]float64, 2*dims),
		features:    make([]float64, 2*dims),
		vacant:      make([]float64, 2*dims),
	}
	fill(t.vacant, math.Inf(1))
	t.builder = builder{tree: t, reach: make([]float64, dims)}
	t.root = ^t.newNode(nowhere, leafSpan)
	return t
}

// Len returns the number of boxes.
func (t *Tree) Len() int { return int(t.size(t.root)) }

func (t *Tree) size(r ref) int32 {
	if r < 0 {
		return int32(bits.OnesCount16(t.nodes[^r].used))
	}
	return t.router(r).size
}

// block returns all the keys of a node.
func (t *Tree) block(n int32) []float64 {
	size := t.rows * width
	return t.keys[int(n)*size:][:size]
}

// A leaf takes one node's room and an inner node two: the second block of keys
// holds its router, whose address is thus known before the node has been loaded.
const (
	leafSpan  = 1
	innerSpan = 2
)

// A router must fit the block of a one-dimensional tree.
const _ = 2*width*unsafe.Sizeof(0.0) - unsafe.Sizeof(router{})

// router returns the router of an inner node, valid until a node is added.
func (t *Tree) router(n int32) *router {
	return (*router)(unsafe.Pointer(&t.keys[int(n+1)*t.rows*width]))
}

// least returns one key of the bounding box of a node.
func (t *Tree) least(n int32, row int) float64 {
	k := (*[width]float64)(t.block(n)[row*width:])
	return min(
		min(min(k[0], k[1]), min(k[2], k[3])), min(min(k[4], k[5]), min(k[6], k[7])),
		min(min(k[8], k[9]), min(k[10], k[11])), min(min(k[12], k[13]), min(k[14], k[15])),
	)
}

func (t *Tree) newNode(parent place, span int) int32 {
	n := int32(len(t.nodes))
	if free := t.free[span-1]; len(free) > 0 {
		n, t.free[span-1] = free[len(free)-1], free[:len(free)-1]
	} else {
		if len(t.nodes)+span > cap(t.nodes) {
			t.reserve(len(t.nodes) + len(t.nodes)/4 + span)
		}
		t.nodes = t.nodes[:len(t.nodes)+span]
	}
	t.nodes[n] = node{parent: parent}
	fill(t.block(n), math.Inf(1))
	return n
}

// toKeys writes the keys of a box.
func toKeys(keys, box []float64) {
	for i := 0; i+1 < len(box); i += 2 {
		keys[i], keys[i+1] = box[i], -box[i+1]
	}
}

func fill[T any](s []T, value T) {
	for i := range s {
		s[i] = value
	}
}
