package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/figure"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/internal/chart"
	"github.com/parallelddm/parallel-ddm/experiments/internal/contender"
	"github.com/parallelddm/parallel-ddm/experiments/internal/derived"
	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// An overlay draws a curve for each of several machines, all under the same conditions.
type overlay struct {
	machines   []machine
	conditions analysis.Conditions
}

func (v overlay) figures(suffix string, o Options, files derived.Files) (pictures []picture, err error) {
	for _, f := range []struct {
		name, title, caption string
		sheet                chart.Sheet
	}{
		{"leads", "Figure 4's leads", "SBM's time over ITM's on one thread. Above the dotted line, ITM is faster.", v.leads()},
		{"speedup", "Figure 6's speedups", "An algorithm's time on one thread over its time on p threads, at α = 100.", v.speedups()},
	} {
		stem := machinesStem + "-" + f.name + suffix
		p := picture{Name: figure.Name(stem), Title: f.title, Caption: f.caption, stem: stem}
		f.sheet.Heading = prose.Capital(string(v.conditions)) + ": " + v.conditions.Description()
		err := p.render(o, files, func(options figure.Options) (derived.Drawing, error) {
			s := f.sheet.WithWidth(cmp.Or(options.Width, chart.PageWidth))
			if options.Bare {
				s.Heading, s.Notes = "", nil
			}
			return derived.Sheet{Sheet: s}, nil
		})
		if err != nil {
			return nil, err
		}
		pictures = append(pictures, p)
	}
	for _, m := range v.machines {
		if err := m.Err(); err != nil {
			return nil, fmt.Errorf("%s: %w", m.Dir, err)
		}
	}
	return pictures, nil
}

// curve draws the median at each place of a sample, in the look of the ith machine.
func (v overlay) curve(i int, sample stats.Sample, unit float64) chart.Series {
	series := chart.Series{
		Label: v.machines[i].Name + ": " + cpusInWords(v.machines[i].Manifest.Host),
		Style: chart.Plain(i),
	}
	for _, x := range sample.Xs() {
		e := stats.Median(sample.At(x).Values())
		if !e.Bounded() {
			e.Low, e.High = e.Value, e.Value
		}
		series.Points = append(series.Points, chart.Point{X: x / unit, Y: e.Value, Low: e.Low, High: e.High})
	}
	return series
}

// withLevel adds a dotted line at 1, across the panel's curves.
func withLevel(panel chart.Lines) chart.Lines {
	from, to := chart.Point{X: math.Inf(1), Y: 1, Low: 1, High: 1}, chart.Point{X: math.Inf(-1), Y: 1, Low: 1, High: 1}
	for _, s := range panel.Series {
		from.X, to.X = min(from.X, s.Points[0].X), max(to.X, s.Points[len(s.Points)-1].X)
	}
	if from.X < to.X {
		panel.Series = append(panel.Series, chart.Series{Label: "level", Style: chart.Guide(), Points: []chart.Point{from, to}})
	}
	return panel
}

func (v overlay) leads() chart.Sheet {
	var panels []chart.Lines
	drawn := make([]bool, len(v.machines))
	for _, alpha := range []float64{0.01, 1, 100} {
		panel := chart.Lines{Title: "α = " + chart.Number(alpha), X: chart.Axis{Label: "extents N (thousands)"}, Y: chart.Axis{Label: "SBM's time / ITM's", Log: true}}
		for i, m := range v.machines {
			times := func(algorithm string) stats.Sample {
				return m.Measured(v.conditions.Table(record.Sequential)).Where(frame.Equals("alpha", alpha), frame.Is("algorithm", algorithm)).Sample("extents", "seconds")
			}
			if lead := times(contender.SBMBitset).Over(times(v.conditions.ITM())); len(lead) > 0 {
				panel.Series, drawn[i] = append(panel.Series, v.curve(i, lead, 1e3)), true
			}
		}
		panels = append(panels, withLevel(panel))
	}
	return v.sheet(chart.ShareY(panels), 3, drawn, nil)
}

// speedups has a pair of panels for the whole of each host, and another for the hosts that can stand for the paper's.
func (v overlay) speedups() chart.Sheet {
	drawn, sizes := make([]bool, len(v.machines)), make([][]string, len(v.machines))
	pair := func(title string, tableOf func(machine) record.Table) []chart.Panel {
		var panels []chart.Lines
		for _, algorithm := range []string{contender.BF, v.conditions.ITM()} {
			name := string(contender.Named(algorithm).Family)
			panel := chart.Lines{Title: name + ", " + title, X: chart.Axis{Label: "threads p"}, Y: chart.Axis{Label: "speedup"}}
			for i, m := range v.machines {
				if speedup, size := speedupOf(m.Run, tableOf(m), algorithm); len(speedup) > 0 {
					panel.Series, drawn[i] = append(panel.Series, v.curve(i, speedup, 1)), true
					if size = name + size; !slices.Contains(sizes[i], size) {
						sizes[i] = append(sizes[i], size)
					}
				}
			}
			panels = append(panels, withThreadAxes(panel))
		}
		return chart.ShareY(panels)
	}
	panels := pair("on the whole host", func(machine) record.Table { return v.conditions.Table(record.Speedup) })
	if slices.ContainsFunc(v.machines, func(m machine) bool { return v.fourCoreTable(m) == record.PublishedFourCores }) {
		panels = append(panels, pair("on 4 cores with hyperthreads", v.fourCoreTable)...)
	}
	var notes []string
	for i, m := range v.machines {
		if drawn[i] {
			notes = append(notes, m.Name+": "+prose.List(sizes[i])+".")
		}
		if drawn[i] && m.TopologyDoubt() != "" {
			notes = append(notes, "Its topology probe did not bear out its cores.")
		}
	}
	return v.sheet(panels, 2, drawn, notes)
}

// fourCoreTable holds the run's speedups on a machine like the paper's. It is empty if the run has none.
func (v overlay) fourCoreTable(m machine) record.Table {
	switch {
	case v.conditions != analysis.Published || m.TopologyDoubt() != "":
	case host.LikePapers(m.Manifest.Host):
		return record.PublishedSpeedup
	case m.Measured(record.PublishedFourCores).Len() > 0:
		return record.PublishedFourCores
	}
	return ""
}

// speedupOf is at the largest size that the table has for the algorithm, which it also says in words.
func speedupOf(run *analysis.Run, t record.Table, algorithm string) (speedup stats.Sample, size string) {
	if t == "" {
		return nil, ""
	}
	rows := run.Measured(t).Where(frame.Is("algorithm", algorithm))
	if rows.Len() == 0 {
		return nil, ""
	}
	sizes := rows.Levels("extents")
	sizes = sizes[len(sizes)-1:]
	rows = rows.Where(frame.Equals("extents", sizes...))
	if size = " at " + prose.Sizes(sizes); rows.Text("workload") == record.UniformSlice {
		size += " (on a slice of the subscriptions)"
	}
	return rows.Sample("threads", "seconds").Speedups(1), size
}

// withThreadAxes keeps the curve of a small host legible beside that of a large one.
func withThreadAxes(panel chart.Lines) chart.Lines {
	most := 1.0
	for _, s := range panel.Series {
		most = max(most, s.Points[len(s.Points)-1].X)
	}
	panel.X.Log = most > 12
	for threads := 1.0; threads <= most; threads++ {
		if _, fraction := math.Modf(math.Log2(threads)); !panel.X.Log || fraction == 0 {
			panel.X.Ticks = append(panel.X.Ticks, threads)
		}
	}
	panel.Y.Log = panel.X.Log
	return panel
}

func (v overlay) sheet(panels []chart.Panel, columns int, drawn []bool, notes []string) chart.Sheet {
	for i, m := range v.machines {
		if !drawn[i] {
			notes = append(notes, m.Name+" has no such measurements.")
		}
	}
	if !slices.Contains(drawn, true) {
		return chart.Sheet{Width: chart.PageWidth, Columns: columns, Banner: "Not measured", Notes: notes}
	}
	notes = append([]string{"Medians, with 95% intervals where there are runs enough."}, notes...)
	return chart.Sheet{Width: chart.PageWidth, PanelHeight: 2.2 * vg.Inch, Columns: columns, Panels: panels, Notes: notes}
}
