package ddm

import (
	"context"
	"iter"

	"github.com/parallelddm/parallel-ddm/ddm/internal/idmap"
	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/moving/changes"
	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
)

// A Pair is a subscription and an update, by the caller's ids.
type Pair[ID comparable] struct {
	Subscription, Update ID
}

// Changes lists the pairs that began to match and those that ceased to. The
// slices belong to the Dynamic, and are valid until the next call that may change it.
type Changes[ID comparable] struct {
	Began, Ended []Pair[ID]
}

// BySubscription yields each subscription that the last successful Set, SetIn, Remove
// or Apply gave any changes, once, with those changes: one message for each receiver.
// It reads the lists that the call returned, so do not reorder them first. It takes
// about O(K) for K changes. The slices are valid until it is next ranged over.
func (d *Dynamic[ID]) BySubscription() iter.Seq2[ID, Changes[ID]] { return d.report.bySubscription }

// A dynamicReport holds the changes of the last call.
type dynamicReport[ID comparable] struct {
	ids        [2]*idmap.Map[ID]
	skipSameID bool
	oversized  bool // whether the next call should drop the lists' memory
	dynamicLists[ID]

	deltas []changes.Delta
	// translate is bound once, since the func value of a generic method is an allocation.
	translate func(r *dynamicReport[ID], worker, task int)
}

type dynamicLists[ID comparable] struct {
	pairs  [2][]Pair[ID] // began, ended
	slots  [2][]int32    // of each pair's subscription
	starts [][2]int      // of each delta in the two lists

	keys    []changes.Pair
	sorter  changes.Sorter
	grouped []Pair[ID]
}

func (r *dynamicReport[ID]) changes() Changes[ID] { return Changes[ID]{r.pairs[0], r.pairs[1]} }

// publish turns pairs of slots into pairs of ids.
func (r *dynamicReport[ID]) publish(threads int, deltas []changes.Delta) {
	if r.oversized {
		r.dynamicLists, r.oversized = dynamicLists[ID]{}, false
	}
	var total [2]int
	r.deltas, r.starts = deltas, r.starts[:0]
	for _, delta := range deltas {
		r.starts = append(r.starts, total)
		total = [2]int{total[0] + len(delta[0]), total[1] + len(delta[1])}
	}
	for list, n := range total {
		r.pairs[list], r.slots[list] = resizePairs(r.pairs[list], n), memory.Resize(r.slots[list], n)
	}
	if total[0]+total[1] >= 4*dynamicBlock { // the batch stands by now, so it is too late to cancel
		_ = parallel.For(parallel.Team{Ctx: context.Background(), Threads: threads}, len(deltas)*2, r, r.translate)
	} else if total != [2]int{} {
		for task := range len(deltas) * 2 {
			r.translateList(0, task)
		}
	}
	r.deltas = nil
	for list := 0; r.skipSameID && list < len(r.pairs); list++ {
		pairs, slots, kept := r.pairs[list], r.slots[list], 0
		for i, p := range pairs {
			if pairs[kept], slots[kept] = p, slots[i]; p.Subscription != p.Update {
				kept++
			}
		}
		r.pairs[list], r.slots[list] = resizePairs(pairs, kept), slots[:kept]
	}
}

func (r *dynamicReport[ID]) translateList(_, task int) {
	list, subscriptions, updates := task%2, r.ids[Subscription].IDs(), r.ids[Update].IDs()
	from, start := r.deltas[task/2][list], r.starts[task/2][list]
	pairs, slots := r.pairs[list][start:][:len(from)], r.slots[list][start:][:len(from)]
	for i, p := range from {
		pairs[i], slots[i] = Pair[ID]{subscriptions[p.Subscription()], updates[p.Update()]}, p.Subscription()
	}
}

// resizePairs returns a list of n pairs. Beyond them it keeps no id alive.
func resizePairs[ID comparable](pairs []Pair[ID], n int) []Pair[ID] {
	if n < len(pairs) {
		clear(pairs[n:])
	}
	return memory.Resize(pairs, n)
}

func (r *dynamicReport[ID]) bySubscription(yield func(ID, Changes[ID]) bool) {
	// A key is a subscription's slot, above a position in the two lists laid end to end.
	const positionBits, position = 35, 1<<35 - 1
	keys, limit, began := r.keys[:0], changes.Pair(0), changes.Pair(len(r.pairs[0]))
	for _, slots := range r.slots {
		for _, slot := range slots {
			key := changes.Pair(slot)<<positionBits | changes.Pair(len(keys))
			keys, limit = append(keys, key), max(limit, key+1)
		}
	}
	r.keys, r.grouped = keys, resizePairs(r.grouped, len(keys))
	keys, grouped := r.sorter.Sort(limit, keys), r.grouped
	for i, key := range keys {
		if at := key & position; at < began {
			grouped[i] = r.pairs[0][at]
		} else {
			grouped[i] = r.pairs[1][at-began]
		}
	}
	for from, to := 0, 0; from < len(keys); from = to {
		middle := from
		for ; to < len(keys) && keys[to]>>positionBits == keys[from]>>positionBits; to++ {
			if keys[to]&position < began {
				middle++
			}
		}
		if !yield(grouped[from].Subscription, Changes[ID]{grouped[from:middle:middle], grouped[middle:to:to]}) {
			return
		}
	}
}
