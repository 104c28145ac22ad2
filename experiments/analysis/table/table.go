// Package table summarises a run's raw tables. docs/analysis.md lists the columns.
package table

import (
	"fmt"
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

type entry struct {
	name Name
	make func(*analysis.Run) frame.Frame
}

// paperEntries returns the summaries of the paper's experiments, each named after its raw table.
func paperEntries(c analysis.Conditions, more ...measure) []entry {
	of := func(name Name, summary func(frame.Frame, ...measure) frame.Frame) entry {
		name = name.Under(c)
		return entry{name, func(run *analysis.Run) frame.Frame { return summary(run.Raw(record.Table(name)), more...) }}
	}
	return []entry{of(Sequential, sequential), of(Parallel, parallel), of(Speedup, speedup), of(Surface, surface), of(Pinning, pinning)}
}

// publishedCatalogue lists the summaries that format version 1 has no data for.
func publishedCatalogue() []entry {
	return append(paperEntries(analysis.Published, usage()), entry{Ladder, ladder}, entry{LadderLead, ladderLead})
}

// version3Catalogue lists the summaries that formats before version 3 have no data for.
func version3Catalogue() []entry {
	speedupOf := func(name Name) entry {
		return entry{name, func(run *analysis.Run) frame.Frame { return speedup(run.Raw(record.Table(name)), usage()) }}
	}
	return append([]entry{speedupOf(PublishedFourCores), speedupOf(PublishedSlice)}, causesCatalogue()...)
}

// catalogue lists the summaries of the experiments on the library.
func catalogue() []entry {
	return append(paperEntries(analysis.Tuned), []entry{
		{Sparse, sparse}, {Lead, lead}, {LeadUngrouped, leadUngrouped}, {Phases, phases}, {Memory, memory}, {Exponents, exponents}, {Shapes, shapes},
		{Real, realData}, {Grid, grid}, {Float32, float32Loss}, {Dynamic, dynamic}, {Crossover, crossover},
		{Model, model}, {Drift, drift}, {Skipped, skipped},
	}...)
}

// ownCatalogue lists a plain summary for each of the run's experiments that is not known by name.
func ownCatalogue(run *analysis.Run) []entry {
	var entries []entry
	for _, t := range run.Tables() {
		if !slices.Contains(record.Tables(), t) && !slices.Contains(Names(), Name(t)) {
			entries = append(entries, entry{Name(t), func(run *analysis.Run) frame.Frame { return everyPoint(run.Raw(t)) }})
		}
	}
	return entries
}

func namesOf(catalogues ...[]entry) []Name {
	var names []Name
	for _, e := range slices.Concat(catalogues...) {
		names = append(names, e.name)
	}
	return names
}

// Names lists every summary that has a constant here.
func Names() []Name { return namesOf(catalogue(), publishedCatalogue(), version3Catalogue()) }

// NamesFor lists the summaries that belong in the run's folder. It leaves out those
// that the run's format has no data for, and adds one for each experiment of the user's own.
func NamesFor(run *analysis.Run) []Name {
	if !run.Has(analysis.Published) {
		return namesOf(catalogue(), ownCatalogue(run))
	}
	if run.Manifest.Version < record.Version3 {
		return namesOf(publishedCatalogue(), catalogue(), ownCatalogue(run))
	}
	return namesOf(publishedCatalogue(), version3Catalogue(), catalogue(), ownCatalogue(run))
}

// Of computes a summary. It has its columns but no rows if its experiment was
// not run. A failure is reported by the frame's Err.
func Of(run *analysis.Run, name Name) frame.Frame {
	for _, e := range slices.Concat(catalogue(), publishedCatalogue(), version3Catalogue(), ownCatalogue(run)) {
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
