package derived

import (
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"html/template"

	"gonum.org/v1/plot/vg"

	"github.com/parallelddm/parallel-ddm/ddm/draw"
	"github.com/parallelddm/parallel-ddm/experiments/internal/chart"
)

// A Drawing is a figure that is laid out: a figure.Figure or a [Sheet].
type Drawing interface {
	Render(draw.Format) ([]byte, error)
	Size() (width, height vg.Length)
}

// A Sheet is a chart as a [Drawing].
type Sheet struct{ chart.Sheet }

// Render returns the chart as a file.
func (s Sheet) Render(format draw.Format) ([]byte, error) {
	var content bytes.Buffer
	width, height := s.Size()
	err := draw.Write(&content, s, format, width, height)
	return content.Bytes(), err
}

// AddFigure adds the drawing as stem.svg and stem.pdf.
func (f Files) AddFigure(stem string, d Drawing) (err error) {
	for _, format := range []draw.Format{draw.SVG, draw.PDF} {
		if f[stem+"."+string(format)], err = d.Render(format); err != nil {
			return fmt.Errorf("figure %s: %w", stem, err)
		}
	}
	return nil
}

// Picture returns the HTML that shows a figure at its own width, and on a phone at that of a column. It takes the figure's method InForm.
// The figure is embedded as an image, which unlike inline SVG can neither run nor load anything.
func Picture[D Drawing](alt string, inForm func(width vg.Length, bare bool) D, bare bool) (template.HTML, error) {
	var forPhones string
	var narrowErr error
	if width, _ := inForm(0, bare).Size(); width > 1.3*chart.ColumnWidth { // or it is legible on a phone as it is
		forPhones, narrowErr = embed(inForm(chart.ColumnWidth, bare), "srcset")
		forPhones = `<source media="screen and (max-width: 45rem)" ` + forPhones + ">"
	}
	image, err := embed(inForm(0, bare), "src")
	html := fmt.Sprintf("<picture>%s\n<img alt=\"%s\" %s></picture>", forPhones, template.HTMLEscapeString(alt), image)
	return template.HTML(html), errors.Join(err, narrowErr)
}

// embed returns the attributes that give an image its size and its content.
func embed(d Drawing, attribute string) (string, error) {
	const pixelsPerPoint = 2 // a label of 7 points is then 14 pixels high
	svg, err := d.Render(draw.SVG)
	width, height := d.Size()
	return fmt.Sprintf(`width="%d" height="%d" %s="data:image/svg+xml;base64,%s"`,
		int(pixelsPerPoint*width), int(pixelsPerPoint*height), attribute, base64.StdEncoding.EncodeToString(svg)), err
}
