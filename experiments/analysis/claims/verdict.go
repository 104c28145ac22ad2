// Package claims judges the paper's claims C1 to C11 by a run. docs/claims.md explains the rules.
//
// A claim is a list of tests. A test compares the 95% interval of an effect with
// the range that the claim needs, and the claim holds only if every test does.
package claims

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
)

// An Outcome is the answer to a claim or to one of its tests.
type Outcome string

// The four outcomes.
const (
	Holds        Outcome = "holds"
	DoesNotHold  Outcome = "does not hold"
	Inconclusive Outcome = "inconclusive"
	NotTestable  Outcome = "not testable on this host"
)

// Limits of the data that a [Verdict]'s Reason can contain.
const (
	FewRuns    = "there are too few runs for an interval"
	OtherSizes = "N is outside the paper's range"
)

// A Verdict is the outcome of one claim, with its evidence.
type Verdict struct {
	Claim     string // "C1" to "C11"
	Statement string // what the paper says, in our words
	Rule      string
	Outcome   Outcome
	Reason    string // why, in a phrase, with any limits of the data
	Tests     []Test // none if the host or the data allow none

	Conditions analysis.Conditions
	// Where says for which parts the claim held and for which not, as in
	// "held at alpha 0.01 and 1; failed at alpha 100".
	Where string
	// Caveats are sentences on what limits the verdict, such as a loaded host. Show them wherever it is shown.
	Caveats []string
	// Settle is a sentence on what would decide an inconclusive verdict. It may quote a command in backticks.
	Settle string

	undecided []UndecidedTest
}

// A Test compares an effect with the open range from Above to Below, either of which may be infinite.
type Test struct {
	Name         string
	Effect       stats.Estimate // judged to four significant digits
	Above, Below float64
	Outcome      Outcome
}

// Judge returns the verdicts on C1 to C11, in that order, under the first of
// the run's conditions: as published, unless the run is of format version 1.
func Judge(run *analysis.Run) ([]Verdict, error) { return JudgeUnder(run, run.Conditions()[0]) }

// JudgeUnder returns the verdicts on C1 to C10 under the given conditions. C11
// is judged once, on the library's sparse results, and comes with the first of the run's conditions.
func JudgeUnder(run *analysis.Run, conditions analysis.Conditions) ([]Verdict, error) {
	reported := run.Conditions()
	if !run.Has(conditions) {
		return nil, fmt.Errorf("a run of format version %d has no measurements under the conditions %q: choose from %q",
			run.Manifest.Version, conditions, reported)
	}
	var verdicts []Verdict
	for i, r := range rules() {
		t := trial{run: run, conditions: conditions, looks: stats.Looks(run.Manifest.FirstLook)}
		if r.once {
			if conditions != reported[0] {
				continue
			}
			t.conditions = reported[len(reported)-1]
		}
		r.apply(&t)
		outcome, reason := t.conclude()
		v := Verdict{
			Claim: fmt.Sprint("C", i+1), Statement: r.statement, Rule: r.text,
			Outcome: outcome, Reason: reason, Tests: t.tests, Conditions: t.conditions, Where: t.where(),
			Caveats: t.caveats(), undecided: t.undecided(),
		}
		if outcome == Inconclusive {
			v.Settle = t.settle(v.Claim, v.undecided)
		}
		verdicts = append(verdicts, v)
	}
	return verdicts, run.Err()
}

// Deciding returns the test that stands for the verdict: of those with its
// outcome and an effect, the one least favourable to the claim.
func (v Verdict) Deciding() (Test, bool) {
	tests := slices.DeleteFunc(slices.Clone(v.Tests), func(t Test) bool { return t.Outcome != v.Outcome || t.Effect.N == 0 })
	if len(tests) == 0 {
		return Test{}, false
	}
	slack := func(t Test) float64 { return min(t.Effect.Value-t.Above, t.Below-t.Effect.Value) }
	return slices.MinFunc(tests, func(a, b Test) int { return cmp.Compare(slack(a), slack(b)) }), true
}

// String gives the verdict in two sentences, and then a line for each test, caveat and way to settle it.
func (v Verdict) String() string {
	lines := []string{fmt.Sprintf("%s, %q, %s: %s (%s). %s.",
		v.Claim, v.Statement, v.Conditions, v.Outcome, v.Reason, prose.Capital(v.Where))}
	for _, t := range v.Tests {
		lines = append(lines, fmt.Sprintf("  %s: %s", t, t.Outcome))
	}
	for _, note := range append(slices.Clone(v.Caveats), v.Settle) {
		if note != "" {
			lines = append(lines, "  "+note)
		}
	}
	return strings.Join(lines, "\n")
}

// String gives the test's name, its effect and what it needs.
func (t Test) String() string { return fmt.Sprintf("%s: %s, needs %s", t.Name, t.Found(), t.Needs()) }

// Found writes the effect with its interval, and with a fourth digit where three would round onto a limit.
func (t Test) Found() string {
	e := t.Effect
	onLimit := func(v float64) bool { return stats.Round(v, 3) == t.Above || stats.Round(v, 3) == t.Below }
	if e.Bounded() && (onLimit(e.Low) || onLimit(e.High)) {
		return fmt.Sprintf("%s [%s, %s]", stats.Format(e.Value, digits), stats.Format(e.Low, digits), stats.Format(e.High, digits))
	}
	return e.String()
}

// Needs writes the range, as in "> 1" or "1.75 to 2.25".
func (t Test) Needs() string {
	switch {
	case math.IsInf(t.Below, 1):
		return "> " + stats.Format(t.Above, digits)
	case math.IsInf(t.Above, -1):
		return "< " + stats.Format(t.Below, digits)
	}
	return stats.Format(t.Above, digits) + " to " + stats.Format(t.Below, digits)
}

// Frame gives a row for each verdict, with the columns claim, statement and outcome,
// the test, effect and needs of [Verdict.Deciding], conditions and where, and caveats.
func Frame(verdicts []Verdict) frame.Frame {
	var rows [][]string
	for _, v := range verdicts {
		row := []string{v.Claim, v.Statement, string(v.Outcome), "", "", "", string(v.Conditions), v.Where, strings.Join(v.Caveats, " ")}
		if t, ok := v.Deciding(); ok {
			copy(row[3:], []string{t.Name, t.Found(), t.Needs()})
		}
		rows = append(rows, row)
	}
	return textFrame([]string{"claim", "statement", "outcome", "test", "effect", "needs", "conditions", "where", "caveats"}, rows)
}
