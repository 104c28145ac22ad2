package sweep

import (
	"math"
	"math/bits"
	"slices"

	"github.com/parallelddm/parallel-ddm/ddm/internal/job"
	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/scale"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

const samplesPerRegion = 32

// A split sends an update to its second child if the given one of its bounds is
// at least cut, and otherwise to its first.
type split struct {
	bound int // or anyHalf
	cut   float64
}

// anyHalf sends half of the updates each way, whichever they are. It is for those that no bound tells apart.
const anyHalf = -1

// plan chooses splits that give the regions even shares of the updates.
// It counts the regions that a sample of the candidates reaches.
func (r *regions) plan(candidates job.Set) {
	d := &r.workers[0].divider
	sample := func(rows *vector.Rows, s job.Set) {
		scale.Spread(d.resize(rows, min(s.Len(), r.count*samplesPerRegion)), s.Len())
	}
	sample(&d.subscriptions[0], candidates)
	sample(&d.updates, r.input)
	r.load(&d.subscriptions[0], &d.updates, candidates)
	clear(r.reached[:])
	d.resize(&d.spare, d.updates.Len())
	r.splits = memory.Resize(r.splits, r.count)
	r.planNode(d, 1, d.updates, d.spare, d.subscriptions[0])
}

func (r *regions) planNode(d *divider, node int, updates, spare, candidates vector.Rows) {
	depth, m := bits.Len(uint(node)), updates.Len()
	d.path.Bounds(d.least[:], d.greatest[:], &updates)
	candidates = d.filter(depth, &candidates, d.greatest[:])
	r.reached[depth-1] += candidates.Len()
	if node >= r.count {
		return
	}
	lane, _ := d.chooseLane(&candidates, math.MaxInt32, depth)

	r.splits[node] = split{bound: anyHalf}
	cut, first, second := m/2, 2*node, 2*node+1
	if pivot, ok := d.evenPivot(&updates, lane); ok {
		cut = d.path.Partition(&spare, &updates, lane, pivot)
		updates, spare = spare, updates
		if lane%2 == 0 { // an update's high bound
			r.splits[node] = split{lane + 1, job.NextUp(pivot)}
		} else { // its low bound, negated
			r.splits[node] = split{lane - 1, -pivot}
			first, second = second, first
		}
	}
	r.planNode(d, first, updates.Slice(0, cut), spare.Slice(0, cut), candidates)
	r.planNode(d, second, updates.Slice(cut, m), spare.Slice(cut, m), candidates)
}

// evenPivot returns a value that about half of the updates pass in a lane. It reports false if nearly all are equal there.
func (d *divider) evenPivot(updates *vector.Rows, lane int) (pivot float64, ok bool) {
	values := d.values[:min(updates.Len(), maxSample)]
	if len(values) == 0 {
		return 0, false
	}
	for k := range values {
		values[k] = updates.Row(scale.Sample(updates.Len(), len(values), k))[lane]
	}
	slices.Sort(values)
	if pivot = values[(len(values)-1)/2]; pivot < values[len(values)-1] {
		return pivot, true
	}
	// The upper half is all equal: split it from the rest, unless the rest is tiny.
	if first, _ := slices.BinarySearch(values, pivot); first > len(values)/16 {
		return values[first-1], true
	}
	return 0, false
}
