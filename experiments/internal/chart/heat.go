package chart

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Field is a value over a grid of X and Y, both ascending.
type Field struct {
	Title                  string
	XLabel, YLabel, ZLabel string
	X, Y                   []float64
	Z                      [][]float64 // Z[i][j] is at X[i], Y[j]; NaN where skipped
}

// maxZ returns the end of the colour scale and of the vertical axis.
func (f Field) maxZ() float64 {
	return cmp.Or(slices.Max(append(slices.DeleteFunc(slices.Concat(f.Z...), math.IsNaN), 0)), 1)
}

func (f Field) keys() []key {
	if slices.ContainsFunc(slices.Concat(f.Z...), math.IsNaN) {
		return []key{skippedKey()}
	}
	return nil
}

// viridis interpolates the colour map of that name, for a share from 0 to 1.
func viridis(share float64) color.RGBA {
	stops := []uint32{0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21918C, 0x28AE80, 0x5EC962, 0xADDC30, 0xFDE725}
	at := min(max(share, 0), 1) * float64(len(stops)-1)
	i := min(int(at), len(stops)-2)
	return mix(RGB(stops[i]), RGB(stops[i+1]), at-float64(i))
}

// HeatMap is a panel with a cell for each point of a field, and the colour scale.
type HeatMap struct{ Field }

// scaleWidth is the room to the right of a heat map for its colour scale.
const scaleWidth = 44

func (h HeatMap) plot() *plot.Plot {
	p := newPlot(h.Title)
	Axis{Label: h.XLabel, Categories: sparseLabels(h.X)}.apply(&p.X, nil, 0)
	Axis{Label: h.YLabel, Categories: sparseLabels(h.Y)}.apply(&p.Y, nil, 0)
	p.Add(h)
	return p
}

// sparseLabels names at most a dozen of the values.
func sparseLabels(values []float64) []string {
	names := make([]string, len(values))
	for i := 0; i < len(values); i += (len(values) + 11) / 12 {
		names[i] = Number(values[i])
	}
	return names
}

// GlyphBoxes implements [plot.GlyphBoxer], to keep the room for the colour scale.
func (h HeatMap) GlyphBoxes(*plot.Plot) []plot.GlyphBox {
	return []plot.GlyphBox{{X: 1, Y: 1, Rectangle: vg.Rectangle{Max: vg.Point{X: scaleWidth, Y: 4}}}}
}

// Plot implements [plot.Plotter].
func (h HeatMap) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	top := h.maxZ()
	for i, column := range h.Z {
		for j, z := range column {
			u, v := float64(i), float64(j)
			if math.IsNaN(z) {
				cross(c, color.Black, vg.Point{X: x(u), Y: y(v)})
				continue
			}
			const overlap = 0.3 // so that no seam shows
			FillBox(c, viridis(z/top), x(u-0.5), y(v-0.5), x(u+0.5)+overlap, y(v+0.5)+overlap)
		}
	}
	h.drawScale(c, top)
}

func (h HeatMap) drawScale(c draw.Canvas, top float64) {
	const steps = 48
	left, right := c.Max.X+6, c.Max.X+13
	for i := range steps { // each step reaches the top, so that no seam shows
		FillBox(c, viridis((float64(i)+0.5)/steps), left, c.Y(float64(i)/steps), right, c.Max.Y)
	}
	for _, tick := range linearTicks(0, top) {
		y := c.Y(tick / top)
		c.StrokeLine2(thin(color.Black, 0.5), right, y, right+2, y)
		Write(c, Number(tick), smallSize, color.Black, vg.Point{X: right + 3.5, Y: y}, draw.XLeft)
	}
	writeTurned(c, h.ZLabel, vg.Point{X: c.Max.X + scaleWidth - 4, Y: c.Center().Y}, math.Pi/2)
}

// writeTurned centres an axis label on a point, at an angle.
func writeTurned(c draw.Canvas, label string, at vg.Point, angle float64) {
	c.Push()
	defer c.Pop()
	c.Translate(at)
	c.Rotate(angle)
	Write(c, label, labelSize, color.Black, vg.Point{}, draw.XCenter)
}
