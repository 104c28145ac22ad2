package job

import (
	"errors"

	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// ErrFull reports that the pairs did not fit the budget.
var ErrFull = errors.New("ddm: out of room for pairs")

// An Output is the caller's side of the writers. It points them at a target
// before a job, and gathers what they did afterwards. The zero Output is ready to use.
type Output struct {
	Budget Budget

	team      parallel.Team
	path      vector.Path
	writers   []*Writer // of the team, and within its capacity those of larger teams before
	collector collector
}

// Open returns a writer to the target for each of the team's threads. If the
// target is Lists, the Budget must have been reset.
func (o *Output) Open(team parallel.Team, path vector.Path, to Target) []*Writer {
	o.team, o.path = team, path
	o.writers = memory.Extend(o.writers, team.Threads)
	for k := range o.writers {
		if o.writers[k] == nil {
			o.writers[k] = &Writer{output: o}
		}
		o.writers[k].reset(to)
	}
	o.collector.pool.reset()
	if to.Lists == nil {
		o.Budget.full.Store(false)
	}
	return o.writers
}

// Pairs returns the number of pairs that the writers have been given since Open.
func (o *Output) Pairs() (pairs int64) {
	for _, w := range o.writers {
		pairs += w.pairs
	}
	return pairs
}

// Collect completes the lists, by moving into them the pairs that were put
// ungrouped. It returns ErrFull if the writers ran out of budget.
func (o *Output) Collect(lists *Lists) error {
	for _, w := range o.writers {
		if !w.chargeBudget() {
			return ErrFull
		}
	}
	return o.collector.collect(o.team, o.writers, lists)
}

// BytesPerPair returns what a pair has cost since Open, which is more if any were put ungrouped.
// It leaves out the cost of swapping the sets, which a frugal job saves.
func (o *Output) BytesPerPair() int64 {
	for _, w := range o.writers {
		if w.ungroupedPairs > w.swappedPairs {
			return pairBytes + ungroupedBytes
		}
	}
	return pairBytes
}

// Release drops the caller's result and context.
func (o *Output) Release() {
	o.team = parallel.Team{}
	for _, w := range o.writers {
		w.target, w.room, w.ungroupedChunk = Target{}, nil, nil
	}
}

// Bytes returns the scratch memory that o holds.
func (o *Output) Bytes() int64 {
	total := o.collector.pool.bytes()
	for _, w := range o.writers[:cap(o.writers)] {
		if w != nil {
			total += memory.Bytes(w.scratch) + memory.Bytes(w.Found) + memory.Bytes(w.translated)
		}
	}
	return total
}
