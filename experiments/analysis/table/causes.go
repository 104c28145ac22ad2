package table

import (
	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// The summaries that explain the published times. A run of format version 1 or 2 has no rows in them.
const (
	Causes      Name = "causes"       // each step's time
	CausesLead  Name = "causes_lead"  // ITM's lead after each single change
	CausesParts Name = "causes_parts" // where the published algorithms' time goes
	Costs       Name = "costs"        // the host's costs at each size
	CostModel   Name = "cost_model"   // modelled: Figure 4's times from those costs
	BreakEven   Name = "break_even"   // modelled: the costs at which SBM and ITM draw level at alpha 100
)

func step(name string) frame.Condition { return frame.Is("step", name) }

func causesLead(run *analysis.Run) frame.Frame {
	const published = record.StepPublished
	b := leadBuilder()
	for _, g := range run.Raw(record.Causes).Groups("extents", "alpha") {
		for _, steps := range [][2]string{ // SBM's and ITM's
			{published, published},
			{published, record.StepRowPerUpdate},
			{published, record.StepSortedQueries},
			{published, record.StepNoMatrix},
			{record.StepReadFirst, published},
			{record.StepNoFaults, record.StepNoFaults},
			{record.StepNoMatrix, record.StepNoMatrix},
		} {
			sbm, itm := g.Where(ofSBM(), step(steps[0])), g.Where(ofITM(), step(steps[1]))
			if sbm.Len() > 0 && itm.Len() > 0 {
				addLead(&b, sbm, itm)
			}
		}
	}
	return b.frame()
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
