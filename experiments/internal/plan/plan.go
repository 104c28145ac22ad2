// Package plan decides what is measured when time or memory is short. It knows no
// clock, folder or algorithm, so the same tasks and limits always give the same plan.
//
// The rule hands out the time in this order:
//
//  1. Every task gets the runs that it is guaranteed, even past the time.
//  2. Each priority has its turn. In it, the tasks that have begun come first, and then the cheapest. Every task
//     gets the rest of its first six runs or none of them, and then every task gets as many further runs as fit.
//
// A task that needs too much memory gets nothing. Of the tasks in a group only one
// size is measured, so a larger size that fits takes over the time of a smaller one.
package plan

import (
	"cmp"
	"math"
	"slices"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
)

const (
	// FirstRuns is the number of runs that a distribution-free 95% interval of the median needs.
	FirstRuns = stats.MinRuns
	// FirstAddedRun numbers the first run that is added after the plan. It is above any that can be asked
	// for, so a folder that grows later never pairs a new run with an added one from another time.
	FirstAddedRun = 10_001
	// margin allows for the error of an estimate, so that a task which is begun is likely to end.
	margin = 1.1
)

// A Task is one or more points that are measured or skipped together.
type Task struct {
	Priority   int // from 0, the most important
	Guaranteed int // the runs that it has in the end, however short the time is

	Done, Wanted int     // the runs that it has, and those that it lacks
	Seconds      float64 // of one run
	WarmUp       float64 // the seconds before its next run
	Bytes        int64

	// Group, unless it is empty, names tasks that must all be measured at one Size.
	Group string
	Size  int
	// Optional tasks take the size that the others of their group have settled on.
	Optional bool
}

// Time returns the seconds that so many runs of the task take.
func (t Task) Time(runs int) float64 {
	if runs == 0 {
		return 0
	}
	return t.WarmUp + float64(runs)*t.Seconds
}

// A Reason says why a task gets fewer runs than it wants.
type Reason string

// The reasons. A task that gets all its runs has none.
const (
	NoMemory  Reason = "memory"
	NoTime    Reason = "time"
	OtherSize Reason = "size" // its group is measured at another size, or not at all
)

// A Decision is what a plan does with one task.
type Decision struct {
	Runs int
	Why  Reason
}

// A Plan has a decision for each task.
type Plan struct {
	Decisions []Decision
	Seconds   float64        // that it will take
	Sizes     map[string]int // at which each group is measured
}

// Make plans the tasks within so many seconds and bytes.
func Make(tasks []Task, seconds float64, bytes int64) Plan {
	p := Plan{Decisions: make([]Decision, len(tasks)), Sizes: map[string]int{}}
	for _, turn := range turns(tasks) {
		t, d := tasks[turn.task], &p.Decisions[turn.task]
		switch size := p.Sizes[t.Group]; {
		case d.Why != "": // it was refused in its first turn
		case t.Bytes > bytes:
			d.Why = NoMemory
		case t.Size < size || t.Optional && t.Size != size:
			d.Why = OtherSize
		case turn.stage == further:
			p.giveFurtherRuns(t, d, seconds)
		case turn.stage == first:
			p.giveRuns(tasks, turn.task, FirstRuns, seconds)
		default:
			p.giveRuns(tasks, turn.task, t.Guaranteed, math.Inf(1))
		}
	}
	return p
}

// A turn is a task's chance of some of its runs.
type turn struct{ task, stage int }

const (
	guaranteed = iota
	first
	further
)

func turns(tasks []Task) []turn {
	var all []turn
	for i, t := range tasks {
		if t.Guaranteed > 0 {
			all = append(all, turn{i, guaranteed})
		}
		all = append(all, turn{i, first}, turn{i, further})
	}
	slices.SortStableFunc(all, func(a, b turn) int {
		x, y := tasks[a.task], tasks[b.task]
		return cmp.Or(
			trueFirst(a.stage == guaranteed, b.stage == guaranteed),
			x.Priority-y.Priority,
			a.stage-b.stage,
			trueFirst(!x.Optional, !y.Optional),
			trueFirst(x.Done > 0, y.Done > 0),
			cmp.Compare(x.Seconds, y.Seconds),
		)
	})
	return all
}

func trueFirst(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return -1
	}
	return 1
}

// giveRuns brings a task up to so many runs in all, or gives it no more.
func (p *Plan) giveRuns(tasks []Task, i, inAll int, seconds float64) {
	t, given := tasks[i], p.Decisions[i].Runs
	runs := max(given, min(t.Wanted, inAll-t.Done))
	needed := t.Time(runs)
	if t.Done == 0 {
		needed *= margin
	}
	var replaced []int
	freed := t.Time(given)
	for k := 0; t.Group != "" && k < len(tasks); k++ {
		if smaller := tasks[k]; smaller.Group == t.Group && smaller.Size < t.Size {
			replaced, freed = append(replaced, k), freed+smaller.Time(p.Decisions[k].Runs)
		}
	}
	if runs > given && p.Seconds-freed+needed > seconds {
		p.Decisions[i].Why = NoTime
		return
	}
	for _, k := range replaced {
		p.Decisions[k] = Decision{Why: OtherSize}
	}
	if t.Group != "" {
		p.Sizes[t.Group] = t.Size
	}
	p.Decisions[i].Runs, p.Seconds = runs, p.Seconds-freed+t.Time(runs)
}

func (p *Plan) giveFurtherRuns(t Task, d *Decision, seconds float64) {
	others := p.Seconds - t.Time(d.Runs)
	runs := t.Wanted
	if others+t.Time(runs) > seconds {
		runs = max(d.Runs, int(math.Max(0, seconds-others-t.WarmUp)/math.Max(t.Seconds, 1e-9)))
	}
	if runs < t.Wanted {
		d.Why = NoTime
	}
	d.Runs, p.Seconds = runs, others+t.Time(runs)
}
