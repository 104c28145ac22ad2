package report

import (
	"encoding/base64"
	"fmt"
	"html/template"
	"path/filepath"

	"gonum.org/v1/plot/vg"

	"github.com/parallelddm/parallel-ddm/ddm/draw"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/figure"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/table"
)

// A picture is a figure as a page shows it.
type picture struct {
	Name           figure.Name
	Title, Caption string
	Table          table.Name
	Wide, Narrow   image // Narrow is for a phone, and empty if Wide is legible there

	Raw, Notebooks []link
	stem           string // the path of its files, without their extension
}

type image struct {
	svg           []byte
	Width, Height int // in pixels
}

// Source embeds the SVG. An image, unlike inline SVG, can neither run nor load anything.
func (i image) Source() template.URL {
	return template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(i.svg))
}

// Set is Source in the type that the attribute srcset needs.
func (i image) Set() template.Srcset { return template.Srcset(i.Source()) }

// A drawing is a figure at some width.
type drawing interface {
	Render(draw.Format) ([]byte, error)
	Size() (width, height vg.Length)
}

// pixelsPerPoint gives a label of 7 points a height of 14 pixels.
const pixelsPerPoint = 2

func imageOf(d drawing) (image, error) {
	svg, err := d.Render(draw.SVG)
	width, height := d.Size()
	return image{svg, int(pixelsPerPoint * width), int(pixelsPerPoint * height)}, err
}

func (p picture) path(extension string) string { return p.stem + extension }

// Files links to the figure's own.
func (p picture) Files() []link {
	return []link{linkTo("PDF", p.path(".pdf")), linkTo("SVG", p.path(".svg"))}
}

// render gives the picture its images, and returns its files. The options are for those alone,
// since a page has no use for a chosen width, and no caption that would replace the notes.
func (p *picture) render(o Options, layOut func(figure.Options) (drawing, error)) ([]file, error) {
	d, err := layOut(figure.Options{})
	if err != nil {
		return nil, err
	}
	if p.Wide, err = imageOf(d); err != nil {
		return nil, err
	}
	if width, _ := d.Size(); width > 1.3*figure.ColumnWidth {
		narrow, err := layOut(figure.Options{Width: figure.ColumnWidth})
		if err != nil {
			return nil, err
		}
		if p.Narrow, err = imageOf(narrow); err != nil {
			return nil, err
		}
	}
	svg := p.Wide.svg
	if o.Width != 0 || o.Bare {
		if d, err = layOut(figure.Options{Width: o.Width, Bare: o.Bare}); err != nil {
			return nil, err
		}
		if svg, err = d.Render(draw.SVG); err != nil {
			return nil, err
		}
	}
	pdf, err := d.Render(draw.PDF)
	return []file{{p.path(".pdf"), pdf}, {p.path(".svg"), svg}}, err
}

func (f *findings) figures(o Options) (pictures []picture, files []file, err error) {
	for _, name := range figure.NamesFor(f.Run) {
		p := picture{Name: name, stem: filepath.Join(figuresDir, string(name))}
		own, err := p.render(o, func(options figure.Options) (drawing, error) {
			drawn, err := figure.Draw(f.Run, name, options)
			p.Title, p.Caption, p.Table = drawn.Title, drawn.Caption, drawn.Table
			return drawn, err
		})
		if err != nil {
			return nil, nil, fmt.Errorf("figure %s: %w", name, err)
		}
		pictures, files = append(pictures, p), append(files, own...)
	}
	return pictures, files, nil
}
