// Package job is all that a matching algorithm sees of a call: a [Job], which
// is the problem to solve, and a [Writer] for each thread, which takes the pairs.
//
// Package ddm deals with bad input, closed extents and routing spaces before it
// makes a Job, and the Writers deal with the kinds of result and the memory
// limit. So no algorithm has code for any of these.
package job

import (
	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// An Algorithm is a way to match, with the scratch memory that it keeps from job to job.
type Algorithm interface {
	// Match gives the job's writers each matching pair once. It should return
	// soon after a writer reports Stopped, and need not return an error for that.
	Match(j *Job) error
	// Bytes returns the scratch memory that the algorithm holds.
	Bytes() int64
}

// A MatrixFiller is an Algorithm that can write every word of a dense result,
// which then need not be cleared first.
type MatrixFiller interface {
	// FillsMatrix reports whether Match will do so for this job.
	FillsMatrix(j *Job) bool
}

// A Job is one problem for an algorithm: two sets of valid, half-open extents
// in one routing space. Neither set is empty.
type Job struct {
	Subscriptions, Updates Set
	Team                   parallel.Team
	Writers                []*Writer   // one for each of the team's threads
	Path                   vector.Path // the instruction set to use
	GridCells              int         // the caller's option for the grid algorithm
	Routed                 bool        // the job is one routing space of a larger call
	Frugal                 bool        // memory is short, so the algorithm must not Swap: ungrouped pairs take more
	Clock                  *Clock      // nil when several jobs run side by side
}

// Built marks the end of the algorithm's sorting or indexing, for the call's statistics.
func (j *Job) Built() {
	if j.Clock != nil {
		j.Clock.Lap(&j.Clock.Build)
	}
}

// Run has the algorithm solve the job.
func (j *Job) Run(a Algorithm) error {
	err := a.Match(j)
	if j.Clock != nil {
		j.Clock.Lap(&j.Clock.Scan)
	}
	return err
}

// Swap makes the two sets change places, for an algorithm that is faster that way round and puts its
// pairs grouped. The writers turn each pair back. The algorithm must swap again before it returns.
func (j *Job) Swap() {
	j.Subscriptions, j.Updates = j.Updates, j.Subscriptions
	for _, w := range j.Writers {
		w.swapped = !w.swapped
	}
}

// Release drops the caller's sets and context. Algorithms keep a pointer to
// their last job, which must not keep those alive.
func (j *Job) Release() { j.Subscriptions, j.Updates, j.Team = Set{}, Set{}, parallel.Team{} }
