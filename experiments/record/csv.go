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
	if header, err := reader.Read(); err != nil || !slices.Equal(header, t.Columns()) {
		return nil, fmt.Errorf("%s:1: want the header %s", path, strings.Join(t.Columns(), ","))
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
		row, err := t.parseRow(cells)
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

func (t Table) parseRow(cells []string) (Row, error) {
	var row Row
	for i, c := range t.columns(&row) {
		if c.measured && row.Status != OK {
			if cells[i] != "" {
				return Row{}, fmt.Errorf("%s: got %q in a skipped run, want nothing", c.name, cells[i])
			}
			continue
		}
		if err := c.parse(cells[i]); err != nil {
			if sign := c.resaved(cells[i]); sign != "" {
				err = fmt.Errorf("%w: %s. %s", err, sign, resavedAdvice)
			}
			return Row{}, fmt.Errorf("%s: got %q, want %w", c.name, cells[i], err)
		}
	}
	return row, nil
}

// Write replaces the table in the run folder dir by the given rows.
func (t Table) Write(dir string, rows []Row) error {
	header := strings.Join(t.Columns(), ",") + "\n"
	return replaceFile(t.Path(dir), append([]byte(header), t.format(rows)...))
}

// format returns the lines of rows.
func (t Table) format(rows []Row) []byte {
	var lines bytes.Buffer
	writer := csv.NewWriter(&lines)
	for _, row := range rows {
		columns := t.columns(&row)
		cells := make([]string, len(columns))
		for i, c := range columns {
			if !c.measured || row.Status == OK {
				cells[i] = c.format()
			}
		}
		_ = writer.Write(cells) // a bytes.Buffer never fails
	}
	writer.Flush()
	return lines.Bytes()
}

// wholeLines drops what follows the last line feed.
func wholeLines(content []byte) []byte {
	return content[:bytes.LastIndexByte(content, '\n')+1]
}
