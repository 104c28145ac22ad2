package experiments

import (
	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/measure"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// publishedSurface is Figure 7: ITM on all logical CPUs, over alpha and N.
func publishedSurface(p setup) (measure.Experiment, error) {
	return measure.Experiment{Table: record.PublishedSurface, Published: true, Runs: p.runs, Points: p.surfacePoints(p.alphas, ddm.ITM)}, nil
}

// surface is Figure 7, tuned.
func surface(p setup) (measure.Experiment, error) {
	return measure.Experiment{Table: record.Surface, Runs: p.runs, Points: p.surfacePoints(thinned(p, p.alphas), ddm.ITM, ddm.ITMBulk)}, nil
}

func (p setup) surfacePoints(alphas []float64, trees ...ddm.Algorithm) measure.Points {
	return measure.PaperPoint(record.Dense).Algorithms(trees...).Threads(p.allThreads()).Sizes(thinned(p, p.sizes)...).Alphas(alphas...)
}
