package show

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/go-gota/gota/series"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
)

func TestChooseListsWhatTheRowsHave(t *testing.T) {
	rows := frame.New(series.New([]string{"sbm", "itm", "itm", "bf"}, series.String, "algorithm"),
		series.New([]float64{100, 0.01, 100, 20}, series.Float, "alpha"))
	check := func(algorithms []string, says string) func(frame.Frame, string) {
		return func(chosen frame.Frame, lacking string) {
			t.Helper()
			if got := chosen.Strings("algorithm"); !slices.Equal(got, algorithms) || lacking != says || rows.Err() != nil {
				t.Errorf("got %q, %q, %v; want %q, %q", got, lacking, rows.Err(), algorithms, says)
			}
		}
	}
	check([]string{"sbm", "itm"}, "")(choose(rows, "alpha", []int{100}))
	check(nil, "No row has alpha = 10. These rows have 0.01, 20, 100.")(choose(rows, "alpha", []float64{10}))
	check([]string{"bf"}, "No row has algorithm = itn. These rows have bf, itm, sbm.")(choose(rows, "algorithm", []string{"bf", "itn"}))
	check(nil, "")(choose(rows.Head(0), "alpha", []float64{10}))
}

func TestBesideFindsRunsFromTheCheckoutWhereverTheNotebookIs(t *testing.T) {
	const folder = "experiments/analysis/testdata/version1"
	checkout := Must(filepath.Abs("../.."))
	t.Setenv("DDM_CHECKOUT", checkout)
	t.Chdir(t.TempDir())
	runs := Beside(&analysis.Run{}, folder, "no-such-run", filepath.Join(checkout, folder))
	if len(runs) != 2 {
		t.Fatalf("got %d runs, want the first and one more", len(runs))
	}
	if got := contentsOf(runs[1]); !strings.Contains(got, "sbm-bitset") || !strings.Contains(got, "alpha is 0") {
		t.Errorf("the contents are %q", got)
	}
}
