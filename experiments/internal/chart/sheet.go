package chart

import (
	"image/color"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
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

// A key is an entry of the legend.
type key struct {
	label string
	draw  func(c draw.Canvas, middle vg.Point)
	last  bool // it follows the series, whichever panel has it first
}

func lineKey(s Series, joined bool) key {
	return key{s.Label, func(c draw.Canvas, at vg.Point) {
		if joined {
			c.StrokeLine2(s.Style.Line(), at.X-keyWidth/2, at.Y, at.X+keyWidth/2, at.Y)
		} else {
			at.X += keyWidth/2 - 4
		}
		c.DrawGlyphNoClip(s.Style.Glyph(), at)
	}, false}
}

func boxKey(label string, ink color.Color) key {
	return key{label, func(c draw.Canvas, at vg.Point) { FillBox(c, ink, at.X+2, at.Y-3.5, at.X+keyWidth/2, at.Y+3.5) }, false}
}

func skippedKey() key {
	return key{"skipped", func(c draw.Canvas, at vg.Point) { cross(c, color.Black, at.Add(vg.Point{X: keyWidth/2 - 4})) }, true}
}

func (k key) width() vg.Length { return keyWidth + 3 + TextWidth(k.label, labelSize) + keyGap }

// legend returns the panels' distinct keys, in rows that fit the sheet.
func (s Sheet) legend() [][]key {
	var keys []key
	for _, panel := range s.Panels {
		for _, k := range panel.keys() {
			if !slices.ContainsFunc(keys, func(seen key) bool { return seen.label == k.label }) {
				keys = append(keys, k)
			}
		}
	}
	last := slices.DeleteFunc(slices.Clone(keys), func(k key) bool { return !k.last })
	keys = append(slices.DeleteFunc(keys, func(k key) bool { return k.last }), last...)
	for i, k := range keys {
		keys[i].label = shortened(k.label, labelSize, s.Width-keyWidth-keyGap-3)
	}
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

func (s Sheet) headingLines() []string { return paragraph(s.Heading, titleSize, s.Width-2*margin) }

func (s Sheet) noteLines() []string {
	return paragraph(strings.Join(s.Notes, " "), smallSize, s.Width-2*margin)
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

func (s Sheet) headHeight() vg.Length {
	lines := len(s.legend()) + min(1, len(s.Banner)) + len(s.headingLines())
	return margin + vg.Length(lines)*(lineHeight+2) + 3
}

func (s Sheet) footHeight() vg.Length { return 2*margin + vg.Length(len(s.noteLines()))*lineHeight }

// Size returns the width and the height that the sheet needs.
func (s Sheet) Size() (width, height vg.Length) {
	rows, _ := s.grid()
	return s.Width, s.headHeight() + vg.Length(rows)*s.PanelHeight + s.footHeight()
}

// Draw draws the sheet on a canvas of its Size.
func (s Sheet) Draw(c draw.Canvas) {
	FillBox(c, color.White, c.Min.X, c.Min.Y, c.Max.X, c.Max.Y)
	s.drawHead(c)
	s.drawPanels(draw.Crop(c, margin, -margin, s.footHeight(), -s.headHeight()))
	y := c.Min.Y + s.footHeight() - margin - lineHeight/2
	for _, line := range s.noteLines() {
		Write(c, line, smallSize, RGB(0x444444), vg.Point{X: c.Min.X + margin, Y: y}, draw.XLeft)
		y -= lineHeight
	}
}

func (s Sheet) drawHead(c draw.Canvas) {
	y := c.Max.Y - margin - lineHeight/2
	if s.Banner != "" {
		FillBox(c, RGB(0xFFF1C2), c.Min.X, y-6, c.Max.X, c.Max.Y)
		Write(c, s.Banner, sizeToFit(s.Banner, titleSize, s.Width-2*margin), color.Black, vg.Point{X: c.Center().X, Y: y + 0.5}, draw.XCenter)
		y -= lineHeight + 4
	}
	for _, line := range s.headingLines() {
		Write(c, line, titleSize, color.Black, vg.Point{X: c.Center().X, Y: y}, draw.XCenter)
		y -= lineHeight + 2
	}
	for _, row := range s.legend() {
		x := c.Center().X + keyGap/2
		for _, k := range row {
			x -= k.width() / 2
		}
		for _, k := range row {
			k.draw(c, vg.Point{X: x + keyWidth/2, Y: y})
			Write(c, k.label, labelSize, color.Black, vg.Point{X: x + keyWidth + 3, Y: y}, draw.XLeft)
			x += k.width()
		}
		y -= lineHeight + 2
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
	if title != "" {
		title = shortened(title, titleSize, c.Size().X)
		Write(c, title, titleSize, color.Black, vg.Point{X: min(middle.X, c.Max.X-TextWidth(title, titleSize)/2), Y: c.Max.Y - lineHeight/2}, draw.XCenter)
	}
	if xLabel != "" {
		Write(c, xLabel, labelSize, color.Black, vg.Point{X: middle.X, Y: c.Min.Y + lineHeight/2}, draw.XCenter)
	}
	if yLabel != "" {
		writeTurned(c, yLabel, vg.Point{X: c.Min.X + lineHeight/2, Y: middle.Y}, math.Pi/2)
	}
}
