package experiments

import (
	"slices"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/contender"
	"github.com/parallelddm/parallel-ddm/experiments/internal/measure"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// publishedSequential is Figure 4: the paper's three algorithms on one thread.
// BF takes minutes at the paper's largest size, so it has sizes of its own.
// SBM is timed twice on one workload at the largest size: how far that ratio is from 1 shows the noise.
func publishedSequential(p setup) (measure.Experiment, error) {
	base := measure.PaperPoint(record.Dense).Alphas(measure.PaperAlphas()...)
	control := measure.PaperPoint(record.Dense).Sizes(slices.Max(p.sizes)).Algorithms(contender.SBMAgain)
	return measure.Experiment{
		Table:     record.PublishedSequential,
		Published: true,
		Runs:      p.headlineRuns,
		RunsAt:    p.headlineRunsAt(func(point record.Point) bool { return point.Algorithm != string(ddm.BF) }),
		Points:    slices.Concat(base.Sizes(p.bfSizes...).Algorithms(ddm.BF), base.Sizes(p.sizes...).Algorithms(ddm.SBMBitset, ddm.ITM), control),
	}, nil
}

// sequential is Figure 4, tuned.
func sequential(p setup) (measure.Experiment, error) {
	return measure.Experiment{
		Table:  record.Sequential,
		Runs:   p.runs,
		Points: measure.PaperPoint(record.Dense).Sizes(thinned(p, p.sizes)...).Alphas(measure.PaperAlphas()...).Algorithms(ddm.BF, ddm.SBMBitset, ddm.ITM, ddm.ITMBulk),
	}, nil
}
