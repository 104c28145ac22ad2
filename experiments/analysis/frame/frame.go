// Package frame wraps gota's data frames in operations that give the right
// answer or an error. It is the one place that guards against these habits of
// gota v0.12.0:
//
//   - Several filters in one call mean OR. [Frame.Where] means AND.
//   - A filter converts its operand to the column's type, so 1.5 finds 1. Where refuses.
//   - Arrange sorts wrongly on three keys. [Frame.Sort] chains stable sorts.
//   - GroupBy merges floats that agree to six decimals and keys that contain "_",
//     and its groups come in random order. [Frame.Groups] is exact and sorted.
//   - Printing and WriteCSV round to six decimals. [Frame.WriteCSV] loses nothing.
//   - Type detection rounds seeds and turns a bad cell into NaN. Here every
//     column is built from typed values.
//   - Quantile(0.5) is not the median. [Frame.Summarise] uses package stats.
//
// Operations chain. A mistake, such as an unknown column, gives an empty frame
// or NaN, and is reported by [Frame.Err] of every frame with the same origin.
package frame

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
)

// A Frame is an immutable gota data frame. Make one with [New] or [From].
// Frames with the same origin are not safe for concurrent use.
type Frame struct {
	df      dataframe.DataFrame
	columns map[string]series.Series // those of df, which copies a column whenever it is asked for one
	rows    []int                    // of df, so that filtering, sorting and grouping copy no cells
	err     *error                   // first mistake, shared by the frames derived from one origin
}

// New makes a frame of equally long columns, such as series.Floats gives.
func New(columns ...series.Series) Frame { return From(dataframe.New(columns...)) }

// From wraps a gota frame, as a new origin.
func From(df dataframe.DataFrame) Frame { return Frame{err: new(error)}.derive(df) }

// Failed returns a frame with no rows or columns, whose Err is err.
func Failed(err error) Frame { return From(dataframe.DataFrame{Err: err}) }

// Gota returns the underlying frame, for the operations that this package lacks.
func (f Frame) Gota() dataframe.DataFrame { return f.df.Subset(f.rows) }

// Err returns the first mistake made on any frame with the same origin.
func (f Frame) Err() error {
	if f.err == nil {
		return nil
	}
	return *f.err
}

func (f Frame) fail(err error) {
	if f.err != nil && *f.err == nil {
		*f.err = err
	}
}

func (f Frame) derive(df dataframe.DataFrame) Frame {
	if df.Err != nil {
		f.fail(df.Err)
	}
	f.df, f.columns, f.rows = df, map[string]series.Series{}, make([]int, df.Nrow())
	for _, name := range df.Names() {
		f.columns[name] = df.Col(name)
	}
	for i := range f.rows {
		f.rows[i] = i
	}
	return f
}

// at keeps the rows of f.df with these numbers.
func (f Frame) at(rows []int) Frame {
	f.rows = rows
	return f
}

func (f Frame) column(name string) series.Series { return f.columns[name].Subset(f.rows) }

// Len returns the number of rows.
func (f Frame) Len() int { return len(f.rows) }

// Columns returns the names of the columns.
func (f Frame) Columns() []string { return f.df.Names() }

// require reports whether all the columns exist, and records a mistake if not.
func (f Frame) require(columns ...string) bool {
	for _, column := range columns {
		if _, ok := f.columns[column]; !ok {
			f.fail(fmt.Errorf("no column %q among %s", column, strings.Join(f.Columns(), ", ")))
			return false
		}
	}
	return true
}

// Floats returns a numeric column.
func (f Frame) Floats(column string) []float64 {
	if f.require(column) {
		if s := f.column(column); s.Type() != series.String {
			return s.Float()
		}
		f.fail(fmt.Errorf("column %q holds text, not numbers", column))
	}
	return slices.Repeat([]float64{math.NaN()}, f.Len())
}

// Strings returns any column as text that loses no digit. NaN is the empty string.
func (f Frame) Strings(column string) []string {
	if !f.require(column) {
		return make([]string, f.Len())
	}
	return cells(f.column(column), exact)
}

// Float returns the first value of a numeric column, or NaN if there are no rows.
// It suits the keys of a group.
func (f Frame) Float(column string) float64 { return append(f.Head(1).Floats(column), math.NaN())[0] }

// Text returns the first value of a column as text, or "" if there are no rows.
func (f Frame) Text(column string) string { return append(f.Head(1).Strings(column), "")[0] }

// Levels returns the distinct values of a numeric column, ascending, without NaN.
func (f Frame) Levels(column string) []float64 {
	values := slices.DeleteFunc(f.Floats(column), math.IsNaN)
	slices.Sort(values)
	return slices.Compact(values)
}

// Select keeps the named columns, in that order.
func (f Frame) Select(columns ...string) Frame {
	if !f.require(columns...) {
		return f.Head(0)
	}
	return f.derive(f.Gota().Select(columns))
}

// Head keeps the first n rows.
func (f Frame) Head(n int) Frame { return f.at(f.rows[:max(0, min(n, f.Len()))]) }

// With adds or replaces a numeric column.
func (f Frame) With(column string, values []float64) Frame {
	return f.derive(f.Gota().Mutate(series.New(values, series.Float, column)))
}

// Append adds the rows of another frame that has the same columns.
func (f Frame) Append(other Frame) Frame { return f.derive(f.Gota().RBind(other.Gota())) }
