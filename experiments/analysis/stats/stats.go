// Package stats estimates medians, means and growth exponents with 95% intervals.
//
// A sample too small for an interval gets the unbounded one, so that a
// comparison with a threshold cannot succeed by accident.
package stats

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
)

// MinRuns is the smallest sample whose median has a distribution-free 95% interval.
const MinRuns = 6

// tail is the probability left out on each side of an interval.
const tail = 0.025

// An Estimate is a value with its 95% interval.
type Estimate struct {
	Value     float64 // NaN for an empty sample
	Low, High float64 // -Inf and +Inf when the sample is too small
	N         int     // size of the sample
}

func unbounded(value float64, n int) Estimate {
	return Estimate{Value: value, Low: math.Inf(-1), High: math.Inf(1), N: n}
}

// Bounded reports whether the sample was large enough for an interval.
func (e Estimate) Bounded() bool {
	return e.N > 0 && !math.IsInf(e.Low, 0) && !math.IsInf(e.High, 0)
}

// String gives three significant digits, as in "1.52 [1.48, 1.61]".
func (e Estimate) String() string {
	switch {
	case e.N == 0:
		return "no data"
	case !e.Bounded():
		return Format(e.Value, 3) + " [too few runs]"
	}
	return Format(e.Value, 3) + " [" + Format(e.Low, 3) + ", " + Format(e.High, 3) + "]"
}

// Median returns the sample median, between the two order statistics that
// cover the true one with a probability of at least 95%, whatever the distribution.
func Median(sample []float64) Estimate {
	n := len(sample)
	if n == 0 {
		return unbounded(math.NaN(), 0)
	}
	sorted := slices.Sorted(slices.Values(sample))
	estimate := unbounded((sorted[(n-1)/2]+sorted[n/2])/2, n)
	below := distuv.Binomial{N: float64(n), P: 0.5}
	for k := 0; below.CDF(float64(k)) <= tail; k++ {
		estimate.Low, estimate.High = sorted[k], sorted[n-1-k]
	}
	return estimate
}

// Mean returns the sample mean with Student's interval, which needs two values
// and assumes that the mean is normally distributed.
func Mean(sample []float64) Estimate {
	n := len(sample)
	switch n {
	case 0:
		return unbounded(math.NaN(), 0)
	case 1:
		return unbounded(sample[0], 1)
	}
	mean, deviation := stat.MeanStdDev(sample, nil)
	t := distuv.StudentsT{Sigma: 1, Nu: float64(n - 1)}.Quantile(1 - tail)
	half := t * stat.StdErr(deviation, float64(n))
	return Estimate{Value: mean, Low: mean - half, High: mean + half, N: n}
}

// PowerLaw fits y = factor * x^exponent by least squares on the logarithms.
// Both are NaN unless x and y are positive, equally long, and x takes two values.
func PowerLaw(x, y []float64) (factor, exponent float64) {
	if len(x) != len(y) || len(x) < 2 || slices.Min(x) == slices.Max(x) || !(slices.Min(x) > 0 && slices.Min(y) > 0) {
		return math.NaN(), math.NaN()
	}
	intercept, slope := stat.LinearRegression(list.Map(x, math.Log), list.Map(y, math.Log), nil, false)
	return math.Exp(intercept), slope
}

// Round keeps the given number of significant digits of x. Processors differ in
// the last bits of a logarithm or a sum, so it first rounds to 11 digits, which
// settles ties the same way everywhere, and takes anything under 1e-12 for zero.
func Round(x float64, digits int) float64 {
	if math.Abs(x) < 1e-12 {
		return 0
	}
	for _, d := range []int{11, digits} {
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', d, 64), 64) // FormatFloat's output always parses
	}
	return x
}

// Format writes Round(x, digits) without an exponent.
func Format(x float64, digits int) string {
	return strconv.FormatFloat(Round(x, digits), 'f', -1, 64)
}
