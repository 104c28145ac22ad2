package experiments

import (
	"slices"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/claims"
	"github.com/parallelddm/parallel-ddm/experiments/internal/measure"
	"github.com/parallelddm/parallel-ddm/experiments/internal/topic"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// questions judges the folder as it is now. It returns the points of each claim's tests
// that more runs could decide: first a list for the published ones, then one for the tuned.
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
		var questions []measure.Question
		for _, v := range verdicts {
			var q measure.Question
			for _, test := range v.Undecided() {
				if len(o.Only) == 0 || slices.Contains(topic.Of(o.Only...).Claims, v.Claim) && (o.wants(test.Table) || o.namesTopic()) {
					q.Table = test.Table
					q.Points = append(q.Points, slices.DeleteFunc(test.Points, func(p record.Point) bool { return slices.Contains(q.Points, p) })...)
				}
			}
			if len(q.Points) > 0 {
				questions = append(questions, q)
			}
		}
		all = append(all, questions)
	}
	return all, nil
}
