package chart

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/parallelddm/parallel-ddm/experiments/internal/contender"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
)

// Surface is a panel that shows a value over a grid of X and Y, both ascending. It is drawn in
// parallel projection, from above the corner where X and Y are least.
type Surface struct {
	Title                  string
	XLabel, YLabel, ZLabel string
	X, Y                   []float64
	Z                      [][]float64 // Z[i][j] is at X[i], Y[j]; NaN where skipped
}

// HeatMap returns the surface as seen from above, in the same colours.
func (s Surface) HeatMap() Grid {
	top := s.maxZ()
	g := Grid{Title: s.Title + ": " + s.ZLabel, XLabel: s.XLabel, YLabel: s.YLabel, Columns: list.Map(s.X, Number), resolution: top / 10}
	for j, y := range slices.Backward(s.Y) {
		cells := list.Map(s.Z, func(column []float64) Cell { return Cell{Value: column[j], Color: viridis(column[j] / top)} })
		g.Rows, g.Cells = append(g.Rows, Number(y)), append(g.Cells, cells)
	}
	return g
}

// maxZ returns the end of the colour scale and of the vertical axis.
func (s Surface) maxZ() float64 {
	return cmp.Or(slices.Max(append(slices.DeleteFunc(slices.Concat(s.Z...), math.IsNaN), 0)), 1)
}

// viridis interpolates the colour map of that name, for a share from 0 to 1.
func viridis(share float64) color.RGBA {
	stops := []uint32{0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21918C, 0x28AE80, 0x5EC962, 0xADDC30, 0xFDE725}
	at := share * float64(len(stops)-1)
	i := max(0, min(int(at), len(stops)-2))
	return Mix(RGB(stops[i]), RGB(stops[i+1]), at-float64(i))
}

func (s Surface) keys() []key { return s.HeatMap().keys() }

func (s Surface) plot() *plot.Plot {
	p := newPlot(s.Title)
	p.HideAxes()
	p.Add(painter(func(c draw.Canvas, _ *plot.Plot) {
		v := view{draw.Crop(c, 34, -18, 20, -2), max(slices.Max(s.X), 1e-9), max(slices.Max(s.Y), 1e-9), 1.05 * s.maxZ()}
		s.drawAxes(v)
		s.drawMesh(v)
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

func (s Surface) drawAxes(v view) {
	x, y, z := v.maxX, v.maxY, v.maxZ
	v.FillPolygon(RGB(0xF6F6F6), []vg.Point{v.at(0, 0, 0), v.at(x, 0, 0), v.at(x, 0, z), v.at(x, y, z), v.at(0, y, z), v.at(0, y, 0)})
	v.drawAxis(s.XLabel, x, vg.Point{X: 2, Y: -1.6}, func(t float64) []vg.Point { return []vg.Point{v.at(t, 0, 0), v.at(t, y, 0), v.at(t, y, z)} })
	v.drawAxis(s.YLabel, y, vg.Point{X: -2, Y: -1.6}, func(t float64) []vg.Point { return []vg.Point{v.at(0, t, 0), v.at(x, t, 0), v.at(x, t, z)} })
	v.drawAxis(s.ZLabel, z, vg.Point{X: -2.5}, func(t float64) []vg.Point { return []vg.Point{v.at(0, y, t), v.at(x, y, t), v.at(x, 0, t)} })
}

// drawAxis takes the direction of its ticks, and the grid line that runs from a value on it across the floor and the walls.
func (v view) drawAxis(label string, end float64, outward vg.Point, gridLine func(float64) []vg.Point) {
	align := draw.XRight
	if outward.X > 0 {
		align = draw.XLeft
	}
	for _, t := range linearTicks(0, end)[1:] {
		at := gridLine(t)[0]
		v.StrokeLines(thin(RGB(0xCCCCCC), 0.4), gridLine(t))
		v.StrokeLines(thin(color.Black, 0.5), []vg.Point{at, at.Add(outward)})
		Write(v.Canvas, Number(t), smallSize, color.Black, at.Add(vg.Point{X: 1.5 * outward.X, Y: 3.2 * outward.Y}), align)
	}
	from, to := gridLine(0)[0], gridLine(end)[0]
	v.StrokeLines(thin(color.Black, 0.5), []vg.Point{from, to})
	writeTurned(v.Canvas, label, from.Add(to).Scale(0.5).Add(outward.Scale(11)), math.Atan(float64((to.Y-from.Y)/(to.X-from.X))))
}

// drawMesh paints from the far corner to the near one, so that near facets hide far ones.
// A facet joins those of its corners that were measured. Where that may leave a point with no facet, the points are drawn too.
func (s Surface) drawMesh(v view) {
	top, patchy := s.maxZ(), min(len(s.X), len(s.Y)) == 1 || slices.ContainsFunc(slices.Concat(s.Z...), math.IsNaN)
	for i := range slices.Backward(s.X) {
		for j := range slices.Backward(s.Y) {
			if math.IsNaN(s.Z[i][j]) {
				cross(v.Canvas, color.Black, v.at(s.X[i], s.Y[j], 0))
				continue
			}
			var facet []vg.Point
			var sum float64
			for _, corner := range [][2]int{{i, j}, {i + 1, j}, {i + 1, j + 1}, {i, j + 1}} {
				if i, j := corner[0], corner[1]; i < len(s.X) && j < len(s.Y) && !math.IsNaN(s.Z[i][j]) {
					facet, sum = append(facet, v.at(s.X[i], s.Y[j], s.Z[i][j])), sum+s.Z[i][j]
				}
			}
			v.FillPolygon(viridis(sum/float64(len(facet))/top), facet)
			v.StrokeLines(thin(RGB(0x222222), 0.3), append(facet, facet[0]))
			if patchy {
				v.DrawGlyphNoClip(Style{Color: viridis(s.Z[i][j] / top), Marker: Marker{Corners: contender.Round}}.Glyph(), facet[0])
			}
		}
	}
}
