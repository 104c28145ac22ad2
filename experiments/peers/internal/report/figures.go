package report

import (
	"fmt"
	"slices"

	"github.com/parallelddm/parallel-ddm/experiments/internal/chart"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/raw"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/suite"
)

// headline is the number of static cases, at the head of the suite, that have the paper's uniform placement.
const headline = 7

// figures returns each figure by the name of its files. One that was not measured has no rows.
func figures(m raw.Manifest, results []result) map[string]figure {
	static := inSuite(results, "static")
	first := suite.All(false)[:headline]
	head := slices.DeleteFunc(slices.Clone(static), func(r result) bool {
		return !slices.ContainsFunc(first, func(c suite.Case) bool { return c.Name == r.Name })
	})
	all := map[string]figure{
		"static":          comparison(static, 1e3, "time on one thread (ms)", "the fastest peer"),
		"static-headline": comparison(head, 1e3, "time on one thread (ms)", "the fastest peer"),
		"dynamic":         comparison(inSuite(results, "dynamic"), 1e6, "time per move (µs)", "the peer"),
		"ticks":           comparison(inSuite(results, "ticks"), 1e3, "time per tick on one thread (ms)", "PhysX"),
		"files":           comparison(inSuite(results, "files"), 1e3, "time from start to exit (ms)", "bedtools"),
		"latency":         latency(inSuite(results, "latency")),
		"scaling":         phases(results),
	}
	for name, f := range all {
		f.notes = append(f.notes, fmt.Sprintf("Measured on %s (%s).", m.Host.CPU, m.VectorPath))
		if f.showsPortable() {
			f.notes = append(f.notes, portableNote(m))
		}
		all[name] = f
	}
	return all
}

func (f figure) showsPortable() bool {
	return slices.ContainsFunc(f.rows, func(r row) bool {
		return suite.IsPortable(r.label) || slices.ContainsFunc(r.times, func(d chart.Dot) bool { return suite.IsPortable(d.Key) })
	})
}

// styleOf gives our contenders the look that they have in the analysis, and the others its plain ones.
func styleOf(name string) chart.Style {
	sweep, dynamic := chart.StyleOf("sweep"), chart.StyleOf("dynamic")
	switch name {
	case "sweep", "ddm", "2 threads":
		return sweep
	case "sweep, pure Go", "ddm --threads 1", "1 thread":
		return sweep.Variant(1)
	case "dynamic", "median tick":
		return dynamic
	case "dynamic, pure Go", "dynamic, N = 50,000", "worst tick":
		return dynamic.Variant(1)
	case "dynamic, N = 5,000,000":
		return dynamic.Variant(2)
	case "cgal", "bedtools", "physx":
		return chart.Plain(0)
	case "boost", "bedtools -sorted", "physx, all dynamic", "load":
		return chart.Plain(1)
	case "biogo":
		return chart.Style{Color: chart.Plain(2).Color, Marker: chart.Marker{Corners: 4, Turned: true, Hollow: true}}
	case "superintervals":
		return chart.Style{Color: chart.StyleOf("itm").Color, Marker: chart.Marker{Corners: 4}}
	case "coitrees":
		return chart.Style{Color: chart.StyleOf("sbm").Color, Marker: chart.Marker{Corners: 3, Turned: true, Hollow: true}}
	case "packed_spatial_index":
		return chart.Style{Color: chart.StyleOf("itm").Color, Marker: chart.Marker{Corners: 4, Hollow: true}}
	case "static_aabb2d_index":
		return chart.Style{Color: chart.StyleOf("grid").Color, Marker: chart.Marker{Corners: 3, Turned: true}}
	}
	return chart.Style{Color: chart.Guide().Color, Marker: chart.Marker{Corners: 4, Star: true, Turned: true}} // a yardstick
}

const lossNote = "A hollow orange ratio is below 1."

// ratio is a dot with its value written beside it.
func ratio(value float64) chart.Dot {
	d := chart.Dot{Value: value, Style: chart.Style{Color: chart.StyleOf("sweep").Color, Marker: chart.Marker{Corners: 12}}}
	if value > 0 {
		d.Remark = short(value) + "×"
	}
	return d
}

func (o outcome) dot() chart.Dot {
	d := ratio(o.value)
	d.Low, d.High, d.Beyond = o.low, o.high, o.beyond != ""
	if o.value < 1 {
		d.Style.Color, d.Style.Marker.Hollow = chart.StyleOf("bf").Color, true
	}
	return d
}

func point(name string, value float64) chart.Dot {
	return chart.Dot{Key: name, Style: styleOf(name), Value: value}
}

// comparison shows each contender's time, each case's first ratio, and the pure Go build's speedup if it was measured.
func comparison(results []result, unit float64, timeLabel, rival string) figure {
	f := figure{timeLabel: timeLabel, ratioLabels: []string{"speedup over " + rival},
		notes: []string{"Medians; lines span all calls.", lossNote, "› marks a contender that was cut off."}}
	for _, r := range results {
		line := row{label: r.Title, ratios: []chart.Dot{r.outcomes[0].dot()}}
		for _, o := range r.outcomes {
			if o.Measure == suite.Speedup && suite.IsPortable(o.Of) {
				line.ratios, f.ratioLabels = append(line.ratios, o.dot()), []string{f.ratioLabels[0], "the same in pure Go"}
			}
		}
		for _, t := range r.timings {
			if t.Status != raw.Skipped {
				d := point(t.Contender, unit*t.Seconds)
				d.Low, d.High, d.Beyond = unit*t.least, unit*t.most, t.Status == raw.CutOff
				line.times = append(line.times, d)
			}
		}
		f.rows = append(f.rows, line)
	}
	return f
}

// latency has a row for each contender.
func latency(results []result) figure {
	f := figure{timeLabel: "time (ms)", ratioLabels: []string{"worst tick over median"}}
	for _, r := range results {
		f.notes = append(f.notes, fmt.Sprintf("%s: the first thousand ticks after loading, on one thread unless stated.", r.Title))
		for _, t := range r.timings {
			if t.Status == raw.OK {
				f.rows = append(f.rows, row{t.Contender,
					[]chart.Dot{point("median tick", 1e3*t.MedianTickSeconds), point("worst tick", 1e3*t.WorstTickSeconds), point("load", 1e3*t.LoadSeconds)},
					[]chart.Dot{ratio(t.WorstTickSeconds / t.MedianTickSeconds)}})
			}
		}
	}
	return f
}

// phases shows the whole call, and each phase that takes a hundredth of it, on one thread and on two.
func phases(results []result) figure {
	f := figure{timeLabel: "time at N = 5,000,000 (ms)", ratioLabels: []string{"speedup on 2 threads"},
		notes: []string{"Medians of each whole call and, below it, of its phases with their share of it.", lossNote}}
	times := func(one, two float64) []chart.Dot {
		return []chart.Dot{point("1 thread", 1e3*one), point("2 threads", 1e3*two)}
	}
	for _, r := range results {
		one, two, ok := r.threaded()
		if !ok {
			continue
		}
		f.rows = append(f.rows, row{r.Title, times(one.Seconds, two.Seconds), []chart.Dot{r.outcomes[0].dot()}})
		for i, phase := range raw.Phases() {
			if one.share(i) >= 0.01 {
				f.rows = append(f.rows, row{phase + ", " + rounded(100*one.share(i), 2) + "%",
					times(one.Phases[i], two.Phases[i]), []chart.Dot{ratio(one.Phases[i] / two.Phases[i])}})
			}
		}
	}
	return f
}
