package measure

import (
	"context"
	"slices"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/claims"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/internal/plan"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// A Question holds the points at which more runs could decide something. Its rounds measure nothing else.
type Question struct {
	Table  record.Table
	Points []record.Point
}

// A question's turn ends after this many rounds or seconds.
const (
	roundsPerTurn  = 8
	secondsPerTurn = 8
)

// addRuns spends the time that is left on the open questions. Each that can be afforded
// takes a turn, and then they are asked for again, since the new runs may have settled some.
func (s *sitting) addRuns(ctx context.Context, jobs []*job) error {
	added := map[*job]int{}
	defer func() { s.progress.printAdded(jobs, added) }()
	for more := s.Questions != nil; more && s.secondsLeft() > 0; {
		lists, err := s.Questions()
		if err != nil {
			return err
		}
		more = false
		for _, questions := range lists {
			for _, q := range questions {
				j := jobs[slices.IndexFunc(jobs, func(j *job) bool { return j.Table == q.Table })]
				rounds, err := s.takeTurn(ctx, j, q.Points)
				if err != nil {
					return err
				}
				added[j], more = added[j]+rounds*len(q.Points), more || rounds > 0
			}
			if more {
				break
			}
		}
	}
	return nil
}

func (s *sitting) takeTurn(ctx context.Context, j *job, points []record.Point) (rounds int, err error) {
	if len(j.open()) > 0 || len(s.inMemory(points)) < len(points) || s.secondsLeft() <= 0 {
		return 0, nil
	}
	if err := s.runPilot(ctx, j, list.Where(points, func(p record.Point) bool { return j.costs.Of(p) == 0 })); err != nil {
		return 0, err
	}
	for start := s.elapsed(); rounds < roundsPerTurn && s.elapsed()-start < secondsPerTurn; rounds++ {
		wanted := slices.ContainsFunc(points, func(p record.Point) bool { return j.measured[p] < claims.MostRuns })
		if !wanted || s.entryOf(j, 0, points...).Time(1) > s.secondsLeft() {
			break
		}
		s.progress.expect(s.secondsLeft())
		if err := s.round(ctx, j, points, max(plan.FirstAddedRun, j.lastRun+1), "more runs for open claims"); err != nil {
			return rounds, err
		}
	}
	return rounds, nil
}
