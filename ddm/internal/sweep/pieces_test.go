package sweep

import (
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

func TestStrays(t *testing.T) {
	const n, m = 4200, 12_200
	// Updates that the plan does not sample take it by surprise.
	sampled := make([]bool, m)
	for _, regions := range []int{2, 32} {
		sample := make([]int32, regions*samplesPerRegion)
		scale.Spread(sample, m)
		for _, i := range sample {
			sampled[i] = true
		}
	}
	unsampled := func(every int) func(int) bool { return func(i int) bool { return i%every == 0 && !sampled[i] } }
	r := rand.New(rand.NewPCG(6, 6))
	for _, c := range []struct {
		name            string
		dims            int
		reach           float64
		long            func(int) bool
		strays, dropped bool
	}{
		{"in pieces", 2, 20, func(i int) bool { return i%100 == 0 }, true, false},
		{"in pieces, in 3-D", 3, 40, func(i int) bool { return i%100 == 0 }, true, false},
		{"unbounded pieces", 2, math.Inf(1), unsampled(2000), true, false},
		{"lists too long", 2, math.Inf(1), unsampled(200), true, true},
		{"too many pieces", 6, 60, unsampled(3), true, true},
		{"foreseen to be dropped", 2, 200, func(i int) bool { return i%10 == 0 }, false, false},
	} {
		subscriptions, updates := mixed(r, n, c.dims, 20, func(i int) bool { return i%50 == 0 }), mixed(r, m, c.dims, c.reach, c.long)
		want := make([][]int32, m)
		for u := range want {
			want[u] = matchesOf(updates.Extent(u), subscriptions)
		}
		var matcher regions
		for path := vector.PureGo; path <= vector.Best(); path++ {
			for _, threads := range []int{1, 3} {
				got := listsOf(t, matcher.match, job.Job{Subscriptions: subscriptions, Updates: updates, Team: parallel.Team{Ctx: t.Context(), Threads: threads}, Path: path})
				for u := range want {
					if slices.Sort(got.Of(u)); !slices.Equal(got.Of(u), want[u]) {
						t.Fatalf("%s, %v, %d threads: update %d has %v; want %v", c.name, path, threads, u, got.Of(u), want[u])
					}
				}
				if strays := len(matcher.pieces.strays) > 0 || matcher.whole; strays != c.strays || matcher.whole != c.dropped {
					t.Errorf("%s, %v, %d threads: strays %v, dropped %v", c.name, path, threads, strays, matcher.whole)
				}
			}
		}
	}
}

func matchesOf(update []float64, subscriptions job.Set) (list []int32) {
	for s := range subscriptions.Len() {
		if overlap(subscriptions.Extent(s), update) {
			list = append(list, int32(s))
		}
	}
	return list
}

func overlap(x, y []float64) bool {
	for k := 0; k < len(x); k += 2 {
		if x[k] >= y[k+1] || y[k] >= x[k+1] {
			return false
		}
	}
	return true
}

func listsOf(t *testing.T, match func(*job.Job) error, j job.Job) *job.Lists {
	t.Helper()
	var output job.Output
	var lists job.Lists
	lists.Resize(j.Updates.Len())
	output.Budget.Reset(memory.Limit{Bytes: math.MaxInt64}, math.MaxInt64)
	j.Writers = output.Open(j.Team, j.Path, job.Target{Lists: &lists})
	if err := match(&j); err != nil {
		t.Fatal(err)
	}
	return &lists
}
