package extentio

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/words"
)

// Op is what an event does to an extent.
type Op string

// The operations of an event log.
const (
	Set    Op = "set" // add, move or resize
	Remove Op = "remove"
)

// An Event is one row of an event log.
type Event struct {
	Line   int    // where the row is in the file
	Step   int    // from 0; consecutive rows with the same time share a step
	Time   string // as typed in the step's first row, but with a point for a decimal comma
	Op     Op
	Kind   ddm.Kind
	ID     string
	Space  string    // empty for Remove, and if the log has no such column
	Bounds []float64 // low and high for each dimension in turn; empty for Remove
}

// An EventReader reads an event log row by row, in memory that does not grow with the log.
// It checks each row by itself: whether a removed id exists is for the caller to know.
type EventReader struct {
	table      *table
	time, kind int // columns
	event      Event
	typedTime  string // of the last row
	days       map[dayMark]bool
	err        error
}

// NewEventReader reads a log's header. The name is for messages.
func NewEventReader(r io.Reader, name string, options Options) (*EventReader, error) {
	top, err := newTop(r, name, options)
	if err != nil {
		return nil, err
	}
	top.isLog = true
	if first, ok := top.firstData(); ok && !options.naming().IsComplete() && !top.hasHeader() && len(top.above(first)) == 0 {
		return nil, top.errorf(1, "", "an event log needs a header, such as time,op,kind,id,low,high; add one, or give those names with --columns")
	}
	t, err := top.open()
	if err != nil {
		return nil, err
	}
	if err := t.checkRenamings(); err != nil {
		return nil, err
	}
	return newEventReader(t)
}

func newEventReader(t *table) (*EventReader, error) {
	reader := &EventReader{table: t, event: Event{Step: -1}, days: map[dayMark]bool{}}
	for _, need := range []struct {
		name   string
		column *int
	}{{"time", &reader.time}, {"op", &t.op}, {"kind", &reader.kind}, {"id", &t.ID}} {
		column, fault := t.Need(need.name)
		if fault != nil {
			return nil, &Error{File: t.name, Line: t.headerLine, Column: t.Label(fault.Column), Err: t.Explain(fault)}
		}
		*need.column = column
	}
	t.announce()
	return reader, nil
}

// DimNames returns the names of the log's dimensions, in the order of each event's bounds.
func (r *EventReader) DimNames() []string { return r.table.dimNames() }

// Scan moves to the next event. It returns false at the end of the log, or at a fault: see Err.
func (r *EventReader) Scan() bool {
	if r.err == nil {
		r.err = r.scan()
	}
	return r.err == nil
}

// Event returns the current event. Its Bounds are overwritten by the next call of Scan.
func (r *EventReader) Event() Event { return r.event }

// Err returns the fault that stopped Scan, an [*Error], or nil at the end of the log.
func (r *EventReader) Err() error {
	if r.err == io.EOF { //nolint:errorlint // a fault that wraps io.EOF is still a fault
		return nil
	}
	return r.err
}

// Warnings returns what has so far been read in one way, but may have been meant in another.
func (r *EventReader) Warnings() []*Error { return r.table.warnings }

func (r *EventReader) scan() (err error) {
	t, e := r.table, &r.event
	for isData := false; !isData; {
		line, err := t.next()
		if errors.Is(err, io.EOF) {
			return cmp.Or(t.finish(), err)
		}
		if err != nil {
			return err
		}
		if isData, err = t.splitRow(line); err != nil {
			return err
		}
	}
	e.Line = t.rowLine
	if e.Op, err = parseOp(t.cell(t.op)); err != nil {
		return t.cellError(t.op, err)
	}
	if e.Op == Remove { // whose empty bounds are often left off
		for len(t.cells) < len(t.Names) {
			t.cells = append(t.cells, nil)
		}
	}
	if err := t.checkWidth(); err != nil {
		return err
	}
	if e.Kind, err = parseKind(t.cell(r.kind)); err != nil {
		return t.cellError(r.kind, err)
	}
	if t.Space == absent || e.Op == Remove {
		e.Space = ""
	} else if e.Space == "" || string(t.cell(t.Space)) != e.Space {
		e.Space = t.spaceName()
	}
	if e.ID = string(t.textOf(t.ID)); e.ID == "" {
		return t.cellError(t.ID, errors.New("the id is empty; every event needs one"))
	}
	if err := r.scanBounds(); err != nil {
		return err
	}
	return r.scanTime() // last, as the bounds may show the decimal mark
}

func (r *EventReader) scanBounds() (err error) {
	t, e := r.table, &r.event
	e.Bounds = e.Bounds[:0]
	if e.Op == Remove {
		for _, column := range t.bounds {
			if !words.IsMissing(t.cells[column]) {
				return t.cellError(column, errors.New("a remove row has no bounds; empty the cell, or change op to set"))
			}
		}
		return nil
	}
	if e.Bounds, err = t.appendBounds(e.Bounds); err != nil {
		return err
	}
	if len(t.excess) > 0 && !t.warnedOfRounding { // a log is not kept, so its bounds cannot be compared
		column := t.bounds[t.excess[0].at]
		t.warnedOfRounding = true
		t.warn(t.rowLine, t.Label(column), words.Quote(t.cells[column])+" has more digits than float64 holds, so rounding may make different bounds equal; "+roundingAdvice)
	}
	r.warnOfLastDays()
	if t.decimals.Unsettled() != nil { // a stream cannot wait for the end of the file to settle it
		t.lookAhead(func(cell []byte, _ int) bool {
			_, _ = t.decimals.Parse(cell) // a fault is reported when its row is reached
			return t.decimals.Unsettled() == nil
		})
	}
	return t.decimals.Unsettled()
}

func parseOp(cell []byte) (Op, error) { return parseKeyword(cell, Set, Remove) }

func parseKind(cell []byte) (ddm.Kind, error) {
	word, err := parseKeyword(cell, "subscription", "update")
	if word == "update" {
		return ddm.Update, nil
	}
	return ddm.Subscription, err
}

func parseKeyword[Keyword ~string](cell []byte, one, other Keyword) (Keyword, error) {
	switch {
	case string(cell) == string(one):
		return one, nil
	case string(cell) == string(other):
		return other, nil
	}
	if word := Keyword(words.Fold(cell)); word == one || word == other {
		return word, nil
	}
	return "", fmt.Errorf("%s is not known; write %s or %s", words.Quote(cell), one, other)
}
