package record

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/internal/codec"
)

// Table names an experiment and its CSV file.
type Table string

// The paper's experiments as published, and the steps from those to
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

// Published returns the table of the same experiment as published.
// If there is none, or t is that table, it returns t.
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
func (t Table) Columns() []string { return t.codec().Header(true) }

// TextColumns returns those of the table's columns that are not quantities: names, seeds and checksums.
func (t Table) TextColumns() []string {
	var names []string
	for _, c := range t.columns(new(Row)) {
		if c.IsText {
			names = append(names, c.Name)
		}
	}
	return names
}

func (t Table) codec() codec.Table[Row] { return t.columns }

// columns binds the table's columns to r, for reading and writing alike.
func (t Table) columns(r *Row) []codec.Column {
	point := []codec.Column{
		codec.Word("algorithm", &r.Algorithm),
		codec.Word("result", &r.Result, Dense, Sparse, Changes),
		codec.Word("workload", &r.Workload),
		codec.Integer("dims", &r.Dims, 1),
		codec.Integer("extents", &r.Extents, 1),
		codec.Number("alpha", &r.Alpha),
		codec.Integer("threads", &r.Threads, 1),
	}
	run := []codec.Column{
		codec.Integer("run", &r.Run, 1),
		codec.Seed("seed", &r.Seed),
		codec.Word("status", &r.Status, OK, SkippedMemory, SkippedBudget, Failed),
		codec.Text("reason", &r.Reason),
	}
	measured := []codec.Column{
		codec.Integer("pairs", &r.Pairs, 0),
		codec.Checksum("checksum", &r.Checksum),
		codec.Number("seconds", &r.Seconds),
		codec.Number("prepare_seconds", &r.Prepare),
		codec.Number("clear_seconds", &r.Clear),
		codec.Number("build_seconds", &r.Build),
		codec.Number("scan_seconds", &r.Scan),
		codec.Number("collect_seconds", &r.Collect),
	}
	ownPoint, ownMeasured := t.ownColumns(r)
	measured = append(measured, ownMeasured...)
	for i := range measured {
		measured[i] = r.unlessSkipped(measured[i])
	}
	when := []codec.Column{
		codec.Added(codec.OrNothing(&r.Began, codec.Instant("began", &r.Began))),
		codec.Added(codec.OrNothing(&r.Sitting, codec.Integer("sitting", &r.Sitting, 1))),
	}
	return slices.Concat(point, ownPoint, run, measured, when, t.addedColumns(r))
}

// addedColumns returns those that format version 4 gives a comparison.
func (t Table) addedColumns(r *Row) []codec.Column {
	if t != Compare {
		return nil
	}
	measured := func(c codec.Column) codec.Column { return codec.Added(r.unlessSkipped(c)) }
	return []codec.Column{
		codec.Added(codec.OrNothing(&r.Moved, codec.Number("moved", &r.Moved))),
		measured(codec.OrNothing(&r.Events, codec.Integer("events", &r.Events, 0))),
		measured(optional("peak_bytes", &r.PeakBytes)),
		measured(codec.OrNothing(&r.Waited, codec.Number("waited_seconds", &r.Waited))),
		measured(codec.OrNothing(&r.CPU, codec.Number("cpu_seconds", &r.CPU))),
		measured(codec.OrNothing(&r.Next, codec.Number("next_seconds", &r.Next))),
		measured(codec.OrNothing(&r.Summed, codec.Integer("summed_pairs", &r.Summed, 0))),
	}
}

// ownColumns returns the columns that only this table has.
func (t Table) ownColumns(r *Row) (point, measured []codec.Column) {
	switch t {
	case Ladder:
		point = []codec.Column{codec.Word("step", &r.Step, Steps()...)}
	case Causes:
		point = []codec.Column{codec.Word("step", &r.Step, causeSteps()...)}
	case Costs:
		point = []codec.Column{codec.Word("step", &r.Step, StepNoMatrix)}
		measured = []codec.Column{
			codec.Number("fault_ns", &r.Fault),
			codec.Number("scattered_ns", &r.Scattered),
			codec.Number("streamed_ns", &r.Streamed),
		}
	case Compare:
		point = []codec.Column{codec.OrNothing(&r.Matrix, codec.Word("matrix", &r.Matrix, FreshMatrix, ReusedMatrix))}
	case Pinning, PublishedPinning:
		point = []codec.Column{codec.Word("pinning", &r.Pinning, OneThread, OneCore, TwoCores)}
	case Memory:
		measured = []codec.Column{
			codec.Integer("scratch_bytes", &r.ScratchBytes, 0),
			codec.Integer("result_bytes", &r.ResultBytes, 0),
			optional("peak_bytes", &r.PeakBytes),
		}
	case Grid:
		point = []codec.Column{codec.Integer("cells", &r.Cells, 0)}
		measured = []codec.Column{codec.Integer("spurious_pairs", &r.SpuriousPairs, 0)}
	case Precision:
		measured = []codec.Column{
			codec.Integer("lost_pairs", &r.LostPairs, 0),
			codec.Integer("collapsed", &r.Collapsed, 0),
		}
	case Dynamic:
		point = []codec.Column{codec.Number("moved", &r.Moved)}
		measured = []codec.Column{codec.Integer("events", &r.Events, 0)}
	}
	if t == Ladder || t == Causes || strings.HasPrefix(string(t), publishedPrefix) {
		measured = []codec.Column{
			codec.Number("user_seconds", &r.User),
			codec.Number("system_seconds", &r.System),
			optional("page_faults", &r.PageFaults),
		}
	}
	return point, measured
}

// optional is a count that not every host can report. Unknown is the empty cell.
func optional(name string, field *int64) codec.Column {
	return codec.EmptyFor(Unknown, field, codec.Integer(name, field, 0))
}

// unlessSkipped leaves a column empty in a row that was not measured. The status must come before it.
func (r *Row) unlessSkipped(c codec.Column) codec.Column {
	format, parse := c.Format, c.Parse
	c.Format = func() string {
		if r.Status != OK {
			return ""
		}
		return format()
	}
	c.Parse = func(s string) error {
		if r.Status == OK {
			return parse(s)
		}
		if s != "" {
			return errors.New("nothing in a skipped run")
		}
		return nil
	}
	return c
}
