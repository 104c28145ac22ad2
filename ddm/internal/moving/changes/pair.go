package changes

import (
	"math/bits"
	"slices"

	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/moving/table"
)

// A Pair is the slots of an update and a subscription, ordered by the update first.
type Pair uint64

// Of returns the pair of two slots.
func Of(subscription, update int32) Pair { return Pair(update)<<32 | Pair(subscription) }

// With pairs a slot of the given kind with one of the other.
func With(kind int, slot, other int32) Pair {
	if kind == table.Subscriptions {
		return Of(slot, other)
	}
	return Of(other, slot)
}

// Subscription returns the subscription's slot.
func (p Pair) Subscription() int32 { return int32(uint32(p)) }

// Update returns the update's slot.
func (p Pair) Update() int32 { return int32(p >> 32) }

// A Sorter is the memory for sorting pairs.
type Sorter struct {
	sorted []Pair
	ends   []int // of each range of values
}

// Sort returns the pairs of some lists, which are all below the limit, in ascending
// order. It deals them into about as many ranges of values, which leaves little to do.
func (s *Sorter) Sort(limit Pair, lists ...[]Pair) []Pair {
	n := 0
	for _, list := range lists {
		n += len(list)
	}
	shift := (32 + bits.Len(uint(limit>>32)/uint(2*n+1))) & 63
	sorted, ends := memory.Resize(s.sorted, n), memory.Resize(s.ends, int(limit>>shift)+1)
	s.sorted, s.ends = sorted, ends
	clear(ends)
	for _, list := range lists {
		for _, p := range list {
			ends[p>>shift]++
		}
	}
	start := 0
	for i, count := range ends {
		ends[i], start = start, start+count
	}
	for _, list := range lists {
		for _, p := range list {
			sorted[ends[p>>shift]] = p
			ends[p>>shift]++
		}
	}
	SortRuns(sorted, shift)
	return sorted
}

// ShortRun is the most pairs that are sorted by insertion.
const ShortRun = 24

// SortRuns sorts pairs. It is quick if they are already in the order of their bits from shift up.
func SortRuns(pairs []Pair, shift int) {
	for from := 0; from+ShortRun < len(pairs); from++ {
		if run, to := pairs[from]>>(shift&63), from+ShortRun; pairs[to]>>(shift&63) == run {
			for to < len(pairs) && pairs[to]>>(shift&63) == run {
				to++
			}
			slices.Sort(pairs[from:to])
			from = to - 1
		}
	}
	for i, p := range pairs {
		for ; i > 0 && pairs[i-1] > p; i-- {
			pairs[i] = pairs[i-1]
		}
		pairs[i] = p
	}
}
