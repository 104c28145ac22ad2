package ddm

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

func line(bounds ...float64) Set { return Set{Dims: 1, Bounds: bounds} }

// equal returns n copies of the unit box.
func equal(n, dims int) Set { return Set{Dims: dims, Bounds: slices.Repeat([]float64{0, 1}, n*dims)} }

// scattered returns n small extents at random.
func scattered(seed uint64, n, dims int) Set {
	side := math.Pow(1/float64(n), 1/float64(dims))
	return shape{draw: func(r *rand.Rand, _, _, _ int) (float64, float64) {
		low := r.Float64()
		return low, low + side
	}}.set(rand.New(rand.NewPCG(seed, 0)), n, dims)
}

// skipRace spares the race detector a test that runs on one thread.
func skipRace(t *testing.T) {
	t.Helper()
	if RaceDetector {
		t.Skip("starts no goroutine")
	}
}

func TestBadBoundsAreNamed(t *testing.T) {
	inf, nan := math.Inf(1), math.NaN()
	for _, c := range []struct {
		low, high float64
		reason    string
	}{{nan, 1, "NaN"}, {0, nan, "NaN"}, {2, 1, "above"}, {inf, inf, "+Inf"}, {-inf, -inf, "-Inf"}, {1e308, -1e308, "above"}} {
		for path := range vector.Best() + 1 {
			for k := range 18 {
				bad, m := equal(9, 2), Matcher{call: newCall()}
				bad.Bounds[2*k], bad.Bounds[2*k+1], m.call.path = c.low, c.high, path
				for name, sets := range map[string][2]Set{"subscription": {bad, {}}, "update": {equal(1, 2), bad}} {
					_, err := m.Count(t.Context(), sets[0], sets[1])
					var got *ExtentError
					if !errors.As(err, &got) || got.Set != name || got.Extent != k/2 || got.Dim != k%2 || !strings.Contains(got.Reason, c.reason) {
						t.Fatalf("%v, %v as %s %d, dimension %d, on %v: %v", c.low, c.high, name, k/2, k%2, path, err)
					}
				}
			}
		}
	}
}

func TestBadCalls(t *testing.T) {
	ok := line(0, 1)
	for want, c := range map[string]struct {
		m       Matcher
		updates Set
	}{
		"the update set has 2":   {updates: equal(1, 2)},
		"65 dimensions":          {updates: equal(1, 65)},
		"0 dimensions":           {updates: Set{Bounds: []float64{0, 1}}},
		"update 1 is incomplete": {updates: line(0, 1, 2)},
		"1 extents and 2 spaces": {updates: Set{1, []float64{0, 1}, []int32{1, 2}}},
		"Threads is -1":          {Matcher{Threads: -1}, ok},
		"MemoryLimit is -1":      {Matcher{MemoryLimit: -1}, ok},
		"GridCells is -1":        {Matcher{GridCells: -1}, ok},
		"lower GridCells":        {Matcher{Algorithm: Grid, GridCells: math.MaxInt32}, ok},
		"Unfiltered needs":       {Matcher{Unfiltered: true}, ok},
		`"fast"; choose from `:   {Matcher{Algorithm: "fast"}, ok},
	} {
		result, _ := Match(t.Context(), ok, ok)
		if err := c.m.Sparse(t.Context(), ok, c.updates, result); err == nil || !strings.Contains(err.Error(), want) || result.Pairs() != 0 {
			t.Errorf("got %v and %d pairs; want an error with %q and none", err, result.Pairs(), want)
		}
	}
}

func TestMemoryLimit(t *testing.T) {
	for _, algorithm := range Algorithms() {
		for dims := 1; dims <= 2; dims++ {
			s, all := newSubject(algorithm), equal(700, dims)
			s.MemoryLimit = 50_000
			var sparse, dense *MemoryError
			if err := s.Sparse(t.Context(), all, all, &s.sparse); !errors.As(err, &sparse) || sparse.Need < 4*700*700 || sparse.Limit != 50_000 {
				t.Fatalf("%s, Sparse: %v", algorithm, err)
			}
			if err := s.Dense(t.Context(), all, all, &s.dense); !errors.As(err, &dense) || dense.Need != 700*11*8 {
				t.Fatalf("%s, Dense: %v", algorithm, err)
			}
			if s.sparse.Pairs()+s.dense.Pairs() != 0 {
				t.Errorf("%s left pairs after an error", algorithm)
			}
			// The size that the error gives is enough.
			s.MemoryLimit = sparse.Need
			if err := s.Sparse(t.Context(), all, all, &s.sparse); err != nil || s.sparse.Pairs() != 700*700 {
				t.Errorf("%s, within the limit: %d pairs, %v", algorithm, s.sparse.Pairs(), err)
			}
		}
	}
}

func TestHugeAnswers(t *testing.T) {
	var m Matcher
	for dims, n := range map[int]int{1: 1_000_000, 2: 200_000} {
		all := equal(n, dims)
		if pairs, err := m.Count(t.Context(), all, all); pairs != int64(n)*int64(n) || err != nil {
			t.Errorf("%d-D: Count = %d, %v", dims, pairs, err)
		}
	}
	var tooLarge *MemoryError
	if all := equal(4_000_000, 1); !errors.As(m.Dense(t.Context(), all, all, new(Dense)), &tooLarge) {
		t.Error("a matrix of 2 TB was not refused")
	}
}

func TestStreamHoldsFewPairs(t *testing.T) {
	const n = 1000
	for _, algorithm := range []Algorithm{SBM, Sweep} {
		m, pairs := Matcher{Algorithm: algorithm, MemoryLimit: 200_000}, 0
		err := m.Stream(t.Context(), equal(n, 1), equal(n, 1), func(_ int, list []int32) error {
			pairs += len(list)
			return nil
		})
		if held := m.Stats().ScratchBytes; err != nil || pairs != n*n || held > n*n {
			t.Errorf("%s: %d pairs in %d bytes, %v", algorithm, pairs, held, err)
		}
	}
	stop := errors.New("enough")
	if err := new(Matcher).Stream(t.Context(), equal(3, 1), equal(3, 1), func(int, []int32) error { return stop }); !errors.Is(err, stop) {
		t.Errorf("Stream returned %v; want the error of yield", err)
	}
}

// A fuse is a context that is cancelled after it has been asked so many times.
type fuse struct {
	context.Context
	left atomic.Int64
}

func (f *fuse) Err() error {
	if f.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancellationAtAnyPoint(t *testing.T) {
	for _, algorithm := range Algorithms() {
		for dims := 1; dims <= 2; dims++ {
			s, subscriptions, updates := newSubject(algorithm), scattered(1, 700, dims), scattered(2, 600, dims)
			s.Threads = dims
			want, pairs := pairByPair(subscriptions, updates, false)
			cancelled := 0
			for asks := int64(0); ; asks += 1 + asks/4 {
				ctx := &fuse{Context: t.Context()}
				ctx.left.Store(asks)
				err := s.Sparse(ctx, subscriptions, updates, &s.sparse)
				if err == nil && s.sparse.Pairs() == pairs {
					break
				}
				if cancelled++; !errors.Is(err, context.Canceled) || s.sparse.Pairs() != 0 {
					t.Fatalf("%s, cancelled at %d: %d pairs, %v", algorithm, asks, s.sparse.Pairs(), err)
				}
			}
			if err := s.check(t, subscriptions, updates, want, pairs); err != nil || cancelled < 5 {
				t.Errorf("%s, after %d cancelled calls: %v", algorithm, cancelled, err)
			}
		}
	}
}

func TestRepeatedCallAllocatesNothing(t *testing.T) {
	skipRace(t)
	for dims := 1; dims <= 3; dims++ {
		for _, closed := range []bool{false, true} {
			subscriptions, updates := scattered(1, 40_000, dims), scattered(2, 40_000, dims)
			m, result := Matcher{Threads: 1, Closed: closed}, new(Sparse)
			if allocations := testing.AllocsPerRun(2, func() {
				if err := m.Sparse(t.Context(), subscriptions, updates, result); err != nil {
					t.Error(err)
				}
			}); allocations != 0 {
				t.Errorf("%d-D, closed %v: %v allocations", dims, closed, allocations)
			}
		}
	}
}

func TestSweepScratchOnALine(t *testing.T) {
	skipRace(t)
	const n = 300_000
	for name, sets := range map[string][2]Set{
		"even":              {scattered(1, n, 1), scattered(2, n, 1)},
		"few updates":       {scattered(1, n, 1), scattered(2, 10, 1)},
		"all open at once":  {equal(n, 1), line(0.5, 0.6)},
		"few subscriptions": {equal(3, 1), equal(n, 1)},
	} {
		m := Matcher{Threads: 1}
		if err := m.Sparse(t.Context(), sets[0], sets[1], new(Sparse)); err != nil {
			t.Fatal(err)
		}
		least, most := int64(20), int64(64)
		if name == "few subscriptions" && VectorPath() == "purego" { // the updates are not sorted
			least, most = 0, 0
		}
		if each := m.Stats().ScratchBytes / int64(sets[0].Len()+sets[1].Len()); each < least || each > most {
			t.Errorf("%s: %d bytes an extent; want %d to %d", name, each, least, most)
		}
	}
}

func TestResultsIterate(t *testing.T) {
	s := newSubject(Sweep)
	if err := s.check(t, line(0, 2, 1, 3), line(2, 4, 8, 9, 0, 9), [][]int32{{1}, nil, {0, 1}}, 3); err != nil {
		t.Fatal(err)
	}
	for _, result := range []interface{ Dims() (int, int) }{&s.sparse, &s.dense} {
		if n, m := result.Dims(); n != 2 || m != 3 {
			t.Errorf("%T is %d x %d", result, n, m)
		}
	}
	for _, all := range []func(func(int, int) bool){s.sparse.All(), s.dense.All()} {
		var got [][2]int
		for i, j := range all {
			if got = append(got, [2]int{i, j}); len(got) == 2 {
				break
			}
		}
		if !slices.Equal(got, [][2]int{{1, 0}, {0, 2}}) {
			t.Errorf("All began with %v", got)
		}
	}
	if !s.dense.At(1, 0) || s.dense.At(0, 0) {
		t.Error("At disagrees with the pairs")
	}
}

func TestEveryAlgorithmHasANameAndStats(t *testing.T) {
	for _, algorithm := range Algorithms() {
		parsed, err := ParseAlgorithm(string(algorithm))
		m := Matcher{Algorithm: parsed}
		if err != nil || parsed != algorithm || m.Stats() != (Stats{}) {
			t.Fatalf("%s: parsed as %q, %v", algorithm, parsed, err)
		}
		if _, err := m.Count(t.Context(), scattered(1, 3000, 2), scattered(2, 3000, 2)); err != nil {
			t.Fatal(err)
		}
		if stats := m.Stats(); stats.ScratchBytes <= 0 || stats.Scan <= 0 {
			t.Errorf("%s: %+v", algorithm, stats)
		}
	}
}
