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

func TestFootprint(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 7))
	var matcher regions
	for _, c := range []struct {
		dims  int
		reach float64 // of one update
		used  bool
	}{{2, 20, true}, {3, 5, true}, {2, math.Inf(1), false}} {
		subscriptions := mixed(r, footprintFrom, c.dims, math.Inf(1), func(i int) bool { return i%1000 == 0 })
		updates := mixed(r, 64, c.dims, c.reach, func(i int) bool { return i == 9 })
		got := listsOf(t, func(j *job.Job) error { return matcher.match(j, nil) }, job.Job{Subscriptions: subscriptions, Updates: updates, Team: parallel.Team{Ctx: t.Context(), Threads: 2}, Path: vector.Best()})
		if matcher.footprint.used != c.used {
			t.Errorf("%+v: used is %v", c, matcher.footprint.used)
		}
		for u := range updates.Len() {
			if slices.Sort(got.Of(u)); !slices.Equal(got.Of(u), matchesOf(updates.Extent(u), subscriptions)) {
				t.Fatalf("%+v: update %d has the wrong list", c, u)
			}
		}
	}
}
