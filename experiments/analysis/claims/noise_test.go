package claims_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/claims"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/madeup"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/table"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// figure4 has 30 runs at one size, in format version 4.
func figure4(change func(*row)) madeup.World {
	w := paper()
	w.Version, w.Runs, w.Sizes, w.Tables = record.Version4, 30, []int{500_000}, []record.Table{record.PublishedSequential}
	w.Change = func(_ record.Table, r *row) { change(r) }
	return w
}

func hasCaveat(v claims.Verdict, part string) bool {
	return slices.ContainsFunc(v.Caveats, func(c string) bool { return strings.Contains(c, part) })
}

func TestAnIntervalIsWidenedOnlyAfterRunsWereAdded(t *testing.T) {
	for name, c := range map[string]struct {
		second  record.Sitting // measures the last 20 runs
		number  int            // is added to their numbers
		version int
		widened bool
	}{
		"resumed":                        {record.Sitting{BudgetSeconds: 60, Only: []record.Table{"C2"}}, 0, record.Version4, false},
		"added to an open test":          {record.Sitting{BudgetSeconds: 60}, 10_000 - 10, record.Version4, true},
		"grown with more runs":           {record.Sitting{BudgetSeconds: 60, Runs: 30}, 0, record.Version4, true},
		"grown with more time":           {record.Sitting{BudgetSeconds: 600}, 0, record.Version4, true},
		"version 3 keeps its first look": {record.Sitting{BudgetSeconds: 60}, 0, record.Version3, true},
	} {
		run := figure4(func(r *row) {
			if r.Sitting = 1; r.Run > 10 {
				r.Run, r.Sitting = r.Run+c.number, 2
			}
		}).Open(t)
		run.Manifest.Version, run.Manifest.FirstLook, run.Manifest.Sittings = c.version, 10, []record.Sitting{{BudgetSeconds: 60}, c.second}
		v := find(t, run).Sets[0].On("C2")
		test, inTable := v.Test("lead/100/largest"), table.Of(run, table.PublishedSequential).Where(frame.Is("algorithm", "sbm-bitset"), frame.Equals("alpha", 100))
		asInTable := math.Abs(test.Effect.Low/inTable.Float("over_itm_low")-1) < 1e-12
		explained := strings.Contains(strings.Join(v.Remarks(), ""), "marked “widened”")
		if test.Effect.N != 30 || asInTable == c.widened || strings.HasSuffix(test.Found(), "(widened)") != c.widened || explained != c.widened {
			t.Errorf("%s: the table has %v as the low end, and the verdict is %v", name, inTable.Float("over_itm_low"), v)
		}
	}
}

// The control goes by which run came first, and qualifies only the verdicts that an error of its size could have decided.
// Here C4 has room for 10%, BF is 10 times as slow as SBM, and ITM's least lead is 28.
func TestTheControl(t *testing.T) {
	for penalty, want := range map[float64]string{1: "", 0.97: "", 1.2: "C4", 0.8: "C4", 12: "C1 C4", 40: "C1 C2 C4"} {
		w := figure4(func(*row) {})
		w.Runs = 6
		run := w.Open(t)
		rows, err := record.PublishedSequential.Read(run.Dir)
		if err != nil {
			t.Fatal(err)
		}
		for i, r := range rows {
			if r.Algorithm == "sbm-bitset" && r.Alpha == 1 {
				again := r
				again.Algorithm = "sbm-again"
				rows[i].Began, again.Began, again.Seconds = time.Unix(100, 0), time.Unix(99, 0), r.Seconds*penalty
				if r.Run%2 == 0 {
					again.Began, again.Seconds = time.Unix(101, 0), r.Seconds/penalty
				}
				rows = append(rows, again)
			}
		}
		f := find(t, withRows(t, run, record.PublishedSequential, rows))
		var qualified []string
		for _, v := range slices.Concat(f.Sets[0].Verdicts, f.Sets[1].Verdicts) {
			if hasCaveat(v, "what ran before") {
				qualified = append(qualified, v.Claim)
			}
		}
		ratio := fmt.Sprintf("6 workloads. Its first time over its second should be 1, and is %v [%[1]v, %[1]v].", penalty)
		if !strings.Contains(f.Noise[0], ratio) || strings.Contains(f.Noise[0], "what ran before") != (penalty != 1) || strings.Join(qualified, " ") != want {
			t.Errorf("a first run that takes %v times as long qualifies %v, want %q: %q", penalty, qualified, want, f.Noise)
		}
	}
}

func TestRunsWithDearFaultsAreCountedAndKept(t *testing.T) {
	w := figure4(func(r *row) {
		r.PageFaults, r.System = 100_000, 0.2
		if r.Algorithm == "bf" { // too few faults to tell their cost
			r.PageFaults = 100
		} else if r.Run <= 2 {
			r.System *= []float64{1.4, 1.6}[r.Run-1]
		}
	})
	f := find(t, w.Open(t))
	const want = "Of the 180 published runs with many page faults, 6 paid over 1.5 times the usual 2 µs for one. No run is dropped."
	if !slices.Equal(f.Noise, []string{want}) || f.Sets[0].On("C2").Tests[0].Effect.N != 30 {
		t.Errorf("got %q", f.Noise)
	}
}

func TestCorrelatedRunsQualifyTheVerdictsThatTheyTouch(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	set := find(t, figure4(func(r *row) {
		if r.Algorithm == "itm" && r.Alpha == 1 { // a slow drift, which only C1 and C2 could see
			r.Seconds *= 2 + math.Sin(float64(r.Run)/4) + 0.2*random.Float64()
		}
	}).Open(t)).Under(analysis.Published)
	if !hasCaveat(set.On("C2"), "in “SBM / ITM, alpha 1, all sizes”") || hasCaveat(set.On("C2"), "alpha 100") || set.On("C3").Caveats != nil {
		t.Errorf("%v\n%v", set.On("C2"), set.On("C3"))
	}
}

func TestHowOftenRunsAreTakenForCorrelated(t *testing.T) {
	for _, c := range []struct {
		runs                     int
		correlation, least, most float64
	}{{6, 0, 0, 0.015}, {10, 0, 0.003, 0.015}, {30, 0, 0.005, 0.015}, {30, 0.6, 0.6, 1}} {
		const tries = 5000
		random, found := rand.New(rand.NewPCG(5, 6)), 0.0
		for range tries {
			values := []float64{random.NormFloat64()}
			for i := range c.runs - 1 {
				values = append(values, c.correlation*values[i]+math.Sqrt(1-c.correlation*c.correlation)*random.NormFloat64())
			}
			if _, significant := claims.SerialCorrelation(values); significant {
				found++
			}
		}
		if t.Logf("%+v: %.1f%%", c, 100*found/tries); found/tries < c.least || found/tries > c.most {
			t.Fail()
		}
	}
	for _, tied := range [][]float64{{1, 1, 1, 1, 1, 1, 1, 1}, {1, 1, 1, 2, 1, 1, 1, 1}} {
		if _, significant := claims.SerialCorrelation(tied); significant {
			t.Errorf("%v is taken for correlated", tied)
		}
	}
}

func TestLoadQualifiesOnlyWhatItsSittingMeasured(t *testing.T) {
	w := figure4(func(*row) {})
	w.Runs, w.Tables = 6, append(w.Tables, record.PublishedSpeedup)
	w.Change = func(table record.Table, r *row) { r.Sitting = 1 + slices.Index(w.Tables, table) }
	run := w.Open(t)
	run.Manifest.Sittings = []record.Sitting{{OtherWork: new(0.1)}, {OtherWork: new(0.5)}}
	if set := find(t, run).Sets[0]; hasCaveat(set.On("C2"), "loaded") || !hasCaveat(set.On("C6"), "loaded: other work kept 0.5") {
		t.Errorf("%v\n%v", set.On("C2"), set.On("C6"))
	}
}
