package figure

import (
	"github.com/parallelddm/parallel-ddm/experiments/analysis/claims"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/internal/chart"
)

func model(s source) chart.Sheet {
	panel := threadPanel(papersMachine(), 8)
	panel.Y.Label = "modelled speedup"
	notes := []string{"Amdahl's law, with the build phase as the serial part and no limit to memory bandwidth. " +
		"Bars span a gain of 16 to 28% from a hyperthread, which the paper quotes.", sizeNote(s.rows)}
	if s.rows.Float("extents") < claims.PaperSize {
		notes = append(notes, "The serial share is smaller at the paper's size, so this understates its speedup.")
	}
	for _, g := range byAlgorithm(s.rows) {
		name := s.name(g.Text("algorithm"))
		series := chart.Series{Label: name + " (model)", Style: s.styleOf(g.Text("algorithm"))}
		ys, least, most := g.Floats("model_speedup"), g.Floats("model_least"), g.Floats("model_most")
		for i, threads := range g.Floats("threads") {
			series.Points = append(series.Points, chart.Point{X: threads, Y: ys[i], Low: least[i], High: most[i]})
		}
		panel.Series = append(panel.Series, series)
		if share := g.Float("serial_share"); share > 0 {
			notes = append(notes, "Measured serial share of "+name+": "+stats.Format(100*share, 2)+"%.")
		} else {
			notes = append(notes, name+" has no timed build phase, and is taken as wholly parallel.")
		}
	}
	return chart.Sheet{Width: chart.ColumnWidth, PanelHeight: panelHeight, Banner: "MODEL, NOT MEASURED", Panels: []chart.Panel{panel}, Notes: notes}
}
