package stats

import (
	"math"
	"slices"
)

// Looks is the number of runs at which a sample is first judged, when more may be
// added until it decides. An ordinary interval would then mislead far more often
// than it says. The intervals of Looks share the error between all numbers of runs,
// so the chance that any of them misses the median is at most 2.5% on each side.
//
// Looks(0) has one look, and gives the ordinary interval.
type Looks int

// firstTail is the first look's share of the error, which is what [MinRuns] runs need.
const firstTail = 1.0 / (1 << MinRuns)

// Median is like the function [Median].
func (l Looks) Median(sample []float64) Estimate {
	e := Median(sample)
	if l > 0 && e.Bounded() {
		sorted, k := slices.Sorted(slices.Values(sample)), l.strays(len(sample))
		e.Low, e.High = sorted[k], sorted[len(sorted)-1-k]
	}
	return e
}

// Typical is like [Sample.Typical].
func (l Looks) Typical(s Sample) Estimate { return l.Median(s.perRun(geometricMean)) }

// Exponent is like [Sample.Exponent].
func (l Looks) Exponent(s Sample) Estimate { return l.Median(s.perRun(exponent)) }

// strays returns how many of n runs may lie beyond each end of the interval.
// Each run falls below the true median as a coin falls heads. It follows the
// exact chance of each count of heads, and lets each look take the lowest counts
// for as long as the error of all looks so far stays within its allowance.
func (l Looks) strays(n int) int {
	first := min(max(int(l), MinRuns), n)
	chance, spent, taken := []float64{1}, 0.0, 0 // chance[k] is that of k heads, with no error yet
	for runs := 1; runs <= n; runs++ {
		chance = append(chance, 0)
		for k := runs; k > 0; k-- {
			chance[k] = (chance[k] + chance[k-1]) / 2
		}
		chance[0] /= 2
		if runs < first {
			continue
		}
		allowed := firstTail + (tail-firstTail)*(1-math.Sqrt(float64(first)/float64(runs)))
		for ; spent+chance[taken] <= allowed; taken++ {
			spent, chance[taken] = spent+chance[taken], 0
		}
	}
	return taken - 1
}
