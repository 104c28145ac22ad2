package comparison

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/compared"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/latex"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/internal/derived"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
)

// A quantity is a column of the summary, as a table shows it.
type quantity struct {
	file, title, column string
	scale               float64
}

// addLaTeX adds a table for each kind of result and quantity. compare.tex has the times and the speedups of all.
func (f *Folder) addLaTeX(files derived.Files, summary frame.Frame, width float64) {
	var together []string
	for _, kind := range compared.Kinds() {
		for _, q := range []quantity{
			{"time", "Time (ms)", "median", 1000},
			{"speedup", "Speedup over one thread", "speedup", 1},
			{"ratio", "Time over that of " + f.name(f.Baseline), "over_baseline", 1},
			{"memory", "Peak memory (MB)", "peak_bytes", 1e-6},
		} {
			rows := kind.Of(summary)
			if q.column == "speedup" {
				rows = compared.AtLeast(compared.WithSpeedup(f.Comparison, rows), "threads", 2)
			}
			if len(rows.Levels(q.column)) == 0 {
				continue
			}
			tex := f.grid(rows, kind, q).LaTeX(width)
			if files["tables/"+kind.Name+"-"+q.file+".tex"] = []byte(tex); q.file == "time" || q.file == "speedup" {
				together = append(together, tex)
			}
		}
	}
	files["tables/compare.tex"] = []byte(strings.Join(together, "\\par\\medskip\\noindent\n"))
	problems := list.Map(f.faults(), func(n notice) [2]string { return [2]string{n.Contender, n.Text} })
	files["tables/problems.tex"] = []byte(latex.Paragraphs([2]string{"contender", "problem"}, problems, width))
}

// grid has a column for each contender. The last setting that varies names the rows, and the others head groups of them.
func (f *Folder) grid(rows frame.Frame, kind compared.Kind, q quantity) latex.Grid {
	differing, shared := compared.Split(rows, "workload", "dims", "alpha", "extents", "moved", "threads")
	last, names, labels := max(len(differing)-1, 0), compared.Sorted(rows.Strings("algorithm")), compared.Names(f.Comparison, rows)
	g := latex.Grid{Title: q.title + ", for " + kind.Description, Heads: list.Map(names, func(name string) string { return labels[name] })}
	for _, point := range rows.Groups(append(differing, shared...)...) {
		g.Rows = append(g.Rows, latex.Row{
			Group: compared.Describe(f.Comparison, point, differing[:last]...), Name: compared.Describe(f.Comparison, point, differing[last:]...),
			Cells: list.Map(names, func(name string) latex.Cell {
				return cellOf(point.Where(frame.Is("algorithm", name)), q.column, q.scale)
			}),
		})
	}
	runs := compared.AtLeast(rows, "runs", 1).Levels("runs")
	if g.Foot = "Medians of " + span(runs) + " runs"; slices.Max(runs) == 1 {
		g.Foot = "Single runs"
	}
	if slices.ContainsFunc(g.Rows, latex.Row.HasInterval) {
		g.Foot += ", with 95% intervals"
	}
	g.Foot += ". " + compared.Notes(f.Comparison, rows, shared)
	return g
}

// cellOf gives a row's value in a column, with its interval if it has one.
func cellOf(row frame.Frame, column string, scale float64) latex.Cell {
	value, low, high := scale*row.Float(column), scale*row.Float(column+"_low"), scale*row.Float(column+"_high")
	switch {
	case row.Float("runs") == 0:
		return latex.Cell{Value: compared.Gap(row)}
	case math.IsNaN(value):
		return latex.Cell{Value: "-"}
	case math.IsInf(low, 0) || math.IsInf(high, 0) || low == high:
		return latex.Cell{Value: digits(value, 3, math.Round)}
	}
	// Two digits, rounded outward, let five contenders fit one column of a paper.
	return latex.Cell{Value: digits(value, 3, math.Round), Low: digits(low, 2, math.Floor), High: digits(high, 2, math.Ceil)}
}

// digits writes so many significant digits. Unlike chart.ThreeDigits, it keeps the zeros at the end.
func digits(v float64, count int, round func(float64) float64) string {
	if v == 0 {
		return "0"
	}
	decimals := count - 1 - int(math.Floor(math.Log10(v)+1e-9))
	return strconv.FormatFloat(round(stats.Round(v*math.Pow10(decimals), 9))/math.Pow10(decimals), 'f', max(0, decimals), 64)
}
