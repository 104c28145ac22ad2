package measure

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/internal/pilot"
	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// round records one run of each of the points that lack it, after warming up those that need that.
func (s *sitting) round(ctx context.Context, j *job, points []record.Point, run int, stage string) error {
	if err := s.prepare(ctx, j, points); err != nil {
		return err
	}
	for _, cold := range byInput(list.Where(points, func(p record.Point) bool { return s.needsWarmUp(j, p) })) {
		s.progress.show(string(j.Table) + ", warming up")
		if _, err := s.try(ctx, j, cold, 0); err != nil {
			return err
		}
	}
	for _, together := range j.order(points, run) {
		s.progress.show(string(j.Table) + ", " + stage)
		rows, err := s.try(ctx, j, together, run)
		if err == nil {
			err = s.append(j, rows)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// prepare readies the bench for the points, unless it is ready.
func (s *sitting) prepare(ctx context.Context, j *job, points []record.Point) error {
	resident := j.residentExtents(points...)
	if len(points) == 0 || s.prepared == j && resident <= s.resident {
		return nil
	}
	s.prepared, s.resident, s.warm = j, resident, map[record.Point]bool{}
	return s.Bench.Prepare(ctx, resident)
}

func (s *sitting) needsWarmUp(j *job, p record.Point) bool {
	return !j.startsCold(p) && (s.prepared != j || !s.warm[p])
}

// try times points that share an input, checks their answers, and learns what they cost. Run 0 is not to be recorded.
func (s *sitting) try(ctx context.Context, j *job, points []record.Point, run int) (rows []record.Row, err error) {
	if len(points) == 0 {
		return nil, nil
	}
	start, seed := s.Now(), j.seed(points[0], run)
	timer, err := s.Bench.Load(j.Experiment, points[0], seed, run)
	if err != nil {
		return nil, err
	}
	shared, own := s.Now().Sub(start), map[record.Point]time.Duration{}
	for _, p := range points {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if j.Guests != nil && !slices.ContainsFunc(j.larger(p), j.isOpen) { // it was given up with another point
			continue
		}
		began := s.Now()
		m, err := timer(ctx, j.asRun(p))
		if own[p], s.warm[p] = s.Now().Sub(began), true; err == nil {
			rows = append(rows, record.Row{Point: p, Run: run, Seed: seed, Status: record.OK, Measurement: m, Began: began})
			continue
		}
		s.left += own[p].Seconds() // waiting for a failure must not cost the others their time
		if err := s.excuse(j, p, err); err != nil {
			return nil, err
		}
	}
	rows = list.Where(rows, func(r record.Row) bool { return j.lacks(r.Point, run) })
	start = s.Now()
	if err := j.verify(ctx, s.Bench, rows); err != nil {
		return nil, err
	}
	shared += s.Now().Sub(start)
	for _, row := range rows {
		j.costs.Learn(row.Point, own[row.Point].Seconds()+shared.Seconds()/float64(len(rows)))
	}
	return rows, nil
}

// larger returns the job's points that are p, or p at a larger size.
func (j *job) larger(p record.Point) []record.Point {
	return list.Where(j.Points, func(q record.Point) bool { return pilot.Series(q) == pilot.Series(p) && q.Extents >= p.Extents })
}

// excuse records why a comparison has no measurement of p, and goes on without it
// and its larger sizes. It returns any error that must end the experiment.
func (s *sitting) excuse(j *job, p record.Point, cause error) (err error) {
	failure, failed := errors.AsType[*protocol.Failure](cause)
	switch _, tooLarge := errors.AsType[*ddm.MemoryError](cause); {
	case j.Guests != nil && failed:
		err = s.skip(j, record.Failed, fmt.Sprintf("%s: %s (%s)", failure.Cause, failure.Detail, conditions(p)), j.larger(p))
	case j.Guests != nil && tooLarge:
		err = s.skip(j, record.SkippedMemory, fmt.Sprintf("%v (%s)", cause, conditions(p)), j.larger(p))
	default:
		return fmt.Errorf("%s: %w", describe(p), cause)
	}
	if err == nil && failed && failure.Cause == protocol.Hung { // each further try would take the whole limit
		harder := list.Where(j.Points, func(q record.Point) bool {
			return q.Algorithm == p.Algorithm && q.Extents >= p.Extents && q.Alpha >= p.Alpha && q.Dims >= p.Dims && q.Moved >= p.Moved && q.Threads >= p.Threads
		})
		err = s.skip(j, record.SkippedBudget, fmt.Sprintf("%s on an easier point (%s), so this one was not tried", failure.Cause, conditions(p)), harder)
	}
	if err == nil && errors.Is(cause, bench.ErrStillRunning) {
		return bench.ErrStillRunning
	}
	return err
}

// skip records every missing run of the points as not measured.
func (s *sitting) skip(j *job, status record.Status, reason string, points []record.Point) error {
	var rows []record.Row
	for _, p := range points {
		for run := 1; run <= j.Runs; run++ {
			if j.lacks(p, run) {
				rows = append(rows, record.Row{Point: p, Run: run, Seed: j.seed(p, run), Status: status, Reason: reason, Began: s.Now()})
			}
		}
	}
	return s.append(j, rows)
}

func (s *sitting) append(j *job, rows []record.Row) error {
	if len(rows) == 0 {
		return nil
	}
	number := len(s.Folder.Manifest().Sittings)
	for i := range rows {
		rows[i].Sitting = number
	}
	if err := s.Folder.Append(j.Table, rows); err != nil {
		return err
	}
	j.take(rows)
	if s.Now().Sub(s.saved) < 5*time.Second {
		return nil
	}
	s.saved = s.Now()
	s.noteOtherWork()
	return s.Folder.Save()
}
