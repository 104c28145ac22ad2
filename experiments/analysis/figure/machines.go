package figure

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/compared"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/table"
	"github.com/parallelddm/parallel-ddm/experiments/internal/chart"
	"github.com/parallelddm/parallel-ddm/experiments/internal/contender"
	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// Machines draws ITM's leads in Figure 4 and the speedups of Figure 6, with a curve for each of several runs.
// Each run needs a name, and is taken under the same conditions.
func Machines(runs []*analysis.Run, names []string, conditions analysis.Conditions) (leads, speedups Figure, err error) {
	if len(names) != len(runs) {
		return leads, speedups, fmt.Errorf("%d names for %d runs", len(names), len(runs))
	}
	leads = Figure{Name: "machines-leads", Conditions: conditions, Title: "Figure 4's leads", Caption: "SBM's time over ITM's on one thread. Above the dotted line, ITM is faster."}
	speedups = Figure{Name: "machines-speedup", Conditions: conditions, Title: "Figure 6's speedups", Caption: "An algorithm's time on one thread over its time on p threads, at α = 100."}
	leads = leads.with(overlay{runs, names, conditions, make([][]string, len(runs))}.leads(), Options{})
	speedups = speedups.with(overlay{runs, names, conditions, make([][]string, len(runs))}.speedups(), Options{})
	return leads, speedups, cmp.Or(list.Map(runs, (*analysis.Run).Err)...)
}

// An overlay is one figure of several runs.
type overlay struct {
	runs       []*analysis.Run
	names      []string
	conditions analysis.Conditions
	drawn      [][]string // for each run, its curves so far in words
}

// curves draws an algorithm's rows in each run's table, in the look of that run. The notes call them by the name.
func (o overlay) curves(name, algorithm, x, y string, tables []frame.Frame) (series []chart.Series) {
	for i, rows := range tables {
		groups, settings := split(rows.Where(frame.Is("algorithm", algorithm), finite(y)), x)
		for j, g := range groups {
			label := strings.Join(prose.NonEmpty(o.names[i]+": "+prose.CPUs(o.runs[i].Manifest.Host), inWords(g, settings...)), ", ")
			series = append(series, line(g, x, y, label, chart.Plain(i).Variant(j)))
			what := name + " at " + prose.Sizes(g.Levels("extents"))
			if slices.Contains(g.Columns(), "workload") && g.Text("workload") == record.UniformSlice {
				what += " (on a slice of the subscriptions)"
			}
			if !slices.Contains(o.drawn[i], what) {
				o.drawn[i] = append(o.drawn[i], what)
			}
		}
	}
	return series
}

func (o overlay) leads() chart.Sheet {
	name, column, dense := table.Sequential.Under(o.conditions), "over_itm", []frame.Condition{}
	if o.conditions == analysis.Tuned { // its tree is not the one of over_itm
		name, column, dense = table.Lead, "lead", append(dense, frame.Is("result", record.Dense))
	}
	tables := list.Map(o.runs, func(run *analysis.Run) frame.Frame { return table.Of(run, name).Where(dense...) })
	return o.sheet(3, chart.ShareY(list.Map([]float64{0.01, 1, 100}, func(alpha float64) chart.Lines {
		series := o.curves("leads", contender.SBMBitset, "extents", column, list.Map(tables, func(f frame.Frame) frame.Frame { return f.Where(frame.Equals("alpha", alpha)) }))
		return chart.Lines{
			Title: compared.Number("alpha", alpha), X: chart.Axis{Label: sizeLabel}, Y: chart.Axis{Label: "SBM's time / ITM's", Log: true},
			Series: append(series, horizontalLine("level", 1, 0, rightmost(series), chart.Guide())),
		}
	})))
}

// speedups has a pair of panels for the whole of each host, and another for the hosts that can stand for the paper's.
func (o overlay) speedups() chart.Sheet {
	whole := list.Map(o.runs, func(run *analysis.Run) frame.Frame { return table.Of(run, table.Speedup.Under(o.conditions)) })
	panels := o.speedupPair("on the whole host", whole)
	four, confined := slices.Clone(whole), false
	for i, run := range o.runs {
		if o.conditions != analysis.Published || run.TopologyDoubt() != "" {
			four[i] = four[i].Head(0)
		} else if !host.LikePapers(run.Manifest.Host) {
			four[i] = measured(table.Of(run, table.PublishedFourCores))
			confined = confined || four[i].Len() > 0
		}
	}
	if confined {
		panels = append(panels, o.speedupPair("on 4 cores with hyperthreads", four)...)
	}
	sheet := o.sheet(2, panels)
	for i, run := range o.runs {
		if o.drawn[i] != nil && run.TopologyDoubt() != "" {
			sheet.Notes = append(sheet.Notes, "The topology probe of "+o.names[i]+" did not bear out its cores.")
		}
	}
	return sheet
}

func (o overlay) speedupPair(title string, tables []frame.Frame) []chart.Panel {
	return chart.ShareY(list.Map([]string{contender.BF, o.conditions.ITM()}, func(algorithm string) chart.Lines {
		name := string(contender.Named(algorithm).Family)
		largest := list.Map(tables, func(f frame.Frame) frame.Frame { return largestMeasured(f.Where(frame.Is("algorithm", algorithm))) })
		series := o.curves(name, algorithm, "threads", "speedup", largest)
		x := chart.Axis{Label: "threads p", Log: rightmost(series) > 12} // keeps the curve of a small host legible beside that of a large one
		for threads := 1; float64(threads) <= rightmost(series); threads++ {
			if !x.Log || threads&(threads-1) == 0 {
				x.Ticks = append(x.Ticks, float64(threads))
			}
		}
		return chart.Lines{Title: name + ", " + title, X: x, Y: chart.Axis{Label: "speedup", Log: x.Log}, Series: series}
	}))
}

func rightmost(series []chart.Series) (x float64) {
	for _, s := range series {
		x = max(x, s.Points[len(s.Points)-1].X)
	}
	return x
}

func (o overlay) sheet(columns int, panels []chart.Panel) chart.Sheet {
	sheet := chart.Sheet{Width: chart.PageWidth, PanelHeight: panelHeight, Columns: columns, Panels: panels, Notes: []string{"Medians, with 95% intervals where there are runs enough."}}
	if len(slices.Concat(o.drawn...)) == 0 {
		sheet = notMeasured()
	}
	sheet.Heading = setting{conditions: o.conditions}.heading()
	for i, name := range o.names {
		sheet.Notes = append(sheet.Notes, name+" has "+cmp.Or(prose.List(o.drawn[i]), "no such measurements")+".")
	}
	return sheet
}
