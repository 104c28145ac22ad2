package report

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/raw"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/suite"
)

const method = `
A ratio is a peer's time over ours, so above 1 we are faster. Where a case has several libraries as peers, it is against the fastest, each tuned on that case.
All get the same input and must find the same pairs. Times are medians of calls made in turn; docs/peers.md gives the method.
`

// opening is what the page says before its tables of each case.
func (s summary) opening() string {
	if s.showsTargets() {
		return "\n" + s.tally() + " Times are medians; docs/peers.md gives the method.\n" + s.listed(s.judged(missed)).section("Missed", "Every target that is not met.")
	}
	text := method + s.absences()
	if rivalries := list.Where(outcomes(s.results), func(o outcome) bool { return o.task() != "" }); len(rivalries) > 0 {
		text += overview(rivalries) + losses(rivalries) + memoryLosses(s.suite("static"))
	}
	return text
}

func (s summary) judged(v verdict) []outcome {
	return list.Where(outcomes(s.results), func(o outcome) bool { return o.verdict == v })
}

func (s summary) tally() string {
	return fmt.Sprintf("Targets met: %d. Missed: %d. Incomplete: %d.", len(s.judged(met)), len(s.judged(missed)), len(s.judged(incomplete)))
}

// absences names the contenders that were skipped, since a ratio may be lower with them.
func (s summary) absences() (text string) {
	skipped := list.Where(timings(s.results), func(t timing) bool { return t.Status == raw.Skipped })
	for _, group := range list.Groups(skipped, func(t timing) string { return t.Note }) {
		text = cmp.Or(text, "\n**Some contenders were skipped, and the ratios leave them out.**\n\n")
		text += fmt.Sprintf("- %s (%s)\n", strings.Join(contenders(group), "; "), group[0].Note)
	}
	return text
}

// task names what was timed, if the outcome is a speedup over a program that is not ours. Otherwise it is empty.
func (o outcome) task() string {
	switch name := path.Dir(o.ours.Case); {
	case name == "files" && o.isSpeedup():
		return "reading and matching BED files, against " + o.Against
	case !o.theirs.peer:
		return ""
	case name == "dynamic":
		return "moving, one at a time"
	case name == "ticks":
		return "moving, in ticks"
	case o.Measure == suite.ColdSpeedup:
		return fmt.Sprintf("matching in %d-D, first call", o.ours.Dims)
	}
	return fmt.Sprintf("matching in %d-D", o.ours.Dims)
}

func overview(rivalries []outcome) string {
	t := table{{"task", "ours", "cases", "least", "median", "most", "peers"}}
	known := list.Where(rivalries, func(o outcome) bool { return o.value > 0 })
	for _, group := range list.Groups(known, func(o outcome) [2]string { return [2]string{o.task(), o.Of} }) {
		values := list.Map(group, func(o outcome) float64 { return o.value })
		peers := contenders(list.Map(group, func(o outcome) timing { return o.theirs }))
		slices.Sort(peers)
		t.add(group[0].task(), group[0].Of, len(values), slices.Min(values), stats.Median(values).Value, slices.Max(values), strings.Join(peers, "; "))
	}
	slices.SortFunc(t[1:], slices.Compare)
	return t.section("Ratios", "Over the cases of each task. The last column names the peers that were fastest in one. "+
		"Where all peers were cut off, the time limit stands in.")
}

// losses lists each time of ours that is longer than a peer's.
func losses(rivalries []outcome) string {
	t := table{{"case", "task", "ours", "peer", "ratio"}}
	for _, o := range rivalries {
		if name := "`" + o.ours.Case + "`"; o.ours.Status == raw.CutOff && o.theirs.Status == raw.OK {
			t.add(name, o.task(), o.Of, o.Against, "ours was cut off")
		} else if o.value < 1 {
			t.add(name, o.task(), o.Of, o.Against, o.shown())
		}
	}
	return cmp.Or(t.section("Where we lose", "Every case in which a peer is faster."), "\n## Where we lose\n\nNo peer that ran was faster in any case.\n")
}

// memoryLosses sums up where sweep takes more memory than the leanest peer.
func memoryLosses(static []result) string {
	known := func(t timing) bool { return t.Status == raw.OK && t.PeakBytes > 0 }
	compared, lost, most, where := 0, 0, 1.0, ""
	for _, r := range static {
		peers := list.Where(r.timings, func(t timing) bool { return t.peer && known(t) })
		if len(peers) == 0 || !known(r.timings[0]) {
			continue
		}
		leanest := slices.MinFunc(peers, func(a, b timing) int { return cmp.Compare(a.PeakBytes, b.PeakBytes) })
		ratio := float64(r.timings[0].PeakBytes) / float64(leanest.PeakBytes)
		compared++
		if ratio > 1 {
			lost++
		}
		if ratio > most {
			most, where = ratio, fmt.Sprintf("that of %s in `%s`", leanest.Contender, r.Name)
		}
	}
	if lost == 0 {
		return ""
	}
	return fmt.Sprintf("\nSome peer needs less memory than sweep in %d of %d static cases. At worst, sweep needs %s times %s.\n", lost, compared, short(most), where)
}
