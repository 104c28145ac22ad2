package boxgrid

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/parallelddm/parallel-ddm/ddm/internal/job"
	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// A side draws the bounds of one dimension.
type side func(r *rand.Rand) (low, high float64)

func sized(low, length float64) (_, _ float64) { return low, low + length }

func small(r *rand.Rand) (_, _ float64) { return sized(r.Float64(), 0.01) }

func sides() []side {
	edges := []float64{math.Inf(-1), -math.MaxFloat64, -1, math.Copysign(0, -1), 0, math.SmallestNonzeroFloat64, 1, math.MaxFloat64, math.Inf(1)}
	return []side{
		small,
		func(r *rand.Rand) (_, _ float64) { return sized(float64(r.IntN(20))/20, float64(r.IntN(3))/20) },
		func(r *rand.Rand) (_, _ float64) { return sized(r.Float64(), math.Exp(2*r.NormFloat64())/100) },
		// Bounds that differ, but round to the same key.
		func(r *rand.Rand) (_, _ float64) { return sized(float64(r.IntN(16))/16+r.Float64()*1e-12, 1.0/16) },
		func(r *rand.Rand) (_, _ float64) { return sized(1<<52+float64(r.IntN(99)), float64(r.IntN(9))) },
		func(r *rand.Rand) (_, _ float64) { return sized(math.Tan(3.14*r.Float64()), r.Float64()) },
		func(*rand.Rand) (_, _ float64) { return 0.5, 0.5 },
		func(r *rand.Rand) (_, _ float64) {
			if r.IntN(30) > 0 {
				return small(r)
			}
			low, high := edges[r.IntN(len(edges)-1)], edges[1+r.IntN(len(edges)-1)]
			return min(low, high), max(low, high)
		},
	}
}

// boxes draws n boxes with a dimension for each side.
func boxes(r *rand.Rand, n int, sides ...side) job.Set {
	set := job.Set{Dims: len(sides)}
	for range n {
		for _, draw := range sides {
			low, high := draw(r)
			set.Bounds = append(set.Bounds, low, high)
		}
	}
	return set
}

// open gives the job a team and writers, and returns the lists that they fill.
func open(t *testing.T, j *job.Job, threads int) *job.Lists {
	output, lists := new(job.Output), new(job.Lists)
	lists.Resize(j.Updates.Len())
	output.Budget.Reset(memory.Limit{Bytes: math.MaxInt64}, math.MaxInt64)
	j.Team = parallel.Team{Ctx: t.Context(), Threads: threads}
	j.Writers = output.Open(j.Team, j.Path, job.Target{Lists: lists})
	return lists
}

// check holds the lists against Algorithm 1. The updates that were left must have none.
//
//go:norace
func check(j *job.Job, lists *job.Lists, left []int32) error {
	for u := range j.Updates.Len() {
		var want []int32
		y, skip := j.Updates.Extent(u), slices.Contains(left, int32(u))
		for s, x := 0, j.Subscriptions.Bounds; len(x) > 0 && !skip; s, x = s+1, x[len(y):] {
			match := vector.Bit(x[0] < y[1])&vector.Bit(y[0] < x[1]) != 0 // one branch, which is easy to predict
			for k := 2; match && k < len(y); k += 2 {
				match = x[k] < y[k+1] && y[k] < x[k+1]
			}
			if match {
				want = append(want, int32(s))
			}
		}
		if slices.Sort(lists.Of(u)); !slices.Equal(lists.Of(u), want) {
			return fmt.Errorf("update %d has %v; want %v", u, lists.Of(u), want)
		}
	}
	return nil
}

// The answer must be exact in any frame, even one that Match would refuse as too slow.
func TestAnyShapeIsMatchedExactly(t *testing.T) {
	r, all := rand.New(rand.NewPCG(1, 1)), sides()
	var g Grid
	cut, large := 0, 0
	for round := range 300 {
		var first, second []side
		for range 2 + round%3 {
			first = append(first, all[r.IntN(len(all))])
			second = append(second, []side{first[len(first)-1], all[r.IntN(len(all))]}[r.IntN(4)/3])
		}
		j := job.Job{Subscriptions: boxes(r, 20+r.IntN(500), first...), Updates: boxes(r, 20+r.IntN(200), second...), Path: vector.Path(r.IntN(int(vector.Best()) + 1))}
		lists := open(t, &j, 1+2*r.IntN(2))
		g.open(&j)
		g.fit()
		left, suits, err := g.match(50*j.Subscriptions.Len(), round%2 == 0)
		if err != nil || !suits {
			t.Fatalf("round %d: suits %v, %v", round, suits, err)
		}
		if err := check(&j, lists, left); err != nil {
			t.Fatalf("round %d, %v: %v", round, j.Path, err)
		}
		cut += vector.Bit(int(g.Starts[g.everywhere+1]) > j.Subscriptions.Len())
		large += vector.Bit(g.Starts[g.everywhere+1] > g.Starts[g.everywhere])
	}
	if cut < 50 || large < 20 {
		t.Errorf("only %d rounds had pieces, and %d a subscription that goes everywhere", cut, large)
	}
}

func TestWhichJobsSuit(t *testing.T) {
	r, all := rand.New(rand.NewPCG(2, 2)), sides()
	crowded := func(r *rand.Rand) (_, _ float64) { return sized(float64(r.IntN(2))+r.Float64()*1e-6, 1e-9) }
	tile := func(r *rand.Rand) (_, _ float64) { return sized(float64(r.IntN(100)), 1) }
	var g Grid
	for k, c := range []struct {
		sides []side
		suits bool
	}{{[]side{small, small}, true}, {[]side{small, all[2], small}, true}, {[]side{crowded, crowded}, false}, {[]side{tile, tile}, false}, {[]side{small, small, small, small}, true}, {[]side{small, small, small, small, small}, false}} {
		j := job.Job{Subscriptions: boxes(r, blockSize+100, c.sides...), Updates: boxes(r, minExtents, c.sides...), Path: vector.Best()}
		lists := open(t, &j, 3)
		left, suits, err := g.Match(&j)
		if err != nil || suits != c.suits || len(left) > 0 {
			t.Fatalf("case %d: suits %v, %d left, %v", k, suits, len(left), err)
		}
		if suits {
			if err := check(&j, lists, nil); err != nil {
				t.Errorf("case %d: %v", k, err)
			}
		}
	}
}

// Extents that the sample missed must cost neither pairs nor unbounded work. Here they arrive after the fit.
func TestWhatTheSampleMissed(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	j := job.Job{Subscriptions: boxes(r, 3000, small, small), Updates: boxes(r, 1000, small, small), Path: vector.Best()}
	lists := open(t, &j, 1)
	var g Grid
	g.open(&j)
	g.fit()
	copy(j.Updates.Bounds, slices.Repeat([]float64{0, 1}, 2*200))
	left, suits, err := g.match(4000, true)
	if err != nil || !suits || len(left) < 100 || len(left) >= 200 {
		t.Fatalf("200 huge updates: suits %v, %d left, %v", suits, len(left), err)
	}
	if err := check(&j, lists, left); err != nil {
		t.Error(err)
	}
	copy(j.Subscriptions.Bounds, slices.Repeat([]float64{0, 0.05}, 2*200))
	if _, suits, err := g.match(4000, true); suits || err != nil {
		t.Errorf("too many pieces: suits %v, %v", suits, err)
	}
}
