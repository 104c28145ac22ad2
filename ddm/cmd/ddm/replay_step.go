package main

import (
	"context"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/ddm/extentio"
)

type extentKey struct {
	kind ddm.Kind
	id   string
}

// A placement is where a row puts an extent. One with no bounds removes it.
type placement struct {
	space  string
	bounds []float64
}

// A step gathers the rows of one time. It keeps only the last row of each extent, so that its memory
// follows the extents even if the whole log is one step.
type step struct {
	world  *ddm.Dynamic[string]
	rows   map[extentKey]placement
	room   int // the most rows that the map has held
	batch  ddm.Batch[string]
	spaces map[string]int32 // the number of each routing space; the unnamed one is 0
	free   []int32          // numbers whose spaces have been forgotten
}

func newStep(world *ddm.Dynamic[string]) *step {
	return &step{world: world, rows: map[extentKey]placement{}, spaces: map[string]int32{"": 0}}
}

// add reports false for the removal of an extent that does not exist.
func (s *step) add(e extentio.Event) bool {
	key := extentKey{e.Kind, e.ID}
	last, seen := s.rows[key]
	s.room = max(s.room, len(s.rows))
	switch {
	case e.Op == extentio.Set:
		s.rows[key] = placement{e.Space, append(last.bounds[:0], e.Bounds...)}
	case s.world.Has(e.Kind, e.ID):
		s.rows[key] = placement{}
		return !seen || last.bounds != nil
	default: // at most it came and went within the step
		delete(s.rows, key)
		return seen
	}
	return true
}

// apply makes the step's changes, and starts the next step.
func (s *step) apply(ctx context.Context) (ddm.Changes[string], error) {
	s.forgetEmptySpaces()
	s.batch.Reset()
	for key, row := range s.rows {
		if row.bounds == nil {
			s.batch.Remove(key.kind, key.id)
		} else {
			s.batch.SetIn(s.number(row.space), key.kind, key.id, row.bounds)
		}
	}
	if s.room > 4*len(s.rows)+64 { // or else each small step would cost as much as the largest so far
		s.rows, s.room = map[extentKey]placement{}, 0
	}
	clear(s.rows)
	return s.world.Apply(ctx, &s.batch)
}

func (s *step) number(space string) int32 {
	number, ok := s.spaces[space]
	if !ok {
		number = int32(len(s.spaces))
		if last := len(s.free) - 1; last >= 0 {
			number, s.free = s.free[last], s.free[:last]
		}
		s.spaces[space] = number
	}
	return number
}

// forgetEmptySpaces looks at every extent, so it waits until at least half of the spaces must be empty.
func (s *step) forgetEmptySpaces() {
	if len(s.spaces) <= 1+2*(s.world.Len(ddm.Subscription)+s.world.Len(ddm.Update)) {
		return
	}
	used := map[int32]bool{0: true}
	for _, kind := range []ddm.Kind{ddm.Subscription, ddm.Update} {
		_, set := s.world.Extents(kind)
		for _, number := range set.Spaces {
			used[number] = true
		}
	}
	for space, number := range s.spaces {
		if !used[number] {
			delete(s.spaces, space)
			s.free = append(s.free, number)
		}
	}
}
