package boxtree

import (
	"math"

	"github.com/parallelddm/parallel-ddm/ddm/internal/prefetch"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// A router sends a box to one lane of an inner node, through a small binary
// k-d tree whose root is splits[0].
type router struct {
	size     int32 // boxes below the node
	built    int32 // size when the node was built
	arrivals int32 // boxes filed below it since
	count    int8  // splits in use
	splits   [width - 1]split
}

// A link leads to a split, or is the complement of a lane.
type link = int8

type split struct {
	at      float64 // smaller values go to next[0]
	feature uint8   // 2*dim for the centre, 2*dim+1 for the length
	next    [2]link
}

func (r *router) lane(features []float64) int {
	var l link
	for l >= 0 {
		s := &r.splits[l]
		l = s.next[1-vector.Bit(features[s.feature] < s.at)]
	}
	return int(^l)
}

// redirect makes the link that leads to a lane lead elsewhere.
func (r *router) redirect(lane int, to link) {
	for i := range r.splits[:r.count] {
		for side, l := range r.splits[i].next {
			if l == ^link(lane) {
				r.splits[i].next[side] = to
				return
			}
		}
	}
}

// route returns the leaf in which a box belongs, and starts to load it.
func (t *Tree) route(box []float64) int32 {
	for i := 0; i+1 < len(box); i += 2 {
		t.features[i], t.features[i+1] = centre(box[i], box[i+1]), box[i+1]-box[i]
	}
	r, parent := t.root, int32(0)
	for r >= 0 {
		router := t.router(r)
		prefetch.Value(router)
		prefetch.Value(&t.nodes[r])
		parent, r = r, t.nodes[r].lanes[router.lane(t.features)]
	}
	t.prefetch(^r)
	t.prefetch(parent)
	return ^r
}

// centre is always finite: an unbounded interval stands at the end it has.
func centre(low, high float64) float64 {
	c := low/2 + high/2
	switch {
	case math.Abs(c) <= math.MaxFloat64:
		return c
	case low >= -math.MaxFloat64:
		return low
	case high <= math.MaxFloat64:
		return high
	}
	return 0
}
