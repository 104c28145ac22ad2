// Package report writes everything that follows from a run's raw tables into its
// folder: tables, figures, verdicts, and one page that holds them all. It also sets several runs side by side.
package report

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"html/template"
	"path"
	"path/filepath"

	"gonum.org/v1/plot/vg"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/claims"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/figure"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/table"
	"github.com/parallelddm/parallel-ddm/experiments/internal/derived"
)

const (
	tablesDir  = "tables"
	figuresDir = "figures"
	pageName   = "report.html"
)

// Options change what is written. The zero Options are those of [Write].
type Options struct {
	// Only keeps the summary to the verdicts and figures of some names: the paper's
	// figures, claims, or raw tables. Every file is written all the same.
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
	return o.write(run, reference, figure.NamesFor(run))
}

func (o Options) write(run, reference *analysis.Run, names []figure.Name) (summary string, err error) {
	own, err1 := find(run, "this run")
	other, err2 := find(reference, "reference")
	if err := errors.Join(err1, err2, checkNames(run, o.Only)); err != nil {
		return "", err
	}
	files, tables, _, err := tablesAndVerdicts(run)
	if err != nil {
		return "", err
	}
	figures := make([]figure.Figure, len(names))
	for i, name := range names {
		if figures[i], err = figure.Draw(run, name, figure.Options{}); err != nil {
			return "", err
		}
	}
	pictures, err := o.pictures(files, figuresDir, figures...)
	if err != nil {
		return "", err
	}
	if files[pageName], err = render(pageName, newPage(own, other, tables, pictures)); err != nil {
		return "", err
	}
	s := o.screen()
	if len(o.Only) > 0 {
		s.excerpt(own, other, o.Only, pictures)
	} else {
		s.summary(own, other)
	}
	fmt.Fprintf(s, "Report: %s\n", filepath.Join(run.Dir, pageName))
	return s.String(), files.Write(run.Dir)
}

// A picture is a figure as a page shows it.
type picture struct {
	figure.Figure
	Image          template.HTML
	Raw, Notebooks []link
	stem           string // the path of its files, without their extension
}

// Files links to the figure's own.
func (p picture) Files() []link {
	return []link{linkTo("PDF", p.stem+".pdf"), linkTo("SVG", p.stem+".svg")}
}

// pictures also adds the figures' files, in a folder. The options are for those alone,
// since a page has no use for a chosen width, and no caption that would replace the notes.
func (o Options) pictures(files derived.Files, folder string, figures ...figure.Figure) (pictures []picture, err error) {
	for _, f := range figures {
		p := picture{Figure: f, stem: path.Join(folder, string(f.Name))}
		p.Image, err = derived.Picture(f.Title, f.InForm, false)
		if err := cmp.Or(files.AddFigure(p.stem, f.InForm(o.Width, o.Bare)), err); err != nil {
			return nil, err
		}
		pictures = append(pictures, p)
	}
	return pictures, nil
}

// A namedTable is a summary, and the path of its files without their extension.
type namedTable struct {
	frame.Frame
	Name table.Name
	stem string
}

func (t namedTable) addTo(files derived.Files) error {
	var csv, tex bytes.Buffer
	err := errors.Join(t.WriteRoundedCSV(&csv), table.WriteLaTeX(&tex, t.Frame))
	files[t.stem+".csv"], files[t.stem+".tex"] = csv.Bytes(), tex.Bytes()
	return err
}

// Files links to the table's own.
func (t namedTable) Files() []link {
	return []link{linkTo("CSV", t.stem+".csv"), linkTo("LaTeX", t.stem+".tex")}
}

// anyFolder stands for the run's folder in the commands that its stored verdicts quote.
const anyFolder = "FOLDER"

// tablesAndVerdicts returns the files that are the same on every processor, and wherever the folder is, and what they hold.
func tablesAndVerdicts(run *analysis.Run) (files derived.Files, tables []namedTable, sets []claims.Set, err error) {
	files = derived.Files{}
	for _, name := range table.NamesFor(run) {
		t := namedTable{table.Of(run, name), name, path.Join(tablesDir, string(name))}
		if err := t.addTo(files); err != nil {
			return nil, nil, nil, fmt.Errorf("%s: %w", run.Dir, err)
		}
		tables = append(tables, t)
	}
	anywhere := *run
	anywhere.Dir = anyFolder
	f, err := find(&anywhere, "")
	if err != nil {
		return nil, nil, nil, err
	}
	for _, set := range f.Sets {
		stem := "verdicts" + suffixOf(set)
		if files[stem+".json"], err = verdictsJSON(set.Verdicts); err != nil {
			return nil, nil, nil, err
		}
		files[stem+".md"] = f.markdown(set)
	}
	return files, tables, f.Sets, nil
}
