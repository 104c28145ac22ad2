package claims_test

import (
	"errors"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/claims"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/madeup"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

func find(t *testing.T, run *analysis.Run) *claims.Findings {
	t.Helper()
	f, err := claims.Find(run)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// withRows replaces a table of a run.
func withRows(t *testing.T, run *analysis.Run, table record.Table, rows []row) *analysis.Run {
	t.Helper()
	if err := errors.Join(table.Write(run.Dir, rows), run.Manifest.Write(run.Dir)); err != nil {
		t.Fatal(err)
	}
	run, err := analysis.Open(run.Dir)
	if err != nil {
		t.Fatal(err)
	}
	return run
}

func slower(factor float64) func(record.Table, *row) {
	return func(table record.Table, r *row) {
		if table == record.PublishedSequential && r.Algorithm == "itm" {
			r.Seconds *= factor
		}
	}
}

func TestHeadline(t *testing.T) {
	figure4 := []record.Table{record.PublishedSequential}
	for want, change := range map[string]func(*madeup.World){
		"The paper replicates.":                             func(*madeup.World) {},
		"The paper replicates, as far as this run decides.": func(w *madeup.World) { w.Tables = figure4 },
		"The paper replicates in part.":                     func(w *madeup.World) { w.Tables, w.Change = figure4, slower(1000) },
		"The paper does not replicate, as far as this run decides.": func(w *madeup.World) {
			w.Tables, w.Change = []record.Table{record.PublishedSurface}, func(_ record.Table, r *row) { r.Seconds = 1 / r.Seconds }
		},
		"This run does not settle whether the paper replicates.": func(w *madeup.World) { w.Tables = []record.Table{record.PublishedSurface} },
		"The paper replicates, as far as this run decides, at sizes outside the paper's range.": func(w *madeup.World) {
			w.Sizes, w.Tables = []int{20_000, 40_000}, figure4
		},
	} {
		w := paper()
		change(&w)
		if got := find(t, w.Open(t)).Headline; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestASlipIsToldFromAnotherFailure(t *testing.T) {
	for _, c := range []struct {
		slow          []string // take the same time however few the pairs, and for BF a time that is cubic in N
		label, caveat string
	}{{[]string{"itm"}, "does not hold as printed", ""}, {[]string{"bf"}, "does not hold", ""}, {[]string{"itm", "bf"}, "does not hold as printed", "Beside the slip"}} {
		w := paper()
		w.Change = func(table record.Table, r *row) {
			if table == record.SparseTime && slices.Contains(c.slow, r.Algorithm) {
				r.Seconds = float64(r.Extents) * map[string]float64{"itm": 1e-7, "bf": r.Seconds}[r.Algorithm]
			}
		}
		f := find(t, w.Open(t))
		v := f.Sets[0].On("C11")
		where := claims.Frame([]claims.Verdict{v}).Text("where")
		if v.Label() != c.label || strings.Contains(where, "slip") != (v.Slip != "") || (v.Caveats != nil) != (c.caveat != "") || f.Headline != "The paper replicates." {
			t.Errorf("slow %v: %s\n%v", c.slow, f.Headline, v)
		}
	}
}

func TestRunsAreComparedAtTheSizesThatTheyShare(t *testing.T) {
	open := func(name string, sizes ...int) *analysis.Run {
		w := paper()
		w.Sizes, w.Tables = sizes, []record.Table{record.PublishedSequential}
		run := w.Open(t)
		run.Dir = name
		return run
	}
	short, long, other := open("short", 50_000, 150_000), open("long", 50_000, 150_000, 500_000), open("other", 50_000, 600_000)
	largest := func(runs ...*analysis.Run) []string {
		rows := claims.EffectsSideBySide(runs...).Records()
		return rows[slices.IndexFunc(rows, func(r []string) bool { return r[2] == "SBM / ITM, alpha 100, largest size" })][4:]
	}
	// The formulas give a lead of 9.3 at N = 150,000, and of 28 at 500,000.
	if got := largest(short, long); !strings.HasPrefix(got[0], "9.2") || !strings.HasPrefix(got[1], "9.2") || got[2] != "N = 150,000" {
		t.Errorf("got %q", got)
	}
	tiny := open("tiny", 5_000)
	if got := largest(tiny, long); got[0] == "" || got[1] != "" || got[2] != "N = 5,000" {
		t.Errorf("with no size shared, each run has a row of its own: got %q", got)
	}
	for run, want := range map[*analysis.Run]string{short: "There, at N = 50,000 to 150,000,", other: ". Here, at N = 50,000, it is", tiny: "There, at N = 50,000 to 500,000,"} {
		if got := find(t, run).Sets[0].LeadsAgainst(find(t, long).Sets[0]); !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %q", run.Dir, got, want)
		}
	}
}

// causesRun makes up the causes experiment from times by algorithm and step. Those not given are 10 s for SBM and 20 s for ITM.
func causesRun(t *testing.T, alpha float64, seconds map[int]map[string]float64) *claims.Findings {
	t.Helper()
	var rows []row
	for size, given := range seconds {
		times := map[string]float64{
			"sbm-bitset published": 10, "sbm-bitset no-matrix": 10, "itm published": 20, "itm no-matrix": 20, "itm row-per-update": 20, "itm sorted-queries": 20,
		}
		maps.Copy(times, given)
		for name, seconds := range times {
			algorithm, step, _ := strings.Cut(name, " ")
			point := record.Point{Algorithm: algorithm, Step: step, Result: record.Dense, Workload: record.Uniform, Dims: 1, Extents: size, Alpha: alpha, Threads: 1}
			for run := 1; run <= 6; run++ {
				rows = append(rows, row{Point: point, Run: run, Status: record.OK, Measurement: record.Measurement{Pairs: int64(alpha * float64(size) / 2), Seconds: seconds}})
			}
		}
	}
	w := paper()
	w.Version, w.Tables = record.Version4, nil
	return find(t, withRows(t, w.Open(t), record.Causes, rows))
}

func TestWhyITMLoses(t *testing.T) {
	type times = map[string]float64
	for _, c := range []struct {
		seconds          map[int]times
		answer, evidence string
	}{
		{nil, "", "has not measured why"},
		{map[int]times{9000: {"itm row-per-update": 10, "itm sorted-queries": 8}}, "loses because of the order in which it writes the matrix. With a row of the matrix for each update, SBM no longer shows a lead.",
			"ITM's lead is 0.5 [0.5, 0.5]. With a row of the matrix for each update (`row-per-update`), it takes 0.5 [0.5, 0.5] times as long, and its lead is 1 [1, 1]."},
		{map[int]times{9000: {"itm sorted-queries": 8}}, "With sorted queries, SBM no longer shows a lead. This cause was not shown at the paper's", "1.25"},
		{map[int]times{9000: {"itm row-per-update": 15, "itm no-matrix": 1}}, "loses partly because of the order", "0.667"},
		{map[int]times{9000: {"itm row-per-update": 15, "itm sorted-queries": 8}}, "though still behind. With sorted queries it is ahead. This cause", "1.25"},
		{map[int]times{9000: {"itm row-per-update": 15, "itm sorted-queries": 10}}, "though still behind. This cause", "its lead is 1 [1, 1]"},
		{map[int]times{9000: {"itm no-matrix": 1}}, "the time that it spends on the matrix", "its lead is 10 [10, 10]"},
		{map[int]times{9000: {"itm no-matrix": 15}}, "loses partly because of the time", "0.667"},
		{map[int]times{9000: {}}, "", "do not show why"},
		{map[int]times{9000: {"itm no-matrix": 1}, 500_000: {"itm row-per-update": 10}}, "N = 500,000, ITM loses because of the order", "0.5"},
		{map[int]times{9000: {"itm published": 9, "itm row-per-update": 5}}, "", "no clear loss to explain"},
		{map[int]times{3000: {}, 6000: {"itm sorted-queries": 8}, 9000: {"itm published": 9}}, "At alpha 100 and N = 6,000, ITM loses", "At N = 9,000 this experiment shows no clear loss"},
	} {
		if got := causesRun(t, 100, c.seconds).Loss; (got.Answer == "") != (c.answer == "") || !strings.Contains(got.Answer, c.answer) || !strings.Contains(got.Evidence, c.evidence) ||
			strings.Contains(got.Answer, "not shown at the paper's") != (c.answer != "" && c.seconds[500_000] == nil) {
			t.Errorf("%v: got %+v", c.seconds, got)
		}
	}
}

func TestALeadIsOwedToTheMatrixOnlyIfMostOfItGoesWithTheMatrix(t *testing.T) {
	for sbm, want := range map[float64]string{4: "accounts for about 75%", 1: "accounts for about 100%", 8: ""} { // of a gap of 8 s, this less 2 s is left
		got := causesRun(t, 1, map[int]map[string]float64{9000: {"itm published": 2, "itm no-matrix": 2, "sbm-bitset no-matrix": sbm}}).Win
		if strings.Contains(got.Answer, "at alpha 1 comes mostly from the bit matrix") != (want != "") || !strings.Contains(got.Evidence, want) {
			t.Errorf("SBM counts in %v s: got %+v", sbm, got)
		}
	}
}

func TestEveryStepIsExplained(t *testing.T) {
	for _, step := range append(record.Steps(), record.StepNoMatrix, record.StepNoFaults, record.StepRowPerUpdate, record.StepSortedQueries, record.StepReadFirst) {
		if claims.Step(step) == "" {
			t.Error(step)
		}
	}
}

func TestOutcomesInWords(t *testing.T) {
	set := func(outcomes ...claims.Outcome) (s claims.Set) {
		for i, outcome := range outcomes {
			s.Verdicts = append(s.Verdicts, claims.Verdict{Claim: claims.All()[i].Name, Outcome: outcome})
		}
		s.Conditions, s.Verdicts = analysis.Published, append(s.Verdicts, claims.Verdict{Claim: "C11", Outcome: claims.DoesNotHold, Slip: "a slip"})
		return s
	}
	here := set(claims.Holds, claims.DoesNotHold, claims.Inconclusive, claims.Inconclusive, claims.NotTestable)
	there := set(claims.Inconclusive, claims.Holds, claims.Holds, claims.Inconclusive, claims.NotTestable)
	for got, want := range map[string]string{
		here.Tally():                  "Of the paper's 6 claims, 1 holds, 1 does not hold, 1 has a slip in a printed bound, 2 are inconclusive and 1 is not testable.",
		here.Against(there):           "As published, the reference run differs: there C2 and C3 hold; C1 is inconclusive.",
		here.Against(here):            "As published, the reference run has the same verdicts.",
		here.Against(claims.Set{}):    "As published, the reference run has no verdicts.",
		claims.Agreement(here, there): "As published, the runs contradict each other on C2. Taken together, C1 and C3 hold; C11 has a slip in a printed bound; C4 is inconclusive; C5 is not testable.",
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestALossIsSaidStraightAfterTheLeads(t *testing.T) {
	lead := func(key string, value float64, outcome claims.Outcome) claims.Test {
		return claims.Test{Key: key, Effect: stats.Estimate{Value: value, N: 6}, Outcome: outcome, Sizes: claims.Sizes{Smallest: 9, Largest: 9}}
	}
	tests := []claims.Test{lead("lead/0.01/all", 1.1, claims.Inconclusive), lead("lead/100/all", 0.5, claims.DoesNotHold)}
	set := claims.Set{Conditions: analysis.Tuned, Verdicts: []claims.Verdict{{Claim: claims.Central, Tests: tests}}}
	const want = "0.5 at alpha 100. So it loses at alpha 100. The runs do not settle which is faster at alpha 0.01."
	if got := set.Leads(); !strings.HasSuffix(got, want) {
		t.Errorf("got %q, which does not end in %q", got, want)
	}
}
