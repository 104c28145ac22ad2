package roles

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/number"
	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/words"
)

// guess lays out a table with no header, if its columns can mean only one thing.
func (l *Layout) guess() *Fault {
	first := l.Sample[0]
	l.Names = make([]string, len(first))
	numbers, dates := l.columnsWith(number.IsNumeric), l.columnsWith(number.IsDate)
	bounds := numbers
	switch {
	case len(numbers) > 2:
		return &Fault{Absent, fmt.Sprintf("there is no header, and %d numeric columns are ambiguous", len(numbers)), (*Layout).adviseOnOrder}
	case len(dates) > 2 || len(dates) == 2 && len(numbers) == 2:
		return &Fault{Absent, "there is no header, and the columns of dates and numbers are ambiguous", (*Layout).adviseOnOrder}
	case len(dates) == 2:
		bounds = dates
	case len(numbers) < 2 && len(first) > 2:
		return l.shapeOr(&Fault{Column: Absent, reason: "there is no header, and this row does not have two numbers; add a header, such as id,low,high"})
	case len(numbers) < 2:
		if fault := l.shapeOr(nil); fault != nil {
			return fault
		}
		bounds = []int{0, 1} // the reader will say which of the two is wrong
	}
	l.Dims = []Dim{{Low: bounds[0], High: bounds[1]}}
	l.chooseID()
	return nil
}

// columnsWith lists the columns whose first cell that is not missing passes a test.
func (l *Layout) columnsWith(test func([]byte) bool) (columns []int) {
	for column, cell := range l.Sample[0] {
		if test(cell) || words.IsMissing(cell) && slices.ContainsFunc(l.Sample.cells(column), test) {
			columns = append(columns, column)
		}
	}
	return columns
}

// adviseOnOrder offers each order of bounds that the rows bear out.
func (l *Layout) adviseOnOrder() string {
	bounds := l.columnsWith(number.IsDate)
	if len(bounds) < 2 {
		bounds = l.columnsWith(number.IsNumeric)
	}
	if len(bounds)%2 == 1 && bounds[0] == 0 {
		bounds = bounds[1:]
	}
	dims, advice := len(bounds)/2, ""
	if len(bounds)%2 == 1 || dims > 3 {
		dims = 0 // no order is likely
	}
	if dims == 2 && !l.Sample.holdsDates(bounds[0]) && l.Sample.holdsFractions(bounds...) {
		advice = l.offer("if they are centres and sizes, as in YOLO's labels", l.withFirstColumn(changes{bounds[0]: "cx", bounds[1]: "cy", bounds[2]: "w", bounds[3]: "h"}))
	}
	for _, byCorner := range []bool{false, true}[:min(dims, 2)] {
		c, pairs := changes{}, []string{}
		for i := range dims {
			d := Dim{Low: bounds[2*i], High: bounds[2*i+1]}
			if byCorner {
				d = Dim{Low: bounds[i], High: bounds[dims+i]}
			}
			if dims > 1 {
				d.Name = "xyz"[i : i+1]
			}
			if l.Sample.canRead(d) {
				c.name(d, d.Name)
				pairs = append(pairs, fmt.Sprintf("%d to %d", d.Low+1, d.High+1))
			}
		}
		if len(pairs) == dims {
			advice += l.offer("if the bounds run from column "+strings.Join(pairs, " and from "), l.withFirstColumn(c))
		}
	}
	return cmp.Or(advice, "; add a header, or name each column in order with --columns")
}

// withFirstColumn names the first column of a table with no header, unless it is a bound.
func (l *Layout) withFirstColumn(c changes) changes {
	if c[0] == "" {
		if c[0] = "id"; l.Sample.mostly(0, looksLikeChromosome) {
			c[0] = "space"
		}
	}
	return c
}
