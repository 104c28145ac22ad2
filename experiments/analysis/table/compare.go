package table

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/compared"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// Comparison summarises the raw table of a comparison. Package comparison opens a folder, calls this, and fills in the warnings.
func Comparison(raw frame.Frame, baseline string) frame.Frame {
	for column, absent := range map[string]float64{"moved": 0, "peak_bytes": math.NaN(), "build_seconds": math.NaN()} {
		if !slices.Contains(raw.Columns(), column) {
			raw = raw.With(column, slices.Repeat([]float64{absent}, raw.Len()))
		}
	}
	overBaseline := timeOver("over_baseline", algorithm(baseline), "result", "matrix", "moved", "threads")
	speedup := gainOver("speedup", frame.Equals("threads", 1), "result", "matrix", "moved", "algorithm")
	paired := measure{names: []string{"paired"}, of: func(rows frame.Frame) []float64 {
		return []float64{float64(len(finiteValues(rows, "over_baseline")))}
	}}
	keys := []string{"result", "matrix", "workload", "dims", "alpha", "extents", "moved", "threads", "algorithm"}
	summary := summarise(raw, keys, timing(), paired, overBaseline, speedup, median("peak_bytes"), median("build_seconds"))

	failed := list.Map(raw.Groups(keys...), func(point frame.Frame) float64 { return float64(point.Where(frame.Is("status", record.Failed)).Len()) })
	skipped := floats.SubTo(make([]float64, len(failed)), summary.Floats("skipped"), failed)
	summary = summary.With("skipped", skipped).With("failed", failed)
	summary = compared.WithText(summary, "baseline", slices.Repeat([]string{baseline}, summary.Len()))
	summary = compared.WithText(summary, "warning", make([]string, summary.Len()))
	if err := raw.Err(); err != nil {
		return frame.Failed(err)
	}
	return summary.Select(slices.Concat(
		[]string{"algorithm", "result", "matrix", "workload", "dims", "extents", "alpha", "threads", "runs", "skipped", "failed"}, timing().names,
		[]string{"baseline", "paired"}, withInterval("over_baseline"), withInterval("speedup"),
		[]string{"moved"}, withInterval("peak_bytes"), []string{"build_seconds", "warning"})...)
}
