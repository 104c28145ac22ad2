package report

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/parallelddm/parallel-ddm/experiments/internal/chart"
	"github.com/parallelddm/parallel-ddm/experiments/internal/derived"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/raw"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/suite"
)

// A figure has a row for each case. Times are on the left, and one or two columns of ratios on the right.
type figure struct {
	times    chart.Dots
	ratios   []chart.Dots
	notes    []string
	portable bool // it shows the pure Go build
}

// figures returns each figure by the name of its files. One that was not measured has no rows.
func (s summary) figures() map[string]figure {
	return map[string]figure{
		"static":          comparison(s.suite("static"), 1e3, "time on one thread (ms)", "the fastest peer"),
		"static-headline": comparison(list.Where(s.results, func(r result) bool { return r.Headline }), 1e3, "time on one thread (ms)", "the fastest peer"),
		"dynamic":         comparison(s.suite("dynamic"), 1e6, "time per move (µs)", "the peer"),
		"ticks":           comparison(s.suite("ticks"), 1e3, "time per tick on one thread (ms)", "PhysX"),
		"files":           comparison(s.suite("files"), 1e3, "time from start to exit (ms)", "bedtools"),
		"latency":         latency(s.suite("latency")),
		"scaling":         phases(s.results),
	}
}

func newFigure(timeLabel string, ratioLabels []string, notes ...string) figure {
	return figure{times: chart.Dots{X: chart.Axis{Label: timeLabel, Log: true}, LongLabels: true}, notes: notes,
		ratios: list.Map(ratioLabels, func(label string) chart.Dots {
			return chart.Dots{X: chart.Axis{Label: label, Log: true}, Span: []float64{1}, Guide: 1}
		})}
}

func (f *figure) add(label string, times []chart.Dot, ratios ...chart.Dot) {
	f.times.Dots = append(f.times.Dots, chart.Dot{Label: label, Value: math.NaN(), Others: times})
	for i, ratio := range ratios {
		f.ratios[i].Dots = append(f.ratios[i].Dots, ratio)
	}
	f.portable = f.portable || suite.IsPortable(label) || slices.ContainsFunc(times, func(d chart.Dot) bool { return suite.IsPortable(d.Key) })
}

func (s summary) sheet(f figure) derived.Sheet {
	const timesWidth = 2.3 // in columns of ratios
	ratios := list.Where(f.ratios, func(column chart.Dots) bool { return len(column.Dots) > 0 })
	share := 1 / (timesWidth + vg.Length(len(ratios)))
	sheet := chart.Sheet{Width: chart.PageWidth, Panels: []chart.Panel{f.times}, Shares: []vg.Length{timesWidth * share},
		Notes: append(f.notes, fmt.Sprintf("Measured on %s (%s).", s.Host.CPU, s.VectorPath))}
	for _, column := range ratios {
		sheet.Panels, sheet.Shares = append(sheet.Panels, column), append(sheet.Shares, share)
	}
	if f.portable {
		sheet.Notes = append(sheet.Notes, s.portableNote())
	}
	if s.Quick {
		sheet.Banner = quickWarning
	}
	return derived.Sheet{Sheet: sheet.WithWidth(chart.PageWidth)} // which gives the rows their height
}

// point gives our contenders the look that they have in the analysis, and the others its plain ones.
func point(name string, value float64) chart.Dot {
	sweep, dynamic := chart.StyleOf("sweep"), chart.StyleOf("dynamic")
	marked := func(like chart.Style, marker chart.Marker) chart.Style {
		return chart.Style{Color: like.Color, Marker: marker}
	}
	style, known := map[string]chart.Style{
		"sweep": sweep, "sweep, pure Go": sweep.Variant(1),
		"ddm": sweep, "ddm --threads 1": sweep.Variant(1),
		"2 threads": sweep, "1 thread": sweep.Variant(1),
		"dynamic": dynamic, "dynamic, pure Go": dynamic.Variant(1), "dynamic, N = 50,000": dynamic.Variant(1), "dynamic, N = 5,000,000": dynamic.Variant(2),
		"median tick": dynamic, "worst tick": dynamic.Variant(1), "load": chart.Plain(1),
		"cgal": chart.Plain(0), "boost": chart.Plain(1),
		"bedtools": chart.Plain(0), "bedtools -sorted": chart.Plain(1),
		"physx": chart.Plain(0), "physx, all dynamic": chart.Plain(1),
		"biogo":                marked(chart.Plain(2), chart.Marker{Corners: 4, Turned: true, Hollow: true}),
		"superintervals":       marked(chart.StyleOf("itm"), chart.Marker{Corners: 4}),
		"coitrees":             marked(chart.StyleOf("sbm"), chart.Marker{Corners: 3, Turned: true, Hollow: true}),
		"packed_spatial_index": marked(chart.StyleOf("itm"), chart.Marker{Corners: 4, Hollow: true}),
		"static_aabb2d_index":  marked(chart.StyleOf("grid"), chart.Marker{Corners: 3, Turned: true}),
	}[name]
	if !known { // a yardstick
		style = marked(chart.Guide(), chart.Marker{Corners: 4, Star: true, Turned: true})
	}
	return chart.Dot{Key: name, Style: style, Value: value}
}

const lossNote = "A hollow orange ratio is below 1."

// ratio is a dot with its value written beside it.
func ratio(value float64) chart.Dot {
	d := chart.Dot{Value: value, Style: chart.Style{Color: chart.StyleOf("sweep").Color, Marker: chart.Marker{Corners: 12}}}
	if value > 0 {
		d.Remark = short(value) + "×"
	}
	if value < 1 {
		d.Style.Color, d.Style.Marker.Hollow = chart.StyleOf("bf").Color, true
	}
	return d
}

func (o outcome) dot() chart.Dot {
	d := ratio(o.value)
	d.Low, d.High, d.Beyond = o.low, o.high, o.beyond != ""
	return d
}

// comparison shows each contender's time, each case's first ratio, and the pure Go build's speedup if it was measured.
func comparison(results []result, unit float64, timeLabel, rival string) figure {
	f := newFigure(timeLabel, []string{"speedup over " + rival, "the same in pure Go"},
		"Medians; lines span all calls.", lossNote, "› marks a contender that was cut off.")
	for _, r := range results {
		times := list.Map(list.Where(r.timings, func(t timing) bool { return t.Status != raw.Skipped }), func(t timing) chart.Dot {
			d := point(t.Contender, unit*t.Seconds)
			d.Low, d.High, d.Beyond = unit*t.least, unit*t.most, t.Status == raw.CutOff
			return d
		})
		portable := list.Where(r.outcomes, func(o outcome) bool { return o.Measure == suite.Speedup && suite.IsPortable(o.Of) })
		f.add(r.Title, times, list.Map(slices.Concat(r.outcomes[:1], portable), outcome.dot)...)
	}
	return f
}

// latency has a row for each contender.
func latency(results []result) figure {
	f := newFigure("time (ms)", []string{"worst tick over median"}, list.Map(results, func(r result) string {
		return r.Title + ": the first thousand ticks after loading, on one thread unless stated."
	})...)
	for _, o := range outcomes(results) {
		if t := o.ours; t.Status == raw.OK {
			f.add(o.Of, []chart.Dot{point("median tick", 1e3*t.MedianTickSeconds), point("worst tick", 1e3*t.WorstTickSeconds), point("load", 1e3*t.LoadSeconds)}, o.dot())
		}
	}
	return f
}

// phases shows the whole call, and each phase that takes a hundredth of it, on one thread and on two.
func phases(results []result) figure {
	f := newFigure("time at N = 5,000,000 (ms)", []string{"speedup on 2 threads"},
		"Medians of each whole call and, below it, of its phases with their share of it.", lossNote)
	times := func(one, two float64) []chart.Dot {
		return []chart.Dot{point("1 thread", 1e3*one), point("2 threads", 1e3*two)}
	}
	for _, r := range results {
		if o := r.outcomes[0]; r.phases() != nil {
			f.add(r.Title, times(o.theirFigure, o.ourFigure), o.dot())
		}
		for _, p := range list.Where(r.phases(), func(p phase) bool { return p.shareOne >= 0.01 }) {
			f.add(p.name+", "+rounded(100*p.shareOne, 2)+"%", times(p.one, p.two), ratio(p.one/p.two))
		}
	}
	return f
}
