package report

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/raw"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/suite"
)

const quickWarning = "A quick run: most inputs are a hundredth of their stated size, so the figures mean little."

// markdown returns the summary's page.
func (s summary) markdown() string {
	static, dynamic, files := s.suite("static"), s.suite("dynamic"), s.suite("files")
	milliseconds := func(t timing) float64 { return 1e3 * t.Seconds }
	megabytes := func(t timing) float64 { return float64(t.PeakBytes) / 1e6 }
	return "# Peer benchmark\n\n" + s.setup() + s.opening() +
		s.pivot(static, milliseconds, suite.Speedup).section("Static matching", "Milliseconds on one thread. The speedup is that of sweep over the fastest peer.") +
		s.pivot(static, func(t timing) float64 { return 1e3 * t.cold }, suite.ColdSpeedup).section("The first call", "Milliseconds in a new process.") +
		s.pivot(static, megabytes).section("Peak memory", "Megabytes beyond the input, with the result.") +
		s.listed(outcomes(s.suite("scaling"))).section("Scaling", "Of sweep, at alpha 1 unless stated.") +
		s.phases().section("Phases", "Of sweep at N = 5,000,000. Those under a thousandth of the time are left out.") +
		s.listed(outcomes(s.suite("baselines"))).section("Baselines", "The paper's algorithms, on one thread.") +
		s.pivot(dynamic, func(t timing) float64 { return 1e6 * t.Seconds }, suite.Speedup).section("Moving extents",
			"Microseconds a move, at N = 500,000 unless stated. The pairs are those that began or ended in the first batch.") +
		s.listed(list.Where(outcomes(dynamic), func(o outcome) bool { return o.Measure == suite.TimeRatio })).section("Moving ten times the extents",
			"The cost of a move.") +
		s.pivot(s.suite("ticks"), milliseconds, suite.Speedup).section("Whole ticks",
			"Milliseconds per tick on one thread, filling the batch included. The pairs are those that began or ended in the first call.") +
		s.latency().section("The worst tick",
			"Milliseconds, over the first thousand ticks after loading in one batch, on one thread unless stated. The load includes BuildIndex where it is called.") +
		s.pivot(files, milliseconds).section("BED files", "Milliseconds from start to exit.") +
		s.pivot(files, megabytes).section("BED files: peak memory", "Megabytes. None can read below the size of the small process that starts the command.") +
		s.listed(outcomes(files)).section("BED files: ratios", "Only bedtools -sorted needs its input sorted, and gets it so.")
}

func (s summary) setup() string {
	text := fmt.Sprintf("Measured on %s (%d cores, %s) at commit %.12s", s.Host.CPU, s.Host.Cores, s.VectorPath, s.Commit)
	if s.Dirty {
		text += ", with uncommitted changes"
	}
	versions := list.Map(slices.Sorted(maps.Keys(s.Versions)), func(name string) string { return name + ": " + s.Versions[name] })
	text += ".\n" + strings.Join(versions, "; ") + ".\n"
	if s.Version > 1 {
		text += s.portableNote() + "\n"
	}
	if s.Quick {
		text += "\n**" + quickWarning + "**\n"
	}
	return text
}

func (s summary) portableNote() string {
	return "Pure Go is the portable code, built with -tags purego and timed on the same " + strings.Replace(s.Host.Arch, "amd64", "x86-64", 1) + " processor."
}

// showsTargets holds for the format versions that set each figure beside its target.
func (s summary) showsTargets() bool { return s.Version < 3 }

// A table is rows of cells, of which the first is the header.
type table [][]string

func (t *table) add(values ...any) { *t = append(*t, cells(3, values...)) }

// section returns the table under a heading, or nothing if it has no rows.
func (t table) section(heading, lead string) string {
	if len(t) < 2 {
		return ""
	}
	lines := list.Map(t, func(row []string) string { return "| " + strings.Join(row, " | ") + " |\n" })
	return fmt.Sprintf("\n## %s\n\n%s\n\n%s%s|\n%s", heading, lead, lines[0], strings.Repeat("|---", len(t[0])), strings.Join(lines[1:], ""))
}

func (o outcome) met() string { return strings.Replace(string(o.verdict), string(missed), "**no**", 1) }

// pivot has a row for each case and a column for each contender. Then come the
// columns of each target of the given measure, which all the cases must have alike.
func (s summary) pivot(results []result, figure func(timing) float64, measure ...suite.Measure) table {
	names := contenders(timings(results))
	t := table{nil}
	for _, r := range results {
		header := append([]string{"case", "pairs"}, names...)
		row := append(cells(0, r.Title, r.timings[0].Pairs), make([]string, len(names))...)
		for _, timing := range r.timings {
			cell := short(figure(timing))
			if timing.Status != raw.OK {
				cell = string(timing.Status)
			}
			row[slices.Index(header, timing.Contender)] = cell
		}
		add := func(title, cell string) { header, row = append(header, title), append(row, cell) }
		for _, o := range list.Where(r.outcomes, func(o outcome) bool { return slices.Contains(measure, o.Measure) }) {
			title := "speedup"
			if suite.IsPortable(o.Of) {
				title = "speedup, pure Go"
			} else if !s.showsTargets() {
				add("fastest peer", strings.Replace(o.Against, suite.FastestPeer, "none", 1))
			}
			add(title, o.shown())
			if s.showsTargets() && o.Rule != "" {
				add("required", o.required())
				add("met", o.met())
			}
		}
		t[0] = header
		t = append(t, row)
	}
	return t
}

func (s summary) listed(outcomes []outcome) table {
	t := table{{"case", "measure", "value", "required", "met"}}
	for _, o := range outcomes {
		t.add("`"+o.ours.Case+"`", o.subject(), o.shown(), o.required(), o.met())
	}
	if s.showsTargets() {
		return t
	}
	return list.Map(t, func(row []string) []string { return row[:3] })
}

func (s summary) phases() table {
	t := table{{"case", "phase", "1 thread, ms", "share, %", "2 threads, ms", "share, %", "speedup"}}
	for _, r := range s.results {
		for _, p := range list.Where(r.phases(), func(p phase) bool { return max(p.shareOne, p.shareTwo) >= 0.001 }) {
			t.add(r.Title, p.name, 1e3*p.one, 100*p.shareOne, 1e3*p.two, 100*p.shareTwo, p.one/p.two)
		}
	}
	return t
}

func (s summary) latency() table {
	t := table{{"case", "contender", "load", "median tick", "worst tick", "which tick", "worst over median"}}
	for _, r := range s.suite("latency") {
		for _, o := range r.outcomes {
			if m := o.ours; m.Status == raw.OK {
				t.add(r.Title, o.Of, 1e3*m.LoadSeconds, 1e3*m.MedianTickSeconds, 1e3*m.WorstTickSeconds, m.WorstTick, o.value)
			} else {
				t.add(r.Title, o.Of, m.Status, "", "", "", "")
			}
		}
	}
	return t
}
