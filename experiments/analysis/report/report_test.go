package report_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/figure"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/madeup"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/report"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/table"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// write returns the summary, and every file of the run's folder.
func write(t *testing.T, run, reference *analysis.Run) (string, map[string]string) {
	t.Helper()
	summary, err := report.Write(run, reference)
	must(t, err)
	files := map[string]string{}
	must(t, fs.WalkDir(os.DirFS(run.Dir), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := os.ReadFile(filepath.Join(run.Dir, path))
		files[path] = string(content)
		return err
	}))
	return summary, files
}

func TestWrite(t *testing.T) {
	small := madeup.Paper()
	small.Cores, small.LogicalCPUs = 2, 2
	open := func() *analysis.Run {
		run := madeup.Paper().Open(t)
		run.Manifest.Host.CPU = "<script>\x1b[2J"
		return run
	}
	run, reference := open(), small.Open(t)
	summary, files := write(t, run, reference)

	if _, again := write(t, open(), reference); !maps.Equal(files, again) {
		t.Error("the same run in another folder gave other bytes")
	}
	for _, name := range figure.Names() {
		if path := "figures/" + string(name); !strings.Contains(files[path+".svg"], "<svg") || !strings.HasPrefix(files[path+".pdf"], "%PDF") {
			t.Errorf("%s is missing", name)
		}
	}
	for _, name := range table.Names() {
		if files["tables/"+string(name)+".csv"] == "" {
			t.Errorf("table %s is missing", name)
		}
	}

	if !regexp.MustCompile(`(?m)^ +as published +tuned +as published +tuned +the paper says\n(.*\n){8}C9 +holds +holds +not testable +not testable +ITM reaches`).MatchString(summary) ||
		!strings.HasSuffix(summary, filepath.Join(run.Dir, "report.html")+"\n") || strings.Contains(summary, "\x1b") {
		t.Errorf("summary:\n%s", summary)
	}

	page := files["report.html"]
	if got := strings.Count(page, `src="data:image/svg`); got != len(figure.Names()) || strings.Contains(page, "<script") {
		t.Errorf("the page has %d figures, or a script", got)
	}
	for _, link := range regexp.MustCompile(`(?:href|src)="([^"]{1,40})`).FindAllStringSubmatch(page, -1) {
		if id, inner := strings.CutPrefix(link[1], "#"); !strings.HasPrefix(id, "data:") && (!inner || !strings.Contains(page, `id="`+id+`"`)) {
			t.Errorf("the page refers to %s, which it does not hold", link[1])
		}
	}

	if tuned := files["verdicts-tuned.json"]; strings.Count(tuned, `"conditions": "tuned"`) != 10 || strings.Contains(tuned, "C11") ||
		!strings.HasPrefix(files["verdicts-tuned.md"], "# Verdicts, tuned\n") || !strings.HasPrefix(files["verdicts.md"], "# Verdicts, as published\n") {
		t.Errorf("want ten tuned verdicts, and files that name their conditions: %s", tuned)
	}

	var verdicts []struct {
		Claim, Outcome, Conditions, Where string
		Deciding                          struct{ Effect, Low, High, Above float64 }
	}
	must(t, json.Unmarshal([]byte(files["verdicts.json"]), &verdicts))
	if v, d := verdicts[8], verdicts[8].Deciding; v.Claim != "C9" || v.Outcome != "holds" || v.Conditions != "as published" || !strings.HasPrefix(v.Where, "held on 8 threads") || d.Above != 4.5 ||
		!(5 < d.Low && d.Low < d.Effect && d.Effect < d.High && d.High < 5.1) {
		t.Errorf("got %+v", v)
	}
}

func TestSummaryWarnsOfAPartialRun(t *testing.T) {
	w := madeup.Paper()
	w.Runs, w.Sizes, w.Tables = 1, []int{1000}, []record.Table{record.PublishedSequential}
	w.Change = func(_ record.Table, r *record.Row) {
		if r.Algorithm == "bf" {
			r.Status = record.SkippedBudget
		}
	}
	run := w.Open(t)
	run.Manifest.Finished = nil
	summary, _ := write(t, run, nil)
	for _, want := range []string{"too few runs", "outside the paper's range", "Not run: sequential, parallel,", "Interrupted: published_sequential.", "time: 3."} {
		if !strings.Contains(summary, want) {
			t.Errorf("no %q in:\n%s", want, summary)
		}
	}
}

func TestCheck(t *testing.T) {
	w := madeup.Paper()
	w.Tables = []record.Table{record.Speedup, record.PublishedSpeedup}
	run := w.Open(t)
	_, files := write(t, run, nil)
	replace := func(from, to string) func([]byte) []byte {
		return func(b []byte) []byte { return bytes.ReplaceAll(b, []byte(from), []byte(to)) }
	}
	for _, test := range []struct {
		path   string
		change func([]byte) []byte
		want   string
	}{
		{"tables/speedup.csv", replace("\n", "\r\n"), ""},
		{"tables/speedup.csv", replace("bf,500000,2,", "bf,500000,5,"), "speedup.csv:3: has"},
		{"tables/speedup.csv", func(b []byte) []byte { return append(b, "more\n"...) }, "speedup.csv:26: has"},
		{"tables/speedup.csv", func([]byte) []byte { return nil }, "speedup.csv:1: has"},
		{"verdicts.json", replace(`"holds"`, `"does not hold"`), "verdicts.json:"},
		{"verdicts.md", replace("**holds**", "**inconclusive**"), "verdicts.md:"},
		{"verdicts-tuned.json", replace(`"holds"`, `"does not hold"`), "verdicts-tuned.json:"},
		{"verdicts.json", replace(`"conditions"`, `"setting"`), "verdicts.json:"},
		{"raw/speedup.csv", replace(",ok,,25000000,", ",ok,,26000000,"), "speedup.csv:2: has"},
		{"tables/stray.csv", replace("", ""), "no such table"},
	} {
		path := filepath.Join(run.Dir, test.path)
		must(t, os.WriteFile(path, test.change([]byte(files[test.path])), 0o666))
		changed, err := analysis.Open(run.Dir)
		must(t, err)
		if err := report.Check(changed); (err == nil) != (test.want == "") || err != nil && !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s: got %v, want %q", test.path, err, test.want)
		}
		must(t, os.WriteFile(path, []byte(files[test.path]), 0o666))
	}
}

func TestTheProbesReasonIsShownAsText(t *testing.T) {
	w := madeup.Paper()
	w.Tables, w.Probe = nil, record.Probe{Outcome: record.ProbeUnclear, Reason: "<b>|\x1b[2J"}
	summary, files := write(t, w.Open(t), nil)
	if !strings.Contains(summary, "Note: C7 and C9 are not judged") || strings.Contains(summary, "\x1b") ||
		!strings.Contains(files["verdicts.md"], `because \<b>\|`) || !strings.Contains(files["report.html"], "because &lt;b&gt;|") {
		t.Errorf("got\n%s\n%s", summary, files["verdicts.md"])
	}
}

// version1 copies some rows of a measured run, and the tables and verdicts that the first release made of them.
func version1(t *testing.T) *analysis.Run {
	t.Helper()
	dir := t.TempDir()
	must(t, os.CopyFS(dir, os.DirFS("../testdata/version1")))
	run, err := analysis.Open(dir)
	must(t, err)
	return run
}

func TestCheckOfAnEarlierRelease(t *testing.T) {
	run := version1(t)
	for _, test := range []struct{ path, from, to, want string }{
		{"verdicts.json", "", "", ""},
		{"verdicts.json", `"rule": "`, `"rule": "In other words: `, ""},
		{"verdicts.md", "Rule: ", "The rule: ", ""},
		{"verdicts.json", `"outcome": "does not hold"`, `"outcome": "holds"`, "but the raw tables give"},
		{"verdicts.json", `"effect": 0.`, `"effect": 1.`, "the numbers of its test"},
		{"verdicts.json", `"found": "0.`, `"found": "1.`, "the numbers of its test"},
		{"verdicts.json", `"runs": 6`, `"runs": 7`, "the numbers of its test"},
		{"verdicts.json", `"tests"`, `"trials"`, "has no tests"},
		{"verdicts.json", "[", "", "verdicts.json: "},
		{"verdicts.md", "| **does not hold** |", "| **holds** |", "verdicts.md: lacks"},
		{"verdicts.md", "| 0.", "| 1.", "verdicts.md: lacks"},
		{"tables/speedup.csv", "bf,", "grid,", "speedup.csv:2: has"},
		{"tables/speedup.csv", "threads", "cores", `has the column "cores"`},
	} {
		path := filepath.Join(run.Dir, test.path)
		stored, err := os.ReadFile(path)
		must(t, err)
		must(t, os.WriteFile(path, bytes.Replace(stored, []byte(test.from), []byte(test.to), 1), 0o666))
		if err := report.Check(run); (err == nil) != (test.want == "") || err != nil && !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s with %s: got %v, want %q", test.path, test.to, err, test.want)
		}
		must(t, os.WriteFile(path, stored, 0o666))
	}
	must(t, os.Remove(filepath.Join(run.Dir, "tables/lead.csv")))
	if err := report.Check(run); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("without a table: got %v", err)
	}
}

func TestAVersion1FolderNamesItsConditions(t *testing.T) {
	run := version1(t)
	summary, files := write(t, run, nil)
	must(t, report.Check(run))
	const label = "uned against untuned"
	figures := 0
	for path, content := range files {
		if strings.HasSuffix(path, ".svg") {
			figures++
			if example := regexp.MustCompile(`figure[123]`).MatchString(path); !example && !strings.Contains(content, label) {
				t.Errorf("%s does not name its conditions", path)
			}
		}
	}
	if figures != 20 || strings.Contains(summary, "Not run") || !strings.Contains(summary, label) ||
		!strings.Contains(files["verdicts.md"], label) || !strings.Contains(files["report.html"], label) {
		t.Errorf("%d figures, and the summary\n%s", figures, summary)
	}
}
