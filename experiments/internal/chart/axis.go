package chart

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
)

// An Axis is linear from zero unless it says otherwise.
type Axis struct {
	Label      string
	Log        bool
	Signed     bool      // a linear axis goes below zero if the data does
	Tight      bool      // a linear axis starts just below the data
	Max        float64   // if positive, a linear axis cuts the data off here, and each series that goes beyond is named
	Squeeze    float64   // if positive, what lies beyond it on a linear axis gets only the last third
	Ticks      []float64 // nil for automatic ones
	Categories []string  // if set, a coordinate is an index into it
}

// endMargin is how far a linear axis goes beyond its highest value, as a factor.
const endMargin = 1.05

// apply fits the axis of a plot to the values, leaving the given share of it free at the high end.
func (a Axis) apply(axis *plot.Axis, values []float64, headroom float64) {
	axis.Label.Text = a.Label
	values = list.Where(values, a.shows)
	if len(values) == 0 {
		values = []float64{1}
	}
	low, high := slices.Min(values), slices.Max(values)
	if a.Max > 0 {
		high = a.Max
	}
	var ticks []plot.Tick
	switch {
	case a.Categories != nil:
		axis.Min, axis.Max = -0.5, float64(len(a.Categories))-0.5
		for i, name := range a.Categories {
			ticks = append(ticks, plot.Tick{Value: float64(i), Label: name})
		}
	case a.Log:
		margin := math.Pow(max(high/low, 10), 0.05)
		low, high = low/margin, high*margin
		axis.Min, axis.Max = low, low*math.Pow(high/low, 1/(1-headroom))
		axis.Scale, ticks = plot.LogScale{}, logTicks(low, high)
	default:
		if high <= 0 {
			high = 1
		}
		axis.Min, axis.Max = 0, high*endMargin/(1-headroom)
		if a.Signed && low < 0 {
			axis.Min = low - 0.05*high
		}
		if a.Tight && low < high {
			axis.Min, axis.Max = low-0.07*(high-low), high+0.07*(high-low)
		}
		ticks = labelled(linearTicks(axis.Min, high*endMargin))
	}
	if a.Squeeze > 0 {
		axis.Scale = squeezed(a.Squeeze)
	}
	if a.Ticks != nil {
		ticks = labelled(a.Ticks)
	}
	axis.Tick.Marker = plot.ConstantTicks(ticks)
}

// squeezed is the scale of an axis whose last third starts at this value.
type squeezed float64

// Normalize implements [plot.Normalizer].
func (s squeezed) Normalize(low, high, x float64) float64 {
	at := float64(s)
	if x <= at {
		return 2 * (x - low) / (at - low) / 3
	}
	return (2 + (x-at)/(high-at)) / 3
}

// thinLabels leaves a numbered tick without its label if that would run into the one before.
func thinLabels(axis *plot.Axis, length vg.Length) {
	ticks := slices.Clone(axis.Tick.Marker.Ticks(axis.Min, axis.Max))
	end := vg.Length(math.Inf(-1))
	for i, tick := range ticks {
		if _, err := strconv.ParseFloat(strings.ReplaceAll(tick.Label, ",", ""), 64); err != nil {
			continue
		}
		at, half := length*vg.Length(axis.Norm(tick.Value)), TextWidth(tick.Label, smallSize)/2
		if at-half < end+2 {
			ticks[i].Label = ""
		} else {
			end = at + half
		}
	}
	axis.Tick.Marker = plot.ConstantTicks(ticks)
}

// shows reports whether v has a place on the axis.
func (a Axis) shows(v float64) bool {
	return !math.IsNaN(v) && !math.IsInf(v, 0) && (v > 0 || !a.Log)
}

// linearTicks returns up to seven round values from low to high.
func linearTicks(low, high float64) (ticks []float64) {
	unit := math.Pow10(int(math.Floor(math.Log10(high-low))) - 1)
	steps := []float64{2 * unit, 5 * unit, 10 * unit, 20 * unit}
	step := steps[max(0, slices.IndexFunc(steps, func(step float64) bool { return (high-low)/step < 6.5 }))]
	for i := math.Ceil(low / step); i*step <= high; i++ {
		ticks = append(ticks, i*step)
	}
	return ticks
}

// logTicks labels powers of ten, and 2 and 5 times them when the range is short.
func logTicks(low, high float64) (ticks []plot.Tick) {
	decades := math.Log10(high / low)
	if decades < 1 {
		return labelled(linearTicks(low, high))
	}
	for power := int(math.Floor(math.Log10(low))); math.Pow10(power) <= high; power++ {
		for multiple := 1; multiple == 1 || multiple < 10 && decades <= 6; multiple++ {
			tick := plot.Tick{Value: float64(multiple) * math.Pow10(power)}
			if multiple == 1 || decades < 2.2 && (multiple == 2 || multiple == 5) {
				tick.Label = Number(tick.Value)
			}
			if tick.Label != "" && (low < 1e-6 || high >= 1e9) && (power < 0 || power > 2) {
				tick.Label = strings.Replace(fmt.Sprintf("%de%d", multiple, power), "-", "−", 1) // the font lacks most superscripts
			}
			ticks = append(ticks, tick)
		}
	}
	return list.Where(ticks, func(tick plot.Tick) bool { return low <= tick.Value && tick.Value <= high })
}

func labelled(values []float64) []plot.Tick {
	return list.Map(values, func(v float64) plot.Tick { return plot.Tick{Value: v, Label: Number(v)} })
}

// Number writes v plainly, with commas between thousands and no rounding noise.
func Number(v float64) string {
	if v == 0 {
		return "0" // also for -0
	}
	text := strings.TrimRight(strings.TrimRight(strconv.FormatFloat(v, 'f', 9, 64), "0"), ".")
	end := strings.IndexByte(text+".", '.')
	for i := end - 3; i > 0 && text[i-1] != '-'; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}

// ThreeDigits is [Number] with three significant digits.
func ThreeDigits(v float64) string { return Number(stats.Round(v, 3)) }
