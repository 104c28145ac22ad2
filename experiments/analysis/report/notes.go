package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/claims"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// A note is a sentence about some claims, or about the whole run if it names none.
type note struct {
	claims []string
	Text   string
}

func (n note) String() string {
	if len(n.claims) == 0 {
		return n.Text
	}
	return strings.Join(n.claims, ", ") + ": " + n.Text
}

// notesOn gives each distinct sentence once, with the claims that it is about.
func notesOn(sets []verdictSet, sentences func(claims.Verdict) []string) []note {
	var notes []note
	for _, set := range sets {
		for _, v := range set.Verdicts {
			for _, text := range sentences(v) {
				i := slices.IndexFunc(notes, func(n note) bool { return n.Text == text })
				if i < 0 {
					i, notes = len(notes), append(notes, note{Text: text})
				}
				if !slices.Contains(notes[i].claims, v.Claim) {
					notes[i].claims = append(notes[i].claims, v.Claim)
				}
			}
		}
	}
	return notes
}

// qualifiers are what must be shown wherever a verdict is: its caveats, and the limits that its reason names.
func qualifiers(v claims.Verdict) []string {
	var sentences []string
	for _, limit := range []string{claims.FewRuns, claims.OtherSizes} {
		if strings.Contains(v.Reason, limit) {
			sentences = append(sentences, prose.Capital(limit)+".")
		}
	}
	if isSlip(v) && slices.ContainsFunc(v.Tests, func(t claims.Test) bool { return t.Outcome == claims.DoesNotHold && !showsSlip(t) }) {
		sentences = append(sentences, "Beside the slip, another test of Table I fails too.")
	}
	return append(sentences, v.Caveats...)
}

// remarks are all that a full account of a verdict says beside its tests.
func remarks(v claims.Verdict) []string {
	return slices.Concat(nonEmpty(slipInWords(v)), qualifiers(v), nonEmpty(v.Settle))
}

func nonEmpty(sentences ...string) []string {
	return slices.DeleteFunc(sentences, func(s string) bool { return s == "" })
}

// The one claim that is about formulas, and not about one of the paper's experiments.
const boundsClaim = "C11"

func isExperiment(v claims.Verdict) bool { return v.Claim != boundsClaim }

// isSlip reports whether the verdict fails for what Table I leaves out of ITM's bound.
func isSlip(v claims.Verdict) bool {
	return v.Outcome == claims.DoesNotHold && slices.ContainsFunc(v.Tests, showsSlip)
}

const slipTest = "exponent in 1/alpha of ITM's time"

func showsSlip(t claims.Test) bool {
	return t.Outcome == claims.DoesNotHold && strings.HasPrefix(t.Name, slipTest)
}

// slipInWords is empty for any other verdict.
func slipInWords(v claims.Verdict) string {
	if !isSlip(v) {
		return ""
	}
	text := "Table I's time for ITM leaves out building the tree, and the queries that find nothing. That is a slip in a printed bound, not a failed experiment."
	if t := testOf(&v, slipTest+" without its build / bound"); t.Outcome == claims.DoesNotHold {
		text += " Even without the build, ITM's time over the bound grows as the pairs get fewer, with the exponent " + t.Found() + "."
	}
	return text
}

// gaps says what some of the run's tables lack.
func (f *findings) gaps(tables []record.Table) []string {
	var gaps []string
	finished, unfinished, missing := f.progress(tables)
	if begun := slices.Concat(finished, unfinished); len(begun) > 0 && len(missing) > len(begun)+2 {
		gaps = append(gaps, "Not run: every experiment but "+prose.List(begun)+".")
	} else if len(missing) > 0 {
		gaps = append(gaps, "Not run: "+strings.Join(missing, ", ")+".")
	}
	if len(unfinished) > 0 {
		gaps = append(gaps, "Interrupted: "+strings.Join(unfinished, ", ")+".")
	}
	skipped := 0
	for _, t := range tables {
		skipped += f.Raw(t).Len() - f.Measured(t).Len()
	}
	if skipped > 0 {
		gaps = append(gaps, fmt.Sprintf("Runs skipped for memory or time: %d. They are listed in tables/skipped.csv.", skipped))
	}
	return gaps
}

func (f *findings) progress(tables []record.Table) (finished, unfinished, missing []string) {
	for _, t := range tables {
		switch {
		case slices.Contains(f.Manifest.Finished, t):
			finished = append(finished, string(t))
		case f.Raw(t).Len() == 0:
			missing = append(missing, string(t))
		default:
			unfinished = append(unfinished, string(t))
		}
	}
	return finished, unfinished, missing
}

// next says what to run for the claims that the set leaves open.
func (f *findings) next(set verdictSet, tables []record.Table) []note {
	if !f.Has(analysis.Published) || f.Manifest.Settings.Profile == "smoke" {
		return []note{{Text: "`make reproduce` tests the paper under its own conditions and at its sizes, in 15 minutes."}}
	}
	var notes []note
	_, unfinished, _ := f.progress(tables)
	untried := func(v claims.Verdict) bool { return v.Outcome == claims.Inconclusive && !wasTested(v) }
	if names := set.keeping(untried).with(claims.Inconclusive); len(unfinished) > 0 {
		notes, set = []note{{Text: "Repeat the command that began this run, and it resumes."}}, set.keeping(wasTested)
	} else if len(names) > 2 { // one command, in place of one for each
		notes = []note{{names, "A plain `make reproduce` measures what these need, in 15 minutes."}}
		set = set.keeping(func(v claims.Verdict) bool { return !untried(v) })
	}
	return append(notes, notesOn([]verdictSet{set}, func(v claims.Verdict) []string {
		if v.Settle == "" && awaitsHyperthreads(v) {
			return nonEmpty(f.forHyperthreads())
		}
		return nonEmpty(v.Settle)
	})...)
}

func awaitsHyperthreads(v claims.Verdict) bool {
	return v.Outcome == claims.NotTestable && (v.Claim == "C7" || v.Claim == "C9")
}

// forHyperthreads says how to test the claims about them. It is empty if their reason has said so.
func (f *findings) forHyperthreads() string {
	switch h := f.Manifest.Host; {
	case h.LogicalCPUs > h.Cores && f.Manifest.Probe.Outcome == record.ProbeUnclear && f.Manifest.Version >= record.Version3:
		return "Repeat the command that began this run while the machine is idle, and it probes the cores again."
	case host.UnderQuota(h):
		return ""
	case h.LogicalCPUs == h.Cores || h.Cores < 4 || f.TopologyDoubt() != "":
		return "Run `make reproduce ONLY=figure6` on a machine with four or more hyperthreaded cores."
	}
	return ""
}

func wasTested(v claims.Verdict) bool {
	return slices.ContainsFunc(v.Tests, func(t claims.Test) bool { return t.Effect.N > 0 })
}
