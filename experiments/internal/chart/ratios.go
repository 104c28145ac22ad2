package chart

import (
	"image/color"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Ratios is a panel with a grid of ratios, each written on the colour of the side of 1 that it is on.
type Ratios struct {
	Title, XLabel, YLabel string
	Columns, Rows         []string  // the rows from the top down
	Cells                 [][]Ratio // by row, then by column
	Above, Below          Side
	Framed                string // what a frame means
}

// A Side is the meaning and the colour of the ratios above 1, or below.
type Side struct {
	Label string
	Color color.RGBA
}

func (s Side) tint(share float64) color.RGBA { return mix(RGB(0xFFFFFF), s.Color, share) }

// A Ratio is one cell of [Ratios].
type Ratio struct {
	Value  float64 // NaN if it was skipped
	Open   bool    // it is not known to differ from 1
	Framed bool
}

const (
	openInk = 0xEEEEEE
	// deepestRatio gets the full colour of its side, as does its inverse.
	deepestRatio = 16
)

func (r Ratios) leastHeight() vg.Length {
	lines := 1
	for _, label := range r.Rows {
		lines = max(lines, 1+strings.Count(label, "\n"))
	}
	return 54 + vg.Length(len(r.Rows))*(3+7*vg.Length(lines))
}

func (r Ratios) plot() *plot.Plot {
	p := newPlot(r.Title)
	upward := slices.Clone(r.Rows)
	slices.Reverse(upward)
	Axis{Label: r.XLabel, Categories: r.Columns}.apply(&p.X, nil, 0)
	Axis{Label: r.YLabel, Categories: upward}.apply(&p.Y, nil, 0)
	p.Add(painter(r.draw))
	return p
}

func (r Ratios) draw(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	const gap = 0.8
	for i, row := range r.Cells {
		for j, cell := range row {
			u, v := float64(j), float64(len(r.Cells)-1-i)
			box := vg.Rectangle{Min: vg.Point{X: x(u-0.5) + gap, Y: y(v-0.5) + gap}, Max: vg.Point{X: x(u+0.5) - gap, Y: y(v+0.5) - gap}}
			middle := vg.Point{X: x(u), Y: y(v)}
			if math.IsNaN(cell.Value) {
				cross(c, color.Black, middle)
				continue
			}
			FillBox(c, r.ink(cell), box.Min.X, box.Min.Y, box.Max.X, box.Max.Y)
			text := twoDigits(cell.Value)
			Write(c, text, sizeToFit(text, labelSize, box.Size().X-2), color.Black, middle, draw.XCenter)
			if cell.Framed {
				drawFrame(c, box)
			}
		}
	}
}

func (r Ratios) ink(cell Ratio) color.RGBA {
	if cell.Open {
		return RGB(openInk)
	}
	side := r.Above
	if cell.Value < 1 {
		side = r.Below
	}
	depth := min(1, math.Abs(math.Log(cell.Value))/math.Log(deepestRatio))
	return side.tint(0.25 + 0.45*depth) // pale enough for black text
}

// twoDigits writes two significant digits, or every digit before the point.
func twoDigits(v float64) string {
	decimals := 0
	if v > 0 {
		decimals = max(0, 1-int(math.Floor(math.Log10(v*1.005))))
	}
	return strconv.FormatFloat(v, 'f', decimals, 64)
}

func drawFrame(c draw.Canvas, box vg.Rectangle) {
	c.SetLineStyle(thin(color.Black, 1))
	c.Stroke(box.Path())
}

func (r Ratios) keys() []key {
	keys := []key{boxKey(r.Above.Label+" (above 1)", r.Above.tint(0.5)), boxKey(r.Below.Label+" (below 1)", r.Below.tint(0.5))}
	cells := slices.Concat(r.Cells...)
	if slices.ContainsFunc(cells, func(cell Ratio) bool { return cell.Open }) {
		keys = append(keys, boxKey("not settled", RGB(openInk)))
	}
	if slices.ContainsFunc(cells, func(cell Ratio) bool { return math.IsNaN(cell.Value) }) {
		keys = append(keys, skippedKey())
	}
	return append(keys, key{r.Framed, func(c draw.Canvas, at vg.Point) {
		drawFrame(c, vg.Rectangle{Min: vg.Point{X: 2, Y: -3.5}, Max: vg.Point{X: keyWidth / 2, Y: 3.5}}.Add(at))
	}, true})
}
