package report

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/claims"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/table"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// findings are those of package claims, with what the pages and the terminal say of the run itself.
type findings struct {
	*claims.Findings
	*analysis.Run
	Name string // where a page has several runs
}

// find returns nil for no run.
func find(run *analysis.Run, name string) (*findings, error) {
	if run == nil {
		return nil, nil
	}
	found, err := claims.Find(run)
	return &findings{found, run, name}, err
}

// suffixOf follows "verdicts" in the names of a set's files, and the claim in the page's anchors.
func suffixOf(set claims.Set) string {
	if set.Conditions == analysis.Tuned {
		return "-tuned"
	}
	return ""
}

// against compares some sets with the reference run's, and then ITM's leads in the first. It is empty for no reference.
func against(reference *findings, sets ...claims.Set) string {
	if reference == nil {
		return ""
	}
	var sentences []string
	for i, set := range sets {
		theirs := reference.Under(set.Conditions)
		if sentences = append(sentences, set.Against(theirs)); i == 0 {
			sentences = append(sentences, set.LeadsAgainst(theirs))
		}
	}
	return strings.Join(prose.NonEmpty(sentences...), " ")
}

// printable keeps text from a manifest from steering the terminal.
func printable(line string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return unicode.ReplacementChar
		}
		return r
	}, line)
}

// Setting says in a line how and where the run was measured.
func (f *findings) Setting() string {
	m := f.Manifest
	return printable(fmt.Sprintf("profile %s on %s (%s)", m.Settings.Profile, m.Host.CPU, prose.CPUs(m.Host)))
}

// Drift says how far the same point differs between tables, which the intervals of a set leave out.
func (f *findings) Drift(set claims.Set) string { return table.DriftSentence(f.Run, set.Conditions) }

// Gaps says what some of the run's tables lack.
func (f *findings) Gaps(tables []record.Table) []string {
	var gaps []string
	missing := list.Where(tables, func(t record.Table) bool { return !slices.Contains(f.Manifest.Finished, t) && f.Raw(t).Len() == 0 })
	begun := list.Where(tables, func(t record.Table) bool { return !slices.Contains(missing, t) })
	if len(begun) > 0 && len(missing) > len(begun)+2 {
		gaps = append(gaps, "Not run: every experiment but "+inWords(begun)+".")
	} else if len(missing) > 0 {
		gaps = append(gaps, "Not run: "+inWords(missing)+".")
	}
	if unfinished := f.interrupted(tables); len(unfinished) > 0 {
		gaps = append(gaps, "Interrupted: "+inWords(unfinished)+".")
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

func (f *findings) interrupted(tables []record.Table) []record.Table {
	return list.Where(tables, func(t record.Table) bool { return !slices.Contains(f.Manifest.Finished, t) && f.Raw(t).Len() > 0 })
}

func inWords(tables []record.Table) string {
	return prose.List(list.Map(tables, func(t record.Table) string { return string(t) }))
}

// next says what to run for the claims that the set leaves open.
func (f *findings) next(set claims.Set, tables []record.Table) []claims.Note {
	if !f.Has(analysis.Published) || f.Manifest.Settings.Profile == "smoke" {
		return []claims.Note{{Text: "`make reproduce` tests the algorithms as published and at the paper's sizes, in 15 minutes."}}
	}
	unfinished := f.interrupted(tables)
	untried := func(v claims.Verdict) bool { return v.Outcome == claims.Inconclusive && !v.Tested() }
	many := len(list.Where(set.Verdicts, untried)) > 2
	notes := claims.Notes(set.Verdicts, func(v claims.Verdict) []string {
		switch {
		case len(unfinished) > 0 && !v.Tested():
			return nil
		case many && untried(v): // one command, in place of one for each
			return []string{"A plain `make reproduce` measures what these need, in 15 minutes."}
		}
		return []string{v.Settle}
	})
	if len(unfinished) > 0 {
		notes = slices.Insert(notes, 0, claims.Note{Text: "Repeat the command that began this run, and it resumes."})
	}
	return notes
}
