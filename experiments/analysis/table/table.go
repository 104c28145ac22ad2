// Package table summarises a run's raw tables. docs/analysis.md lists the columns.
package table

import (
	"fmt"
	"math"
	"slices"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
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
	name  Name
	since int // the first format version that has data for it
	make  func(*analysis.Run) frame.Frame
}

// catalogue lists the summaries that have a constant here.
func catalogue() []entry {
	const v1, v2, v3 = 1, 2, 3
	// The summary of one of the paper's experiments is named after its raw table.
	ofRaw := func(name Name, since int, summary func(frame.Frame, ...measure) frame.Frame, more ...measure) entry {
		return entry{name, since, func(run *analysis.Run) frame.Frame { return summary(run.Raw(record.Table(name)), more...) }}
	}
	return []entry{
		ofRaw(PublishedSequential, v2, sequential, usage()), ofRaw(PublishedParallel, v2, parallel, usage()), ofRaw(PublishedSpeedup, v2, speedup, usage()),
		ofRaw(PublishedSurface, v2, surface, usage()), ofRaw(PublishedPinning, v2, pinning, usage()),
		{Ladder, v2, ladder}, {LadderLead, v2, ladderLead},

		ofRaw(PublishedFourCores, v3, speedup, usage()), ofRaw(PublishedSlice, v3, speedup, usage()),
		{Causes, v3, causes}, {CausesLead, v3, causesLead}, {CausesParts, v3, causesParts},
		{Costs, v3, costs}, {CostModel, v3, costModel}, {BreakEven, v3, breakEven},

		ofRaw(Sequential, v1, sequential), ofRaw(Parallel, v1, parallel), ofRaw(Speedup, v1, speedup), ofRaw(Surface, v1, surface), ofRaw(Pinning, v1, pinning),
		{Sparse, v1, sparse}, {Lead, v1, lead}, {LeadUngrouped, v1, leadUngrouped}, {Phases, v1, phases}, {Memory, v1, memory},
		{Exponents, v1, exponents}, {Shapes, v1, shapes}, {Real, v1, realData}, {Grid, v1, grid}, {Float32, v1, float32Loss},
		{Dynamic, v1, dynamic}, {Crossover, v1, crossover}, {Model, v1, model}, {Drift, v1, drift}, {Skipped, v1, skipped},
	}
}

// catalogueFor adds a plain summary for each of the run's experiments that is not known by name.
func catalogueFor(run *analysis.Run) []entry {
	entries := catalogue()
	for _, t := range run.Tables() {
		if !slices.Contains(record.Tables(), t) && !slices.Contains(Names(), Name(t)) {
			entries = append(entries, entry{Name(t), record.Version, func(run *analysis.Run) frame.Frame { return everyPoint(run.Raw(t)) }})
		}
	}
	return entries
}

func namesOf(entries []entry, version int) (names []Name) {
	for _, e := range entries {
		if e.since <= version {
			names = append(names, e.name)
		}
	}
	return names
}

// Names lists every summary that has a constant here.
func Names() []Name { return namesOf(catalogue(), math.MaxInt) }

// NamesFor lists the summaries that belong in the run's folder. It leaves out those
// that the run's format has no data for, and adds one for each experiment of the user's own.
func NamesFor(run *analysis.Run) []Name { return namesOf(catalogueFor(run), run.Manifest.Version) }

// Of computes a summary. It has its columns but no rows if its experiment was
// not run. A failure is reported by the frame's Err.
func Of(run *analysis.Run, name Name) frame.Frame {
	for _, e := range catalogueFor(run) {
		if e.name == name {
			summary := e.make(run)
			if err := run.Err(); err != nil {
				return frame.Failed(err)
			}
			return summary
		}
	}
	return frame.Failed(fmt.Errorf("no table %q among %v", name, NamesFor(run)))
}
