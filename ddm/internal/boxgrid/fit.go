package boxgrid

import (
	"math"
	"math/bits"
	"slices"

	"github.com/parallelddm/parallel-ddm/ddm/internal/job"
	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/scale"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// length returns the length of a side, with a little more for the rounding of others like it.
func length(a *vector.Axis, side []float64) float64 {
	return float64(a.Units.Cell(side[1]) - a.Units.Cell(side[0]) + 2)
}

const (
	// An update's window is its own length and the reach. A row is a window wide, and has this many cells to a window.
	cellsPerWindow       = 2
	cellsPerSubscription = 1.5 // at most
	// If a run has more candidates than this, cells of half the size save more tests than they cost.
	crowdedRun = 16
	// reachPerMean is the greatest reach, in mean lengths. A shorter one narrows every search, but makes more pieces.
	reachPerMean = 2.5
	// pieceCost is what an extra piece costs, in tests of one candidate.
	pieceCost = 30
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
	g.Frame, pieces = vector.Frame{}, 1
	ties := 0.0 // among the candidates
	wanted := [4]float64{cellsPerWindow, 1, 1, 1}
	for d := range dims {
		window, cut := g.fitAxis(d)
		wanted[d], pieces, ties = wanted[d]/window, pieces*cut, ties+g.ties(d)/window
	}
	g.divide(wanted, 1)
	candidates, runs := g.try()
	if candidates *= pieces; candidates > crowdedRun*runs {
		g.divide(wanted, 2)
	}
	return pieces, (candidates+vector.RunCost*runs)*(1+tieCost*ties) + pieceCost*(pieces-1)*float64(n)/float64(m)
}

// divide cuts each axis into fineness times the wanted cells, or all into fewer if there would be too many.
func (g *Grid) divide(wanted [4]float64, fineness float64) {
	n, m, dims := g.Subscriptions.Len(), g.Updates.Len(), g.Updates.Dims
	most := cellsPerSubscription * fineness * fineness * float64(n)
	fineness = min(fineness, math.Pow(most/(wanted[0]*wanted[1]*wanted[2]*wanted[3]), 1/float64(dims)))
	g.everywhere = 1
	for d := range dims {
		a := &g.Axes[d]
		cells := uint64(max(1, min(wanted[d]*fineness, min(2*most, 1<<30)/float64(g.everywhere), float64(int(1)<<(a.Bits-1)))))
		a.Density, a.Stride = cells<<(32-a.Bits), g.everywhere
		a.Reach = min(max(a.Reach, 1<<a.Bits/cells/8), 1<<a.Bits-1)
		g.everywhere *= int(cells)
	}
	buckets := min(max((n+m)/bucketSize, 8*g.Team.Threads), maxBuckets-1)
	g.bucketShift = uint(max(0, bits.Len(uint(g.everywhere))-bits.Len(uint(buckets))))
	g.buckets = g.everywhere>>g.bucketShift + 1
	g.Starts = memory.Resize(g.Starts, g.everywhere+2)
}

// fitAxis chooses the lane, the units and the reach of an axis. It returns the share
// of the axis that is an update's window, and the mean number of pieces of a subscription.
func (g *Grid) fitAxis(d int) (window, pieces float64) {
	a, width := &g.Axes[d], uint8(64/g.Updates.Dims)
	a.Shift, a.Bits = uint8(d)*width, min(width-1, 30)
	g.Ones, g.Guards = g.Ones|1<<a.Shift, g.Guards|1<<(a.Shift+a.Bits)

	// The range leaves out the least and the greatest bound of the sample, which may be outliers.
	least, low, greatest, high := math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)
	for _, set := range g.samples {
		for i := range set.Len() {
			side := set.Extent(i)[2*d:]
			least, low = min(least, side[0]), min(low, max(least, side[0]))
			greatest, high = max(greatest, side[1]), max(high, min(greatest, side[1]))
		}
	}
	margin, whole := high/32-low/32, float64(uint64(1)<<a.Bits)
	a.Units = scale.NewLinear(low-margin, high+margin, 1<<a.Bits)

	var mean, longest [2]float64
	for k, set := range g.samples {
		for i := range set.Len() {
			side := length(a, set.Extent(i)[2*d:])
			mean[k], longest[k] = mean[k]+side/float64(set.Len()), max(longest[k], side)
		}
	}
	spacing := whole * math.Pow(float64(g.Subscriptions.Len()), -1/float64(g.Updates.Dims))
	reach, set := min(longest[0], max(reachPerMean*mean[0], spacing)), g.samples[0]
	for i := range set.Len() {
		pieces += math.Ceil(length(a, set.Extent(i)[2*d:]) / reach)
	}
	a.Reach = uint64(reach)
	return (reach + mean[1]) / whole, pieces / float64(set.Len())
}

// ties returns the share of the sampled pairs in which, once rounded, the update ends just where the subscription starts.
// It is large if bounds lie on a coarse lattice.
func (g *Grid) ties(d int) float64 {
	units, subscriptions, updates, ties := g.Axes[d].Units, g.samples[0], g.samples[1], 0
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

// try estimates an update's candidates, were no subscription cut, and its runs.
// It lists the runs of the sampled updates in an index of the sampled subscriptions.
func (g *Grid) try() (candidates, runs float64) {
	w, subscriptions, updates := g.workers[0], g.samples[0], g.samples[1]
	clear(g.Starts)
	for _, key := range g.round(w, subscriptions, 0) {
		g.Starts[key.Cell]++
	}
	accumulate(g.Starts, 0)
	for _, query := range g.round(w, updates, 0) {
		var tests int
		w.runs, tests = g.appendRuns(w.runs[:0], &query, 0)
		candidates, runs = candidates+float64(tests-vector.RunCost*len(w.runs)), runs+float64(len(w.runs))
	}
	return candidates * float64(g.Subscriptions.Len()) / float64(subscriptions.Len()*updates.Len()), runs / float64(updates.Len())
}
