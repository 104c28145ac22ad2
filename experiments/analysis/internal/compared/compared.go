// Package compared words the rows of a comparison, for its figures and its page alike.
package compared

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/go-gota/gota/series"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/internal/chart"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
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

// KindsIn lists those of which there are rows.
func KindsIn(rows frame.Frame) []Kind {
	return list.Where(Kinds(), func(k Kind) bool { return k.Of(rows).Len() > 0 })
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
	return strings.Join(list.Map(Settings(except...), rows.Text), "\x00")
}

// Label returns what a workload is called.
func Label(about record.Comparison, workload string) string {
	if i := slices.IndexFunc(about.Workloads, func(w record.Workload) bool { return w.Name == workload }); i >= 0 {
		return cmp.Or(about.Workloads[i].Label, workload)
	}
	return workload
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

// Split divides the settings into those in which the rows differ, and the rest.
func Split(rows frame.Frame, settings ...string) (differing, shared []string) {
	differing = list.Where(settings, func(setting string) bool { return len(slices.Compact(rows.Strings(setting))) > 1 })
	return differing, list.Where(settings, func(setting string) bool { return !slices.Contains(differing, setting) })
}

// AtLeast keeps the rows whose value in the column is at least so much.
func AtLeast(rows frame.Frame, column string, least float64) frame.Frame {
	return rows.Where(frame.Between(column, least, math.Inf(1)))
}

// WithText adds or replaces a column of text.
func WithText(rows frame.Frame, column string, cells []string) frame.Frame {
	if rows.Err() != nil {
		return rows
	}
	return frame.From(rows.Gota().Mutate(series.New(cells, series.String, column)))
}

// Gap says why a row of the summary has no time.
func Gap(row frame.Frame) string {
	if row.Float("failed") > 0 {
		return "failed"
	}
	return "skipped"
}
