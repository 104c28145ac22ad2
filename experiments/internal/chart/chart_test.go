package chart_test

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/recorder"

	"github.com/parallelddm/parallel-ddm/experiments/internal/chart"
)

// These tests read a drawing as a person would: they find an axis's labels on
// the page, and check where a mark lies against those.

// A shape is a path that was filled or stroked.
type shape struct {
	ink    color.Color
	filled bool
	points []vg.Point
}

func (s shape) box() vg.Rectangle {
	box := vg.Rectangle{Min: s.points[0], Max: s.points[0]}
	for _, p := range s.points {
		box.Min, box.Max = vg.Point{X: min(box.Min.X, p.X), Y: min(box.Min.Y, p.Y)}, vg.Point{X: max(box.Max.X, p.X), Y: max(box.Max.Y, p.Y)}
	}
	return box
}

func (s shape) middle() vg.Point { return s.box().Min.Add(s.box().Max).Scale(0.5) }

// A label is a line of text, with the point that it is centred on.
type label struct {
	text   string
	middle vg.Point
	width  vg.Length
}

type page struct {
	t      *testing.T
	shapes []shape
	labels []label
}

func drawn(t *testing.T, panels ...chart.Panel) page {
	return drawnSheet(t, chart.Sheet{Width: chart.PageWidth, PanelHeight: 3 * vg.Inch, Panels: panels})
}

func drawnSheet(t *testing.T, sheet chart.Sheet) page {
	var canvas recorder.Canvas
	width, height := sheet.Size()
	sheet.Draw(draw.NewCanvas(&canvas, width, height))
	p := page{t: t}
	var ink color.Color
	add := func(path vg.Path, filled bool) {
		s := shape{ink: ink, filled: filled}
		for _, part := range path {
			if part.Type != vg.CloseComp {
				s.points = append(s.points, part.Pos)
			}
		}
		p.shapes = append(p.shapes, s)
	}
	for _, action := range canvas.Actions {
		switch a := action.(type) {
		case *recorder.SetColor:
			ink = a.Color
		case *recorder.Fill:
			add(a.Path, true)
		case *recorder.Stroke:
			add(a.Path, false)
		case *recorder.FillString:
			width := chart.TextWidth(a.String, a.Size)
			p.labels = append(p.labels, label{a.String, a.Point.Add(vg.Point{X: width / 2, Y: 0.35 * a.Size}), width})
		}
	}
	return p
}

// at returns the middle of the one label with that text.
func (p page) at(text string) vg.Point {
	p.t.Helper()
	found := slices.DeleteFunc(slices.Clone(p.labels), func(l label) bool { return l.text != text })
	if len(found) != 1 {
		p.t.Fatalf("%d labels %q among %v", len(found), text, p.labels)
	}
	return found[0].middle
}

func (p page) in(ink color.Color, filled bool) []shape {
	return slices.DeleteFunc(slices.Clone(p.shapes), func(s shape) bool { return s.ink != ink || s.filled != filled })
}

// under returns the last shape that was filled at a point.
func (p page) under(at vg.Point) shape {
	p.t.Helper()
	for _, s := range slices.Backward(p.shapes) {
		if b := s.box(); s.filled && b.Min.X < at.X && at.X < b.Max.X && b.Min.Y < at.Y && at.Y < b.Max.Y {
			return s
		}
	}
	p.t.Fatalf("nothing is filled at %v", at)
	return shape{}
}

// near allows for gonum centring a label by its line's height, and not by its digits.
func (p page) near(what string, got, want vg.Length) {
	p.t.Helper()
	if !(math.Abs(float64(got-want)) < 1.5) {
		p.t.Errorf("%s is at %.1f, want %.1f", what, got, want)
	}
}

func between(from, to vg.Length, share float64) vg.Length { return from + vg.Length(share)*(to-from) }

// square has a marker whose middle is that of its box.
func square(hex uint32, points ...chart.Point) chart.Series {
	return chart.Series{Style: chart.Style{Color: chart.RGB(hex), Marker: chart.Marker{Corners: 4}}, Points: points}
}

func point(x, y float64) chart.Point { return chart.Point{X: x, Y: y, Low: y, High: y} }

func TestAPointLiesAtItsValues(t *testing.T) {
	for name, test := range map[string]struct {
		log            bool
		xs, ys         [2]string // two labels on each axis
		shareX, shareY float64   // of the way from the first label to the second
	}{
		"linear":      {false, [2]string{"200", "400"}, [2]string{"2", "4"}, 0.25, 0.5},
		"logarithmic": {true, [2]string{"100", "1,000"}, [2]string{"1", "10"}, math.Log10(2.5), math.Log10(3)},
	} {
		t.Run(name, func(t *testing.T) {
			s := square(0x123456, point(100, 1), point(250, 3), point(1000, 10))
			p := drawn(t, chart.Lines{X: chart.Axis{Log: test.log}, Y: chart.Axis{Log: test.log}, Series: []chart.Series{s}})
			marker, line := p.in(s.Style.Color, true)[1].middle(), p.in(s.Style.Color, false)[0]
			p.near("x", marker.X, between(p.at(test.xs[0]).X, p.at(test.xs[1]).X, test.shareX))
			p.near("y", marker.Y, between(p.at(test.ys[0]).Y, p.at(test.ys[1]).Y, test.shareY))
			p.near("the line's x", line.points[1].X, marker.X)
			p.near("the line's y", line.points[1].Y, marker.Y)
		})
	}
}

func TestAnErrorBarSpansTheInterval(t *testing.T) {
	s := square(0x123456, chart.Point{X: 400, Y: 5, Low: 4, High: 8})
	p := drawn(t, chart.Lines{Series: []chart.Series{s}})
	bar := p.in(s.Style.Color, false)[0]
	p.near("the bar", bar.middle().X, p.at("400").X)
	p.near("its foot", bar.box().Min.Y, p.at("4").Y)
	p.near("its head", bar.box().Max.Y, p.at("8").Y)
}

func TestALineThatLeavesTheScaleIsNamed(t *testing.T) {
	leaves, beyond, within := square(0x123456, point(100, 2), point(400, 1234)), square(0x222222, point(100, 50)), square(0x333333, point(100, 3))
	leaves.Label, beyond.Label, within.Label = "slow", "slower", "fast"
	p := drawn(t, chart.Lines{Y: chart.Axis{Max: 10}, Series: []chart.Series{leaves, beyond, within}})
	end := p.in(leaves.Style.Color, false)[1].box().Max.Y // the first line is the legend's
	p.near("the line's end", end, between(p.at("2").Y, p.at("10").Y, 8.5/8))
	if first, second := p.at("slow ↑ to 1,230").Y, p.at("slower ↑ to 50").Y; second < end+3 || first < second+7 {
		t.Errorf("the names at %v and %v should stand apart, above the data's end at %v", first, second, end)
	}
	if slices.ContainsFunc(p.labels, func(l label) bool { return strings.HasPrefix(l.text, "fast ") }) {
		t.Error("a line within the scale is named")
	}
	within.Points = append(within.Points, point(200, 0))
	drawn(t, chart.Lines{Y: chart.Axis{Log: true}, Series: []chart.Series{within}}).at("fast ↓ to 0")
}

func grey(ink color.Color) int { return int(color.GrayModel.Convert(ink).(color.Gray).Y) }

func TestNoTwoAlgorithmsShareAColourAMarkerOrADash(t *testing.T) {
	owner := map[string]string{}
	for _, name := range []string{"bf", "grid", "sbm", "sbm-bitset", "psbm", "itm", "itm-bulk", "sweep"} {
		s := chart.StyleOf(name)
		for _, look := range []string{fmt.Sprint("colour", s.Color), fmt.Sprint("marker", s.Marker), fmt.Sprint("dash", s.Line().Dashes)} {
			if other, taken := owner[look]; taken {
				t.Errorf("%s and %s share the %s", name, other, look)
			}
			owner[look] = name
		}
	}
	for i := range 30 {
		owner[fmt.Sprint(i)] = fmt.Sprint("mine", i)
	}
	for _, name := range owner {
		if shade := grey(chart.StyleOf(name).Color); shade > 175 {
			t.Errorf("%s is too pale in grey: %d", name, shade)
		}
	}
}

func TestTheCurvesOfFigure5DifferInLightnessAndMarker(t *testing.T) {
	for _, name := range []string{"published-itm", "itm-bulk"} {
		for _, pair := range [][2]int{{0, 1}, {0, 2}, {1, 2}} {
			a, b := chart.StyleOf(name).Variant(pair[0]), chart.StyleOf(name).Variant(pair[1])
			if gap := grey(a.Color) - grey(b.Color); max(gap, -gap) < 25 || a.Marker == b.Marker {
				t.Errorf("the variants %v of %s are %v and %v", pair, name, a, b)
			}
		}
	}
}

func TestASqueezedAxisGivesWhatLiesBeyondAThird(t *testing.T) {
	s := square(0x123456, point(7, 100))
	p := drawn(t, chart.Lines{X: chart.Axis{Squeeze: 2, Ticks: []float64{1, 2, 12}}, Bands: []chart.Band{{To: 12}}, Series: []chart.Series{s}})
	p.near("the end", p.at("12").X, between(p.at("1").X, p.at("2").X, 2))
	p.near("the point", p.in(s.Style.Color, true)[0].middle().X, between(p.at("2").X, p.at("12").X, 0.5))
}

func TestANarrowSheetStacksItsPanelsAndKeepsItsTextSize(t *testing.T) {
	panel := func(title string) chart.Panel { return chart.Lines{Title: title} }
	sheet := chart.Sheet{Width: chart.PageWidth, PanelHeight: 2 * vg.Inch, Panels: []chart.Panel{panel("one"), panel("two"), panel("three")}}
	wide, narrow := drawnSheet(t, sheet.WithWidth(chart.PageWidth)), drawnSheet(t, sheet.WithWidth(chart.ColumnWidth))
	wide.near("the last title, side by side", wide.at("three").Y, wide.at("one").Y)
	narrow.near("the last title, stacked", narrow.at("three").X, narrow.at("one").X)
	for _, l := range narrow.labels {
		if l.width < chart.TextWidth(l.text, 7) {
			t.Errorf("%q is smaller than 7 points", l.text)
		}
	}
}

func TestASkippedPointIsMarkedAboveTheData(t *testing.T) {
	s := square(0x123456, point(100, 10))
	s.Skipped = []float64{400}
	p := drawn(t, chart.Lines{Series: []chart.Series{s}})
	cross := p.in(s.Style.Color, false)[0]
	p.near("the cross", cross.middle().X, p.at("400").X)
	if cross.box().Min.Y <= p.in(s.Style.Color, true)[0].box().Max.Y {
		t.Error("the cross could be taken for a value")
	}
}

func TestSharedPanelsHaveOneScale(t *testing.T) {
	low, high := square(0x111111, point(1, 3)), square(0x222222, point(1, 3), point(2, 90))
	p := drawn(t, chart.ShareY([]chart.Lines{{Series: []chart.Series{low}}, {Series: []chart.Series{high}}})...)
	p.near("the same value", p.in(low.Style.Color, true)[0].middle().Y, p.in(high.Style.Color, true)[0].middle().Y)
}

func TestPointsOverCategories(t *testing.T) {
	first, second := square(0x111111, point(1, 3)), square(0x222222, point(1, 4))
	panel := chart.Lines{X: chart.Axis{Categories: []string{"a", "b", "c"}}, Series: []chart.Series{first, second}}
	p := drawn(t, panel)
	p.near("the first series", p.in(first.Style.Color, true)[0].middle().X, between(p.at("b").X, p.at("a").X, 0.2))
	p.near("the second", p.in(second.Style.Color, true)[0].middle().X, between(p.at("b").X, p.at("c").X, 0.2))

	panel.Steps = true
	p = drawn(t, panel)
	p.near("a step", p.in(first.Style.Color, true)[0].middle().X, p.at("b").X)
}

func TestABandCoversItsRange(t *testing.T) {
	bands := []chart.Band{{Label: "few", From: 0, To: 4, Color: chart.RGB(0x111111)}, {Label: "many", From: 4, To: 9, Color: chart.RGB(0x222222)}}
	p := drawn(t, chart.Lines{X: chart.Axis{Ticks: []float64{4, 8}}, Bands: bands})
	box := p.under(p.at("many")).box()
	p.near("its start", box.Min.X, p.at("4").X)
	p.near("its end", box.Max.X, between(p.at("4").X, p.at("8").X, 1.25))
}

func TestABarIsSplitByItsShares(t *testing.T) {
	bars := []chart.Dot{{Label: "upper", Bar: []float64{25, 75}}, {Label: "lower", Bar: []float64{90, 10}}}
	p := drawn(t, chart.Dots{Parts: []string{"build", "scan"}, Dots: append([]chart.Dot{{Heading: "both"}}, bars...), Span: []float64{100}})
	for _, bar := range bars {
		last := p.under(vg.Point{X: p.at("100").X - 2, Y: p.at(bar.Label).Y}).box()
		p.near(bar.Label+"'s last part", last.Min.X, between(p.at("0").X, p.at("100").X, bar.Bar[0]/100))
		p.near("its end", last.Max.X, p.at("100").X)
	}
	p.near("the first bar, below its heading", p.at("upper").Y, between(p.at("both").Y+1, p.at("lower").Y, 0.5))
}

func TestADotsErrorBarSpansTheInterval(t *testing.T) {
	style := square(0x123456).Style
	p := drawn(t, chart.Dots{Dots: []chart.Dot{{Label: "row", Style: style, Value: 5, Low: 4, High: 8}, {Label: "next"}}})
	bar := p.in(style.Color, false)[0]
	p.near("the bar", bar.middle().Y, p.at("row").Y)
	p.near("its start", bar.box().Min.X, p.at("4").X)
	p.near("its end", bar.box().Max.X, p.at("8").X)
}

func TestAHeatMapColoursTheCellAtItsValues(t *testing.T) {
	p := drawn(t, chart.Surface{X: []float64{11, 12}, Y: []float64{21, 22}, Z: [][]float64{{0, 4}, {8, 0}}}.HeatMap())
	if p.near("the largest value", p.at("8.00").X, p.at("12").X); p.at("22").Y < p.at("21").Y {
		t.Error("the rows are upside down")
	}
	darkest, middle, brightest := chart.RGB(0x440154), chart.RGB(0x21918C), chart.RGB(0xFDE725)
	for cell, want := range map[[2]string]color.RGBA{{"11", "21"}: darkest, {"11", "22"}: middle, {"12", "21"}: brightest} {
		if got := p.under(vg.Point{X: p.at(cell[0]).X, Y: p.at(cell[1]).Y}).ink; got != want {
			t.Errorf("cell %v is %v, want %v", cell, got, want)
		}
	}
}

func TestASurfaceRisesWithItsValues(t *testing.T) {
	facet := func(z float64) (page, []vg.Point) {
		p := drawn(t, chart.Surface{X: []float64{100, 300}, Y: []float64{20, 50}, Z: [][]float64{{0, 8}, {z, 0}}})
		last := slices.DeleteFunc(slices.Clone(p.shapes), func(s shape) bool { return !s.filled || len(s.points) != 4 })
		return p, last[len(last)-1].points
	}
	_, flat := facet(0)
	p, raised := facet(4)
	const ofLargestX = 1
	p.near("the rise", raised[ofLargestX].Y-flat[ofLargestX].Y, p.at("6").Y-p.at("2").Y)
	if raised[ofLargestX].X <= raised[0].X || raised[0] != flat[0] {
		t.Errorf("the corner at the largest X should be on the right, and move alone: %v became %v", flat, raised)
	}
}

func TestACellStandsInItsRowAndColumn(t *testing.T) {
	p := drawn(t, chart.Grid{Columns: []string{"left", "right"}, Rows: []string{"top", "bottom"}, Cells: [][]chart.Cell{
		{{Value: 18.2, Color: chart.RGB(0xFF0000)}, {Value: 0.48, Color: chart.RGB(0x0000FF)}}, {{Value: 0.999}, {Value: math.NaN()}},
	}})
	p.at("skipped")
	for _, want := range []struct {
		text, column, row string
		redOverBlue       int
	}{{"18", "left", "top", 1}, {"0.48", "right", "top", -1}, {"1.0", "left", "bottom", 0}} {
		at := p.at(want.text)
		p.near(want.text+"'s x", at.X, p.at(want.column).X)
		p.near(want.text+"'s y", at.Y, p.at(want.row).Y)
		if ink := p.under(at).ink.(color.RGBA); cmp.Compare(ink.R, ink.B) != want.redOverBlue {
			t.Errorf("%s stands on %v", want.text, ink)
		}
	}
	if p.at("top").Y <= p.at("bottom").Y {
		t.Error("the rows are upside down")
	}
}

func TestLongTextStaysOnTheSheet(t *testing.T) {
	long := strings.Repeat("several words ", 8)
	p := drawnSheet(t, chart.Sheet{
		Width: chart.ColumnWidth, Heading: long, Notes: []string{long, strings.Repeat("x", 200)}, PanelHeight: vg.Inch,
		Panels: []chart.Panel{chart.Lines{Title: long, Series: []chart.Series{{Label: long}}}},
	})
	if len(p.labels) < 3 {
		t.Fatalf("want a heading and a note of several lines, got %v", p.labels)
	}
	for _, l := range p.labels {
		if l.middle.X < l.width/2 || l.middle.X+l.width/2 > chart.ColumnWidth {
			t.Errorf("%q is cut off", l.text)
		}
	}
}

func TestNumber(t *testing.T) {
	for v, want := range map[float64]string{0: "0", 0.30000000000000004: "0.3", 500_000: "500,000", -123_456.5: "-123,456.5", 1e6: "1,000,000"} {
		if got := chart.Number(v); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
