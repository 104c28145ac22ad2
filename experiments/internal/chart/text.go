package chart

import (
	"image/color"
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
)

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

// Write draws one line of text. Its baseline is placed so that digits are
// centred on at.Y; align is 0 for left, -0.5 for centre and -1 for right.
func Write(c draw.Canvas, line string, size vg.Length, ink color.Color, at vg.Point, align draw.XAlignment) {
	if line != "" {
		c.SetColor(ink)
		c.FillString(font.DefaultCache.Lookup(sans(size), size), at.Add(vg.Point{X: vg.Length(align) * TextWidth(line, size), Y: -0.35 * size}), printable(line))
	}
}

// writeTurned centres an axis label on a point, at an angle.
func writeTurned(c draw.Canvas, label string, at vg.Point, angle float64) {
	c.Push()
	defer c.Pop()
	c.Translate(at)
	c.Rotate(angle)
	Write(c, label, labelSize, color.Black, vg.Point{}, draw.XCenter)
}

// TextWidth returns the width of a line that Write draws.
func TextWidth(line string, size vg.Length) vg.Length {
	face := font.DefaultCache.Lookup(sans(size), size)
	return face.Width(printable(line))
}

func newPlot(title string) *plot.Plot {
	p := plot.New()
	p.BackgroundColor = nil
	p.Title.Text = title
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Tick.Label.Font, axis.Tick.Length = sans(smallSize), 3
		axis.Padding = 0
	}
	return p
}

// printable replaces the characters that XML forbids, or that would break or reverse a line.
func printable(line string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) {
			return r
		}
		return '□'
	}, line)
}

// shortened cuts the middle out of a line that is wider than width. Long names often differ only at one end.
func shortened(line string, size, width vg.Length) string {
	runes := []rune(line)
	for keep := min(len(runes)/2, 200); keep > 0 && TextWidth(line, size) > width; keep-- {
		line = string(runes[:keep]) + "…" + string(runes[len(runes)-keep:])
	}
	return line
}

// paragraph breaks text into lines no wider than width.
func paragraph(words string, size, width vg.Length) []string {
	const glued = "\x00=\x00" // keeps "N = 500" on one line
	fields := list.Map(strings.Fields(strings.ReplaceAll(words, " = ", glued)), func(word string) string {
		return shortened(strings.ReplaceAll(word, glued, " = "), size, width)
	})
	rows := wrap(fields, width, func(word string) vg.Length { return TextWidth(word+" ", size) })
	return list.Map(rows, func(row []string) string { return strings.Join(row, " ") })
}
