package claims

import (
	"fmt"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
)

// Findings are all that a run says about the paper.
type Findings struct {
	Run *analysis.Run
	// Headline says whether the paper replicates.
	Headline string
	// Sets has the verdicts under each of the run's conditions.
	Sets []Set
	// Noise says in sentences how steady the host was. Show them beside the verdicts.
	Noise []string
	// Loss is about ITM's loss at alpha 100, and Win about its lead where pairs are few.
	Loss, Win Cause
}

// A Set is the verdicts of one run under one of the conditions.
type Set struct {
	Conditions analysis.Conditions
	Verdicts   []Verdict

	run *analysis.Run
}

// Find judges a run.
func Find(run *analysis.Run) (*Findings, error) {
	f := &Findings{Run: run, Noise: prose.NonEmpty(controlInWords(run), dearFaults(run)), Loss: whyITMLoses(run), Win: whyITMWins(run)}
	for _, conditions := range run.Conditions() {
		f.Sets = append(f.Sets, judge(run, conditions, nil))
	}
	f.Headline = f.Sets[0].headline()
	if err := run.Err(); err != nil {
		return nil, fmt.Errorf("%s: %w", run.Dir, err)
	}
	return f, nil
}

// Under returns the verdicts under any conditions. There are none if the run's format has no such measurements.
func (f *Findings) Under(conditions analysis.Conditions) Set { return judge(f.Run, conditions, nil) }

// On returns the verdict on a claim. It has no outcome if the set lacks the claim.
func (s Set) On(claim string) Verdict {
	if i := slices.IndexFunc(s.Verdicts, func(v Verdict) bool { return v.Claim == claim }); i >= 0 {
		return s.Verdicts[i]
	}
	return Verdict{}
}

// count returns how many claims about the paper's experiments have one of the outcomes.
func (s Set) count(outcomes ...Outcome) int {
	return len(list.Where(s.Verdicts, func(v Verdict) bool { return !v.Formula && slices.Contains(outcomes, v.Outcome) }))
}

func (s Set) headline() string {
	var headline string
	switch failed := s.count(DoesNotHold); {
	case s.Conditions != analysis.Published:
		return "This run cannot say whether the paper replicates: it is of format version 1, which sets a tuned SBM against an ITM that is not tuned."
	case failed == 0 && s.On(Central).Outcome != Holds:
		return "This run does not settle whether the paper replicates."
	case s.count(DoesNotHold, Inconclusive, NotTestable) == 0:
		headline = "The paper replicates"
	case failed == 0:
		headline = "The paper replicates, as far as this run decides"
	case s.count(Holds) == 0:
		headline = "The paper does not replicate, as far as this run decides"
	default:
		headline = "The paper replicates in part"
	}
	if s.On(Central).otherSizes {
		headline += ", at sizes outside the paper's range"
	}
	return headline + "."
}

// Tally counts the outcomes.
func (s Set) Tally() string {
	count := func(claims []string) string { return fmt.Sprint(len(claims)) }
	return fmt.Sprintf("Of the paper's %d claims, %s.", len(s.Verdicts), prose.List(byOutcome(s.Verdicts, count)))
}

// byOutcome has a clause for each outcome, such as "C1 and C3 hold". Its subject is made from the names of the claims.
func byOutcome(verdicts []Verdict, subject func(claims []string) string) (clauses []string) {
	for _, kind := range []struct{ label, one, many string }{
		{"holds", "holds", "hold"}, {"does not hold", "does not hold", "do not hold"},
		{"does not hold as printed", "has a slip in a printed bound", "have slips in printed bounds"},
		{"inconclusive", "is inconclusive", "are inconclusive"}, {"not testable", "is not testable", "are not testable"},
	} {
		having := list.Where(verdicts, func(v Verdict) bool { return v.Label() == kind.label })
		claims := list.Map(having, func(v Verdict) string { return v.Claim })
		if len(claims) == 1 {
			clauses = append(clauses, subject(claims)+" "+kind.one)
		} else if len(claims) > 1 {
			clauses = append(clauses, subject(claims)+" "+kind.many)
		}
	}
	return clauses
}

// leads returns ITM's lead over all sizes at each alpha that has one, as in "8 at alpha 0.01".
// It names the sizes too, because the lead grows with N.
func (s Set) leads() (factors []string, sizes Sizes) {
	var ends []float64
	for _, alpha := range alphas() {
		if t := s.lead(alpha); t.measured() {
			factors, ends = append(factors, fmt.Sprint(stats.Format(t.Effect.Value, 3), " at alpha ", alpha)), append(ends, t.Sizes.Smallest, t.Sizes.Largest)
		}
	}
	return factors, sizesOf(ends)
}

func (s Set) lead(alpha float64) Test { return s.On(Central).Test(fmt.Sprintf("lead/%v/all", alpha)) }

// Leads says how much faster than SBM the sequential ITM is. It is empty if that was not measured.
func (s Set) Leads() string {
	factors, sizes := s.leads()
	if len(factors) == 0 {
		return ""
	}
	factors[0] = strings.Replace(factors[0], " at ", " times as fast as SBM at ", 1)
	meaning := map[Outcome]string{DoesNotHold: "So it loses at alpha %s.", Inconclusive: "The runs do not settle which is faster at alpha %s."}
	if s.Conditions == analysis.Published {
		meaning[DoesNotHold] = "So it loses at alpha %s, where the paper has it ahead."
	}
	var meanings notes
	for _, outcome := range []Outcome{DoesNotHold, Inconclusive} { // "So" must follow the numbers
		for _, alpha := range alphas() {
			if t := s.lead(alpha); t.measured() && t.Outcome == outcome {
				meanings.add(meaning[outcome], fmt.Sprint(alpha))
			}
		}
	}
	text := fmt.Sprintf("%s, at %s, ITM on one thread is %s.", prose.Capital(string(s.Conditions)), sizes, prose.List(factors))
	return strings.Join(append([]string{text}, meanings.filled()...), " ")
}
