package figure

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/internal/chart"
	"github.com/parallelddm/parallel-ddm/experiments/internal/contender"
)

func (s source) timeAgainstSize(title string, series []chart.Series) chart.Lines {
	return chart.Lines{Title: title, X: chart.Axis{Label: sizeLabel, Log: s.Log}, Y: chart.Axis{Label: timeLabel, Log: s.Log}, Series: series}
}

// mostOffScale is how many series a panel has room to name above its data.
const mostOffScale = 4

func sequential(s source) chart.Sheet {
	top := 0.0
	for _, seconds := range s.rows.Where(frame.Is("algorithm", contender.SBMBitset, s.conditions.ITM(), contender.PublishedSBM, contender.PublishedITM)).Levels(s.timeColumn()) {
		top = 1.25 * seconds
	}
	beyond, _ := split(s.rows.Where(frame.Between(s.timeColumn(), top, math.Inf(1))), "extents", "alpha")
	fitted := !s.Log && top > 0 && len(beyond) > 0 && len(beyond) <= mostOffScale
	var panels []chart.Lines
	var notes []string
	for _, g := range s.rows.Groups("alpha") {
		panel := s.timeAgainstSize(alphaTitle(g), s.lines(g, "extents", s.timeColumn()))
		if fitted {
			panel.Y.Max, notes = top, []string{"The scale is fitted to SBM and ITM. A curve that leaves it is named above, with its longest time."}
		}
		panels = append(panels, panel)
	}
	for _, g := range byAlgorithm(measured(s.rows)) {
		if sizes := g.Levels("extents"); slices.Max(sizes) < slices.Max(s.rows.Levels("extents")) {
			notes = append(notes, s.name(g.Text("algorithm"))+" was measured at "+prose.Sizes(sizes)+".")
		}
	}
	return s.sheet(chart.ShareY(panels), notes...)
}

func sequentialLog(s source) chart.Sheet {
	s.Log = true
	return sequential(s)
}

func parallel(s source) chart.Sheet {
	sheet := s.sheet([]chart.Panel{s.timeAgainstSize("", s.lines(s.rows, "extents", s.timeColumn()))}, s.hostNote())
	sheet.PanelHeight = 2.8 * vg.Inch // its curves lie close together
	return sheet
}

func surface(s source) chart.Sheet {
	sheet := chart.Sheet{Width: chart.PageWidth, PanelHeight: 2.7 * vg.Inch, Columns: 2}
	groups, settings := split(s.rows, "extents", "alpha")
	if !slices.Contains(settings, "threads") {
		settings = append(settings, "threads")
	}
	for _, g := range groups {
		field := s.field(g)
		field.Title = s.label(g, settings)
		sheet.Panels = append(sheet.Panels, chart.Surface{Field: field}, chart.HeatMap{Field: field})
	}
	sheet.Notes = []string{s.runsInWords() + ". The table has the intervals."}
	return sheet
}

func (s source) field(rows frame.Frame) chart.Field {
	field := chart.Field{XLabel: sizeLabel, YLabel: alphaLabel, ZLabel: timeLabel, Y: rows.Levels("alpha")}
	for _, g := range rows.Groups("extents") {
		column := make([]float64, len(field.Y))
		for j, alpha := range field.Y {
			column[j] = g.Where(frame.Equals("alpha", alpha)).Float(s.timeColumn())
		}
		field.X, field.Z = append(field.X, g.Float("extents")/plotUnit("extents")), append(field.Z, column)
	}
	return field
}
