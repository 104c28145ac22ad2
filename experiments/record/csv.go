package record

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/parallelddm/parallel-ddm/experiments/internal/codec"
)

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
	rows, lines, err := t.codec().Parse(path, content)
	if errors.Is(err, codec.ErrCutShort) {
		err = fmt.Errorf("%w; measuring again completes an interrupted run", err)
	}
	first := map[Key]int{}
	for i, row := range rows {
		if line, repeated := first[row.Key()]; repeated {
			return nil, fmt.Errorf("%s:%d: repeats the run on line %d", path, lines[i], line)
		}
		first[row.Key()] = lines[i]
	}
	return rows, err
}

// Write replaces the table in the run folder dir by the given rows.
// It leaves out the columns of format version 4, unless the folder or a row is of that version.
func (t Table) Write(dir string, rows []Row) error {
	m, err := ReadManifest(dir)
	older := (err != nil || m.Version < Version4) && !slices.ContainsFunc(rows, func(r Row) bool { return r.Sitting > 0 })
	head, lines := t.codec().Format(t.codec().Header(!older), rows)
	return replaceFile(t.Path(dir), append(head, lines...))
}

// wholeLines drops what follows the last line feed.
func wholeLines(content []byte) []byte {
	return content[:bytes.LastIndexByte(content, '\n')+1]
}
