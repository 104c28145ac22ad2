package figure

import (
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/table"
	"github.com/parallelddm/parallel-ddm/experiments/internal/chart"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// The figures that explain the published times. A run of format version 1 or 2 has no data for them.
const (
	Causes    = Name(table.Causes)
	CostModel = Name(table.CostModel)
)

func causesFigures() []design {
	return []design{
		{Causes, table.Causes, causes, "Where the time goes, and which change alters the winner",
			"The bars split the time of the published SBM and ITM on one thread. The grid has ITM's lead (SBM's time over ITM's) after each single change."},
		{CostModel, table.CostModel, costModel, "A cost model, and where it has ITM win",
			"A model, and part of no verdict. It adds page faults, scattered writes and streamed words, at this host's cost of each, to the time with no matrix."},
	}
}

func causes(s source) chart.Sheet {
	s = s.ofMedians()
	parts, leads := table.Of(s.run, table.CausesParts), table.Of(s.run, table.CausesLead)
	sizes := measured(s.rows).Levels("extents")
	if len(sizes) == 0 {
		sizes = s.rows.Levels("extents")
	}
	var panels []chart.Panel
	for _, size := range sizes {
		at, title := frame.Equals("extents", size), ", N = "+chart.Number(size)
		if alphas := leads.Where(at).Levels("alpha"); len(alphas) > 0 {
			panels = append(panels, partsPanel("As published"+title, parts.Where(at), alphas), changesPanel("ITM's lead"+title, leads.Where(at)))
		}
	}
	sheet := s.sheet(panels)
	sheet.Columns, sheet.PanelHeight = 2, 1.85*vg.Inch
	sheet.Notes = []string{
		s.runsInWords() + ". Page faults are what the step no-faults saves, and writing is what no-matrix saves beyond that.",
		"A lead is settled if its 95% interval leaves out 1.",
	}
	if len(panels) == 0 {
		sheet.Banner, sheet.Notes = "Not measured", []string{"This needs both SBM and ITM at one size."}
	}
	if skipped := slices.DeleteFunc(s.rows.Levels("extents"), func(n float64) bool { return slices.Contains(sizes, n) }); len(skipped) > 0 {
		sheet.Notes = append(sheet.Notes, "Skipped: "+prose.Sizes(skipped)+".")
	}
	return sheet
}

func partsPanel(title string, parts frame.Frame, alphas []float64) chart.Bars {
	panel := chart.Bars{Title: title, XLabel: "share of the slower one's time (%)", Parts: []string{"sorting or building", "searching", "page faults", "writing"}}
	for _, alpha := range alphas {
		both := parts.Where(frame.Equals("alpha", alpha))
		for _, algorithm := range [][2]string{{"sbm-bitset", "SBM"}, {"itm", "ITM"}} {
			bar := chart.Bar{Group: "α = " + chart.Number(alpha), Label: algorithm[1]}
			if own := both.Where(frame.Is("algorithm", algorithm[0])); own.Len() > 0 {
				bar.Remark = stats.Format(1000*own.Float("seconds"), 3) + " ms"
				bar.Shares = shares(own, 100*own.Float("seconds")/slices.Max(both.Floats("seconds")))
			}
			panel.Bars = append(panel.Bars, bar)
		}
	}
	return panel
}

// shares splits a bar of the given length. A part that noise made negative counts as none.
func shares(own frame.Frame, length float64) (shares []float64) {
	var sum float64
	for _, part := range []string{"build", "search", "fault", "write"} {
		shares = append(shares, max(0, own.Float(part+"_seconds")))
		sum += shares[len(shares)-1]
	}
	for i := range shares {
		shares[i] *= length / sum
	}
	return shares
}

func changesPanel(title string, leads frame.Frame) chart.Ratios {
	panel := chart.Ratios{
		Title: title, XLabel: "α",
		Above:  chart.Side{Label: "ITM is faster", Color: chart.StyleOf("itm").Color},
		Below:  chart.Side{Label: "SBM is faster", Color: chart.StyleOf("sbm-bitset").Color},
		Framed: "the published winner no longer shows a lead",
	}
	alphas := leads.Levels("alpha")
	for _, alpha := range alphas {
		panel.Columns = append(panel.Columns, chart.Number(alpha))
	}
	changes := leads.Where(frame.Equals("alpha", alphas[0]))
	itmSteps := changes.Strings("itm_step")
	for i, sbmStep := range changes.Strings("sbm_step") {
		var cells []chart.Ratio
		for _, alpha := range alphas {
			ofAlpha := leads.Where(frame.Equals("alpha", alpha))
			lead, winner := pairing(ofAlpha, sbmStep, itmSteps[i]), pairing(ofAlpha, record.StepPublished, record.StepPublished).Text("faster")
			cells = append(cells, chart.Ratio{
				Value: lead.Float("lead"), Open: lead.Text("faster") == "open",
				Framed: (winner == "ITM" || winner == "SBM") && lead.Text("faster") != winner && lead.Float("runs") >= stats.MinRuns,
			})
		}
		panel.Rows, panel.Cells = append(panel.Rows, changeLabel(sbmStep, itmSteps[i])), append(panel.Cells, cells)
	}
	return panel
}

func changeLabel(sbmStep, itmStep string) string {
	switch {
	case sbmStep == record.StepPublished && itmStep == sbmStep:
		return "as published"
	case sbmStep == itmStep:
		return "both: " + sbmStep
	case sbmStep == record.StepPublished:
		return "ITM: " + itmStep
	}
	return "SBM: " + sbmStep
}
