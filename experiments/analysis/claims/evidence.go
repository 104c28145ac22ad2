package claims

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/internal/plan"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

const (
	// digits is the precision at which effects are judged and stored, so that processors agree.
	digits = 4
	// paperSmallest is the paper's smallest N.
	paperSmallest = 50_000
)

// evidence collects the tests of one claim, and what its data lacked.
type evidence struct {
	run        *analysis.Run
	conditions analysis.Conditions
	beside     []*analysis.Run // only the sizes that these have too are read
	control    stats.Estimate  // SBM's time over its own

	tests      []Test
	parts      []part       // one for each test
	scope      string       // the sizes that were compared, if they are not all of the run's
	table      record.Table // of the times that the tests read
	later      map[int]bool // the numbers of the runs that came after the first look
	correlated []string     // the tests whose runs are not independent, in words
	notes      []string     // caveats that only this claim has

	slip, explanation string // as in Verdict

	// Of a claim about threads.
	threads     float64 // the most that ran at once
	confined    bool    // they were kept to like cores
	siblings    bool    // it needs hyperthreads
	speedupSize float64
	excused     string // why a test that failed leaves the claim open

	unfit      string         // why the host cannot test the claim
	unmeasured []record.Table // needed, and without rows
	sizes      []float64      // the N of the times used
	skipped    bool           // some rows were skipped
	lost       bool           // all rows of some series were skipped
}

// planned returns every row of an experiment under the conditions, skipped ones too.
func (e *evidence) planned(experiment record.Table) frame.Frame {
	return e.run.Raw(e.conditions.Table(experiment))
}

// rows returns the measured rows of one series, and notes what is missing from it.
func (e *evidence) rows(experiment record.Table, series ...frame.Condition) frame.Frame {
	table := e.conditions.Table(experiment)
	if e.run.Raw(table).Len() == 0 && !slices.Contains(e.unmeasured, table) {
		e.unmeasured = append(e.unmeasured, table)
	}
	planned := e.run.Raw(table).Where(series...)
	measured := planned.Where(frame.Is("status", record.OK))
	e.skipped = e.skipped || measured.Len() < planned.Len()
	e.lost = e.lost || measured.Len() == 0 && planned.Len() > 0
	measured = e.shared(measured, table, series...)
	e.noteLaterRuns(planned, measured)
	if table != record.Memory { // the paper's range is that of its timings
		e.table, e.sizes = table, append(e.sizes, measured.Levels("extents")...)
	}
	return measured
}

// shared narrows the rows of a series to the sizes that the runs beside this one have measured too.
// A run that lacks the series does not count. If no size is shared, all rows stay.
func (e *evidence) shared(rows frame.Frame, table record.Table, series ...frame.Condition) frame.Frame {
	narrowed := rows
	for _, other := range e.beside {
		if theirs := other.Raw(table).Where(series...).Where(frame.Is("status", record.OK)); theirs.Len() > 0 {
			narrowed = narrowed.Where(frame.Equals("extents", theirs.Levels("extents")...))
		}
	}
	if narrowed.Len() == 0 {
		return rows
	}
	return narrowed
}

// largest returns the largest size that an experiment has measured, or 0.
func (e *evidence) largest(experiment record.Table) float64 {
	table := e.conditions.Table(experiment)
	return sizesOf(e.shared(e.run.Measured(table), table).Levels("extents")).Largest
}

// noteLaterRuns finds the runs of a series that were not planned at first: those that were added to an
// open test, and those of a sitting that asked for more runs or time than the one that began the series.
func (e *evidence) noteLaterRuns(planned, measured frame.Frame) {
	if e.run.Manifest.Version < record.Version4 || measured.Len() == 0 {
		return
	}
	asked := func(sitting float64) (s record.Sitting) {
		if all := e.run.Manifest.Sittings; 1 <= sitting && int(sitting) <= len(all) {
			s = all[int(sitting)-1]
		}
		return s
	}
	first, sittings := asked(slices.Min(planned.Floats("sitting"))), measured.Floats("sitting")
	for i, run := range measured.Floats("run") {
		if s := asked(sittings[i]); run >= plan.FirstAddedRun || s.Runs != first.Runs || s.BudgetSeconds > first.BudgetSeconds {
			e.later[int(run)] = true
		}
	}
}

// estimate gives an effect the interval that its folder's format calls for, so that stored runs keep their outcomes.
func (e *evidence) estimate(effect stats.Sample) stats.Estimate {
	if m := e.run.Manifest; m.Version < record.Version4 {
		return stats.Looks(m.FirstLook).Median(effect.Values())
	}
	var planned stats.Planned
	for key := range effect {
		if !e.later[key.Run] {
			planned++
		}
	}
	return planned.Median(effect.Values())
}

func (e *evidence) above(p part, limit float64, effect stats.Sample, name string) {
	e.between(p, limit, math.Inf(1), effect, name)
}

func (e *evidence) below(p part, limit float64, effect stats.Sample, name string) {
	e.between(p, math.Inf(-1), limit, effect, name)
}

// between adds a test. Its effect has one number for each run.
func (e *evidence) between(p part, above, below float64, effect stats.Sample, name string) {
	test := Test{Key: p.key, Name: name, Effect: e.estimate(effect), Above: above, Below: below}
	if test.measured() {
		test.Sizes, test.Widened = p.sizes, test.Effect != stats.Median(effect.Values())
	}
	test.Outcome = test.byInterval()
	e.tests, e.parts = append(e.tests, test), append(e.parts, p)
	if r, significant := serialCorrelation(effect.Values()); significant {
		e.correlated = append(e.correlated, fmt.Sprintf("%s in “%s”", stats.Format(r, 2), name))
	}
}

func (t Test) byInterval() Outcome {
	low, high := stats.Round(t.Effect.Low, digits), stats.Round(t.Effect.High, digits)
	switch {
	case !t.Effect.Bounded():
	case t.Above < low && high < t.Below:
		return Holds
	case high <= t.Above || t.Below <= low:
		return DoesNotHold
	}
	return Inconclusive
}

// having returns the tests with an outcome.
func (e *evidence) having(outcome Outcome) []Test {
	return slices.DeleteFunc(slices.Clone(e.tests), func(t Test) bool { return t.Outcome != outcome })
}

func (e *evidence) verdict(c Claim) Verdict {
	v := Verdict{
		Claim: c.Name, Statement: c.Statement, Rule: c.Rule, Formula: c.Figure == "", Conditions: e.conditions,
		Tests: e.tests, Where: "not tested", Slip: e.slip, explanation: e.explanation, undecided: e.undecided(),
	}
	v.Outcome, v.Reason = e.weigh()
	reasons := []string{v.Reason}
	if sizes := sizesOf(e.sizes); sizes.Largest > PaperSize || 0 < sizes.Smallest && sizes.Smallest < paperSmallest {
		v.otherSizes, reasons = true, append(reasons, OtherSizes)
	}
	for _, limit := range reasons {
		if limit == FewRuns || limit == OtherSizes {
			v.Caveats = append(v.Caveats, prose.Capital(limit)+".")
		}
	}
	if e.skipped && v.Outcome != NotTestable {
		reasons = append(reasons, "some runs were skipped")
	}
	v.Reason = strings.Join(reasons, "; ")
	if v.Tested() {
		v.Where, v.Caveats = e.where(), append(v.Caveats, e.caveats()...)
	}
	if v.Outcome == Inconclusive {
		v.Settle = e.settle(c, v.undecided)
	} else if v.Outcome == NotTestable && e.siblings {
		v.Settle = e.forHyperthreads()
	}
	return v
}

func (e *evidence) weigh() (Outcome, string) {
	holding, failing, open := len(e.having(Holds)), len(e.having(DoesNotHold)), e.having(Inconclusive)
	tally := fmt.Sprintf("tests: %d for, %d against, %d open", holding, failing, len(open))
	switch {
	case e.unfit != "":
		return NotTestable, e.unfit
	case failing > 0:
		return DoesNotHold, tally
	case holding > 0 && len(open) == 0:
		return Holds, tally
	case e.excused != "":
		return Inconclusive, e.excused
	case len(e.unmeasured) > 0:
		return Inconclusive, fmt.Sprintf("the %s experiment was not run", e.unmeasured[0])
	case e.lost:
		return NotTestable, "the runs that it needs were skipped, for lack of memory or time"
	case len(open) == 0 || slices.ContainsFunc(open, func(t Test) bool { return !t.measured() }):
		return Inconclusive, "the run lacks the sizes or thread counts that it needs"
	case slices.ContainsFunc(open, Test.unbounded):
		return Inconclusive, FewRuns
	}
	return Inconclusive, tally
}

func (t Test) unbounded() bool { return !t.Effect.Bounded() }
