// Package report writes everything that follows from a run's raw tables into its
// folder: tables, figures, verdicts, and one page that holds them all. It also sets several runs side by side.
package report

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/table"
)

const (
	tablesDir  = "tables"
	figuresDir = "figures"
	pageName   = "report.html"
)

// Options change what is written. The zero Options are those of [Write].
type Options struct {
	// Only keeps the summary to the verdicts and figures of some names: figure4
	// to figure7, C1 to C11, or raw tables. Every file is written all the same.
	Only []string
	// Columns is the width of the summary; 100 if zero.
	Columns int
	// Width and Bare are as in package figure. They apply to the figures' files, and not to the pages.
	Width vg.Length
	Bare  bool
}

// Write replaces the derived files in the run's folder, and returns a summary for
// the terminal. The page and the summary set the verdicts beside those of
// reference, which may be nil. Nothing is written until all is computed.
func Write(run, reference *analysis.Run) (summary string, err error) {
	return Options{}.Write(run, reference)
}

// Write is the function [Write] with options.
func (o Options) Write(run, reference *analysis.Run) (summary string, err error) {
	own, err1 := judge(run)
	other, err2 := judge(reference)
	if err := errors.Join(err1, err2, checkNames(run, o.Only)); err != nil {
		return "", err
	}
	files, tables, err := tablesAndVerdicts(run)
	if err != nil {
		return "", err
	}
	pictures, figures, err := own.figures(o)
	if err != nil {
		return "", err
	}
	html, err := render(pageName, newPage(own, other, tables, pictures))
	if err != nil {
		return "", err
	}
	s := o.screen()
	if len(o.Only) > 0 {
		s.excerpt(own, other, o.Only, pictures)
	} else {
		s.summary(own, other)
	}
	fmt.Fprintf(s, "Report: %s\n", filepath.Join(run.Dir, pageName))
	if err := writeAll(run.Dir, slices.Concat(files, figures, []file{{pageName, html}})); err != nil {
		return "", err
	}
	return s.String(), nil
}

// A file has a path within the folder that it is written to.
type file struct {
	path    string
	content []byte
}

func writeAll(dir string, files []file) error {
	for _, f := range files {
		path := filepath.Join(dir, f.path)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return err
		}
		if err := os.WriteFile(path, f.content, 0o666); err != nil {
			return err
		}
	}
	return nil
}

// A namedTable is a summary, and the path of its files without their extension.
type namedTable struct {
	frame.Frame
	Name table.Name
	stem string
}

func (t namedTable) files() ([]file, error) {
	var csv, tex bytes.Buffer
	err := errors.Join(t.WriteRoundedCSV(&csv), table.WriteLaTeX(&tex, t.Frame))
	return []file{{t.stem + ".csv", csv.Bytes()}, {t.stem + ".tex", tex.Bytes()}}, err
}

// Files links to the table's own.
func (t namedTable) Files() []link {
	return []link{linkTo("CSV", t.stem+".csv"), linkTo("LaTeX", t.stem+".tex")}
}

// anyFolder stands for the run's folder in the commands that its stored verdicts quote.
const anyFolder = "FOLDER"

// tablesAndVerdicts returns the files that are the same on every processor, and wherever the folder is.
func tablesAndVerdicts(run *analysis.Run) (files []file, tables []namedTable, err error) {
	for _, name := range table.NamesFor(run) {
		t := namedTable{table.Of(run, name), name, filepath.Join(tablesDir, string(name))}
		own, err := t.files()
		if err != nil {
			return nil, nil, fmt.Errorf("%s: %w", run.Dir, err)
		}
		files, tables = append(files, own...), append(tables, t)
	}
	anywhere := *run
	anywhere.Dir = anyFolder
	f, err := judge(&anywhere)
	if err != nil {
		return nil, nil, err
	}
	for _, set := range f.Sets {
		json, err := verdictsJSON(set.Verdicts)
		if err != nil {
			return nil, nil, err
		}
		files = append(files, file{"verdicts" + set.Suffix + ".json", json}, file{"verdicts" + set.Suffix + ".md", verdictsMarkdown(set, f.Drift(set))})
	}
	return files, tables, nil
}
