package comparison

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/ddm/draw"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/figure"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/compared"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/latex"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/table"
)

const (
	figuresDir = "figures"
	pageName   = "report.html"
)

// files holds contents by their path within the folder.
type files map[string][]byte

// Write replaces the tables, the figures and the page in the folder dir, and returns a summary
// for the terminal. The options shape the files in figures/. Nothing is written until all is computed.
func Write(dir string, options figure.Options) (summary string, err error) {
	f, err := Open(dir)
	if err != nil {
		return "", err
	}
	derived, err := f.csvs()
	if err != nil {
		return "", err
	}
	if err := errors.Join(f.addLaTeX(derived), f.addFigures(derived, options)); err != nil {
		return "", err
	}
	p := f.newPage()
	if derived[pageName], err = p.html(); err != nil {
		return "", err
	}
	return p.text(), derived.write(dir)
}

// Check verifies that the CSVs in the folder's tables/ are those that its raw table gives, and changes nothing.
func Check(dir string) error {
	f, err := Open(dir)
	if err != nil {
		return err
	}
	derived, err := f.csvs()
	if err != nil {
		return err
	}
	var faults []error
	for _, name := range slices.Sorted(maps.Keys(derived)) {
		path := filepath.Join(dir, name)
		stored, err := os.ReadFile(path)
		if err == nil && strings.ReplaceAll(string(stored), "\r\n", "\n") != string(derived[name]) { // Git may check text out with CRLF
			err = fmt.Errorf("%s is not what the raw table gives", path)
		}
		faults = append(faults, err)
	}
	return errors.Join(faults...)
}

func (f *Folder) csvs() (files, error) {
	var summary, problems bytes.Buffer
	err := errors.Join(f.Table().WriteRoundedCSV(&summary), f.Problems().WriteRoundedCSV(&problems))
	return files{"tables/compare.csv": summary.Bytes(), "tables/problems.csv": problems.Bytes()}, err
}

func (f *Folder) addLaTeX(derived files) error {
	var problems bytes.Buffer
	err := table.WriteLaTeX(&problems, f.Problems())
	derived["tables/compare.tex"], derived["tables/problems.tex"] = []byte(f.latex()), problems.Bytes()
	return err
}

// latex has the settings as headings and not as columns, so that it fits one column of a paper.
func (f *Folder) latex() string {
	summary := f.Table()
	var differing, shared, foot []string
	for _, setting := range compared.Settings() {
		if len(summary.Groups(setting)) > 1 {
			differing = append(differing, setting)
		} else {
			shared = append(shared, setting)
		}
	}
	rows := [][]string{{"contender", "median (ms)", "over " + latex.Escape(f.Baseline)}}
	severalKinds := len(summary.Groups("result", "matrix")) > 1
	for _, kind := range compared.Kinds() {
		ofKind := kind.Of(summary)
		if ofKind.Len() > 0 && !severalKinds {
			foot = append(foot, "Result: "+kind.Description+".")
		}
		for _, g := range ofKind.Groups(compared.Settings()...) {
			title := compared.Describe(f.Comparison, g, differing...)
			if severalKinds {
				title = strings.TrimSuffix(kind.Short+": "+title, ": ")
			}
			if title != "" {
				rows = append(rows, []string{latex.Escape(title)})
			}
			for _, line := range f.lines(g, latex.WithInterval) {
				rows = append(rows, []string{latex.Escape(line[0]), line[2], line[3]})
			}
		}
	}
	if text := compared.Describe(f.Comparison, summary, shared...); summary.Len() > 0 && text != "" {
		foot = append(foot, "Throughout: "+latex.Escape(text)+".")
	}
	if runs := summary.Where(frame.Between("runs", 1, math.Inf(1))).Levels("runs"); len(runs) > 0 {
		foot = append(foot, "Runs at a point: "+span(runs)+". Intervals: 95\\%.")
	}
	return latex.Tabular("lll", rows, foot)
}

func (f *Folder) addFigures(derived files, options figure.Options) error {
	figures, err := f.Figures(options)
	if err != nil {
		return err
	}
	for _, drawn := range figures {
		for _, format := range []draw.Format{draw.SVG, draw.PDF} {
			if derived[figuresDir+"/"+string(drawn.Name)+"."+string(format)], err = drawn.Render(format); err != nil {
				return fmt.Errorf("%s: %w", drawn.Name, err)
			}
		}
	}
	return nil
}

// ownFigure matches the names that [figure.Comparison] gives, so that a user's own files in figures/ are left alone.
var ownFigure = regexp.MustCompile(`^(list|fresh|reused)-(extents|alpha|dims|threads|speedup|workload)(-\d+)?\.(svg|pdf)$`)

// write also removes the figures of rows that are no longer in the folder.
func (derived files) write(dir string) error {
	for _, name := range slices.Sorted(maps.Keys(derived)) {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return err
		}
		if err := os.WriteFile(path, derived[name], 0o666); err != nil {
			return err
		}
	}
	entries, err := os.ReadDir(filepath.Join(dir, figuresDir))
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	for _, entry := range entries {
		if ownFigure.MatchString(entry.Name()) && derived[figuresDir+"/"+entry.Name()] == nil {
			err = errors.Join(err, os.Remove(filepath.Join(dir, figuresDir, entry.Name())))
		}
	}
	return err
}
