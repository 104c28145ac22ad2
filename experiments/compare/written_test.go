//go:build !race

package compare

import (
	"errors"
	"html"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/comparison"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// These tests draw. They come last, since the fonts that they load make every later collection of garbage slow.
// They start no goroutine that the other tests do not, so the race detector is spared them.

func TestACommandInTheFolderIsNeverRun(t *testing.T) {
	o := small(t, playing(t, "mine", filepath.Join(t.TempDir(), "script"), "right"))
	c, mark := measureOnly(t, o).description, filepath.Join(t.TempDir(), "mark")
	c.Contenders[1].Command = []string{"mkdir", mark}
	must(t, c.Write(o.Dir))
	o.Contenders, o.Baseline, o.Runs = Algorithms("itm"), "mine", 3
	must(t, run(t.Context(), o, io.Discard, testBuild, comparison.Write))
	rows, err := record.Compare.Read(o.Dir)
	if _, absent := os.Stat(mark); absent == nil || err != nil || len(rows) != 5 {
		t.Errorf("the mark: %v; rows: %+v, %v", absent, rows, err)
	}
}

func TestTheCommandSparesFilesAndIsRecorded(t *testing.T) {
	t.Chdir(t.TempDir())
	odd := "caf\xe9"
	if os.WriteFile(odd+",.csv", []byte("low,high\n0,2\n"), 0o666) != nil {
		t.Skip("this file system takes only UTF-8")
	}
	arguments := []string{"--out", odd, "--algorithms", "itm", "--runs", "1", "--label", "itm=it's, ITM", "--files", odd + `\,.csv,` + odd + `\,.csv`}
	for _, own := range []string{"report.html", "tables/compare.csv", "figures/list-extents.pdf", "figures/mine.pdf"} {
		path := filepath.Join(odd, own)
		must(t, errors.Join(os.RemoveAll(odd), os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte("mine"), 0o666)))
		var stderr strings.Builder
		status := command(t.Context(), arguments, nil, io.Discard, &stderr)
		if content, _ := os.ReadFile(path); string(content) != "mine" || (status == 0) != (own == "figures/mine.pdf") {
			t.Errorf("%s: status %d, %s", own, status, &stderr)
		}
	}
	if page, err := os.ReadFile(filepath.Join(odd, "report.html")); !strings.Contains(html.UnescapeString(string(page)), `--runs 1 --label 'itm=it'\''s, ITM' --files $'caf\xe9`) {
		t.Errorf("the page lacks the command: %v", err)
	}
}
