package report

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/parallelddm/parallel-ddm/ddm/draw"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/raw"
)

// madeUp returns a run of a case that requires a speedup of 3. A time of 0 is a skip, and a negative one a cut-off.
func madeUp(sweep, cgal, boost float64) raw.Run {
	run := raw.Run{Manifest: raw.Manifest{Version: 1}}
	for i, seconds := range []float64{sweep, cgal, boost, 0.5} {
		row := raw.Row{Case: "static/2d-alpha1", Contender: []string{"sweep", "cgal", "boost", "floor"}[i],
			Stage: raw.Cold, Status: raw.OK, Pairs: 7, Seconds: 100}
		if seconds == 0 {
			row.Status = raw.Skipped
		} else if seconds < 0 {
			row.Status, row.Seconds = raw.CutOff, -seconds
		}
		if run.Rows = append(run.Rows, row); seconds <= 0 {
			continue
		}
		for _, noise := range []float64{2, 1, 0.5} {
			row.Stage, row.Seconds = raw.Warm, noise*seconds
			run.Rows = append(run.Rows, row)
		}
		row.Stage, row.Seconds = raw.Tuning, 1e-6
		run.Rows = append(run.Rows, row)
	}
	return run
}

func targets(t *testing.T, s summary) [][]string {
	t.Helper()
	rows, err := csv.NewReader(bytes.NewReader(s.tables()["targets.csv"])).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

func TestVerdicts(t *testing.T) {
	for want, run := range map[string]raw.Run{
		"boost,1,3,,3,0.75,12,at least,3,yes":      madeUp(1, 8, 3),
		"cgal,1,2,,2,0.5,8,at least,3,no":          madeUp(1, 2, 8),
		"cgal,1,8,,8,2,32,at least,3,incomplete":   madeUp(1, 8, 0),
		"boost,1,2,,2,0.5,8,at least,3,no":         madeUp(1, 0, 2),
		"fastest peer,,,,,,,at least,3,incomplete": madeUp(1, 0, 0),
		"cgal,1,4,>,4,2,8,at least,3,yes":          madeUp(1, -4, -5),
		"boost,1,2,>,2,1,4,at least,3,incomplete":  madeUp(1, 8, -2),
		"cgal,,,,,,,at least,3,no":                 madeUp(-60, 2, 3),
	} {
		s, err := summarise(run)
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.Join(targets(t, s)[1][5:], ","); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
		if _, err := s.sheet(s.figures()["static"]).Render(draw.SVG); err != nil {
			t.Errorf("%s: %v", want, err)
		}
		if summary := s.markdown(); strings.Contains(summary, "## Missed") != strings.HasSuffix(want, ",no") {
			t.Errorf("%s: summary:\n%s", want, summary)
		}
	}
}

func TestCheckFindsDamage(t *testing.T) {
	whole := t.TempDir()
	if err := madeUp(1, 2, 3).Save(whole); err != nil {
		t.Fatal(err)
	}
	if _, err := Write(whole); err != nil || Check(whole) != nil {
		t.Fatal(err, Check(whole))
	}
	for _, c := range []struct{ file, old, new, want string }{
		{"targets.csv", ",no", ",yes", "targets.csv:2: has"},
		{raw.RowsName, ",1.000000000,", ",0.600000000,", "but the raw rows give"},
		{raw.RowsName, ",2.000000000,", ",NaN,", "raw.csv:3: seconds"},
		{raw.RowsName, ",warm,", ",hot,", "raw.csv:3: stage"},
		{raw.RowsName, ",7,", ",8,", "disagree"},
		{raw.RowsName, ",cold,", ",warm,", "0 cold"},
		{raw.RowsName, "2d-alpha1,sweep,,tuning", "9d,sweep,,tuning", `no case "static/9d"`},
		{raw.RowsName, "case,", "", "raw.csv:1"},
		{raw.RowsName, ",2.000000000,", `,"2,0",`, "A spreadsheet seems"},
		{raw.ManifestName, `"version": 1`, `"version": 5`, "format version 5"},
	} {
		dir := t.TempDir()
		if err := os.CopyFS(dir, os.DirFS(whole)); err != nil {
			t.Fatal(err)
		}
		path := filepath.Join(dir, c.file)
		text, _ := os.ReadFile(path)
		if err := os.WriteFile(path, []byte(strings.Replace(string(text), c.old, c.new, 1)), 0o666); err != nil {
			t.Fatal(err)
		}
		if err := Check(dir); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

func TestAFigureOfAnotherRunIsRemoved(t *testing.T) {
	dir := t.TempDir()
	err := errors.Join(madeUp(1, 2, 3).Save(dir), os.WriteFile(dir+"/ticks.svg", nil, 0o666), os.WriteFile(dir+"/mine.svg", nil, 0o666))
	if _, failed := Write(dir); err != nil || failed != nil {
		t.Fatal(err, failed)
	}
	left, _ := fs.Glob(os.DirFS(dir), "*.svg")
	if want := []string{"mine.svg", "static-headline.svg", "static.svg"}; !slices.Equal(left, want) {
		t.Errorf("got %v, want %v", left, want)
	}
	svg, _ := os.ReadFile(dir + "/static.svg")
	for _, want := range []string{">2-D, alpha 1<", ">cgal<", ">floor<", ">2×<"} {
		if !strings.Contains(string(svg), want) {
			t.Errorf("the figure lacks %s", want)
		}
	}
}

func TestEveryRatioBelowOneIsMarked(t *testing.T) {
	if !ratio(0.9).Style.Marker.Hollow || ratio(1).Style.Marker.Hollow {
		t.Error("the figures' note says that just those are hollow")
	}
}

// Each folder is part of a recorded run, with the tables that the program of that format version wrote for it.
func TestOldVersionsKeepTheirTables(t *testing.T) {
	for folder, want := range map[string]string{
		"version1": "Targets met: 9. Missed: 1. Incomplete: 0.",
		"version2": "Targets met: 3. Missed: 0. Incomplete: 0.",
		"version3": "Targets met: 23. Missed: 5. Incomplete: 0.",
	} {
		dir := t.TempDir()
		if err := errors.Join(os.CopyFS(dir, os.DirFS("testdata/"+folder)), Check(dir)); err != nil {
			t.Fatal(err)
		}
		if tally, err := Write(dir); err != nil || tally != want {
			t.Errorf("%s: %s %v", folder, tally, err)
		}
	}
}

func TestEachBuildHasItsOwnTarget(t *testing.T) {
	run := madeUp(1, 6, 8)
	run.Manifest.Version = 2
	for _, row := range run.Rows {
		if row.Contender == "sweep" {
			row.Contender, row.Seconds = "sweep, pure Go", 2*row.Seconds
			run.Rows = append(run.Rows, row)
		}
	}
	s, err := summarise(run)
	const want = "| 2-D, alpha 1 | 7 | 1000 | 2000 | 6000 | 8000 | 500 | 6 | at least 7 | **no** | 3 | at least 3 | yes |"
	if summary := s.markdown(); err != nil || !strings.Contains(summary, want) {
		t.Errorf("error %v; want %s in:\n%s", err, want, summary)
	}
}

// current returns a run of static/2d-alpha1 in today's format, with the same time for each call of a contender. A time of 0 is a skip.
func current(seconds map[string]float64) raw.Run {
	run := raw.Run{Manifest: raw.Manifest{Version: raw.Version}}
	for _, name := range []string{"sweep", "sweep, pure Go", "cgal", "boost", "static_aabb2d_index", "packed_spatial_index", "floor"} {
		row := raw.Row{Case: "static/2d-alpha1", Contender: name, Stage: raw.Cold, Status: raw.OK, Dims: 2, Pairs: 7,
			Seconds: seconds[name], PeakBytes: int64(1e6 / max(seconds[name], 1))}
		if row.Seconds == 0 {
			row.Status, row.Note = raw.Skipped, "needs luck"
		}
		run.Rows = append(run.Rows, row)
		if row.Stage = raw.Warm; row.Status == raw.OK {
			run.Rows = append(run.Rows, row)
		}
	}
	return run
}

func TestSummaryGivesRatiosAndLossesAgainstTheFastestOfAll(t *testing.T) {
	run := current(map[string]float64{"sweep": 1, "sweep, pure Go": 4, "cgal": 8, "static_aabb2d_index": 3, "packed_spatial_index": 2, "floor": 1})
	s, err := summarise(run)
	if err != nil {
		t.Fatal(err)
	}
	summary := s.markdown()
	for text, want := range map[string]bool{
		"| matching in 2-D | sweep | 1 | 2 | 2 | 2 | packed_spatial_index |":                     true,
		"| `static/2d-alpha1` | matching in 2-D | sweep, pure Go | packed_spatial_index | 0.5 |": true,
		"| `static/2d-alpha1` | matching in 2-D | sweep |":                                       false,
		"in 1 of 1 static cases. At worst, sweep needs 8 times that of cgal":                     true,
		"- boost (needs luck)": true,
		"| 8000 | skipped | 3000 | 2000 | 1000 | packed_spatial_index | 2 | 0.5 |": true,
		"required": false,
		"arget":    false,
	} {
		if strings.Contains(summary, text) != want {
			t.Errorf("want %q to be there: %v\n%s", text, want, summary)
		}
	}
}

func TestFirstCallIsTheMedianOfTheColdOnes(t *testing.T) {
	run := current(map[string]float64{"sweep": 9, "cgal": 8})
	for _, seconds := range []float64{1, 2} {
		again := run.Rows[0]
		again.Seconds = seconds
		run.Rows = append(run.Rows, again)
	}
	s, err := summarise(run)
	if err != nil {
		t.Fatal(err)
	}
	if got := s.results[0].timings[0]; got.cold != 2 || got.Seconds != 9 {
		t.Errorf("cold %v and warm %v; want 2 and 9", got.cold, got.Seconds)
	}
	run.Rows = append(run.Rows, run.Rows[0], run.Rows[0], run.Rows[0])
	if _, err := summarise(run); err == nil {
		t.Error("six cold calls were accepted")
	}
}

func TestTargetsOfNewFolders(t *testing.T) {
	for _, c := range []struct {
		version    int
		vectorPath string
		sweep      float64
		want       []string // of the warm calls, and of the first
	}{
		{4, "avx2", 0.04, []string{"at least,3,yes", "at least,1,yes"}},
		{3, "avx512", 0.02, []string{"at least,7,no", "at least,1,yes"}},
		{3, "avx2", 0.02, []string{"at least,6,yes", "at least,1,yes"}},
		{3, "avx2", 0.2, []string{"at least,6,no", "at least,1,no"}},
		{3, "avx2", 0.005, []string{"at least,6,yes", ",,"}},
	} {
		run := current(map[string]float64{"sweep": c.sweep, "cgal": 1, "boost": 1, "static_aabb2d_index": 0.13, "packed_spatial_index": 0.13})
		run.Manifest.Version, run.Manifest.VectorPath = c.version, c.vectorPath
		run.Rows = slices.DeleteFunc(run.Rows, func(r raw.Row) bool { return c.version < 4 && r.Contender == "packed_spatial_index" })
		s, err := summarise(run)
		if err != nil {
			t.Fatal(err)
		}
		rows := targets(t, s)
		if got := []string{strings.Join(rows[1][12:], ","), strings.Join(rows[2][12:], ",")}; !slices.Equal(got, c.want) {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}
