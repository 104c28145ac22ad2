// Package compare puts an algorithm or a data set of your own beside the
// paper's. It measures by the method of the paper's experiments, checks every
// answer, and writes raw rows, tables, figures and a page. docs/compare.md is
// its manual.
package compare

import (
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

// Options say what to compare. Only Dir and Contenders must be set.
type Options struct {
	Dir        string
	Contenders []Contender
	// Baseline is what ratios are taken against. By default it is the folder's, or else ITM or from-scratch, or else the first contender.
	Baseline string
	Result   Result // List by default
	Threads  []int  // 1 by default
	// Moved holds the shares of the extents that move in a tick, for Changes: 0.01, 0.1 and 1 by default.
	Moved []float64
	// Labels say what legends and tables call contenders, by their names. The folder keeps them.
	Labels map[string]string

	// Every combination of these is generated. By default they give the paper's workload
	// at 25,000, 50,000 and 100,000 extents, or nothing if there are Files.
	Sizes      []int
	Alphas     []float64
	Dims       []int
	Placements []workload.Placement
	Lengths    []workload.Lengths
	Shares     []float64 // of the extents that are subscriptions

	Files  []Files
	Closed bool // the extents in Files include their high bounds

	Runs    int           // 10 by default
	Seed    uint64        // 0 means 1
	Budget  time.Duration // for this call, 15 minutes by default; the costliest points give way
	Timeout time.Duration // for one match by a function or a program, 30 seconds by default
	Fresh   bool          // move what Dir holds to Dir/earlier, instead of adding to it
	Redo    []string      // names of contenders to measure again
	// WarmUps is the number of untimed calls before each timed one. By default it is the
	// folder's, or else 1 for a list or a reused matrix, none for a fresh one, and 4 for Changes.
	WarmUps int

	Figures figure.Options // their width, and whether they are bare; by default as the last time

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
	return run(ctx, o, messages, (*plan).report)
}

func run(ctx context.Context, o Options, messages io.Writer, report func(*plan) error) error {
	p, err := newPlan(o, messages)
	if err != nil {
		return err
	}
	h := host.Describe()
	folder, err := p.open(h)
	if err != nil {
		return err
	}
	return errors.Join(p.measure(ctx, folder, h, report), folder.Close())
}

func (p *plan) measure(ctx context.Context, folder *record.Folder, h record.Host, report func(*plan) error) error {
	if err := p.reconcile(ctx, folder, h); err != nil {
		return err
	}
	fmt.Fprintf(p.messages, "Comparing in %s, with a budget of %v, on %s; cores: %d, logical CPUs: %d.\n", p.Dir, p.Budget, h.CPU, h.Cores, h.LogicalCPUs)
	session := measure.Session{Folder: folder, Host: h, Threads: h.LogicalCPUs, Allowance: p.Budget.Seconds(), Messages: p.messages}
	experiment := measure.Experiment{Table: record.Compare, Points: p.points, Runs: p.Runs, Guests: &p.guests}
	err := session.Run(ctx, []measure.Experiment{experiment}, func(record.Table) bool { return true })
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if err != nil && !errors.Is(err, bench.ErrStillRunning) {
		return err
	}
	rows, _, readErr := folder.Rows(record.Compare)
	if err := errors.Join(readErr, folder.Save()); err != nil {
		return err
	}
	if err != nil {
		return errors.Join(report(p), p.failures(rows), fmt.Errorf("%w; starting again measures the others", bench.ErrStillRunning))
	}
	return errors.Join(p.tryEdges(ctx, rows), report(p), p.failures(rows))
}

func (p *plan) report() error {
	summary, err := comparison.Write(p.Dir, p.Figures)
	fmt.Fprint(p.messages, summary)
	return err
}

// failures names each contender that failed, with the cause; the summary has the details.
// A program may refuse some of the points, such as those with threads, if it answers at others.
func (p *plan) failures(rows []record.Row) error {
	rows = slices.DeleteFunc(slices.Clone(rows), func(r record.Row) bool { return !slices.Contains(p.points, r.Point) })
	answered := map[string]bool{}
	for _, row := range rows {
		answered[row.Algorithm] = answered[row.Algorithm] || row.Status == record.OK
	}
	var causes []string
	for _, row := range rows {
		cause, _, _ := strings.Cut(row.Reason, ":")
		if row.Status == record.Failed && (cause != string(protocol.Refused) || !answered[row.Algorithm]) {
			causes = append(causes, row.Algorithm+" "+cause)
		}
	}
	if len(causes) == 0 {
		return nil
	}
	return fmt.Errorf("%w: %s", ErrFailed, strings.Join(distinct(causes), "; "))
}
