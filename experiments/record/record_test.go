package record

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func content(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	must(t, err)
	return string(text)
}

func sampleRows() []Row {
	point := Point{Algorithm: "itm", Result: Dense, Workload: Uniform, Dims: 1, Extents: 1000, Alpha: 0.01, Threads: 2}
	return []Row{
		{Point: point, Run: 1, Seed: 1<<48 - 1, Status: OK, Measurement: Measurement{Pairs: 7, Checksum: 1<<63 + 5, Seconds: 1.25e-7, Scan: 1e-9}},
		{Point: point, Run: 2, Seed: 9, Status: SkippedMemory, Reason: `needs 8 GB, "more" than there is`},
	}
}

func TestEveryColumnSurvivesWritingAndReading(t *testing.T) {
	for table, fill := range map[Table]func(*Row){
		Sequential:       func(r *Row) { r.Prepare, r.Clear, r.Build, r.Collect = 0.1, 0.2, 0.3, 0.4 },
		PublishedSurface: func(r *Row) { r.User, r.System, r.PageFaults = 0.5, 0.25, Unknown },
		PublishedPinning: func(r *Row) { r.Pinning, r.PageFaults = TwoCores, 9 },
		Ladder:           func(r *Row) { r.Step, r.System, r.PageFaults = StepHugePages, 1, 2 },
		Pinning:          func(r *Row) { r.Pinning = OneCore },
		Memory:           func(r *Row) { r.ScratchBytes, r.ResultBytes, r.PeakBytes = 1, 8e9, NoPeak },
		Grid:             func(r *Row) { r.Cells, r.SpuriousPairs = 16, 3 },
		Precision:        func(r *Row) { r.LostPairs, r.Collapsed = 4, 5 },
		Dynamic:          func(r *Row) { r.Moved, r.Events = 0.003, 6 },
	} {
		dir, want := t.TempDir(), sampleRows()
		fill(&want[0])
		want[1].Point = want[0].Point
		must(t, table.Write(dir, want))
		if got, err := table.Read(dir); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %v, %v; want %v", table, got, err, want)
		}
	}
}

func TestColumnsAreFoundByName(t *testing.T) {
	dir, want := t.TempDir(), sampleRows()
	for i := range want {
		want[i].Began, want[i].Sitting = time.Date(2026, 1, 31, 12, 0, i, 5e6, time.UTC), 2
	}
	header := append([]string{"note"}, Surface.Columns()...)
	slices.Reverse(header)
	m := sampleManifest()
	m.Version = Version4
	f, err := Open(dir, m, false)
	must(t, err)
	defer f.Close()
	must(t, f.Append(Surface, nil))
	if got := content(t, Surface.Path(dir)); !strings.HasSuffix(got, ",began,sitting\n") {
		t.Errorf("a new table begins %q", got)
	}
	must(t, os.WriteFile(Surface.Path(dir), []byte(strings.Join(header, ",")+"\n"), 0o666))
	must(t, f.Append(Surface, want))
	if got, err := Surface.Read(dir); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
	if _, _, err := f.Rows(Surface); err == nil || !strings.Contains(err.Error(), `lose its column "note"`) {
		t.Errorf("measuring into it: %v", err)
	}
	if _, err := Surface.parse("t.csv", []byte(strings.Join(header, ",")+",seed\n")); err == nil || !strings.Contains(err.Error(), `two columns are named "seed"`) {
		t.Errorf("with a column twice: %v", err)
	}
}

func TestDamageNamesItsLine(t *testing.T) {
	dir := t.TempDir()
	if _, err := Surface.Read(dir); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("with no file: %v", err)
	}
	must(t, Surface.Write(dir, sampleRows()))
	good := content(t, Surface.Path(dir))
	for _, c := range []struct{ old, damaged, want string }{
		{"seconds,prepare", "time,prepare", ":1: want the header"},
		{"0.000000125", "NaN", ":2: seconds"},
		{"0.000000125", "", ":2: seconds"},
		{",ok,", ",fine,", ":2: status"},
		{"0x8000", "0x800", ":2: checksum"},
		{",7,", ",7,7,", ":2: wrong number of fields"},
		{",2,9,", ",1,9,", ":3: repeats the run on line 2"},
		{`is",,`, `is",5,`, ":3: pairs"},
		{",,,\n", ",,,", ":3: the line has no line feed"},
	} {
		must(t, os.WriteFile(Surface.Path(dir), []byte(strings.Replace(good, c.old, c.damaged, 1)), 0o666))
		if _, err := Surface.Read(dir); err == nil || !strings.Contains(err.Error(), "surface.csv"+c.want) {
			t.Errorf("%q for %q: got %v, want %s", c.damaged, c.old, err, c.want)
		}
	}
}

func sampleManifest() Manifest {
	return Manifest{
		Version: LatestVersion, Settings: Settings{Profile: "smoke", Seed: 1, BudgetSeconds: 60}, Build: Build{Executable: "aa"},
		Host: Host{CPU: "A", Cores: 2, LogicalCPUs: 4, Topology: [][]int{{0, 2}, {1, 3}}, MemoryBytes: 8e9}, Sittings: []Sitting{{}},
	}
}

// sampleFolder returns a closed folder with one table.
func sampleFolder(t *testing.T) string {
	dir := t.TempDir()
	f, err := Open(dir, sampleManifest(), false)
	must(t, err)
	must(t, errors.Join(f.Append(Surface, sampleRows()[:1]), f.Append(Surface, sampleRows()[1:]), f.Close()))
	return dir
}

func TestAnotherRunIsRefusedAndUntouched(t *testing.T) {
	dir := sampleFolder(t)
	before := content(t, filepath.Join(dir, manifestName))
	for name, change := range map[string]func(*Manifest){
		"profile":              func(m *Manifest) { m.Settings.Profile = "paper" },
		"format":               func(m *Manifest) { m.Version = Version },
		"huge pages":           func(m *Manifest) { m.Host.HugePages = "always" },
		"seed":                 func(m *Manifest) { m.Settings.Seed++ },
		"sizes":                func(m *Manifest) { m.Settings.Sizes = []int{1000} },
		"small cores":          func(m *Manifest) { m.Host.SmallCores = 1 },
		"logical CPUs by core": func(m *Manifest) { m.Host.Topology = [][]int{{0, 1, 2}, {3}} },
		"threads":              func(m *Manifest) { m.Settings.Threads = []int{1} },
		"build":                func(m *Manifest) { m.Build.Executable = "bb" },
		"vector path":          func(m *Manifest) { m.Build.VectorPath = "purego" },
		"CPU":                  func(m *Manifest) { m.Host.CPU = "B" },
		"cores":                func(m *Manifest) { m.Host.Cores = 4 },
		"memory":               func(m *Manifest) { m.Host.MemoryBytes *= 2 },
		"memory limit":         func(m *Manifest) { m.Host.MemoryLimitBytes = 4e9 },
	} {
		m := sampleManifest()
		change(&m)
		if _, err := Open(dir, m, false); err == nil || !strings.Contains(err.Error(), "\n  "+name+": ") {
			t.Errorf("another %s: %v", name, err)
		}
	}
	same := sampleManifest()
	same.Host.MemoryBytes, same.Host.AvailableBytes, same.Build.Commit = 8e9-4096, 1, "later"
	same.Host.Topology, same.Settings.Runs, same.Settings.BudgetSeconds = [][]int{{8, 40}, {9, 41}}, 12, 600
	same.Host.Nodes = [][]int{{8, 40}, {9, 41}}
	f, err := Open(dir, same, false)
	must(t, err)
	if sittings := f.Manifest().Sittings; len(sittings[len(sittings)-1].Nodes) != 2 {
		t.Errorf("the nodes of the later sitting are not recorded: %+v", sittings)
	}
	must(t, f.Close())
	if content(t, filepath.Join(dir, manifestName)) != before {
		t.Error("the manifest changed, though nothing was measured")
	}
	must(t, os.Remove(filepath.Join(dir, manifestName)))
	if _, err := Open(dir, same, false); err == nil {
		t.Error("tables without a manifest were adopted")
	}
}

func TestOneMeasurerAtATime(t *testing.T) {
	dir := sampleFolder(t)
	first, err := Open(dir, sampleManifest(), false)
	must(t, err)
	if _, err := Open(dir, sampleManifest(), true); !errors.Is(err, errBusy) {
		t.Errorf("a second Open: %v", err)
	}
	must(t, first.Close())
	if rows, err := Surface.Read(dir); len(rows) != 2 {
		t.Errorf("afterwards: %v, %v", rows, err)
	}
}

func TestFreshKeepsTheOldRunAndWhatIsNotPartOfIt(t *testing.T) {
	dir := sampleFolder(t)
	must(t, errors.Join(os.Mkdir(filepath.Join(dir, "peers"), 0o777), os.WriteFile(filepath.Join(dir, "verdicts-tuned.json"), nil, 0o666)))
	for _, number := range []string{"1", "2"} {
		f, err := Open(dir, sampleManifest(), true)
		must(t, err)
		if _, exists, _ := f.Rows(Surface); exists || f.Displaced != filepath.Join(dir, "earlier", number) {
			t.Errorf("old table in place: %t; moved to %q", exists, f.Displaced)
		}
		must(t, errors.Join(f.Append(Surface, nil), f.Close()))
	}
	if rows, err := Surface.Read(filepath.Join(dir, "earlier", "1")); !slices.Equal(rows, sampleRows()) {
		t.Errorf("the old table: %v, %v", rows, err)
	}
	for _, name := range []string{"peers", "earlier/1/verdicts-tuned.json", "earlier/1/manifest.json"} {
		_, err := os.Stat(filepath.Join(dir, name))
		must(t, err)
	}
}

func TestAWriteCutAtAnyByteLosesOnlyItsRow(t *testing.T) {
	dir := sampleFolder(t)
	whole := content(t, Surface.Path(dir))
	f, err := Open(dir, sampleManifest(), false)
	must(t, err)
	defer f.Close()
	for cut := strings.Index(whole, "\n") + 1; cut <= len(whole); cut++ {
		must(t, os.WriteFile(Surface.Path(dir), []byte(whole[:cut]), 0o666))
		rows, _, err := f.Rows(Surface)
		must(t, err)
		must(t, f.Append(Surface, sampleRows()[len(rows):]))
		if got := content(t, Surface.Path(dir)); got != whole || len(rows) != strings.Count(whole[:cut], "\n")-1 {
			t.Fatalf("cut at byte %d: kept %d rows, and ended with\n%s", cut, len(rows), got)
		}
	}
}

func TestBadManifests(t *testing.T) {
	dir := t.TempDir()
	for text, want := range map[string]string{
		"{\n\"version\": 1,\n]": "manifest.json:3",
		`{"version": 5}`:        "format version 5",
		`{"version": 2, "settings": {"profile": "p"}, "host": {"cores": 1, "logical_cpus": 1}, "finished": ["../x"]}`:                 "not the name of a table",
		`{"version": 2, "settings": {"profile": "p"}, "host": {"cores": 1, "logical_cpus": 1}, "topology_probe": {"outcome": "yes"}}`: "topology_probe.outcome",
		`{"version": 1}`: "want a profile",
	} {
		must(t, os.WriteFile(filepath.Join(dir, manifestName), []byte(text), 0o666))
		if _, err := ReadManifest(dir); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

// A budget that took the time so far from a manifest that kept counting would charge it twice.
func TestAManifestDoesNotFollowItsFolder(t *testing.T) {
	folder, err := Open(t.TempDir(), Manifest{Version: Version, Sittings: []Sitting{{}}}, false)
	if err != nil {
		t.Fatal(err)
	}
	defer folder.Close()
	taken := folder.Manifest()
	before := taken.Seconds()
	folder.opened = folder.opened.Add(-time.Minute)
	if err := folder.SetFinished(Sequential, true); err != nil {
		t.Fatal(err)
	}
	if now := folder.Manifest().Seconds(); taken.Seconds() != before || now < 60 {
		t.Errorf("the copy went from %g to %g s, and the folder is at %g s", before, taken.Seconds(), now)
	}
}

func TestAReleasedFolderIsReadWholeAndLeftAlone(t *testing.T) {
	t.Run("version 1", func(t *testing.T) { checkReleased(t, "testdata/version1", 1, ProbeNotRun, 11) })
	t.Run("version 2", func(t *testing.T) { checkReleased(t, "../analysis/testdata/version2", 2, ProbeBorneOut, 17) })
}

func checkReleased(t *testing.T, stored string, version int, probe ProbeOutcome, tables int) {
	t.Helper()
	dir := t.TempDir()
	must(t, os.CopyFS(dir, os.DirFS(stored)))
	old, err := ReadManifest(dir)
	must(t, err)
	if old.Version != version || old.Probe.Outcome != probe || old.Probe.Reason == "" || len(old.Finished) != tables {
		t.Errorf("got %+v", old)
	}
	newer := old
	newer.Version = Version3
	want := fmt.Sprintf("format: version %d in the folder, version 3 now", version)
	if _, err := Open(dir, newer, false); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("measuring into it: %v", err)
	}
	rewritten := t.TempDir()
	must(t, old.Write(rewritten))
	names := []string{manifestName}
	for _, table := range old.Finished {
		rows, err := table.Read(dir)
		must(t, errors.Join(err, table.Write(rewritten, rows)))
		names = append(names, table.Path(""))
	}
	for _, name := range names {
		if want := content(t, filepath.Join(stored, name)); content(t, filepath.Join(dir, name)) != want || content(t, filepath.Join(rewritten, name)) != want {
			t.Errorf("%s changed, in place or by reading and writing it", name)
		}
	}
}

func TestAVersion2ManifestSurvivesWritingAndReading(t *testing.T) {
	dir, want := t.TempDir(), sampleManifest()
	want.Host.PageBytes, want.Host.HugePages, want.Host.Hypervisor = 4096, "madvise", "WSL2"
	want.Probe = Probe{ProbeUnclear, "why", []ProbePair{{[2]int{0, 4}, true, []float64{1, 2}, []float64{3, 4}}}}
	want.Finished = []Table{Ladder, "mine"}
	must(t, want.Write(dir))
	got, err := ReadManifest(dir)
	if err != nil || !reflect.DeepEqual(got, want) || !slices.Equal(got.Tables(), append(Tables(), "mine")) {
		t.Errorf("got %+v with the tables %v, %v", got, got.Tables(), err)
	}
}

func TestTextColumns(t *testing.T) {
	want := []string{"algorithm", "result", "workload", "step", "seed", "status", "reason", "checksum", "began"}
	if got := Ladder.TextColumns(); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
