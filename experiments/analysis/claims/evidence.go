package claims

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/internal/plan"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

const (
	// digits is the precision at which effects are judged and stored, so that processors agree.
	digits = 4
	// paperSmallest is the paper's smallest N.
	paperSmallest = 50_000
)

// evidence is the verdict on one claim while it is made, with what its data had and lacked.
// The function that examines a claim adds its tests, and may set its outcome, a caveat or a slip.
type evidence struct {
	Verdict
	run     *analysis.Run
	beside  []*analysis.Run // only the sizes that these have too are read
	control stats.Estimate  // SBM's time over its own

	trials []trial
	scope  string       // the sizes that were compared, if they are not all of the run's
	table  record.Table // of the times that the tests read
	later  map[int]bool // the numbers of the runs that came after the first look

	// Of a claim about threads.
	threads     float64 // the most that ran at once
	confined    bool    // they were kept to like cores
	speedupSize float64

	unmeasured record.Table // the first that it needs and that has no rows
	skipped    bool         // some rows were skipped
	lost       bool         // all rows of some series were skipped
}

// A trial is a test, with what it covers of its claim and what it was worked out from.
type trial struct {
	Test
	part
	line      line
	ofMemory  bool // and not of times
	excusable bool // a failure would not count, so more runs could only favour the claim
}

// planned returns every row of an experiment under the conditions, skipped ones too.
func (e *evidence) planned(experiment record.Table) frame.Frame {
	return e.run.Raw(e.Conditions.Table(experiment))
}

// rows returns the measured rows of one series, and notes what is missing from it.
func (e *evidence) rows(experiment record.Table, series ...frame.Condition) frame.Frame {
	table := e.Conditions.Table(experiment)
	if e.run.Raw(table).Len() == 0 {
		e.unmeasured = cmp.Or(e.unmeasured, table)
	}
	planned := e.run.Raw(table).Where(series...)
	measured := planned.Where(frame.Is("status", record.OK))
	e.skipped = e.skipped || measured.Len() < planned.Len()
	e.lost = e.lost || measured.Len() == 0 && planned.Len() > 0
	measured = e.shared(measured, table, series...)
	e.noteLaterRuns(planned, measured)
	if table != record.Memory {
		e.table = table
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
	table := e.Conditions.Table(experiment)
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
	planned := list.Where(slices.Collect(maps.Keys(effect)), func(key stats.Key) bool { return !e.later[key.Run] })
	return stats.Planned(len(planned)).Median(effect.Values())
}

func (e *evidence) above(p part, limit float64, l line, name string) *trial {
	return e.between(p, limit, math.Inf(1), l, name)
}

func (e *evidence) below(p part, limit float64, l line, name string) *trial {
	return e.between(p, math.Inf(-1), limit, l, name)
}

// between adds a test. The result is valid until the next is added.
func (e *evidence) between(p part, above, below float64, l line, name string) *trial {
	effect := l.perRun(l.Sample)
	test := Test{Key: p.key, Name: name, Effect: e.estimate(effect), Above: above, Below: below}
	if test.measured() {
		test.Sizes, test.Widened = l.sizes(), test.Effect != stats.Median(effect.Values())
	}
	test.Outcome = test.byInterval()
	e.trials = append(e.trials, trial{Test: test, part: p, line: l})
	return &e.trials[len(e.trials)-1]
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
func (e *evidence) having(outcome Outcome) []trial {
	return list.Where(e.trials, func(t trial) bool { return t.Outcome == outcome })
}

func (e *evidence) verdict(c Claim) Verdict {
	e.Claim, e.Statement, e.Rule, e.Formula, e.Where, e.undecided = c.Name, c.Statement, c.Rule, c.Figure == "", "not tested", e.pursuable()
	for _, t := range e.trials {
		e.Tests = append(e.Tests, t.Test)
		if t.measured() && !t.ofMemory { // the paper's range is that of its timings
			e.otherSizes = e.otherSizes || t.Sizes.Smallest < paperSmallest || t.Sizes.Largest > PaperSize
		}
	}
	if e.Outcome == "" {
		e.Outcome, e.Reason = e.weigh()
	}
	if e.Tested() {
		e.Where = e.where()
		e.qualify()
	}
	if e.otherSizes {
		e.Reason += "; " + OtherSizes
	}
	if e.skipped && e.Outcome != NotTestable {
		e.Reason += "; some runs were skipped"
	}
	if e.Outcome == Inconclusive {
		e.Settle = e.settle(c)
	}
	return e.Verdict
}

func (e *evidence) weigh() (Outcome, string) {
	holding, failing, open := len(e.having(Holds)), len(e.having(DoesNotHold)), e.having(Inconclusive)
	tally := fmt.Sprintf("tests: %d for, %d against, %d open", holding, failing, len(open))
	switch {
	case failing > 0:
		return DoesNotHold, tally
	case holding > 0 && len(open) == 0:
		return Holds, tally
	case e.unmeasured != "":
		return Inconclusive, fmt.Sprintf("the %s experiment was not run", e.unmeasured)
	case e.lost:
		return NotTestable, "the runs that it needs were skipped, for lack of memory or time"
	case len(open) == 0 || slices.ContainsFunc(open, func(t trial) bool { return !t.measured() }):
		return Inconclusive, "the run lacks the sizes or thread counts that it needs"
	case slices.ContainsFunc(open, func(t trial) bool { return !t.Effect.Bounded() }):
		return Inconclusive, FewRuns
	}
	return Inconclusive, tally
}
