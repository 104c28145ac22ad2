package worker

import (
	"context"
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
	return task{
		work: func(context.Context) error {
			tree, err := buildTree(indexed)
			if err != nil {
				return err
			}
			for i := range queries {
				tree.DoMatching(store, &queries[i])
				result.endQuery()
			}
			return nil
		},
		check: func(r *protocol.Reply) error {
			result.drain(&r.Answer, !swapped)
			return nil
		},
	}
}

// biogoDynamic keeps a tree for each set. A move removes, inserts, and queries the old and the new interval.
func biogoDynamic(p *protocol.Problem) (task, error) {
	debug.SetGCPercent(-1)
	sets := [2][]element{elements(p.Subscriptions), elements(p.Updates)}
	subscriptions, errS := buildTree(sets[0])
	updates, errU := buildTree(sets[1])
	trees := [2]*interval.IntTree{subscriptions, updates}

	log := &moveLog{problem: p}
	var old element
	report := func(m move, in, notIn *element, began bool) {
		trees[1-m.set].DoMatching(func(e interval.IntInterface) bool {
			if other := e.(*element); !notIn.Overlap(other.IntRange) {
				ids := [2]int32{in.id, other.id}
				log.changes = append(log.changes, change{ids[m.set], ids[1-m.set], began})
			}
			return false
		}, in)
	}
	return log.task(func(m move) error {
		e := &sets[m.set][m.id]
		if err := trees[m.set].Delete(e, false); err != nil {
			return err
		}
		old, *e = *e, newElement(m.bounds, m.id)
		report(m, &old, e, false)
		report(m, e, &old, true)
		return trees[m.set].Insert(e, false)
	}), errors.Join(errS, errU)
}
