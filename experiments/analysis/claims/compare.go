package claims

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/go-gota/gota/dataframe"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
)

// Beside judges the set's run again, at the sizes that the other runs have too, so that their effects can be compared.
// A test with no such size keeps its own. Its Sizes tell which is the case.
func (s Set) Beside(others ...*analysis.Run) Set { return judge(s.run, s.Conditions, others) }

// Differences gives the outcomes that another run has where they are not these, as in "C4 and C5 hold". It is empty if there are none.
func (s Set) Differences(other Set) string {
	differing := list.Where(other.Verdicts, func(v Verdict) bool { return s.On(v.Claim).Outcome != "" && s.On(v.Claim).Outcome != v.Outcome })
	return strings.Join(byOutcome(differing, prose.List), "; ")
}

// Against says where the verdicts of the reference run differ from these.
func (s Set) Against(reference Set) string {
	opening := prose.Capital(string(s.Conditions)) + ", the reference run "
	if differences := s.Differences(reference); differences != "" {
		return opening + "differs: there " + differences + "."
	} else if len(reference.Verdicts) == 0 {
		return opening + "has no verdicts."
	}
	return opening + "has the same verdicts."
}

// LeadsAgainst sets ITM's leads beside those of the reference run, at the sizes that both have if there are any. It is empty unless both have some.
func (s Set) LeadsAgainst(reference Set) string {
	if !s.On(Central).Tested() || !reference.On(Central).Tested() {
		return ""
	}
	here, sizes := s.Beside(reference.run).leads()
	there, theirSizes := reference.Beside(s.run).leads()
	text := fmt.Sprintf("There, at %s, ITM's lead is %s.", theirSizes, prose.List(there))
	if _, all := s.leads(); all != sizes {
		text += fmt.Sprintf(" Here, at %s, it is %s.", sizes, prose.List(here))
	}
	return text
}

// Agreement says on which claims several runs agree. The sets must be under the same conditions.
func Agreement(sets ...Set) string {
	var opposed []string
	var agreed []Verdict
	for _, c := range All() {
		all := list.Map(sets, func(s Set) Verdict { return s.On(c.Name) })
		if decided := list.Where(all, Verdict.Decided); slices.ContainsFunc(decided, func(v Verdict) bool { return v.Outcome != decided[0].Outcome }) {
			opposed = append(opposed, c.Name)
		} else { // a run that decides speaks for the others, and one that could test the claim for those that could not
			agreed = append(agreed, slices.Concat(decided, list.Where(all, Verdict.Tested), all)[0])
		}
	}
	opening := "no two runs contradict each other"
	if opposed != nil {
		opening = "the runs contradict each other on " + prose.List(opposed)
	}
	return fmt.Sprintf("%s, %s. Taken together, %s.", prose.Capital(string(sets[0].Conditions)), opening, strings.Join(byOutcome(agreed, prose.List), "; "))
}

// SideBySide gives a row for each claim under each of the conditions that any
// of the runs is reported under. Its columns are claim, conditions, and then the
// outcome in each run, named after the run's folder. A cell is empty if the
// run's format has no such measurements.
func SideBySide(runs ...*analysis.Run) frame.Frame {
	return sideBySide(runs, nil, nil, func(v Verdict, put func(cell string, keys ...string)) { put(string(v.Outcome)) })
}

// EffectsSideBySide is like [SideBySide], with a row for each test that has an effect, at the sizes that the runs share as in [Set.Beside].
// Runs that share none have rows of their own. Its columns are claim, conditions, test, needs, the effect in each run, and sizes.
func EffectsSideBySide(runs ...*analysis.Run) frame.Frame {
	effects := sideBySide(runs, runs, []string{"test", "needs", "sizes"}, func(v Verdict, put func(cell string, keys ...string)) {
		for _, t := range list.Where(v.Tests, Test.measured) {
			put(t.Found(), t.Name, t.Needs(), t.Sizes.String())
		}
	})
	return effects.Select(append(list.Where(effects.Columns(), func(name string) bool { return name != "sizes" }), "sizes")...)
}

// sideBySide has a column for each run, and a row for each claim, conditions and further keys under which fill puts a cell.
func sideBySide(runs, beside []*analysis.Run, keyNames []string, fill func(v Verdict, put func(cell string, keys ...string))) frame.Frame {
	var sets []Set
	for _, conditions := range analysis.ConditionsOf(runs...) {
		for _, run := range runs {
			if sets = append(sets, judge(run, conditions, beside)); run.Err() != nil {
				return frame.Failed(fmt.Errorf("%s: %w", run.Dir, run.Err()))
			}
		}
	}
	var rows [][]string
	for _, c := range All() {
		for i, set := range sets {
			v := set.On(c.Name)
			if v.Formula { // the same measurements in every format, so one row
				v.Conditions = analysis.Tuned
			} else if v.Outcome == "" {
				continue
			}
			fill(v, func(cell string, keys ...string) {
				keys = append([]string{v.Claim, string(v.Conditions)}, keys...)
				k := slices.IndexFunc(rows, func(row []string) bool { return slices.Equal(row[:len(keys)], keys) })
				if k < 0 {
					k, rows = len(rows), append(rows, slices.Concat(keys, make([]string, len(runs))))
				}
				rows[k][len(keys)+i%len(runs)] = cell
			})
		}
	}
	return textFrame(withRunNames(append([]string{"claim", "conditions"}, keyNames...), runs), rows)
}

// withRunNames adds the name of each run's folder, with a number if that name is taken.
func withRunNames(names []string, runs []*analysis.Run) []string {
	for _, run := range runs {
		name := filepath.Base(run.Dir)
		for n := 2; slices.Contains(names, name); n++ {
			name = fmt.Sprintf("%s (%d)", filepath.Base(run.Dir), n)
		}
		names = append(names, name)
	}
	return names
}

// textFrame loads one row too many and cuts it off, since gota refuses a table with none.
func textFrame(names []string, rows [][]string) frame.Frame {
	records := slices.Concat([][]string{names}, rows, [][]string{names})
	return frame.From(dataframe.LoadRecords(records, dataframe.DetectTypes(false), dataframe.NaNValues(nil))).Head(len(rows))
}
