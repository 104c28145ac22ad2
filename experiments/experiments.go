// Package experiments holds the drivers, one file for each experiment. They
// write raw tables and never plot. docs/measuring.md describes the method.
package experiments

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
	"github.com/parallelddm/parallel-ddm/experiments/internal/measure"
	"github.com/parallelddm/parallel-ddm/experiments/internal/topic"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// drivers is the one list of experiments, in the order of measuring. The published
// ones come first. Tuned ones with a dense result stay together, so that their matrix is made once.
func drivers() []func(plan) (measure.Experiment, error) {
	return []func(plan) (measure.Experiment, error){
		publishedSequential, publishedParallel, publishedSurface, publishedFourCores, publishedSpeedup, publishedSlice, publishedPinning,
		ladder, causes, costs,
		sequential, parallel, speedup, surface, pinning, memory, sparse, shapes, grid, precision, dynamic,
	}
}

// Options say what to measure, and where to.
type Options struct {
	// Settings name the profile. Sizes, runs, threads and a budget replace the profile's unless they are zero.
	record.Settings
	Dir    string
	Only   []record.Table // tables, figure4 to figure7, or C1 to C11; all if empty. A tuned table brings its published one
	Commit string         // with "-dirty" appended if the work tree differs; if empty, what the build knows
	Fresh  bool           // move a run that is in Dir aside, instead of resuming it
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
	// A run that is resumed keeps its probe, unless that was unclear.
	before, unread := record.ReadManifest(o.Dir)
	probe := before.Probe
	if unread != nil || o.Fresh || probe.Outcome == record.ProbeUnclear {
		probe = h.probe()
	}
	h.contradicted = probe.Outcome == record.ProbeContradicted
	p, err := newPlan(o, h)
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
	folder, err := record.Open(o.Dir, record.Manifest{
		Version: record.Version4, Settings: o.Settings, Build: build, Host: h.Host, Probe: probe,
		FirstLook: max(stats.MinRuns, min(p.runs, p.extraRuns)),
		Sittings:  []record.Sitting{{Started: time.Now().UTC().Truncate(time.Second), Load: host.Load(), Only: o.Only}},
	}, o.Fresh)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, folder.Close()) }()
	if err := clarify(folder, func() record.Probe { return probe }); err != nil {
		return err
	}
	announce(messages, folder, o.Dir, h.Host)

	session := measure.Session{
		Folder: folder, Host: h.Host, Threads: p.allThreads(), SkipNothing: p.skipNothing, Messages: messages,
		OtherWork: h.otherWork, Simulation: h.simulation,
	}
	if p.pursues {
		session.Questions = o.questions
	}
	if err := session.Run(ctx, all, o.wants); err != nil {
		return err
	}
	return clarify(folder, h.probe) // what disturbed it may have ended by now
}

// clarify replaces an unclear topology probe, if another one is clear.
func clarify(folder *record.Folder, another func() record.Probe) error {
	if folder.Manifest().Probe.Outcome != record.ProbeUnclear {
		return nil
	}
	if probe := another(); probe.Outcome == record.ProbeBorneOut || probe.Outcome == record.ProbeContradicted {
		return folder.SetProbe(probe)
	}
	return nil
}

func (o Options) wants(t record.Table) bool {
	return len(o.Only) == 0 || slices.Contains(topic.Of(o.Only...).Tables, t)
}

// namesTopic reports whether a figure or a claim was asked for by name.
func (o Options) namesTopic() bool {
	return slices.ContainsFunc(o.Only, func(name record.Table) bool {
		_, ok := topic.Named(string(name))
		return ok
	})
}

// experiments returns all of the plan's experiments, having checked that the wanted ones are among them.
func (p plan) experiments(wanted []record.Table) ([]measure.Experiment, error) {
	var all []measure.Experiment
	var names []record.Table
	for _, driver := range drivers() {
		e, err := driver(p)
		if err != nil {
			return nil, err
		}
		all, names = append(all, e), append(names, e.Table)
	}
	for _, name := range wanted {
		if !slices.Contains(names, name) {
			return nil, fmt.Errorf("%w: unknown experiment %q: choose from figure4 to figure7, C1 to C11, and %v", ErrUsage, name, names)
		}
	}
	return all, nil
}

func announce(messages io.Writer, folder *record.Folder, dir string, h record.Host) {
	m := folder.Manifest()
	if folder.Displaced != "" {
		fmt.Fprintf(messages, "The earlier run is now in %s.\n", folder.Displaced)
	}
	verb := "Measuring"
	if len(m.Sittings) > 1 {
		verb = "Resuming"
	}
	limit := "no time limit"
	if budget, _ := folder.Budget(); budget < maxBudget.Seconds() {
		limit = fmt.Sprint("a budget of ", time.Duration(budget*float64(time.Second)))
	}
	fmt.Fprintf(messages, "%s profile %s in %s, with %s.\n", verb, m.Settings.Profile, dir, limit)
	fmt.Fprintf(messages, "%s (%s); cores: %d, logical CPUs: %d, free memory: %.1f GB.\n",
		h.CPU, m.Build.VectorPath, h.Cores, h.LogicalCPUs, float64(h.AvailableBytes)/1e9)
	fmt.Fprintf(messages, "Huge pages: %s; hypervisor: %s; topology probe: %s, because %s.\n", h.HugePages, h.Hypervisor, m.Probe.Outcome, m.Probe.Reason)
	if host.UnderQuota(h) {
		fmt.Fprintln(messages, "A CPU quota limits time, not CPUs, so C8 cannot be tested. Limit a container with --cpuset-cpus, not --cpus.")
	}
	if load := m.Sittings[len(m.Sittings)-1].Load; len(load) > 0 && load[0] > max(1, float64(h.LogicalCPUs)/2) {
		fmt.Fprintf(messages, "The load average is %.1f. If other work is still running, it will distort the times.\n", load[0])
	}
}
