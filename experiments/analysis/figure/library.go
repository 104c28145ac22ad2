package figure

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot/vg"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/internal/chart"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// This file holds the figures of the library's time and memory on the paper's workload.

func sparse(s source) chart.Sheet {
	sheet := sequentialLog(s)
	sheet.PanelHeight = 2.6 * vg.Inch
	return sheet
}

func lead(s source) chart.Sheet {
	itm := s.conditions.ITM()
	return s.ofMedians().sheet(s.panelsBy("alpha", func(g frame.Frame) chart.Lines {
		even := horizontalLine("as fast as "+itm, 1, 0, slices.Max(g.Levels("extents"))/plotUnit("extents"), chart.Guide())
		series := append([]chart.Series{even}, s.lines(skipMissingRatios(g, "lead"), "extents", "lead")...)
		return chart.Lines{Title: alphaTitle(g), X: chart.Axis{Label: sizeLabel}, Y: chart.Axis{Label: "time over " + itm + "'s", Log: true}, Series: series}
	}), "Above 1, "+itm+" is the faster.")
}

func phases(s source) chart.Sheet {
	s.Mean = true // means add up
	parts := []string{"prepare", "clear", "build", "scan", "collect"}
	sheet := s.sheet(list.Map(s.rows.Groups("alpha"), func(g frame.Frame) chart.Panel {
		panel := barPanel(alphaTitle(g), "share of the time (%)", parts...)
		for _, ofResult := range g.Groups("result") {
			panel.Dots = append(panel.Dots, chart.Dot{Heading: ofResult.Text("result")})
			points, settings := split(ofResult)
			for _, point := range points {
				panel.Dots = append(panel.Dots, bar(s.label(point, settings), point, point.Float("mean"), point.Float("mean"), parts...))
			}
		}
		return panel
	}))
	sheet.Notes = []string{s.runsInWords() + ", with the whole time beside each bar."}
	if len(s.rows.Levels("extents")) == 1 {
		sheet.Notes = append(sheet.Notes, sizeNote(s.rows))
		return sheet
	}
	for _, g := range s.rows.Groups("result") {
		sheet.Notes = append(sheet.Notes, "With "+g.Text("result")+" results, "+sizeNote(g))
	}
	return sheet
}

// barPanel returns an empty panel for bars in per cent.
func barPanel(title, label string, parts ...string) chart.Dots {
	return chart.Dots{Title: title, X: chart.Axis{Label: label, Ticks: []float64{0, 50, 100}}, Span: []float64{100}, Parts: parts}
}

// bar splits a row's seconds by its columns PART_seconds, on a scale where full is 100.
// A part that noise made negative counts as none, and the bar keeps its length.
func bar(label string, row frame.Frame, seconds, full float64, parts ...string) chart.Dot {
	if math.IsNaN(seconds) {
		return chart.Dot{Label: label, Remark: "skipped"}
	}
	dot := chart.Dot{Label: label, Remark: stats.Format(1000*seconds, 3) + " ms"}
	if seconds >= 1 {
		dot.Remark = stats.Format(seconds, 3) + " s"
	}
	lengths := list.Map(parts, func(part string) float64 { return row.Float(part + "_seconds") })
	if kept := list.Map(lengths, func(length float64) float64 { return max(0, length) }); floats.Sum(kept) > 0 && full > 0 {
		dot.Bar = floats.ScaleTo(kept, 100/full*floats.Sum(lengths)/floats.Sum(kept), kept)
	}
	return dot
}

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

func exponents(s source) chart.Sheet {
	var panels []chart.Lines
	for _, view := range []struct {
		title, quantity string
		result          record.Result
	}{
		{"time, dense", "seconds", record.Dense},
		{"time, sparse", "seconds", record.Sparse},
		{"working memory, dense", "scratch_bytes", record.Dense},
	} {
		rows := s.rows.Where(frame.Is("quantity", view.quantity), frame.Is("result", view.result))
		if rows.Len() > 0 {
			panels = append(panels, s.exponentPanel(view.title, rows))
		}
	}
	sheet := s.ofMedians().sheet(chart.ShareY(panels),
		"Table I has bf, sbm-bitset and itm only. It counts neither the matrix nor the lists of intervals, of which bf keeps a packed copy.")
	if measured(s.rows).Len() == 0 {
		sheet.Notes[0] = "No exponent: a fit needs two measured sizes."
	}
	return sheet
}

func (s source) exponentPanel(title string, rows frame.Frame) chart.Lines {
	rows, axis := categories(rows, rows.Strings("alpha"))
	axis.Label = alphaLabel
	panel := chart.Lines{Title: title, X: axis, Y: chart.Axis{Label: "growth exponent in N", Signed: true}, Series: s.lines(rows, "category", "exponent"), Marks: "Table I"}
	groups, _ := split(rows, "category")
	for i, g := range groups {
		bounds := g.Floats("table_i")
		for j, at := range g.Floats("category") {
			panel.Series[i].Marks = append(panel.Series[i].Marks, plain(at, bounds[j]))
		}
		// A series that was measured at one size has no exponent, but was not skipped.
		panel.Series[i].Skipped = slices.DeleteFunc(panel.Series[i].Skipped, func(at float64) bool {
			return len(g.Where(frame.Equals("category", at)).Levels("from_extents")) > 0
		})
	}
	return panel
}
