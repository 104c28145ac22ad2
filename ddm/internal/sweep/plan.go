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

// plan chooses splits that give the regions even shares of the updates, and a fence for each region.
func (r *regions) plan() {
	d := &r.workers[0].divider
	sample := func(rows *vector.Rows, s job.Set) {
		scale.Spread(d.resize(rows, min(s.Len(), r.count*samplesPerRegion)), s.Len())
	}
	sample(&d.subscriptions[0], r.Subscriptions)
	sample(&d.updates, r.input)
	r.load(&d.subscriptions[0], &d.updates)
	d.resize(&d.spare, d.updates.Len())
	r.splits = memory.Resize(r.splits, r.count)
	r.fences = memory.Resize(r.fences, r.count*d.lanes)
	n, m := float64(r.Subscriptions.Len()), float64(r.input.Len())
	sampled := float64(d.subscriptions[0].Len()*d.updates.Len()) / (n * m)
	// If the pieces are likely to be dropped, it is cheaper to leave the strays in their regions.
	if pairs := r.planNode(d, 1, d.updates, d.spare, d.subscriptions[0]); float64(pairs)/sampled > 0.75*listedPerExtent*(n+m) {
		fill(r.fences, math.Inf(-1), math.Inf(1))
	}
}

// planNode returns the number of pairs that the sampled strays have with the candidates.
func (r *regions) planNode(d *divider, node int, updates, spare, candidates vector.Rows) int {
	if node >= r.count {
		r.planFence(d, node, &updates)
		return r.strayPairs(d, node, &updates, &candidates)
	}
	depth, m := bits.Len(uint(node)), updates.Len()
	d.path.Bounds(d.least[:], d.greatest[:], &updates)
	candidates = d.filter(depth, &candidates, d.greatest[:])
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
	return r.planNode(d, first, updates.Slice(0, cut), spare.Slice(0, cut), candidates) +
		r.planNode(d, second, updates.Slice(cut, m), spare.Slice(cut, m), candidates)
}

// planFence puts a region's fence so far outside the splits that bound it that few of its updates cross it.
func (r *regions) planFence(d *divider, node int, sample *vector.Rows) {
	fence := r.fence(node - r.count)
	if fill(fence, math.Inf(-1), math.Inf(1)); r.whole || sample.Len() < samplesPerRegion/4 {
		return
	}
	for ; node > 1; node /= 2 {
		switch s := r.splits[node/2]; {
		case s.bound == anyHalf:
		case node%2 == 0:
			fence[s.bound|1] = min(fence[s.bound|1], s.cut)
		default:
			fence[s.bound&^1] = max(fence[s.bound&^1], s.cut)
		}
	}
	d.path.Bounds(d.least[:], d.greatest[:], sample)
	lengths := d.values[:min(sample.Len(), maxSample)]
	for lane := 0; lane < d.lanes; lane += 2 {
		for k := range lengths {
			lengths[k] = sample.Row(k)[lane] + sample.Row(k)[lane+1]
		}
		slices.Sort(lengths)
		// The region's side is taken from the least high bound to the greatest low one, which long updates do not stretch.
		side, long := -d.least[lane+1]-d.least[lane], lengths[len(lengths)-1-len(lengths)/4]
		margin := max(side/16, 2*long)
		fence[lane], fence[lane+1] = fence[lane]-margin, fence[lane+1]+margin
	}
}

// strayPairs counts the pairs of the sampled updates that cross a region's fence.
func (r *regions) strayPairs(d *divider, node int, sample, candidates *vector.Rows) (pairs int) {
	for k, id := range sample.ID {
		if !within(r.input.Extent(int(id)), r.fence(node-r.count)) {
			matches := d.filter(bits.Len(uint(node)), candidates, sample.Row(k))
			pairs += matches.Len()
		}
	}
	return pairs
}

// fence returns the fence of a region.
func (r *regions) fence(region int) []float64 {
	return r.fences[region*2*r.input.Dims:][:2*r.input.Dims]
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
