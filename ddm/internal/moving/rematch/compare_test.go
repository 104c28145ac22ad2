package rematch

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/parallelddm/parallel-ddm/ddm/internal/moving/changes"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// Lists of every length around those at which copying and sorting change their method.
func TestComparePages(t *testing.T) {
	const subscriptions, updates = 4 * longList, 20*group + 3
	r, w := rand.New(rand.NewPCG(1, 1)), worker{marks: make([]uint8, group*subscriptions)}
	draw := func(updates int32, longest int) (*page, map[changes.Pair]bool) {
		var spans []vector.Span
		var chunk []int32
		p, pairs := new(page), map[changes.Pair]bool{}
		for u := range updates {
			list := r.Perm(subscriptions)[:r.IntN(longest+1)]
			spans = append(spans, vector.Span{Start: int32(len(chunk)), Count: int32(len(list))})
			for _, s := range list {
				chunk, pairs[changes.Of(int32(s), u)] = append(chunk, int32(s)), true
			}
		}
		p.fill(spans, [][]int32{chunk})
		return p, pairs
	}
	only := func(in, notIn map[changes.Pair]bool) []changes.Pair {
		return slices.DeleteFunc(slices.Sorted(maps.Keys(in)), func(p changes.Pair) bool { return !in[p] || notIn[p] })
	}
	lengths := []int{0, 1, 9, subscriptions}
	for i := range len(lengths) * len(lengths) {
		before, was := draw(updates-12, lengths[i/len(lengths)])
		after, is := draw(updates, lengths[i%len(lengths)])
		var flipped []changes.Pair
		for range 12 {
			p := changes.Of(r.Int32N(subscriptions), r.Int32N(updates))
			for range 1 + r.IntN(3) {
				flipped, was[p] = append(flipped, p), !was[p]
			}
		}
		slices.Sort(flipped)
		w.page = *after
		got := w.compare(changes.Delta{}, before, 0, flipped)
		if !slices.Equal(got[changes.Began], only(is, was)) || !slices.Equal(got[changes.Ended], only(was, is)) {
			t.Fatalf("case %d: got %v", i, got)
		}
	}
}
