package extentio

import (
	"errors"
	"strings"

	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/number"
	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/words"
)

// scanTime starts a new step if the current row's time is not that of the last.
func (r *EventReader) scanTime() error {
	t, e := r.table, &r.event
	typed := words.Trim(t.textOf(r.time))
	if len(typed) == 0 {
		return t.cellError(r.time, errors.New("the time is empty; repeat it on every row of a step"))
	}
	if string(typed) == r.typedTime {
		return nil
	}
	r.typedTime = string(typed)
	time := t.withPoint(r.typedTime)
	order, numeric := number.Compare(time, e.Time)
	if time == e.Time || numeric && order == 0 {
		return nil
	}
	if numeric && order < 0 || !numeric && t.isEarlier(time, e.Time) {
		t.warn(t.rowLine, t.Label(r.time), "the time goes back, and rows are replayed in the order of the file; sort the log by time if that is not meant")
	}
	e.Step, e.Time = e.Step+1, time
	return nil
}

// withPoint respells a time that has a decimal comma.
func (t *table) withPoint(time string) string {
	if !strings.Contains(time, ",") || strings.Contains(time, ".") || !t.decimals.IsDecimalComma([]byte(time)) {
		return time
	}
	return strings.Replace(time, ",", ".", 1)
}

// isEarlier reports two dates of which the first comes first.
func (t *table) isEarlier(a, b string) bool {
	x, errX := number.ParseDate([]byte(a), t.order)
	y, errY := number.ParseDate([]byte(b), t.order)
	return errX == nil && errY == nil && x.Value < y.Value
}
