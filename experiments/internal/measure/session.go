package measure

import (
	"context"
	"fmt"
	"io"
	"slices"
	"time"

	bn "github.com/parallelddm/parallel-ddm/experiments/internal/bench"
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
	// Allowance, if above 0, is the seconds that this sitting may take, whatever earlier ones took.
	Allowance float64
	// Messages receives the progress, as a bar if it is a terminal.
	Messages io.Writer
	// Questions, if it is set, tells where the time that is left after the planned runs should go, the most urgent first.
	Questions func() ([][]Question, error)
	// OtherWork, if it is set, tells how many CPUs other programs have kept busy.
	OtherWork func() (cpus float64, known bool)
	// Simulation is nil except in tests.
	Simulation *Simulation

	now    func() time.Time // the clock of the budget, which tests replace
	seed   uint64
	budget float64
}

// Run measures what the folder lacks of the wanted experiments, which share the whole budget.
func (s Session) Run(ctx context.Context, all []Experiment, wanted func(record.Table) bool) error {
	if s.Simulation != nil {
		s.now = s.Simulation.Now
	} else if s.now == nil {
		s.now = time.Now
	}
	var spent float64
	if s.seed, s.budget = s.Folder.Manifest().Settings.Seed, s.Allowance; s.budget <= 0 {
		s.budget, spent = s.Folder.Budget()
	}
	defer s.noteOtherWork()
	everyJob, err := s.jobs(all, wanted)
	if err != nil {
		return err
	}
	jobs := slices.DeleteFunc(slices.Clone(everyJob), func(j *job) bool { return !wanted(j.Table) })
	start := s.now()
	left := func() float64 { return s.budget - spent - s.now().Sub(start).Seconds() }
	bench := bn.New(s.Threads, usableMemory(s.Host))
	status := newProgress(s.Messages, s.now, jobs, left)
	status.mayTakeAll = s.Questions != nil
	defer status.clear()

	for i, j := range jobs {
		j.bench, j.progress = bench, status
		if !j.finished() {
			status.begin(j)
			if err := s.reserve(ctx, bench, largestMatrix(jobs[i:])); err != nil {
				return err
			}
			bench.Forget()
			j.deadline = s.now().Add(time.Duration(allowance(j, jobs, s.budget, left()) * float64(time.Second)))
			if err := j.run(ctx); err != nil {
				return fmt.Errorf("%s: %w", j.Table, err)
			}
		}
		if err := s.Folder.Append(j.Table, nil); err != nil {
			return err
		}
		if err := s.Folder.SetFinished(j.Table, true); err != nil {
			return err
		}
		status.end(j)
	}
	if s.Questions == nil {
		return nil
	}
	for _, j := range everyJob {
		j.bench, j.progress = bench, status
	}
	defer status.endExtra(everyJob)
	return s.pursue(ctx, everyJob, status)
}

// jobs reads every table before anything is measured, so that damage shows at once.
func (s Session) jobs(all []Experiment, wanted func(record.Table) bool) ([]*job, error) {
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
		j := newJob(s, e, rows)
		if !exists || wanted(e.Table) && !j.finished() {
			if err := s.Folder.SetFinished(e.Table, false); err != nil {
				return nil, err
			}
		}
		jobs = append(jobs, j)
	}
	return jobs, nil
}

func (s Session) reserve(ctx context.Context, bench *bn.Bench, extents int) error {
	if s.Simulation != nil {
		return nil
	}
	return bench.Reserve(ctx, extents)
}

func (s Session) noteOtherWork() {
	if s.OtherWork == nil {
		return
	}
	if cpus, known := s.OtherWork(); known {
		s.Folder.SetOtherWork(cpus)
	}
}

// ample is the multiple of its modelled effort beyond which no time is set aside for an experiment.
const ample = 1.25

// publishedShare is the part of the time left that the published experiments
// may take. The rest lets every tuned figure have its smallest size.
const publishedShare = 0.85

// foremostShare is the part of the time left that a foremost experiment may take.
const foremostShare = 0.85

// allowance returns the seconds that j may take: its share of what is left, or
// more if that leaves the others ample time. It keeps its share of the whole
// budget, so that an interruption does not starve it. The published experiments
// share the time only with each other, so the tuned ones give way when it is short.
func allowance(j *job, jobs []*job, budget, left float64) float64 {
	tuned := func(other *job) bool { return !other.hasPublished() }
	if j.hasPublished() && slices.ContainsFunc(jobs, tuned) {
		jobs = slices.DeleteFunc(slices.Clone(jobs), tuned)
		budget, left = publishedShare*budget, left-(1-publishedShare)*budget
	}
	var whole, open float64
	for _, other := range jobs {
		whole += other.wholeEffort
		open += other.effortLeft()
	}
	if open == 0 {
		return budget
	}
	own := j.effortLeft()
	share := max(own*left/open, left-ample*(open-own), own*min(budget/whole, ample))
	if j.Foremost {
		return max(share, foremostShare*left)
	}
	return share
}

// largestMatrix returns the extents that the library's dense result needs room
// for, or 0. It is made once, for the first of the jobs and those after it,
// unless that one needs the memory for matrices of its own.
func largestMatrix(jobs []*job) (extents int) {
	if jobs[0].hasPublished() {
		jobs = jobs[:1]
	}
	for _, j := range jobs {
		if !j.finished() {
			extents = max(extents, j.matrixExtents(slices.DeleteFunc(j.candidates(), j.complete)))
		}
	}
	return extents
}

func (j *job) matrixExtents(points []record.Point) (extents int) {
	for _, p := range points {
		if bn.ResidentMatrix(j.asRun(p)) {
			extents = max(extents, p.Extents)
		}
	}
	return extents
}
