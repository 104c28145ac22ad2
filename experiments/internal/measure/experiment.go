// Package measure is the method that all experiments share: it fits their
// points to the host, warms up, interleaves and times the runs, checks their
// pairs, and appends them to a run folder. docs/measuring.md describes it.
package measure

import (
	"cmp"
	"slices"

	bn "github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// An Experiment says what to measure. Points that differ in neither workload,
// dimensions, size nor alpha are compared: in each run they get the same
// input, and must find the same pairs.
type Experiment struct {
	Table  record.Table
	Points []record.Point
	Runs   int
	// FewerRuns replaces Runs for the algorithms that it names.
	FewerRuns map[string]int
	// Published runs the points under the paper's own conditions.
	Published bool
	// Fallback is for points that are of use only together, and all of one size.
	// If that does not fit the host, they take the largest of these that does.
	Fallback []int
	// Foremost lets such points take most of the time, and keep their size with fewer runs than planned.
	Foremost bool
	// Spare picks those of them that are given up before their size is.
	Spare func(record.Point) bool
	// CPUs gives the logical CPUs to which Begin confines a point, if it does.
	CPUs func(record.Point) []int
	// Guests holds a comparison's own contenders and workloads. With it, a contender's failure is recorded, and ends nothing.
	Guests *Guests
	// Begin readies a trial on one input. If it is nil, a run is bn.Bench.Match.
	Begin func(*bn.Bench, bn.Input) bn.Timer
}

// runsOf returns the number of runs that are planned for p.
func (e Experiment) runsOf(p record.Point) int { return cmp.Or(e.FewerRuns[p.Algorithm], e.Runs) }

// asRun returns p as the bench takes it: the published conditions are the ladder's first step.
func (e Experiment) asRun(p record.Point) record.Point {
	if e.Published {
		p.Step = record.StepPublished
	}
	return p
}

// hasPublished reports whether any point runs package published.
func (e Experiment) hasPublished() bool {
	return e.Published || slices.ContainsFunc(e.Points, bn.UsesPublished)
}

// inputOf returns what p has in common with the points that share its input.
func inputOf(p record.Point) record.Point {
	return record.Point{Workload: p.Workload, Dims: p.Dims, Extents: p.Extents, Alpha: p.Alpha}
}

// trialOf returns what p has in common with the points that must agree with it.
func trialOf(p record.Point) record.Point {
	key := inputOf(p)
	key.Moved = p.Moved
	return key
}

// byInput groups points by their input, in order of first appearance.
func byInput(points []record.Point) [][]record.Point {
	var groups [][]record.Point
	for _, p := range points {
		i := slices.IndexFunc(groups, func(group []record.Point) bool { return inputOf(group[0]) == inputOf(p) })
		if i < 0 {
			i, groups = len(groups), append(groups, nil)
		}
		groups[i] = append(groups[i], p)
	}
	return groups
}

func resized(p record.Point, extents int) record.Point {
	p.Extents = extents
	return p
}

func allResized(points []record.Point, extents int) []record.Point {
	all := make([]record.Point, len(points))
	for i, p := range points {
		all[i] = resized(p, extents)
	}
	return all
}
