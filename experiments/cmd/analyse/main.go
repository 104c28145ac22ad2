// Command analyse turns the raw CSVs of a run folder into its tables, figures,
// verdicts and report, or sets several runs side by side. It never measures.
package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/alecthomas/kong"
	"golang.org/x/term"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/comparison"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/figure"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/report"
	"github.com/parallelddm/parallel-ddm/experiments/internal/cli"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
)

const description = `Turn the raw CSVs of a run into tables, figures, verdicts and report.html, in the run's folder. Given several runs, write machines.html, which sets them side by side, and leave their folders as they are.

Examples:

  analyse results/standard --reference results/reference
  analyse results/standard --only figure6
  analyse results/standard --width column --bare
  analyse results/laptop results/server results/reference
  analyse --check results/reference`

type command struct {
	Dirs        []string          `arg:"" name:"dir" help:"The folder of a run or of a comparison, or those of several runs."`
	Reference   string            `xor:"mode" placeholder:"DIR" help:"Show the verdicts of this run beside them."`
	Only        []string          `placeholder:"NAME" help:"Print just the verdicts and figures of these: figure4 to figure7, claims such as C2, or experiments."`
	Out         string            `placeholder:"DIR" help:"Where the page of several runs goes. By default, a folder named machines beside the first."`
	Check       bool              `xor:"mode" help:"Write nothing, and fail unless each folder's tables and verdicts are what its raw CSVs give."`
	Baseline    string            `placeholder:"NAME" help:"For a comparison: the contender that ratios are taken against from now on."`
	Label       map[string]string `mapsep:"none" placeholder:"NAME=TEXT" help:"For a comparison: what legends and tables call a contender from now on. May be repeated."`
	figure.Form `embed:""`

	options report.Options
}

// AfterApply is called by kong, which takes its error for bad usage.
func (c *command) AfterApply() error {
	form, err := c.Options()
	only := list.Where(list.Map(c.Only, strings.TrimSpace), func(name string) bool { return name != "" })
	c.options = report.Options{Width: form.Width, Bare: form.Bare, Only: only}
	ofComparison := len(c.Dirs) == 1 && comparison.Is(c.Dirs[0])
	switch several := len(c.Dirs) > 1; {
	case slices.Contains(c.Dirs, ""):
		return errors.New("the name of a folder is empty")
	case c.Check && (c.Only != nil || c.Out != "" || c.Baseline != "" || c.Label != nil || c.Form != figure.Form{}):
		return errors.New("--check writes nothing, and takes no other flag")
	case ofComparison && (c.Reference != "" || len(only) > 0):
		return errors.New("--reference and --only are for a run; a comparison has no verdicts")
	case !ofComparison && (c.Baseline != "" || c.Label != nil):
		return errors.New("--baseline and --label are for the folder of one comparison")
	case several && (c.Reference != "" || c.Only != nil):
		return errors.New("--reference and --only are for one run; to set the reference beside several, name it as one of them")
	case !several && c.Out != "":
		return errors.New("--out is for several runs; the files of one go into its own folder")
	}
	return err
}

func main() { os.Exit(cli.Status("analyse", execute(os.Args[1:], os.Stdout), os.Stderr)) }

func execute(args []string, stdout io.Writer) error {
	var c command
	if err := cli.Parse(&c, args, kong.Name("analyse"), kong.Description(description)); err != nil {
		return err
	}
	if columns, _, err := term.GetSize(int(os.Stdout.Fd())); err == nil && columns > 0 {
		c.options.Columns = min(columns, 120)
	}
	text, err := c.run()
	if err == nil {
		_, err = io.WriteString(stdout, text)
	}
	return err
}

func (c *command) run() (string, error) {
	switch dir := c.Dirs[0]; {
	case c.Check:
		return check(c.Dirs)
	case len(c.Dirs) > 1:
		runs, err := openRuns(c.Dirs...)
		if err != nil {
			return "", err
		}
		return c.options.WriteMachines(cmp.Or(c.Out, filepath.Join(dir, "..", "machines")), runs...)
	case comparison.Is(dir):
		folder, err := comparison.Open(dir)
		if err == nil {
			err = folder.Choose(cmp.Or(c.Baseline, folder.Baseline), c.Label)
		}
		if err != nil {
			return "", err
		}
		return folder.Save(figure.Options{Width: c.options.Width, Bare: c.options.Bare})
	}
	runs, err := openRuns(c.Dirs[0], c.Reference)
	if err != nil {
		return "", err
	}
	return c.options.Write(runs[0], runs[1])
}

// openRuns gives nil for a folder with no name.
func openRuns(dirs ...string) (runs []*analysis.Run, err error) {
	runs = make([]*analysis.Run, len(dirs))
	for i, dir := range dirs {
		switch {
		case dir == "":
		case comparison.Is(dir):
			return nil, fmt.Errorf("%s holds a comparison, which has no verdicts: analyse it alone", dir)
		default:
			if runs[i], err = analysis.Open(dir); err != nil {
				return nil, err
			}
		}
	}
	return runs, nil
}

func check(dirs []string) (string, error) {
	var text strings.Builder
	for _, dir := range dirs {
		checked, differences := "tables", error(nil)
		if comparison.Is(dir) {
			differences = comparison.Check(dir)
		} else if run, err := analysis.Open(dir); err != nil {
			return "", err
		} else {
			checked, differences = "tables and verdicts", report.Check(run)
		}
		if differences != nil {
			return "", fmt.Errorf("%w\nTo derive the files again, run: make figures RESULTS=%s", differences, dir)
		}
		fmt.Fprintf(&text, "The %s in %s are what its raw CSVs give.\n", checked, dir)
	}
	return text.String(), nil
}
