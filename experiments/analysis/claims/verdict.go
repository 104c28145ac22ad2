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
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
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

// Limits of the data that a [Verdict]'s Reason can contain. Its Caveats then have them too.
const (
	FewRuns    = "there are too few runs for an interval"
	OtherSizes = "N is outside the paper's range"
)

// A Verdict is the outcome of one claim, with its evidence.
type Verdict struct {
	Claim     string // such as "C1"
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
	// Settle is a sentence on what would decide a claim that is left open. It may quote a command in backticks.
	Settle string
	// Formula is set if the claim is about formulas, and not about one of the paper's experiments.
	Formula bool
	// Slip is a phrase that says so, if the claim fails for a slip in a printed formula.
	Slip string

	explanation string // of the slip
	otherSizes  bool
	undecided   []UndecidedTest
}

// A Test compares an effect with the open range from Above to Below, either of which may be infinite.
type Test struct {
	Name         string
	Effect       stats.Estimate // judged to four significant digits
	Above, Below float64
	Outcome      Outcome

	// Key finds the test among those of its claim, as in "lead/100/largest". Unlike the name, it is never reworded.
	Key   string
	Sizes Sizes
	// Widened is set if the interval allows for several looks, and is wider than the ordinary one.
	Widened bool
}

// Sizes are the ends of the range of N that an effect was measured over.
type Sizes struct{ Smallest, Largest float64 }

// String is as in "N = 50,000 to 500,000", and empty if nothing was measured.
func (s Sizes) String() string {
	if s.Largest == 0 {
		return ""
	}
	return "N = " + strings.Join(slices.Compact([]string{prose.Whole(s.Smallest), prose.Whole(s.Largest)}), " to ")
}

func sizesOf(sizes []float64) Sizes {
	if len(sizes) == 0 {
		return Sizes{}
	}
	return Sizes{slices.Min(sizes), slices.Max(sizes)}
}

// Judge returns the verdicts on all claims, in order, under the first of
// the run's conditions: as published, unless the run is of format version 1.
func Judge(run *analysis.Run) ([]Verdict, error) { return JudgeUnder(run, run.Conditions()[0]) }

// JudgeUnder returns the verdicts under the given conditions. A claim about formulas is
// judged once, on the library's sparse results, and comes with the first of the run's conditions.
func JudgeUnder(run *analysis.Run, conditions analysis.Conditions) ([]Verdict, error) {
	if !run.Has(conditions) {
		return nil, fmt.Errorf("a run of format version %d has no measurements under the conditions %q: choose from %q",
			run.Manifest.Version, conditions, run.Conditions())
	}
	return judge(run, conditions, nil).Verdicts, run.Err()
}

// judge reads only the sizes that the run shares with those beside it. The set is empty if its format lacks the conditions.
func judge(run *analysis.Run, conditions analysis.Conditions, beside []*analysis.Run) Set {
	set, reported, control := Set{Conditions: conditions, run: run}, run.Conditions(), controlRatio(run)
	for _, c := range All() {
		e := evidence{Verdict: Verdict{Conditions: conditions}, run: run, beside: beside, control: control, later: map[int]bool{}}
		if !run.Has(conditions) || c.Figure == "" && conditions != reported[0] {
			continue
		}
		if c.Figure == "" {
			e.Conditions = reported[len(reported)-1]
		}
		c.examine(&e)
		set.Verdicts = append(set.Verdicts, e.verdict(c))
	}
	return set
}

// Test returns the test with the given key, or one with no data.
func (v Verdict) Test(key string) Test {
	if i := slices.IndexFunc(v.Tests, func(t Test) bool { return t.Key == key }); i >= 0 {
		return v.Tests[i]
	}
	return Test{}
}

// Tested reports whether any of the verdict's tests has an effect.
func (v Verdict) Tested() bool { return slices.ContainsFunc(v.Tests, Test.measured) }

func (t Test) measured() bool { return t.Effect.N > 0 }

// Decided reports whether the claim holds or does not.
func (v Verdict) Decided() bool { return v.Outcome == Holds || v.Outcome == DoesNotHold }

// Deciding returns the test that stands for the verdict: of those with its
// outcome and an effect, the one least favourable to the claim.
func (v Verdict) Deciding() (Test, bool) {
	tests := list.Where(v.Tests, func(t Test) bool { return t.Outcome == v.Outcome && t.measured() })
	if len(tests) == 0 {
		return Test{}, false
	}
	slack := func(t Test) float64 { return min(t.Effect.Value-t.Above, t.Below-t.Effect.Value) }
	return slices.MinFunc(tests, func(a, b Test) int { return cmp.Compare(slack(a), slack(b)) }), true
}

// Label is the outcome as a table shows it. A slip "does not hold as printed".
func (v Verdict) Label() string {
	if v.Slip != "" {
		return string(v.Outcome) + " as printed"
	}
	return strings.TrimSuffix(string(v.Outcome), " on this host")
}

// Detail is Where, after the slip if there is one.
func (v Verdict) Detail() string { return strings.Join(prose.NonEmpty(v.Slip, v.Where), ": ") }

// Remarks are all that a full account of the verdict says beside its tests. They end with Settle.
func (v Verdict) Remarks() []string {
	var widened string
	if slices.ContainsFunc(v.Tests, func(t Test) bool { return t.Widened }) {
		widened = "An interval marked “widened” allows for judging again after more runs, so it is wider than the ordinary one of tables and figures."
	}
	return prose.NonEmpty(slices.Concat([]string{v.explanation}, v.Caveats, []string{widened, v.Settle})...)
}

// String gives the verdict in two sentences, and then a line for each test and remark.
func (v Verdict) String() string {
	lines := []string{fmt.Sprintf("%s, %q, %s: %s (%s). %s.",
		v.Claim, v.Statement, v.Conditions, v.Outcome, v.Reason, prose.Capital(v.Detail()))}
	for _, t := range v.Tests {
		lines = append(lines, fmt.Sprintf("%s: %s", t, t.Outcome))
	}
	return strings.Join(append(lines, v.Remarks()...), "\n  ")
}

// String gives the test's name, its effect at its sizes, and what it needs.
func (t Test) String() string {
	return fmt.Sprintf("%s: %s, needs %s", t.Name, strings.Join(prose.NonEmpty(t.Found(), t.Sizes.String()), " at "), t.Needs())
}

// Found writes the effect with its interval, which it labels if it is widened.
// It has a fourth digit where three would round onto a limit.
func (t Test) Found() string {
	e, text := t.Effect, t.Effect.String()
	onLimit := func(v float64) bool { return stats.Round(v, 3) == t.Above || stats.Round(v, 3) == t.Below }
	if e.Bounded() && (onLimit(e.Low) || onLimit(e.High)) {
		text = fmt.Sprintf("%s [%s, %s]", stats.Format(e.Value, digits), stats.Format(e.Low, digits), stats.Format(e.High, digits))
	}
	if t.Widened {
		text += " (widened)"
	}
	return text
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

// Frame gives a row for each verdict, with the columns claim, statement and outcome, the test,
// effect and needs of [Verdict.Deciding], conditions, where as in [Verdict.Detail], and caveats.
func Frame(verdicts []Verdict) frame.Frame {
	var rows [][]string
	for _, v := range verdicts {
		row := []string{v.Claim, v.Statement, string(v.Outcome), "", "", "", string(v.Conditions), v.Detail(), strings.Join(v.Caveats, " ")}
		if t, ok := v.Deciding(); ok {
			copy(row[3:], []string{t.Name, t.Found(), t.Needs()})
		}
		rows = append(rows, row)
	}
	return textFrame([]string{"claim", "statement", "outcome", "test", "effect", "needs", "conditions", "where", "caveats"}, rows)
}
