package figure

import (
	"cmp"
	"encoding/xml"
	"errors"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/recorder"

	"github.com/parallelddm/parallel-ddm/ddm/draw"
	"github.com/parallelddm/parallel-ddm/ddm/intervaltree"
	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/madeup"
	"github.com/parallelddm/parallel-ddm/experiments/internal/chart"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// open gives a made-up run its causes and costs too, as copies of its rows of Figure 4.
func open(t *testing.T, w madeup.World) *analysis.Run {
	t.Helper()
	w.Version = record.Version3
	run := w.Open(t)
	if !slices.Contains(w.Tables, record.Causes) {
		return run
	}
	rows, err := record.PublishedSequential.Read(run.Dir)
	var causes, costs []record.Row
	for _, row := range slices.DeleteFunc(rows, func(r record.Row) bool { return r.Algorithm != "itm" && r.Algorithm != "sbm-bitset" }) {
		for _, row.Step = range []string{record.StepPublished, record.StepNoFaults, record.StepNoMatrix} {
			causes = append(causes, row)
		}
		row.HostCosts = record.HostCosts{Fault: 2000, Scattered: 50, Streamed: 1}
		costs = append(costs, row)
	}
	if err = errors.Join(err, record.Causes.Write(run.Dir, causes), record.Costs.Write(run.Dir, costs)); err == nil {
		run, err = analysis.Open(run.Dir)
	}
	if err != nil {
		t.Fatal(err)
	}
	return run
}

var paper *analysis.Run

// papersRun is made once, for the tests that do not run in parallel.
func papersRun(t *testing.T) *analysis.Run {
	t.Helper()
	if paper == nil {
		paper = open(t, madeup.Paper())
	}
	return paper
}

// words returns a figure's caption and all the text in it, having checked that every place and number in it is finite.
// It records the drawing, since embedding the font in a file takes far longer.
func words(t *testing.T, run *analysis.Run, name Name, options Options) string {
	t.Helper()
	f, err := Draw(run, name, options)
	if err != nil {
		t.Fatal(err)
	}
	var canvas recorder.Canvas
	width, height := f.Size()
	f.picture().Draw(vgdraw.NewCanvas(&canvas, width, height))
	text, path := f.Caption, vg.Path{}
	for _, action := range canvas.Actions {
		switch a := action.(type) {
		case *recorder.Fill:
			path = append(path, a.Path...)
		case *recorder.Stroke:
			path = append(path, a.Path...)
		case *recorder.Translate:
			path.Move(a.Point)
		case *recorder.FillString:
			path.Move(a.Point)
			text += " " + a.String
		}
	}
	nowhere := func(part vg.PathComp) bool { return !(math.Abs(float64(part.Pos.X+part.Pos.Y)) < math.Inf(1)) }
	if slices.ContainsFunc(path, nowhere) || strings.Contains(text, "NaN") || strings.Contains(text, "Inf") {
		t.Errorf("%s has a place or a number that is not finite: %s", name, text)
	}
	return text
}

func TestEveryFigureIsSoundSVG(t *testing.T) {
	run := papersRun(t)
	for _, name := range Names() {
		f, err := Draw(run, name, Options{})
		if err != nil {
			t.Fatal(err)
		}
		svg, err := f.Render(draw.SVG)
		if err := errors.Join(err, xml.Unmarshal(svg, new(struct{}))); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

// says is a text for each of some figures.
type says = map[Name]string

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
		usual  string // what a figure of measurements says
		own    says   // and what these say instead
	}{
		"nothing":     {func(w *madeup.World) { w.Tables = nil }, "This run has no data for", says{Model: "The model needs the speedup"}},
		"all skipped": {change(all, skip), "skipped", says{Model: "The model needs the speedup", CostModel: "This run has no data for"}},
		"one run":     {func(w *madeup.World) { w.Runs = 1 }, "1 run", says{Model: "serial share of ITM: 10%", CostModel: "The model is off by"}},
		"one size": {func(w *madeup.World) { w.Sizes = []int{2} }, "6 runs",
			says{Model: "understates its speedup", CostModel: "The model is off by", Exponents: "No exponent: a fit needs two measured sizes."}},
		"all zero": {change(all, func(r *record.Row) { r.Measurement = record.Measurement{Pairs: r.Pairs} }), "6 runs",
			says{Model: "The model needs the speedup", CostModel: "no published Figure 4", Exponents: "No exponent"}},
		"no peak": {change(all, func(r *record.Row) { r.PeakBytes = record.NoPeak }), "6 runs",
			says{Model: "serial share of ITM: 10%", CostModel: "The model is off by", Memory: "This system does not report peak memory."}},
		"new matchers": {change(all, func(r *record.Row) { r.Algorithm = strings.Replace(r.Algorithm, "sweep", "newcomer", 1) }), "6 runs",
			says{Model: "serial share of ITM: 10%", CostModel: "The model is off by", Sparse: "newcomer", Shapes: "newcomer", Memory: "newcomer"}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w := madeup.Paper()
			test.change(&w)
			run := open(t, w)
			for _, name := range Names()[3:] {
				if text, want := words(t, run, name, Options{}), cmp.Or(test.own[name], test.usual); !strings.Contains(text, want) {
					t.Errorf("%s does not say %q: %s", name, want, text)
				}
			}
		})
	}
}

func TestWhatUnusualRunsChangeInFigures(t *testing.T) {
	skip := func(r *record.Row) { r.Status = record.SkippedMemory }
	// onHost leaves out the tables whose rows and figures are the same on every host.
	onHost := func(cores, cpus int, probe record.ProbeOutcome) func(*madeup.World) {
		return func(w *madeup.World) {
			w.Cores, w.LogicalCPUs, w.Probe.Outcome, w.Tables = cores, cpus, probe, nil
			for _, table := range []record.Table{record.Parallel, record.Speedup, record.Surface, record.Pinning} {
				w.Tables = append(w.Tables, table, table.Published())
			}
		}
	}
	for name, test := range map[string]struct {
		change      func(*madeup.World)
		says, lacks says
	}{
		"one CPU": {
			onHost(1, 1, record.ProbeBorneOut),
			says{Speedup: "1 core and 1 logical CPU.", Pinning: "needs two cores", SurfaceTuned: "ITM, 1 thread"},
			says{Speedup: "hyperthreads"},
		},
		"two CPUs": {
			onHost(2, 2, record.ProbeBorneOut),
			says{Speedup: "threads p (closer together beyond 2)"},
			says{Model: "closer together"},
		},
		"many CPUs": {
			onHost(64, 128, record.ProbeBorneOut),
			says{Speedup: "1 16 32 48 64 80", Surface: "ITM, 128 threads"},
			says{Pinning: "Not measured"},
		},
		"no large N": {
			change(func(r *record.Row) bool { return r.Extents > 200_000 }, skip),
			says{Sequential: "BF was measured at N = 50,000 and 200,000.", Phases: "N = 200,000.", Ladder: "Nothing was measured"},
			says{Phases: "skipped"},
		},
		"no baseline": {
			change(func(r *record.Row) bool { return r.Threads == 1 && r.Algorithm != "bf" }, skip),
			says{Speedup: "ITM has no run on one thread", SpeedupTuned: "ITM has no run on one thread"},
			says{Speedup: "BF has no run"},
		},
		"invented hyperthreads": {
			onHost(4, 8, record.ProbeContradicted),
			says{Speedup: "did not bear that out", Pinning: "did not bear that out"},
			says{Speedup: "hyperthreads", SpeedupTuned: "physical cores"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w := madeup.Paper()
			test.change(&w)
			run := open(t, w)
			for _, name := range Names()[3:] {
				text := words(t, run, name, Options{})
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
	w.Tables = []record.Table{record.PublishedSpeedup, record.Speedup, record.Parallel, record.Sequential}
	w.Change = func(table record.Table, r *record.Row) {
		if table == record.Speedup {
			r.Seconds /= 5
		}
	}
	run := open(t, w)
	for name, want := range map[Name]*regexp.Regexp{
		Speedup:       regexp.MustCompile(`As published: .*BF on one thread, 125 s.* ITM on one thread`),
		SpeedupTuned:  regexp.MustCompile(`Tuned: .*BF on one thread, 25.* ITM on one thread`),
		ParallelTuned: regexp.MustCompile(`Tuned: .*SBM, 1 thread ITM, 1 thread`),
		Lead:          regexp.MustCompile(`Tuned: .*as fast as itm-bulk`),
	} {
		if text := words(t, run, name, Options{}); !want.MatchString(text) {
			t.Errorf("%s does not match %s: %s", name, want, text)
		}
	}
}

func TestWhatFiguresSay(t *testing.T) {
	w := madeup.Paper()
	change(func(r *record.Row) bool { return r.Algorithm == "bf" && r.Extents == 200_000 }, func(r *record.Row) { r.Status = record.SkippedBudget })(&w)
	run := open(t, w)
	for _, test := range []struct {
		name    Name
		options Options
		says    []string
	}{
		{Example, Options{}, []string{"(1 0; 0 1; 1 1)"}},
		{ExampleGrid, Options{}, []string{"1 spurious pair: (S2, U1)"}},
		{ExampleGrid, Options{Cells: 1}, []string{"2 spurious pairs"}},
		{Tree, Options{}, []string{"7 insertions", "minlower 1 maxupper 18"}},
		{Tree, Options{Intervals: []intervaltree.Interval{{Lower: 3, Upper: 40}}}, []string{"minlower 3 maxupper 40"}},
		{Sequential, Options{}, []string{"α = 0.01", "time (s)", "BF ↑ to 125", "skipped", "Medians of 6 runs with 95%"}},
		{Parallel, Options{Mean: true, Log: true}, []string{"ITM, 4 threads", "Means of 6 runs"}},
		{Speedup, Options{}, []string{"physical cores", "hyperthreads", "oversubscribed", "ideal", "BF on one thread, 125 s", "Compared at N = 500,000"}},
		{Ladder, Options{}, []string{"ITM's lead, α = 100", "“Paper” is as published."}},
		{Causes, Options{}, []string{"ITM only counts", "neither has page faults", "12.5 s"}},
		{Dynamic, Options{}, []string{"faster up to 25%", "always faster"}},
		{Model, Options{}, []string{"MODEL, NOT MEASURED", "ITM: 10%"}},
	} {
		text := words(t, run, test.name, test.options)
		for _, want := range test.says {
			if !strings.Contains(text, want) {
				t.Errorf("%s does not say %q: %s", test.name, want, text)
			}
		}
	}
	narrow := run.Where(record.PublishedSequential, frame.Is("algorithm", "itm"))
	if text := words(t, narrow, SequentialLog, Options{}); strings.Contains(text, "BF") || strings.Contains(text, "skipped") {
		t.Errorf("a run narrowed to itm says: %s", text)
	}
}

func TestThePublishedCodeLooksTheSameInEveryFigure(t *testing.T) {
	run := papersRun(t)
	for name, want := range map[Name]string{Sequential: "published-itm", Speedup: "published-itm", Sparse: "itm"} {
		f, err := Draw(run, name, Options{})
		if err != nil {
			t.Fatal(err)
		}
		series := f.sheet.Panels[0].(chart.Lines).Series
		i := slices.IndexFunc(series, func(s chart.Series) bool { return strings.EqualFold(s.Label, "itm") })
		if i < 0 || series[i].Style != chart.StyleOf(want) {
			t.Errorf("%s lacks a curve in the style of %s: %v", name, want, series)
		}
	}
}

func TestARatioWithoutItsBaselineIsMarked(t *testing.T) {
	w := madeup.Paper()
	w.Tables = []record.Table{record.Sequential, record.SparseTime}
	change(func(r *record.Row) bool { return r.Algorithm == "itm-bulk" }, func(r *record.Row) { r.Status = record.SkippedBudget })(&w)
	if text := words(t, open(t, w), Lead, Options{}); !strings.Contains(text, "skipped") {
		t.Error(text)
	}
}

func TestMistakesAreErrors(t *testing.T) {
	w := madeup.Paper()
	w.Tables = nil
	for name, run := range map[Name]*analysis.Run{
		"figure8": nil, Speedup: nil, Grid: open(t, w).Where(record.Grid, frame.Equals("cell", 1)),
	} {
		if _, err := Draw(run, name, Options{}); err == nil {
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
	run := open(t, w)
	for name, wants := range map[Name][]string{
		SequentialTuned: {"mine ↑ to 400", "SBM, clustered", "itm, is in the table only"},
		SurfaceTuned:    {"ITM, 8 threads", "mine, 8 threads"},
	} {
		text := words(t, run, name, Options{})
		for _, want := range wants {
			if !strings.Contains(text, want) {
				t.Errorf("%s does not say %q: %s", name, want, text)
			}
		}
	}
}

func TestAFigureHasTheFormAskedFor(t *testing.T) {
	options, err := Form{Width: "8.5cm", Bare: true}.Options()
	if err != nil {
		t.Fatal(err)
	}
	run := papersRun(t)
	for _, name := range []Name{Tree, Sequential, Ladder} {
		f, err := Draw(run, name, options)
		if width, _ := f.Size(); err != nil || math.Abs(float64(width/vg.Centimeter)-8.5) > 1e-9 || name != Tree && !strings.Contains(f.Notes, "6 runs") {
			t.Errorf("%s is %v points wide, with the notes %q and the error %v", name, width, f.Notes, err)
		}
	}
	if text := words(t, run, Model, options); strings.Contains(text, "As published") || strings.Contains(text, "Bars span") || !strings.Contains(text, "NOT MEASURED") {
		t.Errorf("a bare figure should keep only its warning: %s", text)
	}
	for _, width := range []string{"3", "wide", "1in", "100in", "-3in", "NaNin", "1e2"} {
		if _, err := (Form{Width: width}).Options(); err == nil {
			t.Errorf("the width %s is no error", width)
		}
	}
}

func TestMachinesDrawsEachRunsOwnNumbers(t *testing.T) {
	slow := madeup.Paper()
	slow.Tables = []record.Table{record.PublishedSequential, record.Sequential}
	change(func(r *record.Row) bool { return strings.HasPrefix(r.Algorithm, "itm") }, func(r *record.Row) { r.Seconds *= 4 })(&slow)
	runs := []*analysis.Run{papersRun(t), slow.Open(t)}
	// The formulas give itm a lead of 28 at the largest size, and itm-bulk twice that.
	for conditions, want := range map[analysis.Conditions]float64{analysis.Published: 27.9, analysis.Tuned: 55.8, analysis.TunedAgainstUntuned: 27.9} {
		leads, speedups, err := Machines(runs, []string{"fast", "slow"}, conditions)
		if err != nil || !strings.Contains(speedups.Notes, "slow has no such") {
			t.Fatalf("%s: %v, with the notes %q", conditions, err, speedups.Notes)
		}
		for i, want := range []float64{want, want / 4} {
			if points := leads.sheet.Panels[2].(chart.Lines).Series[i].Points; len(points) != 3 || math.Abs(points[2].Y/want-1) > 0.01 {
				t.Errorf("%s: run %d has the leads %v, want the last to be %v", conditions, i, points, want)
			}
		}
	}
	if _, _, err := Machines(runs, nil, analysis.Published); err == nil {
		t.Error("runs without names are no error")
	}
}
