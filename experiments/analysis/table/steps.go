package table

import (
	"math"
	"slices"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/internal/contender"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// This file holds the summaries of the ladder and of the causes, which change the published code a step at a time.

func step(name string) frame.Condition { return frame.Is("step", name) }

func ofSBM() frame.Condition { return algorithm(contender.SBMBitset) }

func ofITM() frame.Condition { return algorithm(contender.ITM, contender.ITMBulk) }

func ladder(run *analysis.Run) frame.Frame {
	raw := run.Raw(record.Ladder) // its steps get numbers, so that rows sort in their order
	raw = raw.With("rung", list.Map(raw.Strings("step"), func(step string) float64 { return float64(1 + slices.Index(record.Steps(), step)) }))
	all := raw.Head(0).With("gain", []float64{})
	for _, side := range []frame.Condition{ofSBM(), ofITM()} {
		previous := math.NaN()
		for _, rung := range raw.Where(side).Levels("rung") {
			rows := raw.Where(side, frame.Equals("rung", rung, previous))
			all = all.Append(gainOver("gain", frame.Equals("rung", previous)).prepare(rows).Where(frame.Equals("rung", rung)))
			previous = rung
		}
	}
	return summarise(all, []string{"extents", "alpha", "rung", "step", "algorithm"}, timing(), usage(), median("gain"))
}

func ladderLead(run *analysis.Run) frame.Frame {
	var pairings [][2]string
	for _, sbm := range record.Steps() {
		pairings = append(pairings, list.Map(record.Steps(), func(itm string) [2]string { return [2]string{sbm, itm} })...)
	}
	return leads(run.Raw(record.Ladder), pairings)
}

func causesLead(run *analysis.Run) frame.Frame {
	const published = record.StepPublished
	return leads(run.Raw(record.Causes), [][2]string{
		{published, published},
		{published, record.StepRowPerUpdate},
		{published, record.StepSortedQueries},
		{published, record.StepNoMatrix},
		{record.StepReadFirst, published},
		{record.StepNoFaults, record.StepNoFaults},
		{record.StepNoMatrix, record.StepNoMatrix},
	})
}

// leads has ITM's lead for each pairing of SBM's step with ITM's, if the table has both.
func leads(raw frame.Frame, pairings [][2]string) frame.Frame {
	b := builder{texts: []string{"sbm_step", "itm_step", "faster"}, numbers: slices.Concat([]string{"extents", "alpha", "runs"}, withInterval("lead"))}
	for _, g := range raw.Groups("extents", "alpha") {
		for _, steps := range pairings {
			if sbm, itm := g.Where(ofSBM(), step(steps[0])), g.Where(ofITM(), step(steps[1])); sbm.Len() > 0 && itm.Len() > 0 {
				lead := stats.Median(measured(sbm).Sample("extents", "seconds").Over(measured(itm).Sample("extents", "seconds")).Values())
				b.add([]string{steps[0], steps[1], faster(lead)}, g.Float("extents"), g.Float("alpha"), float64(lead.N), lead.Value, lead.Low, lead.High)
			}
		}
	}
	return b.frame()
}

// faster names the winner, if the whole interval of ITM's lead is on one side of 1.
func faster(lead stats.Estimate) string {
	switch {
	case lead.N == 0:
		return ""
	case lead.Low > 1:
		return string(contender.IntervalTree)
	case lead.High < 1:
		return string(contender.SortBased)
	}
	return "open"
}

// causesParts takes differences of medians, so the parts add up to the whole, and noise can make a small one negative.
// Page faults are read from the time in the kernel, since the time in the program varies by more than they take.
func causesParts(run *analysis.Run) frame.Frame {
	b := builder{
		texts:   []string{"algorithm"},
		numbers: []string{"extents", "alpha", "runs", "seconds", "build_seconds", "search_seconds", "fault_seconds", "write_seconds"},
	}
	for _, g := range run.Measured(record.Causes).Groups("extents", "alpha", "algorithm") {
		of := func(name, column string) stats.Estimate { return stats.Median(g.Where(step(name)).Floats(column)) }
		whole, noFaults, noMatrix := of(record.StepPublished, "seconds"), of(record.StepNoFaults, "seconds"), of(record.StepNoMatrix, "seconds")
		build := of(record.StepNoMatrix, "build_seconds").Value
		faults := of(record.StepPublished, "system_seconds").Value - of(record.StepNoFaults, "system_seconds").Value
		if runs := min(whole.N, noFaults.N, noMatrix.N); runs > 0 {
			b.add([]string{g.Text("algorithm")}, g.Float("extents"), g.Float("alpha"), float64(runs), whole.Value,
				build, noMatrix.Value-build, faults, whole.Value-noMatrix.Value-faults)
		}
	}
	return b.frame()
}
