package measure

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/internal/pilot"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// A Session measures experiments into a run folder, with the seed and the budget of its manifest.
type Session struct {
	Folder *record.Folder
	// Host is the machine as it is now: its free memory may differ from the manifest's.
	Host record.Host
	// Threads is the number for work that is not timed.
	Threads int
	// SkipNothing makes it an error when a point does not fit the host or the budget.
	SkipNothing bool
	// PlanOnly prints the plan, and measures nothing after the pilot.
	PlanOnly bool
	// Allowance, if above 0, is the seconds that this sitting may take, whatever earlier ones took.
	Allowance float64
	// Messages receives the progress, as a bar if it is a terminal.
	Messages io.Writer
	// Questions, if it is set, tells where the time that is left after the plan should go. A later list waits for the earlier ones.
	Questions func() ([][]Question, error)
	// OtherWork, if it is set, tells how many CPUs other programs have kept busy.
	OtherWork func() (cpus float64, known bool)
	// Bench and Now are those of this machine unless they are set.
	Bench Bench
	Now   func() time.Time
}

// A sitting is a session under way.
type sitting struct {
	Session
	memory   int64   // that may be used
	budget   float64 // over all sittings
	left     float64 // of the budget, at the start
	start    time.Time
	saved    time.Time // when the manifest was last written
	progress *progress

	// What the bench is prepared for, and the points that have run since.
	prepared *job
	resident int
	warm     map[record.Point]bool
}

// pilotShare is the part of the time after which the pilot tries only the smallest size of each series.
const pilotShare = 0.1

// Run measures what the folder lacks of the wanted experiments, which share the whole budget.
func (session Session) Run(ctx context.Context, all []Experiment, wanted func(record.Table) bool) (err error) {
	s := session.begin()
	defer func() { err = errors.Join(err, s.Bench.Prepare(ctx, 0)) }() // a caller that goes on gets its memory back
	defer s.noteOtherWork()
	defer s.progress.clear()
	everyJob, err := s.jobs(all, wanted)
	if err != nil {
		return err
	}
	jobs := list.Where(everyJob, func(j *job) bool { return wanted(j.Table) })
	for _, j := range jobs {
		if err := s.runPilot(ctx, j, j.open()); err != nil {
			return fmt.Errorf("%s: %w", j.Table, err)
		}
	}
	entries, seconds := s.plan(jobs)
	if s.PlanOnly {
		s.progress.printPlan(jobs, entries)
	}
	s.progress.printEstimate(s.elapsed(), seconds, s.secondsLeft(), s.Questions != nil)
	if err := s.refuseToSkip(entries); err != nil || s.PlanOnly {
		return err
	}
	for i, j := range jobs {
		start, before := s.Now(), len(j.rows)
		if err := s.carryOut(ctx, j, jobs[i:]); err != nil {
			return fmt.Errorf("%s: %w", j.Table, err)
		}
		s.progress.printEnd(j, len(j.rows) > before, s.Now().Sub(start).Seconds())
	}
	return s.addRuns(ctx, everyJob)
}

func (session Session) begin() *sitting {
	s := &sitting{Session: session, memory: session.Host.AvailableBytes / 10 * 9} // a tenth is left to the rest of the system
	if s.Now == nil {
		s.Now = time.Now
	}
	s.Bench = cmp.Or[Bench](s.Bench, &hostBench{bench: bench.New(s.Threads, s.memory)})
	if s.budget, s.left = s.Allowance, s.Allowance; s.Allowance <= 0 {
		whole, spent := s.Folder.Budget()
		s.budget, s.left = whole, whole-spent
	}
	s.start, s.progress = s.Now(), newProgress(s.Messages, s.Now)
	return s
}

func (s *sitting) elapsed() float64     { return s.Now().Sub(s.start).Seconds() }
func (s *sitting) secondsLeft() float64 { return s.left - s.elapsed() }

// jobs reads every table before anything is measured, so that damage shows at once.
func (s *sitting) jobs(all []Experiment, wanted func(record.Table) bool) ([]*job, error) {
	var jobs []*job
	for _, e := range all {
		if wanted(e.Table) {
			if err := s.Folder.Reconsider(e.Table); err != nil {
				return nil, err
			}
		}
		rows, exists, err := s.Folder.Rows(e.Table)
		if err != nil {
			return nil, err
		}
		j := newJob(e, s.Folder.Manifest().Settings.Seed, rows)
		if !exists || wanted(e.Table) && len(j.open()) > 0 {
			if err := s.Folder.SetFinished(e.Table, false); err != nil {
				return nil, err
			}
		}
		jobs = append(jobs, j)
	}
	return jobs, nil
}

// runPilot learns what the points cost. It records nothing, but for a comparison's failures.
// Optional points are the first to be skipped, so they are not worth a try at a large size.
func (s *sitting) runPilot(ctx context.Context, j *job, points []record.Point) error {
	for _, tries := range byInput(pilot.Tries(s.inMemory(points))) {
		resident := j.residentExtents(tries...)
		tries = list.Where(tries, func(p record.Point) bool {
			e := s.entryOf(j, resident, p)
			affordable := s.elapsed()+e.Seconds < pilotShare*s.left && (p.Extents <= pilot.SafeSize || !j.isOptional(p))
			return e.Bytes <= s.memory && (e.Seconds == 0 || affordable)
		})
		s.progress.show(string(j.Table) + ", pilot")
		if err := s.prepare(ctx, j, tries); err != nil {
			return err
		}
		if _, err := s.try(ctx, j, tries, 0); err != nil {
			return err
		}
	}
	return nil
}

// carryOut measures a job in rounds. Before each it asks for a new plan of all the jobs that remain,
// since every run makes the costs better known. A point that the plan gives no run is skipped for good.
func (s *sitting) carryOut(ctx context.Context, j *job, remaining []*job) error {
	for run := 1; run <= j.Runs && len(j.open()) > 0; run++ {
		entries, seconds := s.plan(remaining)
		s.progress.expect(seconds)
		if err := s.refuseToSkip(entries); err != nil {
			return err
		}
		var points []record.Point
		for _, e := range list.Where(entries, func(e entry) bool { return e.job == j }) {
			if e.Runs > 0 {
				points = append(points, e.points...)
			} else if e.skip != "" {
				if err := s.skip(j, e.skip, e.reason, e.points); err != nil {
					return err
				}
			}
		}
		if err := s.round(ctx, j, points, run, fmt.Sprintf("run %d of %d", run, j.Runs)); err != nil {
			return err
		}
	}
	if err := s.Folder.Append(j.Table, nil); err != nil {
		return err
	}
	return s.Folder.SetFinished(j.Table, true)
}

func (s *sitting) refuseToSkip(entries []entry) error {
	i := slices.IndexFunc(entries, func(e entry) bool { return e.skip != "" && e.Wanted > 0 })
	if i < 0 || !s.SkipNothing {
		return nil
	}
	return fmt.Errorf("%s: %s. This profile skips nothing; what was measured is kept, and the same command resumes", describe(entries[i].points[0]), entries[i].reason)
}

func (s *sitting) noteOtherWork() {
	if s.OtherWork == nil {
		return
	}
	if cpus, known := s.OtherWork(); known {
		s.Folder.SetOtherWork(cpus)
	}
}
