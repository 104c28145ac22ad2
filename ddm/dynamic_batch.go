package ddm

import (
	"context"
	"fmt"
	"strings"

	"github.com/parallelddm/parallel-ddm/ddm/internal/idmap"
	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// A Batch is a list of changes, such as those of one tick, for [Dynamic.Apply]
// to check and make. The zero Batch is empty and ready to use. It is filled by
// one goroutine at a time, and copies the bounds that it is given.
type Batch[ID comparable] struct {
	// These have an element for each change.
	ids   []ID
	kinds []uint8
	steps []dynamicStep

	bounds []float64 // change after change
	routed bool
}

// A dynamicStep is the rest of a change.
type dynamicStep struct {
	space  int32
	bounds int32 // how many, up to one more than any extent can have; or removal
}

const removal = -1

// Set adds a change that is like [Dynamic.Set].
func (b *Batch[ID]) Set(kind Kind, id ID, bounds []float64) { b.SetIn(0, kind, id, bounds) }

// SetIn adds a change that is like [Dynamic.SetIn].
func (b *Batch[ID]) SetIn(space int32, kind Kind, id ID, bounds []float64) {
	bounds = bounds[:min(len(bounds), 2*MaxDims+1)]
	b.bounds = append(b.bounds, bounds...)
	b.add(kind, id, dynamicStep{space, int32(len(bounds))})
	b.routed = b.routed || space != 0
}

// Remove adds a change that is like [Dynamic.Remove].
func (b *Batch[ID]) Remove(kind Kind, id ID) { b.add(kind, id, dynamicStep{bounds: removal}) }

func (b *Batch[ID]) add(kind Kind, id ID, step dynamicStep) {
	b.ids = append(b.ids, id)
	b.kinds = append(b.kinds, uint8(kind))
	b.steps = append(b.steps, step)
}

// Len returns the number of changes.
func (b *Batch[ID]) Len() int { return len(b.steps) }

// Reset empties the batch and keeps its memory.
func (b *Batch[ID]) Reset() {
	clear(b.ids)
	*b = Batch[ID]{ids: b.ids[:0], kinds: b.kinds[:0], steps: b.steps[:0], bounds: b.bounds[:0]}
}

// A BatchError reports the first change of a batch that cannot be made.
type BatchError struct {
	Change int   // the position in the batch, from 0
	Err    error // what Set or Remove would have returned
}

func (e *BatchError) Error() string {
	return fmt.Sprintf("ddm: change %d of the batch: %s", e.Change, strings.TrimPrefix(e.Err.Error(), "ddm: "))
}

// Unwrap returns e.Err.
func (e *BatchError) Unwrap() error { return e.Err }

// Apply makes a batch's changes in order, and returns the net changes: the
// pairs that match only afterwards, and those that matched only before. It
// neither changes nor keeps the batch.
//
// Each list has the pairs of an update together. Their order depends only on
// the calls that have changed d: not on the options, the machine or the run.
//
// Apply chooses its method by the share of extents that changed. A batch in which
// all move costs a static match, and then as much again or more to store the
// bounds and compare the pairs: most in a dense crowd. A
// smaller batch usually costs less, and on one thread at most about three times
// as much. docs/peers.md in the repository has recorded times.
//
// A bad change gives a *BatchError, changes that would pass the memory limit a
// *MemoryError, and a cancelled context its error. After any error, none of the
// batch has been applied.
func (d *Dynamic[ID]) Apply(ctx context.Context, batch *Batch[ID]) (Changes[ID], error) {
	if batch.routed {
		d.enableSpaces()
	}
	team := d.team(ctx)
	if err := d.world.Apply(team, func() error { return d.stage(team, batch) }); err != nil {
		return Changes[ID]{}, err
	}
	return d.report.changes(), nil
}

// A dynamicStager is the scratch memory for staging a batch.
type dynamicStager[ID comparable] struct {
	batch *Batch[ID]
	slots []int32 // of each change's id, before the batch
	// lookUp is bound once, since the func value of a generic method is an allocation.
	lookUp func(d *Dynamic[ID], worker, block int)
}

// dynamicBlock is the number of changes that a thread takes at a time.
const dynamicBlock = 1 << 13

// stage checks the changes and gives them to the world, a group at a time.
func (d *Dynamic[ID]) stage(team parallel.Team, batch *Batch[ID]) error {
	s := &d.batch
	s.batch, s.slots = batch, memory.Resize(s.slots, batch.Len())
	err := parallel.For(team, parallel.Blocks(batch.Len(), dynamicBlock), d, s.lookUp)
	slots, bounds := s.slots, batch.bounds
	if s.batch = nil; err == nil && len(slots) > 2*(d.Len(Subscription)+d.Len(Update))+dynamicBlock {
		// Such a batch is a load, or repeats its ids. Neither is a reason to keep this much scratch memory.
		s.slots = nil
		var unknown [2]int
		for i, slot := range slots {
			unknown[batch.kinds[i]&1] += vector.Bit(slot == idmap.None)
		}
		for kind, n := range unknown {
			d.world.Tables[kind].Reserve(n)
			d.ids[kind].Reserve(n)
		}
	}
	for from := 0; from < batch.Len() && err == nil; from += idmap.Group {
		to, next := min(from+idmap.Group, batch.Len()), min(from+2*idmap.Group, batch.Len())
		d.world.Tables.Expect(batch.kinds[to:next], slots[to:next])
		if from%dynamicBlock == 0 {
			err = team.Ctx.Err()
		}
		// Usually a whole group gives valid bounds to known ids.
		if kinds, steps := batch.kinds[from:to], batch.steps[from:to]; d.layout.acceptsMoves(kinds, steps, slots[from:to], bounds) {
			d.world.Tables.StageAll(kinds, slots[from:to], d.layout.boxes(&d.box, steps, bounds))
			bounds = bounds[2*d.layout.dims*len(steps):]
			continue
		}
		for i := from; i < to; i++ {
			if slots[i] == idmap.None { // stageOne will look for the id again
				d.ids[batch.kinds[i]&1].Prefetch(batch.ids[i])
			}
		}
		for i := from; i < to; i++ {
			n := max(batch.steps[i].bounds, 0)
			if err := d.stageOne(batch.steps[i], Kind(batch.kinds[i]), batch.ids[i], slots[i], bounds[:n]); err != nil {
				return &BatchError{Change: i, Err: err}
			}
			bounds = bounds[n:]
		}
	}
	return err
}

func (d *Dynamic[ID]) lookUp(_, block int) {
	finder, batch := idmap.Finder[ID]{Maps: d.ids}, d.batch.batch
	for from, end := parallel.Block(batch.Len(), dynamicBlock, block); from < end; from += idmap.Group {
		to := min(from+idmap.Group, end)
		finder.Find(d.batch.slots[from:to], batch.kinds[from:to], batch.ids[from:to])
	}
}

// stageOne leaves a removed id its slot until the batch is over, so an id
// that comes back is the same extent, and no other takes its place.
func (d *Dynamic[ID]) stageOne(step dynamicStep, kind Kind, id ID, slot int32, box []float64) (err error) {
	if kind > Update {
		return dynamicKindError(kind)
	}
	if slot == idmap.None {
		slot = d.ids[kind].Find(id) // the batch itself may have added it
	}
	if step.bounds == removal {
		if slot == idmap.None || d.world.Tables[kind].Box(slot) == nil {
			return dynamicUnknown(kind, id)
		}
		d.world.Tables[kind].Stage(slot, nil)
		return nil
	}
	if !d.layout.accepts(kind, box) {
		return d.layout.fault(kind, dynamicName(kind, id), box)
	}
	box = d.layout.appendBox(d.box[:0], step.space, box)
	if slot == idmap.None {
		if slot, err = d.claim(kind, id, box); err != nil {
			return err
		}
	}
	d.world.Tables[kind].Stage(slot, box)
	return nil
}
