package measure

import (
	"fmt"
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

const barSteps = 1000

// progress tells how far a session is. It writes between runs, never during one.
type progress struct {
	out io.Writer
	bar *progressbar.ProgressBar // nil unless out is a terminal
	now func() time.Time

	start, shown time.Time
	end          time.Time // by the latest plan; zero during the pilot
}

func newProgress(out io.Writer, now func() time.Time) *progress {
	p := &progress{out: out, now: now, start: now(), shown: now()}
	if file, ok := out.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		p.bar = progressbar.NewOptions(barSteps, progressbar.OptionSetWriter(out), progressbar.OptionSetWidth(20),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false), progressbar.OptionShowDescriptionAtLineEnd())
	}
	return p
}

// expect notes the seconds that are still to go.
func (p *progress) expect(seconds float64) {
	p.end = p.now().Add(time.Duration(seconds * float64(time.Second)))
}

// show says what is being measured, unless it has said something a moment ago.
func (p *progress) show(text string) {
	interval := 30 * time.Second
	if p.bar != nil {
		interval = 200 * time.Millisecond
	}
	if p.now().Sub(p.shown) < interval && (p.bar == nil || p.bar.IsStarted()) {
		return
	}
	p.shown = p.now()
	var done float64
	if !p.end.IsZero() {
		spent, left := p.now().Sub(p.start).Seconds(), max(p.end.Sub(p.now()).Seconds(), 1)
		text, done = fmt.Sprintf("%s; about %s left", text, clock(left)), spent/(spent+left)
	}
	if p.bar == nil {
		fmt.Fprintf(p.out, "  %s\n", text)
		return
	}
	p.bar.Describe(text)
	_ = p.bar.Set(min(int(barSteps*done), barSteps-1)) // a bar that fails must not stop the measuring
}

// line prints a line about a table that stays.
func (p *progress) line(table record.Table, text string) {
	p.clear()
	fmt.Fprintf(p.out, "%-21s %s\n", table, text)
}

// printPlan says what each job will measure, and then what it will not, and why.
func (p *progress) printPlan(jobs []*job, entries []entry) {
	for _, j := range jobs {
		var runs, largest int
		var seconds float64
		own := list.Where(entries, func(e entry) bool { return e.job == j })
		for _, e := range list.Where(own, func(e entry) bool { return e.Runs > 0 }) {
			runs, largest, seconds = runs+e.Runs*len(e.points), max(largest, e.points[0].Extents), seconds+e.Time(e.Runs)
		}
		if runs > 0 {
			p.line(j.Table, fmt.Sprintf("%d runs, up to N = %d, in about %s", runs, largest, clock(seconds)))
		} else {
			p.line(j.Table, "nothing to measure")
		}
		for _, e := range list.Where(own, func(e entry) bool { return e.skip != "" && e.Wanted > 0 }) {
			what := describe(e.points[0])
			if len(e.points) > 1 {
				what = fmt.Sprintf("%d points at N = %d", len(e.points), e.Size)
			}
			fmt.Fprintf(p.out, "  skips %d of %d runs of %s: %s\n", e.Wanted-e.Runs, e.Wanted, what, e.reason)
		}
	}
}

// printEstimate is silent if the plan measures nothing.
func (p *progress) printEstimate(pilot, planned, left float64, mayAdd bool) {
	if planned == 0 {
		return
	}
	p.clear()
	fmt.Fprintf(p.out, "The pilot took %s, and the plan takes about %s more.", clock(pilot), clock(planned))
	if mayAdd && left > planned {
		fmt.Fprintf(p.out, " Open claims may then get up to %s.", clock(left-planned))
	}
	fmt.Fprintln(p.out)
}

func (p *progress) printEnd(j *job, grew bool, seconds float64) {
	count := map[record.Status]int{}
	for _, row := range j.rows {
		count[row.Status]++
	}
	text := fmt.Sprintf("%d runs, measured before", count[record.OK])
	if grew {
		text = fmt.Sprintf("%d runs in %s", count[record.OK], clock(seconds))
	}
	if n := count[record.SkippedMemory]; n > 0 {
		text += fmt.Sprintf("; %d skipped for lack of memory", n)
	}
	if n := count[record.SkippedBudget]; n > 0 {
		flags := "--budget"
		if j.Guests != nil { // what is harder than a point that hung is skipped too
			flags += " and --timeout"
		}
		text += fmt.Sprintf("; %d skipped for lack of time (see %s)", n, flags)
	}
	if n := count[record.Failed]; n > 0 {
		text += fmt.Sprintf("; %d failed", n)
	}
	if len(j.Points) == 0 {
		text = "does not apply to this host"
	}
	p.line(j.Table, text)
}

// printAdded says where the time for open questions went.
func (p *progress) printAdded(jobs []*job, runs map[*job]int) {
	for _, j := range list.Where(jobs, func(j *job) bool { return runs[j] > 0 }) {
		p.line(j.Table, fmt.Sprintf("%d more runs for open claims", runs[j]))
	}
}

func (p *progress) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}

// clock writes a time no more exactly than a reader needs it.
func clock(seconds float64) string {
	switch {
	case seconds < 10:
		return fmt.Sprintf("%.2g s", seconds)
	case seconds < 120:
		return fmt.Sprintf("%.0f s", seconds)
	}
	return fmt.Sprintf("%.0f min", seconds/60)
}
