package boxtree

import (
	"context"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
)

// A shape draws the box of a change, for a population of n.
type shape struct {
	name string
	box  func(r *rand.Rand, step, n int) []float64
	// query draws a search, if those are not like the boxes.
	query func(r *rand.Rand, step, n int) []float64
}

func square(x, y, side float64) []float64 { return []float64{x, x + side, y, y + side} }

func uniform(r *rand.Rand, _, n int) []float64 {
	side := math.Sqrt(float64(n))
	return square(side*r.Float64(), side*r.Float64(), 1)
}

// oneIn makes a uniform shape into another, once in so many boxes.
func oneIn(odds int, change func(r *rand.Rand, box []float64)) func(r *rand.Rand, step, n int) []float64 {
	return func(r *rand.Rand, step, n int) []float64 {
		box := uniform(r, step, n)
		if r.IntN(odds) == 0 {
			change(r, box)
		}
		return box
	}
}

func shapes() []shape {
	inf := math.Inf(1)
	return []shape{
		{name: "uniform", box: uniform},
		{name: "ascending", box: func(_ *rand.Rand, step, _ int) []float64 { return []float64{float64(step), float64(step) + 2} }},
		{name: "drifting", box: func(r *rand.Rand, step, n int) []float64 {
			side := math.Sqrt(float64(n))
			return square(float64(step)/side+r.Float64(), side*r.Float64(), 1)
		}},
		{name: "all equal", box: func(*rand.Rand, int, int) []float64 { return square(3, 3, 1) }, query: uniform},
		{name: "few places", box: func(r *rand.Rand, _, _ int) []float64 { return square(float64(r.IntN(9)), float64(r.IntN(9)), 1) }, query: uniform},
		{name: "concentric", box: func(r *rand.Rand, _, n int) []float64 {
			radius := 1 / (r.Float64() + 1/float64(n))
			return square(-radius, -radius, 2*radius)
		}, query: uniform},
		{name: "clustered", box: func(r *rand.Rand, _, n int) []float64 {
			spread := math.Sqrt(float64(n)) / 16
			return square(1e9*float64(r.IntN(4))+spread*r.NormFloat64(), 1e7*float64(r.IntN(4))+spread*r.NormFloat64(), 1)
		}},
		{name: "every magnitude", box: func(r *rand.Rand, _, n int) []float64 {
			x := math.Exp(1400*r.Float64() - 700)
			return []float64{x, x * (1 + 1400/float64(n))}
		}},
		{name: "heavy tails", box: oneIn(1, func(r *rand.Rand, box []float64) {
			box[1], box[3] = box[0]+math.Exp(2*r.NormFloat64()-2), box[2]+math.Exp(2*r.NormFloat64()-2)
		})},
		{name: "a few huge", box: oneIn(500, func(_ *rand.Rand, box []float64) { copy(box, square(box[0]-1e5, box[2]-1e5, 2e5)) }), query: uniform},
		{name: "a few unbounded", box: oneIn(200, func(r *rand.Rand, box []float64) {
			k := r.IntN(4)
			box[k] = math.Copysign(inf, float64(k%2)-0.5)
		}), query: uniform},
		{name: "long and thin", box: oneIn(1, func(_ *rand.Rand, box []float64) { box[1], box[3] = box[0]+100, box[2]+0.01 })},
		{name: "crossing threads", box: oneIn(1, func(r *rand.Rand, box []float64) {
			k := 2 * r.IntN(2)
			box[k+1], box[3-k] = box[k]+100, box[2-k]+0.01
		}), query: oneIn(1, func(_ *rand.Rand, box []float64) { box[1], box[3] = box[0]+0.01, box[2]+0.01 })},
		{name: "an idle dimension", box: func(r *rand.Rand, _, n int) []float64 {
			x, y := r.Float64(), float64(n)*r.Float64()
			return []float64{x, x + 2, y, y + 1}
		}},
		{name: "unbounded at first", box: func(r *rand.Rand, step, n int) []float64 {
			if step < n {
				return []float64{-inf, inf, -inf, inf}
			}
			return uniform(r, step, n)
		}, query: uniform},
		{name: "turning", box: func(r *rand.Rand, step, n int) []float64 {
			box, at := []float64{0, float64(n), 0, float64(n)}, float64(n)*r.Float64()
			copy(box[2*min(step/n, 1):], []float64{at, at + 1})
			return box
		}},
	}
}

// Boxes that shrink where they are give the tree no reason to move them.
func TestRebuildRepairsAnUnfitTree(t *testing.T) {
	const n = 5000
	r, tree, p := rand.New(rand.NewPCG(4, 0)), newTree(1), new(Probe)
	for id := range int32(n) {
		tree.Set(id, []float64{-n, 2 * n})
	}
	for id := range int32(n) {
		x := n * r.Float64()
		tree.Set(id, []float64{x, x + 1})
	}
	search := func() (visits int) {
		tree.StartSearch(p, nil, []float64{n / 2, n/2 + 1})
		tree.FinishSearch(p)
		tree.Repair()
		return len(p.inner) + len(p.leaves)
	}
	first := search()
	for range n {
		search()
	}
	if last := search(); first <= 4*fairVisits || last > 10 {
		t.Errorf("a search visited %d nodes at first and %d in the end", first, last)
	}
}

func TestBuildGoesOnAfterItWasCancelled(t *testing.T) {
	r, boxes := rand.New(rand.NewPCG(5, 0)), map[int32][]float64{}
	for id := range int32(2 * keptBoxes) {
		boxes[id] = uniform(r, 0, keptBoxes)
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, threads := range []int{1, 3} {
		tree := newTree(2)
		tree.StartBuild(len(boxes), maps.All(boxes))
		if left := tree.BuildMore(parallel.Team{Ctx: cancelled, Threads: threads}, math.MaxInt); left != len(boxes) {
			t.Fatalf("a cancelled build left %d of %d boxes", left, len(boxes))
		}
		tree.BuildMore(parallel.Team{Ctx: t.Context(), Threads: threads}, 1)
		tree.BuildMore(parallel.Team{Ctx: t.Context(), Threads: threads}, math.MaxInt)
		check(t, tree, boxes)
	}
}

// No step of a build takes most of the boxes, and one that is dropped half way leaves no trace.
func TestBuildInSteps(t *testing.T) {
	const n = 3 * keptBoxes
	team := parallel.Team{Ctx: t.Context(), Threads: 2}
	for seed, s := range shapes() {
		r, boxes := rand.New(rand.NewPCG(7, uint64(seed))), map[int32][]float64{}
		for id := range int32(n) {
			boxes[id] = s.box(r, int(id), n)
		}
		tree := newTree(len(boxes[0]) / 2)
		tree.StartBuild(n, maps.All(boxes))
		tree.BuildMore(team, 1)
		tree.StartBuild(n, maps.All(boxes))
		for left := n; left > 0; {
			before := left
			if left = tree.BuildMore(team, 1); left >= before || before-left > n/2 {
				t.Fatalf("%s: a step went from %d boxes to %d", s.name, before, left)
			}
		}
		check(t, tree, boxes)
	}
}

// A guess that reaches every box costs a few nodes, whatever their number.
func TestTrySearchGivesUp(t *testing.T) {
	const n = 10_000
	r, tree, boxes, p := rand.New(rand.NewPCG(8, 0)), newTree(2), map[int32][]float64{}, new(Probe)
	for id := range int32(n) {
		boxes[id] = uniform(r, 0, n)
	}
	build(t, tree, 1, boxes)
	if ok := tree.TrySearch(p, square(0, 0, n)); ok || len(p.inner)+len(p.leaves) > fairVisits+width {
		t.Errorf("a search for everything came to %d nodes, and reported %v", len(p.inner)+len(p.leaves), ok)
	}
	if !tree.TrySearch(p, boxes[0]) {
		t.Fatal("a small search gave up")
	}
	tree.FinishSearch(p)
	if slices.Sort(p.Gained); !slices.Equal(p.Gained, only(boxes, boxes[0], nil)) {
		t.Errorf("a small search found %v", p.Gained)
	}
}

func TestBuildOnSeveralThreads(t *testing.T) {
	const n = 3 * keptBoxes
	for seed, s := range shapes() {
		r, boxes := rand.New(rand.NewPCG(6, uint64(seed))), map[int32][]float64{}
		for id := range int32(n) {
			boxes[id] = s.box(r, int(id), n)
		}
		tree := newTree(len(boxes[0]) / 2)
		build(t, tree, 4, boxes)
		check(t, tree, boxes)
		for id := range int32(n) {
			boxes[id] = s.box(r, n+int(id), n)
			tree.Set(id, boxes[id])
		}
		check(t, tree, boxes)
	}
}
