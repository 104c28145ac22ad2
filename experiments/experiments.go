// Package experiments holds the drivers, one file for each experiment. They
// write raw tables and never plot. docs/measuring.md describes the method.
package experiments

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
	"github.com/parallelddm/parallel-ddm/experiments/internal/measure"
	"github.com/parallelddm/parallel-ddm/experiments/internal/topic"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// A driver says what one experiment wants to measure.
type driver func(setup) (measure.Experiment, error)

// drivers is the one list of experiments, in the order of measuring. Each line has a
// lower priority than the one before it, and gives way first when time is short.
func drivers() [][]driver {
	return [][]driver{
		{publishedSequential, publishedParallel, publishedSurface, publishedFourCores, publishedSpeedup, publishedSlice, publishedPinning},
		{sparse, memory, causes, ladder}, // the last claim, and the reasons for the verdicts
		{sequential, parallel, surface, speedup, pinning, costs, shapes, grid, precision, dynamic},
	}
}

// Options say what to measure, and where to.
type Options struct {
	// Settings name the profile. Sizes, runs, threads and a budget replace the profile's unless they are zero.
	record.Settings
	Dir    string
	Only   []record.Table // tables, figure4 to figure7, or claims such as C2; all if empty. A tuned table brings its published one
	Commit string         // with "-dirty" appended if the work tree differs; if empty, what the build knows
	Fresh  bool           // move a run that is in Dir aside, instead of resuming it
	Plan   bool           // only print what would be measured and skipped, and how long that would take
}

// ErrUsage marks options that no host could measure with.
var ErrUsage = errors.New("bad option")

// Limits on the settings. Below minSize an extent at alpha = 100 fills much of the space.
const (
	minSize    = 1_000
	maxSize    = 1_000_000_000
	maxRuns    = 10_000
	maxThreads = 4_096
	maxBudget  = 365 * 24 * time.Hour
)

func (o Options) validate() error {
	for _, n := range o.Sizes {
		if n < minSize || n > maxSize || n%2 != 0 {
			return fmt.Errorf("a size must be an even number from %d to %d: got %d", minSize, maxSize, n)
		}
	}
	for _, n := range o.Threads {
		if n < 1 || n > maxThreads {
			return fmt.Errorf("threads must be from 1 to %d: got %d", maxThreads, n)
		}
	}
	if o.Runs < 0 || o.Runs > maxRuns {
		return fmt.Errorf("runs must be from 1 to %d: got %d", maxRuns, o.Runs)
	}
	if !(o.BudgetSeconds >= 0 && o.BudgetSeconds <= maxBudget.Seconds()) {
		return fmt.Errorf("the budget must be above 0 and at most a year: got %g s", o.BudgetSeconds)
	}
	return nil
}

// Run measures whatever the run folder still lacks, and reports its progress to messages.
// If it is cancelled or killed, the same call carries on from the last row. More runs or a larger budget add to the folder.
func Run(ctx context.Context, o Options, messages io.Writer) error {
	return runOn(ctx, realMachine(host.Describe()), o, messages)
}

func runOn(ctx context.Context, h machine, o Options, messages io.Writer) (err error) {
	o.Sizes, o.Threads = ascending(o.Sizes), ascending(o.Threads)
	o.Only = slices.Compact(slices.Sorted(slices.Values(o.Only)))
	if _, err = profile(o.Profile); cmp.Or(err, o.validate()) != nil {
		return fmt.Errorf("%w: %w", ErrUsage, cmp.Or(err, o.validate()))
	}
	p, err := newSetup(o, h)
	if err != nil {
		return err
	}
	o.BudgetSeconds = cmp.Or(o.BudgetSeconds, p.budget.Seconds())
	all, err := p.experiments(topic.Of(o.Only...).Tables)
	if err != nil {
		return err
	}
	build, err := bench.DescribeBuild(o.Commit)
	if err != nil {
		return err
	}
	// A run that is resumed keeps a probe that bore the topology out. Any other may have been disturbed.
	before, unread := record.ReadManifest(o.Dir)
	probe := before.Probe
	if unread != nil || o.Fresh || probe.Outcome != record.ProbeBorneOut {
		probe = h.probe()
	}
	dir := o.Dir
	if o.Plan {
		if dir, err = scratchCopy(o); err != nil {
			return err
		}
		defer os.RemoveAll(dir)
	}
	folder, err := record.Open(dir, record.Manifest{
		Version: record.Version4, Settings: o.Settings, Build: build, Host: h.Host, Probe: probe,
		FirstLook: max(stats.MinRuns, min(p.runs, p.extraRuns)),
		Sittings:  []record.Sitting{{Started: time.Now().UTC().Truncate(time.Second), Load: host.Load(), Only: o.Only}},
	}, o.Fresh)
	if err != nil && o.Plan {
		return errors.New(strings.ReplaceAll(err.Error(), dir, o.Dir))
	} else if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, folder.Close()) }()
	if err := replaceProbe(folder, probe); err != nil {
		return err
	}
	announce(messages, folder, o, h.Host)

	session := measure.Session{
		Folder: folder, Host: h.Host, Threads: p.allThreads(), SkipNothing: p.skipNothing, Messages: messages,
		PlanOnly: o.Plan, OtherWork: h.otherWork, Bench: h.bench, Now: h.now,
	}
	if p.pursues {
		session.Questions = o.questions
	}
	if err := session.Run(ctx, all, o.wants); err != nil || folder.Manifest().Probe.Outcome != record.ProbeUnclear {
		return err
	}
	return replaceProbe(folder, h.probe()) // what disturbed it may have ended by now
}

// replaceProbe stores a probe that has a clear outcome, if the folder's has another.
func replaceProbe(folder *record.Folder, probe record.Probe) error {
	isClear := probe.Outcome == record.ProbeBorneOut || probe.Outcome == record.ProbeContradicted
	if !isClear || probe.Outcome == folder.Manifest().Probe.Outcome {
		return nil
	}
	return folder.SetProbe(probe)
}

// scratchCopy returns a temporary folder with the manifest and the rows that a run would
// resume from. A plan that is made there is the run's own, and leaves its folder as it is.
func scratchCopy(o Options) (string, error) {
	dir, err := os.MkdirTemp("", "plan")
	if err != nil || o.Fresh {
		return dir, err
	}
	m, err := record.ReadManifest(o.Dir)
	if err == nil {
		err = errors.Join(m.Write(dir), os.CopyFS(filepath.Join(dir, "raw"), os.DirFS(filepath.Join(o.Dir, "raw"))))
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return "", errors.Join(err, os.RemoveAll(dir))
	}
	return dir, nil
}

func (o Options) wants(t record.Table) bool {
	return len(o.Only) == 0 || slices.Contains(topic.Of(o.Only...).Tables, t)
}

// namesTopic reports whether a figure or a claim was asked for by name.
func (o Options) namesTopic() bool {
	return slices.ContainsFunc(o.Only, func(name record.Table) bool { return topic.Known(string(name)) })
}

// experiments returns all of the setup's experiments, having checked that the wanted ones are among them.
func (p setup) experiments(wanted []record.Table) ([]measure.Experiment, error) {
	var all []measure.Experiment
	var names []record.Table
	for priority, equals := range drivers() {
		for _, driver := range equals {
			e, err := driver(p)
			if err != nil {
				return nil, err
			}
			e.Priority = priority
			all, names = append(all, e), append(names, e.Table)
		}
	}
	for _, name := range wanted {
		if !slices.Contains(names, name) {
			return nil, fmt.Errorf("%w: unknown experiment %q: choose from %s, and %v", ErrUsage, name, topic.Choices(), names)
		}
	}
	return all, nil
}
