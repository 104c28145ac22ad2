package chart

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Bar is a whole in parts, with a remark at its end.
type Bar struct {
	Group  string // a heading above the first of the bars that share it
	Label  string
	Shares []float64 // per cent, one for each part; nil if the bar was skipped
	Remark string
}

// Bars is a panel of horizontal bars, each split into the same parts.
type Bars struct {
	Title, XLabel string
	Parts         []string
	Bars          []Bar // from the top down
}

// partColor has no green or blue, which stand for ITM and SBM beside the bars.
func partColor(part int) color.RGBA {
	scheme := []uint32{0x777777, 0xEE8866, 0x774488, 0xEEDD88, 0xFFAABB, 0xDDDDDD}
	return RGB(scheme[part%len(scheme)])
}

// rows returns the bars, and one without a label for each heading.
func (b Bars) rows() []Bar {
	var rows []Bar
	for i, bar := range b.Bars {
		if i == 0 || bar.Group != b.Bars[i-1].Group {
			rows = append(rows, Bar{Group: bar.Group})
		}
		rows = append(rows, bar)
	}
	return rows
}

func (b Bars) leastHeight() vg.Length { return 40 + 8.5*vg.Length(len(b.rows())) }

func (b Bars) plot() *plot.Plot {
	p := newPlot(b.Title)
	var labels []string
	for _, bar := range slices.Backward(b.rows()) {
		labels = append(labels, bar.Label)
	}
	const roomForRemarks = 0.3
	Axis{Label: b.XLabel, Ticks: []float64{0, 50, 100}}.apply(&p.X, []float64{100}, roomForRemarks)
	Axis{Categories: labels}.apply(&p.Y, nil, 0)
	p.Y.Tick.Length = 0
	p.Add(painter(b.draw))
	return p
}

func (b Bars) draw(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	half := min(6, 0.36*(y(1)-y(0)))
	rows := b.rows()
	for i, bar := range rows {
		middle, sum := y(float64(len(rows)-1-i)), 0.0
		if bar.Label == "" {
			Write(c, bar.Group, smallSize, color.Black, vg.Point{X: x(50), Y: middle - 1}, draw.XCenter)
			continue
		}
		for part, share := range bar.Shares {
			FillBox(c, partColor(part), x(sum), middle-half, x(sum+share), middle+half)
			sum += share
		}
		if bar.Shares == nil {
			cross(c, color.Black, vg.Point{X: x(50), Y: middle})
		}
		Write(c, bar.Remark, smallSize, color.Black, vg.Point{X: x(100) + 3, Y: middle}, draw.XLeft)
	}
}

func (b Bars) keys() []key {
	var keys []key
	for part, name := range b.Parts {
		keys = append(keys, boxKey(name, partColor(part)))
	}
	if slices.ContainsFunc(b.Bars, func(bar Bar) bool { return bar.Shares == nil }) {
		keys = append(keys, skippedKey())
	}
	return keys
}
