package report_test

import (
	"bytes"
	"encoding/base64"
	"encoding/json"
	"errors"
	"html"
	"io/fs"
	"maps"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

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

// write returns the summary, and every file of the run's folder. It draws only the given figures.
func write(t *testing.T, run, reference *analysis.Run, figures ...figure.Name) (string, map[string]string) {
	t.Helper()
	summary, err := report.Options{}.WriteWith(run, reference, figures...)
	must(t, err)
	return summary, filesIn(t, run.Dir)
}

func filesIn(t *testing.T, dir string) map[string]string {
	t.Helper()
	files := map[string]string{}
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := os.ReadFile(filepath.Join(dir, path))
		files[filepath.ToSlash(path)] = string(content)
		return err
	}))
	return files
}

var (
	linkPattern = regexp.MustCompile(`(?:href|src|srcset)="([^"]*)"`)
	idPattern   = regexp.MustCompile(` id="([^"]*)"`)
)

// withoutImages checks the images that a page embeds, and cuts out their content, which a regular expression would take seconds over.
func withoutImages(t *testing.T, page string) string {
	t.Helper()
	parts := strings.Split(page, imagePrefix)
	for i, part := range parts[1:] {
		end := strings.IndexByte(part, '"')
		if svg, err := base64.StdEncoding.DecodeString(part[:end]); err != nil || !bytes.Contains(svg, []byte("<svg")) {
			t.Errorf("image %d is broken: %v", i+1, err)
		}
		parts[i+1] = part[end:]
	}
	return strings.Join(parts, imagePrefix)
}

const imagePrefix = "data:image/svg+xml;base64,"

// checkLinks follows every link of a page as a browser would, and returns those that leave it.
func checkLinks(t *testing.T, page string) (outward []string) {
	t.Helper()
	read := func(path string) string {
		content, err := os.ReadFile(path)
		if err != nil {
			t.Errorf("%s has a broken link: %v", page, err)
		}
		return string(content)
	}
	own, ids := withoutImages(t, read(page)), map[string]bool{}
	for _, id := range idPattern.FindAllStringSubmatch(own, -1) {
		if ids[id[1]] {
			t.Errorf("%s has the id %s twice", page, id[1])
		}
		ids[id[1]] = true
	}
	for _, match := range linkPattern.FindAllStringSubmatch(own, -1) {
		link := html.UnescapeString(match[1])
		if link == imagePrefix {
			continue
		}
		target, err := url.Parse(link)
		must(t, err)
		resolves := ids[target.Fragment]
		if target.Path != "" {
			outward = append(outward, link)
			content := read(filepath.Join(filepath.Dir(page), target.Path))
			resolves = target.Fragment == "" || strings.Contains(content, ` id="`+target.Fragment+`"`)
		}
		if !resolves || target.IsAbs() {
			t.Errorf("%s links to %.80s, which is not there", page, link)
		}
	}
	return outward
}

// A link to a notebook that Git ignores would be broken in every other checkout.
func TestTheCommittedReportsLinksResolve(t *testing.T) {
	checkLinks(t, "../../../results/reference/report.html")
}

func TestWrite(t *testing.T) {
	paper, small := madeup.Paper(), madeup.Paper()
	paper.Version, small.Cores, small.LogicalCPUs = record.Version4, 2, 2
	open := func() *analysis.Run {
		run := paper.Open(t)
		run.Manifest.Host.CPU = "<script>\x1b[2J"
		must(t, os.CopyFS(filepath.Join(run.Dir, "notebooks"), fstest.MapFS{
			"2 #a.html": {Data: []byte(`<a id="figure4" href="../report.html#figure4">`)},
			"3.html":    {Data: []byte(`<meta name="manifest-sha256" content="00"><a href="../report.html#figure5">`)},
		}))
		return run
	}
	run, copied, reference := open(), open(), small.Open(t)
	summary, err := report.Write(run, reference)
	must(t, err)
	files := filesIn(t, run.Dir)

	_, again := write(t, copied, reference, figure.NamesFor(run)...)
	again["report.html"] = strings.ReplaceAll(again["report.html"], copied.Dir, run.Dir) // in the commands to run next
	if !maps.Equal(files, again) {
		t.Error("the same run in another folder gave other bytes")
	}
	for _, name := range figure.Names() {
		if path := "figures/" + string(name); !strings.Contains(files[path+".svg"], "<svg") || !strings.HasPrefix(files[path+".pdf"], "%PDF") {
			t.Errorf("%s is missing", name)
		}
	}
	for _, name := range table.Names() {
		if path := "tables/" + string(name); files[path+".csv"] == "" || !strings.Contains(files[path+".tex"], `\toprule`) {
			t.Errorf("table %s is missing", name)
		}
	}

	if !strings.HasPrefix(summary, "\nThe paper replicates.") || !strings.HasSuffix(summary, filepath.Join(run.Dir, "report.html")+"\n") {
		t.Errorf("summary:\n%s", summary)
	}

	page := withoutImages(t, files["report.html"])
	if got := strings.Count(page, `src="data:image/svg`); got != len(figure.Names()) || strings.Contains(page, "<script") {
		t.Errorf("the page has %d figures, or a script", got)
	}
	checkLinks(t, filepath.Join(run.Dir, "report.html"))
	for _, want := range []string{
		`(?s)<h2 id="paper">[^<]*</h2>\s*<figure id="figure4">.*<figure id="figure5">.*<figure id="figure6">.*<figure id="figure7">.*<figure id="figure4-log">.*<figure id="figure1">`,
		`<nav>.*href="#figure4">Figure 4<.*href="#figure7">Figure 7<`, `<tr id="claim-C2">.*href="#why"`, `<tr id="claim-C7">.*the runs differ`,
		`Tuned, the reference run differs: there <a href="#claim-C7">`, `<code>row-per-update</code>: the matrix is transposed`,
	} {
		if !regexp.MustCompile(want).MatchString(page) {
			t.Errorf("the page lacks %s", want)
		}
	}
	for _, shown := range regexp.MustCompile(`(?s)<figure id="([^"]*)".*?</figure>`).FindAllStringSubmatch(page, -1) {
		wanted := map[string][]string{
			"figure4": {`"raw/published_sequential.csv"`, `"tables/published_sequential.csv"`, `"notebooks/2%20%23a.html#figure4">2 #a<`, "<source media"},
			"figure5": {`"notebooks/3.html">3 (of an earlier state of this run)<`},
			"float32": {`"raw/precision.csv"`},
		}[shown[1]]
		if !regexp.MustCompile(`figure[123]`).MatchString(shown[1]) {
			wanted = append(wanted, `href="raw/`, `href="tables/`)
		}
		for _, want := range wanted {
			if !strings.Contains(shown[0], want) {
				t.Errorf("%s lacks %s", shown[1], want)
			}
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
	summary, files := write(t, run, nil, figure.Sequential, figure.Parallel, figure.Speedup, figure.Surface, figure.Pinning, figure.Exponents)
	for _, want := range []string{
		"does not settle whether", "too few runs", "range.", "Not run: every experiment but published_sequential.", "Interrupted: published_sequential.", "time: 3.", "it resumes",
	} {
		if !strings.Contains(unwrapped(summary), want) || !strings.Contains(files["report.html"], want) {
			t.Errorf("no %q in the page, or in:\n%s", want, summary)
		}
	}
	if links := checkLinks(t, filepath.Join(run.Dir, "report.html")); !slices.Contains(links, "raw/published_sequential.csv") {
		t.Errorf("got the links %v", links)
	}
}

func unwrapped(summary string) string { return strings.Join(strings.Fields(summary), " ") }

func TestWidthAndBareChangeOnlyTheFiles(t *testing.T) {
	w := madeup.Paper()
	w.Tables = []record.Table{record.PublishedSequential}
	run := w.Open(t)
	_, before := write(t, run, nil, figure.Sequential)
	_, err := report.Options{Width: 200, Bare: true}.WriteWith(run, nil, figure.Sequential)
	must(t, err)
	after := filesIn(t, run.Dir)
	if svg := after["figures/figure4.svg"]; !strings.Contains(svg, `<svg width="200pt"`) || strings.Contains(svg, "As published") ||
		!strings.Contains(before["figures/figure4.svg"], "As published") || after["report.html"] != before["report.html"] {
		t.Errorf("the page has changed, or figure4.svg has not: %.200s", svg)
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
		{"tables/speedup.tex", replace("bf", "grid"), "speedup.tex:"},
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

func TestTheReferencesEffectsAreAtSharedSizes(t *testing.T) {
	own, reference := madeup.Paper(), madeup.Paper()
	own.Tables, reference.Tables = []record.Table{record.PublishedSequential}, []record.Table{record.PublishedSequential}
	own.Sizes, reference.Sizes = []int{50_000, 150_000, 200_000}, []int{50_000, 150_000, 500_000}
	_, files := write(t, own.Open(t), reference.Open(t))
	// The formulas give a lead of 9.3 at N = 150,000, of 12 at 200,000, and of 28 at 500,000.
	const row = `SBM / ITM, alpha 100, largest size</td>\s*<td[^>]*>12[^<]*<small>N = 200,000</small>.*\n.*>9.2[^<]*<small>N = 150,000</small><small>this run there: 9.2`
	if !regexp.MustCompile(row).MatchString(files["report.html"]) {
		t.Errorf("the page lacks %s", row)
	}
}

func TestTheProbesReasonIsShownAsText(t *testing.T) {
	w := madeup.Paper()
	w.Tables, w.Probe = nil, record.Probe{Outcome: record.ProbeUnclear, Reason: "<b>|\x1b[2J"}
	summary, files := write(t, w.Open(t), nil)
	if !strings.Contains(unwrapped(summary), "C7, C9: The reported cores and hyperthreads are not borne out") || strings.Contains(summary, "\x1b") ||
		!strings.Contains(files["verdicts.md"], `because \<b>\|`) || !strings.Contains(files["report.html"], "because &lt;b&gt;|") {
		t.Errorf("got\n%s\n%s", summary, files["verdicts.md"])
	}
}

// released copies some rows of a measured run, and the tables and verdicts that the release with that format made of them.
func released(t *testing.T, version string) *analysis.Run {
	t.Helper()
	dir := t.TempDir()
	must(t, os.CopyFS(dir, os.DirFS("../testdata/"+version)))
	run, err := analysis.Open(dir)
	must(t, err)
	return run
}

func TestAReleasedFolderKeepsItsTablesAndVerdicts(t *testing.T) {
	for version, want := range map[string]string{
		"version2": "C3  holds",
		// The ordinary interval of these 30 runs lies below 1. Their release judged by a wider one.
		"version3": "0.743 [0.412, 1.34] (widened)",
	} {
		run := released(t, version)
		must(t, report.Check(run))
		summary, files := write(t, run, nil, figure.Sequential)
		must(t, report.Check(run))
		if strings.Contains(summary, "Not run") != (version == "version3") || !strings.Contains(summary+files["verdicts.md"], want) || files["verdicts-tuned.md"] == "" {
			t.Errorf("%s: got the files %v, and the summary\n%s", version, slices.Sorted(maps.Keys(files)), summary)
		}
	}
}

func TestCheckLeavesOutOnlyTheColumnsThatWereCorrected(t *testing.T) {
	run := released(t, "version3")
	path := filepath.Join(run.Dir, "tables", "causes_parts.csv")
	stored, err := os.ReadFile(path)
	must(t, err)
	rows := strings.Split(string(stored), "\n")
	for i, column := range strings.Split(strings.TrimSpace(rows[0]), ",") {
		cells := strings.Split(rows[1], ",")
		cells[i] = "7"
		must(t, os.WriteFile(path, bytes.Replace(stored, []byte(rows[1]), []byte(strings.Join(cells, ",")), 1), 0o666))
		if err := report.Check(run); (err == nil) != (column == "fault_seconds" || column == "write_seconds") {
			t.Errorf("with a wrong %s: got %v", column, err)
		}
	}
}

func TestCheckOfAnEarlierRelease(t *testing.T) {
	run := released(t, "version1")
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
		{"tables/speedup.csv", "threads", "cores", `speedup.csv:1: the raw tables give no column "cores"`},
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
	run := released(t, "version1")
	summary, files := write(t, run, nil, figure.NamesFor(run)...)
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
	if figures != 20 || strings.Contains(summary, "Not run") || !strings.Contains(unwrapped(summary), label) ||
		!strings.Contains(files["verdicts.md"], label) || !strings.Contains(files["report.html"], label) {
		t.Errorf("%d figures, and the summary\n%s", figures, summary)
	}
}

func TestACaveatIsShownWhereverItsVerdictIs(t *testing.T) {
	w := madeup.Paper()
	w.Tables = []record.Table{record.PublishedSequential}
	run, other, out := w.Open(t), w.Open(t), t.TempDir()
	run.Manifest.Host.PageBytes = 16 << 10
	summary, files := write(t, run, nil)
	excerpt, err := report.Options{Only: []string{"C3"}}.WriteWith(run, nil)
	must(t, err)
	_, ofOther := write(t, other, run)
	machines, err := report.Options{}.WriteMachines(out, other, run)
	must(t, err)

	const caveat, marked = "Pages have 16 KiB here", `(?s)<tr id="claim-C3">[^\n]*<sup><a href="#claim-note-1".*<li id="claim-note-1">`
	for _, shown := range [][2]string{
		{summary, "C1, C2, C3, C4: "}, {excerpt, "C3: "}, {files["verdicts.md"], "C1, C2, C3, C4: "}, {files["verdicts.json"], `"caveats": \[\s*"`},
		{machines, `(?s)C3 +holds +holds \[1\].*\[1\] `}, {files["report.html"], marked}, {ofOther["report.html"], marked}, {withoutImages(t, filesIn(t, out)["machines.html"]), marked},
	} {
		if !regexp.MustCompile(shown[1] + caveat).MatchString(shown[0]) {
			t.Errorf("no %s in:\n%.3000s", shown[1]+caveat, shown[0])
		}
	}
	checkLinks(t, filepath.Join(out, "machines.html"))
}
