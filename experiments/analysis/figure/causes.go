package figure

import (
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/compared"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/table"
	"github.com/parallelddm/parallel-ddm/experiments/internal/chart"
	"github.com/parallelddm/parallel-ddm/experiments/internal/contender"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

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
		s.runsInWords() + ". Page faults are the time in the kernel that a matrix with its pages in place saves. Writing is the rest of what counting alone saves.",
		"A lead is settled if its 95% interval leaves out 1. When SBM only counts it visits no pair, so the last row says nothing of the matrix where pairs are many.",
	}
	if len(panels) == 0 {
		sheet = notMeasured("This needs both SBM and ITM at one size.")
	}
	if skipped := slices.DeleteFunc(s.rows.Levels("extents"), func(n float64) bool { return slices.Contains(sizes, n) }); len(skipped) > 0 {
		sheet.Notes = append(sheet.Notes, "Skipped: "+prose.Sizes(skipped)+".")
	}
	return sheet
}

func partsPanel(title string, parts frame.Frame, alphas []float64) chart.Dots {
	panel := barPanel(title, "share of the slower one's time (%)", "sorting or building", "searching", "page faults", "writing")
	for _, alpha := range alphas {
		panel.Dots = append(panel.Dots, chart.Dot{Heading: compared.Number("alpha", alpha)})
		both := parts.Where(frame.Equals("alpha", alpha))
		slower := slices.Max(append(both.Floats("seconds"), 0))
		for _, algorithm := range []string{contender.SBMBitset, contender.ITM} {
			own := both.Where(frame.Is("algorithm", algorithm))
			panel.Dots = append(panel.Dots, bar(string(contender.Named(algorithm).Family), own, own.Float("seconds"), slower, "build", "search", "fault", "write"))
		}
	}
	return panel
}

func changesPanel(title string, leads frame.Frame) chart.Grid {
	alphas := leads.Groups("alpha")
	panel := chart.Grid{Title: title, XLabel: "α", Columns: list.Map(leads.Levels("alpha"), chart.Number), Framed: "the published winner no longer shows a lead"}
	itmSteps := alphas[0].Strings("itm_step")
	for i, sbmStep := range alphas[0].Strings("sbm_step") {
		panel.Rows = append(panel.Rows, changeLabel(sbmStep, itmSteps[i]))
		panel.Cells = append(panel.Cells, list.Map(alphas, func(ofAlpha frame.Frame) chart.Cell {
			lead, winner := pairing(ofAlpha, sbmStep, itmSteps[i]), pairing(ofAlpha, record.StepPublished, record.StepPublished).Text("faster")
			return leadCell(lead, winner != "" && winner != unsettled && lead.Text("faster") != winner && lead.Float("runs") >= stats.MinRuns)
		}))
	}
	return panel
}

// changeLabel says in plain words what a pairing of steps changes.
func changeLabel(sbmStep, itmStep string) string {
	const published = record.StepPublished
	return map[[2]string]string{
		{published, published}:                     "as published",
		{published, record.StepRowPerUpdate}:       "ITM writes along a row",
		{published, record.StepSortedQueries}:      "ITM sorts its queries",
		{published, record.StepNoMatrix}:           "ITM only counts",
		{record.StepReadFirst, published}:          "SBM faults twice a page",
		{record.StepNoFaults, record.StepNoFaults}: "neither has page faults",
		{record.StepNoMatrix, record.StepNoMatrix}: "both only count",
	}[[2]string{sbmStep, itmStep}]
}
