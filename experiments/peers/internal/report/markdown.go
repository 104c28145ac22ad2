package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/raw"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/suite"
)

// markdown returns a section with the table, or nothing if it has no rows.
func (t table) markdown(heading, lead string) string {
	if len(t) < 2 {
		return ""
	}
	text := fmt.Sprintf("\n## %s\n\n%s\n\n", heading, lead)
	for i, row := range t {
		if text += "| " + strings.Join(row, " | ") + " |\n"; i == 0 {
			text += strings.Repeat("|---", len(row)) + "|\n"
		}
	}
	return text
}

func short(v float64) string { return rounded(v, 3) }

func (t timing) show(value float64) string {
	switch t.Status {
	case raw.Skipped:
		return "skipped"
	case raw.CutOff:
		return "cut off"
	}
	return short(value)
}

func (o outcome) shown() string { return cmp.Or(o.beyond+short(o.value), "none") }

func (o outcome) required() string { return strings.TrimSpace(string(o.Rule) + " " + o.bound()) }

func (o outcome) met() string {
	if o.verdict == missed {
		return "**no**"
	}
	return string(o.verdict)
}

func (o outcome) subject() string {
	if o.Against == "" {
		return fmt.Sprintf("%s: %s", o.Measure, o.Of)
	}
	return fmt.Sprintf("%s: %s against %s", o.Measure, o.Of, o.Against)
}

func inSuite(results []result, name string) []result {
	return slices.DeleteFunc(slices.Clone(results), func(r result) bool { return r.Suite() != name })
}

func contenders(results []result) []string {
	var names []string
	for _, r := range results {
		for _, t := range r.timings {
			if !slices.Contains(names, t.Contender) {
				names = append(names, t.Contender)
			}
		}
	}
	return names
}

// noTargets is a measure that no target has.
const noTargets suite.Measure = ""

// A layout is the form of a summary. Up to format version 2 it sets each figure beside its target.
type layout struct{ targets bool }

// pivot has a row for each case and a column for each contender. Then come the
// columns of each target of the given measure, which all the cases must have alike.
func (l layout) pivot(results []result, measure suite.Measure, show func(timing) string) table {
	names := contenders(results)
	t := table{nil}
	for _, r := range results {
		header := append([]string{"case", "pairs"}, names...)
		row := append([]string{r.Title, fmt.Sprint(r.timings[0].Pairs)}, make([]string, len(names))...)
		for _, timing := range r.timings {
			row[2+slices.Index(names, timing.Contender)] = show(timing)
		}
		for _, o := range r.outcomes {
			if o.Measure != measure {
				continue
			}
			if !l.targets && !suite.IsPortable(o.Of) {
				header, row = append(header, "fastest peer"), append(row, strings.Replace(o.Against, suite.FastestPeer, "none", 1))
			}
			if header, row = append(header, "speedup"), append(row, o.shown()); suite.IsPortable(o.Of) {
				header[len(header)-1] = "speedup, pure Go"
			}
			if l.targets && o.Rule != "" {
				header, row = append(header, "required", "met"), append(row, o.required(), o.met())
			}
		}
		t = append(t, row)
		t[0] = header
	}
	return t
}

// listed has a row for each outcome that keep accepts.
func (l layout) listed(results []result, keep func(outcome) bool) table {
	t := table{{"case", "measure", "value", "required", "met"}}
	for _, r := range results {
		for _, o := range r.outcomes {
			if keep(o) {
				t = append(t, []string{"`" + r.Name + "`", o.subject(), o.shown(), o.required(), o.met()})
			}
		}
	}
	for i := 0; i < len(t) && !l.targets; i++ {
		t[i] = t[i][:3]
	}
	return t
}

func phasesMarkdown(results []result) table {
	t := table{{"case", "phase", "1 thread, ms", "share, %", "2 threads, ms", "share, %", "speedup"}}
	for _, r := range results {
		one, two, ok := r.threaded()
		for i, phase := range raw.Phases() {
			if ok && max(one.share(i), two.share(i)) >= 0.001 {
				t = append(t, []string{r.Title, phase, short(1e3 * one.Phases[i]), short(100 * one.share(i)),
					short(1e3 * two.Phases[i]), short(100 * two.share(i)), short(one.Phases[i] / two.Phases[i])})
			}
		}
	}
	return t
}

func latencyMarkdown(results []result) table {
	t := table{{"case", "contender", "load", "median tick", "worst tick", "which tick", "worst over median"}}
	for _, r := range inSuite(results, "latency") {
		for _, m := range r.timings {
			figures := []string{string(m.Status), "", "", "", ""}
			if m.Status == raw.OK {
				figures = []string{short(1e3 * m.LoadSeconds), short(1e3 * m.MedianTickSeconds), short(1e3 * m.WorstTickSeconds),
					fmt.Sprint(m.WorstTick), short(m.WorstTickSeconds / m.MedianTickSeconds)}
			}
			t = append(t, append([]string{r.Title, m.Contender}, figures...))
		}
	}
	return t
}

func tally(results []result) string {
	count := map[verdict]int{}
	for _, r := range results {
		for _, o := range r.outcomes {
			count[o.verdict]++
		}
	}
	return fmt.Sprintf("Targets met: %d. Missed: %d. Incomplete: %d.", count[met], count[missed], count[incomplete])
}

func setup(m raw.Manifest) string {
	var versions []string
	for _, name := range slices.Sorted(maps.Keys(m.Versions)) {
		versions = append(versions, name+": "+m.Versions[name])
	}
	text := fmt.Sprintf("Measured on %s (%d cores, %s) at commit %.12s", m.Host.CPU, m.Host.Cores, m.VectorPath, m.Commit)
	if m.Dirty {
		text += ", with uncommitted changes"
	}
	text += ".\n" + strings.Join(versions, "; ") + ".\n"
	if m.Version > 1 {
		text += portableNote(m) + "\n"
	}
	if m.Quick {
		text += "\n**" + quickWarning + "**\n"
	}
	return text
}

func portableNote(m raw.Manifest) string {
	processor := strings.Replace(m.Host.Arch, "amd64", "x86-64", 1)
	return "Pure Go is the portable code, built with -tags purego and timed on the same " + processor + " processor."
}

const quickWarning = "A quick run: most inputs are a hundredth of their stated size, so the figures mean little."

func (l layout) opening(results []result) string {
	if l.targets {
		return "\n" + tally(results) + " Times are medians; docs/peers.md gives the method.\n" +
			l.listed(results, func(o outcome) bool { return o.verdict == missed }).markdown("Missed", "Every target that is not met.")
	}
	text := method + absences(results)
	if all := rivalries(results); len(all) > 0 {
		text += overview(all).markdown("Ratios", "Over the cases of each task. The last column names the peers that were fastest in one. "+
			"Where all peers were cut off, the time limit stands in.") + losses(results)
	}
	return text
}

func summaryMarkdown(m raw.Manifest, results []result) []byte {
	static, dynamic, files := inSuite(results, "static"), inSuite(results, "dynamic"), inSuite(results, "files")
	milliseconds := func(t timing) string { return t.show(1e3 * t.Seconds) }
	megabytes := func(t timing) string { return t.show(float64(t.PeakBytes) / 1e6) }
	all := func(outcome) bool { return true }
	l := layout{targets: m.Version < 3}
	return []byte("# Peer benchmark\n\n" + setup(m) + l.opening(results) +
		l.pivot(static, suite.Speedup, milliseconds).markdown("Static matching",
			"Milliseconds on one thread. The speedup is that of sweep over the fastest peer.") +
		l.pivot(static, suite.ColdSpeedup, func(t timing) string { return t.show(1e3 * t.cold) }).markdown("The first call",
			"Milliseconds in a new process.") +
		l.pivot(static, noTargets, megabytes).markdown("Peak memory", "Megabytes beyond the input, with the result.") +
		l.listed(inSuite(results, "scaling"), all).markdown("Scaling", "Of sweep, at alpha 1 unless stated.") +
		phasesMarkdown(results).markdown("Phases", "Of sweep at N = 5,000,000. Those under a thousandth of the time are left out.") +
		l.listed(inSuite(results, "baselines"), all).markdown("Baselines", "The paper's algorithms, on one thread.") +
		l.pivot(dynamic, suite.Speedup, func(t timing) string { return t.show(1e6 * t.Seconds) }).markdown("Moving extents",
			"Microseconds a move, at N = 500,000 unless stated. The pairs are those that began or ended in the first batch.") +
		l.listed(dynamic, func(o outcome) bool { return o.Measure == suite.TimeRatio }).markdown("Moving ten times the extents",
			"The cost of a move.") +
		l.pivot(inSuite(results, "ticks"), suite.Speedup, milliseconds).markdown("Whole ticks",
			"Milliseconds per tick on one thread, filling the batch included. The pairs are those that began or ended in the first call.") +
		latencyMarkdown(results).markdown("The worst tick",
			"Milliseconds, over the first thousand ticks after loading in one batch, on one thread unless stated. The load includes BuildIndex where it is called.") +
		l.pivot(files, noTargets, milliseconds).markdown("BED files", "Milliseconds from start to exit.") +
		l.pivot(files, noTargets, megabytes).markdown("BED files: peak memory", "Megabytes. None can read below the size of the small process that starts the command.") +
		l.listed(files, all).markdown("BED files: ratios", "Only bedtools -sorted needs its input sorted, and gets it so."))
}
