package record

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/parallelddm/parallel-ddm/experiments/internal/codec"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
)

// CompareProfile is the profile in the manifest of a comparison's folder.
const CompareProfile = "compare"

const comparisonName = "compare.json"

// A Comparison says what the names in the table Compare stand for.
type Comparison struct {
	// Baseline is the contender that ratios are taken against.
	Baseline string `json:"baseline"`
	// Contenders and Workloads are in the order in which they joined the folder.
	Contenders []Contender `json:"contenders"`
	Workloads  []Workload  `json:"workloads"`

	// Commands are the command lines that have measured into the folder, for readers.
	Commands []string `json:"commands,omitempty"`
	// WarmUps is the number of untimed calls before a timed one, or 0 for each kind of result's own.
	WarmUps int `json:"warm_ups,omitempty"`
	// Width, in points, and Bare are the form in which the figures and tables were last written.
	Width float64 `json:"width_points,omitempty"`
	Bare  bool    `json:"bare,omitempty"`
}

// A Contender describes a value of the algorithm column.
type Contender struct {
	Name string `json:"name"`
	Kind string `json:"kind"` // "library", "published", "function" or "program"
	// Command is for readers. Nothing that opens a folder runs it.
	Command []string `json:"command,omitempty"`
	// SHA256 covers the command and the files that it names.
	SHA256 string `json:"sha256,omitempty"`
	// LimitSeconds is the time that a function or a program had for one call.
	LimitSeconds float64 `json:"limit_seconds,omitempty"`
	// Apart is set if some of its runs were not interleaved with those of the others on the same input.
	Apart bool `json:"apart,omitempty"`
	// Label is what legends and tables call it, if it was given one.
	Label string `json:"label,omitempty"`
	// Serial is set if it uses one thread, however many it may. For a function or a program, that is the user's word.
	Serial bool `json:"serial,omitempty"`
	// EdgeFault says what it did wrong where extents touch or have zero length.
	EdgeFault string `json:"edge_fault,omitempty"`
}

// A Workload describes a value of the workload column.
type Workload struct {
	Name  string `json:"name"`
	Label string `json:"label"` // for figures; it may hold any text

	// A generated workload has these.
	Placement string  `json:"placement,omitempty"`
	Lengths   string  `json:"lengths,omitempty"`
	Share     float64 `json:"share,omitempty"` // of the extents that are subscriptions

	// Files holds the subscriptions and then the updates of any other.
	Files []InputFile `json:"files,omitempty"`
	// Notes say what was assumed or changed in reading them.
	Notes []string `json:"notes,omitempty"`
}

// An InputFile is a file of extents, without its folder.
type InputFile struct {
	Name    string `json:"name"`
	SHA256  string `json:"sha256"`
	Extents int    `json:"extents"`
}

// ReadComparison reads the description in the folder dir. For a folder that
// holds no comparison, the error wraps fs.ErrNotExist.
func ReadComparison(dir string) (Comparison, error) {
	path := filepath.Join(dir, comparisonName)
	var c Comparison
	if err := readJSON(path, &c); err != nil {
		return Comparison{}, err
	}
	for _, name := range append(list.Map(c.Contenders, func(c Contender) string { return c.Name }), list.Map(c.Workloads, func(w Workload) string { return w.Name })...) {
		if err := codec.Word("name", new(string)).Parse(name); err != nil {
			return Comparison{}, fmt.Errorf("%s: name: got %q, want %w", path, name, err)
		}
	}
	if c.Index(c.Baseline) < 0 {
		return Comparison{}, fmt.Errorf("%s: baseline: %q is not among the contenders", path, c.Baseline)
	}
	return c, nil
}

// Index returns the place of a name among the contenders, or -1.
func (c Comparison) Index(name string) int {
	return slices.IndexFunc(c.Contenders, func(one Contender) bool { return one.Name == name })
}

// Choose sets the baseline, and gives contenders their labels, by name.
func (c *Comparison) Choose(baseline string, labels map[string]string) error {
	for name, label := range labels {
		if c.Index(name) < 0 {
			return fmt.Errorf("%q gets a label, but is not among the contenders", name)
		}
		c.Contenders[c.Index(name)].Label = label
	}
	if c.Baseline = baseline; c.Index(baseline) < 0 {
		return fmt.Errorf("the baseline %q is not among the contenders", baseline)
	}
	return nil
}

// readJSON names the line of a syntax error.
func readJSON[T Comparison | Manifest](path string, into *T) error {
	content, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	content = bytes.TrimPrefix(content, []byte(codec.ByteOrderMark))
	if err = json.Unmarshal(content, into); err == nil {
		return nil
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		path += fmt.Sprintf(":%d", bytes.Count(content[:syntax.Offset], []byte("\n"))+1)
	}
	return fmt.Errorf("%s: %w", path, err)
}

// Write replaces the description in the folder dir.
func (c Comparison) Write(dir string) error {
	content, err := json.MarshalIndent(c, "", "  ")
	if err != nil {
		return err
	}
	return replaceFile(filepath.Join(dir, comparisonName), append(content, '\n'))
}

// FailureDir returns where the folder dir keeps the small input on which a contender was wrong.
func FailureDir(dir, contender string) string { return filepath.Join(dir, "failures", contender) }

// SetAside copies rows into a new folder under earlier/, which opens like any
// other comparison, and moves there the failures of the given contenders.
func (f *Folder) SetAside(c Comparison, rows []Row, contenders []string) (string, error) {
	dir, err := newNumbered(filepath.Join(f.dir, "earlier"))
	if err != nil {
		return "", err
	}
	m := f.Manifest()
	m.Sittings = m.Sittings[:len(m.Sittings)-1] // the present one has measured nothing yet
	err = errors.Join(m.Write(dir), c.Write(dir), Compare.Write(dir, rows))
	for _, name := range contenders {
		if _, absent := os.Stat(FailureDir(f.dir, name)); absent == nil {
			err = errors.Join(err, os.MkdirAll(FailureDir(dir, ""), 0o777), os.Rename(FailureDir(f.dir, name), FailureDir(dir, name)))
		}
	}
	return dir, err
}
