package comparison

import (
	"bytes"
	"cmp"
	_ "embed"
	"fmt"
	"html/template"
	"path/filepath"
	"regexp"
	"strings"
	"text/tabwriter"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/figure"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/compared"
	"github.com/parallelddm/parallel-ddm/experiments/internal/derived"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
)

//go:embed page.html
var pageTemplate string

// A section holds what the page shows of one kind of result.
type section struct {
	compared.Kind
	Standings []string
	Pictures  []picture
	Inputs    []input
}

// A picture is a bare figure, with its element for the page.
type picture struct {
	figure.Figure
	HTML template.HTML
}

// An input has a line for each contender, the fastest first: its name, its
// runs, its median in milliseconds, its time over the baseline's, and its peak memory in megabytes.
type input struct {
	Title string
	Lines [][]string
}

func (f *Folder) inputs(rows frame.Frame) []input {
	return list.Map(rows.Groups(compared.Settings()...), func(point frame.Frame) input {
		lines := list.Map(point.Groups("median", "algorithm"), func(row frame.Frame) []string {
			timed := compared.AtLeast(row, "runs", 1) // a failure is named only once
			return []string{f.name(row.Text("algorithm")), row.Text("runs"),
				cellOf(row, "median", 1000).String(), cellOf(timed, "over_baseline", 1).String(), cellOf(timed, "peak_bytes", 1e-6).Value}
		})
		return input{compared.Describe(f.Comparison, point, compared.Settings()...), lines}
	})
}

func (f *Folder) html(summary frame.Frame) ([]byte, error) {
	var sections []section
	for _, kind := range compared.Kinds() {
		pictures, err := f.pictures(kind.Of(summary))
		if err != nil {
			return nil, err
		}
		if inputs := f.inputs(kind.Of(summary)); len(inputs) > 0 {
			sections = append(sections, section{kind, f.standings(kind), pictures, inputs})
		}
	}
	label := func(workload string) string { return compared.Label(f.Comparison, workload) }
	page := template.Must(template.New(pageName).Funcs(template.FuncMap{"name": f.name, "join": strings.Join, "label": label}).Parse(pageTemplate))
	var html bytes.Buffer
	err := page.Execute(&html, struct {
		*Folder
		Sections []section
		Notices  []notice
	}{f, sections, f.notices()})
	return html.Bytes(), err
}

func (f *Folder) pictures(rows frame.Frame) (pictures []picture, err error) {
	figures, err := figure.ComparisonOn(f.Manifest.Host, rows, f.Comparison, figure.Options{})
	for _, drawn := range figures {
		html, htmlErr := derived.Picture(drawn.Title, drawn.InForm, true)
		pictures, err = append(pictures, picture{drawn, html}), cmp.Or(err, htmlErr)
	}
	return pictures, err
}

// mostLines is the longest table that the terminal gets.
const mostLines = 40

// text is the page in brief, for the terminal.
func (f *Folder) text(summary frame.Frame) string {
	var out strings.Builder
	w := tabwriter.NewWriter(&out, 0, 0, 2, ' ', 0)
	control := regexp.MustCompile(`\pC|\p{Zl}|\p{Zp}`) // a program's own text must not drive the terminal
	say := func(cells ...string) {
		fmt.Fprintln(w, strings.Join(list.Map(cells, func(cell string) string { return control.ReplaceAllString(cell, " ") }), "\t"))
	}
	for _, kind := range compared.Kinds() {
		if rows := kind.Of(summary); rows.Len() > 0 && rows.Len() <= mostLines {
			for _, in := range f.inputs(rows) {
				say(kind.Short+", "+in.Title, "runs", "median (ms)", "time over "+f.name(f.Baseline)+"'s", "peak (MB)")
				for _, line := range in.Lines {
					say(append([]string{"  " + line[0]}, line[1:]...)...)
				}
			}
			say()
		}
	}
	for _, sentence := range append(f.Findings(), "Figures and tables: "+filepath.Join(f.Dir, pageName)) {
		say(sentence)
	}
	w.Flush()
	return out.String()
}
