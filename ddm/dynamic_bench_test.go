package ddm_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/ddm/internal/moving"
	"github.com/parallelddm/parallel-ddm/ddm/workload"
)

// A crowd is a generated workload that moves, and a Dynamic that holds it.
type crowd struct {
	*ddm.Dynamic[int]
	random *rand.Rand
	sets   [2]ddm.Set
	side   float64
	step   float64 // the longest
	spaces int
	batch  ddm.Batch[int]
}

func newCrowd(t testing.TB, spec workload.Spec, options ddm.DynamicOptions) *crowd {
	return newCrowdIn(t, 1, spec, options)
}

func newCrowdIn(t testing.TB, spaces int, spec workload.Spec, options ddm.DynamicOptions) *crowd {
	options.Dims = spec.Dims
	subscriptions, updates, err := spec.Generate()
	if err != nil {
		t.Fatal(err)
	}
	c := &crowd{
		Dynamic: newDynamic(t, options),
		random:  rand.New(rand.NewPCG(1, 2)), sets: [2]ddm.Set{subscriptions, updates}, side: spec.Side(), step: spec.Side() / 10, spaces: spaces,
	}
	for kind, set := range c.sets {
		for id := range set.Len() {
			c.batch.SetIn(int32(id%spaces), ddm.Kind(kind), id, set.Extent(id))
		}
	}
	mustApply(t, c.Dynamic, &c.batch)
	return c
}

// move shifts an extent by a step, or to anywhere.
func (c *crowd) move(kind ddm.Kind, id int, teleport bool) []float64 {
	bounds := c.sets[kind].Extent(id)
	for k := 0; k < len(bounds); k += 2 {
		step := (2*c.random.Float64() - 1) * c.step
		if teleport {
			step = c.random.Float64()*workload.Space - bounds[k]
		}
		bounds[k], bounds[k+1] = bounds[k]+step, bounds[k+1]+step
	}
	return bounds
}

// moves returns moves of random extents, with their bounds side by side in memory.
func (c *crowd) moves(n int, teleport bool) []edit {
	edits, bounds := make([]edit, n), make([]float64, 0, 2*n*c.sets[0].Dims)
	for i := range edits {
		kind, id, from := ddm.Kind(c.random.IntN(2)), c.random.IntN(c.sets[0].Len()), len(bounds)
		bounds = append(bounds, c.move(kind, id, teleport)...)
		edits[i] = edit{kind: kind, id: id, bounds: bounds[from:]}
	}
	return edits
}

// tick fills the batch with small steps of a share of the extents.
func (c *crowd) tick(share float64) *ddm.Batch[int] {
	c.batch.Reset()
	for id := range c.sets[0].Len() {
		for kind := range ddm.Kind(2) {
			if c.random.Float64() < share {
				c.batch.SetIn(int32(id%c.spaces), kind, id, c.move(kind, id, false))
			}
		}
	}
	return &c.batch
}

func (c *crowd) play(t testing.TB, edits []edit) {
	for _, e := range edits {
		if _, err := e.apply(c.Dynamic); err != nil {
			t.Fatal(err)
		}
	}
}

func (c *crowd) benchmarkMoves(b *testing.B, teleport bool) {
	c.play(b, c.moves(2000, teleport))
	edits := c.moves(b.N, teleport)
	b.ReportAllocs()
	b.ResetTimer()
	c.play(b, edits)
}

// Run it with a fixed count, such as -benchtime 500000x.
func BenchmarkDynamicMove(b *testing.B) {
	for dims := 1; dims <= 3; dims++ {
		for _, n := range []int{5000, 50_000, 500_000, 5_000_000} {
			for _, alpha := range []float64{1, 10} {
				for _, variant := range []string{"step", "teleport", "unbounded", "clustered", "lognormal", "two-trees"} {
					spec := workload.Spec{Extents: n, Alpha: alpha, Dims: dims}
					b.Run(fmt.Sprintf("dims=%d/n=%d/alpha=%g/%s", dims, n, alpha, variant), func(b *testing.B) { benchmarkVariant(b, spec, variant) })
				}
			}
		}
	}
}

func benchmarkVariant(b *testing.B, spec workload.Spec, variant string) {
	if b.N == 1 { // the trial that precedes every benchmark is not worth a crowd
		return
	}
	switch variant {
	case "clustered":
		spec.Placement = workload.Clustered
	case "lognormal":
		spec.Lengths = workload.LogNormal
	}
	c := newCrowd(b, spec, ddm.DynamicOptions{Threads: 1, TwoTrees: variant == "two-trees"})
	for i := 0; variant == "unbounded" && i < 20; i++ {
		e := c.moves(1, false)[0]
		e.id, e.bounds[0], e.bounds[1] = -1-i, math.Inf(-1), math.Inf(1)
		c.play(b, []edit{e})
	}
	c.benchmarkMoves(b, variant == "teleport")
}

// A tick by each method, beside one static match of the same extents.
func BenchmarkDynamicTick(b *testing.B) {
	for dims := 1; dims <= 3; dims++ {
		for _, spec := range []workload.Spec{{Extents: 20_000, Alpha: 1}, {Extents: 20_000, Alpha: 10}, {Extents: 500_000, Alpha: 1}, {Extents: 500_000, Alpha: 10}, {Extents: 500_000, Alpha: 50}} {
			spec.Dims = dims
			name := fmt.Sprintf("dims=%d/n=%d/alpha=%g/", dims, spec.Extents, spec.Alpha)
			b.Run(name+"static", func(b *testing.B) { benchmarkStatic(b, spec) })
			for _, share := range []float64{0.01, 0.1, 0.3, 1} {
				for i, label := range []string{"default", "search", "screen", "rematch"} {
					b.Run(fmt.Sprintf("%sshare=%g/%s", name, share, label), func(b *testing.B) { benchmarkTicks(b, spec, share, moving.Cheapest+moving.Method(i)) })
				}
			}
		}
	}
}

// A tick in which every extent moves, with the ids in the order of their adding and
// in a random one, beside one static match.
func BenchmarkDynamicFullTick(b *testing.B) {
	for dims := 1; dims <= 3; dims++ {
		spec := workload.Spec{Extents: 500_000, Alpha: 1, Dims: dims}
		for _, order := range []string{"in-order", "shuffled"} {
			for threads := 1; threads <= runtime.GOMAXPROCS(0); threads *= 2 {
				name := fmt.Sprintf("dims=%d/%s/threads=%d", dims, order, threads)
				b.Run(name, func(b *testing.B) { benchmarkFullTicks(b, spec, order == "shuffled", threads) })
			}
		}
	}
}

// benchmarkFullTicks alternates with the static match, so that both meet the same noise.
func benchmarkFullTicks(b *testing.B, spec workload.Spec, shuffled bool, threads int) {
	c := newCrowd(b, spec, ddm.DynamicOptions{Threads: threads})
	order := c.random.Perm(spec.Extents)
	if !shuffled {
		slices.Sort(order)
	}
	static := c.staticTimer(b, threads)
	tick := func() (ratio float64) {
		b.StopTimer()
		c.batch.Reset()
		for _, i := range order {
			c.batch.Set(ddm.Kind(i%2), i/2, c.move(ddm.Kind(i%2), i/2, false))
		}
		seconds := static()
		b.StartTimer()
		return timeApply(b, c.Dynamic, &c.batch) / seconds
	}
	tick()
	var ratios []float64
	for b.Loop() {
		ratios = append(ratios, tick())
	}
	b.ReportMetric(median(ratios), "x-static")
}

// staticTimer returns a function that times a warm static match of the extents, in seconds.
func (c *crowd) staticTimer(b *testing.B, threads int) func() float64 {
	matcher, result := ddm.Matcher{Threads: threads}, new(ddm.Sparse)
	timer := func() float64 {
		start := time.Now()
		if err := matcher.Sparse(b.Context(), c.sets[0], c.sets[1], result); err != nil {
			b.Fatal(err)
		}
		return time.Since(start).Seconds()
	}
	timer()
	return timer
}

func benchmarkTicks(b *testing.B, spec workload.Spec, share float64, method moving.Method) {
	c := newCrowd(b, spec, ddm.DynamicOptions{Threads: 1})
	c.World().Forced = method
	for range 4 {
		mustApply(b, c.Dynamic, c.tick(share))
	}
	for b.Loop() {
		b.StopTimer()
		batch := c.tick(share)
		b.StartTimer()
		mustApply(b, c.Dynamic, batch)
	}
}

func benchmarkStatic(b *testing.B, spec workload.Spec) {
	match := newCrowd(b, spec, ddm.DynamicOptions{Threads: 1}).staticTimer(b, 1)
	for b.Loop() {
		match()
	}
}

// What a simulation does beside Apply, over the time of a tick in which a tenth move.
func BenchmarkDynamicBookkeeping(b *testing.B) {
	c := newCrowd(b, workload.Spec{Extents: 100_000, Alpha: 10, Dims: 2}, ddm.DynamicOptions{Threads: 1, SkipSameID: true})
	var grouping, listing []float64
	var groups, pairs float64
	for b.Loop() {
		tick, start := timeApply(b, c.Dynamic, c.tick(0.1)), time.Now()
		for range c.BySubscription() {
			groups++
		}
		grouping, start = append(grouping, time.Since(start).Seconds()/tick), time.Now()
		for range c.Pairs() {
			pairs++
		}
		listing = append(listing, time.Since(start).Seconds()/tick)
	}
	b.ReportMetric(median(grouping), "BySubscription/tick")
	b.ReportMetric(median(listing), "Pairs/tick")
	b.ReportMetric(groups/float64(b.N), "groups/op")
	b.ReportMetric(pairs/float64(b.N), "pairs/op")
}
