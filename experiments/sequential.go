package experiments

import (
	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/measure"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// publishedSequential is Figure 4: the paper's three algorithms on one thread.
// BF takes minutes at the paper's largest size, so it has sizes of its own.
func publishedSequential(p plan) (measure.Experiment, error) {
	base := paperPoint(record.Dense).alphas(paperAlphas()...)
	return measure.Experiment{
		Table:     record.PublishedSequential,
		Published: true,
		Runs:      p.headlineRuns,
		FewerRuns: map[string]int{string(ddm.BF): p.runs},
		Points:    append(base.sizes(p.bfSizes...).algorithms(ddm.BF), base.sizes(p.sizes...).algorithms(ddm.SBMBitset, ddm.ITM)...),
	}, nil
}

// sequential is Figure 4, tuned.
func sequential(p plan) (measure.Experiment, error) {
	return measure.Experiment{
		Table:  record.Sequential,
		Runs:   p.runs,
		Points: paperPoint(record.Dense).sizes(p.tuned().sizes...).alphas(paperAlphas()...).algorithms(ddm.BF, ddm.SBMBitset, ddm.ITM, ddm.ITMBulk),
	}, nil
}
