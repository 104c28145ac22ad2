package stats

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
)

// A Key identifies a measurement within a series: its run, and its place on
// the axis that varies, such as the number of extents.
type Key struct {
	Run int
	X   float64
}

// A Sample is a series of measurements. Runs are independent of each other, so
// each estimate reduces a run to one number and takes the [Median] of those.
type Sample map[Key]float64

// Combine applies f to the measurements that s and other have in common.
// It leaves out results that are not finite.
func (s Sample) Combine(other Sample, f func(a, b float64) float64) Sample {
	result := Sample{}
	for key, a := range s {
		if b, ok := other[key]; ok {
			if v := f(a, b); !math.IsNaN(v) && !math.IsInf(v, 0) {
				result[key] = v
			}
		}
	}
	return result
}

// Over returns the paired ratios s / other.
func (s Sample) Over(other Sample) Sample {
	return s.Combine(other, func(a, b float64) float64 { return a / b })
}

// Speedups returns each run's time at X = base over its time at each X.
func (s Sample) Speedups(base float64) Sample {
	baselines := Sample{}
	for key := range s {
		if baseline, ok := s[Key{key.Run, base}]; ok {
			baselines[key] = baseline
		}
	}
	return baselines.Over(s)
}

// Between returns the measurements with low <= X <= high.
func (s Sample) Between(low, high float64) Sample {
	result := maps.Clone(s)
	maps.DeleteFunc(result, func(key Key, _ float64) bool { return key.X < low || key.X > high })
	return result
}

// At returns the measurements at one X.
func (s Sample) At(x float64) Sample { return s.Between(x, x) }

// Xs returns the distinct places, ascending.
func (s Sample) Xs() []float64 {
	xs := list.Map(slices.Collect(maps.Keys(s)), func(key Key) float64 { return key.X })
	slices.Sort(xs)
	return slices.Compact(xs)
}

// Values returns the measurements, ordered by run and then by X.
func (s Sample) Values() []float64 {
	keys := slices.SortedFunc(maps.Keys(s), func(a, b Key) int {
		return cmp.Or(cmp.Compare(a.Run, b.Run), cmp.Compare(a.X, b.X))
	})
	return list.Map(keys, func(key Key) float64 { return s[key] })
}

// Complete returns a part of s in which every run has every X, so that runs are
// comparable. It drops the places with fewer than [MinRuns] runs, unless all
// have, and then the runs that lack one of the other places.
func (s Sample) Complete() Sample {
	runsAt, most := map[float64]int{}, 0
	for key := range s {
		runsAt[key.X]++
		most = max(most, runsAt[key.X])
	}
	maps.DeleteFunc(runsAt, func(_ float64, runs int) bool { return runs < min(most, MinRuns) })
	result := maps.Clone(s)
	maps.DeleteFunc(result, func(key Key, _ float64) bool { return runsAt[key.X] == 0 })
	placesOf := map[int]int{}
	for key := range result {
		placesOf[key.Run]++
	}
	maps.DeleteFunc(result, func(key Key, _ float64) bool { return placesOf[key.Run] < len(runsAt) })
	return result
}

// Top returns the measurements at the n largest places of [Sample.Complete].
func (s Sample) Top(n int) Sample {
	xs := s.Complete().Xs()
	if n = min(n, len(xs)); n <= 0 {
		return Sample{}
	}
	return s.Between(xs[len(xs)-n], xs[len(xs)-1])
}

// LargerHalf returns the [Sample.Top] half of the places, and at least two,
// where the terms of lower order disturb a growth exponent least.
func (s Sample) LargerHalf() Sample { return s.Top(max(2, (len(s.Complete().Xs())+1)/2)) }

// Typical estimates a run's geometric mean over X. It suits ratios and times.
func (s Sample) Typical() Estimate { return Median(s.Means().Values()) }

// Exponent estimates the exponent of a run's [PowerLaw] in X.
func (s Sample) Exponent() Estimate { return Median(s.Exponents().Values()) }

// Means has one number for each complete run: its geometric mean over X.
func (s Sample) Means() Sample {
	return s.perRun(func(_, y []float64) float64 { return stat.GeometricMean(y, nil) })
}

// Exponents has one number for each complete run: the exponent of its [PowerLaw] in X. It keeps
// four decimals, since further digits of an exponent near 0 would differ between processors.
func (s Sample) Exponents() Sample {
	return s.perRun(func(x, y []float64) float64 {
		_, exponent := PowerLaw(x, y)
		return math.Round(1e4*exponent) / 1e4
	})
}

// perRun reduces each complete run to one number, which it keeps at X = 0.
func (s Sample) perRun(reduce func(x, y []float64) float64) Sample {
	complete, reduced := s.Complete(), Sample{}
	xs := complete.Xs()
	for key := range complete {
		if key.X != xs[0] {
			continue
		}
		ys := list.Map(xs, func(x float64) float64 { return complete[Key{key.Run, x}] })
		if v := reduce(xs, ys); !math.IsNaN(v) {
			reduced[Key{Run: key.Run}] = v
		}
	}
	return reduced
}
