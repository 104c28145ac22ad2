package claims

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/go-gota/gota/series"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
)

// Beside judges the set's run again, at the sizes that the other runs have too, so that their effects can be compared.
// A test with no such size keeps its own. Its Sizes tell which is the case.
func (s Set) Beside(others ...*analysis.Run) Set { return judge(s.run, s.Conditions, others) }

// Against says where the verdicts of the reference run differ from these.
func (s Set) Against(reference Set) string {
	opening := prose.Capital(string(s.Conditions)) + ", the reference run "
	if len(reference.Verdicts) == 0 {
		return opening + "has no verdicts."
	}
	var differences notes
	for _, v := range s.Verdicts {
		switch other := reference.On(v.Claim); {
		case other.Outcome == v.Outcome || other.Outcome == "":
		case v.Decided() && other.Decided():
			differences.add("finds the opposite on %s", v.Claim)
		case other.Decided():
			differences.add("decides %s", v.Claim)
		case v.Decided():
			differences.add("does not decide %s", v.Claim)
		default:
			differences.add("leaves %s open for another reason", v.Claim)
		}
	}
	if differences == nil {
		return opening + "has the same verdicts."
	}
	return opening + strings.Join(differences.filled(), "; it ") + "."
}

// LeadsAgainst sets ITM's leads beside those of the reference run. It is empty unless both have some.
func (s Set) LeadsAgainst(reference Set) string {
	if !s.On(Central).Tested() || !reference.On(Central).Tested() {
		return ""
	}
	here, sizes := s.Beside(reference.run).leads()
	there, theirSizes := reference.Beside(s.run).leads()
	if sizes != theirSizes {
		return fmt.Sprintf("The two share no range of sizes, and ITM's lead depends on N. There, at %s, it is %s.", theirSizes, prose.List(there))
	}
	if _, all := s.leads(); all == sizes {
		return fmt.Sprintf("There, at the same sizes, ITM's lead is %s.", prose.List(there))
	}
	return fmt.Sprintf("At %s, which both have, ITM's lead is %s here, and %s there.", sizes, prose.List(here), prose.List(there))
}

// Agreement says on which claims several runs agree. The sets must be under the same conditions.
func Agreement(sets ...Set) string {
	var opposed []string
	var agreed notes
	for _, c := range All() {
		var judged, holds, fails, slips bool
		for _, set := range sets {
			v := set.On(c.Name)
			judged, holds, fails, slips = judged || v.Outcome != "", holds || v.Outcome == Holds, fails || v.Outcome == DoesNotHold, slips || v.Slip != ""
		}
		switch {
		case holds && fails:
			opposed = append(opposed, c.Name)
		case holds:
			agreed.add("Every run that decides bears out %s.", c.Name)
		case slips:
			agreed.add("%s is a slip in a printed bound.", c.Name)
		case fails:
			agreed.add("Every run that decides is against %s.", c.Name)
		case judged:
			agreed.add("No run decides %s.", c.Name)
		}
	}
	opening := "no two runs contradict each other"
	if opposed != nil {
		opening = "the runs contradict each other on " + prose.List(opposed)
	}
	return fmt.Sprintf("%s, %s. %s", prose.Capital(string(sets[0].Conditions)), opening, strings.Join(agreed.filled(), " "))
}

// SideBySide gives a row for each claim under each of the conditions that any
// of the runs is reported under. Its columns are claim, conditions, and then the
// outcome in each run, named after the run's folder. A cell is empty if the
// run's format has no such measurements.
func SideBySide(runs ...*analysis.Run) frame.Frame {
	var outcomes grid
	err := eachVerdict(runs, nil, func(run int, v Verdict) {
		outcomes.cells(len(runs), v.Claim, string(v.Conditions))[run] = string(v.Outcome)
	})
	if err != nil {
		return frame.Failed(err)
	}
	return textFrame(withRunNames([]string{"claim", "conditions"}, runs), outcomes)
}

// EffectsSideBySide is like [SideBySide], with a row for each test, and at the sizes that the runs share
// as in [Set.Beside]. Its columns are claim, conditions, test, needs, the effect in each run, and sizes.
func EffectsSideBySide(runs ...*analysis.Run) frame.Frame {
	var effects, sizes grid
	err := eachVerdict(runs, runs, func(run int, v Verdict) {
		for _, t := range v.Tests {
			keys := []string{v.Claim, string(v.Conditions), t.Name, t.Needs()}
			effects.cells(len(runs), keys...)[run], sizes.cells(len(runs), keys...)[run] = t.Found(), t.Sizes.String()
		}
	})
	if err != nil {
		return frame.Failed(err)
	}
	keyNames := []string{"claim", "conditions", "test", "needs"}
	runNames := withRunNames(append(keyNames, "sizes"), runs)[len(keyNames)+1:]
	for i, row := range sizes {
		var distinct notes
		var texts []string
		for run, text := range row[len(keyNames):] {
			distinct.add(text, runNames[run])
		}
		for _, n := range distinct {
			if len(distinct) == 1 {
				n.Claims = nil
			}
			texts = append(texts, n.String())
		}
		effects[i] = append(effects[i], strings.Join(texts, "; "))
	}
	return textFrame(slices.Concat(keyNames, runNames, []string{"sizes"}), effects)
}

// eachVerdict visits the verdicts of several runs by claim, then by conditions, and then by run.
func eachVerdict(runs, beside []*analysis.Run, visit func(run int, v Verdict)) error {
	var sets []Set
	for _, conditions := range analysis.ConditionsOf(runs...) {
		for _, run := range runs {
			if sets = append(sets, judge(run, conditions, beside)); run.Err() != nil {
				return fmt.Errorf("%s: %w", run.Dir, run.Err())
			}
		}
	}
	for _, c := range All() {
		for i, set := range sets {
			v := set.On(c.Name)
			if v.Formula { // the same measurements in every format, so one row
				v.Conditions = analysis.Tuned
			}
			if v.Outcome != "" {
				visit(i%len(runs), v)
			}
		}
	}
	return nil
}

// A grid has rows that start with their keys.
type grid [][]string

// cells returns the n cells after the keys of a row, which it adds if it is new.
func (g *grid) cells(n int, keys ...string) []string {
	i := slices.IndexFunc(*g, func(row []string) bool { return slices.Equal(row[:len(keys)], keys) })
	if i < 0 {
		i, *g = len(*g), append(*g, slices.Concat(keys, make([]string, n)))
	}
	return (*g)[i][len(keys):]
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

func textFrame(names []string, rows [][]string) frame.Frame {
	columns := make([]series.Series, len(names))
	for i, name := range names {
		cells := make([]string, len(rows))
		for j, row := range rows {
			cells[j] = row[i]
		}
		columns[i] = series.New(cells, series.String, name)
	}
	return frame.New(columns...)
}
