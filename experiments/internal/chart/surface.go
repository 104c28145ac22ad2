package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/parallelddm/parallel-ddm/experiments/internal/contender"
)

// Surface is a panel that shows a field in three dimensions, in parallel
// projection, from above the corner where X and Y are least.
type Surface struct{ Field }

func (s Surface) plot() *plot.Plot {
	p := newPlot(s.Title)
	p.HideAxes()
	p.Add(painter(func(c draw.Canvas, _ *plot.Plot) {
		v := view{draw.Crop(c, 34, -18, 20, -2), s.X[len(s.X)-1], s.Y[len(s.Y)-1], 1.05 * s.maxZ()}
		v.maxX, v.maxY = max(v.maxX, 1e-9), max(v.maxY, 1e-9)
		s.drawWalls(v)
		s.drawMesh(v)
		s.drawLabels(v)
	}))
	return p
}

// A view projects the box from the origin to (maxX, maxY, maxZ) onto a canvas.
type view struct {
	draw.Canvas
	maxX, maxY, maxZ float64
}

// at puts X to the right and away, Y to the left and away, and Z up.
func (v view) at(x, y, z float64) vg.Point {
	x, y, z = x/v.maxX, y/v.maxY, z/v.maxZ
	return vg.Point{X: v.X(0.45 + 0.55*x - 0.45*y), Y: v.Y(0.19*x + 0.23*y + 0.58*z)}
}

func (s Surface) drawWalls(v view) {
	x, y, z := v.maxX, v.maxY, v.maxZ
	v.FillPolygon(RGB(0xF6F6F6), []vg.Point{v.at(0, 0, 0), v.at(x, 0, 0), v.at(x, 0, z), v.at(x, y, z), v.at(0, y, z), v.at(0, y, 0)})
	grid := thin(RGB(0xCCCCCC), 0.4)
	for _, t := range append(linearTicks(0, x), x) {
		v.StrokeLines(grid, []vg.Point{v.at(t, 0, 0), v.at(t, y, 0), v.at(t, y, z)})
	}
	for _, t := range linearTicks(0, y) {
		v.StrokeLines(grid, []vg.Point{v.at(0, t, 0), v.at(x, t, 0), v.at(x, t, z)})
	}
	for _, t := range linearTicks(0, z) {
		v.StrokeLines(grid, []vg.Point{v.at(0, y, t), v.at(x, y, t), v.at(x, 0, t)})
	}
	v.StrokeLines(thin(color.Black, 0.5), []vg.Point{v.at(x, 0, 0), v.at(0, 0, 0), v.at(0, y, 0), v.at(0, y, z)})
}

// drawMesh paints from the far corner to the near one, so that near cells hide far ones.
func (s Surface) drawMesh(v view) {
	for i := range slices.Backward(s.X) {
		for j := range slices.Backward(s.Y) {
			if math.IsNaN(s.Z[i][j]) {
				cross(v.Canvas, color.Black, v.at(s.X[i], s.Y[j], 0))
				continue
			}
			s.drawCell(v, i, j)
		}
	}
}

// drawCell draws what lies beyond point i, j: a facet if its four corners were
// measured, or else the point and its edges.
func (s Surface) drawCell(v view, i, j int) {
	corner := func(i, j int) (vg.Point, bool) {
		if min(i, j) < 0 || i >= len(s.X) || j >= len(s.Y) || math.IsNaN(s.Z[i][j]) {
			return vg.Point{}, false
		}
		return v.at(s.X[i], s.Y[j], s.Z[i][j]), true
	}
	near, _ := corner(i, j)
	right, hasRight := corner(i+1, j)
	left, hasLeft := corner(i, j+1)
	far, hasFar := corner(i+1, j+1)
	edge := thin(RGB(0x222222), 0.3)
	if hasRight && hasLeft && hasFar {
		height := (s.Z[i][j] + s.Z[i+1][j] + s.Z[i][j+1] + s.Z[i+1][j+1]) / 4
		v.FillPolygon(viridis(height/s.maxZ()), []vg.Point{near, right, far, left})
		v.StrokeLines(edge, []vg.Point{near, right, far, left, near})
		return
	}
	if hasRight {
		v.StrokeLines(edge, []vg.Point{near, right})
	}
	if hasLeft {
		v.StrokeLines(edge, []vg.Point{near, left})
	}
	_, afterX := corner(i-1, j)
	_, afterY := corner(i, j-1)
	if !hasRight && !afterX || !hasLeft && !afterY { // no facet shows this point's colour
		v.DrawGlyphNoClip(Style{Color: viridis(s.Z[i][j] / s.maxZ()), Marker: Marker{Corners: contender.Round}}.Glyph(), near)
	}
}

func (s Surface) drawLabels(v view) {
	tick := func(value float64, at, outward vg.Point, align draw.XAlignment) {
		v.StrokeLines(thin(color.Black, 0.5), []vg.Point{at, at.Add(outward)})
		Write(v.Canvas, Number(value), smallSize, color.Black, at.Add(vg.Point{X: 1.5 * outward.X, Y: 3.2 * outward.Y}), align)
	}
	for _, t := range linearTicks(0, v.maxX)[1:] {
		tick(t, v.at(t, 0, 0), vg.Point{X: 2, Y: -1.6}, draw.XLeft)
	}
	for _, t := range linearTicks(0, v.maxY) {
		tick(t, v.at(0, t, 0), vg.Point{X: -2, Y: -1.6}, draw.XRight)
	}
	for _, t := range linearTicks(0, v.maxZ)[1:] {
		tick(t, v.at(0, v.maxY, t), vg.Point{X: -2.5}, draw.XRight)
	}
	along := func(label string, from, to, shift vg.Point) {
		angle := math.Atan2(float64(to.Y-from.Y), float64(to.X-from.X))
		writeTurned(v.Canvas, label, from.Add(to).Scale(0.5).Add(shift), angle)
	}
	origin, left := v.at(0, 0, 0), v.at(0, v.maxY, 0)
	along(s.XLabel, origin, v.at(v.maxX, 0, 0), vg.Point{X: 12, Y: -18})
	along(s.YLabel, left, origin, vg.Point{X: -15, Y: -18})
	along(s.ZLabel, left, v.at(0, v.maxY, v.maxZ), vg.Point{X: -29})
}
