package worker

import (
	"errors"
	"math"
	"runtime/debug"

	"github.com/biogo/store/interval"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
)

// An element is an interval in biogo's IntTree, the faster of its two trees.
type element struct {
	interval.IntRange
	id int32
}

func (e *element) Overlap(r interval.IntRange) bool { return e.Start < r.End && r.Start < e.End }
func (e *element) Range() interval.IntRange         { return e.IntRange }
func (e *element) ID() uintptr                      { return uintptr(e.id) }

// ordinal maps bounds to integers in the same order. The tree subtracts them, so
// they must stay within 63 bits: magnitudes are held between 2^-256 and 2^256.
func ordinal(bound float64) int {
	const least, most = 0x1p-256, 0x1p256
	magnitude := int(math.Float64bits(min(max(math.Abs(bound), least), most)) - math.Float64bits(least))
	if bound < 0 {
		return -magnitude
	}
	return magnitude
}

func newElement(bounds []float64, id int) element {
	return element{interval.IntRange{Start: ordinal(bounds[0]), End: ordinal(bounds[1])}, int32(id)}
}

func elements(set ddm.Set) []element {
	all := make([]element, set.Len())
	for i := range all {
		all[i] = newElement(set.Extent(i), i)
	}
	return all
}

func buildTree(all []element) (*interval.IntTree, error) {
	tree := new(interval.IntTree)
	for i := range all {
		if err := tree.Insert(&all[i], true); err != nil {
			return nil, err
		}
	}
	tree.AdjustRanges()
	return tree, nil
}

// biogo indexes the smaller set and queries it with the other. Setting: pairs.
func biogo(s settings, p *protocol.Problem) task {
	debug.SetGCPercent(-1) // its garbage is collected between calls
	indexed, queries := elements(p.Subscriptions), elements(p.Updates)
	swapped := len(indexed) > len(queries)
	if swapped {
		indexed, queries = queries, indexed
	}
	result := newLists(s.number("pairs"), len(queries))
	store := func(e interval.IntInterface) bool {
		result.found = append(result.found, e.(*element).id)
		return false
	}
	return result.task(!swapped, func() error {
		tree, err := buildTree(indexed)
		if err != nil {
			return err
		}
		for i := range queries {
			tree.DoMatching(store, &queries[i])
			result.endQuery()
		}
		return nil
	})
}

// biogoDynamic keeps a tree for each set. A move removes, inserts, and queries the old and the new interval.
func biogoDynamic(p *protocol.Problem) (task, error) {
	debug.SetGCPercent(-1)
	sets := [2][]element{elements(p.Subscriptions), elements(p.Updates)}
	subscriptions, errS := buildTree(sets[0])
	updates, errU := buildTree(sets[1])
	trees := [2]*interval.IntTree{subscriptions, updates}

	var log ddm.Changes[int32]
	var old element
	report := func(to *[]ddm.Pair[int32], kind ddm.Kind, in, notIn *element) {
		trees[1-kind].DoMatching(func(e interval.IntInterface) bool {
			if other := e.(*element); !notIn.Overlap(other.IntRange) {
				ids := [2]int32{in.id, other.id}
				*to = append(*to, ddm.Pair[int32]{Subscription: ids[kind], Update: ids[1-kind]})
			}
			return false
		}, in)
	}
	return singleMoves(p, &log, func(kind ddm.Kind, id int32, bounds []float64) error {
		e := &sets[kind][id]
		if err := trees[kind].Delete(e, false); err != nil {
			return err
		}
		old, *e = *e, newElement(bounds, int(id))
		report(&log.Ended, kind, &old, e)
		report(&log.Began, kind, e, &old)
		return trees[kind].Insert(e, false)
	}), errors.Join(errS, errU)
}
