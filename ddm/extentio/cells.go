package extentio

import (
	"bytes"
	"errors"
	"regexp"
	"slices"

	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/words"
)

// blanks, as a separator, stands for any run of spaces and tabs.
const blanks = ' '

var (
	errOpenQuote  = errors.New(`a quote is opened and never closed; close it, or write a quote inside a quoted cell as ""`)
	errAfterQuote = errors.New(`there is text after the closing quote; write a quote inside a quoted cell as ""`)
)

// A splitter cuts rows into cells. Unlike encoding/csv it allows spaces around quotes, takes text
// that is not UTF-8, and allocates nothing.
type splitter struct {
	separator byte
	cells     [][]byte // of the last row; after a fault, those before the faulty one
	unquoted  []byte
	joined    []byte
}

func (s *splitter) split(row []byte) error {
	s.cells = s.cells[:0]
	if s.separator == blanks || bytes.IndexByte(row, '"') >= 0 {
		return s.splitQuoted(row)
	}
	for {
		end := bytes.IndexByte(row, s.separator)
		if end < 0 {
			s.cells = append(s.cells, words.Trim(row))
			return nil
		}
		s.cells, row = append(s.cells, words.Trim(row[:end])), row[end+1:]
	}
}

func (s *splitter) splitQuoted(row []byte) error {
	s.unquoted = s.unquoted[:0]
	for {
		if s.separator == blanks {
			row = words.Trim(row)
		}
		end := s.cellEnd(row)
		cell := words.Trim(row[:end])
		if len(cell) > 0 && cell[0] == '"' {
			var closed bool
			if cell, row, closed = s.unquote(row[bytes.IndexByte(row, '"')+1:]); !closed {
				return errOpenQuote
			}
			if end = s.cellEnd(row); len(words.Trim(row[:end])) > 0 {
				return errAfterQuote
			}
		}
		s.cells = append(s.cells, cell)
		if end == len(row) {
			return nil
		}
		row = row[end+1:]
	}
}

func (s *splitter) cellEnd(row []byte) int {
	for i, c := range row {
		if c == s.separator || c == '\t' && s.separator == blanks {
			return i
		}
	}
	return len(row)
}

// unquote reads a cell from just after its opening quote.
func (s *splitter) unquote(row []byte) (cell, rest []byte, closed bool) {
	start := len(s.unquoted)
	for {
		quote := bytes.IndexByte(row, '"')
		if quote < 0 {
			return nil, nil, false
		}
		s.unquoted, row = append(s.unquoted, row[:quote]...), row[quote+1:]
		if len(row) == 0 || row[0] != '"' {
			return s.unquoted[start:], row, true
		}
		s.unquoted, row = append(s.unquoted, '"'), row[1:]
	}
}

// splitLines splits a row that goes on over more lines for as long as a quote is open.
func (s *splitter) splitLines(first []byte, more func() ([]byte, bool)) error {
	err := s.split(first)
	if !errors.Is(err, errOpenQuote) {
		return err
	}
	s.joined = append(s.joined[:0], first...)
	for open := true; errors.Is(err, errOpenQuote); {
		line, ok := more()
		if !ok || len(s.joined)+len(line) > maxLine {
			break
		}
		s.joined = append(append(s.joined, '\n'), line...)
		// Counting quotes finds the last line without splitting the row again at each.
		if open = open != (bytes.Count(line, []byte{'"'})%2 == 1); !open {
			err, open = s.split(s.joined), true
		}
	}
	return err
}

func allEmpty(cells [][]byte) bool {
	return !slices.ContainsFunc(cells, func(cell []byte) bool { return len(words.Trim(cell)) > 0 })
}

// isBlank reports a line of nothing but separators, empty quotes and the end-of-file mark of DOS.
func isBlank(line []byte) bool { return len(words.Trim(bytes.Trim(line, ",;|\"\t \x1a"))) == 0 }

func isComment(line []byte) bool {
	line = words.Trim(line)
	return len(line) > 0 && line[0] == '#' && !spreadsheetError.Match(line)
}

// spreadsheetError matches a first cell such as #N/A, #DIV/0!, #WERT!, or the #### of a narrow column.
var spreadsheetError = regexp.MustCompile(`^#(N/[AD]|NV|[A-Z/0]+[!?])([,;\t|]|$)|^#{3,}[,;\t|][-#\d]`)
