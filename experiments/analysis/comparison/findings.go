package comparison

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"text/tabwriter"
	"unicode"

	"gonum.org/v1/gonum/floats"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/compared"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/internal/chart"
	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// A page is a comparison in words, for the browser and for the terminal.
type page struct {
	*Folder
	Caveats  []string
	Warnings []warning
	Troubles []trouble
	Sections []section
}

// A trouble is one contender's failed or skipped runs that have one cause.
type trouble struct {
	Contender, Text string
	Input           string // the folder with the small input of a wrong answer, if there is one
}

// A section holds the findings for one kind of result.
type section struct {
	compared.Kind
	Standings []string
	Inputs    []input
}

// An input has a line for each contender.
type input struct {
	Title string
	Lines [][5]string
}

func (f *Folder) newPage(summary frame.Frame) page {
	p := page{Folder: f, Caveats: f.caveats(summary), Warnings: f.warnings, Troubles: f.troubles()}
	for _, kind := range compared.Kinds() {
		rows := kind.Of(summary)
		if rows.Len() == 0 {
			continue
		}
		s := section{Kind: kind, Standings: f.standings(kind)}
		for _, g := range rows.Groups(compared.Settings()...) {
			s.Inputs = append(s.Inputs, input{compared.Describe(f.Comparison, g, compared.Settings()...), f.lines(g)})
		}
		p.Sections = append(p.Sections, s)
	}
	return p
}

// lines gives each contender's name, runs, median in milliseconds, time over the baseline's, and peak memory in megabytes.
func (f *Folder) lines(rows frame.Frame) (lines [][5]string) {
	for _, row := range rows.Groups("median", "algorithm") { // the fastest first
		line := [5]string{f.name(row.Text("algorithm")), row.Text("runs"), estimate(row, "median", 1000), estimate(row, "over_baseline", 1)}
		if peak := row.Float("peak_bytes"); !math.IsNaN(peak) {
			line[4] = chart.ThreeDigits(peak / 1e6)
		}
		if row.Float("runs") == 0 {
			line[2] = compared.Gap(row)
		} else if row.Text("algorithm") == f.Baseline {
			line[3] = "baseline"
		}
		lines = append(lines, line)
	}
	return lines
}

// estimate gives a row's value and, if it has one, its interval.
func estimate(row frame.Frame, column string, scale float64) string {
	value, low, high := scale*row.Float(column), scale*row.Float(column+"_low"), scale*row.Float(column+"_high")
	switch {
	case math.IsNaN(value):
		return ""
	case math.IsInf(low, 0) || math.IsInf(high, 0):
		return chart.ThreeDigits(value)
	}
	return fmt.Sprintf("%s [%s, %s]", chart.ThreeDigits(value), chart.ThreeDigits(low), chart.ThreeDigits(high))
}

func (f *Folder) caveats(summary frame.Frame) []string {
	var caveats, apart, absent []string
	add := func(applies bool, text string) {
		if applies {
			caveats = append(caveats, text)
		}
	}
	for _, c := range f.Contenders {
		if c.Apart {
			apart = append(apart, f.name(c.Name))
		}
		if !slices.Contains(summary.Strings("algorithm"), c.Name) {
			absent = append(absent, f.name(c.Name))
		}
	}
	timed := compared.AtLeast(summary, "runs", 1)
	add(timed.Len() == 0, "Nothing was measured.")
	add(!f.finished(), "The measuring has not finished. The same command resumes it.")
	add(len(absent) > 0 && timed.Len() > 0, "Without any run: "+prose.List(absent)+".")
	add(timed.Where(frame.Between("runs", 1, stats.MinRuns-1)).Len() > 0, fmt.Sprintf("A point with fewer than %d runs has no interval.", stats.MinRuns))
	add(timed.Where(frame.Equals("paired", 0)).Len() > 0, "There is no ratio where the baseline, "+f.name(f.Baseline)+", has no time.")
	add(len(apart) > 0, "Measured apart from the others, so that a change in the machine's speed is in their ratios: "+prose.List(apart)+".")
	threads, cpus := timed.Levels("threads"), f.Manifest.Host.LogicalCPUs
	add(len(threads) > 0 && slices.Max(threads) > float64(cpus), "Some points have more threads than the host's "+prose.Counted(cpus, "logical CPU")+".")
	return caveats
}

func (f *Folder) troubles() (troubles []trouble) {
	problems := f.Problems()
	causes, statuses := problems.Strings("reason"), problems.Strings("status")
	for i := range causes {
		if causes[i], _, _ = strings.Cut(causes[i], ":"); statuses[i] != string(record.Failed) {
			causes[i] = ""
		}
	}
	for _, g := range compared.WithText(problems, "cause", causes).Groups("algorithm", "status", "cause") {
		runs := prose.Counted(floats.Sum(g.Floats("runs")), "run")
		what := "failed in " + runs // the reason names a point
		if g.Text("status") != string(record.Failed) {
			what = fmt.Sprintf("was skipped in %s, as on %s", runs, compared.Describe(f.Comparison, g, compared.Settings()...))
		}
		t := trouble{Contender: g.Text("algorithm"), Text: what + ": " + cmp.Or(g.Text("reason"), g.Text("status"))}
		if _, err := os.Stat(filepath.Join(record.FailureDir(f.Dir, t.Contender), "subscriptions.csv")); err == nil && g.Text("cause") == string(protocol.Wrong) {
			t.Input = filepath.ToSlash(record.FailureDir("", t.Contender))
		}
		troubles = append(troubles, t)
	}
	return troubles
}

// mostLines is the longest table that the terminal gets.
const mostLines = 40

// text is the page in brief, for the terminal.
func (p page) text() string {
	var out strings.Builder
	w := tabwriter.NewWriter(&out, 0, 0, 2, ' ', 0)
	say := func(cells ...string) {
		for i, cell := range cells { // a program's own text must not drive the terminal
			cells[i] = strings.Map(func(r rune) rune {
				if unicode.IsGraphic(r) {
					return r
				}
				return ' '
			}, cell)
		}
		fmt.Fprintln(w, strings.Join(cells, "\t"))
	}
	for _, s := range p.Sections {
		say("With " + s.Description + " as the result:")
		for _, sentence := range s.Standings {
			say(sentence)
		}
		say()
		lines := 0
		for _, in := range s.Inputs {
			lines += 1 + len(in.Lines)
		}
		if lines <= mostLines {
			for _, in := range s.Inputs {
				say(in.Title, "runs", "median (ms)", "time over "+p.name(p.Baseline)+"'s", "peak (MB)")
				for _, line := range in.Lines {
					say("  "+line[0], line[1], line[2], line[3], line[4])
				}
			}
		}
		say()
	}
	for _, w := range p.Warnings {
		say("Warning: " + p.name(w.Contender) + ": " + w.Short + ". " + w.Detail)
	}
	for _, t := range p.Troubles {
		say(p.name(t.Contender) + " " + t.Text)
	}
	for _, caveat := range p.Caveats {
		say(caveat)
	}
	say("Figures and tables: " + filepath.Join(p.Dir, pageName))
	w.Flush()
	return strings.ReplaceAll(out.String(), "\n\n\n", "\n\n")
}
