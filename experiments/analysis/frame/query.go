package frame

import (
	"fmt"
	"slices"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
)

// A Condition selects rows by the value of one column.
type Condition struct {
	column string
	text   bool
	holds  func(series.Element) bool
}

// Is selects the rows whose text column has one of the values.
func Is[T ~string](column string, values ...T) Condition {
	return Condition{column, true, func(e series.Element) bool { return slices.Contains(values, T(e.String())) }}
}

// Equals selects the rows whose numeric column has one of the values.
func Equals(column string, values ...float64) Condition {
	return Condition{column, false, func(e series.Element) bool { return slices.Contains(values, e.Float()) }}
}

// Between selects the rows with low <= value <= high in a numeric column.
func Between(column string, low, high float64) Condition {
	return Condition{column, false, func(e series.Element) bool { return low <= e.Float() && e.Float() <= high }}
}

// Where keeps the rows that meet all the conditions.
func (f Frame) Where(conditions ...Condition) Frame {
	rows := slices.Clone(f.rows)
	for _, c := range conditions {
		if !f.require(c.column) {
			return f.Head(0)
		}
		column := f.columns[c.column]
		if (column.Type() == series.String) != c.text {
			f.fail(fmt.Errorf("column %q is of type %s: use Is for text, Equals or Between for numbers", c.column, column.Type()))
			return f.Head(0)
		}
		rows = slices.DeleteFunc(rows, func(row int) bool { return !c.holds(column.Elem(row)) })
	}
	return f.at(rows)
}

// Sort orders the rows by the columns, the first most significant. It is stable.
func (f Frame) Sort(columns ...string) Frame {
	if !f.require(columns...) {
		return f.Head(0)
	}
	for _, column := range slices.Backward(columns) {
		order := f.column(column).Order(false)
		for i, j := range order {
			order[i] = f.rows[j]
		}
		f = f.at(order)
	}
	return f
}

// Groups splits the rows by their values in the columns. The groups are sorted
// by those values, and none is empty.
func (f Frame) Groups(columns ...string) []Frame {
	f = f.Sort(columns...)
	keys := make([][]string, len(columns))
	for i, column := range columns {
		keys[i] = f.Strings(column)
	}
	var groups []Frame
	for start, end := 0, 1; end <= f.Len(); end++ {
		if end == f.Len() || slices.ContainsFunc(keys, func(key []string) bool { return key[end] != key[start] }) {
			groups, start = append(groups, f.at(f.rows[start:end])), end
		}
	}
	return groups
}

// Summarise gives a row for each group: its keys, then runs, and the mean and
// the median of column value, each with its 95% interval (mean_low, mean_high,
// median_low, median_high). An interval that needs more runs is infinite.
func (f Frame) Summarise(value string, by ...string) Frame {
	f.Head(0).Floats(value) // reports a wrong name even if there are no rows
	var firsts, runs []int
	var estimates [6][]float64
	for _, g := range f.Groups(by...) {
		firsts, runs = append(firsts, g.rows[0]), append(runs, g.Len())
		mean, median := stats.Mean(g.Floats(value)), stats.Median(g.Floats(value))
		for i, v := range []float64{mean.Value, mean.Low, mean.High, median.Value, median.Low, median.High} {
			estimates[i] = append(estimates[i], v)
		}
	}
	var columns []series.Series
	if f.require(by...) {
		for _, key := range by {
			columns = append(columns, f.at(firsts).column(key))
		}
	}
	columns = append(columns, series.New(runs, series.Int, "runs"))
	for i, name := range []string{"mean", "mean_low", "mean_high", "median", "median_low", "median_high"} {
		columns = append(columns, series.New(estimates[i], series.Float, name))
	}
	return f.derive(dataframe.New(columns...))
}

// Sample returns column value keyed by the columns "run" and x, ready for paired
// ratios and fits. Two rows with one key are a mistake: filter the frame first.
func (f Frame) Sample(x, value string) stats.Sample {
	runs, xs := f.Floats("run"), f.Floats(x)
	sample := stats.Sample{}
	for i, v := range f.Floats(value) {
		key := stats.Key{Run: int(runs[i]), X: xs[i]}
		if _, repeated := sample[key]; repeated {
			f.fail(fmt.Errorf("run %d has several rows with %s = %v: filter down to one series", key.Run, x, key.X))
			return stats.Sample{}
		}
		sample[key] = v
	}
	return sample
}
