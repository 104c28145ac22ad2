package boxgrid

import (
	"math"
	"math/bits"
	"slices"

	"github.com/parallelddm/parallel-ddm/ddm/internal/job"
	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/scale"
)

// A frame says how boxes become keys, and keys cells. Cells are numbered along x first.
type frame struct {
	axes         [3]axis
	guards, ones uint64 // the highest and the lowest bit of each lane
	// everywhere is the cell after the last. It has the subscriptions that are too large to cut, and every update tests it.
	everywhere int
}

// An axis is one dimension of a frame. Lengths are in the units of the keys.
type axis struct {
	units       scale.Linear
	shift, bits uint   // where its lane starts, and the bits below the guard
	reach       uint64 // the greatest length of a piece
	cells       uint64
	stride      int // from a cell to the next
}

func (a *axis) lane(word uint64) uint64 { return word >> (a.shift & 63) & (1<<(a.bits&63) - 1) }
func (a *axis) cell(x uint64) int       { return int(x * a.cells >> (a.bits & 63)) }

// length returns the length of a side, with a little more for the rounding of others like it.
func (a *axis) length(side []float64) float64 {
	return float64(a.units.Cell(side[1]) - a.units.Cell(side[0]) + 2)
}

const (
	cellsPerSubscription = 1.5
	// An update's window is its own length and the reach. A row is a window wide, and has this many cells to a window.
	cellsPerWindow = 3
	// reachPerMean is the greatest reach, in mean lengths. A shorter one narrows every search, but makes more pieces.
	reachPerMean = 2.5
	// What a run and an extra piece cost, in tests of one candidate.
	runCost, pieceCost = 8, 30
	// tieCost is what a test costs if its keys tie, so that the bounds must be fetched.
	tieCost = 40
)

// fit chooses the frame on a sample. It estimates the pieces of a subscription, and the cost of an update in tests.
func (g *Grid) fit() (pieces, cost float64) {
	n, m, dims := g.Subscriptions.Len(), g.Updates.Len(), g.Updates.Dims
	for k, set := range [...]job.Set{g.Subscriptions, g.Updates} {
		// The samples differ in size so that, if both sets are the same, few boxes meet their own copies.
		size := int(math.Sqrt(float64(n+m))) * (8 + k) / 8
		g.samples[k] = job.Set{Dims: dims, Bounds: g.samples[k].Bounds[:0]}
		for i := range size {
			g.samples[k].Bounds = append(g.samples[k].Bounds, set.Extent(scale.Sample(set.Len(), size, i))...)
		}
	}
	g.frame, pieces = frame{everywhere: 1}, 1
	ties := 0.0 // among the candidates
	wanted, most := [3]float64{cellsPerWindow, 1, 1}, cellsPerSubscription*float64(n)
	for d := range dims {
		window, cut := g.fitAxis(d)
		wanted[d], pieces, ties = wanted[d]/window, pieces*cut, ties+g.ties(d)/window
	}
	coarser := max(1, math.Pow(wanted[0]*wanted[1]*wanted[2]/most, 1/float64(dims)))
	for d := range dims {
		a := &g.axes[d]
		a.cells, a.stride = uint64(max(1, min(wanted[d]/coarser, 2*most/float64(g.everywhere), 1<<20))), g.everywhere
		a.reach = min(max(a.reach, 1<<a.bits/a.cells/8), 1<<a.bits-1)
		g.everywhere *= int(a.cells)
	}
	buckets := min(max((n+m)/bucketSize, 8*g.Team.Threads), maxBuckets-1)
	g.bucketShift = uint(max(0, bits.Len(uint(g.everywhere))-bits.Len(uint(buckets))))
	g.buckets = g.everywhere>>g.bucketShift + 1
	return pieces, g.tests(pieces)*(1+tieCost*ties) + pieceCost*(pieces-1)*float64(n)/float64(m)
}

// fitAxis chooses the lane, the units and the reach of an axis. It returns the share
// of the axis that is an update's window, and the mean number of pieces of a subscription.
func (g *Grid) fitAxis(d int) (window, pieces float64) {
	a, width := &g.axes[d], uint(64/g.Updates.Dims)
	a.shift, a.bits = uint(d)*width, min(width-1, 30)
	g.ones, g.guards = g.ones|1<<a.shift, g.guards|1<<(a.shift+a.bits)

	// The range leaves out the least and the greatest bound of the sample, which may be outliers.
	least, low, greatest, high := math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)
	for _, set := range g.samples {
		for i := range set.Len() {
			side := set.Extent(i)[2*d:]
			least, low = min(least, side[0]), min(low, max(least, side[0]))
			greatest, high = max(greatest, side[1]), max(high, min(greatest, side[1]))
		}
	}
	margin, whole := high/32-low/32, float64(uint64(1)<<a.bits)
	a.units = scale.NewLinear(low-margin, high+margin, 1<<a.bits)

	var mean, longest [2]float64
	for k, set := range g.samples {
		for i := range set.Len() {
			length := a.length(set.Extent(i)[2*d:])
			mean[k], longest[k] = mean[k]+length/float64(set.Len()), max(longest[k], length)
		}
	}
	spacing := whole * math.Pow(float64(g.Subscriptions.Len()), -1/float64(g.Updates.Dims))
	reach, set := min(longest[0], max(reachPerMean*mean[0], spacing)), g.samples[0]
	for i := range set.Len() {
		pieces += math.Ceil(a.length(set.Extent(i)[2*d:]) / reach)
	}
	a.reach = uint64(reach)
	return (reach + mean[1]) / whole, pieces / float64(set.Len())
}

// ties returns the share of the sampled pairs in which, once rounded, the update ends just where the subscription starts.
// It is large if bounds lie on a coarse lattice.
func (g *Grid) ties(d int) float64 {
	units, subscriptions, updates, ties := g.axes[d].units, g.samples[0], g.samples[1], 0
	g.lows = g.lows[:0]
	for i := range subscriptions.Len() {
		g.lows = append(g.lows, units.Cell(subscriptions.Extent(i)[2*d]))
	}
	slices.Sort(g.lows)
	for i := range updates.Len() {
		high := units.Cell(updates.Extent(i)[2*d+1])
		if first, found := slices.BinarySearch(g.lows, high); found {
			count, _ := slices.BinarySearch(g.lows[first:], high+1)
			ties += count
		}
	}
	return float64(ties) / float64(subscriptions.Len()*updates.Len())
}

// tests estimates the work of an update, by listing the runs of the sampled ones in an index of the sampled subscriptions.
func (g *Grid) tests(pieces float64) float64 {
	w := g.workers[0]
	g.starts = memory.Resize(g.starts, g.everywhere+2)
	clear(g.starts)
	for _, r := range g.round(w, g.samples[0], 0) {
		g.starts[r.cell]++
	}
	accumulate(g.starts, 0)
	tests, weight := 0.0, pieces*float64(g.Subscriptions.Len())/float64(g.samples[0].Len())
	for _, r := range g.round(w, g.samples[1], 0) {
		var candidates int
		w.runs, candidates = g.appendRuns(w.runs[:0], r.low, r.high, 0)
		tests += weight*float64(candidates) + runCost*float64(len(w.runs))
	}
	return tests / float64(g.samples[1].Len())
}
