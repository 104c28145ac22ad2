// Package problem makes the benchmark's inputs.
package problem

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/ddm/workload"
	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
)

// A Problem is two sets to match, and perhaps moves to apply to them.
type Problem = protocol.Problem

// A Shape changes a generated problem.
type Shape func(p *Problem, random *rand.Rand)

// Generate draws a workload and gives it the shapes, in order.
func Generate(spec workload.Spec, shapes ...Shape) (*Problem, error) {
	subscriptions, updates, err := spec.Generate()
	if err != nil {
		return nil, err
	}
	p := &Problem{Subscriptions: subscriptions, Updates: updates}
	random := rand.New(rand.NewPCG(spec.Seed, 1))
	for _, shape := range shapes {
		shape(p, random)
	}
	return p, nil
}

func sets(p *Problem) []*ddm.Set { return []*ddm.Set{&p.Subscriptions, &p.Updates} }

func extents(set *ddm.Set) [][]float64 { return slices.Collect(slices.Chunk(set.Bounds, 2*set.Dims)) }

// place puts an interval of the given length anywhere in the space.
func place(interval []float64, length float64, random *rand.Rand) {
	length = min(length, workload.Space)
	interval[0] = random.Float64() * (workload.Space - length)
	interval[1] = interval[0] + length
}

// Thin makes each extent longer by a factor along one of the first axes, chosen at random, and keeps its volume.
func Thin(factor float64, axes int) Shape {
	return func(p *Problem, random *rand.Rand) {
		shrink := math.Pow(factor, -1/float64(p.Updates.Dims-1))
		for _, x := range slices.Concat(extents(&p.Subscriptions), extents(&p.Updates)) {
			long := random.IntN(axes)
			for dim := range p.Updates.Dims {
				by := shrink
				if dim == long {
					by = factor
				}
				place(x[2*dim:], by*(x[2*dim+1]-x[2*dim]), random)
			}
		}
	}
}

// PointUpdates shrinks the updates to a millionth of their length.
func PointUpdates(p *Problem, _ *rand.Rand) {
	for b := range slices.Chunk(p.Updates.Bounds, 2) {
		b[1] = b[0] + (b[1]-b[0])/1e6
	}
}

// Presorted orders both sets by their first low bound.
func Presorted(p *Problem, _ *rand.Rand) {
	for _, set := range sets(p) {
		all := extents(set)
		slices.SortFunc(all, func(x, y []float64) int { return cmp.Compare(x[0], y[0]) })
		set.Bounds = slices.Concat(all...)
	}
}

// Equal makes every extent the unit cube, so all pairs match.
func Equal(p *Problem, _ *rand.Rand) {
	for _, set := range sets(p) {
		for i := range set.Bounds {
			set.Bounds[i] = float64(i % 2)
		}
	}
}

// Touching is Equal with the updates moved by one along the last axis, so no pair matches.
func Touching(p *Problem, random *rand.Rand) {
	Equal(p, random)
	for _, x := range extents(&p.Updates) {
		x[len(x)-2], x[len(x)-1] = 1, 2
	}
}

// few is the number of odd extents in each set.
const few = 6

// Outliers moves a few extents a million times the space's side away, to either side.
func Outliers(p *Problem, random *rand.Rand) {
	for _, set := range sets(p) {
		for range few {
			for b := range slices.Chunk(set.Extent(random.IntN(set.Len())), 2) {
				by := float64(2*random.IntN(2)-1) * 1e6 * workload.Space
				b[0], b[1] = b[0]+by, b[1]+by
			}
		}
	}
}

// Unbounded makes a few extents unbounded everywhere, unbounded above, or half as wide as the space.
func Unbounded(p *Problem, random *rand.Rand) {
	for _, set := range sets(p) {
		for k := range few {
			for b := range slices.Chunk(set.Extent(random.IntN(set.Len())), 2) {
				switch k % 3 {
				case 0:
					b[0], b[1] = math.Inf(-1), math.Inf(1)
				case 1:
					b[1] = math.Inf(1)
				case 2:
					place(b, workload.Space/2, random)
				}
			}
		}
	}
}

// Flat inserts a dimension in which all extents overlap, though their bounds differ.
func Flat(dim int) Shape {
	return func(p *Problem, random *rand.Rand) {
		for _, set := range sets(p) {
			var bounds []float64
			for _, x := range extents(set) {
				var wide [2]float64
				place(wide[:], 0.6*workload.Space, random)
				bounds = append(append(append(bounds, x[:2*dim]...), wide[:]...), x[2*dim:]...)
			}
			*set = ddm.Set{Dims: set.Dims + 1, Bounds: bounds}
		}
	}
}

// Split deals the extents again, so that the given number are subscriptions.
func Split(subscriptions int) Shape {
	return func(p *Problem, _ *rand.Rand) {
		all, at := slices.Concat(p.Subscriptions.Bounds, p.Updates.Bounds), 2*p.Updates.Dims*subscriptions
		p.Subscriptions.Bounds, p.Updates.Bounds = all[:at], all[at:]
	}
}
