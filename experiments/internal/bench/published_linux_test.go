package bench

import (
	"math"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/parallelddm/parallel-ddm/ddm/published"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

func TestARoundKeepsItsRunsOnOneThreadOnOneCPU(t *testing.T) {
	bench := New(2, math.MaxInt32)
	p := record.Point{Workload: record.Uniform, Dims: 1, Extents: 1000, Alpha: 1}
	in, err := Load(p, 5)
	must(t, err)
	cpusOf := func(threads int) (cpus unix.CPUSet) {
		bench.StayFor(1)
		p.Threads = threads
		_, err := bench.MatchVariant(p, in, func([]published.Extent, []published.Extent, int, published.Allocator) (Layout, error) {
			return nil, unix.SchedGetaffinity(0, &cpus)
		})
		must(t, err)
		return cpus
	}
	var all unix.CPUSet
	must(t, unix.SchedGetaffinity(0, &all))
	first := cpusOf(1)
	if bench.cpu == nil {
		t.Skip("threads cannot be pinned here")
	}
	for range 10 {
		if two, one := cpusOf(2), cpusOf(1); two != all || one != first || one.Count() != 1 {
			t.Fatalf("two threads had %d CPUs of %d, and one thread had %d; the same as at first: %v", two.Count(), all.Count(), one.Count(), one == first)
		}
	}
}
