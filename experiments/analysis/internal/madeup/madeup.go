// Package madeup writes run folders from formulas, for tests. Nothing in them is measured.
package madeup

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// A World describes a run. Unchanged, it is one in which all that the paper says is true.
type World struct {
	Version            int
	Cores, LogicalCPUs int
	Probe              record.Probe
	Runs               int
	Sizes              []int
	Tables             []record.Table
	// Change alters a row after the formulas have filled it.
	Change func(record.Table, *record.Row)
}

// Paper returns the paper's world, on the paper's kind of machine.
func Paper() World {
	return World{
		Version: record.LatestVersion, Cores: 4, LogicalCPUs: 8, Probe: record.Probe{Outcome: record.ProbeBorneOut, Reason: "it is made up"},
		Runs: 6, Sizes: []int{50_000, 200_000, 500_000}, Tables: analysis.Experiments(),
	}
}

// Open writes the run into a temporary folder, and reads it.
func (w World) Open(t testing.TB) *analysis.Run {
	t.Helper()
	dir := t.TempDir()
	manifest := record.Manifest{
		Version:  w.Version,
		Probe:    w.Probe,
		Settings: record.Settings{Profile: "made-up"},
		Host:     record.Host{CPU: "none", Cores: w.Cores, LogicalCPUs: w.LogicalCPUs},
		Finished: w.Tables,
	}
	err := manifest.Write(dir)
	for _, table := range w.Tables {
		if err == nil {
			err = table.Write(dir, w.rows(table))
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	run, err := analysis.Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	return run
}

func (w World) rows(table record.Table) []record.Row {
	noise := rand.New(rand.NewPCG(1, 2))
	var rows []record.Row
	for _, point := range w.points(table) {
		for run := 1; run <= w.Runs; run++ {
			row := record.Row{Point: point, Run: run, Seed: uint64(run), Status: record.OK, Measurement: w.measure(point)}
			row.Seconds *= 1 + 0.004*noise.Float64()
			if w.Change != nil {
				w.Change(table, &row)
			}
			row.Build, row.Scan = 0.1*row.Seconds, 0.9*row.Seconds
			rows = append(rows, row)
		}
	}
	return rows
}

// vary returns each point with each of the values.
func vary[T any](points []record.Point, set func(*record.Point, T), values ...T) []record.Point {
	var varied []record.Point
	for _, p := range points {
		for _, v := range values {
			set(&p, v)
			varied = append(varied, p)
		}
	}
	return varied
}

func (w World) points(table record.Table) []record.Point {
	type point = record.Point
	start := func(result record.Result, sizes []int, alphas []float64, algorithms ...string) []point {
		points := []point{{Result: result, Workload: record.Uniform, Dims: 1, Threads: 1}}
		points = vary(points, func(p *point, a string) { p.Algorithm = a }, algorithms...)
		points = vary(points, func(p *point, n int) { p.Extents = n }, sizes...)
		return vary(points, func(p *point, alpha float64) { p.Alpha = alpha }, alphas...)
	}
	threads, dims := func(p *point, n int) { p.Threads = n }, func(p *point, d int) { p.Dims = d }
	workload := func(p *point, name string) { p.Workload = name }
	largest, three, one, hundred := w.Sizes[len(w.Sizes)-1:], []float64{0.01, 1, 100}, []float64{1}, []float64{100}
	all := []string{"bf", "sbm-bitset", "itm", "sweep"}
	trees := []string{"itm", "itm-bulk"}
	if table.Published() == table || w.Version == record.Version {
		trees = trees[:1]
	}
	andTrees := func(others ...string) []string { return append(others, trees...) }
	switch table.Published() {
	case record.PublishedSequential:
		return start(record.Dense, w.Sizes, three, andTrees("bf", "sbm-bitset")...)
	case record.PublishedParallel:
		return append(start(record.Dense, w.Sizes, hundred, "sbm-bitset"), vary(start(record.Dense, w.Sizes, hundred, trees...), threads, 1, 2, 4)...)
	case record.PublishedSpeedup:
		return vary(start(record.Dense, largest, hundred, andTrees("bf")...), threads, w.threadCounts()...)
	case record.PublishedSurface:
		return vary(start(record.Dense, w.Sizes, []float64{1, 50, 100}, trees...), threads, w.LogicalCPUs)
	case record.PublishedFourCores, record.PublishedSlice, record.Causes, record.Costs:
		return nil
	case record.Ladder:
		step, steps := func(p *point, name string) { p.Step = name }, record.Steps()
		return append(vary(start(record.Dense, largest, three, "sbm-bitset", "itm"), step, steps[:len(steps)-1]...),
			vary(start(record.Dense, largest, three, "itm-bulk"), step, record.StepBulk)...)
	case record.PublishedPinning:
		if w.Cores == w.LogicalCPUs {
			return nil
		}
		pinning := func(p *point, how string) { p.Pinning = how }
		return vary(start(record.Dense, largest, hundred, andTrees("bf")...), pinning, record.OneThread, record.OneCore, record.TwoCores)
	case record.Memory:
		return slices.Concat(start(record.Dense, w.Sizes, one, all...), start(record.Sparse, w.Sizes, one, all...))
	case record.SparseTime:
		return start(record.Sparse, w.Sizes, three, append(all, "itm-bulk")...)
	case record.Shapes:
		synthetic := vary(vary(start(record.Sparse, largest, one, all...), dims, 1, 2), workload, record.Uniform, record.Clustered)
		return append(synthetic, vary(start(record.Sparse, []int{6462}, []float64{0}, all...), workload, record.Counties)...)
	case record.Grid:
		return vary(start(record.Sparse, largest, one, "grid"), func(p *point, n int) { p.Cells = n }, 0, 10, 100)
	case record.Precision:
		return start(record.Sparse, w.Sizes, three, "sweep")
	}
	ticks := start(record.Changes, largest, one, record.DynamicMatcher, record.TwoTrees, record.FromScratch)
	return vary(ticks, func(p *point, share float64) { p.Moved = share }, 0.01, 0.1, 1)
}

// threadCounts reaches beyond the logical CPUs, and has every count up to 4.
func (w World) threadCounts() []int {
	counts := []int{1, 2, 3, 4, 6, 8, 9, 12}
	for _, n := range []int{16, w.Cores, (w.Cores + w.LogicalCPUs) / 2, w.LogicalCPUs, w.LogicalCPUs * 3 / 2} {
		if n > 12 && w.LogicalCPUs > 8 {
			counts = append(counts, n)
		}
	}
	slices.Sort(counts)
	return slices.Compact(counts)
}

func (w World) measure(p record.Point) record.Measurement {
	n := float64(p.Extents) / 2
	pairs := n * p.Alpha
	m := record.Measurement{Pairs: int64(pairs), ScratchBytes: int64(40 * n), ResultBytes: int64(4 * pairs), PeakBytes: int64(50 * n)}
	m.SpuriousPairs, m.LostPairs = int64(1e6/(1+p.Cells)), int64(min(pairs/2, 100))
	efficiency := 0.96
	switch p.Algorithm {
	case "bf":
		m.Seconds, m.ScratchBytes, efficiency = 2e-9*n*n, 0, 0.8
	case "sbm-bitset":
		m.Seconds = 2e-10 * n * n
	case "itm":
		m.Seconds = 1e-9 * (pairs + 1) * math.Log2(n)
	case "itm-bulk":
		m.Seconds = 0.5e-9 * (pairs + 1) * math.Log2(n)
	case record.DynamicMatcher:
		m.Seconds = 1e-7 * n * p.Moved / 2
	case record.TwoTrees:
		m.Seconds = 1e-7 * n * p.Moved * 4
	default:
		m.Seconds = 1e-7 * n
	}
	// Each step of the ladder makes SBM 4 times as fast, and ITM 1.25 times.
	if rung := float64(slices.Index(record.Steps(), p.Step)); rung > 0 && p.Algorithm == "sbm-bitset" {
		m.Seconds /= math.Pow(4, rung)
	} else if rung > 0 {
		m.Seconds /= math.Pow(1.25, rung)
	}
	m.User, m.System, m.PageFaults = 0.75*m.Seconds, 0.25*m.Seconds, int64(n)
	cores, siblings := min(p.Threads, w.Cores), max(0, min(p.Threads, w.LogicalCPUs)-w.Cores)
	speedup := 1 + efficiency*(float64(cores-1)+0.3*float64(siblings))
	if p.Threads > w.LogicalCPUs {
		speedup *= 0.8
	}
	m.Seconds /= speedup * map[string]float64{"": 1, record.OneThread: 1, record.OneCore: 1.3, record.TwoCores: 1.9}[p.Pinning]
	return m
}
