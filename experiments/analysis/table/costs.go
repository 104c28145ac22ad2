package table

import (
	"cmp"
	"math"
	"slices"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/internal/contender"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// This file holds the cost model. A published time is taken to be the algorithm's
// time with no matrix, plus its count of each operation on the matrix times the
// host's cost of one. Nothing is fitted to the times that it predicts.

// costs keeps ITM's rows, since SBM's repeat their costs. Each alpha of a run gives a sample of its own.
func costs(run *analysis.Run) frame.Frame {
	raw := run.Raw(record.Costs).Where(ofITM())
	raw = raw.With("alpha", make([]float64, raw.Len())) // or summarise would keep the alphas apart
	return summarise(raw, []string{"extents"}, median("fault_ns"), median("scattered_ns"), median("streamed_ns"))
}

// operations holds a number for each operation on the matrix: a count, or the nanoseconds of one.
type operations struct{ faults, scattered, streamed float64 }

// A forecast is the model at one point of Figure 4.
type forecast struct {
	runs          float64
	noMatrix      float64 // seconds
	counts, costs operations
}

func (f forecast) seconds() float64 {
	return f.noMatrix + (f.counts.faults*f.costs.faults+f.counts.scattered*f.costs.scattered+f.counts.streamed*f.costs.streamed)/1e9
}

// forecastOf takes the measured rows of one point of the costs table, and the summary of the host's costs.
func forecastOf(run *analysis.Run, rows, host frame.Frame) forecast {
	host = host.Where(frame.Equals("extents", rows.Float("extents")))
	f := forecast{
		runs: float64(rows.Len()), noMatrix: stats.Median(rows.Floats("seconds")).Value,
		costs: operations{host.Float("fault_ns"), host.Float("scattered_ns"), host.Float("streamed_ns")},
	}
	n, pairs := rows.Float("extents")/2, stats.Mean(rows.Floats("pairs")).Value
	words := n * math.Ceil(n/64)
	pages := math.Ceil(8 * words / float64(cmp.Or(run.Manifest.Host.PageBytes, 4096)))
	if rows.Text("algorithm") == contender.SBMBitset {
		f.counts = operations{faults: pages, streamed: 3 * words}
		return f
	}
	// ITM's pairs fall on pages at random. The write that faults is part of its fault's cost.
	touched := pages * -math.Expm1(-pairs/pages)
	f.counts = operations{faults: touched, scattered: pairs - touched}
	return f
}

func costModel(run *analysis.Run) frame.Frame {
	b := builder{texts: []string{"algorithm"}, numbers: []string{
		"alpha", "extents", "runs", "faults", "scattered_writes", "streamed_words",
		"no_matrix_seconds", "model_seconds", "measured_seconds", "error_percent",
	}}
	host, figure4 := costs(run), run.Measured(record.PublishedSequential)
	for _, g := range run.Measured(record.Costs).Groups("algorithm", "alpha", "extents") {
		f := forecastOf(run, g, host)
		point := figure4.Where(algorithm(g.Text("algorithm")), frame.Equals("alpha", g.Float("alpha")), frame.Equals("extents", g.Float("extents")))
		seconds := stats.Median(point.Floats("seconds")).Value
		b.add([]string{g.Text("algorithm")}, g.Float("alpha"), g.Float("extents"), f.runs, f.counts.faults, f.counts.scattered, f.counts.streamed,
			f.noMatrix, f.seconds(), seconds, 100*(f.seconds()/seconds-1))
	}
	return b.frame()
}

// breakEven gives, for the scattered write and for the streamed word, the cost at
// which the model's two times are equal if the other costs stay the host's.
// Both algorithms fault on nearly every page, so a fault's cost cancels.
func breakEven(run *analysis.Run) frame.Frame {
	b := builder{numbers: slices.Concat(
		[]string{"extents", "runs", "model_lead"}, withInterval("scattered_ns"), []string{"streamed_ns", "even_scattered_ns", "even_streamed_ns"},
	)}
	host := costs(run)
	for _, g := range run.Measured(record.Costs).Where(frame.Equals("alpha", 100)).Groups("extents") {
		if g.Where(ofSBM()).Len() == 0 || g.Where(ofITM()).Len() == 0 {
			continue
		}
		sbm, itm := forecastOf(run, g.Where(ofSBM()), host), forecastOf(run, g.Where(ofITM()), host)
		behind := 1e9 * (itm.seconds() - sbm.seconds())
		own := host.Where(frame.Equals("extents", g.Float("extents")))
		b.add(nil, g.Float("extents"), min(sbm.runs, itm.runs), sbm.seconds()/itm.seconds(),
			itm.costs.scattered, own.Float("scattered_ns_low"), own.Float("scattered_ns_high"), sbm.costs.streamed,
			itm.costs.scattered-behind/itm.counts.scattered, sbm.costs.streamed+behind/sbm.counts.streamed)
	}
	return b.frame()
}
