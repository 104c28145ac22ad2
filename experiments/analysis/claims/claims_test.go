package claims_test

import (
	"maps"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/claims"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/madeup"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

type row = record.Row

// paper is the paper's world, with only the tables that its verdicts as published read.
func paper() madeup.World {
	w := madeup.Paper()
	w.Tables = []record.Table{
		record.PublishedSequential, record.PublishedParallel, record.PublishedSpeedup, record.PublishedPinning, record.PublishedSurface, record.SparseTime, record.Memory,
	}
	return w
}

func judge(t *testing.T, w madeup.World) map[string]claims.Verdict {
	t.Helper()
	verdicts, err := claims.Judge(w.Open(t))
	if err != nil || len(verdicts) != 11 {
		t.Fatalf("%d verdicts, error %v", len(verdicts), err)
	}
	byClaim := map[string]claims.Verdict{}
	for _, v := range verdicts {
		byClaim[v.Claim] = v
	}
	return byClaim
}

func TestEveryClaimTogether(t *testing.T) {
	for name, test := range map[string]struct {
		change func(*madeup.World)
		want   claims.Outcome
		reason string
	}{
		"the paper's world": {func(*madeup.World) {}, claims.Holds, "0 against, 0 open"},
		"five runs":         {func(w *madeup.World) { w.Runs = 5 }, claims.Inconclusive, claims.FewRuns},
		"one run":           {func(w *madeup.World) { w.Runs = 1 }, claims.Inconclusive, claims.FewRuns},
		"nothing run":       {func(w *madeup.World) { w.Tables = nil }, claims.Inconclusive, "was not run"},
		"all skipped": {func(w *madeup.World) {
			w.Change = func(_ record.Table, r *row) { r.Status = record.SkippedMemory }
		}, claims.NotTestable, "skipped"},
		"the last run skipped": {func(w *madeup.World) {
			w.Runs, w.Change = 7, func(_ record.Table, r *row) {
				if r.Run == 7 && r.Algorithm != "bf" {
					r.Status = record.SkippedBudget
				}
			}
		}, claims.Holds, "some runs were skipped"},
		"other sizes": {func(w *madeup.World) { w.Sizes = []int{200_000, 600_000} }, claims.Holds, "outside the paper's range"},
	} {
		t.Run(name, func(t *testing.T) {
			w := paper()
			test.change(&w)
			for _, v := range judge(t, w) {
				if v.Outcome != test.want || !strings.Contains(v.Reason, test.reason) {
					t.Errorf("want %s (%s), got %v", test.want, test.reason, v)
				}
			}
		})
	}
}

// Each case breaks one part of a rule. In every run that refutes the claim, and in every other run it leaves it open.
func TestEachWayToFail(t *testing.T) {
	scale := func(algorithm string, factor func(*row) float64) func(*row) {
		return func(r *row) {
			if r.Algorithm == algorithm {
				r.Seconds *= factor(r)
			}
		}
	}
	when := func(algorithm string, factor float64, applies func(*row) bool) func(*row) {
		return scale(algorithm, func(r *row) float64 {
			if applies(r) {
				return factor
			}
			return 1
		})
	}
	power := func(algorithm string, exponent float64) func(*row) {
		return scale(algorithm, func(r *row) float64 { return math.Pow(float64(r.Extents)/2e5, exponent) })
	}
	always := func(*row) bool { return true }
	for _, test := range []struct {
		claim, deciding string
		table           record.Table
		change          func(*row)
	}{
		{"C1", "BF / slower", record.Sequential, when("sbm-bitset", 20, always)},
		{"C1", "BF / slower", record.Sequential, when("itm", 1000, func(r *row) bool { return r.Alpha == 100 })},
		{"C1", "BF's exponent", record.Sequential, power("bf", -0.3)},
		{"C1", "BF's exponent", record.Sequential, power("bf", 0.3)},
		{"C2", "alpha 100, all sizes", record.Sequential, when("itm", 200, func(r *row) bool { return r.Alpha == 100 && r.Extents < 500_000 })},
		{"C2", "alpha 100, largest size", record.Sequential, when("itm", 40, func(r *row) bool { return r.Alpha == 100 && r.Extents == 500_000 })},
		{"C3", "SBM / ITM", record.Sequential, when("itm", 1e6, always)},
		{"C3", "ITM's lead", record.Sequential, when("itm", 1e-5, func(r *row) bool { return r.Alpha == 100 })},
		{"C4", "alpha 100 /", record.Sequential, when("sbm-bitset", 1.12, func(r *row) bool { return r.Alpha == 100 })},
		{"C4", "alpha 1 /", record.Sequential, when("sbm-bitset", 0.88, func(r *row) bool { return r.Alpha == 1 })},
		{"C5", "2 threads / 1", record.Parallel, when("itm", 2.1, func(r *row) bool { return r.Threads == 2 })},
		{"C5", "SBM / ITM on 4", record.Parallel, when("itm", 1000, always)},
		{"C6", "speedup / BF's", record.Speedup, when("itm", 1.3, func(r *row) bool { return r.Threads > 1 })},
		{"C7", "ITM's time, one thread", record.Pinning, when("itm", 1.4, func(r *row) bool { return r.Pinning == record.OneCore })},
		{"C7", "BF's time, one core", record.Pinning, when("bf", 0.6, func(r *row) bool { return r.Pinning == record.OneCore })},
		{"C8", "ITM's speedup", record.Speedup, when("itm", 0.75, func(r *row) bool { return r.Threads > 8 })},
		{"C8", "BF's speedup", record.Speedup, when("bf", 0.75, func(r *row) bool { return r.Threads > 8 })},
		{"C9", "on 8 threads", record.Speedup, when("itm", 1.15, func(r *row) bool { return r.Threads == 8 })},
		{"C10", "largest N", record.Surface, power("itm", -1.2)},
		{"C10", "largest alpha", record.Surface, scale("itm", func(r *row) float64 { return math.Pow(r.Alpha, -1.1) })},
		{"C11", "in N of BF's time", record.SparseTime, power("bf", 0.6)},
		{"C11", "in N of SBM's time", record.SparseTime, power("sbm-bitset", 0.6)},
		{"C11", "in N of ITM's time", record.SparseTime, power("itm", 0.6)},
		{"C11", "in 1/alpha", record.SparseTime, func(r *row) { r.Seconds += 1e-7 * float64(r.Extents) }},
		{"C11", "BF's working memory", record.Memory, func(r *row) { r.ScratchBytes += 17 * int64(r.Extents) }},
		{"C11", "ITM's working memory", record.Memory, func(r *row) {
			if r.Algorithm == "itm" {
				r.ScratchBytes *= int64(r.Extents)
			}
		}},
	} {
		for want, step := range map[claims.Outcome]int{claims.DoesNotHold: 1, claims.Inconclusive: 2} {
			t.Run(test.claim+" "+test.deciding+" "+string(want), func(t *testing.T) {
				w := paper()
				w.Tables = []record.Table{test.table.Published()}
				if test.claim == "C11" {
					w.Tables = []record.Table{record.SparseTime, record.Memory}
				}
				w.Change = func(table record.Table, r *row) {
					if table == test.table.Published() && r.Run%step == 0 {
						test.change(r)
					}
				}
				v := judge(t, w)[test.claim]
				if deciding, _ := v.Deciding(); v.Outcome != want || !strings.Contains(deciding.Name, test.deciding) {
					t.Errorf("decided by %q: %v", deciding.Name, v)
				}
			})
		}
	}
}

func TestHostsThatCannotTest(t *testing.T) {
	for _, test := range []struct {
		cores, cpus int
		untestable  string
	}{{1, 1, " C5 C6 C7 C9 "}, {1, 2, " C7 C9 "}, {2, 2, " C7 C9 "}, {8, 8, " C7 C9 "}, {2, 4, " C9 "}, {8, 16, " C9 "}} {
		w := paper()
		w.Cores, w.LogicalCPUs, w.Sizes = test.cores, test.cpus, []int{200_000, 500_000}
		for claim, v := range judge(t, w) {
			if (v.Outcome == claims.NotTestable) != strings.Contains(test.untestable, " "+claim+" ") {
				t.Errorf("%d cores, %d logical CPUs: %v", test.cores, test.cpus, v)
			}
		}
	}
}

func TestSiblingsThatCannotBePinned(t *testing.T) {
	w := paper()
	w.LogicalCPUs, w.Tables = w.Cores, []record.Table{record.PublishedPinning}
	run := w.Open(t)
	run.Manifest.Host.LogicalCPUs *= 2
	if verdicts, _ := claims.Judge(run); verdicts[6].Outcome != claims.NotTestable || !strings.Contains(verdicts[6].Reason, "pins") {
		t.Error(verdicts[6])
	}
}

func TestOneSizeGivesNoGrowth(t *testing.T) {
	w := paper()
	w.Sizes = w.Sizes[:1]
	verdicts := judge(t, w)
	for _, claim := range []string{"C1", "C10", "C11"} {
		if v := verdicts[claim]; v.Outcome != claims.Inconclusive || !strings.Contains(v.Reason, "lacks the sizes") {
			t.Error(v)
		}
	}
}

func TestMemoryMayBeMeasuredOutsideThePapersRange(t *testing.T) {
	w := paper()
	w.Change = func(table record.Table, r *row) {
		if table == record.Memory {
			r.Extents, r.Pairs = r.Extents/2, r.Pairs/2
		}
	}
	if v := judge(t, w)["C11"]; v.Outcome != claims.Holds || strings.Contains(v.Reason, claims.OtherSizes) {
		t.Error(v)
	}
}

func TestEffectSizes(t *testing.T) {
	verdicts := judge(t, paper())
	for claim, want := range map[string]float64{"C4": 1, "C8": 0.8, "C9": 1 + 0.96*4.2, "C7": 1.3} {
		if test, _ := verdicts[claim].Deciding(); math.Abs(test.Effect.Value/want-1) > 0.005 || test.Effect.N != 6 {
			t.Errorf("%s: got %v, want %v", claim, test, want)
		}
	}
}

func TestTheManualStatesEachRule(t *testing.T) {
	manual, err := os.ReadFile("../../../docs/claims.md")
	if err != nil {
		t.Fatal(err)
	}
	w := paper()
	w.Tables = nil
	for _, v := range judge(t, w) {
		if !strings.Contains(string(manual), "| "+v.Claim+" | "+v.Statement+" | "+v.Rule+" |") {
			t.Errorf("docs/claims.md lacks the row | %s | %s | %s |", v.Claim, v.Statement, v.Rule)
		}
	}
}

func TestEachOfTheConditionsReadsItsOwnRows(t *testing.T) {
	for _, test := range []struct {
		table     record.Table
		algorithm string
		failsIn   analysis.Conditions
	}{
		{record.PublishedSequential, "itm", analysis.Published},
		{record.Sequential, "itm-bulk", analysis.Tuned},
		{record.Sequential, "itm", analysis.TunedAgainstUntuned},
	} {
		w := paper()
		w.Tables = []record.Table{record.PublishedSequential, record.Sequential}
		w.Change = func(table record.Table, r *row) {
			if table == test.table && r.Algorithm == test.algorithm {
				r.Seconds *= 1e6
			}
		}
		run := w.Open(t)
		for conditions, count := range map[analysis.Conditions]int{analysis.Published: 11, analysis.Tuned: 10, analysis.TunedAgainstUntuned: 10} {
			verdicts, err := claims.JudgeUnder(run, conditions)
			if err != nil || len(verdicts) != count {
				t.Fatalf("%s: %d verdicts, error %v", conditions, len(verdicts), err)
			}
			if c2 := verdicts[1]; c2.Conditions != conditions || (c2.Outcome == claims.Holds) == (conditions == test.failsIn) {
				t.Errorf("with %s slow in %s: %v", test.algorithm, test.table, c2)
			}
		}
	}
}

func TestConditionsThatARunCannotHave(t *testing.T) {
	w := paper()
	w.Version, w.Tables = record.Version, nil
	for _, conditions := range []analysis.Conditions{analysis.Published, analysis.Tuned, "faster"} {
		if _, err := claims.JudgeUnder(w.Open(t), conditions); err == nil {
			t.Errorf("%s: no error", conditions)
		}
	}
}

func TestWhereAClaimHeld(t *testing.T) {
	slow := func(factor float64, applies func(*row) bool) func(*row) {
		return func(r *row) {
			if r.Algorithm == "itm" && applies(r) {
				r.Seconds *= factor
			}
		}
	}
	for _, test := range []struct {
		claim  string
		change func(*row)
		want   string
	}{
		{"C2", func(*row) {}, "held at alpha 0.01, 1 and 100"},
		{"C2", slow(1000, func(r *row) bool { return r.Alpha == 100 }), "held at alpha 0.01 and 1; failed at alpha 100"},
		{"C2", slow(1e6, func(r *row) bool { return r.Alpha == 100 || r.Alpha == 1 && r.Run > 3 }), "held at alpha 0.01; failed at alpha 100; open at alpha 1"},
		{"C2", slow(40, func(r *row) bool { return r.Alpha == 100 && r.Extents == 500_000 }),
			"held at alpha 0.01 and 1, and at alpha 100 (over N = 50,000 to 500,000); failed at alpha 100 (at N = 500,000)"},
		{"C2", func(r *row) {
			if r.Alpha == 1 {
				r.Status = record.SkippedBudget
			}
		}, "held at alpha 0.01 and 100; not measured at alpha 1"},
		{"C1", func(r *row) {
			if r.Algorithm == "bf" {
				r.Extents, r.Pairs, r.Seconds = r.Extents/4, r.Pairs/4, r.Seconds/16
			}
		}, "held for being slowest at alpha 0.01, 1 and 100, and for quadratic growth at alpha 0.01, 1 and 100; BF was compared at N = 50,000"},
		{"C6", func(*row) {}, "held on up to 8 threads; speedups are at N = 500,000"},
		{"C10", func(*row) {}, "not tested"},
	} {
		w := paper()
		w.Tables = []record.Table{record.PublishedSequential, record.PublishedSpeedup}
		w.Change = func(_ record.Table, r *row) { test.change(r) }
		if got := judge(t, w)[test.claim].Where; got != test.want {
			t.Errorf("%s: got %q, want %q", test.claim, got, test.want)
		}
	}
}

func TestHyperthreadsAreJudgedOnlyIfTheProbeFoundThem(t *testing.T) {
	for _, test := range []struct {
		version int
		probe   record.ProbeOutcome
		want    claims.Outcome
	}{
		{record.LatestVersion, record.ProbeBorneOut, claims.Holds},
		{record.LatestVersion, record.ProbeContradicted, claims.NotTestable},
		{record.LatestVersion, record.ProbeUnclear, claims.NotTestable},
		{record.LatestVersion, record.ProbeNotRun, claims.NotTestable},
		{record.Version, record.ProbeNotRun, claims.Holds},
	} {
		w := paper()
		w.Version, w.Probe = test.version, record.Probe{Outcome: test.probe, Reason: "of the timings"}
		w.Tables = []record.Table{record.Speedup, record.Pinning, record.PublishedSpeedup, record.PublishedPinning}
		verdicts := judge(t, w)
		for _, v := range []claims.Verdict{verdicts["C7"], verdicts["C9"]} {
			if v.Outcome != test.want || strings.Contains(v.Reason, "because of the timings") != (test.want == claims.NotTestable) {
				t.Errorf("version %d, probe %s: %v", test.version, test.probe, v)
			}
		}
		if verdicts["C8"].Outcome != claims.Holds {
			t.Errorf("the probe %s changed %v", test.probe, verdicts["C8"])
		}
	}
}

func TestSideBySide(t *testing.T) {
	paper := paper()
	paper.Tables = []record.Table{record.Speedup, record.PublishedSpeedup}
	small, old := paper, paper
	small.Cores, small.LogicalCPUs = 2, 2
	old.Version, old.Tables = record.Version, paper.Tables[:1]
	runs := []*analysis.Run{paper.Open(t), small.Open(t), old.Open(t)}
	runs[0].Dir, runs[1].Dir, runs[2].Dir = "a/run", "b/run", "old"

	rowsOf := func(records [][]string, claim string) (rows []string) {
		for _, r := range records {
			if r[0] == claim {
				rows = append(rows, strings.Join(r[1:], "|"))
			}
		}
		return rows
	}
	records := claims.SideBySide(runs...).Records()
	for claim, want := range map[string][]string{
		"claim": {"conditions|run|run (2)|old"},
		"C9": {
			"as published|holds|not testable on this host|",
			"tuned|holds|not testable on this host|",
			"tuned against untuned|holds|not testable on this host|holds",
		},
		"C11": {"tuned|inconclusive|inconclusive|inconclusive"},
	} {
		if got := rowsOf(records, claim); !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", claim, got, want)
		}
	}
	effects := rowsOf(claims.EffectsSideBySide(runs[:2]...).Records(), "C9")
	if len(effects) != 2 || !strings.HasPrefix(effects[0], "as published|ITM's speedup on 8 threads|> 4.5|5.0") || !strings.HasSuffix(effects[0], "]||N = 500,000") {
		t.Errorf("got %q", effects)
	}
}

func TestOnlyTheSizesThatC1ReadsCanBeOutsideThePapersRange(t *testing.T) {
	for divisor, outside := range map[int]bool{4: false, 10: true} { // BF's larger half starts at 50,000, or at 20,000
		w := paper()
		w.Tables, w.Change = []record.Table{record.PublishedSequential}, func(_ record.Table, r *row) {
			if r.Algorithm == "bf" {
				r.Extents, r.Pairs = r.Extents/divisor, r.Pairs/int64(divisor)
			}
		}
		if v := judge(t, w)["C1"]; strings.Contains(v.Reason, claims.OtherSizes) != outside {
			t.Errorf("BF's sizes divided by %d: %v", divisor, v)
		}
	}
}

func TestAnEffectIsRoundedOnce(t *testing.T) {
	w := paper()
	w.Tables, w.Change = []record.Table{record.PublishedSequential}, func(_ record.Table, r *row) {
		r.Seconds = map[string]float64{"bf": 9, "sbm-bitset": 0.64153, "itm": 1}[r.Algorithm]
	}
	if got := judge(t, w)["C2"].Tests[0].Found(); got != "0.642 [0.642, 0.642]" {
		t.Errorf("got %s", got)
	}
}

func TestWhatWouldSettleAnOpenClaim(t *testing.T) {
	// swings multiplies the times of some rows by a factor in odd runs, and divides them by it in even ones.
	swings := func(factor float64, applies func(*row) bool) func(*row) {
		return func(r *row) {
			if applies(r) {
				r.Seconds *= math.Pow(factor, float64(2*(r.Run%2)-1))
			}
		}
	}
	level := func(factor float64) func(*row) { // ITM is as fast on any number of threads but for its swings
		return func(r *row) {
			r.Seconds = 1
			swings(factor, func(r *row) bool { return r.Algorithm == "itm" && r.Threads > 1 })(r)
		}
	}
	for _, test := range []struct {
		claim       string
		cores, cpus int
		change      func(*row)
		want        string
		undecided   int
	}{
		{"C4", 4, 8, swings(1.2, func(r *row) bool { return r.Alpha == 1 }), "`make reproduce RESULTS=results/C4 ONLY=C4 BUDGET=", 1},
		{"C6", 4, 8, level(1.025), "Nothing within reach would settle it: “ITM's speedup / BF's” is within 3% of 1.", 0},
		{"C6", 2, 2, level(1.025), "More cores could settle it: on 2 threads, “ITM's speedup / BF's” is within 3% of 1.", 0},
		{"C6", 2, 2, level(1.075), "ONLY=C6 BUDGET=12m` is likely to settle it", 1},
		{"C7", 2, 2, func(*row) {}, "on a machine with four or more hyperthreaded cores", 0},
		{"C10", 4, 8, func(*row) {}, "ONLY=C10 BUDGET=12m` would measure it, in at most 12 minutes.", 0},
	} {
		w := paper()
		w.Cores, w.LogicalCPUs, w.Tables = test.cores, test.cpus, []record.Table{record.PublishedSequential, record.PublishedSpeedup}
		w.Change = func(_ record.Table, r *row) { test.change(r) }
		verdicts := judge(t, w)
		if v := verdicts[test.claim]; !strings.Contains(v.Settle, test.want) || len(v.Undecided()) != test.undecided {
			t.Errorf("want %q and %d undecided tests; got %d: %v", test.want, test.undecided, len(v.Undecided()), v)
		}
		for _, v := range verdicts {
			if (v.Settle != "") != (v.Outcome == claims.Inconclusive || v.Outcome == claims.NotTestable) {
				t.Error(v)
			}
		}
	}
}

func TestSettlingATunedClaimMeasuresItsTunedTable(t *testing.T) {
	w := paper()
	w.Tables = nil
	verdicts, err := claims.JudgeUnder(w.Open(t), analysis.Tuned)
	if err != nil || !strings.Contains(verdicts[3].Settle, " ONLY=C4,sequential ") {
		t.Errorf("%v, %v", verdicts[3], err)
	}
}

// Below the paper's size a failure would not count, so more runs could only favour the claim.
func TestNoRunsAreAskedForASpeedupBelowThePapersSize(t *testing.T) {
	for _, test := range []struct {
		size, undecided int
		slowdown        float64 // of ITM on several threads, in every other run
		reason          string
	}{{50_000, 0, 1.3, "it fails at"}, {50_000, 0, 0.3, "1 open"}, {500_000, 1, 0.3, "1 open"}} {
		w := paper()
		w.Sizes, w.Tables = []int{test.size}, []record.Table{record.PublishedSpeedup}
		w.Change = func(_ record.Table, r *row) {
			if r.Seconds = 1; r.Algorithm == "itm" && r.Threads > 1 {
				r.Seconds = 2 * math.Pow(test.slowdown, float64(r.Run%2))
			}
		}
		v := judge(t, w)["C6"]
		if v.Outcome != claims.Inconclusive || !strings.Contains(v.Reason, test.reason) || len(v.Undecided()) != test.undecided ||
			strings.Contains(v.Settle, "at the paper's size") != (test.undecided == 0) {
			t.Errorf("%+v: got %d undecided tests: %v", test, len(v.Undecided()), v)
		}
	}
}

func TestAnUndecidedTestAsksForItsOwnPointsOnly(t *testing.T) {
	w := paper()
	w.Tables, w.Change = []record.Table{record.PublishedParallel, record.PublishedSurface}, func(_ record.Table, r *row) {
		if r.Seconds = 1; r.Algorithm == "itm" && (r.Threads == 4 || r.Threads == 8 && r.Extents == 500_000) {
			r.Seconds = 0.5 + float64(r.Run%2)
		}
	}
	verdicts, got := judge(t, w), map[string]int{}
	for _, u := range append(verdicts["C5"].Undecided(), verdicts["C10"].Undecided()...) {
		got[u.Key] = len(u.Points)
	}
	// C5 has three sizes of SBM, and of ITM on each count. C10 has three alphas at either end.
	if want := map[string]int{"gain/4": 9, "lead": 6, "growth/N": 6}; !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestKeysAreDistinctAndSizesAreNamed(t *testing.T) {
	for _, v := range judge(t, paper()) {
		for _, test := range v.Tests {
			if v.Test(test.Key) != test || test.Key == "" || test.Sizes.Smallest < 50_000 || test.Sizes.Largest != 500_000 {
				t.Errorf("%s: %+v", v.Claim, test)
			}
		}
	}
}
