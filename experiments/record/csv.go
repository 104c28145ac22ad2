package record

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
)

// byteOrderMark is what some editors put before UTF-8 text.
const byteOrderMark = "\ufeff"

// Key identifies a row within its table.
type Key struct {
	Point
	Run int
}

// Key returns what identifies r within its table.
func (r Row) Key() Key { return Key{r.Point, r.Run} }

// Read returns the table's rows from the run folder dir, in file order.
// Columns are found by name, and those that the table does not have are passed over.
// Damage, a repeated run included, is an error that starts with file:line.
// The error for a table that was never measured wraps fs.ErrNotExist.
func (t Table) Read(dir string) ([]Row, error) {
	content, err := os.ReadFile(t.Path(dir))
	if err != nil {
		return nil, err
	}
	return t.parse(t.Path(dir), content)
}

func (t Table) parse(path string, content []byte) ([]Row, error) {
	if sign := t.resavedHeader(content); sign != "" {
		return nil, fmt.Errorf("%s:1: %s. %s", path, sign, resavedAdvice)
	}
	if whole := wholeLines(content); len(whole) < len(content) {
		line := bytes.Count(whole, []byte("\n")) + 1
		return nil, fmt.Errorf("%s:%d: the line has no line feed, so it may be cut short; "+
			"measuring again completes an interrupted run", path, line)
	}
	reader := csv.NewReader(bytes.NewReader(bytes.TrimPrefix(content, []byte(byteOrderMark))))
	header, _ := reader.Read() // one that cannot be read lacks its columns
	if err := t.checkHeader(header); err != nil {
		return nil, fmt.Errorf("%s:1: want the header %s: %w", path, strings.Join(t.Columns(), ","), err)
	}
	var rows []Row
	lines := map[Key]int{}
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return rows, nil
		}
		if damage, ok := errors.AsType[*csv.ParseError](err); ok {
			return nil, fmt.Errorf("%s:%d: %w", path, damage.StartLine, damage.Err)
		}
		line, _ := reader.FieldPos(0)
		row, err := t.parseRow(header, cells)
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", path, line, err)
		}
		if first, repeated := lines[row.Key()]; repeated {
			return nil, fmt.Errorf("%s:%d: repeats the run on line %d", path, line, first)
		}
		lines[row.Key()] = line
		rows = append(rows, row)
	}
}

func (t Table) checkHeader(header []string) error {
	for _, name := range t.header(false) {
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

func (t Table) parseRow(header, cells []string) (Row, error) {
	var row Row
	for _, c := range t.columns(&row) {
		var text string
		if i := slices.Index(header, c.name); i >= 0 {
			text = cells[i]
		}
		if c.measured && row.Status != OK {
			if text != "" {
				return Row{}, fmt.Errorf("%s: got %q in a skipped run, want nothing", c.name, text)
			}
			continue
		}
		if err := c.parse(text); err != nil {
			if sign := c.resaved(text); sign != "" {
				err = fmt.Errorf("%w: %s. %s", err, sign, resavedAdvice)
			}
			return Row{}, fmt.Errorf("%s: got %q, want %w", c.name, text, err)
		}
	}
	return row, nil
}

// Write replaces the table in the run folder dir by the given rows.
// It leaves out the columns of format version 4, unless the folder or a row is of that version.
func (t Table) Write(dir string, rows []Row) error {
	m, err := ReadManifest(dir)
	older := (err != nil || m.Version < Version4) && !slices.ContainsFunc(rows, func(r Row) bool { return r.Sitting > 0 })
	header := t.header(!older)
	return replaceFile(t.Path(dir), append([]byte(strings.Join(header, ",")+"\n"), t.format(header, rows)...))
}

// format returns the lines of rows, with their cells in the order of the header.
func (t Table) format(header []string, rows []Row) []byte {
	var lines bytes.Buffer
	writer := csv.NewWriter(&lines)
	for _, row := range rows {
		cells := make([]string, len(header))
		for _, c := range t.columns(&row) {
			if i := slices.Index(header, c.name); i >= 0 && (!c.measured || row.Status == OK) {
				cells[i] = c.format()
			}
		}
		_ = writer.Write(cells) // a bytes.Buffer never fails
	}
	writer.Flush()
	return lines.Bytes()
}

// firstLine returns the cells of a table's header, or none if it cannot be read.
func firstLine(content []byte) []string {
	header, _ := csv.NewReader(bytes.NewReader(bytes.TrimPrefix(content, []byte(byteOrderMark)))).Read()
	return header
}

// wholeLines drops what follows the last line feed.
func wholeLines(content []byte) []byte {
	return content[:bytes.LastIndexByte(content, '\n')+1]
}
