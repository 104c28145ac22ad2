package figure

import (
	"slices"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/internal/chart"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

func memory(s source) chart.Sheet {
	var panels []chart.Lines
	add := func(title string, result record.Result, column string) {
		panels = append(panels, chart.Lines{
			Title: title, X: chart.Axis{Label: sizeLabel}, Y: chart.Axis{Label: "memory (MB)"},
			Series: s.lines(s.rows.Where(frame.Is("result", result)), "extents", column),
		})
	}
	add("working memory, dense", record.Dense, "scratch_bytes")
	add("peak, dense, less the matrix", record.Dense, "peak_bytes")
	add("peak, sparse, with the result", record.Sparse, "peak_bytes")
	var notes []string
	if matrix := measured(s.rows).Where(frame.Is("result", record.Dense)).Sort("extents"); matrix.Len() > 0 {
		bytes, size := matrix.Floats("result_bytes")[matrix.Len()-1], slices.Max(matrix.Levels("extents"))
		notes = append(notes, "The matrix itself takes "+chart.Number(stats.Round(bytes/1e6, 3))+" MB at N = "+chart.Number(size)+".")
	}
	if len(s.rows.Levels("peak_bytes")) == 0 && len(s.rows.Levels("scratch_bytes")) > 0 {
		panels, notes = panels[:1], append(notes, "This system does not report peak memory.")
	}
	return s.ofMedians().sheet(chart.ShareY(panels), notes...)
}
