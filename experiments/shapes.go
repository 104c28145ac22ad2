package experiments

import (
	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/internal/measure"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// shapes takes every algorithm away from the paper's workload: to more dimensions, to skew and to real data.
func shapes(p setup) (measure.Experiment, error) {
	inputs := measure.Vary(measure.PaperPoint(record.Sparse).Sizes(p.extraSize).Dims(1, 2, 3),
		[]string{record.Uniform, record.Clustered, record.LogNormal},
		func(p *record.Point, workload string) { p.Workload = workload })
	for _, name := range []string{record.Counties, record.StatesCounties} {
		point := record.Point{Result: record.Sparse, Workload: name, Threads: 1}
		in, err := bench.Load(point, 0)
		if err != nil {
			return measure.Experiment{}, err
		}
		point.Dims, point.Extents = in.Updates.Dims, in.Subscriptions.Len()+in.Updates.Len()
		inputs = append(inputs, point)
	}
	return measure.Experiment{Table: record.Shapes, Runs: p.extraRuns, Points: inputs.Algorithms(ddm.Algorithms()...)}, nil
}
