package comparison

import (
	"bytes"
	_ "embed"
	"html/template"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/figure"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/compared"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/internal/derived"
)

//go:embed page.html
var pageTemplate string

// A picture is a bare figure, with its element for the page.
type picture struct {
	figure.Figure
	HTML template.HTML
}

func (p page) html() ([]byte, error) {
	pictures, err := p.pictures()
	if err != nil {
		return nil, err
	}
	t, err := template.New(pageName).Funcs(template.FuncMap{
		"capital":  prose.Capital,
		"name":     p.name,
		"join":     strings.Join,
		"label":    func(workload string) string { return compared.Label(p.Comparison, workload) },
		"pictures": func(kind string) []picture { return pictures[kind] },
	}).Parse(pageTemplate)
	if err != nil {
		return nil, err
	}
	var html bytes.Buffer
	err = t.Execute(&html, p)
	return html.Bytes(), err
}

// pictures returns them by the name of their kind of result.
func (p page) pictures() (map[string][]picture, error) {
	wide, err := p.Figures(figure.Options{Bare: true})
	if err != nil {
		return nil, err
	}
	narrow, err := p.Figures(figure.Options{Bare: true, Width: figure.ColumnWidth})
	if err != nil {
		return nil, err
	}
	pictures := map[string][]picture{}
	for i, f := range wide {
		var forPhones derived.Drawing
		if width, _ := f.Size(); width > figure.ColumnWidth {
			forPhones = narrow[i]
		}
		html, err := derived.Picture(f.Title, f, forPhones)
		if err != nil {
			return nil, err
		}
		kind, _, _ := strings.Cut(string(f.Name), "-")
		pictures[kind] = append(pictures[kind], picture{f, html})
	}
	return pictures, nil
}
