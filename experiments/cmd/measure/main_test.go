package main

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/parallelddm/parallel-ddm/experiments/internal/cli"
	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// asCommand makes the test binary act as the command, so that a test can kill it.
const asCommand = "MEASURE_TEST_AS_COMMAND"

func TestMain(m *testing.M) {
	if os.Getenv(asCommand) != "" {
		main()
	}
	m.Run()
}

// execute runs the command on one CPU. That needs no topology probe, which is slow on a busy host.
func execute(ctx context.Context, arguments ...string) (status int, messages string) {
	var text strings.Builder
	if err := onOneCPU(func() error { status = run(ctx, arguments, &text); return nil }); err != nil {
		return -1, err.Error()
	}
	return status, text.String()
}

func onOneCPU(work func() error) error {
	if here := host.Here(); here != nil {
		return host.Pinned(here, work)
	}
	return work()
}

func TestBadUsageLeavesNoFolder(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "run")
	for argument, want := range map[string]string{
		"--profile=quick": "smoke, standard, paper",
		"--only=figure8":  "sequential parallel",
		"--sizes=1001":    "even",
		"--sizes=2000,10": "from 1000",
		"--sizes=many":    "--sizes",
		"--runs=0":        "at least 1",
		"--threads=1,0":   "from 1",
		"--budget=0s":     "above 0",
		"--seed=-1":       "--seed",
		"--colour":        "unknown flag",
	} {
		if status, messages := execute(t.Context(), "--out", dir, argument); status != cli.BadUsage || !strings.Contains(messages, want) {
			t.Errorf("%s: status %d, %q; want %d and %q", argument, status, messages, cli.BadUsage, want)
		}
	}
	if _, err := os.Stat(dir); err == nil {
		t.Error("a folder was made")
	}
}

func surface(dir string, more ...string) []string {
	return append([]string{"--profile=smoke", "--only=surface", "--sizes=1000,2000", "--runs=12", "--budget=1h", "--out", dir}, more...)
}

func TestAnotherRunNeedsFresh(t *testing.T) {
	dir := t.TempDir()
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if status, messages := execute(cancelled, surface(dir)...); status != cli.Interrupted {
		t.Errorf("cancelled: status %d, %s", status, messages)
	}
	for _, step := range []struct {
		argument string
		status   int
		message  string
	}{
		{"--seed=1", 0, "8 runs in"},
		{"--seed=1", 0, "8 runs, measured before"},
		{"--seed=2", cli.Failed, "seed: 1 in the folder, 2 now"},
		{"--fresh", 0, filepath.Join(dir, "earlier", "1")},
	} {
		if status, messages := execute(t.Context(), surface(dir, "--runs=1", step.argument)...); status != step.status || !strings.Contains(messages, step.message) {
			t.Errorf("%s: status %d, %q; want %d and %q", step.argument, status, messages, step.status, step.message)
		}
	}
}

func TestAKilledRunResumes(t *testing.T) {
	dir := t.TempDir()
	child := exec.CommandContext(t.Context(), os.Args[0], surface(dir)...)
	child.Env = append(os.Environ(), asCommand+"=1")
	if err := onOneCPU(child.Start); err != nil {
		t.Fatal(err)
	}
	var before []record.Row
	for deadline := time.Now().Add(time.Minute); len(before) == 0 && time.Now().Before(deadline); time.Sleep(time.Millisecond) {
		before, _ = record.Surface.Read(dir)
	}
	_ = child.Process.Kill()
	_ = child.Wait()

	if status, messages := execute(t.Context(), surface(dir)...); status != 0 || !strings.Contains(messages, "Resuming") {
		t.Fatalf("status %d, %s", status, messages)
	}
	// Read refuses a run that is there twice.
	if after, err := record.Surface.Read(dir); err != nil || len(after) != 2*2*4*12 || !slices.Equal(after[:len(before)], before) {
		t.Errorf("%d rows before the kill, and %d in the end, %v", len(before), len(after), err)
	}
}

func TestTheProbeAloneLeavesNoFolder(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "run")
	var text strings.Builder
	status, messages := run(t.Context(), []string{"--probe", "--out", dir}, &text), text.String()
	if _, err := os.Stat(dir); err == nil || status != 0 || !strings.Contains(messages, "Topology probe: ") {
		t.Errorf("status %d, %q, and the folder: %v", status, messages, err)
	}
}
