package stats

import (
	"math"
	"math/rand/v2"
	"testing"
)

// An effect that sits on its limit is looked at after every run, until an interval leaves the limit.
func TestLookingUntilItPleasesErrsNoMoreThanTheIntervalAllows(t *testing.T) {
	const tries, mostRuns, limit = 20_000, 200, 1.0
	type method interface{ Median([]float64) Estimate }
	for _, c := range []struct {
		first int
		method
	}{{MinRuns, Planned(MinRuns)}, {10, Planned(10)}, {30, Planned(30)}, {10, Looks(10)}, {30, Looks(30)}} {
		first := c.first
		// An interval lies wholly above the limit if no more than its strays are below it.
		shared, ordinary := make([]int, mostRuns+1), make([]int, mostRuns+1)
		var ranks []float64
		for n := 1; n <= mostRuns; n++ {
			if ranks = append(ranks, float64(n-1)); n >= first {
				shared[n], ordinary[n] = int(c.Median(ranks).Low), int(Looks(0).Median(ranks).Low)
			}
		}
		wronglyAbove := func(strays []int) float64 {
			random, wrong := rand.New(rand.NewPCG(19, uint64(first))), 0
			for range tries {
				for n, below := 1, 0; n <= mostRuns; n++ {
					if skewed := random.ExpFloat64() / math.Ln2; skewed < limit { // its median is 1
						below++
					}
					if n >= first && below <= strays[n] {
						wrong++
						break
					}
				}
			}
			return float64(wrong) / tries
		}
		got, naive := wronglyAbove(shared), wronglyAbove(ordinary)
		t.Logf("%T at %d runs: wrong in %.2f%% of tries, and in %.2f%% with the ordinary interval", c.method, first, 100*got, 100*naive)
		const simulationError = 0.002 // two standard errors
		if got > tail+simulationError || got < tail/2 || naive < 3*tail {
			t.Errorf("first look at %d runs: wrong in %v of tries, and in %v with the ordinary interval", first, got, naive)
		}
	}
}

func TestPlannedRunsGetTheOrdinaryInterval(t *testing.T) {
	var sample []float64
	for n := range 60 {
		if got, want := Planned(n).Median(sample), Median(sample); got.Low != want.Low || got.High != want.High {
			t.Errorf("%d runs: got %v, want %v", n, got, want)
		}
		sample = append(sample, float64(n))
	}
	if got, ordinary := Planned(30).Median(sample), Median(sample); got.Low >= ordinary.Low || got.Low <= Median(sample[:30]).Low {
		t.Errorf("with 30 runs added: got %v, and the ordinary interval is %v", got, ordinary)
	}
}

func TestLooksAreSymmetricAndNarrowWithRuns(t *testing.T) {
	for runs, strays := range map[int]float64{6: 0, 11: 0, 12: 1, 30: 6} {
		sample := make([]float64, runs)
		for i := range sample {
			sample[i] = float64(runs - 1 - i)
		}
		if e := Looks(MinRuns).Median(sample); e.Low != strays || e.High != float64(runs-1)-strays {
			t.Errorf("%d runs: %v, want %v beyond each end", runs, e, strays)
		}
	}
	if e := Looks(MinRuns).Median([]float64{1, 2, 3, 4, 5}); e.Bounded() {
		t.Errorf("five runs: %v", e)
	}
}
