package comparison

import (
	"bytes"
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

func (f *Folder) html(summary frame.Frame, figures []figure.Figure) ([]byte, error) {
	page := template.Must(template.New(pageName).Funcs(template.FuncMap{
		"name":      f.name,
		"label":     func(workload string) string { return compared.Label(f.Comparison, workload) },
		"join":      strings.Join,
		"notices":   f.notices,
		"kinds":     func() []compared.Kind { return compared.KindsIn(summary) },
		"standings": f.standings,
		"inputs":    func(k compared.Kind) []input { return f.inputs(k.Of(summary)) },
		"figures": func(k compared.Kind) []figure.Figure {
			return list.Where(figures, func(drawn figure.Figure) bool { return strings.HasPrefix(string(drawn.Name), k.Name) })
		},
		"picture": func(drawn figure.Figure) (template.HTML, error) {
			return derived.Picture(drawn.Title, drawn.InForm, true)
		},
	}).Parse(pageTemplate))
	var html bytes.Buffer
	err := page.Execute(&html, f)
	return html.Bytes(), err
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
	for _, kind := range compared.KindsIn(summary) {
		if rows := kind.Of(summary); rows.Len() <= mostLines {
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
