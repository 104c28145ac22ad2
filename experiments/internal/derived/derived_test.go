package derived

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"

	"github.com/parallelddm/parallel-ddm/experiments/internal/chart"
)

func TestCheckNamesTheLineThatDiffers(t *testing.T) {
	want := Files{"tables/a.csv": []byte("x\n1\n")}
	for stored, fault := range map[string]string{
		"x\n1\n": "", "\uFEFFx\r\n1\r\n": "", "x\n2\n": "a.csv:2:", "x\n1": "a.csv:2:", "x\n1\n2\n": "a.csv:3:", "": "a.csv:1:",
	} {
		dir := t.TempDir()
		if err := (Files{"tables/a.csv": []byte(stored)}).Write(dir); err != nil {
			t.Fatal(err)
		}
		if err := want.Check(dir); (err == nil) != (fault == "") || err != nil && !strings.Contains(err.Error(), fault) {
			t.Errorf("%q: got %v, want %q", stored, err, fault)
		}
	}
	if err := want.Check(t.TempDir()); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file: got %v", err)
	}
}

func TestRemoveStaleSparesCurrentFilesAndTheUsers(t *testing.T) {
	dir := t.TempDir()
	earlier, current := Files{"figures/1.svg": nil, "figures/2.svg": nil, "figures/mine.svg": nil}, Files{"figures/1.svg": nil}
	err := errors.Join(earlier.Write(dir), current.RemoveStale(dir, regexp.MustCompile(`^figures/\d\.svg$`)))
	if left, _ := fs.Glob(os.DirFS(dir), "*/*"); err != nil || !slices.Equal(left, []string{"figures/1.svg", "figures/mine.svg"}) {
		t.Errorf("left %v, error %v", left, err)
	}
}

func TestAFigureAsFilesAndInAPage(t *testing.T) {
	sheet, files := Sheet{chart.Sheet{Width: chart.PageWidth, Columns: 1, Banner: "Not measured"}}, Files{}
	if err := files.AddFigure("a", sheet); err != nil || !strings.Contains(string(files["a.svg"]), "Not measured") || !strings.HasPrefix(string(files["a.pdf"]), "%PDF") {
		t.Errorf("got %.100q, error %v", files, err)
	}
	for own, images := range map[vg.Length]int{chart.ColumnWidth: 1, chart.PageWidth: 2} {
		html, err := Picture(`"<b>`, func(width vg.Length, _ bool) Sheet { return Sheet{sheet.WithWidth(cmp.Or(width, own))} }, false)
		if err != nil || strings.Count(string(html), "data:image/svg+xml") != images || strings.Contains(string(html), "<b>") {
			t.Errorf("want %d images, got %.200s, error %v", images, html, err)
		}
	}
}
