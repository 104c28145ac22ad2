package measure

import (
	"context"
	"slices"

	"github.com/parallelddm/parallel-ddm/experiments/internal/topic"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// A Question holds the points at which more runs would help to decide something.
type Question map[record.Table][]record.Point

const (
	// firstExtraRun is above any planned run. So a folder that grows later never
	// pairs a new run with an extra one that was measured at another time.
	firstExtraRun = 10_001
	// The questions are asked again after this many rounds or seconds.
	roundsPerLook  = 8
	secondsPerLook = 8
)

// pursue spends the time that is left on extra rounds for the most urgent
// question that it can afford. The tables of one question get equal time.
func (s Session) pursue(ctx context.Context, jobs []*job, status *progress) error {
	var last *job
	for {
		questions, err := s.Questions()
		if err != nil {
			return err
		}
		j, points := choose(questions, jobs, status.budgetLeft())
		if j == nil {
			return nil
		}
		start := s.now()
		status.current = j
		if j != last || slices.ContainsFunc(points, func(p record.Point) bool { return !j.warm[p] }) {
			if err := j.resume(ctx, points, j == last); err != nil {
				return err
			}
		}
		last = j
		for round := 0; round < roundsPerLook && s.now().Sub(start).Seconds() < secondsPerLook; round++ {
			if round > 0 && j.roundCost(points) > status.budgetLeft() {
				break
			}
			run := j.nextExtraRun()
			for _, group := range byInput(j.shuffled(points, run)) {
				if err := j.measure(ctx, group, run); err != nil {
					return err
				}
				j.extraRuns += len(group)
			}
		}
		j.extraSeconds += s.now().Sub(start).Seconds()
	}
}

func choose(questions []Question, jobs []*job, secondsLeft float64) (chosen *job, points []record.Point) {
	for _, q := range questions {
		for _, j := range jobs {
			asked := q[j.Table]
			fits := len(asked) > 0 && !slices.ContainsFunc(asked, j.tooLarge) && 2*j.roundCost(asked) <= secondsLeft // a warm-up may come first
			wanting := slices.ContainsFunc(asked, func(p record.Point) bool { return len(j.times(p)) < topic.MostRuns })
			if fits && wanting && j.finished() && (chosen == nil || j.extraSeconds < chosen.extraSeconds) {
				chosen, points = j, asked
			}
		}
		if chosen != nil {
			break
		}
	}
	return chosen, points
}

// resume readies the bench for points of a finished job. A published run starts
// from fresh memory whatever came before it, so only the library is warmed up.
func (j *job) resume(ctx context.Context, points []record.Point, benchIsOurs bool) error {
	if !benchIsOurs {
		j.warm = map[record.Point]bool{}
	}
	if err := j.session.reserve(ctx, j.bench, j.matrixExtents(points)); err != nil {
		return err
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
