package experiments

import (
	"slices"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/claims"
	"github.com/parallelddm/parallel-ddm/experiments/internal/measure"
	"github.com/parallelddm/parallel-ddm/experiments/internal/topic"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// The urgency of an undecided test.
const (
	leavesWideOpen = iota
	leavesNarrowlyOpen
	ofAFailedClaim
	urgencies
)

// questions judges the folder as it is now, and returns the points of each claim's
// undecided tests, by urgency. All published tests come before the tuned ones.
func (o Options) questions() ([][]measure.Question, error) {
	run, err := analysis.Open(o.Dir)
	if err != nil {
		return nil, err
	}
	var all [][]measure.Question
	for _, conditions := range run.Conditions() {
		verdicts, err := claims.JudgeUnder(run, conditions)
		if err != nil {
			return nil, err
		}
		byUrgency := make([][]measure.Question, urgencies)
		for _, v := range verdicts {
			var own [urgencies]measure.Question
			for _, test := range v.Undecided() {
				if len(o.Only) == 0 || slices.Contains(topic.Of(o.Only...).Claims, v.Claim) && (o.wants(test.Table) || o.namesTopic()) {
					q := &own[urgency(v, test.Test)]
					q.Name, q.Table = v.Claim+", "+string(conditions), test.Table
					q.Points = append(q.Points, slices.DeleteFunc(test.Points, func(p record.Point) bool { return slices.Contains(q.Points, p) })...)
				}
			}
			for i, q := range own {
				if len(q.Points) > 0 {
					byUrgency[i] = append(byUrgency[i], q)
				}
			}
		}
		all = append(all, byUrgency...)
	}
	return all, nil
}

func urgency(v claims.Verdict, test claims.Test) int {
	switch e := test.Effect; {
	case v.Outcome != claims.Inconclusive:
		return ofAFailedClaim
	case (test.Above == 1 || test.Below == 1) && e.Bounded() && e.High < topic.Narrow*e.Low: // a ratio that may well be 1 waits for others
		return leavesNarrowlyOpen
	}
	return leavesWideOpen
}
