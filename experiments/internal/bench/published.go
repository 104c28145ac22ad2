package bench

import (
	"context"
	"runtime/debug"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/ddm/published"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// A Variant is an algorithm in the manner of package published. One that keeps
// no matrix does not call allocate, and returns no Layout.
type Variant func(S, U []published.Extent, threads int, allocate published.Allocator) (Layout, error)

// MatchVariant times v under the conditions of the published algorithms, and with their checks.
func (b *Bench) MatchVariant(p record.Point, in Input, v Variant) (record.Measurement, error) {
	return v.match(context.Background(), b, Call{Point: p, Input: in})
}

func (v Variant) match(_ context.Context, b *Bench, c Call) (record.Measurement, error) {
	subscriptions, updates := extentsOf(c.Subscriptions), extentsOf(c.Updates)
	if c.Threads == 1 && c.CPUs == nil {
		c.CPUs = b.cpu
	}
	return b.OnMatrix(c, func(allocate published.Allocator) (Layout, error) {
		return v(subscriptions, updates, c.Threads, allocate)
	})
}

func publishedBF(S, U []published.Extent, threads int, allocate published.Allocator) (Layout, error) {
	return published.BruteForce1D(S, U, threads, allocate)
}

func publishedSBM(S, U []published.Extent, _ int, allocate published.Allocator) (Layout, error) {
	return published.ImprovedSortBasedMatching1D(S, U, allocate)
}

func publishedITM(S, U []published.Extent, threads int, allocate published.Allocator) (Layout, error) {
	return published.IntTreeMatching1D(S, U, threads, allocate)
}

// TreeSeconds times the published ITM with no updates, which leaves the building of its tree.
func TreeSeconds(in Input) (float64, error) {
	subscriptions := extentsOf(in.Subscriptions)
	debug.FreeOSMemory()
	c := Call{Point: record.Point{Threads: 1}, Fresh: workingBytes * int64(len(subscriptions)), smallPages: true}
	m, err := c.Observe(func() error {
		_, err := published.IntTreeMatching1D(subscriptions, nil, 1, nil)
		return err
	})
	return m.Seconds, err
}

func extentsOf(set ddm.Set) []published.Extent {
	extents := make([]published.Extent, set.Len())
	for i := range extents {
		extents[i] = published.Extent{Lower: set.Extent(i)[0], Upper: set.Extent(i)[1]}
	}
	return extents
}
