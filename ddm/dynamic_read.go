package ddm

import (
	"context"
	"errors"
	"iter"
	"slices"

	"github.com/parallelddm/parallel-ddm/ddm/internal/idmap"
)

// Len returns the number of extents of a kind.
func (d *Dynamic[ID]) Len(kind Kind) int {
	if kind > Update {
		return 0
	}
	return d.world.Tables[kind].Len()
}

// Has reports whether an extent exists.
func (d *Dynamic[ID]) Has(kind Kind, id ID) bool {
	return kind <= Update && d.ids[kind].Find(id) != idmap.None
}

// Bounds appends to bounds those of an extent, and returns the extended slice and the
// extent's routing space. With Closed, a high bound of math.MaxFloat64 comes back as +Inf.
func (d *Dynamic[ID]) Bounds(bounds []float64, kind Kind, id ID) (_ []float64, space int32, err error) {
	slot, err := d.find(kind, id)
	if err == nil {
		bounds, space = d.layout.appendBounds(bounds, d.world.Tables[kind].Box(slot))
	}
	return bounds, space, err
}

// Extents returns a copy of all the extents of a kind: ids[i] has extent i of
// the set, in the space set.Spaces[i]. To restore a world, set those of both kinds in a new one.
func (d *Dynamic[ID]) Extents(kind Kind) (ids []ID, set Set) {
	n := d.Len(kind)
	if set.Dims = d.layout.dims; n == 0 {
		return nil, set
	}
	ids, set.Bounds, set.Spaces = make([]ID, 0, n), make([]float64, 0, 2*set.Dims*n), make([]int32, n)
	for slot, box := range d.world.Tables[kind].All() {
		set.Bounds, set.Spaces[len(ids)] = d.layout.appendBounds(set.Bounds, box)
		ids = append(ids, d.ids[kind].IDs()[slot])
	}
	return ids, set
}

// Pairs yields every pair that matches, with those of an update together. It matches a
// copy of the extents, so the loop may change d, and needs no memory for the pairs.
func (d *Dynamic[ID]) Pairs() iter.Seq[Pair[ID]] {
	return func(yield func(Pair[ID]) bool) {
		subscriptionIDs, subscriptions := d.Extents(Subscription)
		updateIDs, updates := d.Extents(Update)
		if !d.layout.routed {
			subscriptions.Spaces, updates.Spaces = nil, nil
		}
		matcher := Matcher{Threads: d.threads, Closed: d.layout.closed}
		// The extents are valid, so the only error is the one that stops the stream.
		_ = matcher.Stream(context.Background(), subscriptions, updates, func(update int, matches []int32) error {
			for _, s := range matches {
				p := Pair[ID]{subscriptionIDs[s], updateIDs[update]}
				if (!d.report.skipSameID || p.Subscription != p.Update) && !yield(p) {
					return errors.New("stop")
				}
			}
			return nil
		})
	}
}

// Matches appends to ids those of the other kind that match an extent, in no
// particular order, and returns the extended slice.
func (d *Dynamic[ID]) Matches(ids []ID, kind Kind, id ID) ([]ID, error) {
	slot, err := d.find(kind, id)
	if err != nil {
		return ids, err
	}
	known := len(ids)
	if ids = d.search(ids, 1-kind, d.world.Tables[kind].Box(slot)); d.report.skipSameID {
		ids = ids[:known+len(slices.DeleteFunc(ids[known:], func(other ID) bool { return other == id }))]
	}
	return ids, nil
}

// Query appends to ids the extents of a kind that overlap a box in routing
// space 0, in no particular order, and returns the extended slice.
func (d *Dynamic[ID]) Query(ids []ID, kind Kind, bounds []float64) ([]ID, error) {
	return d.QueryIn(ids, 0, kind, bounds)
}

// QueryIn is Query in the given routing space.
func (d *Dynamic[ID]) QueryIn(ids []ID, space int32, kind Kind, bounds []float64) ([]ID, error) {
	if !d.layout.accepts(kind, bounds) {
		return ids, d.layout.fault(kind, "query", bounds)
	}
	if space != 0 && !d.layout.routed {
		return ids, nil
	}
	var buffer [2*MaxDims + 2]float64
	return d.search(ids, kind, d.layout.appendBox(buffer[:0], space, bounds)), nil
}

func (d *Dynamic[ID]) search(ids []ID, kind Kind, box []float64) []ID {
	d.world.Index.Query(int(kind), box, func(slots []int32) {
		ids = slices.Grow(ids, len(slots))
		for _, slot := range slots {
			ids = append(ids, d.ids[kind].IDs()[slot])
		}
	})
	return ids
}
