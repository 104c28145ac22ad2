package record

import (
	"bufio"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"time"

	"github.com/parallelddm/parallel-ddm/experiments/internal/codec"
)

// errBusy is the answer of lock when another process has the folder.
var errBusy = errors.New("another process is measuring into this folder; wait for it, or choose another folder")

// A Folder is a run folder that is open for measuring. Only one process can
// have it open, and whenever that one is killed, the next can carry on.
type Folder struct {
	dir      string
	lock     *os.File
	manifest Manifest
	opened   time.Time
	changed  bool // this sitting is in the saved manifest
	asked    Sitting
	earlier  []Sitting // of the same request
	// Displaced is where Open moved an earlier run, if it did.
	Displaced string
}

// Open starts or resumes the run that want describes, and adds want's one
// sitting to it. If dir holds a different run, that is an error and nothing is
// changed. Other runs or another budget do not make it different. With fresh, any run in dir is first moved to dir/earlier.
func Open(dir string, want Manifest, fresh bool) (*Folder, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	held, err := lock(dir)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", dir, err)
	}
	f := &Folder{dir: dir, lock: held, opened: time.Now()}
	if fresh {
		err = f.displace()
	}
	if err == nil {
		err = f.begin(want)
	}
	if err != nil {
		return nil, errors.Join(err, held.Close())
	}
	return f, nil
}

func (f *Folder) begin(want Manifest) error {
	const wayOut = "Choose another folder, or start again with --fresh (make: FRESH=1), which keeps the old run under earlier/"
	found, err := ReadManifest(f.dir)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		if tables, _ := os.ReadDir(filepath.Join(f.dir, rawName)); len(tables) > 0 {
			return fmt.Errorf("%s has tables but no manifest to say where they were measured.\n%s", f.dir, wayOut)
		}
		found = want
		found.Sittings, found.Finished = nil, []Table{}
	case err != nil:
		return fmt.Errorf("%w.\n%s", err, wayOut)
	}
	if list := found.differences(want); list != "" {
		return fmt.Errorf("%s holds a different run, and rows of two runs are never mixed:\n%s%s", f.dir, list, wayOut)
	}
	if len(want.Sittings) > 0 {
		f.asked = want.Sittings[0]
	}
	f.asked.Runs, f.asked.BudgetSeconds = want.Settings.Runs, want.Settings.BudgetSeconds
	if !slices.EqualFunc(found.Host.Topology, want.Host.Topology, slices.Equal) {
		f.asked.Topology = want.Host.Topology
	}
	if !reflect.DeepEqual(found.Host.Locality, want.Host.Locality) {
		f.asked.Locality = want.Host.Locality
	}
	f.earlier = found.sameRequest(f.asked)
	found.Sittings = append(found.Sittings, f.asked)
	found.FirstLook = min(found.FirstLook, want.FirstLook)
	found.Settings.Runs = max(found.Settings.Runs, want.Settings.Runs)
	found.Settings.BudgetSeconds = max(found.Settings.BudgetSeconds, want.Settings.BudgetSeconds)
	f.manifest = found
	return nil
}

// displace moves the run and what was derived from it. The manifest goes last,
// so that tables are never left without it.
func (f *Folder) displace() error {
	entries, err := os.ReadDir(f.dir)
	if err != nil {
		return err
	}
	for _, pattern := range []string{"figures", "tables", "notebooks", "verdicts*", "report.html", "compare.json", "failures", rawName, manifestName} {
		for _, entry := range entries {
			if matches, _ := filepath.Match(pattern, entry.Name()); !matches {
				continue
			}
			if f.Displaced == "" {
				if f.Displaced, err = newNumbered(filepath.Join(f.dir, "earlier")); err != nil {
					return err
				}
			}
			if err := os.Rename(filepath.Join(f.dir, entry.Name()), filepath.Join(f.Displaced, entry.Name())); err != nil {
				return err
			}
		}
	}
	return nil
}

// newNumbered makes the first of parent/1, parent/2, ... that does not exist.
func newNumbered(parent string) (string, error) {
	if err := os.MkdirAll(parent, 0o777); err != nil {
		return "", err
	}
	for n := 1; ; n++ {
		dir := filepath.Join(parent, strconv.Itoa(n))
		if err := os.Mkdir(dir, 0o777); !errors.Is(err, fs.ErrExist) {
			return dir, err
		}
	}
}

// Manifest returns the manifest with this sitting in it.
func (f *Folder) Manifest() Manifest {
	m := f.manifest
	m.Sittings, m.Finished = slices.Clone(m.Sittings), slices.Clone(m.Finished) // the folder goes on writing to its own
	return m
}

// Rows returns what a table holds so far, and whether it has a file. It removes
// a last line that a kill cut short; other damage is an error.
func (f *Folder) Rows(t Table) (rows []Row, exists bool, err error) {
	path := t.Path(f.dir)
	content, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, false, nil
	}
	if err != nil {
		return nil, false, err
	}
	whole := wholeLines(content)
	if rows, err = t.parse(path, whole); err != nil {
		return nil, true, err
	}
	for _, name := range codec.FirstLine(whole) {
		if !slices.Contains(t.Columns(), name) {
			return nil, true, fmt.Errorf("%s:1: measuring into this table could lose its column %q; keep that column in a copy", path, name)
		}
	}
	if len(whole) < len(content) {
		err = os.Truncate(path, int64(len(whole)))
	}
	return rows, true, err
}

// Append adds rows to a table in one write. With no rows it only makes sure that the table has its header.
func (f *Folder) Append(t Table, rows []Row) error {
	if _, err := os.Stat(t.Path(f.dir)); err == nil && len(rows) == 0 {
		return nil
	}
	if !f.changed { // the manifest comes before any row
		if err := f.Save(); err != nil {
			return err
		}
	}
	file, err := os.OpenFile(t.Path(f.dir), os.O_RDWR|os.O_APPEND, 0)
	if errors.Is(err, fs.ErrNotExist) {
		return t.Write(f.dir, rows)
	}
	if err != nil {
		return err
	}
	line, err := bufio.NewReader(file).ReadBytes('\n')
	if err == nil {
		_, lines := t.codec().Format(codec.FirstLine(line), rows)
		_, err = file.Write(lines)
	}
	return errors.Join(err, file.Close())
}

// SetFinished records whether a table has a row for every planned run.
func (f *Folder) SetFinished(t Table, finished bool) error {
	if slices.Contains(f.manifest.Finished, t) == finished {
		return nil
	}
	f.manifest.Finished = slices.DeleteFunc(f.manifest.Finished, func(other Table) bool { return other == t })
	if finished {
		f.manifest.Finished = append(f.manifest.Finished, t)
	}
	return f.Save()
}

// SetProbe replaces the topology probe.
func (f *Folder) SetProbe(p Probe) error {
	f.manifest.Probe = p
	return f.Save()
}

// SetOtherWork notes [Sitting.OtherWork] for the next Save.
func (f *Folder) SetOtherWork(cpus float64) {
	f.manifest.Sittings[len(f.manifest.Sittings)-1].OtherWork = &cpus
}

// Save brings the length of this sitting up to date in the manifest.
func (f *Folder) Save() error {
	f.manifest.Sittings[len(f.manifest.Sittings)-1].Seconds = float64(time.Since(f.opened).Milliseconds()) / 1000
	f.changed = true
	return f.manifest.Write(f.dir)
}

// Close lets other processes open the folder. A sitting that added nothing leaves no trace.
func (f *Folder) Close() (err error) {
	if f.changed {
		err = f.Save()
	}
	return errors.Join(err, f.lock.Close())
}
