package compare

import (
	"context"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/parallelddm/parallel-ddm/ddm/extentio"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/figure"
	"github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/internal/cli"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
)

const description = `Measure algorithms side by side, check every answer, and write tables, figures and a page. Running it again resumes the folder, or adds to it.

Examples:

    compare --out results/mine --algorithms itm,sweep --program scan=./scan --alphas 1,100
    compare --out results/counties --algorithms all --files data/states.csv,data/counties.csv`

// flags adds to the options those that a command line gives in another form.
type flags struct {
	Algorithms []string `group:"Contenders" placeholder:"NAME" help:"Any of ${algorithms}; for changes, dynamic, two-trees or from-scratch; or all that suit."`
	Program    []string `group:"Contenders" sep:"none" placeholder:"NAME=COMMAND" help:"A program that speaks the protocol, with its arguments; quote those that have spaces. May be repeated."`

	Files               []string           `group:"Files" sep:"none" placeholder:"SUBSCRIPTIONS,UPDATES" help:"A pair of extent files. May be repeated. Then nothing is generated unless a flag above asks for it."`
	Columns             []string           `group:"Files" placeholder:"NAME" help:"Name every column in order (id,low,high), or rename some (on=low,off=high)."`
	SubscriptionColumns []string           `group:"Files" placeholder:"NAME" help:"Likewise, for the subscriptions only."`
	UpdateColumns       []string           `group:"Files" placeholder:"NAME" help:"Likewise, for the updates only."`
	Decimal             extentio.Decimal   `group:"Files" placeholder:"point|comma" help:"The decimal mark, where it is in doubt."`
	Encoding            string             `group:"Files" placeholder:"NAME" help:"The encoding of text that is not Unicode or Windows-1252."`
	DateOrder           extentio.DateOrder `group:"Files" placeholder:"dmy|mdy|ymd" help:"The order of day, month and year, where it is in doubt."`
	LastDay             extentio.LastDay   `group:"Files" placeholder:"included|excluded" help:"Whether a range that ends on a date includes that day."`
	OpenEnds            bool               `group:"Files" help:"Take a bound that is empty, NA or NULL as no bound."`
	InputFormat         extentio.Format    `group:"Files" placeholder:"csv|bed|gff" help:"The format, where it is in doubt."`

	Options `embed:""`
	Commit  string      `group:"Method" placeholder:"HASH" help:"The commit for the manifest, with -dirty appended if the work tree differs."`
	Form    figure.Form `embed:"" group:"Figures"`
}

// Validate is called by kong. It refuses a zero, which Options would take for the default.
func (f *flags) Validate(parsed *kong.Context) error {
	for _, flag := range parsed.Flags() {
		if flag.Set && (flag.Target.CanInt() || flag.Target.CanUint()) && flag.Target.IsZero() {
			return fmt.Errorf("--%s must be above 0", flag.Name)
		}
	}
	return nil
}

func parse(arguments []string, own []Contender) (o Options, err error) {
	var f flags
	if err := cli.Parse(&f, arguments, kong.Name("compare"), kong.Description(description), kong.Vars{"algorithms": strings.Join(namesOf(bench.Entrants()), ", ")}); err != nil {
		return o, err
	}
	o = f.Options
	o.Contenders, o.commit, o.commandLine = slices.Concat(Algorithms(f.Algorithms...), own), f.Commit, "compare "+strings.Join(list.Map(arguments, cli.ShellWord), " ")
	for _, text := range f.Program {
		name, line, _ := strings.Cut(text, "=")
		command, ok := splitWords(line)
		if !ok || len(command) == 0 {
			return o, fmt.Errorf("--program needs NAME=COMMAND, such as scan=./scan, with every quote closed: got %q", text)
		}
		o.Contenders = append(o.Contenders, Program(name, command...))
	}
	// Kong would split at commas too, but would change the bytes of a name that is not UTF-8.
	paths := list.Map(regexp.MustCompile(`(?:\\,|[^,])+`).FindAllString(strings.Join(f.Files, ","), -1), strings.NewReplacer(`\,`, ",").Replace)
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
	o.Figures, err = f.Form.Options()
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

// Main is the command compare, with the given contenders beside those that its flags name. It does not return.
func Main(contenders ...Contender) {
	os.Exit(command(cli.Interruptible(), os.Args[1:], contenders, os.Stdout, os.Stderr))
}

func command(ctx context.Context, arguments []string, own []Contender, stdout, stderr io.Writer) int {
	o, err := parse(arguments, own)
	if err != nil {
		return cli.Status("compare", cli.Usage(err), stderr)
	}
	return cli.Status("compare", Run(ctx, o, stdout), stderr)
}
