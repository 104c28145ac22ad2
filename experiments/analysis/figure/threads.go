package figure

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/claims"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/table"
	"github.com/parallelddm/parallel-ddm/experiments/internal/chart"
	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// papersMachine is the processor of the paper's Figure 6.
func papersMachine() record.Host {
	return record.Host{Cores: host.PaperCores, LogicalCPUs: host.PaperCPUs}
}

// threadPanel has the ranges of a host's cores, hyperthreads and oversubscription, and the ideal speedup.
func threadPanel(h record.Host, most float64) chart.Lines {
	cpus := float64(h.LogicalCPUs)
	panel := chart.Lines{X: chart.Axis{Label: "threads p"}, Y: chart.Axis{Label: "speedup"}}
	step := math.Pow(2, max(0, math.Ceil(math.Log2(most/12))))
	panel.X.Ticks = []float64{1}
	for threads := max(2, step); threads <= most; threads += step {
		panel.X.Ticks = append(panel.X.Ticks, threads)
	}
	panel.Bands = threadBands(h, most)
	if most-cpus > cpus/2+1 { // or oversubscription would take up most of the panel
		panel.X.Squeeze, panel.X.Label = cpus+0.5, fmt.Sprintf("threads p (closer together beyond %v)", cpus)
		panel.X.Ticks = slices.DeleteFunc(panel.X.Ticks, func(threads float64) bool { return threads > cpus && math.Mod(threads, 4) != 0 })
	}
	top := min(cpus, most)
	panel.Series = []chart.Series{{Label: "ideal", Style: chart.Guide(), Points: []chart.Point{plain(1, 1), plain(top, top), plain(most, top)}}}
	return panel
}

func threadBands(h record.Host, most float64) []chart.Band {
	large, cores, cpus := float64(h.Cores), float64(h.Cores), float64(h.LogicalCPUs)
	first, last := "physical cores", "oversubscribed"
	if host.UnderQuota(h) {
		last = "beyond the CPU quota"
	} else if h.SmallCores > 0 {
		first, large = "large cores", cores-float64(h.SmallCores)
	}
	var bands []chart.Band
	for _, band := range []chart.Band{
		{Label: first, From: 0, To: large, Color: chart.RGB(0xD9EDDD)},
		{Label: "small cores", From: large, To: cores, Color: chart.RGB(0xE3ECF5)},
		{Label: "hyperthreads", From: cores, To: cpus, Color: chart.RGB(0xFFF4D6)},
		{Label: last, From: cpus, To: most, Color: chart.RGB(0xF2F2F2)},
	} {
		if band.From, band.To = band.From+0.5, min(band.To, most)+0.5; band.From < band.To {
			bands = append(bands, band)
		}
	}
	// With many threads, half a thread is too little room for the first and the last marker.
	room := max(0, most/40-0.5)
	bands[0].From -= room
	bands[len(bands)-1].To += room
	return bands
}

// speedup draws the whole host, and before it the part that is like the paper's machine, if that was measured.
func speedup(s source) chart.Sheet {
	whole, notes := s.speedupPanel(s.run.Manifest.Host)
	panels := []chart.Panel{whole}
	part := s
	if part.rows = table.Of(s.run, table.PublishedFourCores); part.rows.Len() > 0 && s.conditions == analysis.Published {
		four, ofFour := part.speedupPanel(papersMachine())
		four.Title, whole.Title = "4 cores with hyperthreads, as in the paper", "The whole host"
		panels = []chart.Panel{four, whole}
		notes = []string{"First with the process confined to 4 cores. " + strings.Join(ofFour, " "), "Then on the whole host. " + strings.Join(notes, " ")}
		s.rows = s.rows.Append(part.rows) // for the note on the runs
	}
	sheet := s.sheet(panels, slices.Concat(notes, s.sliceNotes(), []string{s.hostNote(), "The ideal counts every logical CPU as a whole core."})...)
	if s.Mean {
		sheet.Notes[0] = s.runsInWords() + "; their ratio has no interval."
	}
	if host.UnderQuota(s.run.Manifest.Host) {
		sheet.Banner = "A CPU quota distorts this curve"
	}
	return sheet
}

func (s source) speedupPanel(h record.Host) (panel chart.Lines, notes []string) {
	s, size := s.atLargestSize()
	column := "speedup"
	if s.Mean {
		column = "speedup_of_means"
	}
	most := slices.Max(s.rows.Levels("threads"))
	panel = threadPanel(h, most)
	panel.Series = append(panel.Series, s.lines(skipMissingRatios(s.rows, column), "threads", column)...)
	if s.run.TopologyDoubt() != "" {
		h.Cores, h.SmallCores = h.LogicalCPUs, 0
		panel.Bands = threadBands(h, most)
		panel.Bands[0].Label, panel.Bands[0].Color = "logical CPUs", chart.RGB(0xE3ECF5)
	}
	notes = []string{"Compared at " + size}
	groups, settings := split(s.rows, "threads")
	for _, g := range groups {
		if seconds := g.Where(frame.Equals("threads", 1)).Float(s.timeColumn()); math.IsNaN(seconds) {
			notes = append(notes, s.name(g.Text("algorithm"))+" has no run on one thread, and so no speedup.")
		} else {
			notes = append(notes, fmt.Sprintf("Baseline: %s on one thread, %s s.", s.label(g, settings), stats.Format(seconds, 3)))
		}
	}
	return panel, notes
}

// sliceNotes say what BF's slice is, and how well this run found it to stand for the whole.
func (s source) sliceNotes() []string {
	if !slices.Contains(s.rows.Columns(), "workload") || !slices.Contains(s.rows.Strings("workload"), record.UniformSlice) {
		return nil
	}
	const what = "The slice is 2,520 subscriptions against all the updates."
	rows := s.run.Measured(record.PublishedSlice)
	threads := slices.Max(append(rows.Levels("threads"), 1))
	times := func(workload string, threads float64) stats.Sample {
		return rows.Where(frame.Is("workload", workload), frame.Equals("threads", threads)).Sample("extents", "seconds")
	}
	speedupOn := func(workload string) stats.Sample { return times(workload, 1).Over(times(workload, threads)) }
	ratio := speedupOn(record.UniformSlice).Over(speedupOn(record.Uniform)).Typical()
	if ratio.N == 0 || threads == 1 {
		return []string{what, "This run has not compared its speedup with the whole's."}
	}
	return []string{what, fmt.Sprintf("Its speedup on %v threads is %s times the whole's, at %s", threads, ratio, sizeNote(rows))}
}

func pinning(s source) chart.Sheet {
	s, size := s.atLargestSize()
	rows, axis := categories(s.rows, s.rows.Strings("pinning"), record.OneThread, record.OneCore, record.TwoCores)
	inWords := strings.NewReplacer(record.OneThread, "1 thread", record.OneCore, "2 threads\non 1 core", record.TwoCores, "2 threads\non 2 cores")
	axis.Categories = list.Map(axis.Categories, inWords.Replace)
	panel := chart.Lines{X: axis, Y: chart.Axis{Label: "speedup over 1 thread"}, Series: s.lines(skipMissingRatios(rows, "speedup"), "category", "speedup")}
	sheet := s.ofMedians().sheet([]chart.Panel{panel}, size, s.hostNote())
	if s.run.TopologyDoubt() != "" {
		sheet.Banner = "These cores and hyperthreads may not be real"
	}
	return sheet
}

func model(s source) chart.Sheet {
	panel := threadPanel(papersMachine(), 8)
	panel.Y.Label = "modelled speedup"
	notes := []string{"Amdahl's law, with the build phase as the serial part and no limit to memory bandwidth. " +
		"Bars span a gain of 16 to 28% from a hyperthread, which the paper quotes.", sizeNote(s.rows)}
	if s.rows.Float("extents") < claims.PaperSize {
		notes = append(notes, "The serial share is smaller at the paper's size, so this understates its speedup.")
	}
	for _, g := range byAlgorithm(s.rows) {
		name := s.name(g.Text("algorithm"))
		series := chart.Series{Label: name + " (model)", Style: s.styleOf(g.Text("algorithm"))}
		ys, least, most := g.Floats("model_speedup"), g.Floats("model_least"), g.Floats("model_most")
		for i, threads := range g.Floats("threads") {
			series.Points = append(series.Points, chart.Point{X: threads, Y: ys[i], Low: least[i], High: most[i]})
		}
		panel.Series = append(panel.Series, series)
		if share := g.Float("serial_share"); share > 0 {
			notes = append(notes, "Measured serial share of "+name+": "+stats.Format(100*share, 2)+"%.")
		} else {
			notes = append(notes, name+" has no timed build phase, and is taken as wholly parallel.")
		}
	}
	return chart.Sheet{Width: chart.ColumnWidth, PanelHeight: panelHeight, Banner: "MODEL, NOT MEASURED", Panels: []chart.Panel{panel}, Notes: notes}
}
