package figure

import (
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/internal/chart"
)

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
