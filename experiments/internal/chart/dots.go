package chart

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Dot is a named value with its interval, and a remark to the right of the plot.
type Dot struct {
	Label, Remark    string
	Style            Style
	Value, Low, High float64 // a Value of NaN leaves only the remark
}

// Dots is a panel with a row for each dot. It suits long names, and needs no legend.
type Dots struct {
	Title string
	X     Axis
	Dots  []Dot     // from the top down
	Span  []float64 // values that the axis must cover too, so that panels can share a scale
}

// mostLabelWidth leaves half of the narrowest panel to the data.
const mostLabelWidth = 58

func (d Dots) leastHeight() vg.Length { return 48 + 10.5*vg.Length(len(d.Dots)) }

func (d Dots) keys() []key { return nil }

func (d Dots) plot() *plot.Plot {
	p := newPlot(d.Title)
	values := slices.Clone(d.Span)
	var labels []string
	for _, dot := range slices.Backward(d.Dots) {
		labels = append(labels, printable(shortened(dot.Label, smallSize, mostLabelWidth)))
		values = append(values, dot.Value, dot.Low, dot.High)
	}
	d.X.apply(&p.X, values, 0)
	Axis{Categories: labels}.apply(&p.Y, nil, 0)
	p.Y.Tick.Length = 0
	p.Add(d)
	return p
}

func (d Dots) remarkWidth() (width vg.Length) {
	for _, dot := range d.Dots {
		width = max(width, TextWidth(dot.Remark, smallSize)+5)
	}
	return width
}

// GlyphBoxes implements [plot.GlyphBoxer], to keep the room for the remarks.
func (d Dots) GlyphBoxes(*plot.Plot) []plot.GlyphBox {
	return []plot.GlyphBox{{X: 1, Y: 0.5, Rectangle: vg.Rectangle{Max: vg.Point{X: d.remarkWidth(), Y: 1}}}}
}

// Plot implements [plot.Plotter].
func (d Dots) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	for i, dot := range d.Dots {
		row := y(float64(len(d.Dots) - 1 - i))
		c.StrokeLine2(thin(RGB(0xDDDDDD), 0.4), c.Min.X, row, c.Max.X, row)
		Write(c, dot.Remark, smallSize, color.Black, vg.Point{X: c.Max.X + d.remarkWidth(), Y: row}, draw.XRight)
		if !d.X.shows(dot.Value) {
			continue
		}
		if d.X.shows(dot.Low) && d.X.shows(dot.High) {
			bar := whisker(row, x(dot.Low), x(dot.High))
			for _, stroke := range bar {
				for j, at := range stroke {
					stroke[j] = vg.Point{X: at.Y, Y: at.X}
				}
			}
			c.StrokeLines(thin(dot.Style.Color, 0.6), bar...)
		}
		c.DrawGlyph(dot.Style.Glyph(), vg.Point{X: x(dot.Value), Y: row})
	}
}
