package experiments

import (
	"context"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/internal/measure"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// memory tests the space bounds of Table I, on cold calls of every algorithm.
func memory(p setup) (measure.Experiment, error) {
	return measure.Experiment{
		Table:  record.Memory,
		Runs:   p.extraRuns,
		Points: append(measure.PaperPoint(record.Dense), measure.PaperPoint(record.Sparse)...).Sizes(p.memorySizes...).Algorithms(ddm.Algorithms()...),
		Begin:  coldCall,
	}, nil
}

func coldCall(b *bench.Bench, in bench.Input) bench.Timer {
	return func(ctx context.Context, p record.Point) (record.Measurement, error) {
		b.Forget()
		c := bench.Call{Point: p, Input: in, Peak: true}
		c.Fresh = bench.FreshBytes(c)
		return b.Run(ctx, c)
	}
}
