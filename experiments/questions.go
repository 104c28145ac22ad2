package experiments

import (
	"slices"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/claims"
	"github.com/parallelddm/parallel-ddm/experiments/internal/measure"
	"github.com/parallelddm/parallel-ddm/experiments/internal/topic"
)

// nearlyKnown is the factor between an interval's ends below which a ratio that may well be 1 waits for others.
const nearlyKnown = 1.2

// questions judges the folder as it is now, and returns the points of the
// undecided tests, the most urgent first. The published tests come before the
// tuned ones. Among each, those that leave a claim wide open come first, then
// those that leave it narrowly open, and then those of claims that have failed.
func (o Options) questions() ([]measure.Question, error) {
	run, err := analysis.Open(o.Dir)
	if err != nil {
		return nil, err
	}
	var all []measure.Question
	for _, conditions := range run.Conditions() {
		verdicts, err := claims.JudgeUnder(run, conditions)
		if err != nil {
			return nil, err
		}
		wide, narrow, decided := measure.Question{}, measure.Question{}, measure.Question{}
		for _, v := range verdicts {
			for _, test := range v.Undecided() {
				if len(o.Only) > 0 && (!slices.Contains(topic.Of(o.Only...).Claims, v.Claim) || !o.wants(test.Table) && !o.namesTopic()) {
					continue
				}
				q := wide
				if v.Outcome != claims.Inconclusive {
					q = decided
				} else if e := test.Effect; (test.Above == 1 || test.Below == 1) && e.Bounded() && e.High < nearlyKnown*e.Low {
					q = narrow
				}
				for _, p := range test.Points {
					if !slices.Contains(q[test.Table], p) {
						q[test.Table] = append(q[test.Table], p)
					}
				}
			}
		}
		all = append(all, wide, narrow, decided)
	}
	return all, nil
}
