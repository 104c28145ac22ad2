package claims

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/internal/topic"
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

// Undecided returns the open tests that more runs could decide. It leaves out
// those whose effect is known to lie within 5% of its limit. A test that failed
// below the paper's size stays open, and is among them until its interval is narrow.
func (v Verdict) Undecided() []UndecidedTest { return v.undecided }

func (t *trial) undecided() (all []UndecidedTest) {
	for i, test := range t.tests {
		reads := t.places[i].reads
		open := test.byInterval() == Inconclusive || test.Outcome == Inconclusive && test.wide()
		if test.Effect.N == 0 || !open || test.reach() <= negligible || reads == nil {
			continue
		}
		u := UndecidedTest{Test: test, Table: t.table}
		read := t.run.Measured(t.table).Where(reads...)
		if baseline := t.places[i].baseline; baseline != nil {
			read = read.Append(t.run.Measured(t.table).Where(baseline...))
		}
		for _, rows := range read.Groups("algorithm", "extents", "alpha", "threads") {
			u.Points = append(u.Points, pointsOf(rows)...)
			u.roundSeconds += stats.Median(rows.Floats("seconds")).Value
		}
		all = append(all, u)
	}
	return all
}

// pointsOf returns the points of rows that differ in nothing but their pinning.
func pointsOf(rows frame.Frame) (points []record.Point) {
	p := record.Point{
		Algorithm: rows.Text("algorithm"), Result: record.Result(rows.Text("result")), Workload: rows.Text("workload"),
		Dims: int(rows.Float("dims")), Extents: int(rows.Float("extents")), Alpha: rows.Float("alpha"), Threads: int(rows.Float("threads")),
	}
	if !slices.Contains(rows.Columns(), "pinning") {
		return []record.Point{p}
	}
	for _, placed := range rows.Groups("pinning") {
		p.Pinning = placed.Text("pinning")
		points = append(points, p)
	}
	return points
}

// limit returns the end of the range that is nearest to the effect.
func (t Test) limit() float64 {
	if math.Abs(t.Effect.Value-t.Above) < math.Abs(t.Effect.Value-t.Below) {
		return t.Above
	}
	return t.Below
}

func (t Test) wide() bool { return t.Effect.High > topic.Narrow*t.Effect.Low }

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
func (t *trial) settle(claim string, undecided []UndecidedTest) string {
	open := slices.DeleteFunc(slices.Clone(t.tests), func(test Test) bool { return test.Outcome != Inconclusive })
	atPaperSize := fmt.Sprintf("%s would measure it at the paper's size, in 10 GB of free memory and at most %d minutes.",
		t.command(claim, 2*defaultMinutes, true), 2*defaultMinutes)
	if t.conditions != analysis.Published {
		atPaperSize = "`make reproduce PROFILE=paper ONLY=speedup RUNS=10 BUDGET=90m` would measure it at the paper's size, in 10 GB of free memory and at most 90 minutes."
	}
	switch {
	case t.excused != "":
		return atPaperSize
	case len(open) == 0 || slices.ContainsFunc(open, func(test Test) bool { return !test.Effect.Bounded() }):
		mayGrow := len(t.run.Manifest.Settings.Sizes)+len(t.run.Manifest.Settings.Threads) == 0 // or it would lack the same again
		return fmt.Sprintf("%s would measure it, in at most %d minutes.", t.command(claim, defaultMinutes, mayGrow), defaultMinutes)
	}

	var reach, runs, seconds float64
	for _, test := range open {
		reach = max(reach, test.reach())
	}
	for _, test := range undecided {
		const checking = 1.5 // a run's whole cost over its timed part
		runs, seconds = max(runs, float64(test.Effect.N)+test.moreRuns()), seconds+checking*test.moreRuns()*test.roundSeconds
	}
	bound := fmt.Sprintf("the effect is within %v%% of its limit", math.Ceil(100*reach))
	if !slices.ContainsFunc(open, func(test Test) bool { return test.limit() != 1 }) {
		bound = fmt.Sprintf("any effect is smaller than %v%%", math.Ceil(100*reach))
	}
	switch {
	case t.threads > 0 && t.threads < paperThreads && !t.confined && (!slices.ContainsFunc(open, Test.wide) || runs > topic.MostRuns):
		return fmt.Sprintf("More cores would settle it: on %s, %s.", prose.Counted(t.threads, "thread"), bound)
	case t.speedupSize > 0 && t.speedupSize < topic.PaperSize:
		return atPaperSize
	case len(undecided) == 0 || runs > topic.MostRuns:
		return fmt.Sprintf("Nothing within reach would settle it: %s.", bound)
	}
	minutes := math.Ceil(seconds/60) + 1
	if !t.canGrow() {
		minutes = max(minutes, defaultMinutes)
	}
	return fmt.Sprintf("%s is likely to settle it, in about %v minutes.", t.command(claim, minutes, true), minutes)
}

// canGrow is false for a folder that no new rows may join, or whose sizes are too small to be worth it.
func (t *trial) canGrow() bool {
	m := t.run.Manifest
	return m.Version >= record.Version3 && (m.Settings.Profile == "standard" || m.Settings.Profile == "paper")
}

// command gives one claim so many more minutes: in the run's own folder if it may and can grow, and else in a new one.
func (t *trial) command(claim string, minutes float64, mayGrow bool) string {
	m, words, only := t.run.Manifest, []string{"make reproduce"}, []record.Table{record.Table(claim)}
	if t.table != "" && !slices.Contains(topic.Of(claim).Tables, t.table) { // a claim's name does not bring its tuned table
		only = append(only, t.table)
		claim += "," + string(t.table)
	}
	option := func(set bool, name, value string) {
		if set && regexp.MustCompile(`[^\w./,:-]`).MatchString(value) {
			words = append(words, name+"='"+strings.ReplaceAll(value, "'", `'\''`)+"'")
		} else if set {
			words = append(words, name+"="+value)
		}
	}
	list := func(numbers []int) string {
		return strings.ReplaceAll(strings.Trim(fmt.Sprint(numbers), "[]"), " ", ",")
	}
	if mayGrow && t.canGrow() {
		option(m.Settings.Profile != "standard", "PROFILE", m.Settings.Profile)
		option(t.run.Dir != "results/"+m.Settings.Profile, "RESULTS", t.run.Dir)
		option(m.Settings.Seed != 1, "SEED", fmt.Sprint(m.Settings.Seed))
		option(len(m.Settings.Sizes) > 0, "SIZES", list(m.Settings.Sizes))
		option(len(m.Settings.Threads) > 0, "THREADS", list(m.Settings.Threads))
		for _, s := range m.Sittings { // the budget counts what the same request has taken already
			if s.Runs == 0 && slices.Equal(s.Only, only) {
				minutes += s.Seconds / 60
			}
		}
	} else {
		option(true, "RESULTS", "results/"+string(only[0]))
	}
	return fmt.Sprintf("`%s ONLY=%s BUDGET=%vm`", strings.Join(words, " "), claim, math.Ceil(minutes))
}
