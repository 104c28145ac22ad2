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
	Beyond           bool    // the true value is greater
	Key              string  // what the legend calls the style, if anything
	Others           []Dot   // further values on the same row; the first lies on top
}

// Dots is a panel with a row for each dot. It suits long names.
type Dots struct {
	Title string
	X     Axis
	Dots  []Dot     // from the top down
	Span  []float64 // values that the axis must cover too, so that panels can share a scale
	Guide float64   // if positive, a line marks this value
	// LongLabels keeps the labels whole, for a panel that has the room.
	LongLabels bool
}

// mostLabelWidth leaves half of the narrowest panel to the data.
const mostLabelWidth = 58

func (d Dots) leastHeight() vg.Length { return 48 + 10.5*vg.Length(len(d.Dots)) }

func (d Dots) keys() (keys []key) {
	for _, row := range d.Dots {
		for _, dot := range row.all() {
			if dot.Key != "" {
				keys = append(keys, lineKey(Series{Label: dot.Key, Style: dot.Style}, false))
			}
		}
	}
	return keys
}

func (d Dot) all() []Dot { return append([]Dot{d}, d.Others...) }

func (d Dots) plot() *plot.Plot {
	p := newPlot(d.Title)
	values := slices.Clone(d.Span)
	var labels []string
	for _, row := range slices.Backward(d.Dots) {
		if !d.LongLabels {
			row.Label = shortened(row.Label, smallSize, mostLabelWidth)
		}
		labels = append(labels, printable(row.Label))
		for _, dot := range row.all() {
			values = append(values, dot.Value, dot.Low, dot.High)
		}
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
	for _, tick := range p.X.Tick.Marker.Ticks(p.X.Min, p.X.Max) {
		if !tick.IsMinor() {
			c.StrokeLine2(thin(RGB(0xDDDDDD), 0.4), x(tick.Value), c.Min.Y, x(tick.Value), c.Max.Y)
		}
	}
	if d.Guide > 0 {
		c.StrokeLine2(Guide().Line(), x(d.Guide), c.Min.Y, x(d.Guide), c.Max.Y)
	}
	for i, row := range d.Dots {
		height := y(float64(len(d.Dots) - 1 - i))
		c.StrokeLine2(thin(RGB(0xDDDDDD), 0.4), c.Min.X, height, c.Max.X, height)
		Write(c, row.Remark, smallSize, color.Black, vg.Point{X: c.Max.X + d.remarkWidth(), Y: height}, draw.XRight)
		for _, dot := range slices.Backward(row.all()) {
			if d.X.shows(dot.Value) {
				d.drawDot(c, dot, x, height)
			}
		}
	}
}

func (d Dots) drawDot(c draw.Canvas, dot Dot, x func(float64) vg.Length, height vg.Length) {
	if d.X.shows(dot.Low) && d.X.shows(dot.High) && dot.Low < dot.High {
		bar := whisker(height, x(dot.Low), x(dot.High))
		for _, stroke := range bar {
			for j, at := range stroke {
				stroke[j] = vg.Point{X: at.Y, Y: at.X}
			}
		}
		c.StrokeLines(thin(dot.Style.Color, 0.6), bar...)
	}
	c.DrawGlyph(dot.Style.Glyph(), vg.Point{X: x(dot.Value), Y: height})
	if dot.Beyond {
		Write(c, "›", smallSize, dot.Style.Color, vg.Point{X: x(dot.Value) + 4, Y: height}, draw.XLeft)
	}
}
