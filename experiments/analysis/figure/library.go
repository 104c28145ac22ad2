package figure

import (
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/internal/chart"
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
	var panels []chart.Lines
	for _, ofAlpha := range s.rows.Groups("alpha") {
		panel := chart.Lines{Title: alphaTitle(ofAlpha), X: chart.Axis{Label: sizeLabel}, Y: chart.Axis{Label: "time over " + itm + "'s", Log: true}}
		panel.Series = s.lines(skipMissingRatios(ofAlpha, "lead"), "extents", "lead")
		even := horizontalLine("as fast as "+itm, 1, 0, slices.Max(ofAlpha.Levels("extents"))/plotUnit("extents"), chart.Guide())
		panel.Series = append([]chart.Series{even}, panel.Series...)
		panels = append(panels, panel)
	}
	return s.ofMedians().sheet(chart.ShareY(panels), "Above 1, "+itm+" is the faster.")
}

func phases(s source) chart.Sheet {
	s.Mean = true // means add up
	parts := []string{"prepare", "clear", "build", "scan", "collect"}
	var panels []chart.Panel
	for _, g := range s.rows.Groups("alpha") {
		panel := chart.Bars{Title: alphaTitle(g), XLabel: "share of the time (%)", Parts: parts}
		for _, ofResult := range g.Groups("result") {
			points, settings := split(ofResult)
			for _, point := range points {
				panel.Bars = append(panel.Bars, phaseBar(point, s.label(point, settings), parts))
			}
		}
		panels = append(panels, panel)
	}
	sheet := s.sheet(panels)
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

func phaseBar(point frame.Frame, label string, parts []string) chart.Bar {
	bar := chart.Bar{Label: label, Group: point.Text("result")}
	if whole := point.Float("mean"); whole > 0 {
		bar.Remark = duration(whole)
		for _, part := range parts {
			bar.Shares = append(bar.Shares, 100*point.Float(part+"_seconds")/whole)
		}
	}
	return bar
}

// duration words a time beside a bar.
func duration(seconds float64) string {
	if seconds >= 1 {
		return stats.Format(seconds, 3) + " s"
	}
	return stats.Format(1000*seconds, 3) + " ms"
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
			panel.Series[i].Marks = append(panel.Series[i].Marks, chart.Point{X: at, Y: bounds[j]})
		}
		// A series that was measured at one size has no exponent, but was not skipped.
		panel.Series[i].Skipped = slices.DeleteFunc(panel.Series[i].Skipped, func(at float64) bool {
			return len(g.Where(frame.Equals("category", at)).Levels("from_extents")) > 0
		})
	}
	return panel
}
