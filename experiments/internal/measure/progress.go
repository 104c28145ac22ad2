package measure

import (
	"fmt"
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/parallelddm/parallel-ddm/experiments/record"
)

const barSteps = 1000

// progress tells how far a session is. It writes between runs, never during one.
type progress struct {
	out        io.Writer
	bar        *progressbar.ProgressBar // nil unless out is a terminal
	now        func() time.Time
	budgetLeft func() float64
	jobs       []*job
	mayTakeAll bool // open questions get the time that is left

	current             *job
	start, begun, shown time.Time
	// The seconds that this sitting's finished jobs took, and their modelled effort, give the host's pace.
	took, modelled float64
	currentEffort  float64
}

func newProgress(out io.Writer, now func() time.Time, jobs []*job, budgetLeft func() float64) *progress {
	p := &progress{out: out, now: now, budgetLeft: budgetLeft, jobs: jobs, start: now(), shown: now()}
	if file, ok := out.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		p.bar = progressbar.NewOptions(barSteps, progressbar.OptionSetWriter(out), progressbar.OptionSetWidth(20),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false), progressbar.OptionShowDescriptionAtLineEnd())
	}
	return p
}

func (p *progress) begin(j *job) {
	p.current, p.begun, p.currentEffort = j, p.now(), j.effortLeft()
	p.show(0)
}

// show reports that the current job is at the given run, or 0 for its warm-up.
func (p *progress) show(run int) {
	interval := 30 * time.Second
	if p.bar != nil {
		interval = 200 * time.Millisecond
	}
	if p.now().Sub(p.shown) < interval && (p.bar == nil || p.bar.IsStarted()) {
		return
	}
	p.shown = p.now()
	stage := "warming up"
	if run >= firstExtraRun {
		stage = "more runs for open claims"
	} else if run > 0 {
		stage = fmt.Sprintf("run %d of %d", run, p.current.Runs)
	}
	left, bound := p.budgetLeft(), "up to"
	if !p.mayTakeAll {
		left, bound = p.secondsLeft(run > 0), "about"
	}
	text := fmt.Sprintf("%s, %s; %s %s left", p.current.Table, stage, bound, clock(max(left, 1)))
	if p.bar == nil {
		fmt.Fprintf(p.out, "  %s\n", text)
		return
	}
	spent := p.now().Sub(p.start).Seconds()
	p.bar.Describe(text)
	_ = p.bar.Set(min(int(barSteps*spent/(spent+left+1)), barSteps-1)) // a bar that fails must not stop the measuring
}

// secondsLeft takes the current job's costs once they are known, and the model at the pace so far for the rest.
func (p *progress) secondsLeft(warm bool) float64 {
	took, modelled := p.took, p.modelled
	var known, unknown float64
	if warm {
		known = p.current.workLeft()
		took, modelled = took+p.now().Sub(p.begun).Seconds()+known, modelled+p.currentEffort
	}
	for _, j := range p.jobs {
		if j != p.current || !warm {
			unknown += j.effortLeft()
		}
	}
	if modelled > 0 {
		unknown *= took / modelled
	}
	return max(known, min(known+unknown, p.budgetLeft()))
}

// end prints a line that stays.
func (p *progress) end(j *job) {
	count := map[record.Status]int{}
	for _, row := range j.rows {
		count[row.Status]++
	}
	text := fmt.Sprintf("%d runs", count[record.OK])
	if j == p.current {
		seconds := p.now().Sub(p.begun).Seconds()
		p.took, p.modelled = p.took+seconds, p.modelled+p.currentEffort
		text += " in " + clock(seconds)
	} else {
		text += ", measured before"
	}
	if n := count[record.SkippedMemory]; n > 0 {
		text += fmt.Sprintf("; %d skipped for lack of memory", n)
	}
	if n := count[record.SkippedBudget]; n > 0 {
		text += fmt.Sprintf("; %d skipped for lack of time (see --budget)", n)
	}
	if n := count[record.Failed]; n > 0 {
		text += fmt.Sprintf("; %d failed", n)
	}
	if len(j.Points) == 0 {
		text = "does not apply to this host"
	}
	p.clear()
	fmt.Fprintf(p.out, "%-21s %s\n", j.Table, text)
}

// endExtra says where the time for open questions went.
func (p *progress) endExtra(jobs []*job) {
	p.clear()
	for _, j := range jobs {
		if j.extraRuns > 0 {
			fmt.Fprintf(p.out, "%-21s %d more runs for open claims in %s\n", j.Table, j.extraRuns, clock(j.extraSeconds))
		}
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
