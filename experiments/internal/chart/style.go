// Package chart draws the project's kinds of figure in one style. It knows
// nothing of experiments: it lays out series, bars and surfaces with gonum/plot.
package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/palette"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Widths of a figure in a two-column paper. Text is 7 to 8.5 points at these.
const (
	ColumnWidth = 3.4 * vg.Inch
	PageWidth   = 7 * vg.Inch
)

const (
	titleSize = 8.5
	labelSize = 8
	smallSize = 7

	markerRadius = 2.3
)

// RGB returns the opaque colour 0xRRGGBB.
func RGB(hex uint32) color.RGBA {
	return color.RGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 0xff}
}

// A Style is the look of one series.
type Style struct {
	Color  color.RGBA
	Marker Marker // the zero Marker draws nothing
	Dash   int    // 0 is solid, and each other number is a different pattern
}

// listedStyle returns the look of one of the project's own algorithms. The colours
// are Okabe and Ito's and Tol's, which colour-blind readers can tell apart.
func listedStyle(algorithm string) (Style, bool) {
	style, listed := map[string]Style{
		"itm":          {RGB(0x009E73), Marker{Corners: round}, 0},
		"sbm-bitset":   {RGB(0x0072B2), Marker{Corners: 4, Turned: true}, 1},
		"bf":           {RGB(0xD55E00), Marker{Corners: 3}, 3},
		"itm-bulk":     {RGB(0xCC79A7), Marker{Corners: 4}, 4},
		"sweep":        {RGB(0x000000), Marker{Corners: 5, Star: true}, 5},
		"from-scratch": {RGB(0x000000), Marker{Corners: 5, Star: true}, 5}, // it runs sweep
		"sbm":          {RGB(0x56B4E9), Marker{Corners: 3, Turned: true}, 6},
		"grid":         {RGB(0xE69F00), Marker{Corners: 4, Star: true}, 7},
		"dynamic":      {RGB(0x882255), Marker{Corners: 6}, 0},
		"two-trees":    {RGB(0x999933), Marker{Corners: 5}, 1},
	}[algorithm]
	return style, listed
}

// Styles gives each of the algorithms a colour, a marker and a dash that no other of them has,
// so that the last two tell them apart in grey. The project's own algorithms keep
// theirs, and the others take what is left, in the order given.
func Styles(algorithms []string) map[string]Style {
	styles, taken := map[string]Style{}, map[int]bool{guideDash: true}
	for _, name := range algorithms {
		if style, listed := listedStyle(name); listed {
			styles[name], taken[style.Dash] = style, true
		}
	}
	spare, dash := 0, 0
	for _, name := range algorithms {
		if _, done := styles[name]; done {
			continue
		}
		for taken[dash] {
			dash++
		}
		styles[name], taken[dash] = Style{spareColor(spare), spareMarker(spare), dash}, true
		spare++
	}
	return styles
}

// StyleOf returns the look that an algorithm has when it is the only one given to [Styles].
func StyleOf(algorithm string) Style { return Styles([]string{algorithm})[algorithm] }

// spareColor is dark enough to print in grey. Beyond the list it takes steps of the golden angle round the hues.
func spareColor(n int) color.RGBA {
	if inks := []uint32{0x332288, 0xAA3377, 0x8C6D1F, 0x117733, 0x661100, 0x44808F, 0xEE3333, 0x8855DD}; n < len(inks) {
		return RGB(inks[n])
	}
	hue := math.Mod(0.382*float64(n), 1)
	return color.RGBAModel.Convert(palette.HSVA{H: hue, S: 0.8, V: 0.6, A: 1}).(color.RGBA)
}

// spareMarker starts with the shapes that are least like those of the listed algorithms.
func spareMarker(n int) Marker {
	shapes := []Marker{
		{Corners: 3, Sideways: true}, {Corners: 4, Hollow: true}, {Corners: 5, Star: true, Hollow: true}, {Corners: round, Hollow: true},
		{Corners: 3, Sideways: true, Turned: true}, {Corners: 3, Hollow: true}, {Corners: 4, Turned: true, Hollow: true}, {Corners: 3, Turned: true, Hollow: true},
		{Corners: round, Hollow: true, Dotted: true}, {Corners: 4, Hollow: true, Dotted: true}, {Corners: 3, Star: true},
	}
	if n < len(shapes) {
		return shapes[n]
	}
	n -= len(shapes)
	return Marker{Corners: 6 + n/2, Star: true, Hollow: n%2 == 1}
}

// guideDash is the dotted line, which no algorithm has.
const guideDash = 2

// dashes returns the nth pattern of strokes and gaps. Beyond the list, each has one more dot after its stroke.
func dashes(n int) []vg.Length {
	patterns := [][]vg.Length{
		nil, {4, 2}, {1, 1.5}, {5, 1.5, 1, 1.5}, {9, 1.5}, {2, 1.2}, {4, 1.3, 1, 1.3, 1, 1.3}, {7, 1.5, 2.5, 1.5},
		{2.5, 3.5}, {1, 1, 1, 3.5}, {7, 4}, {3, 1, 3, 4},
	}
	if n < len(patterns) {
		return patterns[n]
	}
	return append([]vg.Length{4, 1}, slices.Repeat([]vg.Length{0.8, 1}, 3+n-len(patterns))...)
}

// Guide is the style of a line that is not a measurement, such as the ideal speedup.
func Guide() Style { return Style{Color: RGB(0x666666), Dash: guideDash} }

// Plain returns the nth style for series that are not algorithms.
func Plain(n int) Style {
	inks := []uint32{0x332288, 0x777777, 0x661100}
	return Style{Color: RGB(inks[n%len(inks)]), Marker: Marker{Corners: 3 + n%4, Hollow: true}, Dash: n % 4}
}

// Variant returns the nth look of one algorithm: the same colour and shape, hollow and with another dash for n > 0.
func (s Style) Variant(n int) Style {
	if n > 0 {
		s.Dash, s.Marker.Hollow, s.Marker.Dotted = s.Dash+guideDash+n, true, n%2 == 0
	}
	return s
}

// Line returns the style of the series' line.
func (s Style) Line() draw.LineStyle {
	return draw.LineStyle{Color: s.Color, Width: 0.9, Dashes: dashes(s.Dash)}
}

// Glyph returns the style of the series' points.
func (s Style) Glyph() draw.GlyphStyle {
	return draw.GlyphStyle{Color: s.Color, Radius: markerRadius, Shape: s.Marker}
}

// round is the number of corners that passes for a circle at a marker's size.
const round = 12

// A Marker is a regular polygon or a star.
type Marker struct {
	Corners                                int
	Turned, Sideways, Star, Hollow, Dotted bool
}

// DrawGlyph implements [draw.GlyphDrawer].
func (m Marker) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, at vg.Point) {
	if m.Corners == 0 {
		return
	}
	outline := m.outline(at, style.Radius)
	if !m.Hollow {
		c.FillPolygon(style.Color, outline)
		return
	}
	c.FillPolygon(color.White, outline)
	c.StrokeLines(thin(style.Color, 0.7), append(outline, outline[0], outline[1]))
	if m.Dotted {
		c.FillPolygon(style.Color, m.outline(at, 0.4*style.Radius))
	}
}

func (m Marker) outline(at vg.Point, radius vg.Length) []vg.Point {
	corners, start := m.Corners, math.Pi/2
	if m.Turned {
		start += math.Pi / float64(corners)
	}
	if m.Sideways {
		start -= math.Pi / 2
	}
	radius *= 0.8 + 1.3/vg.Length(corners) // shapes with few corners look smaller
	if m.Star {
		corners, radius = 2*corners, 1.25*radius
	}
	points := make([]vg.Point, corners)
	for i := range points {
		r := radius
		if m.Star && i%2 == 1 {
			r *= 0.48
		}
		sin, cos := math.Sincos(start + 2*math.Pi*float64(i)/float64(corners))
		points[i] = at.Add(vg.Point{X: r * vg.Length(cos), Y: r * vg.Length(sin)})
	}
	return points
}

// cross marks a skipped point.
func cross(c draw.Canvas, ink color.Color, at vg.Point) {
	const r = 1.8
	c.StrokeLine2(thin(ink, 0.9), at.X-r, at.Y-r, at.X+r, at.Y+r)
	c.StrokeLine2(thin(ink, 0.9), at.X-r, at.Y+r, at.X+r, at.Y-r)
}

func thin(ink color.Color, width vg.Length) draw.LineStyle {
	return draw.LineStyle{Color: ink, Width: width}
}

// FillBox fills a rectangle.
func FillBox(c draw.Canvas, ink color.Color, left, bottom, right, top vg.Length) {
	c.FillPolygon(ink, []vg.Point{{X: left, Y: bottom}, {X: right, Y: bottom}, {X: right, Y: top}, {X: left, Y: top}})
}
