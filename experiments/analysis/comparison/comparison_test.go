package comparison_test

import (
	"encoding/csv"
	"encoding/xml"
	"errors"
	"html"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/parallelddm/parallel-ddm/ddm/draw"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/comparison"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/figure"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// These tests make their folders up. Nothing in them is measured.

var usual = record.Point{Result: record.Sparse, Workload: record.Uniform, Dims: 1, Extents: 1000, Alpha: 1, Threads: 1}

func with(change func(*record.Point)) record.Point {
	p := usual
	change(&p)
	return p
}

// rowsAt gives six runs at each point, in which scan takes 1/(4·dims) of itm's time. The runs
// differ so much that only a ratio taken within a run has an interval that excludes 1.
func rowsAt(points ...record.Point) []record.Row {
	var rows []record.Row
	for _, p := range points {
		for run := 1; run <= 6; run++ {
			seconds := 1e-6 * float64(p.Extents*run*run) / float64(p.Threads)
			for name, share := range map[string]float64{"itm": 1, "scan": 0.25 / float64(p.Dims)} {
				p.Algorithm = name
				rows = append(rows, record.Row{Point: p, Run: run, Seed: uint64(run), Status: record.OK, Measurement: record.Measurement{Seconds: share * seconds, PeakBytes: record.NoPeak}})
			}
		}
	}
	return rows
}

func write(t *testing.T, dir string, rows []record.Row, workloads ...record.Workload) string {
	t.Helper()
	manifest := record.Manifest{
		Version: record.Version4, Settings: record.Settings{Profile: record.CompareProfile},
		Host: record.Host{CPU: "none", Cores: 2, LogicalCPUs: 2}, Finished: []record.Table{record.Compare},
	}
	about := record.Comparison{Baseline: "itm", Contenders: []record.Contender{{Name: "itm"}, {Name: "scan"}}, Workloads: workloads}
	if slices.ContainsFunc(rows, func(r record.Row) bool { return r.Algorithm == "sbm" }) {
		about.Contenders = append(about.Contenders, record.Contender{Name: "sbm", Serial: true})
	}
	for _, err := range []error{manifest.Write(dir), about.Write(dir), record.Compare.Write(dir, rows)} {
		if err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func read(t *testing.T, dir, name string) string {
	t.Helper()
	return string(must(os.ReadFile(filepath.Join(dir, name)))(t))
}

func wantIn(t *testing.T, what, text string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(text, want) {
			t.Errorf("%s lacks %q:\n%.3000s", what, want, text)
		}
	}
}

// words returns the text in an SVG, having checked that it is XML.
func words(t *testing.T, svg string) string {
	t.Helper()
	if err := xml.Unmarshal([]byte(svg), new(struct{})); err != nil {
		t.Error(err)
	}
	var texts []string
	for _, match := range regexp.MustCompile(`>([^<]*)</text>`).FindAllStringSubmatch(svg, -1) {
		texts = append(texts, html.UnescapeString(match[1]))
	}
	return strings.Join(texts, " ")
}

func TestRatiosArePairedOnOneInput(t *testing.T) {
	plane, fresh := with(func(p *record.Point) { p.Dims = 2 }), with(func(p *record.Point) { p.Result, p.Matrix = record.Dense, record.FreshMatrix })
	rows := rowsAt(usual, plane, with(func(p *record.Point) { p.Threads = 2 }), fresh)
	rows = slices.DeleteFunc(rows, func(r record.Row) bool { return r.Matrix != "" && r.Algorithm == "itm" })
	folder := must(comparison.Open(write(t, t.TempDir(), rows)))(t)
	scan := func(result record.Result, dims, threads float64) frame.Frame {
		return folder.Table().Where(frame.Is("algorithm", "scan"), frame.Is("result", result), frame.Equals("dims", dims), frame.Equals("threads", threads))
	}
	for name, test := range map[string][2]float64{
		"median":             {scan(record.Sparse, 1, 1).Float("median"), 0.25 * 12.5e-3},
		"ratio":              {scan(record.Sparse, 1, 1).Float("over_baseline"), 0.25},
		"its upper end":      {scan(record.Sparse, 1, 1).Float("over_baseline_high"), 0.25},
		"in two dimensions":  {scan(record.Sparse, 2, 1).Float("over_baseline"), 0.125},
		"on two threads":     {scan(record.Sparse, 1, 2).Float("over_baseline"), 0.25},
		"speedup":            {scan(record.Sparse, 1, 2).Float("speedup"), 2},
		"without a baseline": {scan(record.Dense, 1, 1).Float("paired"), 0},
	} {
		if !(math.Abs(test[0]-test[1]) < 1e-9) {
			t.Errorf("%s: got %v, want %v", name, test[0], test[1])
		}
	}
	folder.Baseline = "scan"
	if got := slices.Max(folder.Table().Levels("over_baseline")); math.Abs(got-8) > 1e-9 {
		t.Errorf("against scan, the largest ratio is %v, want 8", got)
	}
	if folder.Baseline = "nobody"; folder.Table().Err() == nil {
		t.Error("an unknown baseline is no error")
	}
}

func TestEachThingThatWasVariedHasAFigure(t *testing.T) {
	var grid []record.Point
	for alpha := range 7 {
		for _, size := range []int{1000, 2000} {
			grid = append(grid, with(func(p *record.Point) { p.Alpha, p.Extents = float64(alpha+1), size }))
		}
	}
	larger, files := with(func(p *record.Point) { p.Extents = 2000 }), with(func(p *record.Point) { p.Workload, p.Alpha, p.Extents = "files", 0, 77 })
	for want, points := range map[string][]record.Point{
		"":                           nil,
		"list-workload":              {files},
		"list-extents":               {usual, larger},
		"list-extents list-workload": {usual, larger, files},
		"list-dims list-threads list-speedup list-workload": {
			usual, with(func(p *record.Point) { p.Dims = 2 }), with(func(p *record.Point) { p.Threads = 2 }), with(func(p *record.Point) { p.Workload = "clustered" }),
		},
		"changes-moved": {with(func(p *record.Point) { p.Result, p.Moved = record.Changes, 0.1 }), with(func(p *record.Point) { p.Result, p.Moved = record.Changes, 1 })},
		"fresh-figure4 fresh-extents": {
			with(func(p *record.Point) { p.Result, p.Matrix = record.Dense, record.FreshMatrix }),
			with(func(p *record.Point) { p.Result, p.Matrix, p.Extents = record.Dense, record.FreshMatrix, 2000 }),
		},
		"list-extents list-extents-2 list-alpha": grid,
		"list-workload reused-workload":          {usual, with(func(p *record.Point) { p.Result, p.Matrix, p.Extents = record.Dense, record.ReusedMatrix, 2000 })},
	} {
		var names []string
		for _, f := range must(must(comparison.Open(write(t, t.TempDir(), rowsAt(points...))))(t).Figures(figure.Options{Bare: true}))(t) {
			names = append(names, string(f.Name))
			prefix, _, _ := strings.Cut(string(f.Name), "-")
			kind := map[string]string{"list": "list of pairs", "reused": "reused matrix", "changes": "one tick", "fresh": "time"}[prefix]
			wantIn(t, string(f.Name), words(t, string(must(f.Render(draw.SVG))(t))), "itm", "scan", kind)
		}
		if got := strings.Join(names, " "); got != want {
			t.Errorf("got the figures %q, want %q", got, want)
		}
	}
}

func TestFailuresAreNamedAndUsersTextStaysText(t *testing.T) {
	const hostile = "=1+1 <script>alert(1)</script> \\input{x} 50% & \x1b[2J"
	rows := rowsAt(usual, with(func(p *record.Point) { p.Extents = 2000 }))
	for i := range rows {
		if r := &rows[i]; r.Algorithm == "scan" && r.Extents == 2000 {
			r.Status, r.Reason, r.Measurement = record.Failed, hostile, record.Measurement{}
		} else if r.Algorithm == "itm" && r.Run == 6 && r.Extents == 2000 {
			r.Status, r.Reason, r.Measurement = record.SkippedBudget, "no time is left", record.Measurement{}
		}
	}
	dir := write(t, t.TempDir(), rows, record.Workload{Name: record.Uniform, Label: "<b>\x00&"})
	summary := must(comparison.Write(dir, figure.Options{}))(t)
	wantIn(t, "the summary", summary, "scan failed in 6 runs", "itm was skipped in 1 run", "no time is left", "scan is fastest: 4 times as fast as the next, itm.", "12.5 [1.0, 36]")
	page := read(t, dir, "report.html")
	wantIn(t, "the page", page, "&lt;script&gt;alert(1)", "&lt;b&gt;", "no time is left", "data:image/svg")
	if strings.Contains(page, "<script") || strings.Contains(summary, "\x1b") {
		t.Error("a program's text became markup, or reached the terminal as a control code")
	}
	for _, link := range regexp.MustCompile(`href="([^"#][^"]*)"`).FindAllStringSubmatch(page, -1) {
		read(t, dir, link[1])
	}
	wantIn(t, "the figure", words(t, read(t, dir, "figures/list-extents.svg")), "<b>□&", "With failed runs: scan.", "With skipped runs: itm.")
	wantIn(t, "the LaTeX", read(t, dir, "tables/problems.tex"), `\textbackslash{}input\{x\} 50\% \&`)
	wantIn(t, "the LaTeX", read(t, dir, "tables/compare.tex"), `& failed \\`, `& \withinterval{3.13}{0.25}{9.0} \\`, `Throughout: \textless{}b`)
	problems := must(csv.NewReader(strings.NewReader(read(t, dir, "tables/problems.csv"))).ReadAll())(t)
	if len(problems) != 3 || !slices.Contains(problems[2], "'"+hostile) {
		t.Errorf("want a row for each contender, and no formula: %q", problems)
	}
	counts := must(comparison.Open(dir))(t).Table().Where(frame.Equals("extents", 2000)).Select("algorithm", "runs", "skipped", "failed").Records()
	if got := strings.Join(slices.Concat(counts[1:]...), " "); got != "itm 5 1 0 scan 0 0 6" {
		t.Errorf("runs, skipped and failed: %s", got)
	}
}

func TestWritingAgainAndChecking(t *testing.T) {
	dir := write(t, t.TempDir(), rowsAt(usual, with(func(p *record.Point) { p.Extents = 2000 })))
	must(comparison.Write(dir, figure.Options{}))(t)
	if err := comparison.Check(dir); err != nil || !comparison.Is(dir) || comparison.Is(t.TempDir()) {
		t.Errorf("a folder that was just written does not pass, or is not told from an empty one: %v", err)
	}
	if err := os.WriteFile(filepath.Join(dir, "figures", "list-mine.svg"), nil, 0o666); err != nil {
		t.Fatal(err)
	}
	write(t, dir, nil)
	if err := comparison.Check(dir); err == nil || !strings.Contains(err.Error(), "compare.csv") {
		t.Errorf("a stale table gives %v", err)
	}
	wantIn(t, "the summary", must(comparison.Write(dir, figure.Options{}))(t), "Nothing was measured.")
	if left := must(os.ReadDir(filepath.Join(dir, "figures")))(t); len(left) != 1 || left[0].Name() != "list-mine.svg" {
		t.Errorf("want only the user's own figure left, got %v", left)
	}

	write(t, dir, rowsAt(with(func(p *record.Point) { p.Result = record.Dense })))
	if _, err := comparison.Open(dir); err == nil || !strings.Contains(err.Error(), "row 1") {
		t.Errorf("a matrix that is neither fresh nor reused gives %v", err)
	}
}

func TestTheWinnerIsNamedWithWhereAndByHowMuch(t *testing.T) {
	rows := rowsAt(usual, with(func(p *record.Point) { p.Alpha = 100 }), with(func(p *record.Point) { p.Threads = 2 }))
	for _, r := range rows {
		if r.Algorithm == "itm" { // sbm takes half of itm's time, and a sixteenth at the high alpha, where it has much to regroup
			if r.Algorithm, r.Seconds, r.PeakBytes = "sbm", r.Seconds/2, 3e6; r.Alpha == 100 {
				r.Seconds, r.Collect = r.Seconds/8, r.Seconds
			}
			rows = append(rows, r)
		}
	}
	dir := write(t, t.TempDir(), rows)
	summary := must(comparison.Write(dir, figure.Options{}))(t)
	wantIn(t, "the summary", summary,
		"result:\nscan is fastest at 2 of 3 points (those with α = 1): 2 times as fast as the next, sbm.\n"+
			"sbm is fastest at 1 of 3 points (those with α = 100): 4 times as fast as the next, scan.\n",
		"Against itm, sbm is 2 to 16 times as fast at 3 of 3 points.", "sbm would fall behind scan at 1 of 3 points (those with α = 100).")
	wantIn(t, "the figure of threads", words(t, read(t, dir, "figures/list-threads.svg")), "sbm (serial)")
	wantIn(t, "the figure of memory", words(t, read(t, dir, "figures/list-memory.svg")), "peak memory (MB)")
	wantIn(t, "the table of memory", read(t, dir, "tables/list-memory.tex"), `& 3.00 & - & - \\`)
	speedup := words(t, read(t, dir, "figures/list-speedup.svg")) + read(t, dir, "tables/list-speedup.tex")
	if wantIn(t, "the speedups", speedup, "physical cores", `& 2.00 & 2.00 \\`); strings.Contains(speedup, "sbm") || strings.Contains(speedup, `withinterval`) {
		t.Errorf("sbm has a speedup, or a table has intervals of no width:\n%s", speedup)
	}
}

func TestCaveatsOfThreadsAndSittings(t *testing.T) {
	rows := rowsAt(usual, with(func(p *record.Point) { p.Threads = 2 }))
	for i := range rows {
		if rows[i].Sitting = 1; rows[i].Algorithm == "scan" {
			rows[i].Seconds, rows[i].Sitting = rows[i].Seconds*float64(rows[i].Threads), 2
		}
	}
	folder := must(comparison.Open(write(t, t.TempDir(), rows)))(t)
	folder.Contenders[1].LimitSeconds = 30
	wantIn(t, "the findings", strings.Join(folder.Findings(), "\n"), "scan is fastest", "say so with --serial): scan.", "in their ratios: scan.")
	if folder.Contenders[1].Serial = true; strings.Contains(strings.Join(folder.Findings(), "\n"), "--serial") {
		t.Error("a contender that is marked as serial is still asked about")
	}
}

func TestTheFolderKeepsItsFormBaselineAndLabels(t *testing.T) {
	dir := write(t, t.TempDir(), rowsAt(usual))
	folder := must(comparison.Open(dir))(t)
	folder.Baseline, folder.Contenders[1].Label = "scan", "Scan & more"
	must(folder.Save(figure.Options{Width: 200, Bare: true}))(t)
	first := read(t, dir, "figures/list-workload.svg") + read(t, dir, "tables/list-ratio.tex")
	wantIn(t, "the figure and the table", first, "Scan &amp; more", `Time over that of Scan \& more`, `{199.9bp}`)
	must(comparison.Write(dir, figure.Options{}))(t)
	if read(t, dir, "figures/list-workload.svg")+read(t, dir, "tables/list-ratio.tex") != first || comparison.Check(dir) != nil {
		t.Error("writing again gave other files")
	}
}

// The folder was measured by commit ef018a9. Its program "zero" reported no time at all.
func TestAFolderOfVersion3OpensWhole(t *testing.T) {
	dir := t.TempDir()
	if err := errors.Join(os.CopyFS(dir, os.DirFS("testdata/version3")), comparison.Check(dir)); err != nil {
		t.Fatal(err)
	}
	wantIn(t, "the summary", must(comparison.Write(dir, figure.Options{}))(t), "zero† is not ranked", "a.csv × a.csv", "py failed in 12 runs")
	for _, name := range []string{"compare.json", "tables/compare.csv", "tables/problems.csv"} {
		if read(t, dir, name) != read(t, "testdata/version3", name) {
			t.Errorf("%s has changed", name)
		}
	}
}
