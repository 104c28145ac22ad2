package chart

import (
	"cmp"
	"image/color"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Grid is a panel of cells, each with its number written on its colour.
type Grid struct {
	Title, XLabel, YLabel string
	Columns, Rows         []string // the rows from the top down
	Cells                 [][]Cell // by row, then by column
	Framed                string   // what a frame means

	resolution float64 // if positive, every cell has the decimals that this number would have
}

// A Cell is one number of a [Grid].
type Cell struct {
	Value  float64 // NaN if it was skipped
	Color  color.RGBA
	Key    string // what the legend calls the colour, if anything
	Framed bool
}

func (g Grid) leastHeight() vg.Length {
	lines := 1
	for _, label := range g.Rows {
		lines = max(lines, 1+strings.Count(label, "\n"))
	}
	return 54 + vg.Length(len(g.Rows))*(3+7*vg.Length(lines))
}

func (g Grid) plot() *plot.Plot {
	p := newPlot(g.Title)
	Axis{Label: g.XLabel, Categories: g.Columns}.apply(&p.X, nil, 0)
	Axis{Label: g.YLabel, Categories: g.Rows}.apply(&p.Y, nil, 0)
	p.Y.Scale = plot.InvertedScale{Normalizer: plot.LinearScale{}}
	p.Add(painter(g.draw))
	return p
}

func (g Grid) draw(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	const gap = 0.6
	half := vg.Point{X: x(0.5) - x(0) - gap, Y: y(0) - y(0.5) - gap}
	for i, row := range g.Cells {
		for j, cell := range row {
			middle := vg.Point{X: x(float64(j)), Y: y(float64(i))}
			if math.IsNaN(cell.Value) {
				cross(c, color.Black, middle)
				continue
			}
			drawCell(c, cell, middle, half)
			text, ink := inDecimals(cell.Value, cmp.Or(g.resolution, cell.Value)), color.Black
			if color.GrayModel.Convert(cell.Color).(color.Gray).Y < 115 {
				ink = color.White
			}
			Write(c, text, smallSize*min(1, (2*half.X-1)/TextWidth(text, smallSize)), ink, middle, draw.XCenter)
		}
	}
}

func drawCell(c draw.Canvas, cell Cell, middle, half vg.Point) {
	box := vg.Rectangle{Min: middle.Sub(half), Max: middle.Add(half)}.Path()
	c.SetColor(cell.Color)
	c.Fill(box)
	if cell.Framed {
		c.SetLineStyle(thin(color.Black, 1))
		c.Stroke(box)
	}
}

// inDecimals writes v with as many decimals as give two significant digits to another number.
func inDecimals(v, like float64) string {
	decimals := 0
	if like > 0 {
		decimals = max(0, 1-int(math.Floor(math.Log10(like*1.005))))
	}
	return strconv.FormatFloat(v, 'f', decimals, 64)
}

func (g Grid) keys() []key {
	var keys []key
	for _, cell := range slices.Concat(g.Cells...) {
		if math.IsNaN(cell.Value) {
			keys = append(keys, skippedKey("skipped"))
		} else {
			keys = append(keys, boxKey(cell.Key, Cell{Color: cell.Color}))
		}
	}
	return append(keys, boxKey(g.Framed, Cell{Color: RGB(0xFFFFFF), Framed: true}))
}
