package sweep

import (
	"math"
	"math/bits"

	"github.com/parallelddm/parallel-ddm/ddm/internal/scale"
)

// Only the updates are split, and a subscription is copied to every part that it
// crosses. Long and thin subscriptions cross ever more parts as small updates are
// split. The other way round, the first splits sort the long extents by their
// direction, and few are crossed after that. So the sets then change places.

// The costs that decide it are in units of one copy of a subscription.
const (
	extentCost    = 2 // of matching an extent that is never copied
	ungroupedCost = 1 // of a pair that must be turned back
	// partUpdates is about how many updates are left in a part when splitting ends.
	partUpdates = 64
	// The estimates are rough, so a swap must promise to be this many times as fast.
	swapGain = 2
)

// orient plans the regions, and reports whether it has swapped the job's sets.
func (r *regions) orient() bool {
	r.prepare(r.Updates)
	n, m := r.Subscriptions.Len(), r.Updates.Len()
	least := extentCost * float64(n+m)
	saving := (least+r.copies(n))/swapGain - least
	if saving <= 0 || r.Frugal {
		return false
	}
	// How often would the updates be copied, if they were subscriptions to the same parts?
	r.plan(r.Updates)
	saving -= r.copies(m)
	swap := saving > 0 && saving > ungroupedCost*r.pairs()
	if swap {
		r.Swap()
	}
	r.prepare(r.Updates)
	return swap
}

// copies estimates how many extra copies of the plan's n candidates all the splits will make. It
// takes those that the plan's last two levels add, which then grow with the square root of the parts.
func (r *regions) copies(n int) float64 {
	if !r.routed || r.count < 4 {
		return 0
	}
	last := bits.Len(uint(r.count)) - 1
	added := float64(max(r.reached[last]-r.reached[last-2], 0)) / float64(min(n, r.count*samplesPerRegion))
	return 2 * added * float64(n) * math.Sqrt(float64(r.input.Len())/float64(partUpdates*r.count))
}

// pairs estimates the number of pairs, from a sample that takes about one test for each extent.
func (r *regions) pairs() float64 {
	d, n, m := &r.workers[0].divider, r.Subscriptions.Len(), r.input.Len()
	size, subscriptions := int(math.Sqrt(float64(n+m))), &d.subscriptions[0]
	scale.Spread(d.resize(subscriptions, min(n, size)), n)
	scale.Spread(d.resize(&d.updates, min(m, size)), m)
	r.load(subscriptions, &d.updates, r.Subscriptions)
	found := 0
	for k := range d.updates.Len() {
		matches := d.filter(1, subscriptions, d.updates.Row(k))
		found += matches.Len()
	}
	return float64(found) * float64(n) / float64(subscriptions.Len()) * float64(m) / float64(d.updates.Len())
}
