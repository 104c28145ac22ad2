package moving

import "math"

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

// A choice is a method, and the limits on its work. Times are in nanoseconds.
type choice struct {
	method    Method
	allowance int64   // the method's work, in its own units, after which another would have finished
	mayIndex  bool    // whether a search may bring the indexes up to date within the batch
	catchUp   int     // otherwise, how many boxes to index after it
	regret    float64 // the time lost lately by not making the quickest method ready
}

func unlimited(m Method) choice { return choice{method: m, allowance: math.MaxInt64, mayIndex: true} }

// choose picks the method that is likely to take least time. Making a method
// ready seldom pays within one batch, so that is done once the time lost by
// not doing so has grown as large as its cost.
//
// A full match suits every shape, so no batch may spend longer than that would
// take on searches in vain, on the screen, or on indexing. Only if its pairs are
// too many to store is search the last resort, and has no limit.
func choose(c counts) choice {
	e, limit := estimate(c), math.Inf(1)
	if c.unfit[Rematch] {
		c.unfit[Search] = false
	} else {
		limit = e.running[Rematch]
	}
	indexing := e.perIndexed * float64(c.unindexed)
	if indexing <= limit {
		e.setUp[Search] = indexing
	}
	var total [methods]float64
	quickest, now := Search, Search
	for m := range methods {
		if c.unfit[m] {
			e.running[m] = math.Inf(1)
		}
		if total[m] = e.running[m] + e.setUp[m]; total[m] < total[now] {
			now = m
		}
		if e.running[m] < e.running[quickest] {
			quickest = m
		}
	}

	picked := unlimited(now)
	picked.mayIndex, picked.regret = indexing <= limit, c.regret+total[now]-e.running[quickest]
	if quickest == Search && !picked.mayIndex {
		if picked.regret >= indexing {
			picked.catchUp, picked.regret = int(limit/e.perIndexed), picked.regret-limit
		}
	} else if now == quickest || picked.regret >= e.setUp[quickest] {
		picked.method, picked.regret = quickest, 0
	}
	if picked.method == Screen {
		picked.allowance = int64(min(total[Search], limit)/e.perLink) + int64(c.slots)
	} else if !c.unfit[Rematch] {
		picked.allowance = int64(limit / e.perVisit)
	}
	return picked
}

// costs are the likely times of a batch's work.
type costs struct {
	running, setUp                [methods]float64 // if a method is ready, and what it needs if not
	perIndexed, perVisit, perLink float64          // a box, a node of its tree, and a unit of the screen's work
}

// estimate holds rough fits to BenchmarkDynamicTick in package ddm. Only their ratios matter.
func estimate(c counts) costs {
	slots, movers, pairs := float64(c.slots), float64(c.movers), float64(c.pairs)
	dims, matches := min(c.dims, 4), 2*pairs/slots // those of one box
	// uncached goes from 0 to 1 as the tables outgrow the cache, which slows the screen most.
	uncached := slots * slots / (slots*slots + 200_000*200_000)
	perSearch, slow := (200+250*uncached)*float64(1+dims), 1+6*uncached
	match := 4000 + 14*float64(c.dims)*(1+1.5*uncached)*slots
	e := costs{perIndexed: perSearch / 2, perVisit: perSearch / 32, perLink: 2 * slow}
	e.running = [methods]float64{
		Search:  movers * (perSearch + 8*matches),
		Screen:  2000 + 2*slots + movers*(float64(int(20)<<dims)+12*matches)*slow,
		Rematch: match + 4*pairs,
	}
	e.setUp[Search] = movers * 5 * float64(dims) * slots // to scan the tables, at worst; choose may index them instead
	if c.unrounded {
		e.setUp[Screen] = 10 * slots
	}
	if c.unmatched {
		e.setUp[Rematch] = 0.7*match + 1.5*pairs
	}
	return e
}
