package claims

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/internal/topic"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// digits is the precision at which effects are judged and stored, so that processors agree.
const digits = 4

// The paper's range of N.
const paperSmallest, paperLargest = 50_000, topic.PaperSize

// A trial collects the tests of one claim, and what its data lacked.
type trial struct {
	run        *analysis.Run
	conditions analysis.Conditions
	tests      []Test
	places     []place      // one for each test
	scope      string       // the sizes that were compared, if they are not all of the run's
	table      record.Table // of the times that the tests read
	looks      stats.Looks

	// Of a claim about threads.
	threads     float64 // the most that ran at once
	confined    bool    // they were kept to like cores
	speedupSize float64
	excused     string // why a test that failed leaves the claim open

	unfit      string         // why the host cannot test the claim
	unmeasured []record.Table // needed, and without rows
	sizes      []float64      // the N of the times used
	skipped    bool           // some rows were skipped
	lost       bool           // all rows of some series were skipped
}

// planned returns every row of an experiment under the trial's conditions, skipped ones too.
func (t *trial) planned(experiment record.Table) frame.Frame {
	return t.run.Raw(t.conditions.Table(experiment))
}

// rows returns the measured rows of one series, and notes what is missing from it.
func (t *trial) rows(experiment record.Table, series ...frame.Condition) frame.Frame {
	table := t.conditions.Table(experiment)
	if t.run.Raw(table).Len() == 0 && !slices.Contains(t.unmeasured, table) {
		t.unmeasured = append(t.unmeasured, table)
	}
	planned := t.run.Raw(table).Where(series...)
	measured := planned.Where(frame.Is("status", record.OK))
	t.skipped = t.skipped || measured.Len() < planned.Len()
	t.lost = t.lost || measured.Len() == 0 && planned.Len() > 0
	if table != record.Memory { // the paper's range is that of its timings
		t.table, t.sizes = table, append(t.sizes, measured.Levels("extents")...)
	}
	return measured
}

func (t *trial) above(p place, limit float64, effect stats.Estimate, name string, args ...any) {
	t.between(p, limit, math.Inf(1), effect, name, args...)
}

func (t *trial) below(p place, limit float64, effect stats.Estimate, name string, args ...any) {
	t.between(p, math.Inf(-1), limit, effect, name, args...)
}

func (t *trial) between(p place, above, below float64, e stats.Estimate, name string, args ...any) {
	test := Test{Name: fmt.Sprintf(name, args...), Effect: e, Above: above, Below: below}
	test.Outcome = test.byInterval()
	t.tests, t.places = append(t.tests, test), append(t.places, p)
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

func (t *trial) count(is func(Test) bool) (n int) {
	for _, test := range t.tests {
		if is(test) {
			n++
		}
	}
	return n
}

func (t *trial) conclude() (Outcome, string) {
	if t.unfit != "" {
		return NotTestable, t.unfit
	}
	outcome, reason := t.weigh()
	reasons := []string{reason}
	if len(t.sizes) > 0 && (slices.Min(t.sizes) < paperSmallest || slices.Max(t.sizes) > paperLargest) {
		reasons = append(reasons, OtherSizes)
	}
	if t.skipped && outcome != NotTestable {
		reasons = append(reasons, "some runs were skipped")
	}
	return outcome, strings.Join(reasons, "; ")
}

func (t *trial) weigh() (Outcome, string) {
	holding := t.count(func(test Test) bool { return test.Outcome == Holds })
	failing := t.count(func(test Test) bool { return test.Outcome == DoesNotHold })
	empty := t.count(func(test Test) bool { return test.Effect.N == 0 })
	bounded := t.count(func(test Test) bool { return test.Effect.Bounded() })
	tally := fmt.Sprintf("tests: %d for, %d against, %d open", holding, failing, len(t.tests)-holding-failing)
	switch {
	case failing > 0:
		return DoesNotHold, tally
	case holding > 0 && holding == len(t.tests):
		return Holds, tally
	case t.excused != "":
		return Inconclusive, t.excused
	case len(t.unmeasured) > 0:
		return Inconclusive, fmt.Sprintf("the %s experiment was not run", t.unmeasured[0])
	case t.lost:
		return NotTestable, "the runs that it needs were skipped, for lack of memory or time"
	case empty > 0 || len(t.tests) == 0:
		return Inconclusive, "the run lacks the sizes or thread counts that it needs"
	case bounded < len(t.tests):
		return Inconclusive, FewRuns
	}
	return Inconclusive, tally
}
