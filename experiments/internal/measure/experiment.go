// Package measure is the loop that all experiments share. It has a pilot find the costs of
// their points, asks package plan what fits, and carries that out: it warms up, interleaves
// and times the runs, checks their pairs, and appends them to a run folder.
// docs/measuring.md describes the method.
package measure

import (
	"slices"

	"github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// An Experiment says what to measure. Points that differ in neither workload,
// dimensions, size nor alpha are compared: in each run they get the same
// input, and must find the same pairs.
type Experiment struct {
	Table  record.Table
	Points []record.Point
	Runs   int
	// RunsAt, if it is set, gives each point its own number of runs, up to Runs.
	RunsAt func(record.Point) int
	// Published runs the points with package published, on fresh memory.
	Published bool
	// Priority is 0 for the experiments that are the last to give way when time is short.
	Priority int

	// Fallback is for points that can be compared only at one size. If their own does
	// not fit the host, they all take the largest of these sizes that does.
	Fallback []int
	// KeepSize makes such points keep their size even past the budget, if the memory allows.
	KeepSize bool
	// Optional picks those of them that are measured only if everything else fits.
	Optional func(record.Point) bool

	// CPUs gives the logical CPUs to which Begin confines a point, if it does.
	CPUs func(record.Point) []int
	// Guests holds a comparison's own contenders and workloads. With it, a contender's failure is recorded, and ends nothing.
	Guests *Guests
	// Begin returns what times the points on one input. If it is nil, that is Bench.Run.
	Begin func(*bench.Bench, bench.Input) bench.Timer
}

// Guests are the contenders and workloads of a comparison. They are looked up before the project's own.
type Guests struct {
	Contenders []bench.Entrant
	Workloads  []bench.Workload
}

// runsOf returns the number of runs that are asked for at p.
func (e Experiment) runsOf(p record.Point) int {
	if e.RunsAt != nil {
		return e.RunsAt(p)
	}
	return e.Runs
}

func (e Experiment) isOptional(p record.Point) bool { return e.Optional != nil && e.Optional(p) }

// asRun returns p as the bench takes it: the published conditions are the ladder's first step.
func (e Experiment) asRun(p record.Point) record.Point {
	if e.Published {
		p.Step = record.StepPublished
	}
	return p
}

// inputOf returns what p has in common with the points that share its input.
func inputOf(p record.Point) record.Point {
	return record.Point{Workload: p.Workload, Dims: p.Dims, Extents: p.Extents, Alpha: p.Alpha}
}

// byInput groups points by their input, in order of first appearance.
func byInput(points []record.Point) [][]record.Point { return list.Groups(points, inputOf) }

func resized(points []record.Point, extents int) []record.Point {
	points = slices.Clone(points)
	for i := range points {
		points[i].Extents = extents
	}
	return points
}
