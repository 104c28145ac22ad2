package stats_test

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
)

func TestMedianUsesTheTabulatedOrderStatistics(t *testing.T) {
	for n, want := range map[int]stats.Estimate{
		5:  {Value: 3, Low: math.Inf(-1), High: math.Inf(1), N: 5},
		6:  {Value: 3.5, Low: 1, High: 6, N: 6},
		9:  {Value: 5, Low: 2, High: 8, N: 9},
		30: {Value: 15.5, Low: 10, High: 21, N: 30},
	} {
		var ranks []float64
		for rank := n; rank > 0; rank-- {
			ranks = append(ranks, float64(rank))
		}
		if got := stats.Median(ranks); got != want {
			t.Errorf("median of %d ranks = %+v, want %+v", n, got, want)
		}
		if ranks[0] != float64(n) {
			t.Error("Median sorted its argument")
		}
	}
}

func TestMedianIntervalCoversASkewedDistribution(t *testing.T) {
	const trials = 2000
	random, covered := rand.New(rand.NewPCG(1, 2)), 0
	for range trials {
		sample := make([]float64, 30)
		for i := range sample {
			sample[i] = math.Exp(2 * random.NormFloat64())
		}
		if e := stats.Median(sample); e.Low <= 1 && 1 <= e.High {
			covered++
		}
	}
	if share := float64(covered) / trials; share < 0.945 || share > 0.975 {
		t.Errorf("coverage %.3f, want about 0.957", share)
	}
}

func TestEstimatesAsText(t *testing.T) {
	for want, e := range map[string]stats.Estimate{
		"3 [1.04, 4.96]":   stats.Mean([]float64{1, 2, 3, 4, 5}), // t = 2.776
		"7 [too few runs]": stats.Mean([]float64{7}),
		"no data":          stats.Median(nil),
	} {
		if got := e.String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestFormatIgnoresTheLastBits(t *testing.T) {
	for _, x := range []float64{0, 1.2345, 0.00012355, 1000, 999.95} {
		below, above := x-2e-16*max(x, 1e-2), x+2e-16*max(x, 1e-2)
		if a, b := stats.Format(below, 4), stats.Format(above, 4); a != b {
			t.Errorf("neighbours of %v print as %s and %s", x, a, b)
		}
	}
}

func TestPowerLaw(t *testing.T) {
	factor, exponent := stats.PowerLaw([]float64{1, 2, 4}, []float64{3, 12, 48})
	if math.Abs(factor-3) > 1e-12 || math.Abs(exponent-2) > 1e-12 {
		t.Errorf("fit of 3x^2 = %v x^%v", factor, exponent)
	}
	for _, bad := range [][2][]float64{{{1}, {1}}, {{2, 2}, {1, 3}}, {{1, 2}, {0, 1}}, {{1, 2}, {1}}} {
		if _, exponent := stats.PowerLaw(bad[0], bad[1]); !math.IsNaN(exponent) {
			t.Errorf("fit of %v = %v, want NaN", bad, exponent)
		}
	}
}

func series(runs int, xs []float64, value func(run, x float64) float64) stats.Sample {
	sample := stats.Sample{}
	for run := range runs {
		for _, x := range xs {
			sample[stats.Key{Run: run, X: x}] = value(float64(run), x)
		}
	}
	return sample
}

func TestPairingCancelsWhatRunsShare(t *testing.T) {
	xs := []float64{1, 2, 4}
	slow := series(8, xs, func(run, x float64) float64 { return 1.1 * (1 + run*run) * x * x })
	fast := series(7, xs, func(run, x float64) float64 { return (1 + run*run) * x * x })
	if got := slow.Over(fast).Typical(); got.String() != "1.1 [1.1, 1.1]" || got.N != 7 {
		t.Errorf("ratio = %v over %d runs", got, got.N)
	}
	if got := slow.Exponent().String(); got != "2 [2, 2]" {
		t.Errorf("exponent = %v", got)
	}
}

func TestCompleteKeepsRunsComparable(t *testing.T) {
	sample := series(8, []float64{1, 2}, func(_, x float64) float64 { return x })
	sample[stats.Key{Run: 0, X: 100}] = 100 // a point that was cut short
	delete(sample, stats.Key{Run: 7, X: 2}) // and a run that was
	complete := sample.Complete()
	if !slices.Equal(complete.Xs(), []float64{1, 2}) || len(complete) != 14 {
		t.Errorf("kept %d measurements at %v", len(complete), complete.Xs())
	}
}

func TestSpeedupsPairTheTimesOfOneRun(t *testing.T) {
	at := func(run int, x float64) stats.Key { return stats.Key{Run: run, X: x} }
	times := stats.Sample{at(1, 1): 8, at(1, 2): 4, at(1, 4): 0, at(2, 1): 9, at(2, 2): 3, at(3, 2): 1}
	if got, want := times.Speedups(1), (stats.Sample{at(1, 1): 1, at(1, 2): 2, at(2, 1): 1, at(2, 2): 3}); !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
