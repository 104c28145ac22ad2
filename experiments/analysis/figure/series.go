package figure

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/compared"
	"github.com/parallelddm/parallel-ddm/experiments/internal/chart"
	"github.com/parallelddm/parallel-ddm/experiments/internal/contender"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// looks are the names and the styles of one figure's algorithms.
type looks struct {
	names  map[string]string   // where the figure does not use the contender's label
	step   string              // record.StepPublished if the rows are those of the published code
	labels map[string][]string // of each algorithm's series so far, whose index is the variant
}

func newLooks(names map[string]string) looks {
	return looks{names: names, labels: map[string][]string{}}
}

// name returns what the figure calls an algorithm.
func (l looks) name(algorithm string) string {
	return cmp.Or(l.names[algorithm], contender.Named(algorithm).Label)
}

// styleOf returns the look of the contender that an algorithm's rows mean.
func (l looks) styleOf(algorithm string) chart.Style {
	return chart.StyleOf(contender.InRow("", l.step, algorithm).Name)
}

// style returns the look of one of an algorithm's series, which is the same in every panel.
func (l looks) style(algorithm, label string) chart.Style {
	if !slices.Contains(l.labels[algorithm], label) {
		l.labels[algorithm] = append(l.labels[algorithm], label)
	}
	return l.styleOf(algorithm).Variant(slices.Index(l.labels[algorithm], label))
}

// lines makes a series for each of the groups that [split] gives.
func (l looks) lines(rows frame.Frame, x, y string) []chart.Series {
	groups, settings := split(rows, x)
	return list.Map(groups, func(g frame.Frame) chart.Series {
		label := l.label(g, settings)
		return line(g, x, y, label, l.style(g.Text("algorithm"), label))
	})
}

// label names a group's algorithm and settings, as in "ITM, 4 threads".
func (l looks) label(group frame.Frame, settings []string) string {
	label := strings.TrimSuffix(l.name(group.Text("algorithm"))+", "+inWords(group, settings...), ", ")
	return strings.Replace(label, ", "+record.UniformSlice, " on a slice", 1)
}

// split groups rows by algorithm and by their [settingsOf], so that no line joins different workloads.
func split(rows frame.Frame, axes ...string) (groups []frame.Frame, settings []string) {
	settings = settingsOf(rows, axes...)
	for _, ofAlgorithm := range byAlgorithm(rows) {
		groups = append(groups, ofAlgorithm.Groups(append([]string{"algorithm"}, settings...)...)...)
	}
	return groups, settings
}

// settingsOf lists the columns in which the rows' points differ, other than those along the axes.
func settingsOf(rows frame.Frame, axes ...string) []string {
	scopes := []frame.Frame{rows}
	if slices.Contains(axes, "category") { // a category may stand for several settings, and its points are not joined
		scopes = rows.Groups("category")
	}
	return slices.DeleteFunc([]string{"result", "workload", "dims", "extents", "alpha", "threads"}, func(column string) bool {
		return slices.Contains(axes, column) || !slices.ContainsFunc(scopes, func(f frame.Frame) bool { return varies(f, column) })
	})
}

// varies reports whether the rows have the column, and more than one value in it.
func varies(rows frame.Frame, column string) bool {
	return slices.Contains(rows.Columns(), column) && len(slices.Compact(rows.Strings(column))) > 1
}

// inWords gives the first row's settings. The paper's workload goes without saying.
func inWords(rows frame.Frame, settings ...string) string {
	var words []string
	for _, column := range settings {
		if column != "workload" && column != "result" {
			words = append(words, compared.Number(column, rows.Float(column)))
		} else if text := rows.Text(column); text != record.Uniform {
			words = append(words, text)
		}
	}
	return strings.Join(words, ", ")
}

// plotUnit is what a column is divided by for plotting.
func plotUnit(column string) float64 {
	return cmp.Or(map[string]float64{"extents": 1e3, "scratch_bytes": 1e6, "peak_bytes": 1e6, "moved": 0.01}[column], 1)
}

// plain returns a point without an interval.
func plain(x, y float64) chart.Point { return chart.Point{X: x, Y: y, Low: y, High: y} }

// line makes a series of column y against column x, with the intervals that the table has.
func line(rows frame.Frame, x, y, label string, style chart.Style) chart.Series {
	rows = rows.Sort(x)
	series := chart.Series{Label: label, Style: style}
	ys, runs := rows.Floats(y), rows.Floats("runs")
	lows, highs := ys, ys
	if slices.Contains(rows.Columns(), y+"_low") {
		lows, highs = rows.Floats(y+"_low"), rows.Floats(y+"_high")
	}
	for i, at := range rows.Floats(x) {
		point := plain(at/plotUnit(x), ys[i]/plotUnit(y))
		if !math.IsInf(highs[i]-lows[i], 0) {
			point.Low, point.High = lows[i]/plotUnit(y), highs[i]/plotUnit(y)
		}
		switch {
		case runs[i] == 0:
			series.Skipped = append(series.Skipped, point.X)
		case !math.IsNaN(point.Y):
			series.Points = append(series.Points, point)
		}
	}
	return series
}

// skipMissingRatios marks a point as skipped if the baseline of its ratio was skipped.
func skipMissingRatios(rows frame.Frame, column string) frame.Frame {
	runs := rows.Floats("runs")
	for i, ratio := range rows.Floats(column) {
		if math.IsNaN(ratio) {
			runs[i] = 0
		}
	}
	return rows.With("runs", runs)
}

// horizontalLine returns an empty series if y is NaN.
func horizontalLine(label string, y, from, to float64, style chart.Style) chart.Series {
	if math.IsNaN(y) {
		return chart.Series{}
	}
	return chart.Series{Label: label, Style: style, Points: []chart.Point{plain(from, y), plain(to, y)}}
}

// byAlgorithm splits rows by algorithm, in the order of package contender.
func byAlgorithm(rows frame.Frame) []frame.Frame {
	groups := rows.Groups("algorithm")
	slices.SortStableFunc(groups, func(a, b frame.Frame) int {
		return cmp.Compare(contender.Rank(a.Text("algorithm")), contender.Rank(b.Text("algorithm")))
	})
	return groups
}
