package show

import (
	"fmt"
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"

	"github.com/parallelddm/parallel-ddm/ddm/draw"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
)

// XYs returns two numeric columns as points for a gonum plot.
func XYs(f frame.Frame, x, y string) plotter.XYs {
	xs, ys := f.Floats(x), f.Floats(y)
	Check(f.Err())
	points := make(plotter.XYs, f.Len())
	for i := range points {
		points[i] = plotter.XY{X: xs[i], Y: ys[i]}
	}
	return points
}

// LogScale makes axes logarithmic, and widens them to round numbers. Call it once the plot has its data.
// An axis that reaches 0 or below cannot be logarithmic: it stays linear, and the cell says so.
func LogScale(axes ...*plot.Axis) {
	for _, axis := range axes {
		if axis.Min > axis.Max { // it has no data, which Plot says
			continue
		}
		if axis.Min <= 0 {
			name := "An axis"
			if axis.Label.Text != "" {
				name = fmt.Sprintf("The axis %q", axis.Label.Text)
			}
			note(fmt.Sprintf("%s stays linear, because it reaches %v. For a logarithmic one, keep only values above 0, "+
				"or raise the axis's Min before calling LogScale.", name, axis.Min))
			continue
		}
		ticks := logTicks(axis.Min, axis.Max)
		axis.Scale, axis.Tick.Marker = plot.LogScale{}, ticks
		axis.Min, axis.Max = ticks[0].Value, ticks[len(ticks)-1].Value
	}
}

// logTicks returns two or more ticks at 1, 2 and 5 times the powers of ten, from at most low to at least high.
func logTicks(low, high float64) plot.ConstantTicks {
	crowded := high/low > 1000
	var ticks plot.ConstantTicks
	for exponent := int(math.Floor(math.Log10(low))) - 1; ; exponent++ {
		for _, digit := range []float64{1, 2, 5} {
			tick := plot.Tick{Value: digit * math.Pow10(exponent)}
			if digit == 1 || !crowded {
				tick.Label = strconv.FormatFloat(tick.Value, 'f', max(0, -exponent), 64)
			}
			if tick.Value <= low {
				ticks = ticks[:0]
			}
			if ticks = append(ticks, tick); tick.Value >= high && len(ticks) > 1 {
				return ticks
			}
		}
	}
}

// LegendBeside returns the plot with its legend on the right of the axes, where it hides no point.
func LegendBeside(p *plot.Plot) draw.Drawer { return legendBeside{*p} }

type legendBeside struct{ plot plot.Plot }

// isEmpty reports whether the picture is a plot that nothing has given a range. Those of package draw may have none, and hide their axes.
func isEmpty(picture draw.Drawer) bool {
	switch p := picture.(type) {
	case *plot.Plot:
		return p.X.Min > p.X.Max && p.X.Width > 0
	case legendBeside:
		return isEmpty(&p.plot)
	}
	return false
}

func (l legendBeside) Draw(c vgdraw.Canvas) {
	const gap = vg.Length(10)
	legend := l.plot.Legend
	legend.Top, legend.Left, legend.YOffs, legend.Padding = true, true, -2*gap, gap/3
	width := legend.Rectangle(c).Size().X

	l.plot.Legend = plot.NewLegend()
	l.plot.Draw(vgdraw.Crop(c, 0, -width-2*gap, 0, 0))
	legend.Draw(vgdraw.Crop(c, c.Size().X-width-gap, 0, 0, 0))
}
