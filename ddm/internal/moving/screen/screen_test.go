package screen

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/parallelddm/parallel-ddm/ddm/internal/moving/table"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// fittedRounding returns a rounding for boxes of side 1 in a cube of side 16.
func fittedRounding(t *testing.T, r *rand.Rand, dims int) *rounding {
	tables, l := table.New(dims), new(rounding)
	for i := range 200 {
		box := randomBox(r, dims)
		slot, _ := tables[i%2].Claim(box)
		tables[i%2].Stage(slot, box)
	}
	if !l.fit(tables) || l.count != dims {
		t.Fatalf("the rounding has %d axes; want %d", l.count, dims)
	}
	return l
}

// randomBox has bounds in quarters, so that many boxes just touch.
func randomBox(r *rand.Rand, dims int) (box []float64) {
	for range dims {
		low := float64(r.IntN(64)) / 4
		box = append(box, low, low+1)
	}
	return box
}

func TestKernelsFindEveryTouchOnce(t *testing.T) {
	for dims := 1; dims <= maxAxes; dims++ {
		r := rand.New(rand.NewPCG(1, uint64(dims)))
		l, g, longest := fittedRounding(t, r, dims), new(grid), point(0)
		draw := func(n int) (boxes []rounded) {
			for range n {
				boxes = append(boxes, l.round(table.Updates, randomBox(r, dims), &longest))
			}
			return boxes
		}
		boxes, boxesAfter, before, after := draw(blockSize), draw(blockSize), draw(100), draw(100)
		g.reset(l, len(before), len(boxes))
		want := map[candidate]uint8{}
		for m := range before {
			g.add(l, uint32(m), before[m], after[m], longest)
			for i, box := range boxes {
				if touch(box, before[m], l.spares) == 1 {
					want[candidate{uint32(i), uint32(m)}] = uint8(1 + 2*cross(box, before[m], l.spares, l.ones) +
						4*touch(boxesAfter[i], after[m], l.spares) + 8*cross(boxesAfter[i], after[m], l.spares, l.ones))
				}
			}
		}
		for path := range vector.Best() + 1 {
			b, seen := new(block), map[candidate]bool{}
			b.load(lookup{boxes: slices.Clone(boxes), before: boxes, after: boxesAfter}, 0, &side{before: before, after: after}, l)
			for i := range b.byTests {
				b.byTests[i] = uint8(i * (i & 1)) // only the pairs that touched before are kept
			}
			for cursors, _ := b.start(&g.heads[0], g.shift, l.cells); cursors > 0; {
				var n int
				cursors, n = b.advance(g, cursors, 0)
				for i, c := range b.candidates[:b.judge(path, n)] {
					if seen[c] || b.outcomes[i] != want[c] {
						t.Fatalf("%d-D, %v: %v has the outcome %d, seen before %v; want %d", dims, path, c, b.outcomes[i], seen[c], want[c])
					}
					seen[c] = true
				}
			}
			if len(seen) != len(want) || len(want) < 100 {
				t.Errorf("%d-D, %v: found %d of %d pairs", dims, path, len(seen), len(want))
			}
			b.boxes[len(boxes)-1].low |= long
			if _, lows := b.start(&g.heads[0], g.shift, l.cells); lows&long == 0 {
				t.Errorf("%d-D, %v: a long box went unnoticed", dims, path)
			}
		}
	}
}

// Rounding may leave a pair in doubt, but must never decide it wrongly, within its range or far outside.
func TestRoundingNeverMisleads(t *testing.T) {
	for dims := 1; dims <= maxAxes; dims++ {
		r := rand.New(rand.NewPCG(2, uint64(dims)))
		l, longest := fittedRounding(t, r, dims), point(0)
		draw := func() []float64 {
			box := randomBox(r, dims)
			for k := 0; k < len(box); k += 2 {
				if far := farValues(); r.IntN(3) == 0 {
					i := r.IntN(len(far) - 1)
					box[k], box[k+1] = far[i], far[i+1+r.IntN(len(far)-1-i)]
				}
			}
			return box
		}
		for range 50_000 {
			a, b := draw(), draw()
			x, y := l.round(table.Subscriptions, a, &longest), l.round(table.Updates, b, &longest)
			if truth := vector.Bit(table.Overlap(a, b)); touch(x, y, l.spares) < truth || cross(x, y, l.spares, l.ones) > truth {
				t.Fatalf("%v and %v are rounded to %x and %x", a, b, x, y)
			}
			if touch(x, l.absent(), l.spares) == 1 {
				t.Fatalf("%v touches an absent box", a)
			}
		}
	}
}

func farValues() []float64 {
	return []float64{math.Inf(-1), -math.MaxFloat64, -1e18, -1e4, 0, 5e-324, 1, math.Nextafter(1, 2), 1e4, 1e18, math.MaxFloat64, math.Inf(1)}
}
