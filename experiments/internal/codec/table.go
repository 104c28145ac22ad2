package codec

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// ByteOrderMark is what some editors put before UTF-8 text.
const ByteOrderMark = "\ufeff"

// ErrCutShort is the fault of a file whose writer may have been interrupted.
var ErrCutShort = errors.New("the line has no line feed, so it may be cut short")

// A Table binds its columns to the fields of a row. That is done once for a file, whose rows then pass through that row.
type Table[Row any] func(*Row) []Column

// Header lists the names of the columns, with or without those that a file may lack.
func (t Table[Row]) Header(withAdded bool) (names []string) {
	for _, c := range t(new(Row)) {
		if withAdded || !c.added {
			names = append(names, c.Name)
		}
	}
	return names
}

// Format returns the header's line, and the lines of the rows with their cells in its order.
func (t Table[Row]) Format(header []string, rows []Row) (head, lines []byte) {
	var text bytes.Buffer
	writer := csv.NewWriter(&text)
	var row Row
	columns := t(&row)
	for _, row = range rows {
		cells := make([]string, len(header))
		for _, c := range columns {
			if i := slices.Index(header, c.Name); i >= 0 {
				cells[i] = c.Format()
			}
		}
		_ = writer.Write(cells) // a bytes.Buffer never fails
	}
	writer.Flush()
	return []byte(strings.Join(header, ",") + "\n"), text.Bytes()
}

// Parse returns the rows of a file's content, and the line on which each starts. Columns are found by
// name, and those that the table does not have are passed over. An error starts with path:line.
func (t Table[Row]) Parse(path string, content []byte) (rows []Row, lines []int, err error) {
	if sign := resavedHeader(content, t.Header(false)); sign != "" {
		return nil, nil, fmt.Errorf("%s:1: %s. %s", path, sign, resavedAdvice)
	}
	if len(content) > 0 && !bytes.HasSuffix(content, []byte("\n")) {
		return nil, nil, fmt.Errorf("%s:%d: %w", path, bytes.Count(content, []byte("\n"))+1, ErrCutShort)
	}
	reader := newReader(content)
	header, _ := reader.Read() // one that cannot be read lacks its columns
	if err := t.checkHeader(header); err != nil {
		return nil, nil, fmt.Errorf("%s:1: want the header %s: %w", path, strings.Join(t.Header(true), ","), err)
	}
	var row, blank Row
	for columns := t(&row); ; row = blank {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return rows, lines, nil
		}
		if damage, ok := errors.AsType[*csv.ParseError](err); ok {
			return nil, nil, fmt.Errorf("%s:%d: %w", path, damage.StartLine, damage.Err)
		}
		line, _ := reader.FieldPos(0)
		if err := parseRow(columns, header, cells); err != nil {
			return nil, nil, fmt.Errorf("%s:%d: %w", path, line, err)
		}
		rows, lines = append(rows, row), append(lines, line)
	}
}

func (t Table[Row]) checkHeader(header []string) error {
	for _, name := range t.Header(false) {
		if !slices.Contains(header, name) {
			return fmt.Errorf("the column %s is missing", name)
		}
	}
	for i, name := range header {
		if slices.Contains(header[:i], name) {
			return fmt.Errorf("two columns are named %q", name)
		}
	}
	return nil
}

func parseRow(columns []Column, header, cells []string) error {
	for _, c := range columns {
		var text string
		if i := slices.Index(header, c.Name); i >= 0 {
			text = cells[i]
		}
		if err := c.Parse(text); err != nil {
			if sign := c.resaved(text); sign != "" {
				err = fmt.Errorf("%w: %s. %s", err, sign, resavedAdvice)
			}
			return fmt.Errorf("%s: got %q, want %w", c.Name, text, err)
		}
	}
	return nil
}

// FirstLine returns the cells of a file's header, or none if it cannot be read.
func FirstLine(content []byte) []string {
	header, _ := newReader(content).Read()
	return header
}

func newReader(content []byte) *csv.Reader {
	return csv.NewReader(bytes.NewReader(bytes.TrimPrefix(content, []byte(ByteOrderMark))))
}
