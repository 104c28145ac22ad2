package main

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
	"time"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/harness"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/raw"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/report"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/suite"
)

// measure goes on after a case has failed, and keeps the others' results.
// If it is interrupted, the folder stays as it was.
func (o *options) measure(ctx context.Context, workshop *harness.Workshop) error {
	if err := makeFolder(o.Out); err != nil {
		return err
	}
	run := raw.Run{Manifest: newManifest(ctx, o.Quick)}
	runner := bench.Runner{Order: rand.New(rand.NewPCG(1, 1)), Rounds: int(o.Rounds), Available: run.Manifest.Host.AvailableBytes, Steady: !o.Quick}
	if o.Quick && o.Rounds == 0 {
		runner.Rounds = 2
	}
	fmt.Println("Preparing the peers. Compiling them takes a minute or two the first time.")
	runner.Programs = workshop.Build(ctx, run.Manifest.Versions, suite.Tools(o.cases...))

	var failures error
	for i, c := range o.cases {
		rows, err := runner.Run(ctx, c)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		var text string
		if err == nil {
			text, err = report.Describe(raw.Run{Manifest: run.Manifest, Rows: rows})
		}
		if err != nil {
			err = fmt.Errorf("%s: %w", c.Name, err)
			text, rows, failures = fmt.Sprintln("FAILED:", err), nil, errors.Join(failures, err)
		}
		fmt.Printf("[%d/%d, %.0f s] %s", i+1, len(o.cases), time.Since(run.Manifest.Started).Seconds(), text)
		run.Rows = append(run.Rows, rows...)
	}
	if len(run.Rows) == 0 {
		return failures
	}
	run.Manifest.Seconds = time.Since(run.Manifest.Started).Round(time.Second).Seconds()
	if err := run.Save(o.Out); err != nil {
		return err
	}
	return errors.Join(redraw(o.Out), failures)
}

// makeFolder makes the folder for a run. It refuses one with another program's manifest, such as that of `make reproduce`.
func makeFolder(dir string) error {
	_, manifest := os.Stat(filepath.Join(dir, raw.ManifestName))
	if _, rows := os.Stat(filepath.Join(dir, raw.RowsName)); manifest == nil && rows != nil {
		return fmt.Errorf("%s holds another kind of run; try %s", dir, filepath.Join(dir, "peers"))
	}
	return os.MkdirAll(dir, 0o777)
}

func newManifest(ctx context.Context, quick bool) raw.Manifest {
	m := raw.Manifest{
		Version: raw.Version, Commit: "unknown", Quick: quick, VectorPath: ddm.VectorPath(),
		Versions: map[string]string{"go": runtime.Version()}, CompilerFlags: harness.Flags,
		Host: host.Describe(), Started: time.Now().UTC().Truncate(time.Second), Load: host.Load(),
	}
	// Go's own stamp would call a tree dirty for holding new results.
	if out, _ := exec.CommandContext(ctx, "sh", "scripts/commit.sh").Output(); len(out) > 0 {
		m.Commit, m.Dirty = strings.CutSuffix(strings.TrimSpace(string(out)), "-dirty")
	}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, module := range info.Deps {
			if module.Path == "github.com/biogo/store" {
				m.Versions["biogo"] = module.Version
			}
		}
	}
	return m
}

func redraw(dir string) error {
	tally, err := report.Write(dir)
	if err == nil {
		fmt.Printf("%s See %s\n", tally, filepath.Join(dir, report.SummaryName))
	}
	return err
}
