package ddm

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// checkEveryPath holds Sweep against the expected lists, on each instruction set, with one thread and with three.
func checkEveryPath(t *testing.T, name string, subscriptions, updates Set, want [][]int32, pairs int64) {
	t.Helper()
	s := newSubject(Sweep)
	for s.call.path = vector.PureGo; s.call.path <= vector.Best(); s.call.path++ {
		for _, s.Threads = range []int{1, 3} {
			if err := s.check(t, subscriptions, updates, want, pairs); err != nil {
				t.Errorf("%s, %d x %d in %d-D, %v, %d threads: %v", name, subscriptions.Len(), updates.Len(), updates.Dims, s.call.path, s.Threads, err)
			}
		}
	}
}

// Sweep takes a different course on each instruction set, and only sparse inputs of some size reach its grid and its sieve.
func TestSweepOnSparseShapes(t *testing.T) {
	sizes := []struct{ n, m, dims int }{{3000, 3000, 1}, {5000, 4000, 2}, {300, 17000, 2}, {300, 17000, 1}, {4200, 4200, 2}, {2500, 2500, 3}, {8300, 4200, 4}, {1500, 1500, 5}}
	if testing.Short() || RaceDetector {
		sizes = sizes[:2]
	}
	r := rand.New(rand.NewPCG(3, 3))
	for _, c := range sizes {
		side := math.Pow(1/float64(c.n+c.m), 1/float64(min(c.dims, 4)))
		for _, s := range []shape{
			{"touching on a lattice", func(r *rand.Rand, _, _, _ int) (float64, float64) {
				low := math.Floor(r.Float64() / side)
				return low, low + float64(r.IntN(3))
			}},
			{"neighbouring floats", func(r *rand.Rand, _, _, _ int) (float64, float64) {
				low := -(1 << 52) - math.Floor(r.Float64()/side) - 2
				return low, low + float64(r.IntN(3))
			}},
			{"two distant crowds", func(r *rand.Rand, _, i, _ int) (float64, float64) {
				low := float64(i%2)*1e9 + r.Float64()
				return low, low + side
			}},
			{"as wide as floats go", func(r *rand.Rand, _, i, _ int) (float64, float64) {
				low := (r.Float64() - 0.5) * math.MaxFloat64 * 1.5
				if i%400 == 7 {
					return pick(r, low, math.Inf(-1)), math.Inf(1)
				}
				return low, low + side*math.MaxFloat64
			}},
		} {
			subscriptions, updates := s.set(r, c.n, c.dims), s.set(r, c.m, c.dims)
			want, pairs := pairByPair(subscriptions, updates, false)
			if pairs == 0 {
				t.Errorf("%s at %+v has no pairs to find", s.name, c)
			}
			checkEveryPath(t, s.name, subscriptions, updates, want, pairs)
		}
	}
}

// Here a subscription reaches many regions, each with few updates.
func TestSweepWithFewUpdates(t *testing.T) {
	if testing.Short() || RaceDetector {
		t.Skip("needs a large input")
	}
	r := rand.New(rand.NewPCG(4, 4))
	long := shape{"long and thin", func(r *rand.Rand, _, i, dim int) (float64, float64) {
		low := r.Float64()
		if i%2 == dim {
			return low, low + 0.5
		}
		return low, low + 1e-9
	}}
	points := shape{"points", func(r *rand.Rand, _, _, _ int) (float64, float64) {
		low := r.Float64()
		return low, low + 1e-4
	}}
	subscriptions, updates := long.set(r, 140_000, 2), points.set(r, 520, 2)
	want, pairs := pairByPair(subscriptions, updates, false)
	checkEveryPath(t, long.name, subscriptions, updates, want, pairs)
}

// Here the open list outgrows its room in the middle of a batch of updates.
func TestSweepWithAGrowingOpenList(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	subscriptions := shape{"overlapping", func(_ *rand.Rand, _, i, _ int) (float64, float64) {
		return float64(i), float64(i + i/2 + i%2*5)
	}}.set(r, 900, 1)
	updates := shape{"points", func(_ *rand.Rand, _, i, _ int) (float64, float64) {
		return float64(5 * i), float64(5 * i)
	}}.set(r, 300, 1)
	want, pairs := pairByPair(subscriptions, updates, false)
	checkEveryPath(t, "overlapping", subscriptions, updates, want, pairs)
}

// Strips among small updates make Sweep swap the sets, and put its pairs ungrouped.
func TestSweepSwapsTheSets(t *testing.T) {
	const n = 8000
	if testing.Short() {
		t.Skip("needs a large input")
	}
	r := rand.New(rand.NewPCG(8, 8))
	small := shape{"small", func(r *rand.Rand, _, _, _ int) (float64, float64) {
		low := float64(r.IntN(n))
		return low, low + float64(r.IntN(3))
	}}
	strips := shape{"strips", func(r *rand.Rand, _, i, dim int) (float64, float64) {
		if i%2 == dim {
			return 0, n
		}
		return small.draw(r, n, i, dim)
	}}
	subscriptions, updates := strips.set(r, n+100, 2), small.set(r, n, 2)
	want, pairs := pairByPair(subscriptions, updates, false)
	checkEveryPath(t, strips.name, subscriptions, updates, want, pairs)

	s := newSubject(Sweep)
	s.Threads = 2
	if err := s.Sparse(t.Context(), subscriptions, updates, &s.sparse); err != nil || s.call.output.Budget.Spent() != 12*n+12*pairs {
		t.Errorf("the sets were not swapped: %v", err)
	}
	// The swap takes more memory, so it must give way to a limit.
	s.MemoryLimit = 12*n + 4*pairs
	if err := s.Sparse(t.Context(), subscriptions, updates, &s.sparse); err != nil || s.sparse.Pairs() != pairs {
		t.Errorf("within just the result's size: %d pairs, %v; want %d", s.sparse.Pairs(), err, pairs)
	}

	s.MemoryLimit = 0
	subscriptions, updates = subscriptions.inSpaces(r, []int32{0, 0, 0, 0, 0, 0, 0, 1}), updates.inSpaces(r, []int32{0, 0, 0, 0, 0, 0, 0, 1})
	want, pairs = pairByPair(subscriptions, updates, false)
	if err := s.check(t, subscriptions, updates, want, pairs); err != nil {
		t.Errorf("in routing spaces: %v", err)
	}
}
