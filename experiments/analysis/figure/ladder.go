package figure

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/table"
	"github.com/parallelddm/parallel-ddm/experiments/internal/chart"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

func ladder(s source) chart.Sheet {
	s, size := s.ofMedians().atLargestSize()
	leads := table.Of(s.run, table.LadderLead).Where(frame.Equals("extents", s.rows.Float("extents")))
	rows, axis := categories(s.rows, s.rows.Strings("step"), record.Steps()...)
	steps := axis.Categories
	axis.Label, axis.Categories = "step", stepLabels(steps)

	var times []chart.Lines
	var pairings []chart.Panel
	notes := []string{size, "“Paper” is as published, and each step keeps those before it. Only ITM has a bulk build, and “library” changes the code in several ways at once."}
	for _, g := range rows.Groups("alpha") {
		sbm := line(g.Where(frame.Is("algorithm", "sbm-bitset")), "category", "median", "SBM", chart.StyleOf("sbm-bitset"))
		times = append(times, chart.Lines{
			Title: alphaTitle(g), X: axis, Y: chart.Axis{Label: timeLabel, Log: true}, Steps: true,
			Series: []chart.Series{
				carriedOn(sbm, steps), sbm,
				line(g.Where(frame.Is("algorithm", "itm", "itm-bulk")), "category", "median", "ITM", chart.StyleOf("itm")),
			},
		})
		ofAlpha := leads.Where(frame.Equals("alpha", g.Float("alpha")))
		pairings = append(pairings, pairingPanel("ITM's lead, "+alphaTitle(g), ofAlpha, steps))
		if story := winners(ofAlpha, steps); story != "" {
			notes = append(notes, "At "+alphaTitle(g)+", "+story+".")
		}
	}
	if !slices.Contains(steps, record.StepHugePages) {
		notes = append(notes, "Huge pages were not measured on this host.")
	} else if s.run.Manifest.Host.HugePages == "always" {
		notes = append(notes, "This host gives huge pages unasked, so the first step may have them already.")
	}
	sheet := s.sheet(slices.Concat(chart.ShareY(times), pairings), notes...)
	sheet.Columns, sheet.PanelHeight = len(times), 1.9*vg.Inch
	return sheet
}

// carriedOn continues SBM's time at the library step as a dotted line, so that ITM's bulk build can be compared with it.
func carriedOn(sbm chart.Series, steps []string) chart.Series {
	library, bulk := float64(slices.Index(steps, record.StepLibrary)), float64(slices.Index(steps, record.StepBulk))
	i := slices.IndexFunc(sbm.Points, func(p chart.Point) bool { return p.X == library })
	if i < 0 || bulk < 0 {
		return chart.Series{}
	}
	return horizontalLine("", sbm.Points[i].Y, library, bulk, chart.Style{Color: sbm.Style.Color, Dash: 2})
}

// stepLabels are short enough to stand side by side under a third of a page.
func stepLabels(steps []string) []string {
	short := strings.NewReplacer(record.StepPublished, "paper", record.StepBulk, "bulk\nbuild", "-", "\n")
	labels := make([]string, len(steps))
	for i, step := range steps {
		labels[i] = short.Replace(step)
	}
	return labels
}

// sbmStepBeside returns SBM's step when both sides take the same steps. The bulk build is for ITM alone.
func sbmStepBeside(itmStep string) string {
	if itmStep == record.StepBulk {
		return record.StepLibrary
	}
	return itmStep
}

func pairing(leads frame.Frame, sbmStep, itmStep string) frame.Frame {
	return leads.Where(frame.Is("sbm_step", sbmStep), frame.Is("itm_step", itmStep))
}

func pairingPanel(title string, leads frame.Frame, steps []string) chart.Ratios {
	sbmSteps := slices.DeleteFunc(slices.Clone(steps), func(step string) bool { return step == record.StepBulk })
	panel := chart.Ratios{
		Title: title, XLabel: "ITM's step", YLabel: "SBM's step", Columns: stepLabels(steps), Rows: stepLabels(sbmSteps),
		Above:  chart.Side{Label: "ITM is faster", Color: chart.StyleOf("itm").Color},
		Below:  chart.Side{Label: "SBM is faster", Color: chart.StyleOf("sbm-bitset").Color},
		Framed: "both have taken the same steps",
	}
	for _, sbmStep := range sbmSteps {
		var cells []chart.Ratio
		for _, itmStep := range steps {
			lead := pairing(leads, sbmStep, itmStep)
			cells = append(cells, chart.Ratio{Value: lead.Float("lead"), Open: lead.Text("faster") == "open", Framed: sbmStep == sbmStepBeside(itmStep)})
		}
		panel.Cells = append(panel.Cells, cells)
	}
	return panel
}

// winners says at which steps the winner changes when both sides take the same ones.
// It passes over the steps whose interval names no winner.
func winners(leads frame.Frame, steps []string) string {
	var changes, open []string
	ahead := ""
	for i, label := range stepLabels(steps) {
		label = "“" + strings.ReplaceAll(label, "\n", " ") + "”"
		switch lead := pairing(leads, sbmStepBeside(steps[i]), steps[i]); {
		case math.IsNaN(lead.Float("lead")) || lead.Text("faster") == "open":
			open = append(open, label)
		case ahead == "":
			ahead = lead.Text("faster")
			changes = append(changes, ahead+" is ahead from "+label)
		case ahead != lead.Text("faster"):
			ahead = lead.Text("faster")
			changes = append(changes, ahead+" from "+label)
		}
	}
	switch {
	case len(changes) == 0:
		return ""
	case len(open) > 0:
		return prose.List(changes) + " (not settled: " + strings.Join(open, ", ") + ")"
	case len(changes) == 1:
		return ahead + " is ahead at every step"
	}
	return prose.List(changes)
}
