package figure

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/table"
	"github.com/parallelddm/parallel-ddm/experiments/internal/chart"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
)

func costModel(s source) chart.Sheet {
	var panels []chart.Panel
	notes := []string{"This run has no published Figure 4 to hold the model against."}
	if compared := s.rows.Where(finite("error_percent")); compared.Len() > 0 {
		sizes := list.Map(compared.Floats("error_percent"), math.Abs)
		panels = append(panels, s.errorPanel(compared))
		notes[0] = "The model is off by " + stats.Format(stats.Median(sizes).Value, 2) + "% at the median point, and by " + stats.Format(slices.Max(sizes), 2) + "% at most."
	}
	if even := table.Of(s.run, table.BreakEven).Where(finite("even_scattered_ns")); even.Len() > 0 {
		panels = append(panels, breakEvenPanel(even))
		notes = append(notes, "At α = 100 both algorithms fault on every page, so the cost of a fault does not move the line. The time with no matrix stays this host's.")
	}
	sheet := s.sheet(panels)
	sheet.Banner, sheet.Notes, sheet.PanelHeight = "A model, not a measurement", notes, 1.85*vg.Inch
	return sheet
}

func finite(column string) frame.Condition {
	return frame.Between(column, -math.MaxFloat64, math.MaxFloat64)
}

func (s source) errorPanel(rows frame.Frame) chart.Lines {
	const aim = 25
	sizes := rows.Levels("extents")
	from, to := sizes[0]/plotUnit("extents"), slices.Max(sizes)/plotUnit("extents")
	panel := chart.Lines{
		Title: "The model against Figure 4", X: chart.Axis{Label: sizeLabel}, Y: chart.Axis{Label: "model's error (%)", Signed: true},
		Series: []chart.Series{horizontalLine("±25%", aim, from, to, chart.Guide()), horizontalLine("", -aim, from, to, chart.Guide())},
	}
	for _, g := range byAlgorithm(rows) {
		for _, series := range s.lines(g, "extents", "error_percent") {
			series.Style.Color = s.styleOf(g.Text("algorithm")).Color // six shades would be too many to tell apart
			panel.Series = append(panel.Series, series)
		}
	}
	return panel
}

// breakEvenPanel draws the smallest and the largest size. The model is linear in
// each cost, so a line runs through the two ways of drawing level by changing one.
func breakEvenPanel(even frame.Frame) chart.Lines {
	sizes := even.Levels("extents")
	even = even.Where(frame.Equals("extents", sizes[0], slices.Max(sizes)))
	right := 1.5 * max(slices.Max(even.Floats("streamed_ns")), slices.Max(even.Floats("even_streamed_ns")))
	panel := chart.Lines{
		Title: "Break-even at α = 100: ITM wins below a line",
		X:     chart.Axis{Label: "a streamed word (ns)"}, Y: chart.Axis{Label: "a scattered write (ns)"},
	}
	for i, g := range even.Groups("extents") {
		x, y, style := g.Float("streamed_ns"), g.Float("scattered_ns"), chart.Plain(2*i)
		slope := (y - g.Float("even_scattered_ns")) / (g.Float("even_streamed_ns") - x)
		at := func(streamed float64) chart.Point {
			return plain(streamed, g.Float("even_scattered_ns")+slope*(streamed-x))
		}
		left := max(0, x-g.Float("even_scattered_ns")/slope) // where a scattered write is free
		host := line(g, "streamed_ns", "scattered_ns", "break-even and this host, N = "+chart.Number(g.Float("extents")), style)
		host.Style.Marker.Hollow, style.Marker = false, chart.Marker{}
		panel.Series = append(panel.Series, chart.Series{Style: style, Points: []chart.Point{at(left), at(right)}}, host)
	}
	return panel
}
