// Package table summarises a run's raw tables. docs/analysis.md lists the columns.
package table

import (
	"fmt"
	"slices"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/internal/contender"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// A Name identifies a summary, and is its file's name in a run's tables folder.
type Name string

// The summaries of the paper's experiments as published, and of the steps from
// there to the tuned ones. A run of format version 1 has no rows in them.
const (
	PublishedSequential = Name(record.PublishedSequential) // Figure 4
	PublishedParallel   = Name(record.PublishedParallel)   // Figure 5
	PublishedSpeedup    = Name(record.PublishedSpeedup)    // Figure 6
	PublishedSurface    = Name(record.PublishedSurface)    // Figure 7
	PublishedPinning    = Name(record.PublishedPinning)    // a hyperthread against a core

	Ladder     Name = "ladder"      // each step's time
	LadderLead Name = "ladder_lead" // ITM's lead, for every pairing of steps
)

// The summaries that a run has from format version 3.
const (
	PublishedFourCores = Name(record.PublishedFourCores) // Figure 6 on four cores and their siblings
	PublishedSlice     = Name(record.PublishedSlice)     // BF's speedup on a slice, and on all subscriptions

	Causes      Name = "causes"       // each step's time
	CausesLead  Name = "causes_lead"  // ITM's lead after each single change
	CausesParts Name = "causes_parts" // where the published algorithms' time goes
	Costs       Name = "costs"        // the host's costs at each size
	CostModel   Name = "cost_model"   // modelled: Figure 4's times from those costs
	BreakEven   Name = "break_even"   // modelled: the costs at which SBM and ITM draw level at alpha 100
)

// The summaries of the experiments on the library's algorithms.
const (
	Sequential Name = "sequential" // Figure 4
	Parallel   Name = "parallel"   // Figure 5
	Speedup    Name = "speedup"    // Figure 6
	Surface    Name = "surface"    // Figure 7
	Pinning    Name = "pinning"    // a hyperthread against a core
	Sparse     Name = "sparse"     // Figure 4 with sparse results
	Lead       Name = "lead"       // ITM against both SBMs, with the matrix and without
	Phases     Name = "phases"     // where the time goes, dense and sparse
	Memory     Name = "memory"     // working, result and peak memory
	Exponents  Name = "exponents"  // growth of time and memory, beside Table I
	Shapes     Name = "shapes"     // more dimensions, and skewed workloads
	Real       Name = "real"       // real data
	Grid       Name = "grid"       // time and spurious pairs against cell count
	Float32    Name = "float32"    // pairs lost by rounding
	Dynamic    Name = "dynamic"    // time per tick against the share that moves
	Crossover  Name = "crossover"  // the share at which matching from scratch wins
	Model      Name = "model"      // projected, not measured: speedup on the paper's machine
	Skipped    Name = "skipped"    // runs that were not measured, and why
)

// Under returns the summary of the same experiment under the given conditions.
// Only the paper's experiments have two; any other name is returned as it is.
func (n Name) Under(c analysis.Conditions) Name { return Name(c.Table(record.Table(n))) }

// An entry is one summary.
type entry struct {
	name    Name
	sources []record.Table
	make    func(*analysis.Run) frame.Frame
}

// catalogue lists the summaries that have a constant here, for a run whose main conditions are those given.
func catalogue(main analysis.Conditions) []entry {
	from := func(tables ...record.Table) []record.Table { return tables }
	bothResults := from(record.Sequential, record.SparseTime)
	overITM, overSweep := timeOver("over_itm", algorithm(contender.ITM)), timeOver("over_sweep", algorithm(contender.Sweep))
	paper := func(c analysis.Conditions) []entry {
		return []entry{
			points(Sequential.Under(c), "algorithm alpha extents", timing(), overITM),
			points(Parallel.Under(c), "algorithm threads extents", timing(), gainOver("lead", algorithm(contender.SBMBitset))),
			speedup(Speedup.Under(c)),
			points(Surface.Under(c), "algorithm threads alpha extents", timing()),
			points(Pinning.Under(c), "algorithm pinning extents", timing(), gainOver("speedup", frame.Is("pinning", record.OneThread), "algorithm")),
		}
	}
	return slices.Concat(paper(analysis.Published), []entry{
		{Ladder, from(record.Ladder), ladder},
		{LadderLead, from(record.Ladder), ladderLead},
		speedup(PublishedFourCores),
		speedup(PublishedSlice),
		points(Causes, "extents alpha algorithm step", timing(), usage(), timeOver("over_published", step(record.StepPublished), "algorithm")),
		{CausesLead, from(record.Causes), causesLead},
		{CausesParts, from(record.Causes), causesParts},
		{Costs, from(record.Costs), costs},
		{CostModel, from(record.Costs, record.PublishedSequential), costModel},
		{BreakEven, from(record.Costs), breakEven},
	}, paper(analysis.Tuned), []entry{
		points(Sparse, "algorithm alpha extents", timing(), overITM, overSweep),
		{Lead, bothResults, lead},
		{LeadUngrouped, from(record.SparseTime), leadUngrouped},
		{Phases, bothResults, phases},
		points(Memory, "algorithm result extents", timing(), median("scratch_bytes"), median("result_bytes"), median("peak_bytes")),
		{Exponents, from(record.Sequential, record.SparseTime, record.Memory), exponents},
		workloads(Shapes, positive("alpha"), overSweep),
		workloads(Real, frame.Equals("alpha", 0), overSweep), // real data has no overlapping degree, and records 0
		points(Grid, "algorithm extents cells", timing(), median("spurious_pairs")),
		{Float32, from(record.Precision), float32Loss},
		points(Dynamic, "algorithm dims extents moved", timing(), means("events"), timeOver("over_scratch", algorithm(record.FromScratch), "moved")),
		{Crossover, from(record.Dynamic), crossover},
		{Model, from(main.Table(record.Speedup)), model},
		{Drift, nil, drift},
		{Skipped, nil, skipped},
	})
}

// catalogueFor adds a plain summary for each of the run's experiments that is not known by name.
func catalogueFor(run *analysis.Run) []entry {
	entries := catalogue(run.Conditions()[0])
	for _, t := range run.Tables() {
		if !slices.Contains(record.Tables(), t) && !slices.Contains(Names(), Name(t)) {
			entries = append(entries, points(Name(t), "algorithm result workload dims extents alpha threads", timing()))
		}
	}
	return entries
}

func namesOf(entries []entry) []Name { return list.Map(entries, func(e entry) Name { return e.name }) }

// Names lists every summary that has a constant here.
func Names() []Name { return namesOf(catalogue(analysis.Published)) }

// NamesFor lists the summaries that belong in the run's folder. It leaves out those
// that the run's format has no data for, and adds one for each experiment of the user's own.
func NamesFor(run *analysis.Run) []Name {
	tables := run.Tables()
	return namesOf(list.Where(catalogueFor(run), func(e entry) bool { return e.sources == nil || slices.Contains(tables, e.sources[0]) }))
}

// Sources lists the raw tables that a summary is about. It is empty for [Drift] and [Skipped], which are about them all.
func Sources(run *analysis.Run, name Name) []record.Table { return find(run, name).sources }

// Of computes a summary. It has its columns but no rows if its experiment was
// not run. A failure is reported by the frame's Err.
func Of(run *analysis.Run, name Name) frame.Frame {
	e := find(run, name)
	if e.make == nil {
		return frame.Failed(fmt.Errorf("no table %q among %v", name, NamesFor(run)))
	}
	summary := e.make(run)
	if err := run.Err(); err != nil {
		return frame.Failed(err)
	}
	return summary
}

// find returns the zero entry for an unknown name.
func find(run *analysis.Run, name Name) entry {
	named := list.Where(catalogueFor(run), func(e entry) bool { return e.name == name })
	return append(named, entry{})[0]
}
