// Ddm finds the overlaps between subscription and update extents in files.
//
// Run "ddm --help" for its commands. docs/command.md is the manual, and docs/formats.md describes
// the files.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/parallelddm/parallel-ddm/ddm"
)

const (
	exitDone     = 0
	exitFailed   = 1
	exitBadUsage = 2
)

const description = `Find every overlap between two sets of boxes: subscription and update extents.

Example:

	ddm match data/states.csv data/counties.csv`

type commandLine struct {
	Version kong.VersionFlag `help:"Print the version."`

	Match   matchCommand   `cmd:"" help:"List the subscriptions and updates that overlap."`
	Inspect inspectCommand `cmd:"" help:"Show how a file is read."`
	Bench   benchCommand   `cmd:"" help:"Time algorithms on two extent files."`
	Gen     genCommand     `cmd:"" help:"Write a random workload to two extent files."`
	Replay  replayCommand  `cmd:"" help:"Follow moving extents, and list the pairs that begin and end."`
	Plot    plotCommand    `cmd:"" help:"Draw extents and their matches."`
}

// A usageError is a fault in the command line that shows only once the files are known.
type usageError struct{ error }

func main() { os.Exit(run(os.Args[1:])) }

func run(args []string) int {
	parser := kong.Must(new(commandLine), kong.Name("ddm"), kong.Description(description), verbatimStrings(),
		kong.ConfigureHelp(kong.HelpOptions{WrapUpperBound: 110}),
		kong.Vars{"version": version(), "algorithms": algorithmNames(), "algorithm": string(ddm.Sweep)})
	if len(args) > 0 && args[0] == "help" {
		args = append(args[1:], "--help")
	}
	command, err := parser.Parse(args)
	if err != nil {
		if parseErr, ok := errors.AsType[*kong.ParseError](err); ok {
			command = parseErr.Context
		}
		return reportUsage(command, err)
	}

	s := newSession()
	command.BindTo(context.Background(), (*context.Context)(nil)) // a signal ends the process instead
	err = command.Run(s)
	s.close()
	if err == nil || isClosedPipe(err) {
		return exitDone
	}
	if _, ok := errors.AsType[usageError](err); ok {
		return reportUsage(command, err)
	}
	fmt.Fprintln(os.Stderr, describe(err))
	return exitFailed
}

func reportUsage(command *kong.Context, err error) int {
	name := "ddm"
	if command != nil && command.Selected() != nil {
		name += " " + command.Selected().Name
	}
	reason := strings.TrimPrefix(err.Error(), strings.TrimPrefix(name, "ddm ")+": ")
	fmt.Fprintf(os.Stderr, "%[1]s: %[2]s\nRun \"%[1]s --help\" for the usage and an example.\n", name, reason)
	return exitBadUsage
}

func version() string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return "ddm (devel)"
	}
	return fmt.Sprintf("ddm %s %s %s", cmp.Or(info.Main.Version, "(devel)"), info.GoVersion, ddm.VectorPath())
}
