package figure

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/internal/chart"
	"github.com/parallelddm/parallel-ddm/experiments/internal/contender"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
)

func (s source) timeAgainstSize(title string, rows frame.Frame, y chart.Axis) chart.Lines {
	return chart.Lines{Title: title, X: chart.Axis{Label: sizeLabel, Log: s.Log}, Y: y, Series: s.lines(rows, "extents", s.timeColumn())}
}

// mostOffScale is how many series a panel has room to name above its data.
const mostOffScale = 4

func sequential(s source) chart.Sheet {
	top := 0.0
	for _, seconds := range s.rows.Where(frame.Is("algorithm", contender.SBMBitset, s.conditions.ITM(), contender.PublishedSBM, contender.PublishedITM)).Levels(s.timeColumn()) {
		top = 1.25 * seconds
	}
	beyond, _ := split(s.rows.Where(frame.Between(s.timeColumn(), top, math.Inf(1))), "extents", "alpha")
	y, notes := chart.Axis{Label: timeLabel, Log: s.Log}, []string{}
	if !s.Log && top > 0 && len(beyond) > 0 && len(beyond) <= mostOffScale {
		y.Max, notes = top, append(notes, "The scale is fitted to SBM and ITM. A curve that leaves it is named above, with its longest time.")
	}
	panels := s.panelsBy("alpha", func(g frame.Frame) chart.Lines { return s.timeAgainstSize(alphaTitle(g), g, y) })
	for _, g := range byAlgorithm(measured(s.rows)) {
		if sizes := g.Levels("extents"); slices.Max(sizes) < slices.Max(s.rows.Levels("extents")) {
			notes = append(notes, s.name(g.Text("algorithm"))+" was measured at "+prose.Sizes(sizes)+".")
		}
	}
	return s.sheet(panels, notes...)
}

func sequentialLog(s source) chart.Sheet {
	s.Log = true
	return sequential(s)
}

func parallel(s source) chart.Sheet {
	sheet := s.sheet([]chart.Panel{s.timeAgainstSize("", s.rows, chart.Axis{Label: timeLabel, Log: s.Log})}, s.hostNote())
	sheet.PanelHeight = 2.8 * vg.Inch // its curves lie close together
	return sheet
}

func surface(s source) chart.Sheet {
	sheet := chart.Sheet{Width: chart.PageWidth, PanelHeight: 2.7 * vg.Inch, Columns: 2, Notes: []string{s.runsInWords() + ". The table has the intervals."}}
	groups, settings := split(s.rows, "extents", "alpha")
	if !slices.Contains(settings, "threads") {
		settings = append(settings, "threads")
	}
	label, unit := timeLabel, 1.0
	if s.rows.Where(frame.Between(s.timeColumn(), 1, math.Inf(1))).Len() == 0 { // in seconds, the numbers would be too long for the cells
		label, unit = "time (ms)", 1e-3
	}
	for _, g := range groups {
		panel := chart.Surface{Title: s.label(g, settings), XLabel: sizeLabel, YLabel: alphaLabel, ZLabel: label, Y: g.Levels("alpha")}
		for _, ofSize := range g.Groups("extents") {
			times := list.Map(panel.Y, func(alpha float64) float64 {
				return ofSize.Where(frame.Equals("alpha", alpha)).Float(s.timeColumn()) / unit
			})
			panel.X, panel.Z = append(panel.X, ofSize.Float("extents")/plotUnit("extents")), append(panel.Z, times)
		}
		sheet.Panels = append(sheet.Panels, panel, panel.HeatMap())
	}
	return sheet
}
