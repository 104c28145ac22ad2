package experiments

import (
	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/measure"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// sparse is Figure 4 without the matrix, for every algorithm.
func sparse(p setup) (measure.Experiment, error) {
	return measure.Experiment{
		Table:  record.SparseTime,
		Runs:   p.extraRuns,
		Points: measure.PaperPoint(record.Sparse).Sizes(p.sparseSizes...).Alphas(measure.PaperAlphas()...).Algorithms(ddm.Algorithms()...),
	}, nil
}
