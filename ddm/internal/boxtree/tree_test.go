package boxtree

import (
	"maps"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

func newTree(dims int) *Tree { return New(dims, func(lengths []float64) { clear(lengths) }) }

func build(t *testing.T, tree *Tree, threads int, boxes map[int32][]float64) {
	t.Helper()
	tree.StartBuild(len(boxes), maps.All(boxes))
	if left := tree.BuildMore(parallel.Team{Ctx: t.Context(), Threads: threads}, math.MaxInt); left != 0 {
		t.Fatalf("%d boxes are left to build", left)
	}
}

// check verifies links, sizes, routers, the boxes held, and that every bounding box is tight.
func check(t *testing.T, tree *Tree, boxes map[int32][]float64) {
	t.Helper()
	keys, spans := make([]float64, tree.rows), 0
	var walk func(r ref, parent place) int32
	walk = func(r ref, parent place) (size int32) {
		n := max(r, ^r)
		node := tree.nodes[n]
		if node.parent != parent {
			t.Fatalf("node %d has parent %d; want %d", n, node.parent, parent)
		}
		for lane, child := range node.lanes {
			want := keys
			switch {
			case node.used>>lane&1 == 0:
				want = tree.vacant
			case r < 0:
				if boxes[child] == nil || tree.places[child] != placeOf(n, lane) {
					t.Fatalf("box %d is misplaced in leaf %d", child, n)
				}
				toKeys(keys, boxes[child])
				size++
			default:
				size += walk(child, placeOf(n, lane))
				for row := range keys {
					keys[row] = slices.Min(tree.block(max(child, ^child))[row*width:][:width])
				}
			}
			for row, key := range want {
				if got := tree.block(n)[row*width+lane]; got != key {
					t.Fatalf("node %d, lane %d: key %d is %v; want %v", n, lane, row, got, key)
				}
			}
		}
		if spans += leafSpan; r >= 0 {
			spans += innerSpan - leafSpan
			if router := tree.router(n); router.size != size || routed(router, 0) != node.used || int(router.count) != bits.OnesCount16(node.used)-1 {
				t.Fatalf("node %d, with %d boxes in lanes %b, has the router %+v", n, size, node.used, *router)
			}
		}
		return size
	}
	if size := walk(tree.root, nowhere); int(size) != len(boxes) || tree.Len() != len(boxes) {
		t.Fatalf("the tree holds %d boxes and Len is %d; want %d", size, tree.Len(), len(boxes))
	}
	if spans += leafSpan*len(tree.free[0]) + innerSpan*len(tree.free[1]); spans != len(tree.nodes) {
		t.Fatalf("%d of %d nodes are accounted for", spans, len(tree.nodes))
	}
}

// routed returns a bit for each lane that a link can lead to.
func routed(r *router, l link) uint16 {
	if l < 0 {
		return 1 << ^l
	}
	return routed(r, r.splits[l].next[0]) | routed(r, r.splits[l].next[1])
}

func overlap(x, y []float64) bool {
	for k := 0; k < len(x) && y != nil; k += 2 {
		if x[k] >= y[k+1] || y[k] >= x[k+1] {
			return false
		}
	}
	return x != nil && y != nil
}

func only(boxes map[int32][]float64, in, notIn []float64) (ids []int32) {
	for id, box := range boxes {
		if overlap(box, in) && !overlap(box, notIn) {
			ids = append(ids, id)
		}
	}
	slices.Sort(ids)
	return ids
}

func edgeBox(r *rand.Rand, _, _ int) (box []float64) {
	tiny := math.SmallestNonzeroFloat64
	values := []float64{math.Inf(-1), -math.MaxFloat64, -1e308, -tiny, math.Copysign(0, -1), 0, tiny, 1, 1e308, math.MaxFloat64, math.Inf(1)}
	for len(box) < 4 {
		if low, high := values[r.IntN(len(values))], values[r.IntN(len(values))]; high-low >= 0 {
			box = append(box, low, high)
		}
	}
	return box
}

func TestRandomChanges(t *testing.T) {
	const ids, steps = 700, 2400
	for seed, s := range append(shapes(), shape{name: "edge values", box: edgeBox}) {
		t.Run(s.name, func(t *testing.T) {
			r, boxes, p := rand.New(rand.NewPCG(1, uint64(seed))), map[int32][]float64{}, new(Probe)
			tree := newTree(len(s.box(r, 0, ids)) / 2)
			for step := range steps {
				id := int32(r.IntN(ids))
				switch old := boxes[id]; {
				case step == steps/2:
					build(t, tree, 1, boxes)
				case old != nil && (step > steps/2 || r.IntN(8) == 0):
					tree.Remove(id)
					delete(boxes, id)
				case old != nil && r.IntN(2) == 0:
					old[0], old[1] = old[0]+0.25, old[1]+0.25
					tree.Set(id, old)
				case step < steps/2 || r.IntN(8) == 0:
					boxes[id] = s.box(r, step, ids)
					if step%2 == 0 {
						tree.PrefetchDestination(boxes[id])
						tree.PrefetchLeaf(id)
						tree.PrefetchParent(id)
					}
					tree.Set(id, boxes[id])
				}
				if step%8 != 0 { // a fault in the structure stays to be seen
					continue
				}
				check(t, tree, boxes)
				before, after := boxes[id], s.box(r, step, ids)
				tree.StartSearch(p, before, after)
				tree.FinishSearch(p)
				slices.Sort(p.Lost)
				slices.Sort(p.Gained)
				if !slices.Equal(p.Lost, only(boxes, before, after)) || !slices.Equal(p.Gained, only(boxes, after, before)) {
					t.Fatalf("step %d: from %v to %v lost %v and gained %v", step, before, after, p.Lost, p.Gained)
				}
			}
		})
	}
}

func TestKernelsAgree(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 0))
	values := []float64{math.Inf(-1), -1, math.Copysign(0, -1), 0, math.SmallestNonzeroFloat64, 1, math.Inf(1)}
	for range 2000 {
		rows := 2 * (1 + r.IntN(3))
		block, limits := make([]float64, rows*width), make([]float64, 2*rows)
		for i := range block {
			block[i] = values[min(r.IntN(len(values)), r.IntN(len(values)))]
		}
		for i := range limits {
			limits[i] = values[max(r.IntN(len(values)), r.IntN(len(values)))]
		}
		want := [2]uint32{full, full}
		for i, key := range block {
			for side := range want {
				want[side] &^= uint32(vector.Bit(key >= limits[2*(i/width)+side])) << (i % width)
			}
		}
		for path := range vector.Best() + 1 {
			if was, is := overlaps(path, block, limits); [2]uint32{was, is} != want {
				t.Fatalf("keys %v below %v: got %b and %b; want %b", block, limits, was, is, want)
			}
		}
	}
}
