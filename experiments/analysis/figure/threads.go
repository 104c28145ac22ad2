package figure

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/internal/chart"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// threadPanel has the ranges of a host's cores, hyperthreads and oversubscription, and the ideal speedup.
func threadPanel(cores, cpus, most float64) chart.Lines {
	panel := chart.Lines{X: chart.Axis{Label: "threads p"}, Y: chart.Axis{Label: "speedup"}}
	step := math.Pow(2, max(0, math.Ceil(math.Log2(most/12))))
	panel.X.Ticks = []float64{1}
	for threads := max(2, step); threads <= most; threads += step {
		panel.X.Ticks = append(panel.X.Ticks, threads)
	}
	panel.Bands = threadBands(cores, cpus, most)
	ideal := chart.Series{Label: "ideal", Style: chart.Guide()}
	for _, threads := range []float64{1, min(cpus, most), most} {
		y := min(threads, cpus)
		ideal.Points = append(ideal.Points, chart.Point{X: threads, Y: y, Low: y, High: y})
	}
	panel.Series = []chart.Series{ideal}
	return panel
}

func threadBands(cores, cpus, most float64) []chart.Band {
	var bands []chart.Band
	for _, band := range []chart.Band{
		{Label: "physical cores", From: 0, To: cores, Color: chart.RGB(0xD9EDDD)},
		{Label: "hyperthreads", From: cores, To: cpus, Color: chart.RGB(0xFFF4D6)},
		{Label: "oversubscribed", From: cpus, To: most, Color: chart.RGB(0xF2F2F2)},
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

func speedup(s source) chart.Sheet {
	s, size := s.atLargestSize()
	if s.Mean {
		ofMeans := s.rows.Floats("speedup_of_means")
		s.rows = s.rows.With("speedup", ofMeans).With("speedup_low", ofMeans).With("speedup_high", ofMeans)
	}
	host := s.run.Manifest.Host
	most := slices.Max(s.rows.Levels("threads"))
	panel := threadPanel(float64(host.Cores), float64(host.LogicalCPUs), most)
	panel.Series = append(panel.Series, s.lines(skipMissingRatios(s.rows, "speedup"), "threads", "speedup")...)

	if s.run.TopologyDoubt() != "" {
		panel.Bands = threadBands(0, float64(host.LogicalCPUs), most)
		panel.Bands[0].Label, panel.Bands[0].Color = "logical CPUs", chart.RGB(0xE3ECF5)
	}

	notes := []string{"Compared at " + size}
	for _, g := range byAlgorithm(s.rows) {
		if seconds := g.Where(frame.Equals("threads", 1)).Float(s.timeColumn()); math.IsNaN(seconds) {
			notes = append(notes, s.name(g.Text("algorithm"))+" has no run on one thread, and so no speedup.")
		} else {
			notes = append(notes, fmt.Sprintf("Baseline: %s on one thread, %s s.", s.name(g.Text("algorithm")), stats.Format(seconds, 3)))
		}
	}
	sheet := s.sheet([]chart.Panel{panel}, append(notes, s.hostNote(), "The ideal counts every logical CPU as a whole core.")...)
	if s.Mean {
		sheet.Notes[0] = s.runsInWords() + "; their ratio has no interval."
	}
	return sheet
}

func pinning(s source) chart.Sheet {
	s, size := s.atLargestSize()
	rows, axis := categories(s.rows, s.rows.Strings("pinning"), record.OneThread, record.OneCore, record.TwoCores)
	inWords := strings.NewReplacer(record.OneThread, "1 thread", record.OneCore, "2 threads\non 1 core", record.TwoCores, "2 threads\non 2 cores")
	for i, pinning := range axis.Categories {
		axis.Categories[i] = inWords.Replace(pinning)
	}
	panel := chart.Lines{X: axis, Y: chart.Axis{Label: "speedup over 1 thread"}, Series: s.lines(skipMissingRatios(rows, "speedup"), "category", "speedup")}
	sheet := s.ofMedians().sheet([]chart.Panel{panel}, size, s.hostNote())
	if s.run.TopologyDoubt() != "" {
		sheet.Banner = "These cores and hyperthreads may not be real"
	}
	return sheet
}
