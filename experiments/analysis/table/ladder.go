package table

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/internal/contender"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// withRungs adds the column "rung", which numbers the steps from 1, so that rows sort in their order.
func withRungs(raw frame.Frame) frame.Frame {
	return raw.With("rung", list.Map(raw.Strings("step"), func(step string) float64 { return float64(1 + slices.Index(record.Steps(), step)) }))
}

func ofSBM() frame.Condition { return algorithm(contender.SBMBitset) }

func ofITM() frame.Condition { return algorithm(contender.ITM, contender.ITMBulk) }

func ladder(run *analysis.Run) frame.Frame {
	raw := withRungs(run.Raw(record.Ladder))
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
	b := leadBuilder()
	for _, g := range withRungs(run.Raw(record.Ladder)).Groups("extents", "alpha") {
		itmSteps := g.Where(ofITM()).Groups("rung")
		for _, sbm := range g.Where(ofSBM()).Groups("rung") {
			for _, itm := range itmSteps {
				addLead(&b, sbm, itm)
			}
		}
	}
	return b.frame()
}

func leadBuilder() builder {
	return builder{
		texts:   []string{"sbm_step", "itm_step", "faster"},
		numbers: slices.Concat([]string{"extents", "alpha", "runs"}, withInterval("lead")),
	}
}

// addLead adds ITM's lead, given the raw rows of one step of each algorithm on the same workloads.
func addLead(b *builder, sbm, itm frame.Frame) {
	times := func(rows frame.Frame) stats.Sample { return measured(rows).Sample("extents", "seconds") }
	lead := stats.Median(times(sbm).Over(times(itm)).Values())
	b.add([]string{sbm.Text("step"), itm.Text("step"), faster(lead)},
		sbm.Float("extents"), sbm.Float("alpha"), float64(lead.N), lead.Value, lead.Low, lead.High)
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

// LeadUngrouped is the tuned tree's lead over the basic SBM with a list of pairs, when neither is charged
// for grouping them by update. That is a demand of the library's result, and only SBM finds pairs in no useful order.
const LeadUngrouped Name = "lead_ungrouped"

func leadUngrouped(run *analysis.Run) frame.Frame {
	raw := run.Raw(record.SparseTime)
	seconds := floats.SubTo(make([]float64, raw.Len()), raw.Floats("seconds"), raw.Floats("collect_seconds"))
	raw = withTimeOver(raw.With("seconds", seconds), "lead", libraryITM(run))
	return summarise(raw.Where(algorithm(contender.SBM)), []string{"alpha", "extents"}, median("lead"))
}
