package moving

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestChoose(t *testing.T) {
	const n, crowd = 100_000, 200 * 100_000
	only := func(unfit ...Method) (set [methods]bool) {
		for _, m := range unfit {
			set[m] = true
		}
		return set
	}
	for name, c := range map[string]struct {
		counts
		want Method
	}{
		"a few move":                        {counts{movers: 100, pairs: n}, Search},
		"a hundredth move":                  {counts{movers: n / 100, pairs: n}, Screen},
		"a tenth move":                      {counts{movers: n / 10, pairs: n}, Screen},
		"a third move":                      {counts{movers: n / 3, pairs: n}, Rematch},
		"a load":                            {counts{movers: n, unindexed: n, unrounded: true, unmatched: true}, Rematch},
		"a few move, with no index":         {counts{movers: 100, pairs: n, unindexed: n}, Screen},
		"one moves, with nothing ready":     {counts{movers: 1, pairs: n, unindexed: n, unrounded: true}, Search},
		"a quarter move, after small ticks": {counts{movers: n / 4, pairs: n, unmatched: true}, Screen},
		"the screen rests, and few move":    {counts{movers: n / 100, pairs: n, unfit: only(Screen)}, Search},
		"the screen rests, and many move":   {counts{movers: n / 10, pairs: n, unfit: only(Screen)}, Rematch},
		"search rests too, and few move":    {counts{movers: n / 100, pairs: n, unfit: only(Search, Screen)}, Rematch},
		"all have given up":                 {counts{movers: n / 100, pairs: n, unfit: only(Search, Screen, Rematch)}, Search},
		"a twentieth of a crowd move":       {counts{movers: n / 20, pairs: crowd}, Search},
		"a whole crowd moves":               {counts{movers: n, pairs: crowd}, Rematch},
		"too large a crowd moves":           {counts{movers: n, pairs: 10 * crowd, unfit: only(Rematch)}, Search},
		"nothing else is left":              {counts{movers: n, pairs: n, unindexed: n, unfit: only(Screen, Rematch)}, Search},
	} {
		if c.dims, c.slots = 2, n; choose(c.counts).method != c.want {
			t.Errorf("%s: chose method %d; want %d", name, choose(c.counts).method, c.want)
		}
	}
}

// One batch is no reason to make a method ready, but a run of them is.
func TestChooseMakesTheQuickestMethodReady(t *testing.T) {
	for want, c := range map[Method]counts{Search: {movers: 100, unindexed: 100_000}, Rematch: {movers: 25_000, unmatched: true}} {
		c.dims, c.slots, c.pairs = 2, 100_000, 100_000
		batches := 1
		for picked := choose(c); picked.method != want && batches < 1000; picked = choose(c) {
			c.regret, c.unindexed = picked.regret, max(0, c.unindexed-picked.catchUp)
			batches++
		}
		if batches == 1 || batches == 1000 {
			t.Errorf("method %d was chosen for batch %d", want, batches)
		}
	}
}

// While a full match is possible, no choice allows much more than its time for any other work.
func TestChooseBoundsAllWorkByAFullMatch(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	upTo := func(most int) int { return int(math.Pow(float64(most), r.Float64())) }
	for range 20_000 {
		c := counts{dims: upTo(64), slots: 1 + upTo(1e8), unrounded: r.IntN(2) == 0, unmatched: r.IntN(2) == 0, regret: float64(upTo(1e12))}
		c.movers, c.pairs, c.unindexed = upTo(c.slots), int64(upTo(1e9)), r.IntN(2)*upTo(c.slots)
		c.unfit[Search], c.unfit[Screen] = r.IntN(4) == 0, r.IntN(2) == 0
		picked, e := choose(c), estimate(c)
		work := map[string]float64{"catching up": float64(picked.catchUp) * e.perIndexed}
		switch picked.method {
		case Search:
			work["visits in vain"] = float64(picked.allowance) * e.perVisit
			if picked.mayIndex {
				work["indexing"] = float64(c.unindexed) * e.perIndexed
			} else {
				work["scans"] = e.setUp[Search] / 2 // they spare the match of the state before
			}
		case Screen:
			work["the screen"] = float64(picked.allowance-int64(c.slots)) * e.perLink
		}
		for name, time := range work {
			if time > 1.001*e.running[Rematch] || c.unfit[picked.method] {
				t.Fatalf("%+v: chose %+v, with %.1f matches for %s", c, picked, time/e.running[Rematch], name)
			}
		}
	}
}
