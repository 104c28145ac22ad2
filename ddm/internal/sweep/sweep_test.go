package sweep

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/parallelddm/parallel-ddm/ddm/internal/job"
	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
	"github.com/parallelddm/parallel-ddm/ddm/internal/scale"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// mixed draws small boxes on a lattice, where many bounds and empty extents lie just on a cut.
// The sides of those that long chooses reach out by up to the given length.
func mixed(r *rand.Rand, n, dims int, reach float64, long func(i int) bool) job.Set {
	set := job.Set{Dims: dims}
	for i := range n {
		for range dims {
			low := float64(r.IntN(100))
			high := low + float64(r.IntN(3))
			if long(i) {
				low, high = low-math.Ceil(reach*(1-r.Float64())), high+math.Ceil(reach*(1-r.Float64()))
			}
			set.Bounds = append(set.Bounds, low, high)
		}
	}
	return set
}

func TestLongUpdatesAmongSmallOnes(t *testing.T) {
	const n, m = 4200, 5800
	// Updates that the grid does not sample take it by surprise.
	const sampleSize = 112
	sampled := make([]bool, m)
	for k := range sampleSize {
		sampled[scale.Sample(m, sampleSize, k)] = true
	}
	every := func(step int) func(int) bool { return func(i int) bool { return i%step == 0 && !sampled[i] } }
	r := rand.New(rand.NewPCG(6, 6))
	for _, c := range []struct {
		name  string
		dims  int
		reach float64
		long  func(int) bool
		left  bool // by the grid, to the regions
	}{
		{"on a lattice", 2, 20, every(100), false},
		{"long, in 3-D", 3, 40, every(100), false},
		{"a few unbounded", 2, math.Inf(1), every(2000), false},
		{"many unbounded", 2, math.Inf(1), every(30), true},
		{"in 6-D", 6, 60, every(3), false},
	} {
		subscriptions, updates := mixed(r, n, c.dims, 10, func(i int) bool { return i%100 == 0 }), mixed(r, m, c.dims, c.reach, c.long)
		// The grid declines a lattice, so all but one case leave it.
		for _, bounds := range [][]float64{subscriptions.Bounds, updates.Bounds} {
			for k := 0; c.name != "on a lattice" && k < len(bounds); k += 2 {
				by := r.Float64()
				bounds[k], bounds[k+1] = bounds[k]+by, bounds[k+1]+by
			}
		}
		want, step := make([][]int32, m), 1
		if testing.Short() {
			step = 5 // which takes in the long updates
		}
		for u := 0; u < m; u += step {
			want[u] = matchesOf(updates.Extent(u), subscriptions)
		}
		for path := vector.PureGo; path <= vector.Best(); path++ {
			for _, threads := range []int{1, 3}[vector.Bit(testing.Short()):] {
				var s Sweep
				got := listsOf(t, s.Match, job.Job{Subscriptions: subscriptions, Updates: updates, Team: parallel.Team{Ctx: t.Context(), Threads: threads}, Path: path})
				for u := 0; u < m; u += step {
					if slices.Sort(got.Of(u)); !slices.Equal(got.Of(u), want[u]) {
						t.Fatalf("%s, %v, %d threads: update %d has %v; want %v", c.name, path, threads, u, got.Of(u), want[u])
					}
				}
				if left := s.regions.only != nil; left != c.left {
					t.Errorf("%s, %v, %d threads: updates were left: %v", c.name, path, threads, left)
				}
			}
		}
	}
}

//go:norace
func matchesOf(update []float64, subscriptions job.Set) (list []int32) {
	for s, x := 0, subscriptions.Bounds; len(x) > 0; s, x = s+1, x[len(update):] {
		match := vector.Bit(x[0] < update[1])&vector.Bit(update[0] < x[1]) != 0 // one branch, which is easy to predict
		for k := 2; match && k < len(update); k += 2 {
			match = x[k] < update[k+1] && update[k] < x[k+1]
		}
		if match {
			list = append(list, int32(s))
		}
	}
	return list
}

func listsOf(t *testing.T, match func(*job.Job) error, j job.Job) *job.Lists {
	t.Helper()
	var output job.Output
	var lists job.Lists
	lists.Resize(j.Updates.Len())
	output.Budget.Reset(memory.Limit{Bytes: math.MaxInt64}, math.MaxInt64)
	j.Writers = output.Open(j.Team, j.Path, job.Target{Lists: &lists})
	if err := errors.Join(match(&j), output.Collect(&lists)); err != nil {
		t.Fatal(err)
	}
	return &lists
}
