package ddm_test

import (
	"errors"
	"fmt"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/ddm/workload"
)

// These are the cases in which a batch is most apt to cost far more than it should.

// nudge fills the batch with steps of up to a hundredth of a side, by a share of the extents.
func (c *crowd) nudge(share float64) *ddm.Batch[int] {
	c.step = c.side / 100
	return c.tick(share)
}

func timeApply(b *testing.B, d *ddm.Dynamic[int], batch *ddm.Batch[int]) float64 {
	start := time.Now()
	mustApply(b, d, batch)
	return time.Since(start).Seconds()
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// A tick of a dense crowd in which all move, over a static match. The two alternate, so that both meet the same noise.
func BenchmarkDynamicCrowd(b *testing.B) {
	for dims := 1; dims <= 2; dims++ {
		for _, matches := range []int{190, 380, 1500} { // of an update
			b.Run(fmt.Sprintf("dims=%d/matches=%d", dims, matches), func(b *testing.B) {
				c := newCrowd(b, workload.Spec{Extents: 60_000, Alpha: float64(matches / dims), Dims: dims}, ddm.DynamicOptions{Threads: 1})
				static := c.staticTimer(b, 1)
				timeApply(b, c.Dynamic, c.nudge(1))
				var ratios []float64
				for b.Loop() {
					ratios = append(ratios, timeApply(b, c.Dynamic, c.nudge(1))/static())
				}
				b.ReportMetric(median(ratios), "x-static")
			})
		}
	}
}

// Ticks in 1,000 routing spaces, by the percentage that moves. The last figure is the most that one costs over any larger one.
func BenchmarkDynamicSpaces(b *testing.B) {
	c := newCrowdIn(b, 1000, workload.Spec{Extents: 200_000, Alpha: 1000, Dims: 2}, ddm.DynamicOptions{Threads: 1})
	percents := []int{1, 3, 5, 7, 9, 11, 14, 20, 30, 50, 100}
	seconds := make([][]float64, len(percents))
	for b.Loop() {
		for i, percent := range percents {
			for range 5 { // so that most ticks follow one of their own size
				seconds[i] = append(seconds[i], timeApply(b, c.Dynamic, c.nudge(float64(percent)/100)))
			}
		}
	}
	worst := 0.0
	for i, percent := range percents {
		b.ReportMetric(1000*median(seconds[i]), fmt.Sprintf("ms-at-%03d%%", percent))
		for _, larger := range seconds[i+1:] {
			worst = max(worst, median(seconds[i])/median(larger))
		}
	}
	b.ReportMetric(worst, "x-larger")
}

// One crowded tick, one that scatters the extents again, and then calm ones.
func TestDynamicMemoryOfABurstIsGivenBack(t *testing.T) {
	skipUnderRace(t)
	const n = 10_000
	base := liveBytes()
	c := newCrowd(t, workload.Spec{Extents: n, Alpha: 1, Dims: 2}, ddm.DynamicOptions{Threads: 1})
	held := func(ticks int) int64 {
		for range ticks {
			mustApply(t, c.Dynamic, c.nudge(0.01))
		}
		c.batch = ddm.Batch[int]{}
		return liveBytes() - base - int64(8*(len(c.sets[0].Bounds)+len(c.sets[1].Bounds)))
	}
	calm := held(100)
	for _, scale := range []float64{0.1, 1} {
		c.batch.Reset()
		for i := range n {
			x := c.sets[i%2].Extent(i / 2)
			c.batch.Set(ddm.Kind(i%2), i/2, []float64{scale * x[0], scale*x[0] + c.side, scale * x[2], scale*x[2] + c.side})
		}
		mustApply(t, c.Dynamic, &c.batch)
	}
	burst, after := held(0), held(100)
	t.Logf("%d bytes when calm, %d after the burst, and %d a hundred ticks later", calm, burst, after)
	if burst < 4*calm || after > 2*calm {
		t.Error("want a burst of over 4 times the calm figure, and at most twice that figure afterwards")
	}
	runtime.KeepAlive(c)
}

// floodRoom is the memory limit of a flood, in bytes for each extent.
const floodRoom = 333

// refuseFlood offers a new Dynamic a batch in which all extents overlap.
func refuseFlood(t testing.TB, flood *ddm.Batch[int]) *ddm.MemoryError {
	d := newDynamic(t, ddm.DynamicOptions{Dims: 2, Threads: 1, MemoryLimit: floodRoom * int64(flood.Len())})
	_, err := d.Apply(t.Context(), flood)
	refusal, ok := errors.AsType[*ddm.MemoryError](err)
	if !ok || d.Len(ddm.Update) != 0 {
		t.Fatalf("got %v and %d updates; want a MemoryError and none", err, d.Len(ddm.Update))
	}
	return refusal
}

func newFlood(n int) (*ddm.Batch[int], ddm.Set) {
	batch, set := new(ddm.Batch[int]), ddm.Set{Dims: 2}
	for i := range n {
		x, y := float64(i%997)/1000, float64(i%991)/1000
		set.Bounds = append(set.Bounds, x, x+1, y, y+1)
		batch.Set(ddm.Subscription, i, set.Extent(i))
		batch.Set(ddm.Update, i, set.Extent(i))
	}
	return batch, set
}

func TestDynamicRefusesAFloodWithoutFillingTheLimit(t *testing.T) {
	skipUnderRace(t)
	const n = 40_000
	flood, _ := newFlood(n)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	refusal := refuseFlood(t, flood)
	runtime.ReadMemStats(&after)
	allocated := after.TotalAlloc - before.TotalAlloc
	t.Logf("%d bytes were allocated in all", allocated)
	if int64(allocated) > refusal.Limit || refusal.Need < 16*n*n {
		t.Errorf("want less allocated than the limit, and a need that counts every pair; it is %d", refusal.Need)
	}
}

func BenchmarkDynamicRefusal(b *testing.B) {
	flood, set := newFlood(300_000)
	var ratios []float64
	for b.Loop() {
		start := time.Now()
		if err := (&ddm.Matcher{Threads: 1, MemoryLimit: floodRoom * int64(flood.Len())}).Sparse(b.Context(), set, set, new(ddm.Sparse)); err == nil {
			b.Fatal("the static match was not refused")
		}
		static := time.Since(start)
		_ = refuseFlood(b, flood)
		ratios = append(ratios, float64(time.Since(start)-static)/float64(static))
	}
	b.ReportMetric(median(ratios), "x-static")
}

// The pairs of a slot that the batch vacates do not count towards a refusal.
func TestDynamicPileReplacesPile(t *testing.T) {
	const n = 3000
	d := newDynamic(t, ddm.DynamicOptions{Dims: 1, MemoryLimit: 1 << 20})
	var first, second []edit
	for id := range n {
		first = append(first, edit{ddm.Subscription, id, 0, []float64{1, 2}})
		second = append(second, edit{kind: ddm.Subscription, id: id}, edit{ddm.Update, id, 0, []float64{0, 3}})
	}
	mustApply(t, d, batchOf(append(first, edit{ddm.Subscription, n, 0, []float64{7, 8}})...))
	if got := mustApply(t, d, batchOf(second...)); len(got.Began)+len(got.Ended) > 0 {
		t.Errorf("%d pairs began and %d ended", len(got.Began), len(got.Ended))
	}
}
