package measure

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	bn "github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// A job is an experiment under way.
type job struct {
	Experiment
	session  Session
	bench    *bn.Bench
	progress *progress

	rows        map[record.Key]record.Row
	asked       []record.Point // Points as they were given, before any fallback
	wholeEffort float64
	deadline    time.Time
	// costs holds the seconds that a run of each point took, checking included.
	costs map[record.Point]float64
	saved time.Time // when the manifest was last written

	oneSize bool // it was given a Fallback

	// What this sitting has added for open questions.
	extraRuns    int
	extraSeconds float64
	warm         map[record.Point]bool
}

func newJob(s Session, e Experiment, rows []record.Row) *job {
	j := &job{
		Experiment: e, session: s, asked: e.Points, oneSize: len(e.Fallback) > 0,
		rows: map[record.Key]record.Row{}, costs: map[record.Point]float64{},
	}
	j.wholeEffort = j.effortLeft()
	for _, row := range rows {
		j.rows[row.Key()] = row
	}
	if j.oneSize {
		j.recallSize()
	}
	return j
}

// missing returns the number of p's runs that have no row.
func (j *job) missing(p record.Point) (runs int) {
	for run := 1; run <= j.Runs; run++ {
		if j.lacks(p, run) {
			runs++
		}
	}
	return runs
}

// lacks reports whether a run is planned for p, or is an extra one, and has no row.
func (j *job) lacks(p record.Point, run int) bool {
	_, recorded := j.rows[record.Key{Point: p, Run: run}]
	return !recorded && (run <= j.runsOf(p) || run >= firstExtraRun)
}

// measured reports whether p's first run has a time.
func (j *job) measured(p record.Point) bool {
	return j.rows[record.Key{Point: p, Run: 1}].Status == record.OK
}

func (j *job) complete(p record.Point) bool { return j.missing(p) == 0 }

// open returns the points that lack a run.
func (j *job) open() []record.Point { return slices.DeleteFunc(slices.Clone(j.Points), j.complete) }

// finished is false while a fallback size is still to be chosen, unless none is left to choose.
func (j *job) finished() bool {
	return len(j.open()) == 0 && len(slices.DeleteFunc(j.candidates(), j.complete)) == 0
}

// effortLeft models the work that remains, warm-up included.
func (j *job) effortLeft() (seconds float64) {
	for _, p := range j.candidates() {
		if runs := j.missing(p); runs > 0 {
			// A point that no budget could hold must not take the share of other experiments.
			seconds += min(effort(j.asRun(p), j.session.Host.Cores)*float64(runs+1), j.session.budget/20)
		}
	}
	return seconds
}

func (j *job) run(ctx context.Context) error {
	if err := j.chooseSize(ctx); err != nil {
		return err
	}
	if err := j.warmUp(ctx); err != nil {
		return err
	}
	// The first plan leaves slack, or noise would cost points half way through.
	share := planShare
	for run := 1; run <= j.Runs; run++ {
		if err := j.trim(share); err != nil {
			return err
		}
		for _, points := range j.order(run) {
			if err := j.measure(ctx, points, run); err != nil {
				return err
			}
			share = 1
		}
	}
	return nil
}

// order returns what a round still has to measure: its inputs in a seeded
// random order, and for each its points in another.
func (j *job) order(run int) [][]record.Point {
	return byInput(slices.DeleteFunc(j.shuffled(j.Points, run), func(p record.Point) bool { return !j.lacks(p, run) }))
}

func (j *job) shuffled(points []record.Point, run int) []record.Point {
	random := rand.New(rand.NewPCG(j.seed(record.Point{}, run), 0))
	points = slices.Clone(points)
	random.Shuffle(len(points), func(a, b int) { points[a], points[b] = points[b], points[a] })
	// Points of one size stay together. They are the ones that are compared, and a host's speed drifts within seconds.
	var sizes []int
	for _, p := range points {
		sizes = append(sizes, p.Extents)
	}
	slices.SortStableFunc(points, func(a, b record.Point) int { return slices.Index(sizes, a.Extents) - slices.Index(sizes, b.Extents) })
	return points
}

// skip records every missing run of the points as skipped.
func (j *job) skip(status record.Status, reason string, points ...record.Point) error {
	if j.session.SkipNothing {
		return fmt.Errorf("%s: %s. This profile skips nothing; what was measured is kept, and the same command resumes", describe(points[0]), reason)
	}
	var rows []record.Row
	for _, p := range points {
		for run := 1; run <= j.Runs; run++ {
			if j.lacks(p, run) {
				rows = append(rows, record.Row{Point: p, Run: run, Seed: j.seed(p, run), Status: status, Reason: reason})
			}
		}
	}
	return j.append(rows)
}

func (j *job) seed(p record.Point, run int) uint64 { return seedOf(j.session.seed, j.Table, p, run) }

func (j *job) append(rows []record.Row) error {
	for i := range rows {
		rows[i].Sitting = len(j.session.Folder.Manifest().Sittings)
	}
	if err := j.session.Folder.Append(j.Table, rows); err != nil {
		return err
	}
	for _, row := range rows {
		j.rows[row.Key()] = row
	}
	if now := j.session.now(); now.Sub(j.saved) > 5*time.Second {
		j.saved = now
		j.session.noteOtherWork()
		return j.session.Folder.Save()
	}
	return nil
}

// seedOf derives a 48-bit seed from nothing that a skip or an interruption could change.
func seedOf(master uint64, table record.Table, p record.Point, run int) uint64 {
	digest := sha256.Sum256(fmt.Appendln(nil, master, table, p.Workload, p.Dims, p.Extents, p.Alpha, run))
	return binary.BigEndian.Uint64(digest[:]) >> 16
}
