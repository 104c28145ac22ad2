// Command peers times package ddm and the ddm command against other libraries
// and tools. docs/peers.md is its manual.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/parallelddm/parallel-ddm/experiments/internal/cli"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/harness"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/raw"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/report"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/suite"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/worker"
)

type options struct {
	Out         string   `xor:"action" placeholder:"DIR" help:"Measure, and write the run with its tables and figures to DIR."`
	Redraw      string   `xor:"action" placeholder:"DIR" help:"Write the tables and figures of the run in DIR again, without measuring."`
	Check       string   `xor:"action" placeholder:"DIR" help:"Check that the tables in DIR follow from its raw CSV."`
	Dump        string   `xor:"action" placeholder:"DIR" help:"Write the extents of the static cases to DIR, as CSV for the ddm command."`
	List        bool     `xor:"action" help:"List the cases."`
	Only        []string `placeholder:"NAME" help:"Just these suites or cases; * is a wildcard."`
	Rounds      uint16   `placeholder:"N" help:"Warm calls for each contender. By default, quick calls get more than slow ones."`
	Quick       bool     `help:"Use a hundredth of the extents, to try the benchmark out."`
	FetchPhysX  bool     `name:"fetch-physx" help:"Download PhysX's source with cargo into the user's cache folder, so that it is a peer from now on."`
	FetchCrates bool     `help:"Download the Rust crates superintervals, coitrees, static_aabb2d_index and packed_spatial_index with cargo, so that they are peers from now on."`

	cases []suite.Case
}

// Validate is called by kong. It also chooses the cases.
func (o *options) Validate() (err error) {
	if o.Out+o.Redraw+o.Check+o.Dump == "" && !o.List && !o.FetchPhysX && !o.FetchCrates {
		return errors.New("give one of --out, --redraw, --check, --dump, --list, --fetch-physx and --fetch-crates")
	}
	o.cases, err = suite.Select(suite.Cases(raw.Manifest{Version: raw.Version, Quick: o.Quick}), o.Only...)
	return err
}

func main() {
	if len(os.Args) > 1 && strings.HasPrefix(os.Args[1], "program=") {
		worker.Main(os.Args[1:])
		return
	}
	var o options
	ctx := cli.Interruptible()
	err := cli.Parse(&o, os.Args[1:], kong.Name("peers"),
		kong.Description("Time ddm against other libraries.\n\nExample: peers --out results/mine --only '2d-*,files'"))
	if err == nil {
		err = o.run(ctx)
	}
	if err != nil && ctx.Err() != nil {
		err = errors.New("interrupted; no run was written") // and not the context's error, for which Status says how to resume
	}
	os.Exit(cli.Status("peers", err, os.Stderr))
}

func (o *options) run(ctx context.Context) (err error) {
	var workshop *harness.Workshop
	if o.FetchPhysX || o.FetchCrates || o.Out != "" {
		if workshop, err = harness.Open(); err != nil {
			return err
		}
		defer workshop.Close()
	}
	if o.FetchPhysX {
		folder, err := workshop.FetchPhysX(ctx)
		if err != nil {
			return err
		}
		fmt.Println("PhysX's source is in", folder)
	}
	if o.FetchCrates {
		if err := workshop.FetchCrates(ctx); err != nil {
			return err
		}
		fmt.Println("The crates' source is in cargo's cache")
	}
	switch {
	case o.List:
		for _, c := range o.cases {
			fmt.Printf("%-36s%s\n", c.Name, c.Title)
		}
	case o.Check != "":
		if err := report.Check(o.Check); err != nil {
			return err
		}
		fmt.Printf("The tables in %s follow from its raw CSV.\n", o.Check)
	case o.Dump != "":
		return dump(ctx, o.cases, o.Dump)
	case o.Redraw != "":
		return redraw(o.Redraw)
	case o.Out != "":
		return o.measure(ctx, workshop)
	}
	return nil
}
