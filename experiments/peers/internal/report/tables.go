package report

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/internal/derived"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/raw"
)

// rounded writes v plainly to the given significant digits, or nothing if it is not a finite number.
// It is not stats.Format, which breaks ties in another way than stored tables do.
func rounded(v float64, digits int) string {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return ""
	}
	v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'e', digits-1, 64), 64)
	return strconv.FormatFloat(v, 'f', -1, 64)
}

func short(v float64) string { return rounded(v, 3) }

// cells prints each value, and rounds those that are floats.
func cells(digits int, values ...any) (row []string) {
	for _, value := range values {
		if v, ok := value.(float64); ok {
			value = rounded(v, digits)
		}
		row = append(row, fmt.Sprint(value))
	}
	return row
}

// tables returns all the files that are text.
func (s summary) tables() derived.Files {
	rows := map[string][][]string{
		"timings.csv": {strings.Fields("suite case title contender peer setting status dims subscriptions updates moves pairs calls " +
			"seconds least_seconds most_seconds cold_seconds peak_bytes scratch_bytes allocations note")},
		"targets.csv": {strings.Fields("suite case title measure of against ours theirs beyond value low high rule required met")},
		"phases.csv":  {strings.Fields("suite case title phase seconds_1 share_1 seconds_2 share_2 speedup")},
		"latency.csv": {strings.Fields("suite case title contender ticks load_seconds median_tick_seconds worst_tick_seconds worst_tick")},
	}
	for _, r := range s.results {
		add := func(name string, values ...any) []string {
			row := slices.Concat([]string{r.Suite(), r.Name, r.Title}, cells(5, values...))
			rows[name] = append(rows[name], row)
			return row
		}
		for _, t := range r.timings {
			row := add("timings.csv", t.Contender, t.peer, t.Setting, t.Status, t.Dims, t.Subscriptions, t.Updates, t.Moves, t.Pairs, t.calls,
				t.Seconds, t.least, t.most, t.cold, t.PeakBytes, t.ScratchBytes, t.Allocations, t.Note)
			if t.Status == raw.Skipped {
				clear(row[7 : len(row)-1]) // all between the status and the note
			} else if t.Status == raw.OK && r.Suite() == "latency" {
				add("latency.csv", t.Contender, t.Ticks, t.LoadSeconds, t.MedianTickSeconds, t.WorstTickSeconds, t.WorstTick)
			}
		}
		for _, o := range r.outcomes {
			add("targets.csv", o.Measure, o.Of, o.Against, o.ourFigure, o.theirFigure, o.beyond, o.value, o.low, o.high, o.Rule, o.bound(), o.verdict)
		}
		for _, p := range r.phases() {
			add("phases.csv", p.name, p.one, p.shareOne, p.two, p.shareTwo, p.one/p.two)
		}
	}
	if s.Version == 1 {
		delete(rows, "latency.csv")
	}
	files := derived.Files{SummaryName: []byte(s.markdown())}
	for name, table := range rows {
		var text bytes.Buffer
		_ = csv.NewWriter(&text).WriteAll(table) // a Buffer takes everything
		files[name] = text.Bytes()
	}
	return files
}
