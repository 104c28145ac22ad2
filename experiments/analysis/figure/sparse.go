package figure

import (
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/parallelddm/parallel-ddm/experiments/internal/chart"
)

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
