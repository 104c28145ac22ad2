package chart

import (
	"cmp"
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
)

// A Point is a value with its interval.
type Point struct{ X, Y, Low, High float64 }

// A Series is a line of points, ascending in X.
type Series struct {
	Label   string
	Style   Style
	Points  []Point
	Skipped []float64 // the X of points that were not measured
	Marks   []Point   // values to compare the points with, drawn as dashes
}

// A Band shades and names a range of X.
type Band struct {
	Label    string
	From, To float64
	Color    color.RGBA
}

// Lines is a panel of series. Over categories the points stand side by side,
// unjoined, unless the categories are Steps.
type Lines struct {
	Title   string
	X, Y    Axis
	Series  []Series
	Bands   []Band
	Marks   string // what the series' marks are
	Missing string // what the legend calls the points that were not measured; "skipped" if empty
	Steps   bool   // the categories follow one another

	sharing []Lines // the panels that it has one vertical range with
}

// joined reports whether lines join the points of a series.
func (l Lines) joined() bool { return l.X.Categories == nil || l.Steps }

// stripRow is the share of a panel's height that a row of marks above the data takes.
const stripRow = 0.045

// mostStripRows leaves the data a third of the height.
const mostStripRows = 14

// ShareY gives the panels one vertical range, so that they can be compared by eye.
func ShareY(panels []Lines) []Panel {
	return list.Map(panels, func(l Lines) Panel {
		l.sharing = panels
		return l
	})
}

func (l Lines) plot() *plot.Plot {
	var xs, ys []float64
	for _, s := range l.Series {
		xs = slices.Concat(xs, s.Skipped, list.Map(s.Points, func(p Point) float64 { return p.X }))
	}
	rows := 0
	for _, panel := range append([]Lines{l}, l.sharing...) {
		rows = max(rows, panel.stripRows())
		for _, s := range panel.Series {
			for _, point := range slices.Concat(s.Points, s.Marks) {
				ys = append(ys, point.Y, point.Low, point.High)
			}
		}
	}
	p := newPlot(l.Title)
	p.Add(painter(l.drawBands), &plotter.Grid{Horizontal: gridLine()}, painter(l.drawSeries))
	l.X.apply(&p.X, xs, 0)
	l.Y.apply(&p.Y, ys, stripRow*float64(rows))
	if len(l.Bands) > 0 {
		p.X.Min, p.X.Max = l.Bands[0].From, l.Bands[len(l.Bands)-1].To
	}
	return p
}

// stripRows counts the rows above the data: the bands' names, the names of the series that leave the scale, and each series' skipped points.
func (l Lines) stripRows() int {
	named, crosses := min(1, len(l.Bands)), 0
	for _, s := range l.Series {
		named, crosses = named+min(1, len(l.offScale(s))), crosses+min(1, len(s.Skipped))
	}
	if !l.joined() {
		crosses = min(1, crosses)
	}
	return min(mostStripRows, 2*named+crosses)
}

// offScale says where a series goes that the vertical axis has no place for. It is empty if all of it is shown.
// Only a linear axis is cut off, and only a logarithmic one lacks 0.
func (l Lines) offScale(s Series) string {
	ys := list.Map(s.Points, func(p Point) float64 { return p.Y })
	if l.Y.Log && slices.Contains(ys, 0) {
		return "↓ to 0"
	}
	if highest := slices.Max(append(ys, 0)); l.Y.Max > 0 && highest > l.Y.Max*endMargin {
		return "↑ to " + ThreeDigits(highest)
	}
	return ""
}

func (l Lines) drawBands(c draw.Canvas, p *plot.Plot) {
	x, _ := p.Transforms(&c)
	for i := 1; i < len(l.X.Categories); i += 2 {
		FillBox(c, RGB(0xF4F4F4), x(float64(i)-0.5), c.Min.Y, x(float64(i)+0.5), c.Max.Y)
	}
	for _, band := range l.Bands {
		FillBox(c, band.Color, x(band.From), c.Min.Y, x(band.To), c.Max.Y)
		if !l.tooNarrowForLabel(band) {
			Write(c, band.Label, smallSize, RGB(0x333333), vg.Point{X: (x(band.From) + x(band.To)) / 2, Y: c.Max.Y - 6}, draw.XCenter)
		}
	}
}

// gridLine is translucent, so that it shows on a band and leaves an axis black.
func gridLine() draw.LineStyle { return thin(color.NRGBA{A: 0x22}, 0.4) }

// tooNarrowForLabel reports whether the legend must name a band, for lack of room in it.
func (l Lines) tooNarrowForLabel(band Band) bool {
	x := l.plot().X
	return x.Norm(band.To)-x.Norm(band.From) < 0.26
}

func (l Lines) drawSeries(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	row := stripRow * c.Size().Y
	strip := c.Max.Y - row/2 - 2*row*vg.Length(min(1, len(l.Bands)))
	below := draw.Crop(c, 0, 0, 0, -row*vg.Length(l.stripRows()))
	for i, s := range slices.Backward(l.Series) { // the first is the yardstick of the others, and stays on top
		place := x
		if !l.joined() {
			place = func(v float64) vg.Length { return x(v + 0.8*((float64(i)+0.5)/float64(len(l.Series))-0.5)) }
		}
		for _, mark := range s.Marks {
			if l.Y.shows(mark.Y) {
				dash(c, vg.Point{X: place(mark.X), Y: y(mark.Y)})
			}
		}
		l.drawPoints(below, s, place, y)
		for _, at := range s.Skipped {
			if l.X.shows(at) {
				cross(c, s.Style.Color, vg.Point{X: place(at), Y: strip})
			}
		}
		if len(s.Skipped) > 0 && l.joined() {
			if l.X.shows(s.Skipped[0]) { // in grey, only the marker tells whose crosses they are
				small := s.Style.Glyph()
				small.Radius *= 0.7
				c.DrawGlyphNoClip(small, vg.Point{X: place(s.Skipped[0]) - 5, Y: strip})
			}
			strip -= row
		}
	}
	l.nameOffScale(c, below.Max.Y, 2*row)
}

// nameOffScale writes a line for each series that leaves the scale, upwards from the top of the data.
func (l Lines) nameOffScale(c draw.Canvas, y, height vg.Length) {
	for _, s := range slices.Backward(l.Series) {
		if where := " " + l.offScale(s); where != " " {
			at := vg.Point{X: c.Min.X + 7, Y: y + height/2}
			c.DrawGlyphNoClip(s.Style.Glyph(), at)
			name := shortened(s.Label, smallSize, c.Size().X-13-TextWidth(where, smallSize))
			Write(c, name+where, smallSize, color.Black, at.Add(vg.Point{X: 6}), draw.XLeft)
			y += height
		}
	}
}

func (l Lines) drawPoints(c draw.Canvas, s Series, x, y func(float64) vg.Length) {
	points := slices.DeleteFunc(slices.Clone(s.Points), func(p Point) bool { return !l.X.shows(p.X) || !l.Y.shows(p.Y) })
	line := make([]vg.Point, len(points))
	var bars [][]vg.Point
	for i, point := range points {
		line[i] = vg.Point{X: x(point.X), Y: y(point.Y)}
		low := c.Min.Y
		if l.Y.shows(point.Low) {
			low = y(point.Low)
		}
		bars = append(bars, whisker(vg.Point{X: line[i].X, Y: low}, vg.Point{X: line[i].X, Y: y(point.High)})...)
	}
	if l.joined() && len(line) > 1 {
		c.StrokeLines(s.Style.Line(), c.ClipLinesY(line)...)
	}
	c.StrokeLines(thin(s.Style.Color, 0.6), c.ClipLinesY(bars...)...)
	glyph := s.Style.Glyph()
	glyph.Radius = max(1, min(glyph.Radius, 0.4*c.Size().X/vg.Length(len(line)))) // many markers would hide their line
	for _, at := range line {
		c.DrawGlyph(glyph, at)
	}
}

func dash(c draw.Canvas, at vg.Point) {
	c.StrokeLine2(thin(RGB(0x444444), 1.1), at.X-4.5, at.Y, at.X+4.5, at.Y)
}

// whisker returns the strokes of an upright or a level error bar, or none if a marker would hide it.
func whisker(low, high vg.Point) [][]vg.Point {
	along := high.Sub(low)
	if along.X+along.Y < 1 {
		return nil
	}
	across := vg.Point{X: along.Y, Y: along.X}.Scale(1.6 / (along.X + along.Y))
	return [][]vg.Point{{low.Sub(across), low.Add(across), low, high, high.Sub(across), high.Add(across)}}
}

func (l Lines) keys() []key {
	keys := []key{{l.Marks, dash, afterSeries}}
	for _, s := range l.Series {
		if keys = append(keys, lineKey(s.Label, s.Style, l.joined())); len(s.Skipped) > 0 {
			keys = append(keys, skippedKey(cmp.Or(l.Missing, "skipped")))
		}
	}
	for _, band := range list.Where(l.Bands, l.tooNarrowForLabel) {
		keys = append(keys, boxKey(band.Label, Cell{Color: band.Color}))
	}
	return keys
}

// A painter is a function that draws in a plot's data area.
type painter func(draw.Canvas, *plot.Plot)

// Plot implements [plot.Plotter].
func (f painter) Plot(c draw.Canvas, p *plot.Plot) { f(c, p) }
