package workload

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/parallelddm/parallel-ddm/ddm"
)

func generate(t testing.TB, s Spec) (subscriptions, updates ddm.Set) {
	t.Helper()
	subscriptions, updates, err := s.Generate()
	if err != nil {
		t.Fatal(err)
	}
	return subscriptions, updates
}

// meanPairs applies Algorithm 1 pair by pair and returns the mean over the seeds, with its standard error.
func meanPairs(t *testing.T, s Spec, seeds int) (mean, standardError float64) {
	var sum, squares float64
	for seed := range seeds {
		s.Seed = uint64(seed)
		subscriptions, updates := generate(t, s)
		pairs := 0.0
		for x := range slices.Chunk(subscriptions.Bounds, 2*updates.Dims) {
			for j := range updates.Len() {
				if overlap(x, updates.Extent(j)) {
					pairs++
				}
			}
		}
		sum, squares = sum+pairs, squares+pairs*pairs
	}
	n := float64(seeds)
	return sum / n, math.Sqrt((squares - sum*sum/n) / (n - 1) / n)
}

func overlap(x, y []float64) bool {
	for k := 0; k < len(x); k += 2 {
		if x[k] >= y[k+1] || y[k] >= x[k+1] {
			return false
		}
	}
	return true
}

func TestPairsFollowTheClosedForm(t *testing.T) {
	for _, s := range []Spec{
		{Extents: 600, Alpha: 0.1},
		{Extents: 600, Alpha: 1},
		{Extents: 600, Alpha: 100},
		{Extents: 600, Alpha: 400},
		{Extents: 600, Alpha: 600, Dims: 3},
		{Extents: 600, Alpha: 10, Dims: 2},
		{Extents: 600, Alpha: 1, Dims: 3},
		{Extents: 600, Alpha: 0.1, Dims: 8},
	} {
		mean, standardError := meanPairs(t, s, 60)
		if want := s.ExpectedPairs(); !(math.Abs(mean-want) <= 4*standardError) {
			t.Errorf("%+v: %.1f ± %.1f pairs, want %.1f", s, mean, standardError, want)
		}
	}
}

func TestClustersMultiplyThePairsAboutTenfold(t *testing.T) {
	for dims := 1; dims <= 3; dims++ {
		s := Spec{Extents: 1000, Alpha: 0.01, Dims: dims}
		uniform := s.ExpectedPairs()
		s.Placement = Clustered
		if mean, _ := meanPairs(t, s, 20); mean < 7*uniform || mean > 16*uniform {
			t.Errorf("%d dimensions: %.1f pairs, against %.1f when uniform", dims, mean, uniform)
		}
		if !math.IsNaN(s.ExpectedPairs()) {
			t.Error("a closed form is given for clusters")
		}
	}
}

func TestExtentsHaveTheirSideAndLieInTheSpace(t *testing.T) {
	for _, s := range []Spec{
		{Extents: 2000, Alpha: 1, Dims: 1},
		{Extents: 2, Alpha: 2, Dims: 5},
		{Extents: 2000, Alpha: 10, Dims: 3, Placement: Clustered},
		{Extents: 200, Alpha: 100, Dims: ddm.MaxDims, Lengths: LogNormal, Placement: Clustered},
	} {
		side := 1e6 * math.Pow(s.Alpha/float64(s.Extents), 1/float64(s.Dims))
		subscriptions, updates := generate(t, s)
		for _, set := range []ddm.Set{subscriptions, updates} {
			if set.Len() != s.Extents/2 || set.Dims != s.Dims {
				t.Fatalf("%+v: %d extents of %d dimensions", s, set.Len(), set.Dims)
			}
			for b := range slices.Chunk(set.Bounds, 2) {
				inside := 0 <= b[0] && b[0] < b[1] && b[1] <= Space
				if !inside || s.Lengths != LogNormal && math.Abs(b[1]-b[0]-side) > 1e-8 {
					t.Fatalf("%+v: interval %v, side %g", s, b, side)
				}
			}
		}
	}
}

func TestLogNormalLengthsHaveTheirMeanAndSigma(t *testing.T) {
	s := Spec{Extents: 400_000, Alpha: 1, Lengths: LogNormal}
	set, _ := generate(t, s)
	var mean, square float64
	for b := range slices.Chunk(set.Bounds, 2) {
		x := math.Log((b[1] - b[0]) / s.Side())
		mean, square = mean+x/float64(set.Len()), square+x*x/float64(set.Len())
	}
	if sigma := math.Sqrt(square - mean*mean); math.Abs(mean+2) > 0.02 || math.Abs(sigma-2) > 0.02 {
		t.Errorf("log lengths have mean %.3f and sigma %.3f, want -2 and 2", mean, sigma)
	}
}

// Recorded runs name their workloads by seed alone, so these digests must never change.
func TestSeedsKeepTheirBits(t *testing.T) {
	for s, want := range map[Spec]string{
		{Extents: 1000, Alpha: 1}:                                                      "99df44d0b18bc635",
		{Extents: 1000, Alpha: 1, Seed: 1}:                                             "673dbee9da73d92d",
		{Extents: 1000, Alpha: 10, Seed: 2, Dims: 2, Lengths: LogNormal}:               "b6b0d34386f1908f",
		{Extents: 1000, Alpha: 3, Seed: math.MaxUint64, Dims: 3, Placement: Clustered}: "fb0bd10a6f722907",
	} {
		subscriptions, updates := generate(t, s)
		digest := sha256.New()
		if err := binary.Write(digest, binary.LittleEndian, slices.Concat(subscriptions.Bounds, updates.Bounds)); err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprintf("%x", digest.Sum(nil)[:8]); got != want {
			t.Errorf("%+v: digest %s, want %s", s, got, want)
		}
	}
}

func TestPortableFunctionsAgreeWithMath(t *testing.T) {
	for x := -40.0; x < 40; x += 0.0137 {
		if got, want := exp(x), math.Exp(x); math.Abs(got/want-1) > 1e-14 {
			t.Fatalf("exp(%g) = %g, want %g", x, got, want)
		}
		if got := log(math.Exp(x)); math.Abs(got-x) > 2e-14 {
			t.Fatalf("log(exp(%g)) = %g", x, got)
		}
	}
}

func TestAShareMovesOnlyTheBorderBetweenTheSets(t *testing.T) {
	even := Spec{Extents: 4000, Alpha: 20, Seed: 3}
	s, u, _ := even.Generate()
	all := slices.Concat(s.Bounds, u.Bounds)
	for share, want := range map[float64]int{0.5: 2000, 0.1: 400, 0.33333: 1333, 1e-9: 1, 1 - 1e-9: 3999} {
		spec := even
		spec.Share = share
		s, u, err := spec.Generate()
		if err != nil || s.Len() != want || !slices.Equal(slices.Concat(s.Bounds, u.Bounds), all) {
			t.Errorf("share %g: %d subscriptions and %d updates, %v; want %d of the same extents", share, s.Len(), u.Len(), err, want)
		}
		if got, want := spec.ExpectedPairs()/even.ExpectedPairs(), float64(want*(4000-want))/4e6; math.Abs(got-want) > 1e-12 {
			t.Errorf("share %g: expects %g of the pairs of equal sets, want %g", share, got, want)
		}
	}
}

func TestBadSpecsNameTheField(t *testing.T) {
	for _, c := range []struct {
		spec Spec
		want string
	}{
		{Spec{Alpha: 1}, "extents must"},
		{Spec{Extents: -2, Alpha: 1}, "extents must"},
		{Spec{Extents: 11, Alpha: 1}, "even"},
		{Spec{Extents: math.MaxInt - 1, Alpha: 1}, "a set holds"},
		{Spec{Extents: 1_000_000_002, Alpha: 1}, "a set holds"},
		{Spec{Extents: 600_000_000, Alpha: 1, Share: 0.1}, "a set holds"},
		{Spec{Extents: 1, Alpha: 1, Share: 0.5}, "extents must"},
		{Spec{Extents: 10, Alpha: 1, Share: 1}, "share"},
		{Spec{Extents: 10, Alpha: 1, Share: -0.1}, "share"},
		{Spec{Extents: 10, Alpha: 1, Share: math.NaN()}, "share"},
		{Spec{Extents: 10}, "alpha"},
		{Spec{Extents: 10, Alpha: math.NaN()}, "alpha"},
		{Spec{Extents: 10, Alpha: math.Inf(1)}, "alpha"},
		{Spec{Extents: 10, Alpha: 10.5}, "larger than the space"},
		{Spec{Extents: 10, Alpha: 1, Dims: 65}, "dims"},
		{Spec{Extents: 10, Alpha: 1, Dims: -1}, "dims"},
		{Spec{Extents: 10, Alpha: 1, Lengths: "pareto"}, "lengths"},
		{Spec{Extents: 10, Alpha: 1, Placement: "grid"}, "placement"},
	} {
		if _, _, err := c.spec.Generate(); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: error %v, want one about %q", c.spec, err, c.want)
		}
		if !math.IsNaN(c.spec.ExpectedPairs()) {
			t.Errorf("%+v: has an expected number of pairs", c.spec)
		}
	}
}

func BenchmarkGenerate(b *testing.B) {
	for _, s := range []Spec{{Lengths: Fixed}, {Lengths: LogNormal}, {Placement: Clustered}} {
		s.Extents, s.Alpha = 500_000, 1
		b.Run(string(s.Lengths)+string(s.Placement), func(b *testing.B) {
			for b.Loop() {
				generate(b, s)
			}
		})
	}
}
