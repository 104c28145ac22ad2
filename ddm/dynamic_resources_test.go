package ddm_test

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"testing"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/ddm/workload"
)

// Readers race to build the indexes that a large batch has left out of date.
func TestDynamicConcurrentReaders(t *testing.T) {
	const n = 2000
	for _, twoTrees := range []bool{false, true} {
		r, d := rand.New(rand.NewPCG(3, 3)), newDynamic(t, ddm.DynamicOptions{Dims: 2, Threads: 4, TwoTrees: twoTrees})
		l := newLedger(2)
		var lock sync.RWMutex // as a caller would use
		var wg sync.WaitGroup
		for range 3 {
			var edits []edit
			for i := range 2 * n {
				edits = append(edits, scattered(r, 2, n, ddm.Kind(i%2), i/2))
			}
			lock.Lock()
			mustApply(t, d, batchOf(edits...))
			l.step(t, edits...)
			want := make([][]int, n)
			for _, p := range l.pairs {
				want[p.Update] = append(want[p.Update], p.Subscription)
			}
			for reader := range 4 {
				wg.Go(func() {
					lock.RLock()
					defer lock.RUnlock()
					if pairs := len(slices.Collect(d.Pairs())); pairs != len(l.pairs) {
						t.Errorf("%d pairs; want %d", pairs, len(l.pairs))
					}
					for id := reader; id < n; id += 8 {
						matches, _ := d.Matches(nil, ddm.Update, id)
						found, _ := d.Query(nil, ddm.Subscription, edits[2*id+1].bounds)
						slices.Sort(matches)
						slices.Sort(found)
						if !slices.Equal(matches, want[id]) || !slices.Equal(found, want[id]) || !d.Has(ddm.Update, id) || d.Len(ddm.Update) != n {
							t.Errorf("update %d matches %v, and its box %v; want %v", id, matches, found, want[id])
						}
					}
				})
			}
			lock.Unlock()
			wg.Wait()
		}
	}
}

func TestDynamicSteadyStateAllocatesNothing(t *testing.T) {
	if ddm.RaceDetector {
		t.Skip("the race detector makes pools drop what they hold")
	}
	c := newCrowd(t, workload.Spec{Extents: 10_000, Alpha: 2, Dims: 2}, ddm.DynamicOptions{Threads: 1})
	edits, next := c.moves(60_000, true), 0
	var ids []int
	for name, work := range map[string]func(){
		"Set": func() {
			c.play(t, edits[next:next+500])
			next += 500
		},
		"Remove": func() {
			for _, e := range edits[:500] {
				_, _ = c.Remove(e.kind, e.id)
				_, _ = e.apply(c.Dynamic)
			}
		},
		"a small batch":    func() { _, _ = c.Apply(t.Context(), c.tick(0.01)) },
		"a tiny batch":     func() { _, _ = c.Apply(t.Context(), c.tick(0.001)) },
		"a middling batch": func() { _, _ = c.Apply(t.Context(), c.tick(0.1)) },
		"a large batch":    func() { _, _ = c.Apply(t.Context(), c.tick(1)) },
		"Query":            func() { ids, _ = c.Query(ids[:0], ddm.Update, edits[0].bounds) },
	} {
		for range 70 {
			work()
		}
		if allocations := testing.AllocsPerRun(20, work); allocations > 0 {
			t.Errorf("%s: %v allocations", name, allocations)
		}
	}
}

// skipUnderRace is for a slow test that shows the race detector nothing that others do not.
func skipUnderRace(t *testing.T) {
	if ddm.RaceDetector {
		t.Skip("slow under the race detector, and not about threads")
	}
}

func liveBytes() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.GC() // the first only ages what is pooled
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

// A churn replaces its oldest extents with new ids, ever further along the line.
type churn struct {
	*ddm.Dynamic[int]
	random         *rand.Rand
	oldest, newest int
	batch          *ddm.Batch[int] // nil for single changes
}

func (c *churn) edit(t *testing.T, id int, remove bool) {
	var err error
	x := float64(id) + 500*c.random.Float64()
	switch kind, bounds := ddm.Kind(id%2), []float64{x, x + 1}; {
	case c.batch == nil && remove:
		_, err = c.Remove(kind, id)
	case c.batch == nil:
		_, err = c.Set(kind, id, bounds)
	case remove:
		c.batch.Remove(kind, id)
	default:
		c.batch.Set(kind, id, bounds)
	}
	if err != nil {
		t.Fatal(err)
	}
}

func (c *churn) round(t *testing.T, batched bool, additions, moves, removals int) {
	if batched {
		c.batch = new(ddm.Batch[int])
	}
	for range additions {
		c.edit(t, c.newest, false)
		c.newest++
	}
	for range moves {
		c.edit(t, c.oldest+c.random.IntN(c.newest-c.oldest), false)
	}
	for range removals {
		c.edit(t, c.oldest, true)
		c.oldest++
	}
	if batched {
		mustApply(t, c.Dynamic, c.batch)
	}
	c.batch = nil
}

func TestDynamicMemoryDoesNotGrow(t *testing.T) {
	skipUnderRace(t)
	const settled, changes = 160_000, 560_000
	base := liveBytes()
	c := churn{Dynamic: newDynamic(t, ddm.DynamicOptions{Dims: 1, Threads: 1}), random: rand.New(rand.NewPCG(4, 4))}
	c.round(t, true, 4000, 0, 0)
	cycle := func() (changes int) {
		c.round(t, false, 1000, 8000, 1000)
		for range 10 {
			c.round(t, true, 20, 60, 20)
		}
		for range 3 {
			c.round(t, true, 500, 2000, 500)
		}
		return 20_000
	}
	var early int64
	for done := 0; done < changes; done += cycle() {
		if done == settled {
			early = liveBytes() - base
		}
	}
	if late := liveBytes() - base; late-early > (changes-settled)/25 { // a byte in 25 changes
		t.Errorf("memory grew from %d to %d bytes", early, late)
	}
	runtime.KeepAlive(c)
}

func TestDynamicMemoryShrinks(t *testing.T) {
	skipUnderRace(t)
	const n = 20_000
	for name, empty := range map[string]func(c *churn){
		"one by one": func(c *churn) { c.round(t, true, n, 0, 0); c.round(t, false, 0, 1000, n) },
		"in a batch": func(c *churn) { c.round(t, false, n, 0, 0); c.round(t, true, 0, n, 0); c.round(t, true, 0, 0, n) },
		"a failed batch": func(c *churn) {
			if _, err := c.Apply(t.Context(), batchOf(append(pile(n, 0), edit{id: -1})...)); err == nil {
				t.Fatal("removed an unknown id")
			}
		},
	} {
		for _, twoTrees := range []bool{false, true} {
			base := liveBytes()
			c := churn{Dynamic: newDynamic(t, ddm.DynamicOptions{Dims: 1, Threads: 2, TwoTrees: twoTrees}), random: rand.New(rand.NewPCG(5, 5))}
			c.round(t, false, 200, 0, 0)
			empty(&c)
			c.round(t, true, 0, 0, 0) // the last changes are held until the next call
			if held := liveBytes() - base; held > 60_000 || c.Len(ddm.Update) != 100 {
				t.Errorf("%s, two trees %v: %d bytes are held for %d updates", name, twoTrees, held, c.Len(ddm.Update))
			}
			c.round(t, false, 0, 1000, 200) // every id is still known
		}
	}
}
