package ddm_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/ddm/internal/moving"
)

// A drawer makes the box of an id, in a world with n ids of each kind, or nil if the id has none.
type drawer func(r *rand.Rand, n float64, id int) []float64

// A hostileShape has few pairs, but is apt to defeat a grid or a tree.
type hostileShape struct {
	name  string
	kinds [2]drawer
}

func cube(dims int, side float64, low func() float64) (box []float64) {
	for range dims {
		x := low()
		box = append(box, x, x+side)
	}
	return box
}

// specks are tiny boxes in a world of side n.
func specks(dims int) drawer {
	return func(r *rand.Rand, n float64, _ int) []float64 {
		return cube(dims, 0.01, func() float64 { return n * r.Float64() })
	}
}

// slabs cross the whole world of the specks, and are thin along each axis in turn.
func slabs(dims int) drawer {
	return func(r *rand.Rand, n float64, id int) []float64 {
		box, k := cube(dims, n, func() float64 { return 0 }), 2*(id%dims)
		box[k] = n * r.Float64()
		box[k+1] = box[k] + 1
		return box
	}
}

// squares have about four matches among their like, unless alter changes them.
func squares(alter func(r *rand.Rand, id int, box []float64)) drawer {
	return func(r *rand.Rand, n float64, id int) []float64 {
		box := cube(2, 1, func() float64 { return math.Sqrt(n) * r.Float64() })
		alter(r, id, box)
		return box
	}
}

// rare draws a box for one id in a hundred.
func rare(d drawer) drawer {
	return func(r *rand.Rand, n float64, id int) []float64 {
		if id%100 != 0 {
			return nil
		}
		return d(r, n, id)
	}
}

func hostileShapes() []hostileShape {
	plain := squares(func(*rand.Rand, int, []float64) {})
	both := func(name string, d drawer) hostileShape { return hostileShape{name, [2]drawer{d, d}} }
	shapes := []hostileShape{
		both("uniform", plain),
		both("line", func(r *rand.Rand, n float64, _ int) []float64 {
			return cube(1, 1, func() float64 { return n * r.Float64() })
		}),
		both("every-size", squares(func(r *rand.Rand, _ int, box []float64) {
			box[1], box[3] = box[0]+math.Exp(3*r.NormFloat64()-5), box[2]+math.Exp(3*r.NormFloat64()-5)
		})),
		both("far-clusters", squares(func(_ *rand.Rand, id int, box []float64) {
			far := math.Pow(100, float64(id%7))
			box[0], box[1] = box[0]+far, box[1]+far
		})),
		both("eight-dimensions", func(r *rand.Rand, n float64, _ int) []float64 { return cube(8, math.Pow(n, -1.0/8)/2, r.Float64) }),
		// Beside a few updates, a full match is cheapest against what an index costs.
		{"few-updates", [2]drawer{specks(2), rare(specks(2))}},
		{"few-updates-on-a-line", [2]drawer{specks(1), rare(specks(1))}},
		{"touching", [2]drawer{
			func(r *rand.Rand, _ float64, _ int) []float64 { return []float64{-r.Float64(), 0, r.Float64(), 2} },
			func(r *rand.Rand, _ float64, _ int) []float64 { return []float64{0, r.Float64(), r.Float64(), 2} },
		}},
	}
	for _, s := range []hostileShape{
		{"strips", [2]drawer{specks(2), slabs(2)}},
		{"slabs", [2]drawer{specks(3), slabs(3)}},
		{"few-unbounded", [2]drawer{plain, squares(func(_ *rand.Rand, id int, box []float64) {
			if id%200 == 0 {
				box[0], box[1] = math.Inf(-1), math.Inf(1)
			}
		})}},
		// All boxes of one kind hold the origin, and the others lie just beyond their corners.
		{"corners", [2]drawer{
			func(r *rand.Rand, n float64, _ int) []float64 {
				x := r.Float64()
				return []float64{x - 1/n, x, 1 - x - 1/n, 1 - x}
			},
			func(r *rand.Rand, _ float64, _ int) []float64 {
				x := r.Float64()
				return []float64{-x, x, x - 1, 1 - x}
			},
		}},
	} {
		shapes = append(shapes, s, hostileShape{s.name + "-swapped", [2]drawer{s.kinds[1], s.kinds[0]}})
	}
	return shapes
}

func hostileShapeNamed(name string) hostileShape {
	shapes := hostileShapes()
	return shapes[slices.IndexFunc(shapes, func(s hostileShape) bool { return s.name == name })]
}

// A hostileWorld is a Dynamic whose extents jump to new places of one shape.
type hostileWorld struct {
	*ddm.Dynamic[int]
	shape  hostileShape
	n      int
	offset float64 // of new boxes, along the first axis
	random *rand.Rand
	batch  ddm.Batch[int]
}

func newHostileWorld(t testing.TB, shape hostileShape, n int) *hostileWorld {
	w := &hostileWorld{shape: shape, n: n, random: rand.New(rand.NewPCG(8, 8))}
	w.Dynamic = newDynamic(t, ddm.DynamicOptions{Dims: len(w.draw(ddm.Update, 0)) / 2, Threads: 1})
	mustApply(t, w.Dynamic, w.jump(1))
	return w
}

func (w *hostileWorld) draw(kind ddm.Kind, id int) []float64 {
	box := w.shape.kinds[kind](w.random, float64(w.n), id)
	if box != nil {
		box[0], box[1] = box[0]+w.offset, box[1]+w.offset
	}
	return box
}

// jump fills the batch with new boxes for a share of the extents.
func (w *hostileWorld) jump(share float64) *ddm.Batch[int] {
	w.batch.Reset()
	for at := w.random.Float64() / share; at < float64(w.n); at += 1 / share {
		for kind := range ddm.Kind(2) {
			if box := w.draw(kind, int(at)); box != nil {
				w.batch.Set(kind, int(at), box)
			}
		}
	}
	return &w.batch
}

// twins are a hostile world and a copy that always matches from scratch.
type twins struct {
	*hostileWorld
	copy *ddm.Dynamic[int]
}

func newTwins(t *testing.T, shape hostileShape, n int) twins {
	w := twins{newHostileWorld(t, shape, n), newHostileWorld(t, shape, n).Dynamic}
	w.copy.World().Forced = moving.Rematch
	return w
}

// apply checks a batch's changes, and returns the method that found them.
func (w twins) apply(t *testing.T, share float64) moving.Method {
	t.Helper()
	if batch := w.jump(share); !sameChanges(mustApply(t, w.Dynamic, batch), mustApply(t, w.copy, batch)) {
		t.Fatalf("%s, share %g: method %d found other changes than a full match", w.shape.name, share, w.World().Used)
	}
	return w.World().Used
}

func TestDynamicHostileShapes(t *testing.T) {
	skipUnderRace(t)
	for _, shape := range hostileShapes() {
		w := newTwins(t, shape, 1200)
		for _, share := range []float64{0.002, 0.02, 0.001, 0.2} {
			for range 1 + int(min(0.06/share, 30)) {
				w.apply(t, share)
			}
		}
	}
}

// In the shape "corners", a subscription's search visits the whole tree.
func TestDynamicSearchGivesWayAndComesBack(t *testing.T) {
	skipUnderRace(t)
	const n, many, few = 5000, 0.03, 0.002
	var w twins
	// A search that gives up has moved boxes in its indexes, and the batch may be cancelled at any point after that.
	for checks := int64(0); ; checks += 1 + checks {
		w = newTwins(t, hostileShapeNamed("corners"), n)
		w.apply(t, many) // the screen fails, and rests
		if err := w.BuildIndex(t.Context()); err != nil {
			t.Fatal(err)
		}
		batch := w.jump(many)
		got, err := w.Apply(newFuse(t, checks), batch)
		if err == nil {
			if !sameChanges(got, mustApply(t, w.copy, batch)) || w.World().Used != moving.Rematch || w.Indexed() {
				t.Fatalf("method %d took the batch; want the changes of a full match, after a search", w.World().Used)
			}
			break
		}
		if !errors.Is(err, context.Canceled) {
			t.Fatal(err)
		}
		w.apply(t, few)
	}
	for batches := 0; w.apply(t, few) != moving.Search || !w.Indexed(); batches++ {
		if batches == 100 {
			t.Fatal("small batches do not bring the indexes back")
		}
	}
}

// Where the screen fails, small batches build the indexes in steps. Between those, extents come and go, and batches fail.
func TestDynamicIndexIsBuiltInSteps(t *testing.T) {
	const n = 1500
	w, steps := newTwins(t, hostileShapeNamed("strips"), n), 0
	for ; !w.Indexed() && steps < n/20; steps++ {
		kind := ddm.Kind(steps % 2)
		edits := []edit{{kind: kind, id: n - 1 - steps}, {1 - kind, n + steps, 0, w.draw(1-kind, steps)}}
		if _, err := w.Apply(t.Context(), batchOf(append(edits, edit{id: -1})...)); err == nil {
			t.Fatal("removed an unknown id")
		}
		for _, d := range []*ddm.Dynamic[int]{w.Dynamic, w.copy} {
			if _, err := edits[0].apply(d); err != nil {
				t.Fatal(err)
			}
			mustApply(t, d, batchOf(edits[1]))
		}
		w.apply(t, 0.01)
	}
	if steps < 4 || !w.Indexed() {
		t.Fatalf("after %d steps, Indexed is %v", steps, w.Indexed())
	}
	if w.World().Forced = moving.Search; w.apply(t, 1) != moving.Search {
		t.Error("the last batch did not put the indexes to the test")
	}
}

// A tree that small batches have made too lopsided to mend within one of them is given up, and then built in steps.
func TestDynamicLopsidedIndexIsBuiltAgainInSteps(t *testing.T) {
	skipUnderRace(t)
	const n = 3000
	w := newTwins(t, hostileShapeNamed("line"), n)
	if err := w.BuildIndex(t.Context()); err != nil {
		t.Fatal(err)
	}
	for _, indexed := range []bool{true, false} {
		for batches := 0; w.Indexed() == indexed; batches++ {
			if w.offset += n; batches == 2000 {
				t.Fatalf("Indexed is still %v", indexed)
			}
			w.apply(t, 0.003)
		}
	}
}

// BenchmarkDynamicHostile crosses shapes with the share of extents that jump, and reports the most that a batch costs over
// a full one. Each share runs from a fresh index, and then from none for long enough to build one. Some shapes also
// emigrate. Use -benchtime 3x or more: every round has the same batches, and each batch counts by its median, so that
// a pause of the host is not taken for a cliff.
func BenchmarkDynamicHostile(b *testing.B) {
	for _, n := range []int{10_000, 100_000} {
		for _, shape := range hostileShapes() {
			b.Run(fmt.Sprintf("n=%d/%s", n, shape.name), func(b *testing.B) { reportWorstBatch(b, shape, n, timeHostileBatches) })
		}
		for _, name := range []string{"uniform", "line", "strips", "few-updates", "few-updates-on-a-line"} {
			b.Run(fmt.Sprintf("n=%d/emigrating-%s", n, name), func(b *testing.B) { reportWorstBatch(b, hostileShapeNamed(name), n, timeEmigration) })
		}
	}
}

func reportWorstBatch(b *testing.B, shape hostileShape, n int, time func(*testing.B, hostileShape, int) (seconds, shares []float64, full float64)) {
	var ratios [][]float64 // by batch and round
	var shares, fulls []float64
	for b.Loop() {
		var round []float64
		var full float64
		round, shares, full = time(b, shape, n)
		ratios, fulls = append(ratios, make([][]float64, len(round)-len(ratios))...), append(fulls, full)
		for i, seconds := range round {
			ratios[i] = append(ratios[i], seconds/full)
		}
	}
	worst, sum := 0, 0.0
	for i := range ratios {
		if sum += median(ratios[i]); median(ratios[i]) > median(ratios[worst]) {
			worst = i
		}
	}
	b.ReportMetric(median(ratios[worst]), "worst/full")
	b.ReportMetric(sum/float64(len(ratios)), "mean/full")
	b.ReportMetric(100*shares[worst], "%-at-worst")
	b.ReportMetric(1000*median(fulls), "ms-full")
}

// timeEmigration is like timeHostileBatches. Small batches take most extents to a place beside the world that was
// indexed, so that the trees become lopsided, or wasteful, at their roots.
func timeEmigration(b *testing.B, shape hostileShape, n int) (seconds, shares []float64, full float64) {
	const share = 0.001
	w := newHostileWorld(b, shape, n)
	var fulls []float64
	for range 5 {
		fulls = append(fulls, timeApply(b, w.Dynamic, w.jump(1)))
	}
	if err := w.BuildIndex(b.Context()); err != nil {
		b.Fatal(err)
	}
	w.offset = 2 * float64(n)
	for range int(1.5 / share) {
		seconds, shares = append(seconds, timeApply(b, w.Dynamic, w.jump(share))), append(shares, share)
	}
	return seconds, shares, median(fulls)
}

// timeHostileBatches returns the seconds and the share of each batch, and the seconds of a full batch that follows another.
func timeHostileBatches(b *testing.B, shape hostileShape, n int) (seconds, shares []float64, full float64) {
	w := newHostileWorld(b, shape, n)
	var fulls []float64
	for _, share := range []float64{0.0001, 0.001, 0.01, 0.03, 0.1, 0.3} {
		run := func(batches int) {
			for range batches {
				seconds, shares = append(seconds, timeApply(b, w.Dynamic, w.jump(share))), append(shares, share)
			}
		}
		if err := w.BuildIndex(b.Context()); err != nil {
			b.Fatal(err)
		}
		run(3)
		mustApply(b, w.Dynamic, w.jump(1))
		fulls = append(fulls, timeApply(b, w.Dynamic, w.jump(1)))
		for i := 0; share < 0.1 && i < 30 && !w.Indexed(); i++ { // larger batches never search
			run(1)
		}
	}
	return seconds, shares, median(fulls)
}
