package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/claims"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/internal/chart"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// This file words the answer with which the page and the summary open. Every sentence follows from the verdicts.

// The paper's main claim: ITM is faster than SBM.
const leadClaim = "C2"

// Headline says whether the paper replicates.
func (f *findings) Headline() string {
	set := f.Sets[0].keeping(isExperiment)
	held, failed := set.with(claims.Holds), set.with(claims.DoesNotHold)
	var headline string
	switch {
	case !f.Has(analysis.Published):
		return "This run cannot say whether the paper replicates: it is of format version 1, which sets a tuned SBM against an ITM that is not tuned."
	case len(failed) == 0 && !slices.Contains(held, leadClaim):
		return "This run does not settle whether the paper replicates."
	case len(held) == len(set.Verdicts):
		headline = "The paper replicates"
	case len(failed) == 0:
		headline = "The paper replicates, as far as this run decides"
	case len(held) == 0:
		headline = "The paper does not replicate, as far as this run decides"
	default:
		headline = "The paper replicates in part"
	}
	if strings.Contains(set.On(leadClaim).Reason, claims.OtherSizes) {
		headline += ", at sizes outside the paper's range"
	}
	return headline + "."
}

func isDecided(v claims.Verdict) bool {
	return v.Outcome == claims.Holds || v.Outcome == claims.DoesNotHold
}

// A lead is SBM's time over ITM's at one alpha, over all sizes.
type lead struct {
	Alpha string
	claims.Test
}

// Leads returns those that were measured.
func (s verdictSet) Leads() []lead {
	var leads []lead
	for _, alpha := range paperAlphas() {
		if t := testOf(s.On(leadClaim), fmt.Sprintf("SBM / ITM, alpha %v, all sizes", alpha)); t.Effect.N > 0 {
			leads = append(leads, lead{fmt.Sprint(alpha), t})
		}
	}
	return leads
}

// leadBySize returns SBM's time over ITM's in each run and at each size.
func leadBySize(run *analysis.Run, conditions analysis.Conditions, alpha float64) stats.Sample {
	rows := run.Measured(conditions.Table(record.Sequential)).Where(frame.Equals("alpha", alpha))
	times := func(algorithm string) stats.Sample {
		return rows.Where(frame.Is("algorithm", algorithm)).Sample("extents", "seconds")
	}
	return times("sbm-bitset").Over(times(conditions.ITM()))
}

func leadSizes(run *analysis.Run, conditions analysis.Conditions) string {
	var sizes []float64
	for _, alpha := range paperAlphas() {
		sizes = append(sizes, leadBySize(run, conditions, alpha).Complete().Xs()...)
	}
	if len(sizes) == 0 {
		return ""
	}
	return "N = " + strings.Join(slices.Compact([]string{chart.Number(slices.Min(sizes)), chart.Number(slices.Max(sizes))}), " to ")
}

func paperAlphas() []float64 { return []float64{0.01, 1, 100} }

func (l lead) factor() string { return stats.Format(l.Effect.Value, 3) }

// LeadsInWords is empty if no lead was measured.
func (s verdictSet) LeadsInWords() string {
	var factors []string
	alphasOf := map[claims.Outcome][]string{}
	for _, l := range s.Leads() {
		factors = append(factors, l.factor()+" at alpha "+l.Alpha)
		alphasOf[l.Outcome] = append(alphasOf[l.Outcome], l.Alpha)
	}
	if len(factors) == 0 {
		return ""
	}
	factors[0] = strings.Replace(factors[0], " at ", " times as fast as SBM at ", 1)
	text := fmt.Sprintf("%s, at %s, ITM on one thread is %s", prose.Capital(string(s.Conditions)), s.leadSizes, prose.List(factors))
	if behind := alphasOf[claims.DoesNotHold]; len(behind) > 0 {
		if text += ". So it loses at alpha " + prose.List(behind); s.Conditions == analysis.Published {
			text += ", where the paper has it ahead"
		}
	}
	if open := alphasOf[claims.Inconclusive]; len(open) > 0 {
		text += ". The runs do not settle which is faster at alpha " + prose.List(open)
	}
	return text + "."
}

// QualifiedLeads is for a place that does not show the verdict which the leads belong to.
func (s verdictSet) QualifiedLeads() string {
	leads := s.LeadsInWords()
	if leads == "" {
		return ""
	}
	return strings.Join(append([]string{leads}, qualifiers(*s.On(leadClaim))...), " ")
}

// Tally counts the outcomes of the claims about experiments.
func (s verdictSet) Tally() string {
	s = s.keeping(isExperiment)
	var parts []string
	for _, kind := range []struct {
		outcome   claims.Outcome
		one, many string
	}{
		{claims.Holds, "holds", "hold"}, {claims.DoesNotHold, "does not hold", "do not hold"},
		{claims.Inconclusive, "is inconclusive", "are inconclusive"}, {claims.NotTestable, "is not testable here", "are not testable here"},
	} {
		if n := len(s.with(kind.outcome)); n == 1 {
			parts = append(parts, "1 "+kind.one)
		} else if n > 1 {
			parts = append(parts, fmt.Sprint(n, " ", kind.many))
		}
	}
	return fmt.Sprintf("Of the %d claims about its experiments, %s.", len(s.Verdicts), prose.List(parts))
}

// against says where a set's verdicts differ from those of the reference, which may be nil.
func (s verdictSet) against(reference *findings) string {
	if reference == nil || len(s.Verdicts) == 0 {
		return ""
	}
	theirs := reference.under(s.Conditions)
	if theirs.Verdicts == nil {
		return "The reference run was measured under other conditions, so its verdicts need not agree with these."
	}
	var opposed, onlyHere, onlyThere, differences []string
	for _, v := range s.Verdicts {
		switch other := *theirs.On(v.Claim); {
		case isDecided(v) && isDecided(other) && v.Outcome != other.Outcome:
			opposed = append(opposed, v.Claim)
		case isDecided(v) && !isDecided(other):
			onlyHere = append(onlyHere, v.Claim)
		case !isDecided(v) && isDecided(other):
			onlyThere = append(onlyThere, v.Claim)
		}
	}
	for i, names := range [][]string{opposed, onlyHere, onlyThere} {
		if phrase := []string{"finds the opposite on %s", "leaves %s open", "decides %s"}[i]; len(names) > 0 {
			differences = append(differences, fmt.Sprintf(phrase, prose.List(names)))
		}
	}
	text := "The reference run agrees on every claim, or leaves it open too"
	if len(differences) > 0 {
		text = "Unlike this run, the reference run " + strings.Join(differences, "; it ")
	} else if !slices.ContainsFunc(s.Verdicts, func(v claims.Verdict) bool { return v.Outcome != theirs.On(v.Claim).Outcome }) {
		text = "The reference run has the same verdicts"
	}
	if leads := theirs.Leads(); len(leads) == 3 && len(s.Leads()) > 0 {
		if text += ". ITM's leads there"; theirs.leadSizes != s.leadSizes {
			text += ", at " + theirs.leadSizes + ","
		}
		text += fmt.Sprintf(" are %s, %s and %s", leads[0].factor(), leads[1].factor(), leads[2].factor())
	}
	return text + "."
}
