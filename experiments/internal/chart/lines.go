package chart

import (
	"cmp"
	"image/color"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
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
	shared := make([]Panel, len(panels))
	for i, l := range panels {
		l.sharing = panels
		shared[i] = l
	}
	return shared
}

func (l Lines) plot() *plot.Plot {
	xs, ys := l.coordinates()
	rows := l.stripRows()
	for _, other := range l.sharing {
		_, more := other.coordinates()
		ys, rows = append(ys, more...), max(rows, other.stripRows())
	}
	p := newPlot(l.Title)
	p.Add(painter(l.drawBands), painter(drawGrid), painter(l.drawSeries))
	l.X.apply(&p.X, xs, 0)
	l.Y.apply(&p.Y, ys, stripRow*float64(rows))
	if len(l.Bands) > 0 {
		p.X.Min, p.X.Max = l.Bands[0].From, l.Bands[len(l.Bands)-1].To
	}
	return p
}

func (l Lines) coordinates() (xs, ys []float64) {
	for _, s := range l.Series {
		xs = append(xs, s.Skipped...)
		for _, mark := range s.Marks {
			ys = append(ys, mark.Y)
		}
		for _, point := range s.Points {
			xs, ys = append(xs, point.X), append(ys, point.Y, point.Low, point.High)
		}
	}
	return xs, ys
}

// stripRows counts the rows above the data: the bands' names, each series' skipped points, and the names of those that leave the scale.
func (l Lines) stripRows() int {
	rows := 0
	for _, s := range l.Series {
		rows += min(1, len(s.Skipped))
	}
	if !l.joined() {
		rows = min(1, rows)
	}
	for _, s := range l.Series {
		rows += 2 * min(1, len(l.offScale(s)))
	}
	return min(mostStripRows, rows+2*min(1, len(l.Bands)))
}

// offScale says where a series goes that the vertical axis has no place for. It is empty if all of it is shown.
func (l Lines) offScale(s Series) string {
	var highest float64
	var ways []string
	for _, point := range s.Points {
		if l.Y.Max > 0 && point.Y > l.Y.Max*endMargin {
			highest = max(highest, point.Y)
		}
	}
	if highest > 0 {
		ways = append(ways, "↑ to "+ThreeDigits(highest))
	}
	if l.Y.Log && slices.ContainsFunc(s.Points, func(p Point) bool { return p.Y == 0 }) {
		ways = append(ways, "↓ to 0")
	}
	return strings.Join(ways, ", ")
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

func drawGrid(c draw.Canvas, p *plot.Plot) {
	_, y := p.Transforms(&c)
	for _, tick := range p.Y.Tick.Marker.Ticks(p.Y.Min, p.Y.Max) {
		if !tick.IsMinor() && tick.Value > p.Y.Min { // a line at the bottom would cover the axis
			c.StrokeLine2(thin(RGB(0xDDDDDD), 0.4), c.Min.X, y(tick.Value), c.Max.X, y(tick.Value))
		}
	}
}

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
		low, high := c.Min.Y, y(point.High)
		if l.Y.shows(point.Low) {
			low = y(point.Low)
		}
		bars = append(bars, whisker(line[i].X, low, high)...)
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

// whisker returns the strokes of an error bar, or none if a marker would hide it.
func whisker(x, low, high vg.Length) [][]vg.Point {
	const halfCap = 1.6
	if high-low < 1 {
		return nil
	}
	return [][]vg.Point{{
		{X: x - halfCap, Y: low}, {X: x + halfCap, Y: low}, {X: x, Y: low},
		{X: x, Y: high}, {X: x - halfCap, Y: high}, {X: x + halfCap, Y: high},
	}}
}

func (l Lines) keys() []key {
	var keys []key
	for _, s := range l.Series {
		if s.Label != "" {
			keys = append(keys, lineKey(s, l.joined()))
		}
	}
	if l.Marks != "" {
		keys = append(keys, key{l.Marks, dash, true})
	}
	for _, band := range l.Bands {
		if l.tooNarrowForLabel(band) {
			keys = append(keys, boxKey(band.Label, band.Color))
		}
	}
	if slices.ContainsFunc(l.Series, func(s Series) bool { return len(s.Skipped) > 0 }) {
		missing := skippedKey()
		missing.label = cmp.Or(l.Missing, missing.label)
		keys = append(keys, missing)
	}
	return keys
}

// A painter is a function that draws in a plot's data area.
type painter func(draw.Canvas, *plot.Plot)

// Plot implements [plot.Plotter].
func (f painter) Plot(c draw.Canvas, p *plot.Plot) { f(c, p) }
