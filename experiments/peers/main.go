// Command peers times package ddm and the ddm command against other libraries
// and tools. docs/peers.md is its manual.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/alecthomas/kong"

	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/bench"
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
}

// Validate is called by kong.
func (o *options) Validate() error {
	if o.Out+o.Redraw+o.Check+o.Dump == "" && !o.List && !o.FetchPhysX && !o.FetchCrates {
		return errors.New("give one of --out, --redraw, --check, --dump, --list, --fetch-physx and --fetch-crates")
	}
	_, err := suite.Select(suite.All(o.Quick), o.Only)
	return err
}

func main() {
	var err error
	if len(os.Args) > 1 && os.Args[1] == bench.WorkerArgument {
		err = worker.Serve(context.Background(), os.Args[2:], os.Stdin, os.Stdout)
	} else {
		var o options
		parser := kong.Must(&o, kong.Name("peers"),
			kong.Description("Time ddm against other libraries.\n\nExample: peers --out results/mine --only '2d-*,files'"))
		if _, err := parser.Parse(os.Args[1:]); err != nil {
			fmt.Fprintln(os.Stderr, "peers:", err)
			os.Exit(2)
		}
		ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
		err = o.run(ctx, os.Stdout)
		stop()
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "peers:", err)
		os.Exit(1)
	}
}

func (o *options) run(ctx context.Context, out io.Writer) error {
	cases, err := suite.Select(suite.All(o.Quick), o.Only)
	if err == nil && (o.FetchPhysX || o.FetchCrates) {
		err = o.fetch(ctx, out)
	}
	switch {
	case err != nil:
		return err
	case o.List:
		for _, c := range cases {
			fmt.Fprintf(out, "%-36s%s\n", c.Name, c.Title)
		}
		return nil
	case o.Dump != "":
		return dump(ctx, cases, o.Dump, out)
	case o.Check != "":
		if err := report.Check(o.Check); err != nil {
			return err
		}
		fmt.Fprintf(out, "The tables in %s follow from its raw CSV.\n", o.Check)
		return nil
	case o.Redraw != "":
		return redraw(o.Redraw, out)
	case o.Out != "":
		return o.measure(ctx, cases, out)
	}
	return nil
}

func (o *options) fetch(ctx context.Context, out io.Writer) error {
	runner, err := bench.New()
	if err != nil {
		return err
	}
	defer runner.Close()
	if o.FetchPhysX {
		folder, err := runner.FetchPhysX(ctx)
		if err != nil {
			return err
		}
		fmt.Fprintln(out, "PhysX's source is in", folder)
	}
	if o.FetchCrates {
		if err := runner.FetchCrates(ctx); err != nil {
			return err
		}
		fmt.Fprintln(out, "The crates' source is in cargo's cache")
	}
	return nil
}
