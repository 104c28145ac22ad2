package figure_test

import (
	"encoding/xml"
	"math"
	"regexp"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"

	"github.com/parallelddm/parallel-ddm/ddm/draw"
	"github.com/parallelddm/parallel-ddm/ddm/intervaltree"
	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/figure"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/madeup"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// notFinite looks only within tags and text, as an embedded font can spell anything.
var notFinite = regexp.MustCompile(`<[^>]*(NaN|Inf)|(NaN|Inf)[^<]*</text>`)

// words returns a figure's caption and all the text in it, having checked that its SVG is sound.
func words(t *testing.T, run *analysis.Run, name figure.Name, options figure.Options) string {
	t.Helper()
	f, err := figure.Draw(run, name, options)
	if err != nil {
		t.Fatal(err)
	}
	svg, err := f.Render(draw.SVG)
	if err != nil {
		t.Fatal(err)
	}
	if err := xml.Unmarshal(svg, new(struct{})); err != nil || notFinite.Match(svg) {
		t.Errorf("%s is not XML (%v), or has a number that is not finite", name, err)
	}
	text := f.Caption
	for _, match := range regexp.MustCompile(`>([^<]*)</text>`).FindAllSubmatch(svg, -1) {
		text += " " + string(match[1])
	}
	return text
}

func change(applies func(*record.Row) bool, to func(*record.Row)) func(*madeup.World) {
	return func(w *madeup.World) {
		w.Change = func(_ record.Table, r *record.Row) {
			if applies(r) {
				to(r)
			}
		}
	}
}

func TestEveryFigureComesOutOfAPartialRun(t *testing.T) {
	all, skip := func(*record.Row) bool { return true }, func(r *record.Row) { r.Status = record.SkippedMemory }
	for name, test := range map[string]struct {
		change func(*madeup.World)
		says   string // in every figure of measurements
	}{
		"nothing":      {func(w *madeup.World) { w.Tables = nil }, "Not measured"},
		"all skipped":  {change(all, skip), "skipped"},
		"one run":      {func(w *madeup.World) { w.Runs = 1 }, "1 run"},
		"one size":     {func(w *madeup.World) { w.Sizes = []int{2} }, "6 runs"},
		"all zero":     {change(all, func(r *record.Row) { r.Measurement = record.Measurement{Pairs: r.Pairs} }), "6 runs"},
		"no peak":      {change(all, func(r *record.Row) { r.PeakBytes = record.NoPeak }), "6 runs"},
		"new matchers": {change(all, func(r *record.Row) { r.Algorithm = strings.Replace(r.Algorithm, "sweep", "new", 1) }), "6 runs"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w := madeup.Paper()
			test.change(&w)
			run := w.Open(t)
			for _, name := range figure.Names()[3:] {
				text := words(t, run, name, figure.Options{})
				if name != figure.Model && name != figure.Causes && name != figure.CostModel && !strings.Contains(text, test.says) && !strings.Contains(text, "No exponent") {
					t.Errorf("%s does not say %q: %s", name, test.says, text)
				}
			}
		})
	}
}

func TestWhatUnusualRunsChangeInFigures(t *testing.T) {
	skip := func(r *record.Row) { r.Status = record.SkippedMemory }
	type says = map[figure.Name]string
	for name, test := range map[string]struct {
		change      func(*madeup.World)
		says, lacks says
	}{
		"one CPU": {
			func(w *madeup.World) { w.Cores, w.LogicalCPUs = 1, 1 },
			says{figure.Speedup: "1 core and 1 logical CPU.", figure.Pinning: "needs two cores", figure.SurfaceTuned: "ITM, 1 thread"},
			says{figure.Speedup: "hyperthreads"},
		},
		"many CPUs": {
			func(w *madeup.World) { w.Cores, w.LogicalCPUs = 64, 128 },
			says{figure.Speedup: "1 16 32 48 64 80", figure.Surface: "ITM, 128 threads"},
			says{figure.Pinning: "Not measured"},
		},
		"no large N": {
			change(func(r *record.Row) bool { return r.Extents > 200_000 }, skip),
			says{figure.Sequential: "BF was measured at N = 50,000 and 200,000.", figure.Phases: "N = 200,000.", figure.Ladder: "Nothing was measured"},
			says{figure.Phases: "skipped"},
		},
		"no baseline": {
			change(func(r *record.Row) bool { return r.Threads == 1 && r.Algorithm != "bf" }, skip),
			says{figure.Speedup: "ITM has no run on one thread", figure.SpeedupTuned: "ITM has no run on one thread"},
			says{figure.Speedup: "BF has no run"},
		},
		"invented hyperthreads": {
			func(w *madeup.World) { w.Probe.Outcome = record.ProbeContradicted },
			says{figure.Speedup: "did not bear that out", figure.Pinning: "did not bear that out"},
			says{figure.Speedup: "hyperthreads", figure.SpeedupTuned: "physical cores"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w := madeup.Paper()
			test.change(&w)
			run := w.Open(t)
			for _, name := range figure.Names()[3:] {
				text := words(t, run, name, figure.Options{})
				if want, ok := test.says[name]; ok && !strings.Contains(text, want) {
					t.Errorf("%s does not say %q: %s", name, want, text)
				}
				if unwanted, ok := test.lacks[name]; ok && strings.Contains(text, unwanted) {
					t.Errorf("%s says %q: %s", name, unwanted, text)
				}
			}
		})
	}
}

func TestFiguresComeFromTheConditionsThatTheyName(t *testing.T) {
	w := madeup.Paper()
	w.Change = func(table record.Table, r *record.Row) {
		if table == record.Speedup {
			r.Seconds /= 5
		}
	}
	run := w.Open(t)
	for name, want := range map[figure.Name]*regexp.Regexp{
		figure.Speedup:       regexp.MustCompile(`As published: .*BF on one thread, 125 s.* ITM on one thread`),
		figure.SpeedupTuned:  regexp.MustCompile(`Tuned: .*BF on one thread, 25.* ITM on one thread`),
		figure.ParallelTuned: regexp.MustCompile(`Tuned: .*SBM, 1 thread ITM, 1 thread`),
		figure.Lead:          regexp.MustCompile(`Tuned: .*as fast as itm-bulk`),
	} {
		if text := words(t, run, name, figure.Options{}); !want.MatchString(text) {
			t.Errorf("%s does not match %s: %s", name, want, text)
		}
	}
}

func TestWhatFiguresSay(t *testing.T) {
	w := madeup.Paper()
	change(func(r *record.Row) bool { return r.Algorithm == "bf" && r.Extents == 200_000 }, func(r *record.Row) { r.Status = record.SkippedBudget })(&w)
	run := w.Open(t)
	for _, test := range []struct {
		name    figure.Name
		options figure.Options
		says    []string
	}{
		{figure.Example, figure.Options{}, []string{"(1 0; 0 1; 1 1)"}},
		{figure.ExampleGrid, figure.Options{}, []string{"1 spurious pair: (S2, U1)"}},
		{figure.ExampleGrid, figure.Options{Cells: 1}, []string{"2 spurious pairs"}},
		{figure.Tree, figure.Options{}, []string{"7 insertions", "minlower 1 maxupper 18"}},
		{figure.Tree, figure.Options{Intervals: []intervaltree.Interval{{Lower: 3, Upper: 40}}}, []string{"minlower 3 maxupper 40"}},
		{figure.Sequential, figure.Options{}, []string{"α = 0.01", "time (s)", "BF ↑ to 125", "skipped", "Medians of 6 runs with 95%"}},
		{figure.Parallel, figure.Options{Mean: true, Log: true}, []string{"ITM, 4 threads", "Means of 6 runs"}},
		{figure.Speedup, figure.Options{}, []string{"physical cores", "hyperthreads", "oversubscribed", "ideal", "BF on one thread, 125 s", "Compared at N = 500,000"}},
		{figure.Ladder, figure.Options{}, []string{"At α = 1, ITM is ahead at every step.", "At α = 100, ITM is ahead from “paper”, SBM from “library” and ITM from “bulk build”."}},
		{figure.Dynamic, figure.Options{}, []string{"faster up to 25%", "always faster"}},
		{figure.Model, figure.Options{}, []string{"MODEL, NOT MEASURED", "ITM: 10%"}},
	} {
		text := words(t, run, test.name, test.options)
		for _, want := range test.says {
			if !strings.Contains(text, want) {
				t.Errorf("%s does not say %q: %s", test.name, want, text)
			}
		}
	}
	narrow := run.Where(record.PublishedSequential, frame.Is("algorithm", "itm"))
	if text := words(t, narrow, figure.SequentialLog, figure.Options{}); strings.Contains(text, "BF") || strings.Contains(text, "skipped") {
		t.Errorf("a run narrowed to itm says: %s", text)
	}
}

func TestARatioWithoutItsBaselineIsMarked(t *testing.T) {
	w := madeup.Paper()
	change(func(r *record.Row) bool { return r.Algorithm == "itm-bulk" }, func(r *record.Row) { r.Status = record.SkippedBudget })(&w)
	if text := words(t, w.Open(t), figure.Lead, figure.Options{}); !strings.Contains(text, "skipped") {
		t.Error(text)
	}
}

func TestMistakesAreErrors(t *testing.T) {
	w := madeup.Paper()
	w.Tables = nil
	for name, run := range map[figure.Name]*analysis.Run{
		"figure8": nil, figure.Speedup: nil, figure.Grid: w.Open(t).Where(record.Grid, frame.Equals("cell", 1)),
	} {
		if _, err := figure.Draw(run, name, figure.Options{}); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

func TestANewcomerIsDrawnAndNamed(t *testing.T) {
	w := madeup.Paper()
	w.Tables = []record.Table{record.Sequential, record.Surface}
	w.Change = func(table record.Table, r *record.Row) {
		switch {
		case r.Algorithm == "bf":
			r.Algorithm, r.Seconds = "mine", 400
		case r.Algorithm == "sbm-bitset" && r.Extents == 50_000:
			r.Workload = record.Clustered
		case table == record.Surface && r.Algorithm == "itm":
			r.Algorithm = "mine"
		}
	}
	run := w.Open(t)
	for name, wants := range map[figure.Name][]string{
		figure.SequentialTuned: {"mine ↑ to 400", "SBM, clustered", "itm, is in the table only"},
		figure.SurfaceTuned:    {"ITM, 8 threads", "mine, 8 threads"},
	} {
		text := words(t, run, name, figure.Options{})
		for _, want := range wants {
			if !strings.Contains(text, want) {
				t.Errorf("%s does not say %q: %s", name, want, text)
			}
		}
	}
}

func TestAFigureHasTheFormAskedFor(t *testing.T) {
	options, err := figure.Form{Width: "8.5cm", Bare: true}.Options()
	if err != nil {
		t.Fatal(err)
	}
	run := madeup.Paper().Open(t)
	for _, name := range []figure.Name{figure.Tree, figure.Sequential, figure.Ladder} {
		f, err := figure.Draw(run, name, options)
		if width, _ := f.Size(); err != nil || math.Abs(float64(width/vg.Centimeter)-8.5) > 1e-9 || name != figure.Tree && !strings.Contains(f.Notes, "6 runs") {
			t.Errorf("%s is %v points wide, with the notes %q and the error %v", name, width, f.Notes, err)
		}
	}
	if text := words(t, run, figure.Model, options); strings.Contains(text, "As published") || strings.Contains(text, "Bars span") || !strings.Contains(text, "NOT MEASURED") {
		t.Errorf("a bare figure should keep only its warning: %s", text)
	}
	for _, width := range []string{"3", "wide", "1in", "100in", "-3in", "NaNin", "1e2"} {
		if _, err := (figure.Form{Width: width}).Options(); err == nil {
			t.Errorf("the width %s is no error", width)
		}
	}
}
