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

// operations returns how often the algorithm of some measured rows does each operation on the matrix.
func operations(rows frame.Frame, pageBytes float64) (faults, scattered, streamed float64) {
	n, pairs := rows.Float("extents")/2, stats.Mean(rows.Floats("pairs")).Value
	words := n * math.Ceil(n/64)
	pages := math.Ceil(8 * words / pageBytes)
	if rows.Text("algorithm") == contender.SBMBitset {
		return pages, 0, 3 * words
	}
	// ITM's pairs fall on pages at random. The write that faults is part of its fault's cost.
	touched := pages * -math.Expm1(-pairs/pages)
	return touched, pairs - touched, 0
}

func costModel(run *analysis.Run) frame.Frame {
	b := builder{texts: []string{"algorithm"}, numbers: []string{
		"alpha", "extents", "runs", "faults", "scattered_writes", "streamed_words",
		"no_matrix_seconds", "model_seconds", "measured_seconds", "error_percent",
	}}
	allCosts, figure4 := costs(run), run.Measured(record.PublishedSequential)
	for _, g := range run.Measured(record.Costs).Groups("algorithm", "alpha", "extents") {
		size := frame.Equals("extents", g.Float("extents"))
		host, noMatrix := allCosts.Where(size), stats.Median(g.Floats("seconds")).Value
		faults, scattered, streamed := operations(g, float64(cmp.Or(run.Manifest.Host.PageBytes, 4096)))
		model := noMatrix + (faults*host.Float("fault_ns")+scattered*host.Float("scattered_ns")+streamed*host.Float("streamed_ns"))/1e9
		seconds := stats.Median(figure4.Where(algorithm(g.Text("algorithm")), frame.Equals("alpha", g.Float("alpha")), size).Floats("seconds")).Value
		b.add([]string{g.Text("algorithm")}, g.Float("alpha"), g.Float("extents"), float64(g.Len()), faults, scattered, streamed,
			noMatrix, model, seconds, 100*(model/seconds-1))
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
	allCosts := costs(run)
	for _, g := range costModel(run).Where(frame.Equals("alpha", 100)).Groups("extents") {
		sbm, itm, host := g.Where(ofSBM()), g.Where(ofITM()), allCosts.Where(frame.Equals("extents", g.Float("extents")))
		if behind := 1e9 * (itm.Float("model_seconds") - sbm.Float("model_seconds")); sbm.Len() > 0 && itm.Len() > 0 {
			scattered, streamed := host.Float("scattered_ns"), host.Float("streamed_ns")
			b.add(nil, g.Float("extents"), slices.Min(g.Floats("runs")), sbm.Float("model_seconds")/itm.Float("model_seconds"),
				scattered, host.Float("scattered_ns_low"), host.Float("scattered_ns_high"), streamed,
				scattered-behind/itm.Float("scattered_writes"), streamed+behind/sbm.Float("streamed_words"))
		}
	}
	return b.frame()
}
