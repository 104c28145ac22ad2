// Package madeup writes run folders from formulas, for tests. Nothing in them is measured.
package madeup

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/internal/measure"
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
		err = errors.Join(err, table.Write(dir, w.rows(table)))
	}
	run, opening := analysis.Open(dir)
	if err := errors.Join(err, opening); err != nil {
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

// points gives a table of a user's own the points of the dynamic one. Those that are not listed have none.
func (w World) points(table record.Table) measure.Points {
	if !slices.Contains(record.Tables(), table) {
		table = record.Dynamic
	}
	largest, alphas, steps := w.Sizes[len(w.Sizes)-1], measure.PaperAlphas(), record.Steps()
	all, trees := []ddm.Algorithm{ddm.BF, ddm.SBMBitset, ddm.ITM, ddm.Sweep}, []ddm.Algorithm{ddm.ITM, ddm.ITMBulk}
	if table.Published() == table || w.Version == record.Version {
		trees = trees[:1]
	}
	// of starts with the algorithms, so that the rows of each stand together.
	of := func(result record.Result, algorithms ...ddm.Algorithm) measure.Points {
		return measure.PaperPoint(result).Algorithms(algorithms...)
	}
	sbm, itm, bf := of(record.Dense, ddm.SBMBitset), of(record.Dense, trees...), of(record.Dense, ddm.BF)
	scaled, pinnings := slices.Concat(bf, itm).Sizes(largest).Alphas(100), []string{record.OneThread, record.OneCore, record.TwoCores}
	if w.Cores == w.LogicalCPUs {
		pinnings = nil
	}
	ticks := of(record.Changes, record.DynamicMatcher, record.TwoTrees, record.FromScratch).Sizes(largest)
	return map[record.Table]measure.Points{
		record.PublishedSequential: slices.Concat(bf, sbm, itm).Sizes(w.Sizes...).Alphas(alphas...),
		record.PublishedParallel:   append(sbm.Sizes(w.Sizes...), itm.Sizes(w.Sizes...).Threads(1, 2, 4)...).Alphas(100),
		record.PublishedSpeedup:    scaled.Threads(w.threadCounts()...),
		record.PublishedSurface:    itm.Sizes(w.Sizes...).Alphas(1, 50, 100).Threads(w.LogicalCPUs),
		record.PublishedPinning:    measure.Vary(scaled, pinnings, func(p *record.Point, how string) { p.Pinning = how }),
		record.Ladder: append(of(record.Dense, ddm.SBMBitset, ddm.ITM).Sizes(largest).Alphas(alphas...).Steps(steps[:len(steps)-1]...),
			of(record.Dense, ddm.ITMBulk).Sizes(largest).Alphas(alphas...).Steps(record.StepBulk)...),
		record.Memory:     append(of(record.Dense, all...), of(record.Sparse, all...)...).Sizes(w.Sizes...),
		record.SparseTime: of(record.Sparse, append(all, ddm.ITMBulk)...).Sizes(w.Sizes...).Alphas(alphas...),
		record.Shapes: append(of(record.Sparse, all...).Sizes(largest).Dims(1, 2).Workloads(record.Uniform, record.Clustered),
			of(record.Sparse, all...).Sizes(6462).Alphas(0).Workloads(record.Counties)...),
		record.Grid:      measure.Vary(of(record.Sparse, ddm.Grid).Sizes(largest), []int{0, 10, 100}, func(p *record.Point, n int) { p.Cells = n }),
		record.Precision: of(record.Sparse, ddm.Sweep).Sizes(w.Sizes...).Alphas(alphas...),
		record.Dynamic:   measure.Vary(ticks, []float64{0.01, 0.1, 1}, func(p *record.Point, share float64) { p.Moved = share }),
	}[table.Published()]
}

// threadCounts reaches beyond the logical CPUs, and has every count up to 4.
func (w World) threadCounts() []int {
	counts := []int{1, 2, 3, 4, 6, 8, 9, 12}
	if w.LogicalCPUs > 8 {
		counts = append(counts, 16, w.Cores, (w.Cores+w.LogicalCPUs)/2, w.LogicalCPUs, w.LogicalCPUs*3/2)
	}
	return slices.Compact(slices.Sorted(slices.Values(counts)))
}

func (w World) measure(p record.Point) record.Measurement {
	n := float64(p.Extents) / 2
	pairs := n * p.Alpha
	m := record.Measurement{Pairs: int64(pairs), ScratchBytes: int64(40 * n), ResultBytes: int64(4 * pairs), PeakBytes: int64(50 * n)}
	m.SpuriousPairs, m.LostPairs = int64(1e6/(1+p.Cells)), int64(min(pairs/2, 100))
	m.Seconds = cmp.Or(map[string]float64{
		"bf": 2e-9 * n * n, "sbm-bitset": 2e-10 * n * n,
		"itm": 1e-9 * (pairs + 1) * math.Log2(n), "itm-bulk": 0.5e-9 * (pairs + 1) * math.Log2(n),
		record.DynamicMatcher: 1e-7 * n * p.Moved / 2, record.TwoTrees: 1e-7 * n * p.Moved * 4,
	}[p.Algorithm], 1e-7*n)
	efficiency, gain := 0.96, 1.25 // of a further core, and from each step of the ladder
	switch p.Algorithm {
	case "bf":
		m.ScratchBytes, efficiency = 0, 0.8
	case "sbm-bitset":
		gain = 4
	}
	m.Seconds /= math.Pow(gain, float64(max(0, slices.Index(record.Steps(), p.Step))))
	m.User, m.System, m.PageFaults = 0.75*m.Seconds, 0.25*m.Seconds, int64(n)
	cores, siblings := min(p.Threads, w.Cores), max(0, min(p.Threads, w.LogicalCPUs)-w.Cores)
	speedup := 1 + efficiency*(float64(cores-1)+0.3*float64(siblings))
	if p.Threads > w.LogicalCPUs {
		speedup *= 0.8
	}
	m.Seconds /= speedup * map[string]float64{"": 1, record.OneThread: 1, record.OneCore: 1.3, record.TwoCores: 1.9}[p.Pinning]
	return m
}
