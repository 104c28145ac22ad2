package main

import (
	"encoding/csv"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// The test binary stands in for the command.
func TestMain(m *testing.M) {
	if os.Getenv("PEERS_TEST_MAIN") != "" {
		main()
		return
	}
	os.Exit(m.Run())
}

// peers runs the command as on a machine with no C++ compiler and no crates' source, and returns what it printed.
func peers(t *testing.T, wantStatus int, arguments ...string) string {
	t.Helper()
	return peersIn(t, "../..", wantStatus, arguments...) // the repository's root
}

func peersIn(t *testing.T, dir string, wantStatus int, arguments ...string) string {
	t.Helper()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), self, arguments...)
	cmd.Dir = dir
	cmd.Env = append(os.Environ(), "PEERS_TEST_MAIN=1", "CXX=no-such-compiler", "CARGO_HOME="+t.TempDir(),
		"GOFLAGS="+os.Getenv("GOFLAGS")+" -ldflags=-s") // the programs that it builds link sooner without symbols
	out, err := cmd.CombinedOutput()
	if _, exited := errors.AsType[*exec.ExitError](err); err != nil && !exited || cmd.ProcessState.ExitCode() != wantStatus {
		t.Fatalf("peers %v: %v, want status %d\n%s", arguments, err, wantStatus, out)
	}
	return string(out)
}

func read(t *testing.T, path ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// lookUp returns a column of the first row of timings.csv for a case and contender.
func lookUp(t *testing.T, dir, name, contender, column string) string {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(read(t, dir, "timings.csv"))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows {
		if row[1] == name && row[3] == contender {
			return row[slices.Index(rows[0], column)]
		}
	}
	t.Fatalf("no row for %s and %s", name, contender)
	return ""
}

func wantIn(t *testing.T, text, want string) {
	t.Helper()
	if !strings.Contains(text, want) {
		t.Errorf("want %q in:\n%s", want, text)
	}
}

func TestQuickRunIsRecordedCheckedAndRedrawn(t *testing.T) {
	dir := t.TempDir()
	out := peers(t, 0, "--quick", "--out", dir, "--only", "1d-equal,1d-unbounded,1d-few-updates,2d-states,scaling/1d,1d-purego,2d-10k-10pc,latency,count,baselines,1d-alpha10-jumps")
	wantIn(t, out, "skipped: needs a C++ compiler: apt install g++")
	for _, c := range [][4]string{
		{"static/1d-equal", "sweep", "pairs", "2500"},
		{"static/1d-equal", "sweep, pure Go", "pairs", "2500"},
		{"scaling/1d-purego", "N = 500,000", "calls", "2"},
		{"ticks/2d-10k-10pc", "dynamic, pure Go", "moves", "1000"},
		{"ticks/2d-10k-10pc", "physx", "status", "skipped"},
		{"latency/2d-500k-1pc", "BuildIndex", "moves", "50000"},
		{"static/1d-equal", "biogo", "pairs", "2500"},
		{"static/1d-equal", "cgal", "status", "skipped"},
		{"static/2d-states", "sweep", "updates", "3231"},
		{"dynamic/1d-alpha10-jumps", "biogo", "moves", "200"},
		{"baselines/bf", "scalar", "calls", "2"},
	} {
		if got := lookUp(t, dir, c[0], c[1], c[2]); got != c[3] {
			t.Errorf("%v: got %s", c, got)
		}
	}
	peers(t, 0, "--check", dir)

	derived := map[string]string{}
	for _, name := range []string{"targets.csv", "latency.csv", "summary.md", "static.svg", "dynamic.pdf"} {
		derived[name] = read(t, dir, name)
		if err := os.WriteFile(filepath.Join(dir, name), []byte(strings.Replace(derived[name], "sweep", "swept", 1)+" "), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	wantIn(t, peers(t, 1, "--check", dir), "latency.csv:")
	peers(t, 0, "--redraw", dir)
	for name, want := range derived {
		if read(t, dir, name) != want {
			t.Errorf("%s was redrawn differently", name)
		}
	}
}

func TestCommandListsThePairsOfBedtools(t *testing.T) {
	_, missing := exec.LookPath("bedtools")
	if _, err := os.Stat("/usr/share/bedtools/data"); errors.Join(missing, err) != nil {
		t.Skip("needs bedtools and bedtools-test")
	}
	dir := t.TempDir()
	peers(t, 0, "--quick", "--rounds", "1", "--out", dir, "--only", "exons-repeats")
	for _, contender := range []string{"ddm", "bedtools", "bedtools -sorted"} {
		if got := lookUp(t, dir, "files/exons-repeats", contender, "pairs"); got != "2692" {
			t.Errorf("%s: %s pairs", contender, got)
		}
	}
}

func TestAwayFromTheSourceItIsItsOwnWorker(t *testing.T) {
	dir := t.TempDir()
	wantIn(t, peersIn(t, dir, 0, "--quick", "--out", dir, "--only", "scaling/count,1d-purego"), "skipped: needs Go and this project's source")
	if got := lookUp(t, dir, "scaling/count", "alpha 1", "calls"); got != "2" {
		t.Errorf("%s calls", got)
	}
}

func TestDumpWritesExtentFiles(t *testing.T) {
	dir := t.TempDir()
	peers(t, 0, "--quick", "--dump", dir, "--only", "2d-touching")
	if got, want := read(t, dir, "2d-touching-updates.csv"), "x_low,x_high,y_low,y_high\n"+strings.Repeat("0,1,1,2\n", 2500); got != want {
		t.Errorf("got %.80q", got)
	}
}

func TestMistakesAreExplained(t *testing.T) {
	dir := t.TempDir()
	wantIn(t, peers(t, 2), "give one of")
	wantIn(t, peers(t, 2, "--out", dir, "--only", "statik"), `no suite or case matches "statik"`)
	wantIn(t, peers(t, 2, "--out", dir, "--check", dir), "can't be used together")
	wantIn(t, peers(t, 1, "--check", dir), "manifest.json")
	if err := os.WriteFile(filepath.Join(dir, "manifest.json"), []byte("{}"), 0o666); err != nil {
		t.Fatal(err)
	}
	wantIn(t, peers(t, 1, "--out", dir), "another kind of run")
}
