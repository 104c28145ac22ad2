package ddm

import (
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/parallelddm/parallel-ddm/ddm/internal/job"
	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// This file joins Dynamic to its engine, package moving, which knows nothing of
// options, of static matching or of how errors are worded.

// A dynamicStatic runs static matches for the engine.
type dynamicStatic struct {
	layout  *dynamicLayout
	matcher Matcher
	result  Sparse
	copies  [2]Set // with the spaces taken out of the boxes
}

// Match implements rematch.Static.
func (s *dynamicStatic) Match(team parallel.Team, subscriptionBoxes, updateBoxes []float64, room int64) (*job.Lists, int64, error) {
	subscriptions, updates, r := s.set(&s.copies[0], subscriptionBoxes), s.set(&s.copies[1], updateBoxes), &s.result
	s.matcher.Threads, s.matcher.MemoryLimit = team.Threads, room
	err := s.matcher.Sparse(team.Ctx, subscriptions, updates, r)
	if full, ok := errors.AsType[*MemoryError](err); ok {
		return nil, (full.Need - job.SpanBytes*int64(updates.Len())) / s.matcher.call.output.BytesPerPair(), nil
	}
	if err != nil {
		return nil, 0, err
	}
	return &r.lists, r.Pairs(), nil
}

func (s *dynamicStatic) set(scratch *Set, boxes []float64) Set {
	dims := s.layout.dims
	if !s.layout.routed {
		return Set{Dims: dims, Bounds: boxes}
	}
	n := len(boxes) / (2*dims + 2)
	*scratch = Set{Dims: dims, Bounds: memory.Resize(scratch.Bounds, 2*dims*n), Spaces: memory.Resize(scratch.Spaces, n)}
	for i := range n {
		box := boxes[i*(2*dims+2):]
		scratch.Spaces[i] = int32(box[copy(scratch.Extent(i), box)])
	}
	return *scratch
}

// A dynamicMemoryError is a MemoryError with the way out that suits a batch.
type dynamicMemoryError struct{ sizes MemoryError }

func (e *dynamicMemoryError) Error() string {
	return "ddm: the changes of the batch need at least " + memory.Format(e.sizes.Need) + ", over the memory limit of " +
		memory.Format(e.sizes.Limit) + "; apply smaller batches, or raise MemoryLimit"
}

func (e *dynamicMemoryError) Unwrap() error { return &e.sizes }

// A dynamicLayout turns an extent into the plain half-open box that package
// moving works on. Closed highs are raised, and the routing space becomes one
// more dimension, so that a million small spaces cost no more than two large ones.
type dynamicLayout struct {
	path   vector.Path
	dims   int
	closed bool
	routed bool // whether a space other than 0 has been used
}

// dynamicSpaceRange is short, so that an index sees how well spaces separate, and exact for any int32.
func dynamicSpaceRange(space int32) (low, high float64) {
	return float64(space), float64(space) + 0x1p-20
}

func (l *dynamicLayout) appendBox(box []float64, space int32, bounds []float64) []float64 {
	for k := 1; k < len(bounds); k += 2 {
		high := bounds[k]
		if l.closed {
			high = job.NextUp(high)
		}
		box = append(box, bounds[k-1], high)
	}
	if l.routed {
		low, high := dynamicSpaceRange(space)
		box = append(box, low, high)
	}
	return box
}

// appendBounds undoes appendBox.
func (l *dynamicLayout) appendBounds(bounds, box []float64) (_ []float64, space int32) {
	for k := 1; k < 2*l.dims; k += 2 {
		high := box[k]
		if l.closed && high <= math.MaxFloat64 {
			high = -job.NextUp(-high) + 0 // the sum turns -0 into 0
		}
		bounds = append(bounds, box[k-1], high)
	}
	if l.routed {
		space = int32(box[2*l.dims])
	}
	return bounds, space
}

func (l *dynamicLayout) accepts(kind Kind, bounds []float64) bool {
	return kind <= Update && len(bounds) == 2*l.dims && l.path.ValidBounds(bounds)
}

// acceptsMoves reports whether every one of some changes gives valid bounds to an id that has a slot.
func (l *dynamicLayout) acceptsMoves(kinds []uint8, steps []dynamicStep, slots []int32, bounds []float64) bool {
	want, faults := int32(2*l.dims), int32(0)
	for i, step := range steps[:len(kinds)] {
		faults |= step.bounds ^ want | int32(kinds[i]>>1) | slots[i]>>31
	}
	return faults == 0 && l.path.ValidBounds(bounds[:int(want)*len(steps)])
}

// boxes is appendBox for changes that are all accepted. It uses the scratch memory only if it must.
func (l *dynamicLayout) boxes(scratch *[]float64, steps []dynamicStep, bounds []float64) []float64 {
	stride := 2 * l.dims
	if !l.closed && !l.routed {
		return bounds[:stride*len(steps)]
	}
	*scratch = (*scratch)[:0]
	for i, step := range steps {
		*scratch = l.appendBox(*scratch, step.space, bounds[i*stride:][:stride])
	}
	return *scratch
}

// fault says why the layout does not accept the named extent.
func (l *dynamicLayout) fault(kind Kind, name string, bounds []float64) error {
	if kind > Update {
		return dynamicKindError(kind)
	}
	if len(bounds) != 2*l.dims {
		count := strconv.Itoa(len(bounds))
		if len(bounds) > 2*MaxDims { // a batch keeps no more
			count = "more than " + strconv.Itoa(2*MaxDims)
		}
		return fmt.Errorf("ddm: %s has %s bounds; want %d, a low and a high for each dimension", name, count, 2*l.dims)
	}
	k := 0
	for isRange(bounds[k], bounds[k+1]) {
		k += 2
	}
	return fmt.Errorf("ddm: %s, dimension %d: %s", name, k/2, boundsFault(bounds[k], bounds[k+1]))
}

func dynamicKindError(kind Kind) error {
	return fmt.Errorf("ddm: %v is neither Subscription nor Update", kind)
}

func dynamicUnknown[ID comparable](kind Kind, id ID) error {
	return fmt.Errorf("ddm: %s: %w", dynamicName(kind, id), ErrUnknownID)
}

// dynamicName quotes text, in which spaces and emptiness would not show.
func dynamicName[ID comparable](kind Kind, id ID) string {
	if text, ok := any(id).(string); ok {
		return fmt.Sprintf("%v %q", kind, text)
	}
	return fmt.Sprintf("%v %v", kind, id)
}
