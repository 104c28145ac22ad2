package extentio

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/number"
	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/roles"
)

// absent is the index of a column that a table does not have.
const absent = roles.Absent

// A table reads the rows of data of a file whose layout is known.
type table struct {
	*source
	*roles.Layout
	splitter
	format   Format
	decimals number.Decimals

	order      number.Order
	orderLine  int  // that showed the order; 0 if the user gave it
	joinsTimes bool // see joinTimes

	firstShortYear, lastShortYear int // the span of the years that were typed with two digits

	circles map[string]float64 // the lengths of GFF's circular sequences

	headerLine int
	bounds     []int // the columns of low and high, for each dimension in turn
	op         int   // an event log's column of that name, or absent

	axes       []axis
	rowLine    int      // where the current row starts
	excess     []excess // of the current row
	firstWidth int      // of the first row of data

	warnedOfRounding, warnedOfSpaces bool
}

// announce warns of what is not certain about the layout.
func (t *table) announce() {
	if notice := t.Notice(); notice != "" {
		t.warn(t.headerLine, "", notice)
	}
}

// splitRow splits the row that starts with a line into t.cells, and reports whether it holds data.
func (t *table) splitRow(line []byte) (isData bool, err error) {
	t.rowLine = t.line
	if len(line) == 0 || line[0] <= '#' && t.isRemark(line) {
		return false, nil
	}
	if err := t.splitLines(line, t.moreOfRow); err != nil {
		return false, t.splitFault(err)
	}
	if t.joinsTimes && len(t.cells) > len(t.Names) {
		if joined := joinTimes(t.cells); len(joined) == len(t.Names) {
			t.cells = joined
		}
	}
	return !allEmpty(t.cells), nil
}

// lookAhead shows the bounds of the current row and of those after it to a function, until that reports
// that a doubt is settled. It looks to the end of an extent file, which is held in memory in any case.
func (t *table) lookAhead(settles func(cell []byte, line int) bool) {
	t.cells, t.looksFar = cloned(t.cells), t.op == absent // peek may overwrite the row
	ahead := top{source: t.source}
	for r, line := (topRow{cells: t.cells}), t.rowLine; ; line = ahead.lineNumber(r) {
		if t.joinsTimes && len(r.cells) > len(t.Names) {
			r.cells = joinTimes(r.cells)
		}
		if len(r.cells) > t.lastUsed() && slices.ContainsFunc(t.bounds, func(column int) bool { return settles(r.cells[column], line) }) {
			return
		}
		at, ok := ahead.content(r.end)
		if !ok {
			return
		}
		r = ahead.row(at, t.separator)
	}
}

func cloned(cells [][]byte) [][]byte {
	clones := make([][]byte, len(cells))
	for i, cell := range cells {
		clones[i] = bytes.Clone(cell)
	}
	return clones
}

// checkRenamings refuses a renaming that fits no column, for a file that is read by itself.
func (t *table) checkRenamings() error {
	if idle := t.options.naming().Idle(t.Header); len(idle) > 0 {
		return &Error{File: t.name, Line: t.headerLine, Err: roles.IdleError(idle[0])}
	}
	return nil
}

// finish settles, at the end of the file, what was in doubt.
func (t *table) finish() error {
	if err := t.decimals.Unsettled(); err != nil {
		return err
	}
	if t.firstShortYear < t.lastShortYear {
		t.warn(0, "", fmt.Sprintf("the years of two digits are read as %d to %d; write all four digits if that is wrong", t.firstShortYear, t.lastShortYear))
	}
	if t.options.LastDay == Included && !slices.ContainsFunc(t.axes, func(a axis) bool { return a.dayLength() != 0 }) {
		t.warn(0, "", "--last-day changes nothing here, as no bound is a date; --closed lets extents that only touch match")
	}
	if doubt, ok := errors.AsType[*Error](t.decimals.Trusted()); ok {
		t.warn(doubt.Line, doubt.Column, doubt.Err.Error()+"; it is read as a fraction")
	}
	return nil
}

func (t *table) moreOfRow() ([]byte, bool) {
	line, err := t.next()
	return line, err == nil
}

func (t *table) splitFault(err error) error {
	if failure := t.failure(); failure != nil && errors.Is(err, errOpenQuote) {
		return failure
	}
	return t.cellError(len(t.cells), err)
}

// isRemark tells a comment below the header from a row whose id starts with #.
func (t *table) isRemark(line []byte) bool {
	if !isComment(line) {
		return string(line) == "\x1a"
	}
	_ = t.split(line) // the cells before a stray quote are enough to judge by
	if _, err := parseOp(t.cell(t.op)); err != nil && (topRow{cells: t.cells}).valuesIn(t.bounds) == 0 {
		first := t.cell(0)
		looksLikeID := len(first) > 1 && first[1] != ' ' && first[1] != '#' && len(t.cells) == len(t.Names) && t.ID == 0
		return !looksLikeID || allEmpty(t.cells[1:]) && bytes.ContainsRune(first, ' ')
	}
	t.warn(t.rowLine, "", "this row starts with # but holds data, so it is read as data; delete it if it is a comment")
	return false
}

// cell returns a cell of the current row, empty if the table or the row has no such column.
func (t *table) cell(column int) []byte {
	if column == absent || column >= len(t.cells) {
		return nil
	}
	return t.cells[column]
}

func (t *table) textOf(column int) []byte { return t.utf8(t.cell(column), t.rowLine) }

// checkWidth refuses a row whose cells may have slid out of their columns.
func (t *table) checkWidth() error {
	have, want := len(t.cells), len(t.Names)
	if t.firstWidth == 0 {
		t.firstWidth = have
	}
	switch {
	case have == want:
	case have <= t.lastUsed():
		return t.errorf(t.rowLine, t.Label(have), "the row ends before this column, with %d of %d cells; fill it in, and check the separators", have, want)
	case have < want && t.Names[have] != "":
		t.warn(t.rowLine, t.Label(have), "the row is shorter than the header; its cells are taken to be the first columns")
	case have > want && (!allEmpty(t.cells[want:]) || t.mayHaveSlid()):
		advice := "quote any cell that holds the separator, or give every column a name"
		if t.separator == ',' {
			advice += "; a decimal or thousands comma splits a number in two"
		}
		return t.errorf(t.rowLine, t.Label(want), "the row has %d cells where %d are expected; %s", have, want, advice)
	}
	return nil
}

// mayHaveSlid reports a row in which a split number may have pushed an empty last cell out.
func (t *table) mayHaveSlid() bool {
	last := len(t.Names) - 1
	return last > t.lastUsed() && len(t.cells) != t.firstWidth && number.IsNumeric(t.cells[last])
}

// lastUsed is the last column that a row cannot do without.
func (t *table) lastUsed() int { return max(t.ID, t.Space, slices.Max(t.bounds)) }

func (t *table) cellError(column int, err error) error {
	return &Error{File: t.name, Line: t.rowLine, Column: t.Label(column), Err: err}
}
