package claims

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/internal/contender"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

const (
	// manyFaults take about 0.1 s. With fewer, the kernel's clock is too coarse to say what one costs.
	manyFaults = 50_000
	// dearFrom is how many times the median cost of a fault makes a run's faults dear.
	dearFrom = 1.5
	// falseAlarms is how often independent runs are taken for correlated. A run has some seventy tests.
	falseAlarms = 0.01
)

// controlRatio is SBM's first time over its second, on the workloads that it took twice. It goes by the order of the two
// and not by their names: the order is random, so the ratio of one name to the other would be 1 whatever the host did.
func controlRatio(run *analysis.Run) stats.Estimate {
	rows := run.Measured(record.PublishedSequential)
	again := rows.Where(frame.Is("algorithm", contender.SBMAgain))
	rows = rows.Where(frame.Is("algorithm", sbm, contender.SBMAgain), frame.Equals("alpha", again.Float("alpha")),
		frame.Equals("extents", sizesOf(again.Levels("extents")).Largest))
	var ratios []float64
	for _, pair := range rows.Sort("began").Groups("run") {
		if seconds := pair.Floats("seconds"); len(seconds) == 2 {
			ratios = append(ratios, seconds[0]/seconds[1])
		}
	}
	return stats.Median(ratios)
}

// swayedBy reports whether the control shows that times depend on what ran before,
// and the test would be open if its effect were off by as much as the control allows.
func (t Test) swayedBy(control stats.Estimate) bool {
	factor := max(control.High, 1/control.Low)
	t.Effect.Low, t.Effect.High = t.Effect.Low/factor, t.Effect.High*factor
	return excludesOne(control) && t.Outcome != Inconclusive && t.byInterval() == Inconclusive
}

// controlInWords is empty for a run that has no control.
func controlInWords(run *analysis.Run) string {
	ratio := controlRatio(run)
	if ratio.N == 0 {
		return ""
	}
	text := fmt.Sprintf("As a control, SBM was timed twice on each of %s. Its first time over its second should be 1, and is %s.", prose.Counted(ratio.N, "workload"), ratio)
	if excludesOne(ratio) {
		text += " So times here depend on what ran before."
	}
	return text
}

func excludesOne(ratio stats.Estimate) bool { return ratio.Low > 1 || ratio.High < 1 }

// dearFaults says how many of the runs behind Figures 4 to 7 paid far more for a page fault than is usual in the run.
// Threads contend for faults, so it looks only at runs on one thread. It is empty if none has faults enough.
func dearFaults(run *analysis.Run) string {
	var costs []float64
	for _, t := range []record.Table{record.PublishedSequential, record.PublishedParallel, record.PublishedSpeedup, record.PublishedSurface} {
		rows := run.Measured(t).Where(frame.Equals("threads", 1), frame.Between("page_faults", manyFaults, math.Inf(1)))
		seconds := rows.Floats("system_seconds")
		for i, faults := range rows.Floats("page_faults") {
			costs = append(costs, seconds[i]/faults)
		}
	}
	usual, all := stats.Median(costs).Value, len(costs)
	if !(usual > 0) {
		return ""
	}
	dear := len(slices.DeleteFunc(costs, func(cost float64) bool { return cost <= dearFrom*usual }))
	return fmt.Sprintf("Of the %s with many page faults, %s paid over %v times the usual %s µs for one. No run is dropped.",
		prose.Counted(all, "published run"), prose.Whole(float64(dear)), dearFrom, stats.Format(1e6*usual, 2))
}

// serialCorrelation returns the correlation between the ranks of successive values, and whether chance is unlikely to give
// one as high. That is Bartels's rank version of von Neumann's ratio test. Like the intervals, it assumes no distribution.
func serialCorrelation(values []float64) (r float64, significant bool) {
	if len(values) < stats.MinRuns {
		return math.NaN(), false
	}
	sorted, ranks := slices.Sorted(slices.Values(values)), make([]float64, len(values))
	var steps float64
	for i, v := range values {
		first, end := sort.SearchFloat64s(sorted, v), sort.SearchFloat64s(sorted, math.Nextafter(v, math.Inf(1)))
		if ranks[i] = float64(first+end) / 2; i > 0 { // equal values share a rank
			steps += (ranks[i] - ranks[i-1]) * (ranks[i] - ranks[i-1])
		}
	}
	n := float64(len(values))
	r = 1 - steps/(2*(n-1)*stat.Variance(ranks, nil))
	deviation := math.Sqrt((n - 2) * (5*n*n - 2*n - 9) / (5 * n * (n + 1) * (n - 1) * (n - 1)))
	return r, r > deviation*distuv.UnitNormal.Quantile(1-falseAlarms)
}
