package ddm

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/parallelddm/parallel-ddm/ddm/internal/bitset"
	"github.com/parallelddm/parallel-ddm/ddm/internal/job"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// A subject is a Matcher with its results, all reused, so that leftovers of one input would spoil the next.
type subject struct {
	Matcher
	sparse Sparse
	dense  Dense
}

func newSubject(algorithm Algorithm) *subject {
	s := &subject{Matcher: Matcher{Algorithm: algorithm, call: newCall()}}
	s.call.parallelFrom = 0 // small inputs take the parallel paths too
	return s
}

// check holds the four kinds of result against the expected lists.
func (s *subject) check(t *testing.T, subscriptions, updates Set, want [][]int32, pairs int64) error {
	count, err := s.Count(t.Context(), subscriptions, updates)
	if err != nil || count != pairs {
		return fmt.Errorf("Count = %d, %v; want %d", count, err, pairs) //nolint:errorlint // err may be nil
	}
	if err := s.Sparse(t.Context(), subscriptions, updates, &s.sparse); err != nil {
		return err
	}
	if err := s.Dense(t.Context(), subscriptions, updates, &s.dense); err != nil {
		return err
	}
	if s.sparse.Pairs() != pairs || s.dense.Pairs() != pairs {
		return fmt.Errorf("Sparse has %d pairs and Dense %d; want %d", s.sparse.Pairs(), s.dense.Pairs(), pairs)
	}
	streamed, last := make([][]int32, len(want)), -1
	if err := s.Stream(t.Context(), subscriptions, updates, func(update int, list []int32) error {
		if update <= last || len(list) == 0 {
			return fmt.Errorf("Stream gave update %d after %d, with %d subscriptions", update, last, len(list))
		}
		streamed[update], last = slices.Clone(list), update
		return nil
	}); err != nil {
		return err
	}
	s.sparse.Sort()
	for j, list := range want {
		for k, got := range [...][]int32{s.sparse.Subscriptions(j), bitset.AppendIndices(nil, s.dense.Column(j)), streamed[j]} {
			if !slices.Equal(got, list) {
				return fmt.Errorf("%s: update %d has %v; want %v", [...]string{"Sparse", "Dense", "Stream"}[k], j, got, list)
			}
		}
	}
	return nil
}

func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

// A trial is an input with its options and its answer.
type trial struct {
	name                   string
	subscriptions, updates Set
	options                Matcher
	path                   vector.Path
	want                   [][]int32
	pairs                  int64
}

// drawTrials draws each shape so many times, with sizes and options at random.
func drawTrials(rounds int, sizes []int, dimensions []int) (trials []trial) {
	r, all := rand.New(rand.NewPCG(1, uint64(rounds))), shapes()
	for round := range rounds * len(all) {
		first, dims := all[round%len(all)], dimensions[round/len(all)%len(dimensions)]
		second := pick(r, first, first, pick(r, all...))
		c := trial{subscriptions: first.set(r, pick(r, sizes...), dims), updates: second.set(r, pick(r, sizes...), dims)}
		if spaces := pick(r, nil, nil, nil, []int32{0, 1, 2}, []int32{math.MinInt32, 0, 0, 0, 7, math.MaxInt32}); spaces != nil {
			c.subscriptions = c.subscriptions.inSpaces(r, spaces)
			c.updates = pick(r, c.updates, c.updates.inSpaces(r, spaces), c.updates.inSpaces(r, spaces[1:]))
		}
		c.options = Matcher{Threads: pick(r, 1, 1, 2, 3, 8), Closed: r.IntN(3) == 0, GridCells: pick(r, 0, 0, 1, 7)}
		c.path = vector.Path(r.IntN(int(vector.Best()) + 1))
		c.want, c.pairs = pairByPair(c.subscriptions, c.updates, c.options.Closed)
		c.name = fmt.Sprintf("round %d: %d %s x %d %s in %d-D, %d threads, closed %v, %v", round, c.subscriptions.Len(),
			first.name, c.updates.Len(), second.name, dims, c.options.Threads, c.options.Closed, c.path)
		trials = append(trials, c)
	}
	return trials
}

// trials holds every algorithm against Algorithm 1 on the same trials.
func trials(t *testing.T, rounds int, sizes []int, dimensions []int) {
	all := drawTrials(rounds, sizes, dimensions)
	if RaceDetector { // it has nothing to find on one thread
		all = slices.DeleteFunc(all, func(c trial) bool { return c.options.Threads == 1 })
	}
	for _, algorithm := range Algorithms() {
		t.Run(string(algorithm), func(t *testing.T) {
			t.Parallel()
			s := newSubject(algorithm)
			for _, c := range all {
				s.Threads, s.Closed, s.GridCells, s.call.path = c.options.Threads, c.options.Closed, c.options.GridCells, c.path
				subscriptions, updates := c.subscriptions.clone(), c.updates.clone()
				if err := s.check(t, subscriptions, updates, c.want, c.pairs); err != nil {
					t.Fatalf("%s: %v", c.name, err)
				}
				if !subscriptions.equal(c.subscriptions) || !updates.equal(c.updates) {
					t.Fatalf("%s: the input changed", c.name)
				}
			}
		})
	}
}

func TestSmallInputs(t *testing.T) {
	trials(t, 20, []int{0, 1, 2, 7, 9, 63, 64, 65, 127, 128, 129, 193}, []int{1, 2, 1, 3, 1, 2, 4, 1, 5, MaxDims})
}

func TestMediumInputs(t *testing.T) {
	sizes := []int{30, 400, 513, 1100}
	if testing.Short() || RaceDetector {
		sizes = []int{30, 30, 200, 513}
	}
	trials(t, 3, sizes, []int{1, 2, 3})
}

// Only large inputs have several buckets, blocks and regions.
func TestLargeInputsAgree(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	cases := []struct{ n, m, dims int }{{9000, 9000, 1}, {20000, 100, 1}, {1000, 9000, 2}, {100, 20000, 2}, {12000, 9000, 2}, {9000, 9000, 3}}
	if testing.Short() || RaceDetector {
		cases = cases[:3]
	}
	for _, c := range cases {
		// Most algorithms try every pair that overlaps in the first dimension, so the boxes are thin in it.
		const thin = 0.002
		volume := 4 / float64(c.n+c.m)
		sides := [][]float64{{volume}, {thin, volume / thin}, {thin, math.Sqrt(volume / thin), math.Sqrt(volume / thin)}}[c.dims-1]
		mixed := shape{"mixed", func(r *rand.Rand, _, i, dim int) (float64, float64) {
			low, side := pick(r, r.Float64(), math.Round(r.Float64()*500)/500), sides[dim]
			if i%3000 == 1 {
				return pick(r, low, math.Inf(-1)), pick(r, 2, math.Inf(1))
			}
			return low, low + pick(r, 0, side, side*math.Exp(r.NormFloat64()))
		}}
		subscriptions, updates := mixed.set(r, c.n, c.dims), mixed.set(r, c.m, c.dims)
		want, pairs := pairByPair(subscriptions, updates, false)
		for k, algorithm := range append(Algorithms(), Sweep) {
			s := newSubject(algorithm)
			if s.Threads = 1 + 2*(k%2); RaceDetector {
				s.Threads = 3
			}
			if err := s.check(t, subscriptions, updates, want, pairs); err != nil {
				t.Errorf("%s on %+v, %d threads: %v", algorithm, c, s.Threads, err)
			}
		}
	}
}

func TestOverlapRule(t *testing.T) {
	negativeZero := math.Copysign(0, -1)
	for _, c := range []struct {
		x, y           []float64
		halfOpen, shut int64
	}{
		{[]float64{1, 3}, []float64{3, 5}, 0, 1},
		{[]float64{3, 3}, []float64{1, 5}, 1, 1},
		{[]float64{3, 3}, []float64{3, 9}, 0, 1},
		{[]float64{3, 3}, []float64{3, 3}, 0, 1},
		{[]float64{-1, negativeZero}, []float64{0, 1}, 0, 1},
		{[]float64{-1, 0}, []float64{negativeZero, 1}, 0, 1},
		{[]float64{0, 1}, []float64{math.Nextafter(1, 2), 2}, 0, 0},
		{[]float64{math.Inf(-1), math.Inf(1)}, []float64{math.MaxFloat64, math.MaxFloat64}, 1, 1},
	} {
		for _, algorithm := range Algorithms() {
			for closed, want := range map[bool]int64{false: c.halfOpen, true: c.shut} {
				m := Matcher{Algorithm: algorithm, Closed: closed}
				x, y := Set{Dims: 1, Bounds: c.x}, Set{Dims: 1, Bounds: c.y}
				for _, sets := range [][2]Set{{x, y}, {y, x}} {
					if got, err := m.Count(t.Context(), sets[0], sets[1]); got != want || err != nil {
						t.Errorf("%s, closed %v, %v: %d pairs, %v; want %d", algorithm, closed, sets, got, err, want)
					}
				}
			}
		}
	}
}

func TestNextUp(t *testing.T) {
	for _, x := range edgeValues() {
		if got, want := job.NextUp(x), math.Nextafter(x, math.Inf(1)); got != want {
			t.Errorf("NextUp(%v) = %v; want %v", x, got, want)
		}
	}
}

func TestUnfilteredGridReportsSharedCells(t *testing.T) {
	subscriptions := Set{Dims: 1, Bounds: []float64{0, 1, 6, 7}}
	updates := Set{Dims: 1, Bounds: []float64{2, 3, 4, 10, 8, 9}}
	s := newSubject(Grid)
	s.GridCells, s.Unfiltered = 2, true
	if err := s.check(t, subscriptions, updates, [][]int32{{0}, {0, 1}, {1}}, 4); err != nil {
		t.Error(err)
	}
}
