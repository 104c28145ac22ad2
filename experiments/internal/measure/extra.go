package measure

import (
	"context"
	"slices"

	"github.com/parallelddm/parallel-ddm/experiments/internal/topic"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// A Question holds the points at which more runs would help to decide something. Its rounds measure nothing else.
type Question struct {
	Name   string
	Table  record.Table
	Points []record.Point
}

const (
	// firstExtraRun is above any planned run. So a folder that grows later never
	// pairs a new run with an extra one that was measured at another time.
	firstExtraRun = 10_001
	// The questions are asked again after this many rounds or seconds.
	roundsPerLook  = 8
	secondsPerLook = 8
)

// pursue spends the time that is left on extra rounds for the most urgent
// questions that it can afford. Those that are equally urgent get equal time.
func (s Session) pursue(ctx context.Context, jobs []*job, status *progress) error {
	var last *job
	spent := map[string]float64{}
	for {
		questions, err := s.Questions()
		if err != nil {
			return err
		}
		j, q := choose(questions, jobs, spent, status.budgetLeft())
		if j == nil {
			return nil
		}
		start := s.now()
		status.current = j
		if err := j.resume(ctx, q.Points, j == last); err != nil {
			return err
		}
		last = j
		for round := 0; round < roundsPerLook && s.now().Sub(start).Seconds() < secondsPerLook; round++ {
			if round > 0 && j.roundCost(q.Points) > status.budgetLeft() {
				break
			}
			run := j.nextExtraRun()
			for _, group := range byInput(j.shuffled(q.Points, run)) {
				if err := j.measure(ctx, group, run); err != nil {
					return err
				}
				j.extraRuns += len(group)
			}
		}
		seconds := s.now().Sub(start).Seconds()
		spent[q.Name], j.extraSeconds = spent[q.Name]+seconds, j.extraSeconds+seconds
	}
}

func choose(byUrgency [][]Question, jobs []*job, spent map[string]float64, secondsLeft float64) (chosen *job, question Question) {
	for _, questions := range byUrgency {
		for _, q := range questions {
			j := jobs[slices.IndexFunc(jobs, func(j *job) bool { return j.Table == q.Table })]
			fits := !slices.ContainsFunc(q.Points, j.tooLarge) && 2*j.roundCost(q.Points) <= secondsLeft // a warm-up may come first
			wanting := slices.ContainsFunc(q.Points, func(p record.Point) bool { return len(j.times(p)) < topic.MostRuns })
			if fits && wanting && j.finished() && (chosen == nil || spent[q.Name] < spent[question.Name]) {
				chosen, question = j, q
			}
		}
		if chosen != nil {
			break
		}
	}
	return chosen, question
}

// resume readies the bench for points of a finished job. A published run starts
// from fresh memory whatever came before it, so only the library is warmed up.
func (j *job) resume(ctx context.Context, points []record.Point, benchIsOurs bool) error {
	if extents := j.matrixExtents(points); !benchIsOurs || extents > j.bench.Reserved() {
		j.warm = map[record.Point]bool{}
		if err := j.session.reserve(ctx, j.bench, extents); err != nil {
			return err
		}
	}
	t := trial{job: j}
	for _, p := range slices.Concat(byInput(points)...) {
		if !j.warm[p] && !j.Published {
			if _, err := t.measure(ctx, p); err != nil {
				return err
			}
		}
		j.warm[p] = true
	}
	return nil
}

// roundCost guesses that a point which this sitting has not tried takes as long to check as to time.
func (j *job) roundCost(points []record.Point) (seconds float64) {
	for _, p := range points {
		if j.tried(p) {
			seconds += j.costs[p]
		} else {
			seconds += 2 * slices.Max(append(j.times(p), 0))
		}
	}
	return seconds
}

func (j *job) times(p record.Point) (seconds []float64) {
	for key, row := range j.rows {
		if key.Point == p && row.Status == record.OK {
			seconds = append(seconds, row.Seconds)
		}
	}
	return seconds
}

func (j *job) nextExtraRun() int {
	run := firstExtraRun
	for key := range j.rows {
		run = max(run, key.Run+1)
	}
	return run
}
