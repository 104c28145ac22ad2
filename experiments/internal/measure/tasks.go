package measure

import (
	"fmt"
	"math"
	"slices"

	"github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/internal/pilot"
	"github.com/parallelddm/parallel-ddm/experiments/internal/plan"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// This file puts the open points into the terms of package plan, and its decisions into words.

// An entry is a task of the plan, with its points and what the plan does with it.
type entry struct {
	plan.Task
	plan.Decision
	job    *job
	points []record.Point

	// skip is the status of the runs that it does not get. It is empty for a
	// fallback size that is not taken, since nobody asked for that.
	skip   record.Status
	reason string
}

// plan decides what the jobs get of the time that is left. It also returns the seconds that this will take.
func (s *sitting) plan(jobs []*job) (entries []entry, seconds float64) {
	for _, j := range jobs {
		entries = append(entries, s.entriesOf(j)...)
	}
	p := plan.Make(list.Map(entries, func(e entry) plan.Task { return e.Task }), s.secondsLeft(), s.memory)
	for i := range entries {
		entries[i].Decision = p.Decisions[i]
	}
	for i, e := range entries {
		if e.Why != "" {
			entries[i].skip, entries[i].reason = s.explain(e, entries, p.Sizes[e.Group])
		}
	}
	return entries, p.Seconds
}

// guaranteedRuns is what the smallest size of a series gets, so that no figure is empty. In
// the most important experiments it is enough for an interval; the others must not crowd those out.
func (j *job) guaranteedRuns() int {
	if j.Priority == 0 {
		return plan.FirstRuns
	}
	return 1
}

// entriesOf makes a task of each open point.
func (s *sitting) entriesOf(j *job) (entries []entry) {
	if len(j.Fallback) > 0 {
		return s.entriesOfOneSize(j)
	}
	smallest := map[record.Point]int{}
	for _, p := range j.Points {
		if n, ok := smallest[pilot.Series(p)]; !ok || p.Extents < n {
			smallest[pilot.Series(p)] = p.Extents
		}
	}
	resident := j.residentExtents(s.inMemory(j.open())...)
	for _, p := range j.open() {
		e := s.entryOf(j, resident, p)
		if p.Extents == smallest[pilot.Series(p)] && p.Extents <= pilot.SafeSize {
			e.Guaranteed = j.guaranteedRuns()
		}
		entries = append(entries, e)
	}
	return entries
}

// entriesOfOneSize makes one task of the points at each size that they may take, and one of each optional point.
func (s *sitting) entriesOfOneSize(j *job) (entries []entry) {
	sizes := j.sizes()
	for i, size := range sizes {
		points, asked := resized(j.Points, size), i == len(sizes)-1
		resident := j.residentExtents(points...)
		main := s.entryOf(j, resident, slices.DeleteFunc(slices.Clone(points), j.isOptional)...)
		if main.Done+main.Wanted == 0 { // all its runs were skipped
			continue
		}
		main.Group, main.Size = string(j.Table), size
		if i == 0 && size <= pilot.SafeSize || asked && j.KeepSize {
			main.Guaranteed = j.guaranteedRuns()
		}
		entries = append(entries, main)
		for _, p := range list.Where(points, j.isOptional) {
			e := s.entryOf(j, resident, p)
			e.Group, e.Size, e.Optional, e.Priority = main.Group, size, true, math.MaxInt32
			entries = append(entries, e)
		}
	}
	return entries
}

// entryOf adds up the needs of points that are measured while the bench keeps a matrix for so many extents.
func (s *sitting) entryOf(j *job, resident int, points ...record.Point) entry {
	e := entry{job: j, points: points}
	e.Priority = j.Priority
	for _, p := range points {
		e.Done, e.Wanted = max(e.Done, j.measured[p]), max(e.Wanted, j.missing(p))
		e.Seconds += j.costs.Of(p)
		if s.needsWarmUp(j, p) {
			e.WarmUp += j.costs.Of(p)
		}
		bytes := bench.BytesNeeded(p)
		if j.residentExtents(p) == 0 {
			bytes += bench.MatrixBytes(resident/2, resident/2)
		}
		e.Bytes = max(e.Bytes, bytes)
	}
	return e
}

// inMemory returns the points that fit in memory by themselves.
func (s *sitting) inMemory(points []record.Point) []record.Point {
	return list.Where(points, func(p record.Point) bool { return bench.BytesNeeded(p) <= s.memory })
}

// explain says why an entry does not get all its runs, given the size that its group takes.
func (s *sitting) explain(e entry, all []entry, taken int) (record.Status, string) {
	var standIn string
	if e.Group != "" && e.Size != taken {
		if e.Size != slices.Max(e.job.sizes()) && e.Done == 0 {
			return "", ""
		}
		if taken > 0 {
			standIn = fmt.Sprintf("; N = %d stands in", taken)
		}
		// An optional point has the reason of the others.
		e = all[slices.IndexFunc(all, func(main entry) bool { return main.Group == e.Group && main.Size == e.Size })]
	}
	if e.Why == plan.NoMemory {
		return record.SkippedMemory, fmt.Sprintf("needs about %.2f GB of memory and %.2f GB can be used%s", float64(e.Bytes)/1e9, float64(s.memory)/1e9, standIn)
	}
	return record.SkippedBudget, fmt.Sprintf("runs of about %s each would break the time budget (%s)%s", clock(e.Seconds), clock(s.budget), standIn)
}
