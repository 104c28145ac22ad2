// Package compare puts an algorithm or a data set of your own beside the
// paper's. It measures by the method of the paper's experiments, checks every
// answer, and writes raw rows, tables, figures and a page. docs/compare.md is
// its manual.
package compare

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/parallelddm/parallel-ddm/ddm/extentio"
	"github.com/parallelddm/parallel-ddm/ddm/workload"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/comparison"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/figure"
	"github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/internal/measure"
	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// Result is the form in which all contenders store their pairs.
type Result string

// The forms of result.
const (
	List         Result = "list"          // pairs, in any order
	FreshMatrix  Result = "fresh-matrix"  // the paper's matrix, in pages that the timed part gets from the system
	ReusedMatrix Result = "reused-matrix" // a matrix that is resident, and that the timed part clears
	Changes      Result = "changes"       // the pairs that begin and cease to match in a tick of moves
)

// Options say what to compare. Only Dir and Contenders must be set, and any other zero stands for the default.
// Most fields are also flags of the command, and their tags say what they mean.
type Options struct {
	Dir        string      `name:"out" required:"" placeholder:"DIR" help:"The folder for the results."`
	Contenders []Contender `kong:"-"`

	Baseline string            `group:"Contenders" placeholder:"NAME" help:"What ratios are taken against (default: the folder's, or ITM or from-scratch, or else the first)."`
	Labels   map[string]string `group:"Contenders" name:"label" mapsep:"none" placeholder:"NAME=TEXT" help:"What legends and tables call a contender. May be repeated. The folder keeps it."`
	Result   Result            `group:"Contenders" placeholder:"KIND" help:"list (the default), fresh-matrix, reused-matrix or changes."`
	Threads  []int             `group:"Contenders" placeholder:"T" help:"Thread counts (default: 1)."`
	Serial   []string          `group:"Contenders" placeholder:"NAME" help:"Your functions and programs that use no threads. They are marked so, and get no speedup."`
	Moved    []float64         `group:"Contenders" placeholder:"F" help:"For changes, the shares of the extents that move in a tick (default: 0.01,0.1,1)."`

	// Every combination of these is generated. If there are Files and none of these is set, nothing is.
	Sizes      []int                `group:"Generated workloads" placeholder:"N" help:"Numbers of extents in both sets together (default: 25000,50000,100000)."`
	Alphas     []float64            `group:"Generated workloads" placeholder:"A" help:"Overlapping degrees (default: 0.01,1,100)."`
	Dims       []int                `group:"Generated workloads" placeholder:"D" help:"Numbers of dimensions (default: 1)."`
	Placements []workload.Placement `group:"Generated workloads" name:"placement" placeholder:"NAME" help:"uniform (the default), clustered, or both."`
	Lengths    []workload.Lengths   `group:"Generated workloads" placeholder:"NAME" help:"fixed (the default), lognormal, or both."`
	Shares     []float64            `group:"Generated workloads" name:"share" aliases:"shares" placeholder:"F" help:"The parts of the extents that are subscriptions (default: 0.5)."`

	Files  []Files `kong:"-"`
	Closed bool    `group:"Files" help:"The extents in the files include their high bounds, so those that only touch match."`

	Runs    int           `group:"Method" placeholder:"R" help:"Runs at each point (default: 10)."`
	WarmUps int           `group:"Method" name:"warmup" placeholder:"N" help:"Untimed calls before each timed one (default: the folder's, or else 1; none for a fresh matrix; 4 for changes)."`
	Seed    uint64        `group:"Method" placeholder:"S" help:"The seed from which all workloads and orders follow (default: 1)."`
	Budget  time.Duration `group:"Method" placeholder:"TIME" help:"The time for this command; the costliest points give way (default: 15m)."`
	Timeout time.Duration `group:"Method" placeholder:"TIME" help:"The time that a program or a function has for one match (default: 30s)."`
	Fresh   bool          `group:"Method" help:"Start again, and move what the folder holds to DIR/earlier."`
	Redo    []string      `group:"Method" placeholder:"NAME" help:"Measure these contenders again, and keep the rows of the others."`

	Figures figure.Options `kong:"-"` // their width, and whether they are bare; by default as the last time

	commit, commandLine string
}

// Files is a workload that is read, in any format that package extentio knows.
type Files struct {
	Subscriptions, Updates             string
	SubscriptionOptions, UpdateOptions extentio.Options
}

// ErrFailed marks a comparison in which a contender was wrong or gave no answer. What was measured is kept and reported.
var ErrFailed = errors.New("a contender failed")

// Run measures what the folder lacks, and writes its tables, figures and page.
// Progress and a summary go to messages. If Run is cancelled or killed, the
// same call carries on from the last row.
//
// It changes GOMAXPROCS and the garbage collector's setting while it measures,
// so a process should do nothing else meanwhile.
func Run(ctx context.Context, o Options, messages io.Writer) error {
	return run(ctx, o, messages, bench.DescribeBuild, comparison.Write)
}

// run lets tests skip the hashing of the executable and the drawing, which would take most of their time.
func run(ctx context.Context, o Options, messages io.Writer,
	describeBuild func(commit string) (record.Build, error), report func(dir string, form figure.Options) (string, error),
) (err error) {
	p, err := newPlan(o, messages)
	if err != nil {
		return err
	}
	build, err := describeBuild(p.commit)
	if err != nil {
		return err
	}
	h := host.Describe()
	folder, err := p.open(h, build)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, folder.Close()) }()
	if err := p.reconcile(ctx, folder, bench.New(h.LogicalCPUs, h.AvailableBytes)); err != nil {
		return err
	}
	fmt.Fprintf(messages, "Comparing in %s, with a budget of %v, on %s; cores: %d, logical CPUs: %d.\n", p.Dir, p.Budget, h.CPU, h.Cores, h.LogicalCPUs)
	session := measure.Session{Folder: folder, Host: h, Threads: h.LogicalCPUs, Allowance: p.Budget.Seconds(), Messages: messages}
	experiment := measure.Experiment{Table: record.Compare, Points: p.points, Runs: p.Runs, Guests: &p.entered}
	err = session.Run(ctx, []measure.Experiment{experiment}, func(record.Table) bool { return true })
	if ctx.Err() != nil || err != nil && !errors.Is(err, bench.ErrStillRunning) {
		return cmp.Or(ctx.Err(), err)
	}
	rows, _, readErr := folder.Rows(record.Compare)
	if err := errors.Join(readErr, folder.Save()); err != nil {
		return err
	}
	if rows = list.Where(rows, p.asksFor); err == nil {
		err = p.tryEdges(ctx, rows)
	} else {
		err = fmt.Errorf("%w; starting again measures the others", bench.ErrStillRunning)
	}
	summary, reportErr := report(p.Dir, p.Figures)
	fmt.Fprint(messages, summary)
	return errors.Join(reportErr, failures(rows), err)
}

// failures names each contender that failed, with the cause; the summary has the details.
func failures(rows []record.Row) error {
	causes := list.Map(failed(rows), func(r record.Row) string { return r.Algorithm + " " + string(protocol.CauseOf(r.Reason)) })
	if len(causes) == 0 {
		return nil
	}
	return fmt.Errorf("%w: %s", ErrFailed, strings.Join(distinct(causes), "; "))
}

// failed returns the rows that count against their contender.
// A program may refuse some of the points, such as those with threads, if it answers at others.
func failed(rows []record.Row) []record.Row {
	answering := distinct(list.Map(list.Where(rows, isOK), func(r record.Row) string { return r.Algorithm }))
	return list.Where(rows, func(r record.Row) bool {
		return r.Status == record.Failed && (protocol.CauseOf(r.Reason) != protocol.Refused || !slices.Contains(answering, r.Algorithm))
	})
}

func isOK(r record.Row) bool { return r.Status == record.OK }
