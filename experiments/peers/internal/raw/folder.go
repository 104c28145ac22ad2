package raw

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// Version is the format of the folders that this package writes. It also reads the earlier ones.
const Version = 4

// The files of a run.
const (
	RowsName     = "raw.csv"
	ManifestName = "manifest.json"
)

// A Manifest says how, with what and where a run was measured.
type Manifest struct {
	Version    int    `json:"version"`
	Commit     string `json:"commit"` // "unknown" for a source archive
	Dirty      bool   `json:"dirty"`
	Quick      bool   `json:"quick"`
	VectorPath string `json:"vector_path"`
	// Versions holds those of Go, the C++ compiler and each peer.
	Versions      map[string]string `json:"versions"`
	CompilerFlags string            `json:"compiler_flags"`
	Host          record.Host       `json:"host"`
	Started       time.Time         `json:"started"`
	Seconds       float64           `json:"seconds"`
	Load          []float64         `json:"load"` // averages at the start
}

// A Run is all that was recorded.
type Run struct {
	Manifest Manifest
	Rows     []Row
}

// Save writes the run into a folder.
func (r Run) Save(dir string) error {
	columns := table(r.Manifest.Version)
	head, lines := columns.Format(columns.Header(true), r.Rows)
	manifest, err := json.MarshalIndent(r.Manifest, "", "  ")
	if err != nil {
		return err
	}
	return errors.Join(
		os.WriteFile(filepath.Join(dir, RowsName), append(head, lines...), 0o666),
		os.WriteFile(filepath.Join(dir, ManifestName), append(manifest, '\n'), 0o666))
}

// Load reads what Save wrote.
func Load(dir string) (Run, error) {
	var r Run
	path := filepath.Join(dir, ManifestName)
	manifest, err := os.ReadFile(path)
	if err != nil {
		return r, err
	}
	if err := json.Unmarshal(manifest, &r.Manifest); err != nil {
		return r, fmt.Errorf("%s: %w", path, err)
	}
	if r.Manifest.Version < 1 || r.Manifest.Version > Version {
		return r, fmt.Errorf("%s: format version %d, but this program reads versions 1 to %d", path, r.Manifest.Version, Version)
	}
	path = filepath.Join(dir, RowsName)
	content, err := os.ReadFile(path)
	if err == nil {
		r.Rows, _, err = table(r.Manifest.Version).Parse(path, content)
	}
	return r, err
}
