package sweep

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/parallelddm/parallel-ddm/ddm/internal/job"
	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// Bounds are whole numbers, so that many touch or are equal. Some updates lie beyond all subscriptions.
func TestLineTable(t *testing.T) {
	const space = 2000
	r := rand.New(rand.NewPCG(8, 8))
	intervals := func(n, longest, margin int, others ...float64) job.Set {
		s := job.Set{Dims: 1, Bounds: others}
		for range n {
			low := float64(r.IntN(space+2*margin) - margin)
			s.Bounds = append(s.Bounds, low, low+float64(r.IntN(longest+1)))
		}
		return s
	}
	inf := math.Inf(1)
	for name, c := range map[string]struct {
		subscriptions, updates job.Set
		used                   bool
	}{
		"short":               {intervals(500, 4, 0), intervals(20_000, 4, 50, -inf, inf, -inf, 7, 9, inf), true},
		"one point":           {job.Set{Dims: 1, Bounds: []float64{5, 5}}, intervals(20_000, 40, 50), true},
		"a long subscription": {intervals(500, 4, 0, 0, space), intervals(20_000, 4, 0), false},
		"long updates":        {intervals(500, 4, 0), intervals(20_000, 200, 0), false},
	} {
		var sweep Sweep
		got := listsOf(t, sweep.Match, job.Job{Subscriptions: c.subscriptions, Updates: c.updates, Team: parallel.Team{Ctx: t.Context(), Threads: 2}, Path: vector.PureGo})
		if used := len(sweep.line.u.ID) == 0; used != c.used {
			t.Errorf("%s: used is %v", name, used)
		}
		for u := range c.updates.Len() {
			if slices.Sort(got.Of(u)); !slices.Equal(got.Of(u), matchesOf(c.updates.Extent(u), c.subscriptions)) {
				t.Fatalf("%s: update %d has the wrong list", name, u)
			}
		}
	}
}
