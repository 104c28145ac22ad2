package figure

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/table"
	"github.com/parallelddm/parallel-ddm/experiments/internal/chart"
	"github.com/parallelddm/parallel-ddm/experiments/internal/contender"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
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
	notes := []string{size, "Each step keeps those before it. “Paper” is as published. With “huge pages” the fresh matrix takes fewer page faults, and a “reused matrix” takes none. " +
		"“Library” is the tuned code, which differs in several ways at once. Only ITM has a “bulk build”, which sorts both sets first."}
	for _, g := range rows.Groups("alpha") {
		sbm := line(g.Where(frame.Is("algorithm", contender.SBMBitset)), "category", "median", s.name(contender.SBMBitset), s.styleOf(contender.SBMBitset))
		itm := line(g.Where(frame.Is("algorithm", contender.ITM, contender.ITMBulk)), "category", "median", s.name(contender.ITM), s.styleOf(contender.ITM))
		times = append(times, chart.Lines{
			Title: alphaTitle(g), X: axis, Y: chart.Axis{Label: timeLabel, Log: true}, Steps: true,
			Series: []chart.Series{sbm, itm, carriedOn(sbm, steps)},
		})
		ofAlpha := leads.Where(frame.Equals("alpha", g.Float("alpha")))
		pairings = append(pairings, pairingPanel("ITM's lead, "+alphaTitle(g), ofAlpha, steps))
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
	return list.Map(steps, strings.NewReplacer(record.StepPublished, "paper", record.StepBulk, "bulk\nbuild", "-", "\n").Replace)
}

func pairing(leads frame.Frame, sbmStep, itmStep string) frame.Frame {
	return leads.Where(frame.Is("sbm_step", sbmStep), frame.Is("itm_step", itmStep))
}

func pairingPanel(title string, leads frame.Frame, steps []string) chart.Grid {
	sbmSteps := list.Where(steps, func(step string) bool { return step != record.StepBulk })
	panel := chart.Grid{Title: title, XLabel: "ITM's step", YLabel: "SBM's step", Columns: stepLabels(steps), Rows: stepLabels(sbmSteps), Framed: "both have taken the same steps"}
	for _, sbmStep := range sbmSteps {
		panel.Cells = append(panel.Cells, list.Map(steps, func(itmStep string) chart.Cell {
			return leadCell(pairing(leads, sbmStep, itmStep), sbmStep == itmStep || sbmStep == record.StepLibrary && itmStep == record.StepBulk)
		}))
	}
	return panel
}

// unsettled is in the column "faster" where the interval of a lead includes 1.
const unsettled = "open"

// leadCell has the colour of the faster algorithm, which deepens up to a lead of 16 and stays pale enough for black text.
func leadCell(lead frame.Frame, framed bool) chart.Cell {
	value := lead.Float("lead")
	if lead.Text("faster") == unsettled {
		return chart.Cell{Value: value, Color: chart.RGB(0xEEEEEE), Key: "not settled", Framed: framed}
	}
	ink, key := chart.StyleOf(contender.ITM).Color, "ITM is faster (above 1)"
	if value < 1 {
		ink, key = chart.StyleOf(contender.SBMBitset).Color, "SBM is faster (below 1)"
	}
	depth := min(1, math.Abs(math.Log2(value))/4)
	return chart.Cell{Value: value, Color: chart.Mix(chart.RGB(0xFFFFFF), ink, 0.25+0.45*depth), Key: key, Framed: framed}
}
