package stats

import (
	"math"
	"math/rand/v2"
	"testing"
)

// An effect that sits on its limit is looked at after every run, until an interval leaves the limit.
func TestLookingUntilItPleasesErrsNoMoreThanTheIntervalAllows(t *testing.T) {
	const tries, mostRuns, limit = 20_000, 200, 1.0
	for _, first := range []Looks{MinRuns, 10, 30} {
		// An interval lies wholly above the limit if no more than its strays are below it.
		shared, ordinary := make([]int, mostRuns+1), make([]int, mostRuns+1)
		var ranks []float64
		for n := 1; n <= mostRuns; n++ {
			if ranks = append(ranks, float64(n-1)); n >= int(first) {
				shared[n], ordinary[n] = int(first.Median(ranks).Low), int(Looks(0).Median(ranks).Low)
			}
		}
		wronglyAbove := func(strays []int) float64 {
			random, wrong := rand.New(rand.NewPCG(19, uint64(first))), 0
			for range tries {
				for n, below := 1, 0; n <= mostRuns; n++ {
					if skewed := random.ExpFloat64() / math.Ln2; skewed < limit { // its median is 1
						below++
					}
					if n >= int(first) && below <= strays[n] {
						wrong++
						break
					}
				}
			}
			return float64(wrong) / tries
		}
		got, naive := wronglyAbove(shared), wronglyAbove(ordinary)
		t.Logf("first look at %d runs: wrong in %.2f%% of tries, and in %.2f%% with the ordinary interval", first, 100*got, 100*naive)
		if got > tail || got < tail/2 || naive < 3*tail {
			t.Errorf("first look at %d runs: wrong in %v of tries, and in %v with the ordinary interval", first, got, naive)
		}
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
