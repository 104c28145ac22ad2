package report

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/parallelddm/parallel-ddm/experiments/internal/chart"
)

// A figure has a row for each case. Times are on the left, and one or two columns of ratios on the right.
type figure struct {
	timeLabel   string
	ratioLabels []string
	rows        []row
	notes       []string
}

type row struct {
	label  string
	times  []mark
	ratios []ratio // one for each label
}

// A mark is a median with the range of the calls. If beyond, the true value is greater.
type mark struct {
	name             string
	value, low, high float64
	beyond           bool
}

type ratio struct {
	mark
	loss bool // a speedup below 1
}

// Lengths, in points.
const (
	textSize    = 7
	rowHeight   = 11
	axisHeight  = 22
	ratiosWidth = 160 // with the numbers beside them, and half as much again for two columns
	numberWidth = 26
	gap         = 8
)

// sheet adds the legend and the notes.
func (f figure) sheet(banner string) chart.Sheet {
	var legend []chart.Series // the sheet drops repeats
	for _, r := range f.rows {
		for _, m := range r.times {
			legend = append(legend, chart.Series{Label: m.name, Style: styleOf(m.name)})
		}
	}
	return chart.Sheet{
		Width: chart.PageWidth, Banner: banner, Notes: f.notes,
		PanelHeight: rowHeight*vg.Length(max(len(f.rows), 2)) + axisHeight, // a picture must be an inch high
		Panels:      []chart.Panel{chart.Drawing{Legend: legend, Draw: f.draw}},
	}
}

// middle returns the height of a row's middle.
func middle(c draw.Canvas, row int) vg.Length { return c.Max.Y - rowHeight*(vg.Length(row)+0.5) }

func (f figure) draw(c draw.Canvas) {
	var labelWidth vg.Length
	for _, r := range f.rows {
		labelWidth = max(labelWidth, chart.TextWidth(r.label, textSize))
	}
	for i, r := range f.rows {
		y := middle(c, i)
		if i%2 == 0 {
			chart.FillBox(c, color.Gray{0xF2}, c.Min.X, y-rowHeight/2.0, c.Max.X, y+rowHeight/2.0)
		}
		chart.Write(c, r.label, textSize, color.Black, vg.Point{X: c.Min.X + labelWidth, Y: y}, draw.XRight)
	}
	columns := vg.Length(len(f.ratioLabels))
	width := ratiosWidth * (1 + columns) / 2 / columns
	f.drawTimes(draw.Crop(c, labelWidth+gap, -columns*width, 0, 0))
	for i := range f.ratioLabels {
		part := c
		part.Min.X = c.Max.X - (columns-vg.Length(i))*width + gap
		part.Max.X = part.Min.X + width - gap
		f.drawRatios(part, i)
	}
}

func (f figure) drawTimes(c draw.Canvas) {
	var values []float64
	for _, r := range f.rows {
		for _, m := range r.times {
			values = append(values, m.low, m.high)
		}
	}
	s := f.drawScale(draw.Crop(c, 0, -gap, 0, 0), f.timeLabel, values)
	for i, r := range f.rows {
		for _, m := range slices.Backward(r.times) { // so that ours lie on top
			s.put(m, styleOf(m.name), middle(c, i))
		}
	}
}

func (f figure) drawRatios(c draw.Canvas, column int) {
	values := []float64{1}
	for _, r := range f.rows {
		values = append(values, r.ratios[column].low, r.ratios[column].high)
	}
	s := f.drawScale(draw.Crop(c, 0, -numberWidth, 0, 0), f.ratioLabels[column], values)
	c.StrokeLine2(chart.Guide().Line(), s.x(1), middle(c, len(f.rows))+rowHeight/2.0, s.x(1), c.Max.Y)
	for i, r := range f.rows {
		y, ratio := middle(c, i), r.ratios[column]
		if style := ratioStyle(ratio.loss); ratio.value > 0 {
			s.put(ratio.mark, style, y)
			chart.Write(c, short(ratio.value)+"×", textSize, style.Color, vg.Point{X: c.Max.X - 2, Y: y}, draw.XRight)
		}
	}
}

// A scale is a logarithmic axis laid across a canvas.
type scale struct {
	canvas draw.Canvas
	axis   plot.Axis
}

func (s scale) x(value float64) vg.Length { return s.canvas.X(s.axis.Norm(value)) }

// drawScale draws grid lines through the rows, and the numbers and the label below them.
func (f figure) drawScale(c draw.Canvas, label string, values []float64) scale {
	s, bottom := scale{c, chart.Axis{Log: true}.Fit(values)}, middle(c, len(f.rows))+rowHeight/2.0
	var free vg.Length // where the last number ends
	for _, tick := range s.axis.Tick.Marker.Ticks(s.axis.Min, s.axis.Max) {
		x, half := s.x(tick.Value), chart.TextWidth(tick.Label, textSize)/2
		if tick.IsMinor() || x-half < free+2 {
			continue
		}
		c.StrokeLine2(draw.LineStyle{Color: color.Gray{0xCC}, Width: 0.4}, x, bottom-2, x, c.Max.Y)
		chart.Write(c, tick.Label, textSize, color.Black, vg.Point{X: x, Y: bottom - 7}, draw.XCenter)
		free = x + half
	}
	c.StrokeLine2(draw.LineStyle{Color: color.Black, Width: 0.5}, c.Min.X, bottom, c.Max.X, bottom)
	chart.Write(c, label, textSize, color.Black, vg.Point{X: c.Center().X, Y: bottom - 17}, draw.XCenter)
	return s
}

func (s scale) put(m mark, style chart.Style, y vg.Length) {
	if !(m.low > 0) {
		return
	}
	s.canvas.StrokeLine2(draw.LineStyle{Color: style.Color, Width: 0.6}, s.x(m.low), y, s.x(m.high), y)
	s.canvas.DrawGlyphNoClip(style.Glyph(), vg.Point{X: s.x(m.value), Y: y})
	if m.beyond {
		chart.Write(s.canvas, "›", textSize, style.Color, vg.Point{X: s.x(m.value) + 4, Y: y}, draw.XLeft)
	}
}
