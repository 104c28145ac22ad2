package extentio

import "strconv"

// An Error is a fault in a file, or a warning about it. It prints as "file:line: column: reason".
type Error struct {
	File   string
	Line   int    // from 1; 0 when no one line is at fault
	Column string // its name in the header, or "column 3"; empty when no one column is at fault
	Err    error
}

func (e *Error) Error() string {
	place := e.File
	if e.Line > 0 {
		place += ":" + strconv.Itoa(e.Line)
	}
	if e.Column != "" {
		place += ": " + e.Column
	}
	return place + ": " + e.Err.Error()
}

func (e *Error) Unwrap() error { return e.Err }
