package bench

import (
	"fmt"
	"runtime/debug"
	"slices"
	"testing"
	"time"

	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

func TestAboutAsMuchIsSteadiedAsARunTouches(t *testing.T) {
	singlePages, restore := host.ForgoHugePages()
	restore()
	if !singlePages || host.Used().PageFaults == 0 {
		t.Skip("faults are not counted page by page here")
	}
	b := New(2, 1<<40)
	for _, alpha := range []float64{0.01, 100} {
		p := record.Point{Result: record.Dense, Workload: record.Uniform, Dims: 1, Extents: 40_000, Alpha: alpha, Threads: 1, Step: record.StepPublished}
		in, err := Load(p, 5)
		must(t, err)
		for _, p.Algorithm = range []string{"sbm-bitset", "itm"} {
			m, err := b.Match(t.Context(), p, in)
			must(t, err)
			// The race detector faults on memory of its own.
			touched, steadied := m.PageFaults*int64(8*host.PageWords()), FreshBytes(Call{Point: p, Input: in})
			if steadied < touched/2 || steadied > 2*touched+8<<20 {
				t.Errorf("%s at alpha %g touches %d bytes, and %d are steadied", p.Algorithm, alpha, touched, steadied)
			}
		}
	}
}

func TestSteadyingKeepsWithinTheMemory(t *testing.T) {
	p := record.Point{Algorithm: "published-sbm", Result: record.Dense, Matrix: record.FreshMatrix, Workload: record.Uniform, Dims: 1, Extents: 500_000, Alpha: 1}
	in, err := Load(p, 5)
	must(t, err)
	c, matrix := Call{Point: p, Input: in}, MatrixBytes(250_000, 250_000)
	if got := FreshBytes(c); got < matrix || got > BytesNeeded(p)-host.ProgramBytes {
		t.Errorf("%d bytes are steadied for a matrix of %d", got, matrix)
	}
}

// BenchmarkSteadyMemory asks whether the published times at the paper's size depend on what ran
// before. A round idles, and times SBM and then ITM; it goes on to time ITM and then SBM.
// Every third round also times SBM after idling with no memory steadied. Each run is printed as CSV.
// It needs 10 GB and 100 s a round: go test ./experiments/internal/bench -run '^$' -bench Steady -benchtime 10x -timeout 1h
func BenchmarkSteadyMemory(b *testing.B) {
	const sbm, itm, idle = "sbm-bitset", "itm", 30 * time.Second
	bench := New(2, host.Describe().AvailableBytes/10*9)
	p := record.Point{Result: record.Dense, Workload: record.Uniform, Dims: 1, Extents: 500_000, Alpha: 100, Threads: 1, Step: record.StepPublished}
	samples := map[string][]float64{}
	fmt.Println("round,algorithm,after,memory,seconds,system_seconds,page_faults,seconds_with_checking")
	for round := 1; b.Loop(); round++ {
		in, err := Load(p, uint64(round))
		must(b, err)
		bench.StayFor(round)
		timed := func(algorithm, after, memory string) float64 {
			p.Algorithm = algorithm
			start, match := time.Now(), func() (record.Measurement, error) { return bench.Match(b.Context(), p, in) }
			if memory != "steady" {
				match = func() (record.Measurement, error) { return unsteadiedSBM(Call{Point: p, Input: in, CPUs: bench.cpu}) }
			}
			m, err := match()
			must(b, err)
			fmt.Printf("%d,%s,%s,%s,%.3f,%.3f,%d,%.3f\n", round, algorithm, after, memory, m.Seconds, m.System, m.PageFaults, time.Since(start).Seconds())
			return m.Seconds
		}
		time.Sleep(idle)
		after := "idling"
		for _, order := range [][2]string{{sbm, itm}, {itm, sbm}} {
			seconds := map[string]float64{order[0]: timed(order[0], after, "steady"), order[1]: timed(order[1], "a run", "steady")}
			after = "a run"
			samples["SBM, "+order[0]] = append(samples["SBM, "+order[0]], seconds[sbm])
			samples["lead, "+order[0]] = append(samples["lead, "+order[0]], seconds[sbm]/seconds[itm])
		}
		if round%3 == 0 {
			must(b, bench.steadier.Release())
			time.Sleep(idle)
			samples["unsteadied"] = append(samples["unsteadied"], timed(sbm, "idling", "as found"))
		}
	}
	median := func(name string) float64 {
		s := slices.Sorted(slices.Values(samples[name]))
		return (s[(len(s)-1)/2] + s[len(s)/2]) / 2
	}
	b.ReportMetric(median("SBM, "+sbm)/median("SBM, "+itm), "SBM-idled/SBM-after-a-run")
	b.ReportMetric(median("lead, "+itm)/median("lead, "+sbm), "lead-ITM-first/lead-SBM-first")
	b.ReportMetric(median("unsteadied")/median("SBM, "+sbm), "unsteadied/steady")
}

func unsteadiedSBM(c Call) (record.Measurement, error) {
	subscriptions, updates := extentsOf(c.Subscriptions), extentsOf(c.Updates)
	var memory matrixMemory
	defer func() { _ = memory.Release() }()
	debug.FreeOSMemory()
	c.smallPages = true
	return c.Observe(func() error {
		_, err := publishedSBM(subscriptions, updates, 1, memory.allocate)
		return err
	})
}
