package table

import (
	"math"
	"slices"

	"github.com/go-gota/gota/series"
	"gonum.org/v1/gonum/floats"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// A measure reduces the measured rows of a group to some columns.
type measure struct {
	names   []string
	of      func(rows frame.Frame) []float64
	prepare func(raw frame.Frame) frame.Frame // if not nil, it adds a column that needs the rows of other groups
}

// summarise gives a row for each group of raw rows: the keys, the numbers of
// measured and skipped runs, and the measures. It adds the keys that keep different points apart.
func summarise(raw frame.Frame, keys []string, measures ...measure) frame.Frame {
	keys = slices.Clone(keys)
	for _, column := range absent(keys, "workload", "dims", "alpha") {
		if distinct(raw, column) > 1 || column == "workload" && raw.Len() > 0 && raw.Text(column) != record.Uniform {
			keys = append(keys, column)
		}
	}
	keys = withVarying(raw, keys, "extents", "result", "threads")
	texts := list.Where(keys, func(key string) bool { return isText(raw, key) })
	numbers := absent(texts, keys...)
	b := builder{texts: texts, numbers: append(slices.Clone(numbers), "runs", "skipped")}
	for _, m := range measures {
		if b.numbers = append(b.numbers, m.names...); m.prepare != nil {
			raw = m.prepare(raw)
		}
	}
	for _, group := range raw.Groups(keys...) {
		rows := measured(group)
		values := append(list.Map(numbers, group.Float), float64(rows.Len()), float64(group.Len()-rows.Len()))
		for _, m := range measures {
			values = append(values, m.of(rows)...)
		}
		b.add(list.Map(texts, group.Text), values...)
	}
	return b.frame()
}

func absent(keys []string, columns ...string) []string {
	return list.Where(columns, func(column string) bool { return !slices.Contains(keys, column) })
}

// withVarying adds to the keys those of the columns in which rows with the same keys differ.
func withVarying(raw frame.Frame, keys []string, columns ...string) []string {
	for _, column := range absent(keys, columns...) {
		if more := append(slices.Clone(keys), column); distinct(raw, column) > 1 && distinct(raw, more...) > distinct(raw, keys...) {
			keys = more
		}
	}
	return keys
}

// identify returns a text for each row, which is the same for rows that agree in the columns.
func identify(f frame.Frame, columns ...string) []string {
	ids := make([]string, f.Len())
	for _, column := range columns {
		for i, cell := range f.Strings(column) {
			ids[i] += "\x00" + cell
		}
	}
	return ids
}

func distinct(f frame.Frame, columns ...string) int { return len(f.Groups(columns...)) }

func isText(f frame.Frame, column string) bool {
	return f.Head(0).Gota().Col(column).Type() == series.String
}

func measured(raw frame.Frame) frame.Frame { return raw.Where(frame.Is("status", record.OK)) }

// finiteValues returns a column without its empty cells.
func finiteValues(rows frame.Frame, column string) []float64 {
	return slices.DeleteFunc(rows.Floats(column), func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
}

func withInterval(name string) []string { return []string{name, name + "_low", name + "_high"} }

func valueAndInterval(e stats.Estimate) []float64 { return []float64{e.Value, e.Low, e.High} }

// median is a column's median with its interval.
func median(column string) measure {
	return measure{names: withInterval(column), of: func(rows frame.Frame) []float64 { return valueAndInterval(stats.Median(finiteValues(rows, column))) }}
}

// timeOver is the median of a row's time over the baseline's.
func timeOver(column string, baseline frame.Condition, keys ...string) measure {
	return measure{withInterval(column), median(column).of, func(raw frame.Frame) frame.Frame {
		return raw.With(column, quotients(raw.Floats("seconds"), baselineSeconds(raw, baseline, keys...)))
	}}
}

// gainOver is the median of the baseline's time over a row's.
func gainOver(column string, baseline frame.Condition, keys ...string) measure {
	return measure{withInterval(column), median(column).of, func(raw frame.Frame) frame.Frame {
		return raw.With(column, quotients(baselineSeconds(raw, baseline, keys...), raw.Floats("seconds")))
	}}
}

// means are the columns' means, without intervals.
func means(columns ...string) measure {
	return measure{names: columns, of: func(rows frame.Frame) []float64 {
		return list.Map(columns, func(column string) float64 { return stats.Mean(finiteValues(rows, column)).Value })
	}}
}

// timing is the mean number of pairs, and the mean and the median of the seconds.
func timing() measure {
	return measure{names: slices.Concat([]string{"pairs"}, withInterval("mean"), withInterval("median")), of: func(rows frame.Frame) []float64 {
		seconds := rows.Floats("seconds")
		return slices.Concat(means("pairs").of(rows), valueAndInterval(stats.Mean(seconds)), valueAndInterval(stats.Median(seconds)))
	}}
}

// usage is the mean CPU time and page faults, which the published tables and the ladder record.
func usage() measure { return means("user_seconds", "system_seconds", "page_faults") }

// baselineSeconds returns, for each row, the seconds of the baseline's row with the same run, input and keys, or NaN.
func baselineSeconds(raw frame.Frame, baseline frame.Condition, keys ...string) []float64 {
	base := raw.Where(baseline)
	keys = withVarying(base, slices.Concat([]string{"run", "workload", "dims", "extents", "alpha"}, keys), "result", "threads")
	seconds, secondsOf := base.Floats("seconds"), map[string]float64{}
	for i, id := range identify(base, keys...) {
		secondsOf[id] = seconds[i]
	}
	return list.Map(identify(raw, keys...), func(id string) float64 {
		if s, ok := secondsOf[id]; ok {
			return s
		}
		return math.NaN()
	})
}

func quotients(above, below []float64) []float64 {
	return floats.DivTo(make([]float64, len(above)), above, below)
}

// A builder makes a frame row by row, with the text columns first.
type builder struct {
	texts, numbers []string
	textRows       [][]string
	numberRows     [][]float64
}

func (b *builder) add(texts []string, numbers ...float64) {
	b.textRows, b.numberRows = append(b.textRows, texts), append(b.numberRows, numbers)
}

func (b *builder) frame() frame.Frame {
	return frame.New(slices.Concat(columnsOf(b.texts, series.String, b.textRows), columnsOf(b.numbers, series.Float, b.numberRows))...)
}

func columnsOf[T string | float64](names []string, kind series.Type, rows [][]T) (columns []series.Series) {
	for i, name := range names {
		columns = append(columns, series.New(list.Map(rows, func(row []T) T { return row[i] }), kind, name))
	}
	return columns
}
