package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// need skips the test without a tool, except in CI.
func need(t *testing.T, tool string) {
	t.Helper()
	if _, err := exec.LookPath(tool); err != nil && os.Getenv("CI") != "" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip(err)
	}
}

func run(t *testing.T, dir string, command ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), command[0], command[1:]...)
	cmd.Dir = dir
	output, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %v\n%s", command, err, output)
	}
	return string(output)
}

// The Go example is this command with one more contender, so it runs the other two as well.
func TestTheExamplesStandBesideITM(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the C++ example maps its matrix as Unix does")
	}
	need(t, "c++")
	need(t, "python3")
	dir := t.TempDir()
	examples, err := filepath.Abs("../../examples")
	if err != nil {
		t.Fatal(err)
	}
	// In its own module, which make lint checks, the example would have every package compiled once more.
	run(t, ".", "go", "build", "-buildvcs=false", "-ldflags=-s -w", "-o", filepath.Join(dir, "compare"), filepath.Join(examples, "go", "main.go"))
	run(t, dir, "c++", "-std=c++17", "-Wall", "-Werror", "-o", "scan", filepath.Join(examples, "cpp", "scan.cpp"))
	run(t, dir, "c++", "-std=c++17", "-Wall", "-Werror", "-o", "move", filepath.Join(examples, "cpp", "move.cpp"))
	python := []string{strings.TrimSpace(run(t, dir, "python3", "-c", "import sys; print(sys.executable)")), filepath.Join(examples, "python", "scan.py")} // without any wrapper, which is slow to start
	checkExample(t, python, protocol.List)
	checkExample(t, []string{filepath.Join(dir, "scan")}, protocol.List, protocol.FreshMatrix, protocol.ReusedMatrix)

	moving := run(t, dir, "./compare", "--out", "moving", "--runs", "1", "--result", "changes", "--moved", "0.5", "--algorithms", "dynamic",
		"--program", "move=./move", "--alphas", "10", "--sizes", "400", "--dims", "2")
	if !strings.Contains(moving, "is fastest") || strings.Contains(moving, "has a warning") {
		t.Errorf("with moving regions:\n%s", moving)
	}

	common := []string{"./compare", "--out", "out", "--runs", "1", "--timeout", "5m", "--program", "cpp=./scan", "--alphas", "10", "--sizes", "1000"}
	data := filepath.Join(examples, "..", "..", "data")
	run(t, dir, append(common, "--algorithms", "itm", "--program", `python="`+strings.Join(python, `" "`)+`"`,
		"--files", filepath.Join(data, "states.csv")+","+filepath.Join(data, "states.csv"))...)
	run(t, dir, append(common, "--algorithms", "itm,published-itm", "--result", "reused-matrix")...)
	summary := run(t, dir, append(common, "--algorithms", "itm,published-itm", "--result", "fresh-matrix")...)

	rows, err := record.Compare.Read(filepath.Join(dir, "out"))
	if want := 4 * (2 + 1 + 1); err != nil || len(rows) != want {
		t.Fatalf("got %d rows, %v; want %d", len(rows), err, want)
	}
	for _, row := range rows {
		if row.Status != record.OK || row.Pairs == 0 {
			t.Errorf("got %+v", row)
		}
	}
	if strings.Contains(summary, "has a warning") {
		t.Errorf("an example has a warning:\n%s", summary)
	}
	page, err := os.ReadFile(filepath.Join(dir, "out", "report.html"))
	for _, name := range []string{"scan", "cpp", "python", "states.csv"} {
		if !strings.Contains(string(page), name) {
			t.Errorf("the page lacks %s: %v", name, err)
		}
	}
	if figures, _ := filepath.Glob(filepath.Join(dir, "out", "figures", "*.svg")); len(figures) < 3 {
		t.Errorf("got the figures %v; want one for each form of result", figures)
	}
}
