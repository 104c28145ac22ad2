package comparison

import (
	"bytes"
	_ "embed"
	"encoding/base64"
	"html/template"
	"strings"

	"github.com/parallelddm/parallel-ddm/ddm/draw"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/figure"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/compared"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
)

//go:embed page.html
var pageTemplate string

// A picture is a bare figure, and the same at one column if it is wider.
type picture struct {
	figure.Figure
	Wide   template.URL
	Narrow template.Srcset
}

func (p page) html() ([]byte, error) {
	pictures, err := p.pictures()
	if err != nil {
		return nil, err
	}
	t, err := template.New(pageName).Funcs(template.FuncMap{
		"capital":  prose.Capital,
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
		pic := picture{Figure: f}
		if pic.Wide, err = embedded(f); err != nil {
			return nil, err
		}
		if width, _ := f.Size(); width > figure.ColumnWidth {
			source, err := embedded(narrow[i])
			if err != nil {
				return nil, err
			}
			pic.Narrow = template.Srcset(source)
		}
		kind, _, _ := strings.Cut(string(f.Name), "-")
		pictures[kind] = append(pictures[kind], pic)
	}
	return pictures, nil
}

// embedded gives the figure as an image, which unlike inline SVG can neither run nor load anything.
func embedded(f figure.Figure) (template.URL, error) {
	svg, err := f.Render(draw.SVG)
	return template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg)), err
}
