package table_test

import (
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/go-gota/gota/series"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/madeup"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/table"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

type where = []frame.Condition

func algorithm(name string) frame.Condition { return frame.Is("algorithm", name) }

// The values wanted follow from the formulas in package madeup.
func TestValues(t *testing.T) {
	run := madeup.Paper().Open(t)
	largest, itm, alpha1 := frame.Equals("extents", 500_000), algorithm("itm"), frame.Equals("alpha", 1)
	itmSeconds := 1e-9 * 250_001 * math.Log2(250_000)
	for _, test := range []struct {
		table  table.Name
		where  where
		column string
		want   float64
	}{
		{table.Sequential, where{algorithm("bf"), largest, alpha1}, "mean", 125},
		{table.Sequential, where{algorithm("sbm-bitset"), largest, alpha1}, "over_itm", 12.5 / itmSeconds},
		{table.Parallel, where{itm, largest, frame.Equals("threads", 2)}, "lead", 1.96 * 12.5 / (100 * itmSeconds)},
		{table.Speedup, where{itm, frame.Equals("threads", 4)}, "speedup", 3.88},
		{table.Speedup, where{algorithm("bf"), frame.Equals("threads", 4)}, "speedup_of_means", 3.4},
		{table.Surface, where{itm, largest, alpha1}, "median", itmSeconds / 5.032},
		{table.Pinning, where{itm, frame.Is("pinning", record.OneCore)}, "speedup", 1.3},
		{table.Sparse, where{algorithm("bf"), largest, alpha1}, "over_sweep", 5000},
		{table.Lead, where{frame.Is("result", record.Sparse), largest, alpha1}, "lead", 2 * 12.5 / itmSeconds}, // over itm-bulk
		{table.Phases, where{itm, alpha1, frame.Is("result", record.Sparse)}, "build_seconds", itmSeconds / 10},
		{table.Memory, where{itm, largest, frame.Is("result", record.Dense)}, "scratch_bytes", 1e7},
		{table.Exponents, where{algorithm("bf"), alpha1, frame.Is("quantity", "seconds"), frame.Is("result", record.Dense)}, "exponent", 2},
		{table.Exponents, where{algorithm("bf"), alpha1, frame.Is("quantity", "seconds"), frame.Is("result", record.Sparse)}, "table_i", 2},
		{table.Exponents, where{itm, frame.Is("quantity", "peak_bytes"), frame.Is("result", record.Dense)}, "exponent", 1},
		{table.Shapes, where{algorithm("bf"), frame.Is("workload", record.Clustered), frame.Equals("dims", 2)}, "over_sweep", 5000},
		{table.Real, where{algorithm("sweep")}, "extents", 6462},
		{table.Grid, where{frame.Equals("cells", 100)}, "spurious_pairs", 9900},
		{table.Float32, where{largest, frame.Equals("alpha", 0.01)}, "lost_percent", 4},
		{table.Dynamic, where{algorithm(record.TwoTrees), frame.Equals("moved", 0.1)}, "over_scratch", 0.4},
		{table.Crossover, where{algorithm(record.TwoTrees), frame.Is("finding", "crosses")}, "moved", 0.25},
		{table.Crossover, where{algorithm(record.DynamicMatcher), frame.Is("finding", "always faster")}, "runs", 6},
		{table.PublishedSequential, where{algorithm("bf"), largest, alpha1}, "system_seconds", 125.0 / 4},
		{table.PublishedParallel, where{itm, largest, frame.Equals("threads", 2)}, "page_faults", 250_000},
		{table.PublishedSpeedup, where{itm, frame.Equals("threads", 4)}, "speedup", 3.88},
		{table.PublishedSurface, where{largest, alpha1}, "median", itmSeconds / 5.032},
		{table.PublishedPinning, where{itm, frame.Is("pinning", record.TwoCores)}, "speedup", 1.9},
		{table.Ladder, where{algorithm("sbm-bitset"), alpha1, frame.Is("step", record.StepReusedMatrix)}, "median", 12.5 / 16},
		{table.Ladder, where{algorithm("sbm-bitset"), alpha1, frame.Is("step", record.StepLibrary)}, "gain", 4},
		{table.Ladder, where{algorithm("itm-bulk"), alpha1}, "gain", 2 * 1.25},
		{table.LadderLead, where{alpha1, frame.Is("sbm_step", record.StepLibrary), frame.Is("itm_step", record.StepHugePages), frame.Is("faster", "ITM")},
			"lead", 12.5 / 64 * 1.25 / itmSeconds},
		{table.LadderLead, where{frame.Equals("alpha", 100), frame.Is("sbm_step", record.StepLibrary), frame.Is("itm_step", record.StepPublished), frame.Is("faster", "SBM")},
			"lead", 12.5 / 64 / (100 * itmSeconds)},
		{table.Model, where{itm, frame.Equals("threads", 8)}, "model_speedup", 1 / (0.1 + 0.9/4.88)},
	} {
		rows := table.Of(run, test.table).Where(test.where...)
		if got := rows.Float(test.column); rows.Len() != 1 || !(math.Abs(got/test.want-1) < 0.005) {
			t.Errorf("%s: want one row with %s = %v, got\n%v", test.table, test.column, test.want, rows)
		}
	}
}

func TestSkippedRunsAreCountedAndNotPaired(t *testing.T) {
	w := madeup.Paper()
	w.Tables, w.Change = []record.Table{record.Speedup}, func(_ record.Table, r *record.Row) {
		r.Seconds = float64(r.Run) / float64(r.Threads)
		if r.Threads == 1 && r.Run > 4 {
			r.Status, r.Reason = record.SkippedBudget, "late"
		}
	}
	run := w.Open(t)
	rows := table.Of(run, table.Speedup).Where(algorithm("bf"), frame.Equals("threads", 1, 2))
	for column, want := range map[string][]float64{"runs": {4, 6}, "skipped": {2, 0}, "speedup": {1, 2}, "speedup_of_means": {1, 2}, "mean": {2.5, 1.75}} {
		if !slices.Equal(rows.Floats(column), want) {
			t.Errorf("%s: want %v, got\n%v", column, want, rows)
		}
	}
	if got := table.Of(run, table.Skipped).Records()[1]; strings.Join(got, " ") != "speedup bf skipped-budget late 500000 2" {
		t.Errorf("got %v", got)
	}
}

func TestEmptyTablesHaveTheColumnsThatTheManualNames(t *testing.T) {
	manual, err := os.ReadFile("../../../docs/analysis.md")
	if err != nil {
		t.Fatal(err)
	}
	w := madeup.Paper()
	w.Tables = nil
	run := w.Open(t)
	for _, name := range table.Names() {
		empty := table.Of(run, name)
		if empty.Err() != nil || empty.Len() != 0 || len(empty.Columns()) == 0 {
			t.Errorf("%s: got %v", name, empty)
		}
		if strings.HasPrefix(string(name), "causes") || slices.Contains([]table.Name{table.Costs, table.CostModel, table.BreakEven, table.Drift}, name) {
			continue // docs/causes.md describes these
		}
		for _, word := range append(empty.Columns(), string(name)) {
			if word = strings.TrimSuffix(strings.TrimSuffix(word, "_low"), "_high"); !strings.Contains(string(manual), "`"+word+"`") {
				t.Errorf("docs/analysis.md lacks `%s` of table %s", word, name)
			}
		}
	}
	if table.Of(run, "none").Err() == nil {
		t.Error("an unknown table is no error")
	}
}

func TestAnExperimentOfOnesOwnGetsATable(t *testing.T) {
	w := madeup.Paper()
	w.Tables = []record.Table{"mine"}
	w.Change = func(_ record.Table, r *record.Row) { r.Threads, r.Seconds = int(100*r.Moved), 3 }
	run := w.Open(t)
	summary := table.Of(run, "mine")
	if !slices.Contains(table.NamesFor(run), "mine") || run.Raw("mine").Len() != 54 || summary.Len() != 9 || summary.Float("median") != 3 {
		t.Errorf("among %v, got\n%v", table.NamesFor(run), summary)
	}
}

func TestRowsOfDifferentWorkloadsAreNeitherPooledNorPaired(t *testing.T) {
	w := madeup.Paper()
	w.Tables, w.Runs = []record.Table{record.Sequential}, 12
	w.Change = func(_ record.Table, r *record.Row) {
		if r.Run > 6 {
			r.Run, r.Workload, r.Seconds = r.Run-6, record.Clustered, map[bool]float64{true: 1, false: 7}[r.Algorithm == "itm"]
		}
	}
	bf := table.Of(w.Open(t), table.Sequential).Where(algorithm("bf"), frame.Equals("extents", 500_000), frame.Equals("alpha", 1))
	clustered, uniform := bf.Where(frame.Is("workload", record.Clustered)), bf.Where(frame.Is("workload", record.Uniform))
	if bf.Len() != 2 || clustered.Float("median") != 7 || clustered.Float("over_itm") != 7 || !(uniform.Float("over_itm") > 1000) || uniform.Float("runs") != 6 {
		t.Errorf("got\n%v", bf)
	}
}

func TestLaTeX(t *testing.T) {
	summary := frame.New(
		series.New([]string{`[a_b] 5% \x`, "α--東"}, series.String, "algorithm"), series.New([]float64{6, 6}, series.Float, "runs"),
		series.New([]float64{9, 8}, series.Float, "mean"), series.New([]float64{-1.23456, 2}, series.Float, "median"),
		series.New([]float64{-2, math.Inf(-1)}, series.Float, "median_low"), series.New([]float64{0.03, math.Inf(1)}, series.Float, "median_high"),
	)
	const want = `\begin{tabular}{@{}ll@{}}
\toprule
algorithm & median (s) \\
\midrule
{[}a\_b] 5\% \textbackslash{}x & \withinterval{$-$1.235}{$-$2}{0.03000} \\
$\alpha$-{-}\textless{}U+6771\textgreater{} & 2 \\
\bottomrule
\addlinespace[2pt]
\multicolumn{2}{@{}l@{}}{runs: 6} \\
\end{tabular}
`
	var got strings.Builder
	if err := table.WriteLaTeX(&got, summary); err != nil || !strings.HasSuffix(got.String(), want) {
		t.Errorf("got %v and\n%s", err, got.String())
	}
}
