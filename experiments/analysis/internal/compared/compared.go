// Package compared words the rows of a comparison, for its figures and its page alike.
package compared

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/internal/chart"
	"github.com/parallelddm/parallel-ddm/experiments/internal/contender"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// A Kind is a kind of result. Times of different kinds are never set side by side.
type Kind struct {
	Name, Short, Description string
	Timed                    string // what its time does and does not include

	result record.Result
	matrix string
}

// Kinds lists the kinds of result.
func Kinds() []Kind {
	return []Kind{
		{"list", "list of pairs", "a list of pairs", "Pairs may be stored in any order: the time that the library takes to regroup them by update is left out.", record.Sparse, ""},
		{"fresh", "fresh matrix", "a matrix fresh from the system", "Getting the matrix from the system, and its page faults, are timed.", record.Dense, record.FreshMatrix},
		{"reused", "reused matrix", "a matrix that is reused", "Clearing the matrix is timed.", record.Dense, record.ReusedMatrix},
		{"changes", "one tick", "the changes of one tick", "For changes, it runs from a tick's moves to the pairs that began and ended; from-scratch only finds all pairs anew.", record.Changes, ""},
	}
}

// Of keeps the rows with this kind of result.
func (k Kind) Of(rows frame.Frame) frame.Frame {
	return rows.Where(frame.Is("result", k.result), frame.Is("matrix", k.matrix))
}

// Holds reports whether a point has this kind of result.
func (k Kind) Holds(p record.Point) bool { return p.Result == k.result && p.Matrix == k.matrix }

// Settings lists the columns in which the contenders' rows must agree to be compared, but for the exceptions.
func Settings(except ...string) []string {
	return slices.DeleteFunc([]string{"workload", "dims", "extents", "alpha", "moved", "threads"}, func(s string) bool { return slices.Contains(except, s) })
}

// InputOf returns a text that is the same for frames whose first rows agree in the [Settings].
func InputOf(rows frame.Frame, except ...string) string {
	var key []string
	for _, setting := range Settings(except...) {
		key = append(key, rows.Text(setting))
	}
	return strings.Join(key, "\x00")
}

// Label returns what a workload is called. Where two have one label, the name tells them apart.
func Label(about record.Comparison, workload string) string {
	i := slices.IndexFunc(about.Workloads, func(w record.Workload) bool { return w.Name == workload })
	if i < 0 || about.Workloads[i].Label == "" {
		return workload
	}
	label := about.Workloads[i].Label
	if slices.ContainsFunc(about.Workloads, func(w record.Workload) bool { return w.Label == label && w.Name != workload }) {
		return label + " (" + workload + ")"
	}
	return label
}

// Describe gives the first row's settings in words, as in "uniform, N = 50,000, α = 1".
func Describe(about record.Comparison, rows frame.Frame, settings ...string) string {
	var words []string
	for _, setting := range settings {
		switch {
		case setting == "workload":
			words = append(words, Label(about, rows.Text(setting)))
		case rows.Float(setting) > 0: // files have no overlapping degree, and mostly nothing moves
			words = append(words, Number(setting, rows.Float(setting)))
		}
	}
	return strings.Join(words, ", ")
}

// Number words the value of a numeric setting.
func Number(setting string, value float64) string {
	text := chart.Number(value)
	switch setting {
	case "extents":
		return "N = " + text
	case "alpha":
		return "α = " + text
	case "moved":
		return chart.Number(100*value) + "% move"
	case "dims":
		return text + "-D"
	}
	if value == 1 {
		return "1 thread"
	}
	return text + " threads"
}

// Order lists the contenders that have rows, in the order of every legend and table.
func Order(rows frame.Frame) []string { return Sorted(rows.Strings("algorithm")) }

// Sorted returns each of the contenders' names once, in that order.
func Sorted(names []string) []string {
	return slices.Compact(slices.SortedFunc(slices.Values(names), func(a, b string) int {
		return cmp.Or(contender.Rank(a)-contender.Rank(b), strings.Compare(a, b))
	}))
}

// Name returns what legends and tables call a contender. A dagger says that it has a warning.
func Name(about record.Comparison, name string, warned bool) string {
	label := contender.Named(name).Label
	for _, c := range about.Contenders {
		if c.Name == name {
			label = cmp.Or(c.Label, label)
		}
	}
	if warned {
		return label + "†"
	}
	return label
}

// Names gives the [Name] of each contender in the rows of a summary, for a legend. Where threads are offered, it marks those that use none.
func Names(about record.Comparison, rows frame.Frame) map[string]string {
	names := map[string]string{}
	for _, g := range rows.Groups("algorithm") {
		name := g.Text("algorithm")
		names[name] = Name(about, name, g.Text("warning") != "")
		if IsSerial(about, name) && slices.Max(g.Levels("threads")) > 1 {
			names[name] += " (serial)"
		}
	}
	return names
}

// IsSerial reports whether a contender uses one thread, however many it may.
func IsSerial(about record.Comparison, name string) bool {
	return slices.ContainsFunc(about.Contenders, func(c record.Contender) bool { return c.Name == name && c.Serial })
}

// Warnings gives a sentence for each contender in the rows that has a dagger.
func Warnings(about record.Comparison, rows frame.Frame) (sentences []string) {
	for _, g := range rows.Groups("algorithm") {
		if text := g.Text("warning"); text != "" {
			sentences = append(sentences, "†"+Name(about, g.Text("algorithm"), false)+": "+text+".")
		}
	}
	return sentences
}

// Notes is the foot of a figure or a table: the settings that its rows share, and what is special about any contender.
func Notes(about record.Comparison, rows frame.Frame, shared []string) string {
	var notes []string
	if text := Describe(about, rows, shared...); text != "" {
		notes = append(notes, "Throughout: "+text+".")
	}
	add := func(what string, of frame.Frame, applies func(record.Contender) bool) {
		var names []string
		for _, c := range about.Contenders {
			if applies(c) && slices.Contains(of.Strings("algorithm"), c.Name) {
				names = append(names, Name(about, c.Name, false))
			}
		}
		if len(names) > 0 {
			notes = append(notes, what+": "+prose.List(names)+".")
		}
	}
	some := func(column string, least float64) frame.Frame {
		return rows.Where(frame.Between(column, least, math.Inf(1)))
	}
	always := func(record.Contender) bool { return true }
	add("With failed runs", some("failed", 1), always)
	add("With skipped runs", some("skipped", 1), always)
	add("Measured apart from the others", rows, func(c record.Contender) bool { return c.Apart })
	add("Always on one thread", some("threads", 2), func(c record.Contender) bool { return c.Serial })
	return strings.Join(append(notes, Warnings(about, rows)...), " ")
}

// WithSpeedup keeps the contenders that have a speedup on more than one thread.
func WithSpeedup(rows frame.Frame) frame.Frame {
	parallel := rows.Where(frame.Between("threads", 2, math.Inf(1)), frame.Between("speedup", 0, math.Inf(1)))
	return rows.Where(frame.Is("algorithm", parallel.Strings("algorithm")...))
}

// Gap says why a row of the summary has no time.
func Gap(row frame.Frame) string {
	if row.Float("failed") > 0 {
		return "failed"
	}
	return "skipped"
}
