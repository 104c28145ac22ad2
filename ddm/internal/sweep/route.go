package sweep

import (
	"math"
	"math/bits"

	"github.com/parallelddm/parallel-ddm/ddm/internal/job"
	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// A router sends one block of extents at a time down the tree of splits. It
// moves only their positions in the block, and reads the bounds where they are.
type router struct {
	block  int
	bounds []float64 // of the block
	stride int
	lists  []vector.Positions // the whole block, a spare, then two children for each depth
	boxes  []float64          // for each node, the box around the updates that this router has sent there
}

func (r *router) bytes() int64 { return memory.Bytes(r.lists) + memory.Bytes(r.boxes) }

// route finds the members of each region.
func (r *regions) route() error {
	r.updates.reset(r.input.Len(), r.count)
	r.subscriptions.reset(r.Subscriptions.Len(), r.count)
	workers := r.workers[:min(len(r.workers), r.Team.Threads, max(r.updates.blocks, r.subscriptions.blocks))]
	for _, w := range workers {
		w.router.reset(r.count, r.input.Dims)
	}
	if err := parallel.For(r.Team, r.updates.blocks, r, (*regions).routeUpdates); err != nil {
		return err
	}
	all := &workers[0].router
	for _, w := range workers[1:] {
		cover(all.boxes, w.router.boxes)
	}
	for node := 2*r.count - 1; node > 1; node-- {
		cover(all.box(node/2), all.box(node))
	}
	r.footprint.fit(r.Subscriptions, r.input, all.box(1))
	return parallel.For(r.Team, r.subscriptions.blocks, r, (*regions).routeSubscriptions)
}

func (r *router) reset(regions, dims int) {
	r.stride = 2 * dims
	r.lists = memory.Resize(r.lists, 2*bits.Len(uint(regions)))
	for i := range r.lists[0] {
		r.lists[0][i] = uint16(i)
	}
	r.boxes = memory.Resize(r.boxes, 2*regions*r.stride)
	for k := 0; k < len(r.boxes); k += 2 {
		r.boxes[k], r.boxes[k+1] = math.Inf(1), math.Inf(-1)
	}
}

func (r *router) box(node int) []float64 { return r.boxes[node*r.stride:][:r.stride] }

// cover widens boxes to hold the others.
func cover(boxes, others []float64) {
	for k := 0; k < len(boxes); k += 2 {
		boxes[k], boxes[k+1] = min(boxes[k], others[k]), max(boxes[k+1], others[k+1])
	}
}

// open starts on a block of s, and returns all its positions.
func (r *router) open(s job.Set, block int) []uint16 {
	from, to := parallel.Block(s.Len(), blockSize, block)
	r.block, r.bounds = block, s.Slice(from, to).Bounds
	return r.lists[0][:to-from]
}

// close lets go of the caller's bounds.
func (r *router) close() { r.bounds = nil }

// children returns the buffers for the lists of a node's children.
func (r *router) children(node int) *[2]vector.Positions {
	return (*[2]vector.Positions)(r.lists[2*bits.Len(uint(node)):])
}

func (r *regions) routeUpdates(worker, block int) {
	router := &r.workers[worker].router
	defer router.close()
	r.sendUpdates(router, 1, router.open(r.input, block))
}

func (r *regions) sendUpdates(router *router, node int, list []uint16) {
	switch {
	case len(list) == 0:
	case node >= r.count:
		vector.Cover(router.box(node), list, router.bounds)
		r.updates.add(node-r.count, router.block, list)
	default:
		first, second := list[:len(list)/2], list[len(list)/2:]
		if s := r.splits[node]; s.bound != anyHalf {
			first, second = r.Path.Fork(router.children(node), list, router.bounds, router.stride,
				vector.Limit{Bound: s.bound, Value: s.cut}, vector.Limit{Bound: s.bound, Value: -job.NextUp(-s.cut)})
		}
		r.sendUpdates(router, 2*node, first)
		r.sendUpdates(router, 2*node+1, second)
	}
}

func (r *regions) routeSubscriptions(worker, block int) {
	router := &r.workers[worker].router
	defer router.close()
	list := router.open(r.Subscriptions, block)
	if r.footprint.used {
		list = r.footprint.keep(&router.lists[1], router.bounds, router.stride)
	}
	r.sendSubscriptions(router, 1, list)
}

func (r *regions) sendSubscriptions(router *router, node int, list []uint16) {
	if len(list) == 0 {
		return
	}
	if node >= r.count {
		r.subscriptions.add(node-r.count, router.block, list)
		return
	}
	boxes, children := &r.workers[0].router, router.children(node)
	firstBox, secondBox := boxes.box(2*node), boxes.box(2*node+1)
	first, second := list, list
	if s := r.splits[node]; s.bound != anyHalf {
		// The two sides that face each other settle where most subscriptions go.
		low, high := s.bound&^1, s.bound|1
		first, second = r.Path.Fork(children, list, router.bounds, router.stride,
			vector.Limit{Bound: low, Value: firstBox[high]}, vector.Limit{Bound: high, Value: secondBox[low]})
	}
	if len(first)+len(second) > len(list)+len(list)/4 {
		// Many go both ways, so it pays to test the other sides too.
		first = vector.Overlapping(&children[0], first, router.bounds, firstBox)
		second = vector.Overlapping(&children[1], second, router.bounds, secondBox)
	}
	r.sendSubscriptions(router, 2*node, first)
	r.sendSubscriptions(router, 2*node+1, second)
}
