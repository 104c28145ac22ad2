package bench

import (
	"math"
	"testing"

	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

func TestEveryStepHasTheLibrarysChecksum(t *testing.T) {
	bench := New(2, math.MaxInt32)
	for _, alpha := range []float64{0.01, 30} { // most pages untouched, and none
		p := record.Point{Algorithm: "sweep", Result: record.Dense, Workload: record.Uniform, Dims: 1, Extents: 3002, Alpha: alpha, Threads: 3}
		in, err := Load(p, 5)
		must(t, err)
		want, err := bench.Match(t.Context(), p, in)
		must(t, err)
		for _, p.Step = range []string{record.StepPublished, record.StepHugePages, record.StepReusedMatrix, record.StepNoFaults} {
			for _, p.Algorithm = range []string{"bf", "sbm-bitset", "itm"} {
				if got, err := bench.Match(t.Context(), p, in); err != nil || got.Pairs != want.Pairs || got.Checksum != want.Checksum || want.Pairs == 0 {
					t.Errorf("%+v: got %+v, %v; want %+v", p, got, err, want)
				}
			}
		}
	}
}

func TestEveryContenderHasOneChecksumOnEveryResult(t *testing.T) {
	bench := New(2, math.MaxInt32)
	p := record.Point{Workload: record.Uniform, Dims: 1, Extents: 5002, Alpha: 10, Threads: 2}
	in, err := Load(p, 5)
	must(t, err)
	want, err := bench.Reference(t.Context(), "bf", in)
	must(t, err)
	for _, c := range Entrants() {
		for _, p.Matrix = range []string{record.FreshMatrix, record.ReusedMatrix} {
			p.Algorithm, p.Result = c.Name, record.Dense
			if got, err := bench.Match(t.Context(), p, in); err != nil || got.Pairs != want.Pairs || got.Checksum != want.Checksum {
				t.Errorf("%+v: got %+v, %v; want %+v", p, got, err, want)
			}
		}
	}
}

func TestPageFaultsTellAFreshMatrixFromAUsedOne(t *testing.T) {
	singlePages, restore := host.ForgoHugePages()
	defer restore()
	if !singlePages || host.Used().PageFaults == 0 {
		t.Skip("faults are not counted page by page here")
	}
	p := record.Point{Algorithm: "sbm-bitset", Workload: record.Uniform, Dims: 1, Extents: 16_000, Alpha: 20, Threads: 1}
	in, err := Load(p, 5)
	must(t, err)
	subscriptions, updates := extentsOf(in.Subscriptions), extentsOf(in.Updates)
	for step, fresh := range map[string]bool{record.StepPublished: true, record.StepReusedMatrix: false, record.StepNoFaults: false} {
		memory := memoryOf(record.Point{Step: step})
		must(t, memory.prepare(len(subscriptions), len(updates)))
		var matrix Layout
		m, err := observe(1, func() (err error) {
			matrix, err = publishedSBM(subscriptions, updates, 1, memory.allocate)
			return err
		})
		must(t, err)
		_, written := sumPages(matrix, memory.Pages)
		if err := checkFresh(m.PageFaults, written, 1); (err == nil) != fresh {
			t.Errorf("%s: %d faults for %d pages: %v", step, m.PageFaults, written, err)
		}
		must(t, memory.Release())
	}
}
