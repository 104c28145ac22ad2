package report

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/parallelddm/parallel-ddm/experiments/internal/chart"
	"github.com/parallelddm/parallel-ddm/experiments/internal/derived"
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
	times  []chart.Dot
	ratios []chart.Dot // one for each label
}

func (f figure) sheet(banner string) derived.Sheet {
	times := chart.Dots{X: chart.Axis{Label: f.timeLabel, Log: true}, LongLabels: true}
	for _, r := range f.rows {
		times.Dots = append(times.Dots, chart.Dot{Label: r.label, Value: math.NaN(), Others: r.times})
	}
	panels := []chart.Panel{times}
	for column, label := range f.ratioLabels {
		ratios := chart.Dots{X: chart.Axis{Label: label, Log: true}, Span: []float64{1}, Guide: 1}
		for _, r := range f.rows {
			ratios.Dots = append(ratios.Dots, r.ratios[column])
		}
		panels = append(panels, ratios)
	}
	const timesWidth = 2.3 // in columns of ratios
	shares := slices.Repeat([]vg.Length{1 / (timesWidth + vg.Length(len(f.ratioLabels)))}, len(panels))
	shares[0] *= timesWidth
	sheet := chart.Sheet{Width: chart.PageWidth, Shares: shares, Banner: banner, Panels: panels, Notes: f.notes}
	return derived.Sheet{Sheet: sheet.WithWidth(chart.PageWidth)} // which gives the rows their height
}
