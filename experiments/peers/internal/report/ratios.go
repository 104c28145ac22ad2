package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/raw"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/suite"
)

const method = `
A ratio is a peer's time over ours, so above 1 we are faster. Where a case has several libraries as peers, it is against the fastest, each tuned on that case.
All get the same input and must find the same pairs. Times are medians of calls made in turn; docs/peers.md gives the method.
`

// A rivalry is a speedup over a program that is not ours.
type rivalry struct {
	result
	outcome
}

func rivalries(results []result) []rivalry {
	var all []rivalry
	for _, r := range results {
		for _, o := range r.outcomes {
			speed := o.Measure == suite.Speedup || o.Measure == suite.ColdSpeedup
			if speed && o.Against != suite.FastestPeer && (r.timing(o.Against).peer || r.Suite() == "files") {
				all = append(all, rivalry{r, o})
			}
		}
	}
	return all
}

// task names what was timed, and is the same for the rivalries that one row of the overview sums up.
func (v rivalry) task() string {
	switch v.Suite() {
	case "static":
		dims := fmt.Sprintf("matching in %d-D", v.timing(v.Of).Dims)
		if v.Measure == suite.ColdSpeedup {
			return dims + ", first call"
		}
		return dims
	case "dynamic":
		return "moving, one at a time"
	case "ticks":
		return "moving, in ticks"
	}
	return "reading and matching BED files, against " + v.Against
}

func overview(all []rivalry) table {
	var keys [][2]string
	groups := map[[2]string][]rivalry{}
	for _, v := range all {
		if key := [2]string{v.task(), v.Of}; v.value > 0 {
			if groups[key] == nil {
				keys = append(keys, key)
			}
			groups[key] = append(groups[key], v)
		}
	}
	slices.SortFunc(keys, func(a, b [2]string) int { return slices.Compare(a[:], b[:]) })
	t := table{{"task", "ours", "cases", "least", "median", "most", "peers"}}
	for _, key := range keys {
		var values []float64
		var peers []string
		for _, v := range groups[key] {
			values, peers = append(values, v.value), append(peers, v.Against)
		}
		slices.Sort(peers)
		t = append(t, []string{key[0], key[1], fmt.Sprint(len(values)), short(slices.Min(values)), short(stats.Median(values).Value),
			short(slices.Max(values)), strings.Join(slices.Compact(peers), "; ")})
	}
	return t
}

// losses lists each time of ours that is longer than a peer's, and sums up where sweep takes more memory.
func losses(results []result) string {
	t := table{{"case", "task", "ours", "peer", "ratio"}}
	for _, v := range rivalries(results) {
		name := "`" + v.Name + "`"
		if v.timing(v.Of).Status == raw.CutOff && v.timing(v.Against).Status == raw.OK {
			t = append(t, []string{name, v.task(), v.Of, v.Against, "ours was cut off"})
		} else if v.value < 1 {
			t = append(t, []string{name, v.task(), v.Of, v.Against, v.shown()})
		}
	}
	const heading = "Where we lose"
	text := t.markdown(heading, "Every case in which a peer is faster.")
	if text == "" {
		text = "\n## " + heading + "\n\nNo peer that ran was faster in any case.\n"
	}
	return text + memoryLosses(inSuite(results, "static"))
}

func memoryLosses(static []result) string {
	var compared, lost int
	most, where := 1.0, ""
	for _, r := range static {
		ours, known, loses := r.timings[0], false, false
		for _, t := range r.timings {
			if !t.peer || t.Status != raw.OK || ours.Status != raw.OK || min(t.PeakBytes, ours.PeakBytes) < 1 {
				continue
			}
			ratio := float64(ours.PeakBytes) / float64(t.PeakBytes)
			if known, loses = true, loses || ratio > 1; ratio > most {
				most, where = ratio, fmt.Sprintf("that of %s in `%s`", t.Contender, r.Name)
			}
		}
		if known {
			compared++
		}
		if loses {
			lost++
		}
	}
	if lost == 0 {
		return ""
	}
	return fmt.Sprintf("\nSome peer needs less memory than sweep in %d of %d static cases. At worst, sweep needs %s times %s.\n", lost, compared, short(most), where)
}

// absences names the contenders that were skipped, since a ratio may be lower with them.
func absences(results []result) string {
	var notes []string
	names := map[string][]string{}
	for _, r := range results {
		for _, t := range r.timings {
			if t.Status != raw.Skipped || slices.Contains(names[t.Note], t.Contender) {
				continue
			}
			if names[t.Note] == nil {
				notes = append(notes, t.Note)
			}
			names[t.Note] = append(names[t.Note], t.Contender)
		}
	}
	if len(notes) == 0 {
		return ""
	}
	text := "\n**Some contenders were skipped, and the ratios leave them out.**\n\n"
	for _, note := range notes {
		text += fmt.Sprintf("- %s (%s)\n", strings.Join(names[note], "; "), note)
	}
	return text
}
