package ddm_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/ddm/workload"
)

// BenchmarkSparse is for profiling. `make bench-peers` has the comparisons.
func BenchmarkSparse(b *testing.B) {
	for _, spec := range []workload.Spec{
		{Dims: 1, Alpha: 0.01}, {Dims: 1, Alpha: 1}, {Dims: 1, Alpha: 100}, {Dims: 1, Alpha: 100, Lengths: workload.LogNormal},
		{Dims: 2, Alpha: 1}, {Dims: 2, Alpha: 10}, {Dims: 2, Alpha: 1, Lengths: workload.LogNormal},
		{Dims: 2, Alpha: 1, Placement: workload.Clustered}, {Dims: 3, Alpha: 1},
	} {
		spec.Extents = 500_000
		for _, algorithm := range ddm.Algorithms() {
			b.Run(fmt.Sprintf("%s/d=%d,alpha=%v%s%s", algorithm, spec.Dims, spec.Alpha, spec.Lengths, spec.Placement), func(b *testing.B) {
				subscriptions, updates, err := spec.Generate()
				if err != nil {
					b.Fatal(err)
				}
				matcher, result := ddm.Matcher{Algorithm: algorithm}, new(ddm.Sparse)
				match := func() {
					if err := matcher.Sparse(b.Context(), subscriptions, updates, result); err != nil {
						b.Fatal(err)
					}
				}
				match()
				for b.Loop() {
					match()
				}
				b.ReportMetric(matcher.Stats().Build.Seconds()*1e3, "build-ms")
				b.ReportMetric(matcher.Stats().Scan.Seconds()*1e3, "scan-ms")
			})
		}
	}
}

// A contestant is a matcher with its input.
type contestant struct {
	ddm.Matcher
	subscriptions, updates ddm.Set
}

// medianTimes calls the contestants in turn, so that a change in the host's speed reaches them all.
func medianTimes(b *testing.B, contestants ...contestant) []float64 {
	b.Helper()
	times, result := make([][]float64, len(contestants)), new(ddm.Sparse)
	for b.Loop() {
		for k := range contestants {
			c, start := &contestants[k], time.Now()
			if err := c.Sparse(b.Context(), c.subscriptions, c.updates, result); err != nil {
				b.Fatal(err)
			}
			times[k] = append(times[k], time.Since(start).Seconds())
		}
	}
	var medians []float64
	for _, seconds := range times {
		slices.Sort(seconds)
		medians = append(medians, seconds[(len(seconds)-1)/2])
	}
	return medians
}

// BenchmarkPSBM reports how many times as fast psbm is as sbm, on one thread and on two.
func BenchmarkPSBM(b *testing.B) {
	subscriptions, updates, err := workload.Spec{Extents: 500_000, Dims: 1, Alpha: 1}.Generate()
	if err != nil {
		b.Fatal(err)
	}
	times := medianTimes(b,
		contestant{ddm.Matcher{Algorithm: ddm.SBM, Threads: 1}, subscriptions, updates},
		contestant{ddm.Matcher{Algorithm: ddm.PSBM, Threads: 1}, subscriptions, updates},
		contestant{ddm.Matcher{Algorithm: ddm.PSBM, Threads: 2}, subscriptions, updates})
	b.ReportMetric(times[0]*1e3, "sbm-ms")
	b.ReportMetric(times[0]/times[1], "speedup-1")
	b.ReportMetric(times[0]/times[2], "speedup-2")
}

// BenchmarkStrips matches a million tiny boxes with as many strips across the world, half along each
// axis. It reports the time with the strips as subscriptions over that with the strips as updates.
func BenchmarkStrips(b *testing.B) {
	const n = 1_000_000
	r, tiny, strips := rand.New(rand.NewPCG(1, 1)), ddm.Set{Dims: 2}, ddm.Set{Dims: 2}
	for i := range n {
		x, y, at := n*r.Float64(), n*r.Float64(), n*r.Float64()
		tiny.Bounds = append(tiny.Bounds, x, x+0.01, y, y+0.01)
		strips.Bounds = append(strips.Bounds, [][]float64{{0, n, at, at + 1}, {at, at + 1, 0, n}}[i%2]...)
	}
	times := medianTimes(b, contestant{ddm.Matcher{Threads: 1}, strips, tiny}, contestant{ddm.Matcher{Threads: 1}, tiny, strips})
	b.ReportMetric(times[0]*1e3, "subscriptions-ms")
	b.ReportMetric(times[0]/times[1], "ratio")
}
