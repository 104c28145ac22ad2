package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/compared"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/table"
	"github.com/parallelddm/parallel-ddm/experiments/internal/chart"
	"github.com/parallelddm/parallel-ddm/experiments/internal/contender"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// mostPanels is how many panels one figure of a comparison has. The rest go into further figures.
const mostPanels = 6

// mostBanner is how many letters of warning stay legible across one column.
const mostBanner = 80

// A contest is the part of a comparison with one kind of result.
type contest struct {
	source
	about record.Comparison
	kind  compared.Kind
	host  record.Host
}

// A view is one way to plot a contest.
type view struct {
	name, title string
	varied      string // the setting along the horizontal axis, or between the panels
	panels      func(groups []frame.Frame, titles []string) []chart.Panel
	note        string
}

// Comparison is [ComparisonOn] for an unknown host, whose cores cannot be shaded.
func Comparison(summary frame.Frame, about record.Comparison, options Options) ([]Figure, error) {
	return ComparisonOn(record.Host{}, summary, about, options)
}

// ComparisonOn draws the summary that [table.Comparison] gives: for each kind of result, a figure for each
// setting that was varied. Every point is in at least one. Package comparison opens a folder, and calls this.
func ComparisonOn(host record.Host, summary frame.Frame, about record.Comparison, options Options) ([]Figure, error) {
	if err := cmp.Or(summary.Err(), checkWidth(cmp.Or(options.Width, PageWidth))); err != nil {
		return nil, err
	}
	var figures []Figure
	for _, kind := range compared.Kinds() {
		s := source{Options: options, looks: newLooks(compared.Names(about, kind.Of(summary))), rows: kind.Of(summary)}
		figures = append(figures, contest{s, about, kind, host}.figures()...)
	}
	return figures, summary.Err()
}

// An axis is a column of the summary, with its look.
type axis struct {
	column string
	chart.Axis
}

func (c contest) figures() []Figure {
	time := axis{c.timeColumn(), chart.Axis{Label: "time, " + c.kind.Short + " (s)", Log: true}}
	peak := axis{"peak_bytes", chart.Axis{Label: "peak memory (MB)"}}
	const peakNote = "Peak memory is how far resident memory rose beyond the input, with the result."
	var figures, memory []Figure
	var timed, weighed []frame.Frame // the inputs that lie on a curve of time, and of memory
	if c.rows.Text("matrix") != "" {
		figures = c.figure4()
	}
	for _, x := range []struct {
		axis
		words string
	}{
		{axis{"extents", chart.Axis{Label: sizeLabel, Log: true}}, "the number of extents"},
		{axis{"alpha", chart.Axis{Label: alphaLabel, Log: true}}, "the overlapping degree"},
		{axis{"dims", chart.Axis{Label: "dimensions"}}, "the number of dimensions"},
		{axis{"moved", chart.Axis{Label: "extents that move (%)", Log: true}}, "the share that moves"},
		{axis{"threads", chart.Axis{Label: "threads p"}}, "the number of threads"},
	} {
		groups := c.varying(x.column)
		figures = append(figures, c.pages(view{x.column, "Time against " + x.words, x.column, c.curves(x.axis, time), ""}, groups)...)
		if timed = append(timed, inputs(groups...)...); len(weighed) == 0 { // memory is drawn against the first setting that varies
			weighed, memory = timed, c.pages(view{"memory", "Memory against " + x.words, x.column, c.curves(x.axis, peak), peakNote}, having(peak.column, groups))
		}
	}
	const speedupNote = "As the paper's Figure 6: a contender's time on one thread over its time on p. The cores are as the host reports them."
	parallel := c
	parallel.rows = compared.WithSpeedup(c.about, c.rows)
	note := "On the right is a contender's time over that of " + c.name(c.about.Baseline) + "."
	return slices.Concat(figures,
		c.pages(view{"speedup", "Speedup", "threads", c.speedups, speedupNote}, parallel.varying("threads")),
		c.pages(view{"workload", "Time on each workload", "", c.dots(time), note}, without(inputs(c.rows), without(timed, inputs(c.varying("workload")...)))),
		memory,
		c.pages(view{"memory-workload", "Memory on each workload", "", c.dots(peak), peakNote}, having(peak.column, without(inputs(c.rows), weighed))))
}

// without returns the inputs that are not among some others.
func without(all, some []frame.Frame) []frame.Frame {
	keys := list.Map(some, func(input frame.Frame) string { return compared.InputOf(input) })
	return list.Where(all, func(input frame.Frame) bool { return !slices.Contains(keys, compared.InputOf(input)) })
}

// having keeps the groups with any value in the column.
func having(column string, groups []frame.Frame) []frame.Frame {
	return slices.DeleteFunc(groups, func(g frame.Frame) bool { return len(g.Levels(column)) == 0 })
}

// figure4 has the paper's linear axes. As there, the scale is not fitted to brute force.
func (c contest) figure4() []Figure {
	time, top := axis{c.timeColumn(), chart.Axis{Label: timeLabel}}, 0.0
	for _, g := range measured(c.rows).Groups("algorithm") {
		if contender.Named(g.Text("algorithm")).Family != contender.BruteForce {
			top = max(top, 1.25*slices.Max(g.Levels(time.column)))
		}
	}
	if c.rows.Where(frame.Between(time.column, top, math.Inf(1))).Len() > 0 {
		time.Max = top
	}
	x := axis{"extents", chart.Axis{Label: sizeLabel}}
	return c.pages(view{"figure4", "Time on the axes of the paper's Figure 4", x.column, c.curves(x, time), ""}, c.varying(x.column))
}

// inputs splits the groups into the rows that were measured on the same input and threads.
func inputs(groups ...frame.Frame) []frame.Frame {
	return slices.Concat(list.Map(groups, func(g frame.Frame) []frame.Frame { return g.Groups(compared.Settings()...) })...)
}

// varying returns the groups of rows that differ in this setting alone. If they would fill more than
// one row of panels, it leaves out those that a larger size stands in for, which the figure of sizes has.
func (c contest) varying(setting string) []frame.Frame {
	groups := slices.DeleteFunc(c.rows.Groups(compared.Settings(setting)...), func(g frame.Frame) bool { return !varies(g, setting) })
	if setting == "extents" || len(groups) <= 3 && (setting != "workload" || len(inputs(groups...)) <= mostPanels) {
		return groups
	}
	return list.Where(groups, func(g frame.Frame) bool {
		return !slices.ContainsFunc(groups, func(other frame.Frame) bool {
			return other.Float("extents") > g.Float("extents") && compared.InputOf(other, "extents") == compared.InputOf(g, "extents") && measured(other).Len() > 0
		})
	})
}

// pages makes a panel of each group, and a figure of every few panels.
func (c contest) pages(v view, groups []frame.Frame) []Figure {
	var figures []Figure
	for page := range slices.Chunk(groups, mostPanels) {
		shown := c.source
		shown.rows = page[0]
		for _, g := range page[1:] {
			shown.rows = shown.rows.Append(g)
		}
		differing, shared := compared.Split(shown.rows, compared.Settings(v.varied)...)
		if len(page) == 1 { // the workload, which is the first setting, is its title
			differing, shared = shared[:1], shared[1:]
		}
		titles := list.Map(page, func(g frame.Frame) string { return compared.Describe(c.about, g, differing...) })
		sheet := shown.sheet(v.panels(page, titles), v.note, compared.Notes(c.about, shown.rows, shared))
		if sheet.Banner = strings.Join(compared.Warnings(c.about, shown.rows), " "); len(sheet.Banner) > mostBanner {
			sheet.Banner = "† marks a contender that has a warning"
		}
		sheet.Heading = "Result: " + c.kind.Description
		if len(page) == 4 {
			sheet.Columns = 2
		}
		if v.varied == "" {
			sheet.Columns, sheet.PanelHeight = 2, 0 // as high as their rows need
		}
		f := Figure{Name: Name(c.kind.Name + "-" + v.name), Title: v.title, Caption: "The result is " + c.kind.Description + ".", Table: table.Name(record.Compare)}
		if n := len(figures) + 1; n > 1 {
			f.Name, f.Title = Name(fmt.Sprintf("%s-%d", f.Name, n)), fmt.Sprintf("%s, part %d", f.Title, n)
		}
		figures = append(figures, f.with(sheet, c.Options))
	}
	return figures
}

func (c contest) curves(x, y axis) func([]frame.Frame, []string) []chart.Panel {
	return func(groups []frame.Frame, titles []string) []chart.Panel {
		panels := make([]chart.Lines, len(groups))
		for i, g := range groups {
			panels[i] = chart.Lines{Title: titles[i], X: x.Axis, Y: y.Axis, Series: c.lines(g, x.column, y.column), Missing: missingLabel}
			if x.Log || x.column != "extents" { // a tick at each value that was measured
				panels[i].X.Ticks, panels[i].X.Tight = list.Map(g.Levels(x.column), func(v float64) float64 { return v / plotUnit(x.column) }), true
			}
		}
		return chart.ShareY(panels)
	}
}

const missingLabel = "failed or skipped"

func (c contest) speedups(groups []frame.Frame, titles []string) []chart.Panel {
	panels := make([]chart.Lines, len(groups))
	for i, g := range groups {
		most := slices.Max(g.Levels("threads"))
		if c.host.Cores > 0 {
			panels[i] = threadPanel(c.host, most)
		} else {
			panels[i] = threadPanel(record.Host{Cores: int(most), LogicalCPUs: int(most)}, most)
			panels[i].Bands = nil
		}
		panels[i].Title, panels[i].Y.Label, panels[i].Missing = titles[i], "speedup, "+c.kind.Short, missingLabel
		panels[i].Series = append(panels[i].Series, c.lines(skipMissingRatios(g, "speedup"), "threads", "speedup")...)
	}
	return chart.ShareY(panels)
}

func (c contest) dots(x axis) func([]frame.Frame, []string) []chart.Panel {
	value := func(row frame.Frame, end string) float64 { return row.Float(x.column+end) / plotUnit(x.column) }
	return func(groups []frame.Frame, titles []string) []chart.Panel {
		var span []float64
		dots := make([][]chart.Dot, len(groups))
		for i, g := range groups {
			for _, row := range byAlgorithm(g) {
				name := row.Text("algorithm")
				dot := chart.Dot{Label: c.name(name), Style: c.styleOf(name), Value: value(row, ""), Low: value(row, "_low"), High: value(row, "_high")}
				if x.column == c.timeColumn() {
					dot.Remark = remark(row)
				}
				dots[i], span = append(dots[i], dot), append(span, dot.Value, dot.Low, dot.High)
			}
		}
		panels := make([]chart.Panel, len(groups))
		for i := range groups {
			panels[i] = chart.Dots{Title: titles[i], X: x.Axis, Dots: dots[i], Span: span}
		}
		return panels
	}
}

func remark(row frame.Frame) string {
	switch ratio := row.Float("over_baseline"); {
	case row.Float("runs") == 0:
		return compared.Gap(row)
	case row.Float("median") == 0:
		return "0 s"
	case !math.IsNaN(ratio):
		return chart.ThreeDigits(ratio) + "×"
	}
	return ""
}
