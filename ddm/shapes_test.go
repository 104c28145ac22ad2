package ddm

import (
	"math"
	"math/rand/v2"
	"slices"
)

// A shape draws the bounds of one extent in one dimension, for a set of n.
type shape struct {
	name string
	draw func(r *rand.Rand, n, i, dim int) (low, high float64)
}

func edgeValues() []float64 {
	return []float64{
		math.Inf(-1), -math.MaxFloat64, -1e308, -1, -math.SmallestNonzeroFloat64, math.Copysign(0, -1), 0,
		math.SmallestNonzeroFloat64, 2 * math.SmallestNonzeroFloat64, 1, math.Nextafter(1, 2), 1e308, math.MaxFloat64, math.Inf(1),
	}
}

func shapes() []shape {
	edges := edgeValues()
	from := func(low, length float64) (float64, float64) { return low, low + length }
	return []shape{
		{"uniform", func(r *rand.Rand, _, _, _ int) (float64, float64) { return from(r.Float64(), r.Float64()/16) }},
		{"ties and points", func(r *rand.Rand, _, _, _ int) (float64, float64) {
			return from(float64(r.IntN(12)-6), float64(r.IntN(3)))
		}},
		{"all equal", func(*rand.Rand, int, int, int) (float64, float64) { return 1, 2 }},
		{"all one point", func(*rand.Rand, int, int, int) (float64, float64) { return 3, 3 }},
		{"edge values", func(r *rand.Rand, _, _, _ int) (float64, float64) {
			low, high := edges[r.IntN(len(edges)-1)], edges[1+r.IntN(len(edges)-1)]
			return min(low, high), max(low, high)
		}},
		{"subnormal", func(r *rand.Rand, _, _, _ int) (float64, float64) {
			return from(float64(r.IntN(200)-100)*math.SmallestNonzeroFloat64, float64(r.IntN(9))*math.SmallestNonzeroFloat64)
		}},
		{"one huge", func(r *rand.Rand, n, i, _ int) (float64, float64) {
			if i == n/2 {
				return math.Inf(-1), 1e308
			}
			return from(r.Float64(), 0.01)
		}},
		{"heavy tails", func(r *rand.Rand, _, _, _ int) (float64, float64) {
			return from(math.Exp(8*r.NormFloat64())*float64(2*r.IntN(2)-1), math.Exp(4*r.NormFloat64()))
		}},
		{"sorted and touching", func(_ *rand.Rand, _, i, _ int) (float64, float64) { return from(float64(i), 1) }},
		{"nested", func(_ *rand.Rand, n, i, _ int) (float64, float64) { return float64(i - n), float64(n - i) }},
		{"long and thin", func(r *rand.Rand, _, i, dim int) (float64, float64) {
			if i%2 == dim%2 {
				return from(r.Float64()/8, 0.8)
			}
			return from(r.Float64(), 0.002)
		}},
		{"only y separates", func(r *rand.Rand, n, i, dim int) (float64, float64) {
			if dim == 1 || n%2 == 1 && i == 11 { // with an exception that a sample misses
				return from(r.Float64(), 0.01)
			}
			return from(r.Float64()/4, 0.7)
		}},
		{"far from zero", func(r *rand.Rand, _, _, _ int) (float64, float64) {
			return from(1<<52+float64(r.IntN(300)), float64(r.IntN(20)))
		}},
	}
}

// set draws n extents. Most dimensions past the third separate nothing, or there would be no pairs to find.
func (s shape) set(r *rand.Rand, n, dims int) Set {
	set := Set{Dims: dims}
	for i := range n {
		for dim := range dims {
			low, high := -1.0, 1.0
			if dim < 3 || dim == dims-1 {
				low, high = s.draw(r, n, i, dim)
			}
			set.Bounds = append(set.Bounds, low, high)
		}
	}
	return set
}

func (s Set) inSpaces(r *rand.Rand, spaces []int32) Set {
	for range s.Len() {
		s.Spaces = append(s.Spaces, spaces[r.IntN(len(spaces))])
	}
	return s
}

func (s Set) clone() Set { return Set{s.Dims, slices.Clone(s.Bounds), slices.Clone(s.Spaces)} }

func (s Set) equal(other Set) bool {
	return slices.Equal(s.Bounds, other.Bounds) && slices.Equal(s.Spaces, other.Spaces)
}

// pairByPair is Algorithm 1 on every pair, sharing no code with the library. It lists the subscriptions
// of each update. To save time, it passes over a group of them that lies wholly to one side of the update.
//
//go:norace
func pairByPair(subscriptions, updates Set, closed bool) (lists [][]int32, pairs int64) {
	space := func(s Set, i int) int32 {
		if len(s.Spaces) == 0 {
			return 0
		}
		return s.Spaces[i]
	}
	width, routed := 2*updates.Dims, len(subscriptions.Spaces)+len(updates.Spaces) > 0
	order := make([]int32, subscriptions.Len())
	for i := range order {
		order[i] = int32(i)
	}
	extent := func(i int32) []float64 { return subscriptions.Bounds[int(i)*width:][:width] }
	slices.SortFunc(order, func(a, b int32) int { return slices.Compare(extent(a), extent(b)) })
	lists = make([][]int32, updates.Len())
	for group := range slices.Chunk(order, 64) {
		around := slices.Clone(extent(group[0]))
		for _, i := range group {
			for k, x := 0, extent(i); k < width; k += 2 {
				around[k], around[k+1] = min(around[k], x[k]), max(around[k+1], x[k+1])
			}
		}
		for j := range lists {
			y := updates.Bounds[j*width:][:width]
			if !overlap(around, y, true) {
				continue
			}
			for _, i := range group {
				if overlap(extent(i), y, closed) && (!routed || space(subscriptions, int(i)) == space(updates, j)) {
					lists[j] = append(lists[j], i)
					pairs++
				}
			}
		}
	}
	for _, list := range lists {
		slices.Sort(list)
	}
	return lists, pairs
}

//go:norace
func overlap(x, y []float64, closed bool) bool {
	for k := 0; k < len(x); k += 2 {
		if x[k] > y[k+1] || y[k] > x[k+1] || !closed && (x[k] == y[k+1] || y[k] == x[k+1]) {
			return false
		}
	}
	return true
}
