// Package chart draws the project's kinds of figure in one style. It reads
// no table: it lays out series, bars and surfaces with gonum/plot.
package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/parallelddm/parallel-ddm/experiments/internal/contender"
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

// Mix returns the colour that lies a share of the way from one to another.
func Mix(from, to color.RGBA, share float64) color.RGBA {
	part := func(a, b uint8) uint8 { return uint8(math.Round(float64(a) + share*(float64(b)-float64(a)))) }
	return color.RGBA{R: part(from.R, to.R), G: part(from.G, to.G), B: part(from.B, to.B), A: 0xff}
}

// A Style is the look of one series.
type Style struct {
	Color  color.RGBA
	Marker Marker // the zero Marker draws nothing
	Dash   int    // 0 is solid, and each other number is a different pattern
}

// StyleOf returns the look that a contender has in every figure.
func StyleOf(name string) Style {
	style := contender.Named(name).Style
	return Style{RGB(style.Color), Marker(style.Marker), style.Dash}
}

// guideDash is the dotted line, which no contender has.
const guideDash = 2

// Guide is the style of a line that is not a measurement, such as the ideal speedup.
func Guide() Style { return Style{Color: RGB(0x666666), Dash: guideDash} }

// Plain returns the nth style for series that are not contenders.
func Plain(n int) Style {
	inks := []uint32{0x332288, 0x777777, 0x661100, 0xAA3377, 0x8C6D1F, 0x117733, 0x8855DD}
	return Style{Color: RGB(inks[n%len(inks)]), Marker: Marker{Corners: 3 + n%4, Hollow: true}, Dash: 3 * n}
}

// Variant returns the look of a contender's nth series, such as that of another thread count.
// From n = 1 it keeps only the shape, and the colour is by turns much darker, much lighter, and greyer.
func (s Style) Variant(n int) Style {
	if n > 0 {
		towards := []uint32{0x000000, 0xE8D800, 0xBB88AA}
		s.Color, s.Dash = Mix(s.Color, RGB(towards[(n-1)%len(towards)]), 0.65), s.Dash+guideDash+n
		s.Marker.Hollow, s.Marker.Dotted = !s.Marker.Hollow || n%2 == 0, n%2 == 0
	}
	return s
}

// Line returns the style of the series' line.
func (s Style) Line() draw.LineStyle {
	dashes := [][]vg.Length{
		nil, {4, 2}, {1, 1.5}, {5, 1.5, 1, 1.5}, {9, 1.5}, {2, 1.2}, {4, 1.3, 1, 1.3, 1, 1.3}, {7, 1.5, 2.5, 1.5},
		{2.5, 3.5}, {1, 1, 1, 3.5}, {7, 4}, {3, 1, 3, 4},
	}
	return draw.LineStyle{Color: s.Color, Width: 0.9, Dashes: dashes[s.Dash%len(dashes)]}
}

// Glyph returns the style of the series' points.
func (s Style) Glyph() draw.GlyphStyle {
	return draw.GlyphStyle{Color: s.Color, Radius: markerRadius, Shape: s.Marker}
}

// A Marker is a regular polygon or a star, which can be drawn.
type Marker contender.Marker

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
