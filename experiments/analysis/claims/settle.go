package claims

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/internal/cli"
	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

const (
	// negligible is how close to its limit an effect must be known to lie for more runs to be a waste.
	negligible = 0.05
	// defaultMinutes is enough for any one claim's first runs.
	defaultMinutes = 12
)

// An UndecidedTest is one that more runs of some points could decide.
type UndecidedTest struct {
	Test
	Table  record.Table
	Points []record.Point

	roundSeconds float64 // of one more run of each point
}

// Undecided returns the open tests that more runs could decide. It leaves out a test whose effect is known to lie
// within 5% of its limit, one that looks like needing more than [MostRuns], and one whose failure would not count.
func (v Verdict) Undecided() []UndecidedTest { return v.undecided }

func (e *evidence) pursuable() (all []UndecidedTest) {
	for _, t := range e.having(Inconclusive) {
		hopeless := t.Effect.Bounded() && (t.reach() <= negligible || float64(t.Effect.N)+t.moreRuns() > MostRuns)
		if !t.measured() || t.ofMemory || t.excusable || hopeless {
			continue
		}
		u, keys := UndecidedTest{Test: t.Test, Table: e.table}, []string{"algorithm", "extents", "alpha", "threads"}
		pinned := slices.Contains(e.table.Columns(), "pinning")
		if pinned {
			keys = append(keys, "pinning")
		}
		for _, rows := range t.line.rows().Groups(keys...) {
			p := record.Point{
				Algorithm: rows.Text("algorithm"), Result: record.Result(rows.Text("result")), Workload: rows.Text("workload"),
				Dims: int(rows.Float("dims")), Extents: int(rows.Float("extents")), Alpha: rows.Float("alpha"), Threads: int(rows.Float("threads")),
			}
			if pinned {
				p.Pinning = rows.Text("pinning")
			}
			u.Points, u.roundSeconds = append(u.Points, p), u.roundSeconds+stats.Median(rows.Floats("seconds")).Value
		}
		all = append(all, u)
	}
	return all
}

// limit returns the end of the range that is nearest to the effect.
func (t Test) limit() float64 {
	if math.Abs(t.Effect.Value-t.Above) < math.Abs(t.Effect.Value-t.Below) {
		return t.Above
	}
	return t.Below
}

// reach returns how far the interval reaches from the limit, as a share of it.
func (t Test) reach() float64 { return max(t.Effect.High/t.limit()-1, 1-t.Effect.Low/t.limit()) }

// moreRuns guesses how many more runs would decide the test, or show its effect to be negligible.
func (t Test) moreRuns() float64 {
	e := t.Effect
	half := (e.High - e.Low) / 2
	gap := max(math.Abs(e.Value-t.limit()), half/2, negligible/2*t.limit()) // a wide interval says little about how near the limit is
	return float64(e.N) * max(1, 1.5*half*half/(gap*gap)-1)
}

// settle says what would decide an inconclusive claim.
func (e *evidence) settle(c Claim) string {
	const atPaperSize = "%s would measure it at the paper's size, in 10 GB of free memory and at most %d minutes."
	open, small := e.having(Inconclusive), 0 < e.speedupSize && e.speedupSize < PaperSize
	switch settings := e.run.Manifest.Settings; {
	case len(open) == 0 || slices.ContainsFunc(open, func(t trial) bool { return !t.Effect.Bounded() }):
		mayGrow := len(settings.Sizes)+len(settings.Threads) == 0 // or it would lack the same again
		return fmt.Sprintf("%s would measure it, in at most %d minutes.", e.command(c, defaultMinutes, mayGrow), defaultMinutes)
	case small && e.Conditions == analysis.Published:
		return fmt.Sprintf(atPaperSize, e.command(c, 2*defaultMinutes, true), 2*defaultMinutes)
	case small:
		return fmt.Sprintf(atPaperSize, "`make reproduce PROFILE=paper ONLY=speedup RUNS=10 BUDGET=90m`", 90)
	case len(e.undecided) == 0:
		bounds := list.Map(open, func(t trial) string {
			return fmt.Sprintf("“%s” is within %v%% of %v", t.Name, math.Ceil(100*t.reach()), t.limit())
		})
		if 0 < e.threads && e.threads < host.PaperCPUs && !e.confined {
			return fmt.Sprintf("More cores could settle it: on %s, %s.", prose.Counted(e.threads, "thread"), prose.List(bounds))
		}
		return fmt.Sprintf("Nothing within reach would settle it: %s.", prose.List(bounds))
	}
	var seconds float64
	for _, test := range e.undecided {
		const checking = 1.5 // a run's whole cost over its timed part
		seconds += checking * test.moreRuns() * test.roundSeconds
	}
	minutes, prospect := math.Ceil(seconds/60)+1, "is likely to"
	if !e.canGrow() {
		minutes = max(minutes, defaultMinutes)
	}
	if len(e.undecided) < len(open) { // only a failure of one of them would
		prospect = "may"
	}
	return fmt.Sprintf("%s %s settle it, in about %v minutes.", e.command(c, minutes, true), prospect, minutes)
}

// forHyperthreads says how to test a claim about them. It is empty if the verdict's reason has said so.
func (e *evidence) forHyperthreads() string {
	switch m := e.run.Manifest; {
	case m.Host.LogicalCPUs > m.Host.Cores && m.Probe.Outcome == record.ProbeUnclear && m.Version >= record.Version3:
		return "Repeat the command that began this run while the machine is idle, and it probes the cores again."
	case !host.UnderQuota(m.Host) && (m.Host.LogicalCPUs == m.Host.Cores || m.Host.Cores < 4 || e.run.TopologyDoubt() != ""):
		return "Run `make reproduce ONLY=figure6` on a machine with four or more hyperthreaded cores."
	}
	return ""
}

// canGrow is false for a folder that no new rows may join, or whose sizes are too small to be worth it.
func (e *evidence) canGrow() bool {
	m := e.run.Manifest
	return m.Version >= record.Version4 && (m.Settings.Profile == "standard" || m.Settings.Profile == "paper")
}

// command gives one claim so many more minutes: in the run's own folder if it may and can grow, and else in a new one.
func (e *evidence) command(c Claim, minutes float64, mayGrow bool) string {
	m, words, only := e.run.Manifest, []string{"make reproduce"}, []record.Table{record.Table(c.Name)}
	if e.table != "" && !slices.Contains(c.Tables, e.table) { // a claim's name does not bring its tuned table
		only = append(only, e.table)
	}
	option := func(set bool, name, value string) {
		if set {
			words = append(words, name+"="+cli.ShellWord(value))
		}
	}
	if mayGrow && e.canGrow() {
		option(m.Settings.Profile != "standard", "PROFILE", m.Settings.Profile)
		option(e.run.Dir != "results/"+m.Settings.Profile, "RESULTS", e.run.Dir)
		option(m.Settings.Seed != 1, "SEED", fmt.Sprint(m.Settings.Seed))
		option(len(m.Settings.Sizes) > 0, "SIZES", withCommas(m.Settings.Sizes))
		option(len(m.Settings.Threads) > 0, "THREADS", withCommas(m.Settings.Threads))
		for _, s := range m.Sittings { // the budget counts what the same request has taken already
			if s.Runs == 0 && slices.Equal(s.Only, only) {
				minutes += s.Seconds / 60
			}
		}
	} else {
		option(true, "RESULTS", "results/"+c.Name)
	}
	return fmt.Sprintf("`%s ONLY=%s BUDGET=%vm`", strings.Join(words, " "), withCommas(only), math.Ceil(minutes))
}

func withCommas[T int | record.Table](items []T) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(items), "[]"), " ", ",")
}
