package compared

import (
	"cmp"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/internal/contender"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// Sorted returns each of the contenders' names once, in the order of every legend and table.
func Sorted(names []string) []string {
	return slices.Compact(slices.SortedFunc(slices.Values(names), func(a, b string) int {
		return cmp.Or(contender.Rank(a)-contender.Rank(b), strings.Compare(a, b))
	}))
}

// entry returns what the folder says of a contender, with a label in any case.
func entry(about record.Comparison, name string) (c record.Contender) {
	if i := about.Index(name); i >= 0 {
		c = about.Contenders[i]
	}
	c.Label = cmp.Or(c.Label, contender.Named(name).Label)
	return c
}

// Name returns what a contender is called. A dagger says that it has a warning.
func Name(about record.Comparison, name string, warned bool) string {
	if warned {
		return entry(about, name).Label + "†"
	}
	return entry(about, name).Label
}

// Names gives the [Name] of each contender in the rows of a summary. It marks those that were offered threads and use none.
func Names(about record.Comparison, rows frame.Frame) map[string]string {
	names := map[string]string{}
	for _, g := range rows.Groups("algorithm") {
		name := g.Text("algorithm")
		names[name] = Name(about, name, g.Text("warning") != "")
		if entry(about, name).Serial && AtLeast(g, "threads", 2).Len() > 0 {
			names[name] += " (serial)"
		}
	}
	return names
}

// WithSpeedup keeps the contenders that use threads, and have a speedup on more than one.
func WithSpeedup(about record.Comparison, rows frame.Frame) frame.Frame {
	names := AtLeast(AtLeast(rows, "threads", 2), "speedup", 0).Strings("algorithm")
	return rows.Where(frame.Is("algorithm", slices.DeleteFunc(names, func(name string) bool { return entry(about, name).Serial })...))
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

// Notes is the foot of a figure or a table: the settings that its rows share, and what is amiss with any contender.
func Notes(about record.Comparison, rows frame.Frame, shared []string) string {
	var notes []string
	if text := Describe(about, rows, shared...); text != "" {
		notes = append(notes, "Throughout: "+text+".")
	}
	add := func(what string, names []string) {
		if len(names) > 0 {
			notes = append(notes, what+": "+prose.List(list.Map(Sorted(names), func(name string) string { return Name(about, name, false) }))+".")
		}
	}
	add("With failed runs", AtLeast(rows, "failed", 1).Strings("algorithm"))
	add("With skipped runs", AtLeast(rows, "skipped", 1).Strings("algorithm"))
	add("Measured apart from the others", slices.DeleteFunc(rows.Strings("algorithm"), func(name string) bool { return !entry(about, name).Apart }))
	return strings.Join(append(notes, Warnings(about, rows)...), " ")
}
