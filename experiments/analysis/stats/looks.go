package stats

import (
	"math"
	"slices"
)

// Planned is the number of runs at which a sample is first judged, by the ordinary interval.
// If runs are then added until it decides, that interval would mislead far more often than it
// says. So later looks get wider ones, which share the error that the first has left. The
// chance that any look misses the median is at most 2.5% on each side.
type Planned int

// Median is the function [Median] until the sample has more than the planned runs.
func (p Planned) Median(sample []float64) Estimate { return afterLooks(sample, int(p), tail) }

// Looks is like [Planned], but its first look may err only as often as that of [MinRuns] runs
// does, so even that can be wider than the ordinary interval. Folders of format version 3 are judged so.
//
// Looks(0) has one look, and gives the ordinary interval.
type Looks int

// Median is like the function [Median].
func (l Looks) Median(sample []float64) Estimate {
	if l <= 0 {
		return Median(sample)
	}
	return afterLooks(sample, int(l), 1.0/(1<<MinRuns))
}

// Typical is like [Sample.Typical].
func (l Looks) Typical(s Sample) Estimate { return l.Median(s.Means().Values()) }

// Exponent is like [Sample.Exponent].
func (l Looks) Exponent(s Sample) Estimate { return l.Median(s.Exponents().Values()) }

// afterLooks returns the median of a sample that may have been judged at every number of runs from first on.
// Each run falls below the true median as a coin falls heads. It follows the exact chance of each count of
// heads, and lets each look rule out the lowest counts while the error of all looks so far is within its allowance.
// The first look is allowed firstTail. If that is all of the error, the later ones share what it has not used.
func afterLooks(sample []float64, first int, firstTail float64) Estimate {
	e := Median(sample)
	if !e.Bounded() {
		return e
	}
	first = min(max(first, MinRuns), e.N)
	chance, spent, taken := []float64{1}, 0.0, 0 // chance[k] is that of k heads, with no error yet
	for runs := 1; runs <= e.N; runs++ {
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
		if firstTail == tail {
			firstTail = spent
		}
	}
	sorted := slices.Sorted(slices.Values(sample))
	e.Low, e.High = sorted[taken-1], sorted[e.N-taken]
	return e
}
