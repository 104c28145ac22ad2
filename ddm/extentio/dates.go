package extentio

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/number"
	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/words"
)

const (
	includeLastDay = "; to include it, pass --last-day included"
	lastDayAdvice  = includeLastDay + "; to confirm that it is left out, pass --last-day excluded"
)

// date reads a cell of the current row as a date, in the file's order of day and month.
func (t *table) date(column int) (number.Date, error) {
	d, err := number.ParseDate(t.cells[column], t.order)
	if errors.Is(err, number.ErrEitherOrder) {
		t.lookAhead(t.learnOrder)
		d, err = number.ParseDate(t.cells[column], t.order)
	}
	switch cell := t.cells[column]; {
	case errors.Is(err, number.ErrNoDate):
		return d, err
	case errors.Is(err, number.ErrEitherOrder):
		err = fmt.Errorf("%w, and no row settles it; if the day is first, pass --date-order dmy; if the month is, pass --date-order mdy%s", err, t.adviseOnYear(cell))
	case errors.Is(err, number.ErrOtherOrder) && t.orderLine == 0:
		err = fmt.Errorf("%w than --date-order %s says; change that, or write dates like 2024-01-31", err, t.order)
	case errors.Is(err, number.ErrOtherOrder):
		err = fmt.Errorf("%w than on line %d; write all dates in one way", err, t.orderLine)
	case err != nil:
		err = fmt.Errorf("%w%s", err, t.adviseOnYear(cell))
	case d.Guessed != 0 && t.firstShortYear != 0:
		t.firstShortYear, t.lastShortYear = min(t.firstShortYear, d.Guessed), max(t.lastShortYear, d.Guessed)
	case d.Guessed != 0:
		t.firstShortYear, t.lastShortYear = d.Guessed, d.Guessed
		t.warn(t.rowLine, t.Label(column), fmt.Sprintf("%s is taken to be in %d, as %s%s", words.Quote(cell), d.Guessed, shortYear, t.adviseOnYear(cell)))
	}
	if err != nil {
		return d, fmt.Errorf("%s %w", words.Quote(t.cells[column]), err)
	}
	if t.order == "" && d.Shows != "" {
		t.order, t.orderLine = d.Shows, t.rowLine
	}
	return d, nil
}

const shortYear = "years of two digits are from 1969 to 2068; write all four digits if that is wrong"

func (t *table) adviseOnYear(cell []byte) string {
	d, err := number.ParseDate(cell, number.YearFirst)
	if err != nil || t.options.DateOrder != "" || fmt.Sprintf("%02d", d.Guessed%100) != string(cell[:2]) {
		return ""
	}
	return "; if the year is first, pass --date-order ymd"
}

// learnOrder reports whether a cell settles the order of day and month.
func (t *table) learnOrder(cell []byte, line int) bool {
	d, err := number.ParseDate(cell, "")
	if err == nil && d.Shows != "" {
		t.order, t.orderLine = d.Shows, line
	}
	return t.order != ""
}

// joinTimes mends a row in which spaces also part dates from their times, as R's write.table leaves them.
func joinTimes(cells [][]byte) (joined [][]byte) {
	for i, cell := range cells {
		if i > 0 && number.IsTimeOfDay(cell) && number.IsDate(cells[i-1]) {
			joined[len(joined)-1] = slices.Concat(cells[i-1], []byte{' '}, cell)
		} else {
			joined = append(joined, cell)
		}
	}
	return joined
}

// lastInstant returns the end of so many days from a midnight. It is just short of the next midnight,
// so that the closed rule does not add the day after.
func (a axis) lastInstant(midnight float64, days uint8) float64 {
	return math.Nextafter(midnight+float64(days)*a.dayLength(), math.Inf(-1))
}

// dayLength is 0 for bounds that are no dates.
func (a axis) dayLength() float64 {
	if a.countsDays {
		return 1
	}
	if a.unit == numbers {
		return 0
	}
	return 24 * 60 * 60
}

// withLastDays returns the file's set with the last day of each range included, and the first
// dimension that this changes, or absent.
func (f *File) withLastDays() (set ddm.Set, first int) {
	set, first = f.Set, absent
	for dim, a := range f.axes {
		if len(a.lastDays) == 0 || len(a.lastDays) > set.Len() {
			continue
		}
		if first == absent {
			set.Bounds, first = slices.Clone(set.Bounds), dim
		}
		for row, days := range a.lastDays {
			if high := &set.Extent(row)[2*dim+1]; days > 0 {
				*high = a.lastInstant(*high, days)
			}
		}
	}
	return set, first
}

// warnOfLastDays counts the pairs with and without the last days, and speaks only if the two differ.
func (f *File) warnOfLastDays(updates *File) {
	own, dim := f.withLastDays()
	theirs, theirDim := updates.withLastDays()
	if dim == absent && theirDim == absent {
		return
	}
	matcher := ddm.Matcher{Closed: f.options.Closed}
	without, errWithout := matcher.Count(context.Background(), f.Set, updates.Set)
	with, errWith := matcher.Count(context.Background(), own, theirs)
	if errWithout != nil || errWith != nil || with == without { // a fault shows again when the caller matches
		return
	}
	if dim == absent {
		f, dim = updates, theirDim
	}
	f.Warnings = append(f.Warnings, f.errorAt(f.layout.Dims[dim].High, fmt.Errorf(
		"a range that ends on a date leaves that day out, which loses %d of %d pairs%s", with-without, with, lastDayAdvice)))
}

// A dayMark says that some extent of a log starts, or has its last day, on a day since 1970.
type dayMark struct {
	dim, day int
	kind     ddm.Kind
	isStart  bool
}

// warnOfLastDays speaks once an extent starts on the last day of one of the other kind. A log is not
// kept, so its pairs cannot be counted.
func (r *EventReader) warnOfLastDays() {
	t, e := r.table, &r.event
	other := ddm.Subscription + ddm.Update - e.Kind
	for dim, a := range t.axes {
		if a.dayLength() == 0 || t.options.LastDay != "" {
			continue
		}
		meets := func(bound float64, isStart bool) bool {
			day := int(math.Floor(bound / a.dayLength()))
			r.days[dayMark{dim, day, e.Kind, isStart}] = true
			return r.days[dayMark{dim, day, other, !isStart}]
		}
		low, high := e.Bounds[2*dim], e.Bounds[2*dim+1]
		isSafe := math.IsInf(low, 0) || t.options.Closed && math.Mod(low, a.dayLength()) == 0
		if !isSafe && meets(low, true) || a.days > 1 || a.days == 1 && meets(high, false) {
			t.warn(t.rowLine, "", "a range that ends on a date leaves that day out, which may lose pairs from here on"+lastDayAdvice)
		}
	}
}
