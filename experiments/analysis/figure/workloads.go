package figure

import (
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/plot/vg"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/table"
	"github.com/parallelddm/parallel-ddm/experiments/internal/chart"
	"github.com/parallelddm/parallel-ddm/experiments/internal/contender"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// This file holds the figures of workloads and settings that the paper did not try.

func (s source) byWorkload(title string, rows frame.Frame) chart.Lines {
	rows, axis := categories(rows, rows.Strings("workload"), record.Uniform)
	axis.Label = "workload"
	return chart.Lines{Title: title, X: axis, Y: chart.Axis{Label: timeLabel, Log: true}, Series: s.lines(rows, "category", s.timeColumn())}
}

func shapes(s source) chart.Sheet {
	return s.sheet(s.panelsBy("dims", func(g frame.Frame) chart.Lines { return s.byWorkload(dimsTitle(g), g) }), sizeNote(s.rows))
}

func realData(s source) chart.Sheet {
	notes := list.Map(measured(s.rows).Groups("workload"), func(g frame.Frame) string {
		return fmt.Sprintf("%s: %s, %s.", g.Text("workload"), prose.Counted(g.Float("extents"), "extent"), prose.Counted(g.Float("pairs"), "pair"))
	})
	return s.sheet([]chart.Panel{s.byWorkload("", s.rows)}, notes...)
}

func grid(s source) chart.Sheet {
	chosen := s.rows.Where(frame.Between("cells", 1, math.Inf(1)))
	fewest, most := 1.0, 1.0
	if cells := chosen.Levels("cells"); len(cells) > 0 {
		fewest, most = cells[0], cells[len(cells)-1]
	}
	panel := func(label, column string) chart.Lines {
		automatic := horizontalLine("automatic cell count", s.rows.Where(frame.Equals("cells", 0)).Float(column), fewest, most, chart.Style{Color: chart.StyleOf(contender.Grid).Color, Dash: 1})
		return chart.Lines{
			X: chart.Axis{Label: "cells along each dimension", Log: true}, Y: chart.Axis{Label: label, Log: true},
			Series: append(s.lines(chosen, "cells", column), automatic),
		}
	}
	spurious := panel("spurious pairs", "spurious_pairs")
	spurious.Series = append(spurious.Series, horizontalLine("true pairs", stats.Median(s.rows.Levels("pairs")).Value, fewest, most, chart.Guide()))
	notes := []string{sizeNote(s.rows)}
	if s.Mean {
		notes = append(notes, "Spurious pairs are medians.")
	}
	return s.sheet([]chart.Panel{panel(timeLabel, s.timeColumn()), spurious}, notes...)
}

func float32Loss(s source) chart.Sheet {
	panel := func(label, column string) chart.Lines {
		lines := chart.Lines{X: chart.Axis{Label: sizeLabel}, Y: chart.Axis{Label: label}}
		settings := append(settingsOf(s.rows, "extents", "alpha"), "alpha")
		for i, g := range s.rows.Groups(settings...) {
			lines.Series = append(lines.Series, line(g, "extents", column, inWords(g, settings...), chart.Plain(i)))
		}
		return lines
	}
	return s.ofMedians().sheet([]chart.Panel{panel("pairs lost (%)", "lost_percent"), panel("extents of zero length (%)", "collapsed_percent")})
}

func dynamic(s source) chart.Sheet {
	x, y := chart.Axis{Label: "extents that move in a tick (%)", Log: true}, chart.Axis{Label: "time per tick (s)", Log: true}
	panels := s.panelsBy("dims", func(g frame.Frame) chart.Lines {
		return chart.Lines{Title: dimsTitle(g), X: x, Y: y, Series: s.lines(g, "moved", s.timeColumn())}
	})
	var findings []string
	for _, g := range table.Of(s.run, table.Crossover).Groups("dims", "algorithm") {
		finding := g.Text("finding")
		if g.Where(finite("moved")).Len() > 0 {
			finding = "faster up to " + stats.Format(100*g.Float("moved"), 2) + "%"
		}
		findings = append(findings, fmt.Sprintf("%s, %v-D: %s", g.Text("algorithm"), g.Float("dims"), finding))
	}
	notes := []string{sizeNote(s.rows)}
	if findings != nil {
		notes = append(notes, "Against matching from scratch: "+strings.Join(findings, "; ")+".")
	}
	sheet := s.sheet(panels, notes...)
	sheet.PanelHeight = 2.4 * vg.Inch
	return sheet
}
