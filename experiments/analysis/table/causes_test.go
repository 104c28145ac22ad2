package table_test

import (
	"math"
	"testing"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/table"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// sixRuns returns the rows of a point at N = 128,000 and alpha 100. Its matrix has 64 million words, on 125,000 pages.
func sixRuns(algorithm, step string, m record.Measurement) (rows []record.Row) {
	m.Pairs = 6_400_000
	for run := 1; run <= 6; run++ {
		p := record.Point{Algorithm: algorithm, Result: record.Dense, Workload: record.Uniform, Dims: 1, Extents: 128_000, Alpha: 100, Threads: 1, Step: step}
		rows = append(rows, record.Row{Point: p, Run: run, Seed: uint64(run), Status: record.OK, Measurement: m})
	}
	return rows
}

func runOf(t *testing.T, tables map[record.Table][][]record.Row) *analysis.Run {
	t.Helper()
	dir := t.TempDir()
	host := record.Host{Cores: 1, LogicalCPUs: 1, PageBytes: 4096}
	if err := (record.Manifest{Version: record.Version3, Settings: record.Settings{Profile: "made-up"}, Host: host}).Write(dir); err != nil {
		t.Fatal(err)
	}
	for name, points := range tables {
		var rows []record.Row
		for _, point := range points {
			rows = append(rows, point...)
		}
		if err := name.Write(dir, rows); err != nil {
			t.Fatal(err)
		}
	}
	run, err := analysis.Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	return run
}

func wantCells(t *testing.T, rows frame.Frame, want map[string]float64) {
	t.Helper()
	for column, value := range want {
		if got := rows.Float(column); rows.Len() != 1 || !(math.Abs(got-value) <= 1e-4*math.Abs(value)) {
			t.Errorf("%s: got %v, want %v in the one row of\n%v", column, got, value, rows)
		}
	}
}

func took(seconds float64) record.Measurement { return record.Measurement{Seconds: seconds} }

func TestCausesSplitTheTimeAndNameTheWinner(t *testing.T) {
	run := runOf(t, map[record.Table][][]record.Row{record.Causes: {
		sixRuns("sbm-bitset", record.StepPublished, took(6)),
		sixRuns("itm", record.StepPublished, record.Measurement{Seconds: 10, System: 3.25}),
		sixRuns("itm", record.StepNoFaults, record.Measurement{Seconds: 9.9, System: 0.25}),
		sixRuns("itm", record.StepNoMatrix, record.Measurement{Seconds: 2, Build: 0.5}),
		sixRuns("itm", record.StepRowPerUpdate, took(5)),
	}})
	wantCells(t, table.Of(run, table.CausesParts), // SBM lacks the steps
		map[string]float64{"seconds": 10, "build_seconds": 0.5, "search_seconds": 1.5, "fault_seconds": 3, "write_seconds": 5})
	wantCells(t, table.Of(run, table.Causes).Where(frame.Is("step", record.StepRowPerUpdate)), map[string]float64{"over_published": 0.5})
	leads := table.Of(run, table.CausesLead)
	wantCells(t, leads.Where(frame.Is("itm_step", record.StepPublished), frame.Is("faster", "SBM")), map[string]float64{"lead": 0.6})
	wantCells(t, leads.Where(frame.Is("itm_step", record.StepRowPerUpdate), frame.Is("faster", "ITM")), map[string]float64{"lead": 1.2})
}

func TestTheControlIsInNoSummary(t *testing.T) {
	run := runOf(t, map[record.Table][][]record.Row{record.PublishedSequential: {sixRuns("sbm-bitset", "", took(2)), sixRuns("sbm-again", "", took(3))}})
	wantCells(t, table.Of(run, table.PublishedSequential), map[string]float64{"median": 2})
}

func TestCostModel(t *testing.T) {
	host := record.HostCosts{Fault: 2000, Scattered: 100, Streamed: 1}
	run := runOf(t, map[record.Table][][]record.Row{
		record.Costs: {
			sixRuns("sbm-bitset", record.StepNoMatrix, record.Measurement{Seconds: 0.058, HostCosts: host}),
			sixRuns("itm", record.StepNoMatrix, record.Measurement{Seconds: 0.1225, HostCosts: host}),
		},
		record.PublishedSequential: {sixRuns("sbm-bitset", "", took(0.4)), sixRuns("itm", "", took(1.25))},
	})
	// SBM: 0.058 + 0.25 of faults + 0.192 of streaming. ITM: 0.1225 + 0.25 of faults + 0.6275 of scattered writes.
	model := table.Of(run, table.CostModel)
	wantCells(t, model.Where(frame.Is("algorithm", "sbm-bitset")), map[string]float64{"faults": 125_000, "streamed_words": 192e6, "model_seconds": 0.5, "error_percent": 25})
	wantCells(t, model.Where(frame.Is("algorithm", "itm")), map[string]float64{"scattered_writes": 6_275_000, "model_seconds": 1, "error_percent": -20})
	wantCells(t, table.Of(run, table.BreakEven), map[string]float64{"model_lead": 0.5, "even_streamed_ns": 1 + 500.0/192, "even_scattered_ns": 100 - 500/6.275})
}

func TestDriftComparesOnlyLikePoints(t *testing.T) {
	twoThreads := sixRuns("itm", "", took(1))
	for i := range twoThreads {
		twoThreads[i].Threads = 2
	}
	run := runOf(t, map[record.Table][][]record.Row{
		record.PublishedParallel: {sixRuns("itm", "", took(6.5)), twoThreads},
		record.PublishedSurface:  {sixRuns("itm", "", took(5))},
		record.Causes:            {sixRuns("itm", record.StepPublished, took(6)), sixRuns("itm", record.StepNoMatrix, took(2))},
		record.Sequential:        {sixRuns("itm", "", took(3))},
	})
	wantCells(t, table.Of(run, table.Drift).Where(frame.Is("slowest_in", record.PublishedParallel), frame.Is("fastest_in", record.PublishedSurface)),
		map[string]float64{"drift": 1.3, "threads": 1})
	want := "An interval leaves out drift. At the one point that was measured in several tables, the medians differ by 30%."
	if got, tuned := table.DriftSentence(run, analysis.Published), table.DriftSentence(run, analysis.Tuned); got != want || tuned != "" {
		t.Errorf("got %q, and tuned %q", got, tuned)
	}
}

func TestLeadUngroupedChargesNeitherSideForGrouping(t *testing.T) {
	run := runOf(t, map[record.Table][][]record.Row{record.SparseTime: {
		sixRuns("sbm", "", record.Measurement{Seconds: 0.56, Collect: 0.4}), sixRuns("itm-bulk", "", record.Measurement{Seconds: 0.25, Collect: 0.05}),
	}})
	wantCells(t, table.Of(run, table.LeadUngrouped), map[string]float64{"lead": 0.8})
}
