package record

import (
	"path/filepath"
	"slices"
	"strings"
)

// Table names an experiment and its CSV file.
type Table string

// The paper's experiments under its own conditions, and the steps from those to
// the tuned ones. Format version 1 has none of these tables.
const (
	PublishedSequential Table = "published_sequential" // Figure 4
	PublishedParallel   Table = "published_parallel"   // Figure 5
	PublishedSpeedup    Table = "published_speedup"    // Figure 6
	PublishedSurface    Table = "published_surface"    // Figure 7
	PublishedPinning    Table = "published_pinning"    // a hyperthread against a core
	Ladder              Table = "ladder"               // from published to tuned, a step at a time
)

// The tables that format version 3 adds to Figure 6.
const (
	PublishedFourCores Table = "published_four_cores" // on four cores and their siblings, like the paper's machine
	PublishedSlice     Table = "published_slice"      // BF's speedup on a slice of the subscriptions, and on all of them
)

// The tables that format version 3 adds to explain the published times.
const (
	Causes Table = "causes" // the published SBM and ITM, with one change at a time
	Costs  Table = "costs"  // what memory costs on the host, and Figure 4 with no matrix
)

// The experiments on the library's tuned algorithms.
const (
	Sequential Table = "sequential" // Figure 4
	Parallel   Table = "parallel"   // Figure 5
	Speedup    Table = "speedup"    // Figure 6
	Surface    Table = "surface"    // Figure 7
	Pinning    Table = "pinning"    // a hyperthread against a core
	Memory     Table = "memory"     // space, against Table I
	SparseTime Table = "sparse"     // Figure 4 with sparse results
	Shapes     Table = "shapes"     // more dimensions, skewed and real workloads
	Grid       Table = "grid"       // time and spurious pairs against cell count
	Precision  Table = "precision"  // pairs lost to float32
	Dynamic    Table = "dynamic"    // time per tick against the share that moves
)

// Compare is the one table of a comparison.
const Compare Table = "compare"

// Tables returns the tables that this package names. A run can have more: see [Manifest.Tables].
func Tables() []Table {
	return []Table{
		Sequential, Parallel, Speedup, Surface, Pinning, Memory, SparseTime, Shapes, Grid, Precision, Dynamic,
		PublishedSequential, PublishedParallel, PublishedSpeedup, PublishedSurface, PublishedPinning, Ladder,
		PublishedFourCores, PublishedSlice, Causes, Costs,
	}
}

const publishedPrefix = "published_"

// Published returns the table of the same experiment under the paper's own
// conditions. If there is none, or t is that table, it returns t.
func (t Table) Published() Table {
	if twin := publishedPrefix + t; slices.Contains(Tables(), twin) {
		return twin
	}
	return t
}

// Path returns the table's file in the run folder dir.
func (t Table) Path(dir string) string {
	return filepath.Join(dir, rawName, string(t)+".csv")
}

// Columns returns the table's header. A file of an older format lacks some of the last columns.
func (t Table) Columns() []string { return t.header(true) }

// header lists the table's columns, with or without those that a file may lack.
func (t Table) header(withAdded bool) []string {
	var names []string
	for _, c := range t.columns(new(Row)) {
		if withAdded || !c.added {
			names = append(names, c.name)
		}
	}
	return names
}

// TextColumns returns those of the table's columns that are not quantities: names, seeds and checksums.
func (t Table) TextColumns() []string {
	var names []string
	for _, c := range t.columns(new(Row)) {
		if c.isText {
			names = append(names, c.name)
		}
	}
	return names
}

// column binds a column's name to a field of one row.
type column struct {
	name string
	cell
	measured bool // empty in a skipped row
	added    bool // by a later format, so a file may lack it. Its cells then read as empty
}

// columns binds the table's columns to r, for reading and writing alike.
func (t Table) columns(r *Row) []column {
	point := []column{
		{name: "algorithm", cell: word(&r.Algorithm)},
		{name: "result", cell: word(&r.Result, Dense, Sparse, Changes)},
		{name: "workload", cell: word(&r.Workload)},
		{name: "dims", cell: integer(&r.Dims, 1)},
		{name: "extents", cell: integer(&r.Extents, 1)},
		{name: "alpha", cell: number(&r.Alpha)},
		{name: "threads", cell: integer(&r.Threads, 1)},
	}
	run := []column{
		{name: "run", cell: integer(&r.Run, 1)},
		{name: "seed", cell: seed(&r.Seed)},
		{name: "status", cell: word(&r.Status, OK, SkippedMemory, SkippedBudget, Failed)},
		{name: "reason", cell: text(&r.Reason)},
	}
	measured := []column{
		{name: "pairs", cell: integer(&r.Pairs, 0)},
		{name: "checksum", cell: checksum(&r.Checksum)},
		{name: "seconds", cell: number(&r.Seconds)},
		{name: "prepare_seconds", cell: number(&r.Prepare)},
		{name: "clear_seconds", cell: number(&r.Clear)},
		{name: "build_seconds", cell: number(&r.Build)},
		{name: "scan_seconds", cell: number(&r.Scan)},
		{name: "collect_seconds", cell: number(&r.Collect)},
	}
	ownPoint, ownMeasured := t.ownColumns(r)
	measured = append(measured, ownMeasured...)
	for i := range measured {
		measured[i].measured = true
	}
	when := []column{
		{name: "began", cell: orNothing(&r.Began, instant(&r.Began)), added: true},
		{name: "sitting", cell: orNothing(&r.Sitting, integer(&r.Sitting, 1)), added: true},
	}
	return slices.Concat(point, ownPoint, run, measured, when, t.addedColumns(r))
}

// addedColumns returns those that format version 4 gives a comparison.
func (t Table) addedColumns(r *Row) []column {
	if t != Compare {
		return nil
	}
	return []column{
		{name: "moved", cell: orNothing(&r.Moved, number(&r.Moved)), added: true},
		{name: "events", cell: orNothing(&r.Events, integer(&r.Events, 0)), added: true, measured: true},
		{name: "peak_bytes", cell: optional(&r.PeakBytes), added: true, measured: true},
		{name: "waited_seconds", cell: orNothing(&r.Waited, number(&r.Waited)), added: true, measured: true},
		{name: "cpu_seconds", cell: orNothing(&r.CPU, number(&r.CPU)), added: true, measured: true},
		{name: "next_seconds", cell: orNothing(&r.Next, number(&r.Next)), added: true, measured: true},
		{name: "summed_pairs", cell: orNothing(&r.Summed, integer(&r.Summed, 0)), added: true, measured: true},
	}
}

// ownColumns returns the columns that only this table has.
func (t Table) ownColumns(r *Row) (point, measured []column) {
	switch t {
	case Ladder:
		point = []column{{name: "step", cell: word(&r.Step, Steps()...)}}
	case Causes:
		point = []column{{name: "step", cell: word(&r.Step, causeSteps()...)}}
	case Costs:
		point = []column{{name: "step", cell: word(&r.Step, StepNoMatrix)}}
		measured = []column{
			{name: "fault_ns", cell: number(&r.Fault)},
			{name: "scattered_ns", cell: number(&r.Scattered)},
			{name: "streamed_ns", cell: number(&r.Streamed)},
		}
	case Compare:
		point = []column{{name: "matrix", cell: orNothing(&r.Matrix, word(&r.Matrix, FreshMatrix, ReusedMatrix))}}
	case Pinning, PublishedPinning:
		point = []column{{name: "pinning", cell: word(&r.Pinning, OneThread, OneCore, TwoCores)}}
	case Memory:
		measured = []column{
			{name: "scratch_bytes", cell: integer(&r.ScratchBytes, 0)},
			{name: "result_bytes", cell: integer(&r.ResultBytes, 0)},
			{name: "peak_bytes", cell: optional(&r.PeakBytes)},
		}
	case Grid:
		point = []column{{name: "cells", cell: integer(&r.Cells, 0)}}
		measured = []column{{name: "spurious_pairs", cell: integer(&r.SpuriousPairs, 0)}}
	case Precision:
		measured = []column{
			{name: "lost_pairs", cell: integer(&r.LostPairs, 0)},
			{name: "collapsed", cell: integer(&r.Collapsed, 0)},
		}
	case Dynamic:
		point = []column{{name: "moved", cell: number(&r.Moved)}}
		measured = []column{{name: "events", cell: integer(&r.Events, 0)}}
	}
	if t == Ladder || t == Causes || strings.HasPrefix(string(t), publishedPrefix) {
		measured = []column{
			{name: "user_seconds", cell: number(&r.User)},
			{name: "system_seconds", cell: number(&r.System)},
			{name: "page_faults", cell: optional(&r.PageFaults)},
		}
	}
	return point, measured
}
