package roles

import (
	"bytes"
	"math"
	"regexp"
	"slices"

	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/number"
	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/words"
)

// A Sample is the first rows of data of a table.
type Sample [][][]byte

// cells lists the cells of a column that are not missing.
func (s Sample) cells(column int) (cells [][]byte) {
	for _, row := range s {
		if column >= 0 && column < len(row) && !words.IsMissing(row[column]) {
			cells = append(cells, row[column])
		}
	}
	return cells
}

// mostly reports whether more than half of a column's first cells pass a test.
func (s Sample) mostly(column int, test func([]byte) bool) bool {
	const enough = 15
	tested, passed := 0, 0
	for _, row := range s {
		if 2*max(passed, tested-passed) > enough { // the other cells cannot change it
			break
		}
		if column >= 0 && column < len(row) && !words.IsMissing(row[column]) {
			if tested++; test(row[column]) {
				passed++
			}
		}
	}
	return 2*passed > tested
}

func (s Sample) matches(column int, pattern *regexp.Regexp) bool {
	return s.mostly(column, pattern.Match)
}

func isValue(cell []byte) bool { return number.IsNumeric(cell) || number.IsDate(cell) }

func (s Sample) holdsValues(column int) bool { return s.mostly(column, isValue) }

func (s Sample) holdsDates(column int) bool { return s.mostly(column, number.IsDate) }

// couldBound reports a pair of columns that hold numbers or dates, or of which nothing is known.
func (s Sample) couldBound(d Dim) bool {
	return len(s) == 0 || s.holdsValues(d.Low) && s.holdsValues(d.High)
}

// couldBeOpen is like couldBound, but lets one end of a range be missing in every row.
func (s Sample) couldBeOpen(d Dim) bool {
	isOpen := func(end, other int) bool { return len(s.cells(end)) == 0 && s.holdsValues(other) }
	return s.couldBound(d) || d.Form == Range && (isOpen(d.Low, d.High) || isOpen(d.High, d.Low))
}

// holdsText reports a pair of columns that cannot be bounds, and not just because they are empty.
func (s Sample) holdsText(d Dim) bool {
	isText := func(column int) bool { return len(s.cells(column)) > 0 && !s.holdsValues(column) }
	return isText(d.Low) || isText(d.High)
}

// holdsOnly reports a column that has one text in every row.
func (s Sample) holdsOnly(column int, text []byte) bool {
	return !slices.ContainsFunc(s, func(row [][]byte) bool { return column >= len(row) || !bytes.Equal(row[column], text) })
}

func (s Sample) isSteady(column int) bool {
	return len(s) > 0 && column < len(s[0]) && s.holdsOnly(column, s[0][column])
}

// values reads a column's numbers or dates, with NaN for a cell that is neither, or is in doubt.
func (s Sample) values(column int) []float64 {
	values := make([]float64, len(s))
	for i, row := range s {
		values[i] = math.NaN()
		if column >= len(row) {
			continue
		}
		if n, err := number.ParseDate(row[column], ""); err == nil {
			values[i] = n.Value
		} else if n, err := number.Parse(row[column], 0); err == nil {
			values[i] = n.Value
		}
	}
	return values
}

// ascends reports two columns of one kind of value, of which the first is never the greater.
func (s Sample) ascends(low, high int) bool {
	highs := s.values(high)
	for i, value := range s.values(low) {
		if value > highs[i] {
			return false
		}
	}
	return s.holdsDates(low) == s.holdsDates(high) || len(s.cells(high)) == 0
}

// canRead reports a pair of columns whose rows would not be refused for their order or their spelling.
func (s Sample) canRead(d Dim) bool {
	return (d.Form != Range || s.ascends(d.Low, d.High)) &&
		(s.holdsDates(d.Low) || slices.ContainsFunc(s.values(d.Low), func(x float64) bool { return !math.IsNaN(x) }))
}

// holdsFractions reports columns whose values are all within 0 to 1.
func (s Sample) holdsFractions(columns ...int) bool {
	return len(s) > 0 && !slices.ContainsFunc(columns, func(column int) bool {
		return slices.ContainsFunc(s.values(column), func(x float64) bool { return x < 0 || x > 1 })
	})
}

// interleaves reports two ascending columns whose order is too regular for chance: their values are
// on one scale, and yet the first is the smaller in each of many rows.
func (s Sample) interleaves(low, high int) bool {
	const fewestRows = 8
	highs, smaller, greatestLow, leastHigh := s.values(high), 0, math.Inf(-1), math.Inf(1)
	for i, value := range s.values(low) {
		if value < highs[i] {
			smaller, greatestLow, leastHigh = smaller+1, max(greatestLow, value), min(leastHigh, highs[i])
		}
	}
	return smaller >= fewestRows && greatestLow > leastHigh
}

// countsBothEnds reports a column that is one more than the difference of two bounds, in every row.
func (s Sample) countsBothEnds(d Dim, column int) bool {
	lows, highs := s.values(d.Low), s.values(d.High)
	for i, length := range s.values(column) {
		if length != highs[i]-lows[i]+1 {
			return false
		}
	}
	return true
}
