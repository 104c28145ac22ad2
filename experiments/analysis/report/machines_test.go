package report_test

import (
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/madeup"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/report"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// machine makes up a run in a folder of the given name. Its ITM takes slowdown times as long on one thread.
func machine(t *testing.T, name string, cores, cpus int, slowdown float64) *analysis.Run {
	t.Helper()
	w := madeup.Paper()
	w.Version, w.Cores, w.LogicalCPUs = record.Version3, cores, cpus
	w.Tables = []record.Table{record.PublishedSequential, record.PublishedSpeedup, record.PublishedFourCores}
	w.Change = func(table record.Table, r *record.Row) {
		if table == record.PublishedSequential && r.Algorithm == "itm" {
			r.Seconds *= slowdown
		}
		if table == record.PublishedSpeedup && r.Algorithm == "bf" {
			r.Workload = record.UniformSlice
		}
	}
	dir := filepath.Join(t.TempDir(), name)
	must(t, os.Rename(w.Open(t).Dir, dir))
	if cores > 4 {
		w.Cores, w.LogicalCPUs = 4, 8
		rows, err := record.PublishedSpeedup.Read(w.Open(t).Dir)
		must(t, err)
		must(t, record.PublishedFourCores.Write(dir, rows))
	}
	run, err := analysis.Open(dir)
	must(t, err)
	return run
}

func TestMachines(t *testing.T) {
	runs := []*analysis.Run{machine(t, "laptop", 4, 8, 1), machine(t, "a&b #1", 2, 2, 20), machine(t, "laptop", 16, 32, 2), released(t, "version1")}
	must(t, os.WriteFile(filepath.Join(runs[1].Dir, "report.html"), nil, 0o666))
	before, out := filesIn(t, runs[0].Dir), filepath.Join(t.TempDir(), "machines")
	summary, err := report.Options{}.WriteMachines(out, runs...)
	must(t, err)
	if !maps.Equal(before, filesIn(t, runs[0].Dir)) {
		t.Error("a run's folder has changed")
	}
	if !strings.Contains(summary, "the runs contradict each other on C2") || !regexp.MustCompile(`laptop +a&b #1 +laptop \(2\)\n.*\nC2 +holds +does not hold +holds +<- opposite\nC3 +holds +holds +holds\n`).MatchString(summary) ||
		!strings.Contains(summary, "Tuned, no two runs contradict") {
		t.Errorf("summary:\n%s", summary)
	}
	links := checkLinks(t, filepath.Join(out, "machines.html"))
	if reports := slices.DeleteFunc(links, func(link string) bool { return !strings.HasSuffix(link, "/report.html") }); len(reports) != 1 {
		t.Errorf("want a link to the one report that exists, got %v", reports)
	}

	files, old := filesIn(t, out), filepath.Base(runs[3].Dir)+": "
	for name, curves := range map[string][]string{
		"machines-leads.svg":                         {"laptop: 4 cores, 8 logical CPUs", "a&amp;b #1: 2 cores", "laptop (2): 16 cores"},
		"machines-speedup.svg":                       {"laptop: 4 cores", "laptop (2): 16 cores", "ITM, on 4 cores with hyperthreads", "slice"},
		"machines-speedup-tuned-against-untuned.svg": {">" + old, "laptop has no such"},
	} {
		for _, want := range curves {
			if !strings.Contains(files[name], want) {
				t.Errorf("%s lacks %q", name, want)
			}
		}
	}
	if page := files["machines.html"]; !strings.Contains(page, `<tr id="claim-C2" class="opposed">`) || !strings.Contains(page, `<tr id="claim-C3">`) {
		t.Error("want C2 marked as opposed, and not C3")
	}
	if strings.Contains(files["machines-leads.svg"], ">"+old) {
		t.Error("a run of format version 1 is drawn among those as published")
	}
}
