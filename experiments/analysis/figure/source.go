package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/table"
	"github.com/parallelddm/parallel-ddm/experiments/internal/chart"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

const (
	panelHeight = 2.2 * vg.Inch

	sizeLabel  = "extents N (thousands)"
	alphaLabel = "overlapping degree α"
	timeLabel  = "time (s)"
)

// A source is what one figure is drawn from.
type source struct {
	Options
	looks
	run        *analysis.Run
	rows       frame.Frame // the figure's table
	conditions analysis.Conditions
}

func (s source) whyEmpty(name table.Name) string {
	host := s.run.Manifest.Host
	finished := slices.Contains(s.run.Manifest.Finished, record.Table(name))
	switch {
	case name == table.Pinning.Under(s.conditions) && (host.LogicalCPUs == host.Cores || finished):
		return "This needs two cores with hyperthreads, on a system that pins threads. " + s.hostNote()
	case name == table.Model:
		return "The model needs the speedup experiment's runs on one thread, and this run has none."
	}
	return fmt.Sprintf("This run has no data for the %s table.", name)
}

func (s source) hostNote() string {
	host := s.run.Manifest.Host
	cores, cpus := prose.Counted(host.Cores, "core"), prose.Counted(host.LogicalCPUs, "logical CPU")
	if s.run.TopologyDoubt() != "" {
		return fmt.Sprintf("The host reports %s and %s, but the topology probe did not bear that out.", cores, cpus)
	}
	return fmt.Sprintf("The host has %s and %s.", cores, cpus)
}

// timeColumn names the column of times to plot.
func (s source) timeColumn() string {
	if s.Mean {
		return "mean"
	}
	return "median"
}

// runsInWords says how many runs stand behind the points, as in "Medians of 30 runs".
func (s source) runsInWords() string {
	runs := measured(s.rows).Levels("runs")
	if len(runs) == 0 {
		return "Nothing was measured"
	}
	text := prose.Counted(slices.Max(runs), "run")
	if len(runs) > 1 {
		text = chart.Number(runs[0]) + " to " + text
	}
	if s.Mean {
		return "Means of " + text
	}
	return "Medians of " + text
}

// pointsNote says what the points and their bars are.
func (s source) pointsNote() string {
	needed := float64(stats.MinRuns)
	if s.Mean {
		needed = 2
	}
	runs := measured(s.rows).Levels("runs")
	switch {
	case len(runs) == 0:
		return s.runsInWords() + "."
	case slices.Max(runs) < needed:
		return s.runsInWords() + ", too few for intervals."
	case runs[0] < needed:
		return fmt.Sprintf("%s, with 95%% intervals where there are at least %v.", s.runsInWords(), needed)
	}
	return s.runsInWords() + " with 95% intervals, which a marker may hide."
}

// ofMedians is for figures whose table has no mean of what they show.
func (s source) ofMedians() source {
	s.Mean = false
	return s
}

// largestMeasured keeps the largest size that was measured, or else the largest that was planned.
func largestMeasured(rows frame.Frame) frame.Frame {
	size := slices.Max(append(measured(rows).Levels("extents"), 0))
	return rows.Where(frame.Equals("extents", cmp.Or(size, slices.Max(append(rows.Levels("extents"), 0)))))
}

// atLargestSize keeps the [largestMeasured], and returns a note that names it.
func (s source) atLargestSize() (source, string) {
	planned := slices.Max(s.rows.Levels("extents"))
	if s.rows = largestMeasured(s.rows); s.rows.Float("extents") < planned {
		return s, sizeNote(s.rows) + " N = " + chart.Number(planned) + " was skipped."
	}
	return s, sizeNote(s.rows)
}

func measured(rows frame.Frame) frame.Frame { return rows.Where(frame.Between("runs", 1, math.Inf(1))) }

// sheet puts panels in a row, across a column or a page.
func (s source) sheet(panels []chart.Panel, notes ...string) chart.Sheet {
	width := chart.PageWidth
	if len(panels) == 1 {
		width = chart.ColumnWidth
	}
	return chart.Sheet{Width: width, PanelHeight: panelHeight, Columns: 3, Panels: panels, Notes: append([]string{s.pointsNote()}, notes...)}
}

// panelsBy gives each value of a column its panel, all with one vertical range.
func (s source) panelsBy(column string, panel func(rows frame.Frame) chart.Lines) []chart.Panel {
	return chart.ShareY(list.Map(s.rows.Groups(column), panel))
}

// categories adds the column "category", each row's index among the names, and returns an axis for it.
// Names that are not in order follow those that are.
func categories(rows frame.Frame, names []string, order ...string) (frame.Frame, chart.Axis) {
	order = list.Where(order, func(name string) bool { return slices.Contains(names, name) })
	indices := list.Map(names, func(name string) float64 {
		if !slices.Contains(order, name) {
			order = append(order, name)
		}
		return float64(slices.Index(order, name))
	})
	return rows.With("category", indices), chart.Axis{Categories: order}
}

func alphaTitle(rows frame.Frame) string { return inWords(rows, "alpha") }

func dimsTitle(rows frame.Frame) string { return prose.Counted(rows.Float("dims"), "dimension") }

func sizeNote(rows frame.Frame) string {
	if sizes := rows.Levels("extents"); len(sizes) > 0 {
		return prose.Sizes(sizes) + "."
	}
	return ""
}
