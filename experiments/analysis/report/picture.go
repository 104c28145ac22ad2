package report

import (
	"fmt"
	"html/template"
	"path"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/figure"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/table"
	"github.com/parallelddm/parallel-ddm/experiments/internal/derived"
)

// A picture is a figure as a page shows it.
type picture struct {
	Name           figure.Name
	Title, Caption string
	Table          table.Name
	Image          template.HTML

	Raw, Notebooks []link
	stem           string // the path of its files, without their extension
}

// Files links to the figure's own.
func (p picture) Files() []link {
	return []link{linkTo("PDF", p.stem+".pdf"), linkTo("SVG", p.stem+".svg")}
}

// render gives the picture its image, and adds its files. The options are for those alone,
// since a page has no use for a chosen width, and no caption that would replace the notes.
func (p *picture) render(o Options, files derived.Files, layOut func(figure.Options) (derived.Drawing, error)) error {
	var narrow derived.Drawing
	wide, err := layOut(figure.Options{})
	if err != nil {
		return err
	}
	if width, _ := wide.Size(); width > 1.3*figure.ColumnWidth { // or it is legible on a phone as it is
		if narrow, err = layOut(figure.Options{Width: figure.ColumnWidth}); err != nil {
			return err
		}
	}
	if p.Image, err = derived.Picture(p.Title, wide, narrow); err != nil {
		return err
	}
	if o.Width != 0 || o.Bare {
		if wide, err = layOut(figure.Options{Width: o.Width, Bare: o.Bare}); err != nil {
			return err
		}
	}
	return files.AddFigure(p.stem, wide)
}

func (o Options) figures(run *analysis.Run, names []figure.Name, files derived.Files) (pictures []picture, err error) {
	for _, name := range names {
		p := picture{Name: name, stem: path.Join(figuresDir, string(name))}
		err := p.render(o, files, func(options figure.Options) (derived.Drawing, error) {
			drawn, err := figure.Draw(run, name, options)
			p.Title, p.Caption, p.Table = drawn.Title, drawn.Caption, drawn.Table
			return drawn, err
		})
		if err != nil {
			return nil, fmt.Errorf("figure %s: %w", name, err)
		}
		pictures = append(pictures, p)
	}
	return pictures, nil
}
