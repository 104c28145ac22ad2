package compare

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/alecthomas/kong"

	"github.com/parallelddm/parallel-ddm/ddm/extentio"
	"github.com/parallelddm/parallel-ddm/ddm/workload"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/figure"
	"github.com/parallelddm/parallel-ddm/experiments/internal/verbatim"
)

const description = `Measure algorithms side by side, check every answer, and write tables, figures and a page. Running it again resumes the folder, or adds to it.

Examples:

    compare --out results/mine --algorithms itm,sweep --program scan=./scan --alphas 1,100
    compare --out results/counties --algorithms all --files data/states.csv,data/counties.csv`

type flags struct {
	Out string `required:"" placeholder:"DIR" help:"The folder for the results."`

	Algorithms []string          `group:"Contenders" placeholder:"NAME" help:"Any of ${algorithms}; for changes, dynamic, two-trees or from-scratch; or all that suit."`
	Program    []string          `group:"Contenders" sep:"none" placeholder:"NAME=COMMAND" help:"A program that speaks the protocol, with its arguments; quote those that have spaces. May be repeated."`
	Baseline   string            `group:"Contenders" placeholder:"NAME" help:"What ratios are taken against. By default ITM or from-scratch, or else the first."`
	Label      map[string]string `group:"Contenders" mapsep:"none" placeholder:"NAME=TEXT" help:"What legends and tables call a contender. May be repeated."`
	Result     Result            `group:"Contenders" default:"list" placeholder:"KIND" help:"list, fresh-matrix, reused-matrix or changes (default: ${default})."`
	Threads    []int             `group:"Contenders" placeholder:"T" help:"Thread counts (default: 1)."`
	Moved      []float64         `group:"Contenders" placeholder:"F" help:"For changes, the shares of the extents that move in a tick (default: 0.01,0.1,1)."`

	Sizes     []int                `group:"Generated workloads" placeholder:"N" help:"Numbers of extents in both sets together (default: 25000,50000,100000)."`
	Alphas    []float64            `group:"Generated workloads" placeholder:"A" help:"Overlapping degrees (default: 0.01,1,100)."`
	Dims      []int                `group:"Generated workloads" placeholder:"D" help:"Numbers of dimensions (default: 1)."`
	Placement []workload.Placement `group:"Generated workloads" placeholder:"NAME" help:"uniform (the default), clustered, or both."`
	Lengths   []workload.Lengths   `group:"Generated workloads" placeholder:"NAME" help:"fixed (the default), lognormal, or both."`
	Share     []float64            `group:"Generated workloads" aliases:"shares" placeholder:"F" help:"The parts of the extents that are subscriptions (default: 0.5)."`

	Files               []string           `group:"Files" sep:"none" placeholder:"SUBSCRIPTIONS,UPDATES" help:"A pair of extent files. May be repeated. Then nothing is generated unless a flag above asks for it."`
	Closed              bool               `group:"Files" help:"The extents include their high bounds, so those that only touch match."`
	Columns             []string           `group:"Files" placeholder:"NAME" help:"Name every column in order (id,low,high), or rename some (on=low,off=high)."`
	SubscriptionColumns []string           `group:"Files" placeholder:"NAME" help:"Likewise, for the subscriptions only."`
	UpdateColumns       []string           `group:"Files" placeholder:"NAME" help:"Likewise, for the updates only."`
	Decimal             extentio.Decimal   `group:"Files" placeholder:"point|comma" help:"The decimal mark, where it is in doubt."`
	Encoding            string             `group:"Files" placeholder:"NAME" help:"The encoding of text that is not Unicode or Windows-1252."`
	DateOrder           extentio.DateOrder `group:"Files" placeholder:"dmy|mdy|ymd" help:"The order of day, month and year, where it is in doubt."`
	LastDay             extentio.LastDay   `group:"Files" placeholder:"included|excluded" help:"Whether a range that ends on a date includes that day."`
	OpenEnds            bool               `group:"Files" help:"Take a bound that is empty, NA or NULL as no bound."`
	InputFormat         extentio.Format    `group:"Files" placeholder:"csv|bed|gff" help:"The format, where it is in doubt."`

	Runs    int           `group:"Method" default:"10" placeholder:"R" help:"Runs at each point (default: ${default})."`
	Warmup  *int          `group:"Method" placeholder:"N" help:"Untimed calls before each timed one (default: 1; none for a fresh matrix; 4 for changes)."`
	Seed    uint64        `group:"Method" default:"1" placeholder:"S" help:"The seed from which all workloads and orders follow (default: ${default})."`
	Budget  time.Duration `group:"Method" default:"15m" placeholder:"TIME" help:"The time for this command; the costliest points give way (default: ${default})."`
	Timeout time.Duration `group:"Method" default:"30s" placeholder:"TIME" help:"The time that a program or a function has for one match (default: ${default})."`
	Fresh   bool          `group:"Method" help:"Start again, and move what the folder holds to DIR/earlier."`
	Redo    []string      `group:"Method" placeholder:"NAME" help:"Measure these contenders again, and keep the rows of the others."`
	Commit  string        `group:"Method" placeholder:"HASH" help:"The commit for the manifest, with -dirty appended if the work tree differs."`

	figure.Form `embed:"" group:"Figures"`
}

func (f flags) options(own []Contender) (Options, error) {
	o := Options{
		Dir: f.Out, Contenders: slices.Concat(Algorithms(f.Algorithms...), own), Baseline: f.Baseline, Result: f.Result, Threads: f.Threads,
		Sizes: f.Sizes, Alphas: f.Alphas, Dims: f.Dims, Placements: f.Placement, Lengths: f.Lengths, Shares: f.Share,
		Runs: f.Runs, Seed: f.Seed, Budget: f.Budget, Timeout: f.Timeout, Fresh: f.Fresh, commit: f.Commit,
		Labels: f.Label, Moved: f.Moved, Closed: f.Closed, Redo: f.Redo, WarmUps: *cmp.Or(f.Warmup, new(0)),
	}
	if f.Runs == 0 || f.Seed == 0 || f.Budget == 0 || f.Timeout == 0 || f.Warmup != nil && o.WarmUps == 0 { // Options would take a zero for the default
		return o, errors.New("--runs, --seed, --budget, --timeout and --warmup must be above 0")
	}
	for _, text := range f.Program {
		name, line, _ := strings.Cut(text, "=")
		command, ok := splitWords(line)
		if !ok || len(command) == 0 {
			return o, fmt.Errorf("--program needs NAME=COMMAND, such as scan=./scan, with every quote closed: got %q", text)
		}
		o.Contenders = append(o.Contenders, Program(name, command...))
	}
	// Kong would split at commas too, but would change the bytes of a name that is not UTF-8.
	paths := regexp.MustCompile(`(?:\\,|[^,])+`).FindAllString(strings.Join(f.Files, ","), -1)
	for i, path := range paths {
		paths[i] = strings.ReplaceAll(path, `\,`, ",")
	}
	if len(paths)%2 != 0 {
		return o, fmt.Errorf("--files needs the subscriptions and the updates, with a comma between them: got %q", f.Files)
	}
	reading := func(columns []string) extentio.Options {
		if columns == nil {
			columns = f.Columns
		}
		return extentio.Options{
			Columns: columns, Format: f.InputFormat, Decimal: f.Decimal, Encoding: f.Encoding,
			DateOrder: f.DateOrder, LastDay: f.LastDay, OpenEnds: f.OpenEnds,
		}
	}
	for pair := range slices.Chunk(paths, 2) {
		o.Files = append(o.Files, Files{pair[0], pair[1], reading(f.SubscriptionColumns), reading(f.UpdateColumns)})
	}
	var err error
	o.Figures, err = f.Options()
	return o, err
}

// splitWords splits at spaces that are not in quotes. A backslash is an ordinary character, as in a Windows path.
func splitWords(line string) (words []string, ok bool) {
	word, quoted := regexp.MustCompile(`(?:"[^"]*"|'[^']*'|[^\s"'])+`), regexp.MustCompile(`"([^"]*)"|'([^']*)'`)
	for _, text := range word.FindAllString(line, -1) {
		words = append(words, quoted.ReplaceAllString(text, "$1$2"))
	}
	return words, strings.TrimSpace(word.ReplaceAllString(line, "")) == ""
}

// forShell joins words so that a shell splits them the same way.
func forShell(words []string) string {
	words = slices.Clone(words)
	for i, word := range words {
		if !regexp.MustCompile(`^[\w.,/=:+@%-]+$`).MatchString(word) {
			words[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(words, " ")
}

const (
	exitFailure     = 1
	exitUsage       = 2
	exitInterrupted = 130
)

// Main is the command compare, with the given contenders beside those that its flags name. It does not return.
func Main(contenders ...Contender) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the process at once
	os.Exit(command(ctx, os.Args[1:], contenders, os.Stdout, os.Stderr))
}

func command(ctx context.Context, arguments []string, own []Contender, stdout, stderr io.Writer) int {
	var f flags
	var o Options
	parser := kong.Must(&f, kong.Name("compare"), kong.Description(description), verbatim.Strings(),
		kong.Vars{"algorithms": strings.Join(algorithmNames(), ", ")})
	_, err := parser.Parse(arguments)
	if err == nil {
		o, err = f.options(own)
		o.commandLine = "compare " + forShell(arguments)
	}
	if err != nil {
		err = usageError{err}
	} else {
		err = Run(ctx, o, stdout)
	}
	switch _, usage := errors.AsType[usageError](err); {
	case err == nil:
		return 0
	case usage:
		fmt.Fprintf(stderr, "compare: %v; see --help\n", err)
		return exitUsage
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(stderr, "compare: interrupted. The same command, without --fresh or --redo, resumes.")
		return exitInterrupted
	}
	fmt.Fprintln(stderr, "compare:", err)
	return exitFailure
}
