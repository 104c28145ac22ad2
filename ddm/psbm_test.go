package ddm

import (
	"math/rand/v2"
	"testing"
)

// With as many segments as endpoints, a cut falls at every place: among equal
// coordinates, and between the two endpoints of an extent of zero length.
func TestPSBMAtManyThreadCounts(t *testing.T) {
	r, s := rand.New(rand.NewPCG(7, 7)), newSubject(PSBM)
	for _, shape := range shapes() {
		for _, s.Threads = range []int{2, 64, 3, 5, 300, 1, 7, 16} {
			dims, n := pick(r, 1, 1, 2), pick(r, 16, 70)
			subscriptions, updates := shape.set(r, n, dims), shape.set(r, 16, dims)
			s.Closed = r.IntN(3) == 0
			want, pairs := pairByPair(subscriptions, updates, s.Closed)
			if err := s.check(t, subscriptions, updates, want, pairs); err != nil {
				t.Fatalf("%d x 16 %s in %d-D, %d threads, closed %v: %v", n, shape.name, dims, s.Threads, s.Closed, err)
			}
		}
	}
}
