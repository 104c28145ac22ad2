package moving

import "github.com/parallelddm/parallel-ddm/ddm/internal/moving/search"

// A Method is a way to find the net changes of a batch. All give the same answer.
type Method int

// The methods, each in the package of its name.
const (
	Search Method = iota
	Screen
	Rematch
	methods
	// Cheapest is not a method, but leaves the choice to each batch.
	Cheapest Method = -1
)

// counts is all that the choice of a method depends on.
type counts struct {
	dims, slots, movers int
	pairs               int64 // before the batch
	// What each method lacks, because others took the last batches.
	unindexed            int // boxes missing from the indexes that the movers would search
	unrounded, unmatched bool
	unfit                [methods]bool
	regret               float64 // from the last choice
}

// A choice is a method, and what led to it. Times are in nanoseconds.
type choice struct {
	method    Method
	allowance int64   // the screen's work after which another method would have finished
	regret    float64 // the time lost lately by not making the quickest method ready
}

// choose picks the method that is likely to take least time. Making a method
// ready seldom pays within one batch, so that is done once the time lost by
// not doing so has grown as large as its cost.
//
// The figures are rough fits to BenchmarkDynamicTick in package ddm. Only their ratios matter.
func choose(c counts) choice {
	slots, movers, pairs := float64(c.slots), float64(c.movers), float64(c.pairs)
	dims, matches := min(c.dims, 4), 2*pairs/slots // those of one box
	// uncached goes from 0 to 1 as the tables outgrow the cache, which slows the screen most.
	uncached := slots * slots / (slots*slots + 200_000*200_000)
	perSearch, slow := (200+250*uncached)*float64(1+dims), 1+6*uncached
	match := 4000 + 14*float64(dims)*(1+1.5*uncached)*slots
	running := [methods]float64{
		Search:  movers * (perSearch + 8*matches),
		Screen:  2000 + 2*slots + movers*(float64(int(20)<<dims)+12*matches)*slow,
		Rematch: match + 4*pairs,
	}
	var setUp [methods]float64
	// A few searches can scan the tables instead.
	setUp[Search] = perSearch / 2 * min(float64(c.unindexed), movers*slots/2/search.ScansPerBuild)
	if c.unrounded {
		setUp[Screen] = 10 * slots
	}
	if c.unmatched {
		setUp[Rematch] = 0.7*match + 1.5*pairs
	}

	quickest, now, rival := Search, Search, running[Search]+setUp[Search]
	for m := Screen; m < methods; m++ {
		if !c.unfit[m] && running[m] < running[quickest] {
			quickest = m
		}
		if !c.unfit[m] && running[m]+setUp[m] < running[now]+setUp[now] {
			now = m
		}
	}
	if !c.unfit[Rematch] {
		rival = min(rival, running[Rematch])
	}
	picked := choice{now, int64(rival/slow/2 + slots), c.regret + running[now] + setUp[now] - running[quickest]}
	if now == quickest || picked.regret >= setUp[quickest] {
		picked.method, picked.regret = quickest, 0
	}
	return picked
}
