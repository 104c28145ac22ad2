// Package report turns the rows of a run into tables and figures.
package report

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/raw"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/suite"
)

// A summary is a run with its calls summed up and its targets judged.
type summary struct {
	raw.Manifest
	results []result
}

// A result is a case as it was measured.
type result struct {
	suite.Case
	timings  []timing
	outcomes []outcome
}

// A timing sums up a contender's calls. Times are for one tick where there are ticks, else for one move where there are moves.
// The embedded row is the first cold call's, with the warm calls' median times and allocations, and their greatest memory.
type timing struct {
	raw.Row
	peer              bool
	calls             int
	least, most, cold float64
}

// summarise has a result for each case that has rows.
func summarise(run raw.Run) (summary, error) {
	s, cases := summary{Manifest: run.Manifest}, suite.Cases(run.Manifest)
	for _, row := range run.Rows {
		if !slices.ContainsFunc(cases, func(c suite.Case) bool { return c.Name == row.Case }) {
			return s, fmt.Errorf("%s: there is no case %q", raw.RowsName, row.Case)
		}
	}
	for _, c := range cases {
		rows := list.Where(run.Rows, func(r raw.Row) bool { return r.Case == c.Name })
		if len(rows) == 0 {
			continue
		}
		r, err := newResult(c, rows)
		if err != nil {
			return s, fmt.Errorf("%s: %s: %w", raw.RowsName, r.Name, err)
		}
		s.results = append(s.results, r)
	}
	return s, nil
}

func newResult(c suite.Case, rows []raw.Row) (result, error) {
	r := result{Case: c}
	for _, e := range c.Contenders {
		cold := list.Where(rows, func(r raw.Row) bool { return r.Contender == e.Name && r.Stage == raw.Cold })
		warm := list.Where(rows, func(r raw.Row) bool { return r.Contender == e.Name && r.Stage == raw.Warm })
		if len(cold) == 0 || len(cold) > 1+c.ColdRounds || cold[0].Status == raw.OK && len(warm) == 0 && !c.ColdOnly {
			return r, fmt.Errorf("%s has %d cold and %d warm calls", e.Name, len(cold), len(warm))
		}
		r.timings = append(r.timings, newTiming(cold, warm, e.Peer))
	}
	r.outcomes = list.Map(c.Targets, r.judge)
	return r, c.Agree(rows)
}

func median(rows []raw.Row, of func(raw.Row) float64) float64 {
	return stats.Median(list.Map(rows, of)).Value
}

func newTiming(cold, warm []raw.Row, peer bool) timing {
	seconds, parts := func(r raw.Row) float64 { return r.Seconds }, float64(cmp.Or(cold[0].Ticks, cold[0].Moves, 1))
	t := timing{Row: cold[0], peer: peer, calls: len(warm), cold: median(cold, seconds) / parts}
	t.Seconds = t.cold
	if len(warm) > 0 {
		t.Seconds = median(warm, seconds) / parts
		t.Allocations = int64(median(warm, func(r raw.Row) float64 { return float64(r.Allocations) }) + 0.5)
		for i := range t.Phases {
			t.Phases[i] = median(warm, func(r raw.Row) float64 { return r.Phases[i] })
		}
	}
	t.least, t.most = t.Seconds, t.Seconds
	for _, row := range warm {
		t.least, t.most = min(t.least, row.Seconds/parts), max(t.most, row.Seconds/parts)
		t.PeakBytes, t.ScratchBytes = max(t.PeakBytes, row.PeakBytes), max(t.ScratchBytes, row.ScratchBytes)
		if row.Status != raw.OK {
			t.Status = row.Status
		}
	}
	return t
}

func (s summary) suite(name string) []result {
	return list.Where(s.results, func(r result) bool { return r.Suite() == name })
}

func timings(results []result) []timing {
	return slices.Concat(list.Map(results, func(r result) []timing { return r.timings })...)
}

func outcomes(results []result) []outcome {
	return slices.Concat(list.Map(results, func(r result) []outcome { return r.outcomes })...)
}

// contenders returns each name once, in order of first appearance.
func contenders(all []timing) []string {
	return list.Map(list.Groups(all, func(t timing) string { return t.Contender }), func(same []timing) string { return same[0].Contender })
}

// A phase is a part of sweep's call, on one thread and on two.
type phase struct {
	name                         string
	one, two, shareOne, shareTwo float64
}

// phases returns nil unless the case compares one thread with two, and both gave a time.
func (r result) phases() (all []phase) {
	if o := r.outcomes[0]; r.Suite() == "scaling" && o.Measure == suite.Speedup && o.ours.Status == raw.OK && o.theirs.Status == raw.OK {
		one, two := o.theirs.Phases[:], o.ours.Phases[:]
		for i, name := range raw.Phases() {
			all = append(all, phase{name, one[i], two[i], one[i] / floats.Sum(one), two[i] / floats.Sum(two)})
		}
	}
	return all
}
