package chart

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Dot is a named value with its interval, and a remark to the right of the plot.
type Dot struct {
	Label, Remark    string
	Style            Style
	Value, Low, High float64   // a Value of NaN leaves only the remark
	Beyond           bool      // the true value is greater
	Key              string    // what the legend calls the style, if anything
	Others           []Dot     // further values on the same row; the first lies on top
	Bar              []float64 // the lengths of the panel's Parts, laid end to end
	Heading          string    // for the rows below, in a row that has nothing else
}

// Dots is a panel with a row for each dot or bar. It suits long names.
type Dots struct {
	Title string
	X     Axis
	Dots  []Dot     // from the top down
	Parts []string  // of every bar
	Span  []float64 // values that the axis must cover too, so that panels can share a scale
	Guide float64   // if positive, a line marks this value
	// LongLabels keeps the labels whole, for a panel that has the room.
	LongLabels bool
}

// mostLabelWidth leaves half of the narrowest panel to the data.
const mostLabelWidth = 58

// partColor has no green or blue, which stand for ITM and SBM beside the bars.
func partColor(part int) color.RGBA {
	scheme := []uint32{0x777777, 0xEE8866, 0x774488, 0xEEDD88, 0xFFAABB, 0xDDDDDD}
	return RGB(scheme[part%len(scheme)])
}

func (d Dots) leastHeight() vg.Length { return 48 + 10.5*vg.Length(len(d.Dots)) }

func (d Dots) keys() (keys []key) {
	for part, name := range d.Parts {
		keys = append(keys, boxKey(name, Cell{Color: partColor(part)}))
	}
	for _, row := range d.Dots {
		for _, dot := range row.all() {
			keys = append(keys, lineKey(dot.Key, dot.Style, false))
		}
	}
	return keys
}

func (d Dot) all() []Dot { return append([]Dot{d}, d.Others...) }

func (d Dots) plot() *plot.Plot {
	p := newPlot(d.Title)
	values := slices.Clone(d.Span)
	var labels []string
	for _, row := range d.Dots {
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
	p.Y.Scale, p.Y.Tick.Length = plot.InvertedScale{Normalizer: plot.LinearScale{}}, 0
	p.Add(&plotter.Grid{Vertical: gridLine()}, d)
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
	if d.Guide > 0 {
		c.StrokeLine2(Guide().Line(), x(d.Guide), c.Min.Y, x(d.Guide), c.Max.Y)
	}
	right := c.Max.X + d.remarkWidth()
	for i, row := range d.Dots {
		height, sum := y(float64(i)), 0.0
		if row.Heading != "" {
			Write(c, row.Heading, smallSize, color.Black, vg.Point{X: c.Min.X + 3, Y: height - 1}, draw.XLeft)
			continue
		}
		c.StrokeLine2(gridLine(), c.Min.X, height, c.Max.X, height)
		Write(c, row.Remark, smallSize, color.Black, vg.Point{X: right, Y: height}, draw.XRight)
		for part, length := range row.Bar {
			FillBox(c, partColor(part), x(sum), height-3.7, x(sum+length), height+3.7)
			sum += length
		}
		for _, dot := range slices.Backward(row.all()) {
			if d.X.shows(dot.Value) {
				d.drawDot(c, dot, x, height)
			}
		}
	}
}

func (d Dots) drawDot(c draw.Canvas, dot Dot, x func(float64) vg.Length, height vg.Length) {
	if d.X.shows(dot.Low) && d.X.shows(dot.High) {
		c.StrokeLines(thin(dot.Style.Color, 0.6), whisker(vg.Point{X: x(dot.Low), Y: height}, vg.Point{X: x(dot.High), Y: height})...)
	}
	c.DrawGlyph(dot.Style.Glyph(), vg.Point{X: x(dot.Value), Y: height})
	if dot.Beyond {
		Write(c, "›", smallSize, dot.Style.Color, vg.Point{X: x(dot.Value) + 4, Y: height}, draw.XLeft)
	}
}
