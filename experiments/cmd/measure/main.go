// Command measure runs the experiments into a run folder of raw tables.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"

	"github.com/alecthomas/kong"

	"github.com/parallelddm/parallel-ddm/experiments"
	"github.com/parallelddm/parallel-ddm/experiments/internal/cli"
	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

const description = `Measure the experiments into a run folder, or resume an interrupted run.

Example:

    measure --only figure6 --out results/trial`

type flags struct {
	Profile string         `default:"standard" help:"smoke, standard, paper or reference."`
	Out     string         `placeholder:"DIR" help:"The run folder. By default results/PROFILE."`
	Only    []record.Table `placeholder:"NAME" help:"Measure only these, with the whole budget: figure4 to figure7, claims such as C2, or experiments named as their CSV files are."`
	Seed    uint64         `default:"1" help:"The seed from which all workloads and orders follow."`
	Sizes   []int          `placeholder:"N" help:"Numbers of extents, instead of the profile's."`
	Runs    *int           `placeholder:"R" help:"Runs at each point, instead of the profile's. More than a folder has adds to it."`
	Threads []int          `placeholder:"T" help:"Thread counts, instead of those that suit the host. 1 is always measured."`
	Budget  *time.Duration `placeholder:"TIME" help:"The time for what is asked for, such as 2h30m, instead of the profile's. More than before adds to a folder."`
	Commit  string         `placeholder:"HASH" help:"The commit for the manifest, with -dirty appended if the work tree differs."`
	Fresh   bool           `help:"Start again, and move the folder's run to DIR/earlier."`
	Plan    bool           `help:"Only run the pilot, and print what would be measured and skipped, and for how long. Nothing is recorded."`
	Probe   bool           `help:"Only test which logical CPUs share a core, and print the result."`
}

// Validate refuses the zeros that would read as the profile's own values.
func (f flags) Validate() error {
	if f.Runs != nil && *f.Runs < 1 {
		return errors.New("--runs must be at least 1")
	}
	if f.Budget != nil && *f.Budget <= 0 {
		return errors.New("--budget must be above 0")
	}
	return nil
}

func (f flags) options() experiments.Options {
	o := experiments.Options{
		Settings: record.Settings{Profile: f.Profile, Seed: f.Seed, Sizes: f.Sizes, Threads: f.Threads},
		Dir:      cmp.Or(f.Out, filepath.Join("results", f.Profile)),
		Only:     f.Only, Commit: f.Commit, Fresh: f.Fresh, Plan: f.Plan,
	}
	if f.Runs != nil {
		o.Runs = *f.Runs
	}
	if f.Budget != nil {
		o.BudgetSeconds = f.Budget.Seconds()
	}
	return o
}

func main() { os.Exit(run(cli.Interruptible(), os.Args[1:], os.Stderr)) }

func run(ctx context.Context, arguments []string, messages io.Writer) int {
	var f flags
	err := cli.Parse(&f, arguments, kong.Name("measure"), kong.Description(description))
	if err == nil && f.Probe {
		probe(messages)
	} else if err == nil {
		err = experiments.Run(ctx, f.options(), messages)
	}
	if errors.Is(err, experiments.ErrUsage) {
		err = cli.Usage(err)
	}
	return cli.Status("measure", err, messages)
}

func probe(out io.Writer) {
	h := host.Describe()
	result := host.Probe(h)
	fmt.Fprintf(out, "%s; hypervisor: %s; logical CPUs by core: %v\n", h.CPU, h.Hypervisor, h.Topology)
	for _, pair := range result.Pairs {
		ratios := host.Slowdowns(pair)
		fmt.Fprintf(out, "CPU %d beside CPU %d (siblings: %t): slowdown %.2f, from %.2f to %.2f in %d rounds\n",
			pair.CPUs[0], pair.CPUs[1], pair.Siblings, ratios[len(ratios)/2], ratios[0], ratios[len(ratios)-1], len(ratios))
	}
	fmt.Fprintf(out, "Topology probe: %s, because %s.\n", result.Outcome, result.Reason)
}
