package main

import (
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/parallelddm/parallel-ddm/experiments/internal/cli"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

const done, failed, badUsage = 0, cli.Failed, cli.BadUsage

// The help ends the process, so it gets one of its own.
func TestHelp(t *testing.T) {
	if os.Getenv("ANALYSE_HELP") != "" {
		t.Fatal(execute([]string{"--help"}, io.Discard))
	}
	t.Setenv("ANALYSE_HELP", "1")
	if help, err := exec.Command(os.Args[0], "-test.run=^TestHelp$").Output(); err != nil || !strings.Contains(string(help), "analyse --check results/reference") {
		t.Errorf("got %v and\n%s", err, help)
	}
}

func TestCommand(t *testing.T) {
	dir := t.TempDir()
	manifest := record.Manifest{Version: record.Version, Settings: record.Settings{Profile: "made-up"}, Host: record.Host{Cores: 1, LogicalCPUs: 1}}
	compared, ofComparison := t.TempDir(), manifest
	ofComparison.Version, ofComparison.Settings.Profile = record.Version3, record.CompareProfile
	about := record.Comparison{Baseline: "itm", Contenders: []record.Contender{{Name: "itm"}}}
	if err := errors.Join(manifest.Write(dir), ofComparison.Write(compared), about.Write(compared), record.Compare.Write(compared, nil)); err != nil {
		t.Fatal(err)
	}
	for _, step := range []struct {
		args           []string
		status         int
		stdout, stderr string
	}{
		{nil, badUsage, "", "see analyse --help"},
		{[]string{"--check", dir, "--reference", dir}, badUsage, "", "can't be used together"},
		{[]string{t.TempDir()}, failed, "", "is not a run folder"},
		{[]string{dir, "--reference", t.TempDir()}, failed, "", "is not a run folder"},
		{[]string{"--check", dir}, failed, "", "make figures"},
		{[]string{dir, "--reference", dir}, done, "Report: " + filepath.Join(dir, "report.html"), ""},
		{[]string{"--check", dir, dir}, done, "are what its raw CSVs give", ""},
		{[]string{dir, "--only", "c7, figure5", "--width", "8cm"}, done, filepath.Join(dir, "figures", "figure5.pdf"), ""},
		{[]string{dir, "--only", "figure8"}, failed, "", "choose from figure4 to figure7"},
		{[]string{dir, "--width", "wide"}, badUsage, "", "want column, page"},
		{[]string{"--check", dir, "--bare"}, badUsage, "", "takes no other flag"},
		{[]string{dir, "--out", dir}, badUsage, "", "--out is for several runs"},
		{[]string{dir, dir, "--only", "C1"}, badUsage, "", "are for one run"},
		{[]string{dir, t.TempDir()}, failed, "", "is not a run folder"},
		{[]string{dir, dir}, done, "Page: " + filepath.Join(filepath.Dir(dir), "machines", "machines.html"), ""},
		{[]string{"--check", compared}, failed, "", "compare.csv"},
		{[]string{compared, "--reference", dir}, badUsage, "", "a comparison has no verdicts"},
		{[]string{dir, "--baseline", "itm"}, badUsage, "", "one comparison"},
		{[]string{compared, "--baseline", "nobody"}, failed, "", "not among the contenders"},
		{[]string{compared, "--label", "nobody=x"}, failed, "", "not among the contenders"},
		{[]string{compared, "--baseline", "itm", "--label", "itm=a; b=c"}, done, filepath.Join(compared, "report.html"), ""},
		{[]string{"--check", compared}, done, "The tables in", ""},
		{[]string{dir, compared}, failed, "", "holds a comparison"},
	} {
		var stdout, stderr strings.Builder
		status := cli.Status("analyse", execute(step.args, &stdout), &stderr)
		if status != step.status || !says(stdout.String(), step.stdout) || !says(stderr.String(), step.stderr) {
			t.Errorf("%v: status %d\nstdout: %s\nstderr: %s", step.args, status, &stdout, &stderr)
		}
	}
}

func says(text, want string) bool { return strings.Contains(text, want) && (want != "" || text == "") }
