package figure

import (
	"slices"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/internal/chart"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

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
