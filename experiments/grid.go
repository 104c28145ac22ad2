package experiments

import (
	"context"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/internal/measure"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// grid shows what the cell count trades: the time of exact matching, and the pairs that only share a cell.
func grid(p setup) (measure.Experiment, error) {
	const automatic = 0
	cells := []int{automatic}
	// Up to cells that are a fraction of an extent, whose side is 1/sqrt(N) of the space.
	for n := 8; n*n <= 16*p.extraSize; n *= 2 {
		cells = append(cells, n)
	}
	base := measure.PaperPoint(record.Sparse).Algorithms(ddm.Grid).Dims(2).Sizes(p.extraSize)
	return measure.Experiment{
		Table:  record.Grid,
		Runs:   p.extraRuns,
		Points: measure.Vary(base, cells, func(p *record.Point, n int) { p.Cells = n }),
		Begin:  withSpuriousPairs,
	}, nil
}

func withSpuriousPairs(b *bench.Bench, in bench.Input) bench.Timer {
	return func(ctx context.Context, p record.Point) (record.Measurement, error) {
		m, err := b.Match(ctx, p, in)
		if err != nil {
			return m, err
		}
		reported, err := b.Count(ctx, ddm.Matcher{Algorithm: ddm.Grid, GridCells: p.Cells, Unfiltered: true}, in)
		m.SpuriousPairs = reported - m.Pairs
		return m, err
	}
}
