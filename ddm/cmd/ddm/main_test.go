package main

import (
	"bytes"
	"encoding/csv"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/parallelddm/parallel-ddm/ddm"
)

const dataFolder = "../../../data"

// quickRace keeps the race detector from waiting a second at the end of every command.
const quickRace = "atexit_sleep_ms=0"

// TestMain puts the command on the PATH, so that every test goes through its real arguments and streams.
func TestMain(m *testing.M) {
	os.Setenv("GORACE", quickRace)
	testscript.Main(m, map[string]func(){"ddm": main})
}

func TestScripts(t *testing.T) {
	data, err := filepath.Abs(dataFolder)
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("DATA", data)
			env.Setenv("GORACE", quickRace)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": status, "nodrafts": noDrafts},
	})
}

// status runs a command that must fail with the given exit status: status 2 ddm ...
func status(ts *testscript.TestScript, _ bool, args []string) {
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); !ok || strconv.Itoa(exit.ExitCode()) != args[0] {
		ts.Fatalf("got %v, want exit status %s", err, args[0])
	}
}

func noDrafts(ts *testscript.TestScript, _ bool, _ []string) {
	if left := drafts(ts.MkAbs(".")); left != nil {
		ts.Fatalf("left behind: %v", left)
	}
}

func drafts(folder string) []string {
	names, _ := filepath.Glob(filepath.Join(folder, ".ddm-*"))
	return names
}

// stdoutOf runs a command that must succeed.
func stdoutOf(t *testing.T, name string, args ...string) string {
	t.Helper()
	var stderr bytes.Buffer
	cmd := exec.Command(name, args...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s %v: %v\n%s", name, args, err, &stderr)
	}
	return string(out)
}

// rowsOf parses CSV and drops its header.
func rowsOf(t *testing.T, text string) [][]string {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows[1:]
}

func tempFile(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// crowd is a file of n extents that all overlap.
func crowd(t *testing.T, n int) string {
	return tempFile(t, "crowd.csv", "low,high\n"+strings.Repeat("0,1\n", n))
}

func TestEveryAlgorithmPrintsTheSameBytes(t *testing.T) {
	states, counties := filepath.Join(dataFolder, "states.csv"), filepath.Join(dataFolder, "counties.csv")
	want := stdoutOf(t, "ddm", "match", states, counties)
	if !strings.Contains(want, "\nAlabama,Autauga (Alabama)\n") {
		t.Fatalf("Autauga is not in Alabama:\n%.200s", want)
	}
	for _, algorithm := range ddm.Algorithms() {
		for _, threads := range []string{"1", "3"} {
			if stdoutOf(t, "ddm", "match", states, "--algorithm", string(algorithm), counties, "--threads", threads) != want {
				t.Errorf("%s on %s threads differs", algorithm, threads)
			}
		}
	}
}
