package chart

import (
	"image/color"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
)

// A Panel is one plot of a sheet.
type Panel interface {
	plot() *plot.Plot
	keys() []key
}

// A Sheet is a figure: a legend, rows of panels below it, and notes below those.
type Sheet struct {
	Width, PanelHeight vg.Length
	Columns            int         // at most; 0 puts all panels in one row
	Shares             []vg.Length // of the width, one for each column and adding up to 1; nil for equal ones
	Banner             string      // a warning, on a coloured strip
	Heading            string      // above the legend
	Panels             []Panel
	Notes              []string
}

const (
	margin     = 3
	lineHeight = 9.5
	keyWidth   = 28 // shows the dash on both sides of the marker
	keyGap     = 9
	panelGap   = 9

	leastPanelWidth  = 2.2 * vg.Inch
	leastPanelHeight = 1.3 * vg.Inch
	mostStackHeight  = 7.8 * vg.Inch // so that a legend and a caption fit on the page too
)

// A key is an entry of the legend. One without a label is left out.
type key struct {
	label string
	draw  func(c draw.Canvas, middle vg.Point)
	rank  int // the keys of one rank stand together, whichever panel has them first
}

const (
	ofSeries = iota
	ofColours
	afterSeries
)

func lineKey(label string, style Style, joined bool) key {
	return key{label, func(c draw.Canvas, at vg.Point) {
		if joined {
			c.StrokeLine2(style.Line(), at.X-keyWidth/2, at.Y, at.X+keyWidth/2, at.Y)
		} else {
			at.X += keyWidth/2 - 4
		}
		c.DrawGlyphNoClip(style.Glyph(), at)
	}, ofSeries}
}

func boxKey(label string, look Cell) key {
	return key{label, func(c draw.Canvas, at vg.Point) { drawCell(c, look, at.Add(vg.Point{X: 8}), vg.Point{X: 6, Y: 3.5}) }, ofColours}
}

func skippedKey(label string) key {
	return key{label, func(c draw.Canvas, at vg.Point) { cross(c, color.Black, at.Add(vg.Point{X: keyWidth/2 - 4})) }, afterSeries}
}

func (k key) width() vg.Length { return keyWidth + 3 + TextWidth(k.label, labelSize) + keyGap }

// legend returns the panels' distinct keys, in rows that fit the sheet.
func (s Sheet) legend() [][]key {
	var keys []key
	seen := map[string]bool{"": true}
	for _, k := range slices.Concat(list.Map(s.Panels, Panel.keys)...) {
		if !seen[k.label] {
			seen[k.label] = true
			keys = append(keys, key{shortened(k.label, labelSize, s.Width-keyWidth-keyGap-3), k.draw, k.rank})
		}
	}
	slices.SortStableFunc(keys, func(a, b key) int { return a.rank - b.rank })
	return wrap(keys, s.Width, key.width)
}

// wrap breaks items into rows no wider than width.
func wrap[T any](items []T, width vg.Length, widthOf func(T) vg.Length) [][]T {
	var rows [][]T
	var used vg.Length
	for _, item := range items {
		if used += widthOf(item); rows == nil || used > width {
			rows, used = append(rows, nil), widthOf(item)
		}
		rows[len(rows)-1] = append(rows[len(rows)-1], item)
	}
	return rows
}

// WithWidth lays the sheet out anew, with text of the same size. Panels that
// would be too narrow side by side go below one another.
func (s Sheet) WithWidth(width vg.Length) Sheet {
	_, before := s.grid()
	s.Columns = max(1, min(before, int(width/leastPanelWidth)))
	if s.Columns == 1 && before > 1 && len(s.Panels) > 2 {
		lower := min(0.75*s.PanelHeight, mostStackHeight/vg.Length(len(s.Panels)))
		s.PanelHeight = max(lower, min(s.PanelHeight, leastPanelHeight))
	}
	if before == 1 && width > s.Width {
		s.PanelHeight *= vg.Length(math.Sqrt(float64(width / s.Width)))
	}
	for _, panel := range s.Panels {
		if tall, ok := panel.(interface{ leastHeight() vg.Length }); ok {
			s.PanelHeight = max(s.PanelHeight, tall.leastHeight())
		}
	}
	s.Width = width
	return s
}

func (s Sheet) grid() (rows, columns int) {
	columns = max(1, len(s.Panels))
	if s.Columns > 0 {
		columns = min(columns, s.Columns)
	}
	return (len(s.Panels) + columns - 1) / columns, columns
}

// A strip is a part of a sheet, as wide as that.
type strip struct {
	height vg.Length
	draw   func(draw.Canvas)
}

// strips lays the sheet out from the top down.
func (s Sheet) strips() []strip {
	text := func(words string, size vg.Length, ink, paper uint32, align draw.XAlignment) []strip {
		return list.Map(paragraph(words, size, s.Width-2*margin), func(line string) strip {
			return strip{1.35 * size, func(c draw.Canvas) {
				FillBox(c, RGB(paper), c.Min.X, c.Min.Y, c.Max.X, c.Max.Y)
				Write(c, line, size, RGB(ink), vg.Point{X: c.X(-float64(align)), Y: c.Center().Y}, align)
			}}
		})
	}
	rows, _ := s.grid()
	return slices.Concat(
		text(s.Banner, titleSize, 0x000000, 0xFFF1C2, draw.XCenter),
		text(s.Heading, titleSize, 0x000000, 0xFFFFFF, draw.XCenter),
		list.Map(s.legend(), legendStrip),
		[]strip{{vg.Length(rows)*s.PanelHeight + 2*margin, func(c draw.Canvas) { s.drawPanels(draw.Crop(c, 0, 0, margin, -margin)) }}},
		text(strings.Join(s.Notes, " "), smallSize, 0x444444, 0xFFFFFF, draw.XLeft),
	)
}

func legendStrip(row []key) strip {
	return strip{lineHeight + 2, func(c draw.Canvas) {
		at := c.Center().Add(vg.Point{X: keyGap / 2})
		for _, k := range row {
			at.X -= k.width() / 2
		}
		for _, k := range row {
			k.draw(c, at.Add(vg.Point{X: keyWidth / 2}))
			Write(c, k.label, labelSize, color.Black, at.Add(vg.Point{X: keyWidth + 3}), draw.XLeft)
			at.X += k.width()
		}
	}}
}

// Size returns the width and the height that the sheet needs. Even with no panel, it is as high as the smallest picture.
func (s Sheet) Size() (width, height vg.Length) {
	for _, strip := range s.strips() {
		height += strip.height
	}
	return s.Width, max(height+2*margin, vg.Inch)
}

// Draw draws the sheet on a canvas of its Size.
func (s Sheet) Draw(c draw.Canvas) {
	FillBox(c, color.White, c.Min.X, c.Min.Y, c.Max.X, c.Max.Y)
	c = draw.Crop(c, margin, -margin, 0, -margin)
	for _, strip := range s.strips() {
		c.Min.Y = c.Max.Y - strip.height
		strip.draw(c)
		c.Max.Y = c.Min.Y
	}
}

func (s Sheet) drawPanels(c draw.Canvas) {
	rows, columns := s.grid()
	tiles := draw.Tiles{Rows: rows, Cols: columns, PadX: panelGap, PadY: panelGap}
	for i, panel := range s.Panels {
		tile := tiles.At(c, i%columns, i/columns)
		if len(s.Shares) == columns {
			tile.Max.X = c.Min.X - panelGap
			for _, share := range s.Shares[:i%columns+1] {
				tile.Min.X = tile.Max.X + panelGap
				tile.Max.X += share * (c.Size().X + panelGap)
			}
		}
		drawPlot(tile, panel.plot())
	}
}

// drawPlot centres the title and the labels on the data. Gonum would centre the title
// on the tile, and waste room on a logarithmic axis, where it misjudges the label's place.
func drawPlot(c draw.Canvas, p *plot.Plot) {
	title, xLabel, yLabel := p.Title.Text, p.X.Label.Text, p.Y.Label.Text
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = "", "", ""
	room := func(text string) vg.Length { return vg.Length(min(1, len(text))) * (lineHeight + 3) }
	inner := draw.Crop(c, 1.15*room(yLabel), 0, room(xLabel), -room(title))
	thinLabels(&p.X, p.DataCanvas(inner).Size().X)
	p.Draw(inner)
	data := p.DataCanvas(inner)
	middle := data.Center()
	title = shortened(title, titleSize, c.Size().X)
	Write(c, title, titleSize, color.Black, vg.Point{X: min(middle.X, c.Max.X-TextWidth(title, titleSize)/2), Y: c.Max.Y - lineHeight/2}, draw.XCenter)
	Write(c, xLabel, labelSize, color.Black, vg.Point{X: middle.X, Y: c.Min.Y + lineHeight/2}, draw.XCenter)
	writeTurned(c, yLabel, vg.Point{X: c.Min.X + lineHeight/2, Y: middle.Y}, math.Pi/2)
}
