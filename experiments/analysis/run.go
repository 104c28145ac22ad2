// Package analysis loads a run folder into data frames. It never measures.
//
// Its subpackages take a [Run] further: table summarises it, figure draws it,
// claims judges the paper's claims by it, and report writes all of that into
// the run folder. Packages frame and stats hold the gota and gonum parts.
package analysis

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/go-gota/gota/series"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/internal/codec"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// A Run is the manifest and the raw tables of a run folder. It is not safe for concurrent use.
type Run struct {
	Dir      string
	Manifest record.Manifest

	raw map[record.Table]frame.Frame
}

// Experiments lists the raw tables that package record names. A run can have more or fewer: see [Run.Tables].
func Experiments() []record.Table { return record.Tables() }

// Load opens the run that the environment variable DDM_RESULTS names, or else
// results/reference. A relative path starts at the nearest folder with a go.mod,
// so that it means the same in a notebook as in a shell at the project's root.
func Load() (*Run, error) {
	return Open(fromRoot(cmp.Or(os.Getenv("DDM_RESULTS"), filepath.Join("results", "reference"))))
}

// LoadAll opens several run folders. Relative paths start where those of [Load] do.
func LoadAll(dirs ...string) ([]*Run, error) {
	runs := make([]*Run, len(dirs))
	for i, dir := range dirs {
		var err error
		if runs[i], err = Open(fromRoot(dir)); err != nil {
			return nil, err
		}
	}
	return runs, nil
}

// fromRoot starts a relative path at the nearest folder with a go.mod, or else at the working directory.
func fromRoot(path string) string {
	dir, err := os.Getwd()
	for ; err == nil && !filepath.IsAbs(path) && dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return filepath.Join(dir, path)
		}
	}
	return path
}

// Open reads the run folder dir. A table that is damaged, or whose rows contradict
// each other, is an error that names the line.
func Open(dir string) (*Run, error) {
	manifest, err := record.ReadManifest(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s is not a run folder (`make reproduce` makes one): %w", dir, err)
	}
	if err != nil {
		return nil, err
	}
	if err := checkCounts(manifest.Host); err != nil {
		return nil, fmt.Errorf("%s: %w", filepath.Join(dir, "manifest.json"), err)
	}
	run := &Run{Dir: dir, Manifest: manifest, raw: map[record.Table]frame.Frame{}}
	for _, t := range manifest.Tables() {
		lines, err := readCells(t, dir)
		switch missing := errors.Is(err, fs.ErrNotExist); {
		case missing && slices.Contains(manifest.Finished, t):
			return nil, fmt.Errorf("the manifest lists %s as finished: %w", t, err)
		case missing:
			lines = [][]string{t.Columns()}
		case err != nil:
			return nil, err
		}
		run.raw[t] = typed(t, lines)
	}
	return run, run.Err()
}

// readCells returns a table's header and rows. It has package record check every cell first, since gota would turn a bad one into NaN.
func readCells(t record.Table, dir string) ([][]string, error) {
	checked, err := t.Read(dir)
	if err != nil {
		return nil, err
	}
	if err := checkAnswers(checked); err != nil {
		return nil, fmt.Errorf("%s:%w", t.Path(dir), err)
	}
	content, err := os.ReadFile(t.Path(dir))
	if err != nil {
		return nil, err
	}
	lines, err := csv.NewReader(bytes.NewReader(bytes.TrimPrefix(content, []byte(codec.ByteOrderMark)))).ReadAll()
	if err != nil || len(lines) != len(checked)+1 {
		return nil, fmt.Errorf("%s changed while it was read: wait for the measuring to end", t.Path(dir))
	}
	return lines, nil
}

// typed gives a column that the file lacks empty cells.
func typed(t record.Table, lines [][]string) frame.Frame {
	texts := t.TextColumns()
	return frame.New(list.Map(t.Columns(), func(name string) series.Series {
		cells := make([]string, len(lines)-1)
		if k := slices.Index(lines[0], name); k >= 0 {
			cells = list.Map(lines[1:], func(row []string) string { return row[k] })
		}
		if slices.Contains(texts, name) {
			return series.New(cells, series.String, name)
		}
		return series.New(cells, series.Float, name) // for integers too, which are empty in a skipped row
	})...)
}

// Raw returns a table as docs/results.md describes it, with no rows if it was
// not measured. Seeds and checksums are text; an empty number is NaN.
func (r *Run) Raw(t record.Table) frame.Frame {
	if f, ok := r.raw[t]; ok {
		return f
	}
	return frame.Failed(fmt.Errorf("no experiment %q among %v", t, r.Manifest.Tables()))
}

// Measured returns the rows of a table that were not skipped.
func (r *Run) Measured(t record.Table) frame.Frame {
	return r.Raw(t).Where(frame.Is("status", record.OK))
}

// Where returns a run in which one table has only the rows that meet all the conditions.
func (r *Run) Where(t record.Table, conditions ...frame.Condition) *Run {
	narrowed := *r
	narrowed.raw = maps.Clone(r.raw)
	narrowed.raw[t] = r.Raw(t).Where(conditions...)
	return &narrowed
}

// Err returns the first mistake, such as an unknown column, made on any frame that came from r.
func (r *Run) Err() error {
	for _, t := range slices.Sorted(maps.Keys(r.raw)) {
		if err := r.raw[t].Err(); err != nil {
			return fmt.Errorf("%s: %w", t, err)
		}
	}
	return nil
}
