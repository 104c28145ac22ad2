// Package pilot finds out what points cost on this host, by trying them at smaller sizes.
package pilot

import (
	"maps"
	"math"
	"slices"

	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// SafeSize is the most extents that are tried with no idea of their cost.
const SafeSize = 100_000

// Series returns what p has in common with the same point at other sizes.
func Series(p record.Point) record.Point {
	p.Extents = 0
	return p
}

// Costs holds, for each series and size that was tried, the seconds that a run took with its checking.
type Costs map[record.Point]map[int]float64

// Learn takes in the cost of one run. Later runs weigh more, since a host's speed drifts.
func (c Costs) Learn(p record.Point, seconds float64) {
	if c[Series(p)] == nil {
		c[Series(p)] = map[int]float64{}
	}
	if before, ok := c[Series(p)][p.Extents]; ok {
		seconds = (before + seconds) / 2
	}
	c[Series(p)][p.Extents] = max(seconds, 1e-9)
}

// Of estimates a run of p from the two nearest sizes that were tried, by a straight line on logarithmic
// axes. No algorithm is better than linear or worse than quadratic; one size alone gives the dearer
// of those. It returns 0 if no size was tried.
func (c Costs) Of(p record.Point) float64 {
	tried := c[Series(p)]
	if seconds, ok := tried[p.Extents]; ok || len(tried) == 0 {
		return seconds
	}
	sizes := slices.Sorted(maps.Keys(tried))
	above, _ := slices.BinarySearch(sizes, p.Extents)
	from := sizes[max(0, above-1)]
	growth := float64(p.Extents) / float64(from)
	if len(sizes) == 1 {
		return tried[from] * max(growth, growth*growth)
	}
	upper := min(max(above, 1), len(sizes)-1)
	low, high := sizes[upper-1], sizes[upper]
	exponent := math.Log(tried[high]/tried[low]) / math.Log(float64(high)/float64(low))
	return tried[from] * math.Pow(growth, min(max(exponent, 1), 2))
}

// Tries returns what to try for the costs of the points, from small to large. Each series is tried at its
// smallest size, and then at sizes that double up to half its largest. That costs less than half a run of the largest.
func Tries(points []record.Point) (tries []record.Point) {
	for _, group := range list.Groups(points, Series) {
		series, sizes := Series(group[0]), list.Map(group, func(p record.Point) int { return p.Extents })
		smallest, largest := slices.Min(sizes), slices.Max(sizes)
		if series.Alpha > 0 { // a file has only its own size
			smallest = min(smallest, SafeSize)
		}
		for _, series.Extents = range steps(smallest, largest) {
			tries = append(tries, series)
		}
	}
	slices.SortStableFunc(tries, func(a, b record.Point) int { return a.Extents - b.Extents })
	return tries
}

// steps keeps its sizes even, and at least half again as large as the smallest, so that noise does not set the slope.
func steps(smallest, largest int) []int {
	sizes := []int{smallest}
	for n := largest / 2; 2*n >= 3*smallest; n /= 2 {
		sizes = append(sizes, n+n%2)
	}
	if len(sizes) == 1 && largest > smallest {
		sizes = append(sizes, largest)
	}
	return sizes
}
