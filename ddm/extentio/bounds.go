package extentio

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/number"
	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/roles"
	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/words"
)

// A unit is what the bounds of a dimension are.
type unit int

const (
	noUnit unit = iota // no finite bound has been read
	numbers
	localDates
	zonedDates
)

func (u unit) isDate() bool { return u >= localDates }

// An axis is what the rows so far have shown about a dimension.
type axis struct {
	unit unit
	line int // of the first finite bound

	// For top and bottom: the line of the first row in which they differ, and whether top was the greater.
	directionLine int
	descends      bool

	// The days that the high bound names and the range leaves out, unless the user has said what is meant:
	// of the current row, and of an extent file's rows up to the last that has any.
	days       uint8
	lastDays   []uint8
	countsDays bool // see [roles.Layout.CountsDays]
}

// appendBounds appends the bounds of the current row.
func (t *table) appendBounds(bounds []float64) ([]float64, error) {
	t.excess = t.excess[:0]
	for dim := range t.Dims {
		d := &t.Dims[dim]
		low, err := t.bound(dim, d.Low)
		if err != nil {
			return nil, err
		}
		high, err := t.bound(dim, d.High)
		if err != nil {
			return nil, err
		}
		if d.Form != roles.Range {
			if low, high, err = t.asRange(dim, low, high); err != nil {
				return nil, err
			}
		}
		if low.Value > high.Value || low.Value > math.MaxFloat64 || high.Value < -math.MaxFloat64 {
			return nil, t.intervalFault(dim, low.Value, high.Value)
		}
		if low.Digits|high.Digits != 0 {
			t.noteRounding(dim, len(bounds), low, high)
		}
		bounds = append(bounds, low.Value, high.Value)
	}
	return bounds, nil
}

// asRange turns the two cells of a dimension into its low and high bounds.
func (t *table) asRange(dim int, first, second number.Number) (low, high number.Number, err error) {
	d, a := t.Dims[dim], &t.axes[dim]
	switch {
	case d.Form == roles.FromOne && first.Value < 1:
		err = t.cellError(d.Low, errors.New("GFF counts from 1; correct the start"))
	case d.Form == roles.FromOne && first.Value <= second.Value:
		first.Value--
	case d.Form.IsSized() && (a.unit.isDate() || math.IsInf(first.Value, 0)):
		err = t.cellError(d.Low, errors.New("a position before a size must be a finite number; write low and high bounds instead"))
	case d.Form.IsSized() && second.Value < 0:
		err = t.cellError(d.High, errors.New("a size must be 0 or more; correct it, or write low and high bounds"))
	case d.Form == roles.Size:
		second = number.Number{Value: number.Sum(first.Value, second.Value)}
	case d.Form == roles.Centre:
		centre, half := first.Value, second.Value/2
		first, second = number.Number{Value: number.Sum(centre, -half)}, number.Number{Value: number.Sum(centre, half)}
	case d.Form == roles.EitherWay && first.Value != second.Value:
		descends := first.Value > second.Value
		if a.directionLine == 0 {
			a.directionLine, a.descends = t.rowLine, descends
		}
		if descends != a.descends {
			err = t.errorf(t.rowLine, t.Label(d.Low), "this and %s are in the other order on line %d; swap them in the rows that are reversed", t.Label(d.High), a.directionLine)
		} else if descends {
			first, second = second, first
		}
	}
	return first, second, err
}

func (t *table) bound(dim, column int) (n number.Number, err error) {
	if a := &t.axes[dim]; a.unit == numbers && !a.countsDays { // the usual case, which need not look for a date
		if n, ok := t.decimals.ParsePlain(t.cells[column]); ok {
			return n, nil
		}
	}
	n, found, err := t.value(dim, column)
	if err != nil {
		return n, t.cellError(column, fmt.Errorf("%w%s", err, t.AdviseOnCell(column)))
	}
	cell := t.cells[column]
	if n.Doubt {
		t.decimals.DoubtAt(cell, n.Mark, func(err error) error { return t.cellError(column, err) })
	}
	switch a := &t.axes[dim]; {
	case found == a.unit || math.IsInf(n.Value, 0):
	case a.unit == noUnit:
		a.unit, a.line = found, t.rowLine
	case found.isDate() != a.unit.isDate():
		return n, t.errorf(t.rowLine, t.Label(column), "dates and plain numbers are mixed, here in %s and first on line %d; write all of them as one or the other", words.Quote(cell), a.line)
	case !t.warned[mixedZones]:
		t.warn(t.rowLine, t.Label(column), mixedZones)
	}
	return n, nil
}

// value reads a bound in any spelling.
func (t *table) value(dim, column int) (n number.Number, found unit, err error) {
	d, a := t.Dims[dim], &t.axes[dim]
	date, err := t.date(column)
	switch n, found = date.Number, localDates; {
	case errors.Is(err, number.ErrNoDate):
		n, err = t.number(d, column)
		if found, date.Days = numbers, 0; a.countsDays && math.Mod(n.Value, 1) == 0 {
			date.Days = 1
		}
	case date.Zoned:
		found = zonedDates
	}
	if a.days = 0; date.Days > 0 && d.Form == roles.Range && column == d.High {
		switch t.options.LastDay {
		case Included:
			n.Value = a.lastInstant(n.Value, date.Days)
		case "":
			a.days = date.Days
		}
	}
	return n, found, err
}

// number reads a bound that is no date.
func (t *table) number(d roles.Dim, column int) (number.Number, error) {
	const advice = "; to take every empty bound as open, pass --open-ends"
	cell := t.cells[column]
	n, err := t.decimals.Parse(cell)
	switch {
	case err == nil || t.format != CSV || d.Form != roles.Range || !words.IsMissing(cell):
		return n, err
	case t.options.OpenEnds && column == d.Low:
		return number.Number{Value: math.Inf(-1)}, nil
	case t.options.OpenEnds:
		return number.Number{Value: math.Inf(1)}, nil
	case len(cell) == 0 || cell[0] == '#':
		return n, fmt.Errorf("%w%s", err, advice)
	}
	return n, errors.New(words.Quote(cell) + " is not a bound, but marks an empty cell" + advice)
}

const mixedZones = "some dates have a time zone and some have none; those with none are taken as UTC, so add their zone if it is another"

func (t *table) intervalFault(dim int, low, high float64) error {
	d := t.Dims[dim]
	switch doubt := t.decimals.Unsettled(); {
	case math.IsInf(low, 1):
		return t.cellError(d.Low, errors.New("a low bound cannot be +inf; write -inf for no bound"))
	case math.IsInf(high, -1):
		return t.cellError(d.High, errors.New("a high bound cannot be -inf; write inf for no bound"))
	case doubt != nil && slices.ContainsFunc([]int{d.Low, d.High}, t.isInDoubt):
		return doubt
	case t.axes[dim].days > 0 && low <= t.axes[dim].lastInstant(high, t.axes[dim].days):
		return t.cellError(d.High, errors.New("the range starts within its last day, which it leaves out"+includeLastDay))
	}
	return t.errorf(t.rowLine, t.Label(d.Low), "the bounds are reversed: %s is greater than %s, %s; swap them, or split an extent that wraps around%s",
		words.Quote(t.cells[d.Low]), t.Label(d.High), words.Quote(t.cells[d.High]), t.AdviseOnCell(d.Low))
}

func (t *table) isInDoubt(column int) bool {
	n, err := number.Parse(t.cells[column], 0)
	return err == nil && n.Doubt
}
