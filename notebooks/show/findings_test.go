package show

import (
	"math"
	"regexp"
	"strings"
	"testing"

	"github.com/go-gota/gota/series"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/claims"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
)

func TestFindingFollowsTheWholeInterval(t *testing.T) {
	for want, sample := range map[string][]float64{
		"2 [1.5, 3], so slower":                        {1.5, 2, 2, 2, 2, 3},
		"0.5 [0.4, 0.9], so faster":                    {0.4, 0.5, 0.5, 0.5, 0.5, 0.9},
		"2 [1, 3], so these runs do not settle it":     {1, 2, 2, 2, 2, 3},
		"0.5 [0.4, 2], so these runs do not settle it": {0.4, 0.5, 0.5, 0.5, 0.5, 2},
		"9, but a conclusion needs 6 runs":             {9, 9, 9},
		"unknown, since no rows":                       nil,
	} {
		if got := Finding(stats.Median(sample), "slower", "faster"); !strings.HasPrefix(got, want) {
			t.Errorf("%v: got %q, want %q", sample, got, want)
		}
	}
}

func TestTableKeepsTextAndSmallNumbers(t *testing.T) {
	f := frame.New(series.New([]string{"<b>$x$"}, series.String, "a&b"), series.New([]float64{1.234e-7}, series.Float, "seconds"))
	got, err := tableOf(f)
	for _, want := range []string{"<th>a&amp;b</th>", "<td>&lt;b&gt;<span>$</span>x<span>$</span></td>", "<td>0.0000001234</td>"} {
		if err != nil || !strings.Contains(got, want) {
			t.Errorf("got %q, %v; want %q in it", got, err, want)
		}
	}
	if got, err := tableOf(f.Head(0)); err != nil || !strings.Contains(got, "no such rows") {
		t.Errorf("without rows: got %q, %v", got, err)
	}
	if _, err := tableOf(f.Select("minutes")); err == nil {
		t.Error("an unknown column gave no error")
	}
}

func TestVerdictOn(t *testing.T) {
	verdicts := []claims.Verdict{
		{Claim: "C1", Conditions: analysis.Published, Outcome: claims.DoesNotHold, Where: "failed at alpha 100", Tests: []claims.Test{{Name: "a < b"}}},
		{Claim: "C2", Conditions: analysis.Published, Outcome: claims.Inconclusive},
		{Claim: "C1", Conditions: analysis.Tuned, Outcome: claims.DoesNotHold, Slip: "a slip", Where: "failed", Tests: []claims.Test{{}}},
	}
	got, err := verdictOn("C1", verdicts)
	want := regexp.MustCompile(`(?s)as published: does not hold</b>.*failed at alpha 100.*a &lt; b.*tuned: does not hold as printed</b>.*a slip: failed`)
	if err != nil || !want.MatchString(got) || strings.Contains(got, "C2") {
		t.Errorf("got %q, %v", got, err)
	}
	if _, err := verdictOn("C12", verdicts); err == nil {
		t.Error("an unknown claim gave no error")
	}
}

func TestCaveatsAndWhatWouldSettleStandWithEachVerdict(t *testing.T) {
	verdicts := []claims.Verdict{
		{Claim: "C1", Caveats: []string{"The host was loaded."}},
		{Claim: "C2"},
		{Claim: "C5", Caveats: []string{"The host was loaded."}, Settle: "Run `make <it>`.", Tests: []claims.Test{{}}},
	}
	const want = "<ul><li><span>C1, C5: The host was loaded.</span></li>" +
		"<li><span>C5: Run </span><code>make &lt;it&gt;</code><span>.</span></li></ul>"
	if got := remarksOn(verdicts...); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	for claim, remarks := range map[string]int{"C1": 1, "C2": 0, "C5": 2} {
		if got, err := verdictOn(claim, verdicts); err != nil || strings.Count(got, "<li>") != remarks {
			t.Errorf("%s: got %q, %v; want %d remarks", claim, got, err, remarks)
		}
	}
}

func TestACellsOwnValueIsHeldAgainstTheVerdicts(t *testing.T) {
	own := stats.Median([]float64{0.8, 0.85, 0.85, 0.85, 0.85, 0.9})
	wider := own
	wider.High = 1.1
	v := claims.Verdict{Claim: "C6", Reason: "a reason", Tests: []claims.Test{
		{Key: "speedup", Effect: wider, Above: 1, Below: math.Inf(1), Outcome: claims.Inconclusive, Widened: true, Sizes: claims.Sizes{Smallest: 50, Largest: 50}},
		{Key: "empty"},
	}}
	for want, got := range map[string]string{
		`"true"><span>It is 0.85 [0.8, 1.1] (widened), at N = 50. C6 needs &gt; 1, so this test is inconclusive.`: tested("It", own, v, "speedup"),
		`"false"><span>It: this cell has 2`:               tested("It", stats.Median([]float64{2, 2, 2, 2, 2, 2}), v, "speedup"),
		`"false"><span>It: this cell has 0.85 [0.8, 0.9]`: tested("It", own, v, "mistyped"),
		`It is not tested for C6: a reason.`:              tested("It", stats.Median(nil), v, "empty"),
	} {
		if !strings.Contains(got, want) {
			t.Errorf("got %q, want %q in it", got, want)
		}
	}
}
