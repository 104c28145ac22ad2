// Package report turns the rows of a run into tables and figures.
package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/raw"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/suite"
)

// A timing sums up a contender's calls. Times are for one tick where there are ticks, else for one move where there are moves.
// The embedded row is the first cold call's, with the warm calls' median times and allocations, and their greatest memory.
type timing struct {
	raw.Row
	peer              bool
	calls             int
	least, most, cold float64
}

// A result is a case as it was measured.
type result struct {
	suite.Case
	timings  []timing
	outcomes []outcome
}

func (r result) timing(contender string) timing {
	return r.timings[slices.IndexFunc(r.timings, func(t timing) bool { return t.Contender == contender })]
}

func median(rows []raw.Row, of func(raw.Row) float64) float64 {
	var values []float64
	for _, row := range rows {
		values = append(values, of(row))
	}
	return stats.Median(values).Value
}

func seconds(r raw.Row) float64 { return r.Seconds }

func newTiming(c suite.Entry, rows []raw.Row, of suite.Case) (timing, error) {
	var cold, warm []raw.Row
	for _, row := range rows {
		if row.Contender == c.Name && row.Stage == raw.Cold {
			cold = append(cold, row)
		} else if row.Contender == c.Name && row.Stage == raw.Warm {
			warm = append(warm, row)
		}
	}
	if len(cold) == 0 || len(cold) > 1+of.ColdRounds || cold[0].Status == raw.OK && len(warm) == 0 && !of.ColdOnly {
		return timing{}, fmt.Errorf("%s has %d cold and %d warm calls", c.Name, len(cold), len(warm))
	}
	parts := float64(cmp.Or(cold[0].Ticks, cold[0].Moves, 1))
	t := timing{Row: cold[0], peer: c.Peer, calls: len(warm), cold: median(cold, seconds) / parts}
	t.Seconds, t.least, t.most = t.cold, t.cold, t.cold
	if len(warm) == 0 {
		return t, nil
	}
	t.Seconds = median(warm, seconds) / parts
	t.Allocations = int64(median(warm, func(r raw.Row) float64 { return float64(r.Allocations) }) + 0.5)
	for i := range t.Phases {
		t.Phases[i] = median(warm, func(r raw.Row) float64 { return r.Phases[i] })
	}
	t.least, t.most = t.Seconds, t.Seconds
	for _, row := range warm {
		t.least, t.most = min(t.least, row.Seconds/parts), max(t.most, row.Seconds/parts)
		t.PeakBytes, t.ScratchBytes = max(t.PeakBytes, row.PeakBytes), max(t.ScratchBytes, row.ScratchBytes)
		if row.Status != raw.OK {
			t.Status = row.Status
		}
	}
	return t, nil
}

// summarise returns a result for each case that has rows.
func summarise(run raw.Run) ([]result, error) {
	rowsOf := map[string][]raw.Row{}
	for _, row := range run.Rows {
		rowsOf[row.Case] = append(rowsOf[row.Case], row)
	}
	var results []result
	for _, c := range suite.Recorded(run.Manifest.Version, run.Manifest.Quick, run.Manifest.VectorPath) {
		rows := rowsOf[c.Name]
		if delete(rowsOf, c.Name); rows == nil {
			continue
		}
		r := result{Case: c}
		for _, contender := range c.Contenders {
			t, err := newTiming(contender, rows, c)
			if err != nil {
				return nil, fmt.Errorf("%s: %s: %w", raw.RowsName, c.Name, err)
			}
			r.timings = append(r.timings, t)
		}
		if err := agree(c, rows); err != nil {
			return nil, fmt.Errorf("%s: %s: %w", raw.RowsName, c.Name, err)
		}
		for _, target := range c.Targets {
			r.outcomes = append(r.outcomes, r.judge(target))
		}
		results = append(results, r)
	}
	for name := range rowsOf {
		return nil, fmt.Errorf("%s: there is no case %q", raw.RowsName, name)
	}
	return results, nil
}

// agree checks again, from the record, that contenders with one input found the same pairs.
func agree(c suite.Case, rows []raw.Row) error {
	type question struct {
		input *suite.Input
		batch int64
	}
	first := map[question]raw.Row{}
	for _, row := range rows {
		i := slices.IndexFunc(c.Contenders, func(c suite.Entry) bool { return c.Name == row.Contender })
		if i < 0 {
			return fmt.Errorf("there is no contender %q", row.Contender)
		}
		if row.Status != raw.OK || c.Contenders[i].Kind == suite.Yardstick {
			continue
		}
		q := question{c.Contenders[i].Input, row.Call * min(row.Moves, 1)}
		if other, known := first[q]; !known {
			first[q] = row
		} else if other.Pairs != row.Pairs || other.Checksum != row.Checksum {
			return fmt.Errorf("%s and %s disagree on the pairs", other.Contender, row.Contender)
		}
	}
	return nil
}
