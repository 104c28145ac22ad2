package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/compared"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/table"
	"github.com/parallelddm/parallel-ddm/experiments/internal/chart"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// mostPanels is how many panels one figure of a comparison has. The rest go into further figures.
const mostPanels = 6

// A contest is the part of a comparison with one kind of result.
type contest struct {
	source
	about record.Comparison
	kind  compared.Kind
}

// A view is one way to plot a contest.
type view struct {
	name, title string
	varied      string // the setting along the horizontal axis, or between the panels
	panels      func(groups []frame.Frame, titles []string) []chart.Panel
	note        string
}

// Comparison draws the summary that [table.Comparison] gives: for each kind of result, a figure for each
// setting that was varied. Every point is in at least one. Package comparison opens a folder, and calls this.
func Comparison(summary frame.Frame, about record.Comparison, options Options) ([]Figure, error) {
	if err := checkWidth(cmp.Or(options.Width, PageWidth)); err != nil {
		return nil, err
	}
	var figures []Figure
	for _, kind := range compared.Kinds() {
		s := source{Options: options, looks: newLooks(nil), rows: kind.Of(summary)}
		figures = append(figures, contest{s, about, kind}.figures()...)
	}
	return figures, summary.Err()
}

func (c contest) figures() []Figure {
	var figures []Figure
	drawn := map[string]bool{}
	for _, v := range []view{
		{"extents", "Time against the number of extents", "extents", c.curves("extents", chart.Axis{Label: sizeLabel, Log: true}), ""},
		{"alpha", "Time against the overlapping degree", "alpha", c.curves("alpha", chart.Axis{Label: alphaLabel, Log: true}), ""},
		{"dims", "Time against the number of dimensions", "dims", c.curves("dims", chart.Axis{Label: "dimensions"}), ""},
		{"threads", "Time against the number of threads", "threads", c.curves("threads", chart.Axis{Label: "threads p"}), ""},
	} {
		groups := c.varying(v.varied)
		for _, input := range inputs(groups) {
			drawn[compared.InputOf(input)] = true
		}
		figures = append(figures, c.pages(v, groups)...)
	}
	withSpeedup := slices.DeleteFunc(c.varying("threads"), func(g frame.Frame) bool { return len(g.Levels("speedup")) == 0 })
	figures = append(figures, c.pages(view{"speedup", "Speedup", "threads", c.speedups, "A contender's time on one thread over its time on p. The ideal counts every thread as a whole core."}, withSpeedup)...)

	for _, input := range inputs(c.varying("workload")) {
		drawn[compared.InputOf(input)] = false
	}
	rest := slices.DeleteFunc(inputs([]frame.Frame{c.rows}), func(input frame.Frame) bool { return drawn[compared.InputOf(input)] })
	note := "On the right is a contender's time over that of " + c.about.Baseline + "."
	return append(figures, c.pages(view{"workload", "Time on each workload", "", c.dots, note}, rest)...)
}

// inputs splits the groups into the rows that were measured on the same input and threads.
func inputs(groups []frame.Frame) []frame.Frame {
	var all []frame.Frame
	for _, g := range groups {
		all = append(all, g.Groups(compared.Settings()...)...)
	}
	return all
}

// varying returns the groups of rows that differ in this setting alone. If they would fill more than
// one row of panels, it leaves out those that a larger size stands in for, which the figure of sizes has.
func (c contest) varying(setting string) []frame.Frame {
	groups := slices.DeleteFunc(c.rows.Groups(compared.Settings(setting)...), func(g frame.Frame) bool { return !varies(g, setting) })
	if setting == "extents" || len(groups) <= 3 && (setting != "workload" || len(inputs(groups)) <= mostPanels) {
		return groups
	}
	largest := map[string]float64{}
	for _, g := range groups {
		if measured(g).Len() > 0 {
			rest := compared.InputOf(g, "extents")
			largest[rest] = max(largest[rest], g.Float("extents"))
		}
	}
	return slices.DeleteFunc(groups, func(g frame.Frame) bool { return g.Float("extents") < largest[compared.InputOf(g, "extents")] })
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
		var differing, shared []string
		for _, setting := range compared.Settings(v.varied) {
			if varies(shown.rows, setting) || len(page) == 1 && setting == "workload" {
				differing = append(differing, setting)
			} else {
				shared = append(shared, setting)
			}
		}
		titles := make([]string, len(page))
		for i, g := range page {
			titles[i] = compared.Describe(c.about, g, differing...)
		}
		sheet := shown.sheet(v.panels(page, titles), v.note, c.sharedNote(page[0], shared), c.gapsNote(shown.rows))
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

func (c contest) sharedNote(rows frame.Frame, settings []string) string {
	if text := compared.Describe(c.about, rows, settings...); text != "" {
		return "Throughout: " + text + "."
	}
	return ""
}

// gapsNote names the contenders that lack runs, or that were not interleaved with the others.
func (c contest) gapsNote(rows frame.Frame) string {
	var notes []string
	add := func(what string, names []string) {
		if names = slices.Compact(slices.Sorted(slices.Values(names))); len(names) > 0 {
			notes = append(notes, what+": "+prose.List(names)+".")
		}
	}
	add("With failed runs", rows.Where(frame.Between("failed", 1, math.Inf(1))).Strings("algorithm"))
	add("With skipped runs", rows.Where(frame.Between("skipped", 1, math.Inf(1))).Strings("algorithm"))
	add("Measured apart from the others", slices.DeleteFunc(rows.Strings("algorithm"), func(name string) bool {
		return !slices.ContainsFunc(c.about.Contenders, func(one record.Contender) bool { return one.Name == name && one.Apart })
	}))
	return strings.Join(notes, " ")
}

func (c contest) curves(x string, axis chart.Axis) func([]frame.Frame, []string) []chart.Panel {
	return func(groups []frame.Frame, titles []string) []chart.Panel {
		panels := make([]chart.Lines, len(groups))
		for i, g := range groups {
			panels[i] = chart.Lines{
				Title: titles[i], X: withTicks(axis, g, x), Y: chart.Axis{Label: "time, " + c.kind.Short + " (s)", Log: true},
				Series: c.lines(g, x, c.timeColumn()), Missing: missingLabel,
			}
		}
		return chart.ShareY(panels)
	}
}

const missingLabel = "failed or skipped"

// withTicks puts a tick at each value of x that was measured.
func withTicks(axis chart.Axis, rows frame.Frame, x string) chart.Axis {
	for _, value := range rows.Levels(x) {
		axis.Ticks = append(axis.Ticks, value/plotUnit(x))
	}
	axis.Tight = true
	return axis
}

func (c contest) speedups(groups []frame.Frame, titles []string) []chart.Panel {
	panels := make([]chart.Lines, len(groups))
	for i, g := range groups {
		most := slices.Max(g.Levels("threads"))
		ideal := chart.Series{Label: "ideal", Style: chart.Guide(), Points: []chart.Point{{X: 1, Y: 1, Low: 1, High: 1}, {X: most, Y: most, Low: most, High: most}}}
		panels[i] = chart.Lines{
			Title: titles[i], X: withTicks(chart.Axis{Label: "threads p"}, g, "threads"), Y: chart.Axis{Label: "speedup, " + c.kind.Short},
			Series: append([]chart.Series{ideal}, c.lines(skipMissingRatios(g, "speedup"), "threads", "speedup")...), Missing: missingLabel,
		}
	}
	return chart.ShareY(panels)
}

func (c contest) dots(groups []frame.Frame, titles []string) []chart.Panel {
	y := c.timeColumn()
	var span []float64
	for _, g := range groups {
		span = slices.Concat(span, g.Floats(y), g.Floats(y+"_low"), g.Floats(y+"_high"))
	}
	panels := make([]chart.Panel, len(groups))
	for i, g := range groups {
		panel := chart.Dots{Title: titles[i], X: chart.Axis{Label: "time, " + c.kind.Short + " (s)", Log: true}, Span: span}
		for _, row := range byAlgorithm(g) {
			name := row.Text("algorithm")
			panel.Dots = append(panel.Dots, chart.Dot{
				Label: name, Remark: remark(row), Style: c.styleOf(name), Value: row.Float(y), Low: row.Float(y + "_low"), High: row.Float(y + "_high"),
			})
		}
		panels[i] = panel
	}
	return panels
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
