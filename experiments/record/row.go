// Package record is the format of a run folder: a manifest and one CSV table
// per experiment. Drivers write it and the analysis reads it; docs/results.md
// describes it for other tools.
package record

import "time"

// Status says whether a row holds a measurement.
type Status string

// The statuses of a row.
const (
	OK            Status = "ok"
	SkippedMemory Status = "skipped-memory" // would not fit in the host's memory
	SkippedBudget Status = "skipped-budget" // would break the profile's time budget
	Failed        Status = "failed"         // a contender of a comparison gave no answer, or a wrong one
)

// Result is the form in which a run stores its pairs.
type Result string

// The forms of result.
const (
	Dense   Result = "dense"
	Sparse  Result = "sparse"
	Changes Result = "changes" // the pairs that began and ended in one tick
)

// Values of the matrix column. It is empty for a list of pairs.
const (
	FreshMatrix  = "fresh"  // untouched pages from the system, for each run
	ReusedMatrix = "reused" // resident already, and cleared in the timed part
)

// Values of the workload column.
const (
	Uniform        = "uniform"       // the paper's
	UniformSlice   = "uniform-slice" // its first 2,520 subscriptions, against all its updates
	Clustered      = "clustered"
	LogNormal      = "lognormal"
	Counties       = "counties"        // US county boxes against themselves
	StatesCounties = "states-counties" // US state boxes against county boxes
)

// Values of the algorithm column in the dynamic table.
const (
	DynamicMatcher = "dynamic"
	TwoTrees       = "two-trees"
	FromScratch    = "from-scratch"
)

// Values of the pinning column.
const (
	OneThread = "one-thread" // one thread on one logical CPU
	OneCore   = "one-core"   // two threads on the two siblings of a core
	TwoCores  = "two-cores"  // two threads on separate cores
)

// Values of the ladder's step column. Each step keeps the changes of those before it.
const (
	StepPublished    = "published"     // package published, on a matrix fresh from the system
	StepHugePages    = "huge-pages"    // the fresh matrix asks for huge pages
	StepReusedMatrix = "reused-matrix" // the matrix is resident already, and is cleared
	StepLibrary      = "library"       // the library's version of the algorithm
	StepBulk         = "bulk"          // for ITM only: the library's itm-bulk
)

// Steps returns the values of the ladder's step column, from published to tuned.
func Steps() []string {
	return []string{StepPublished, StepHugePages, StepReusedMatrix, StepLibrary, StepBulk}
}

// Values of the step column of the causes table, which has [StepPublished] too. Each differs from that in one way.
const (
	StepNoMatrix      = "no-matrix"      // the pairs are only counted
	StepNoFaults      = "no-faults"      // the matrix has its pages before the timed part
	StepRowPerUpdate  = "row-per-update" // ITM: a query writes along a row, and not down a column
	StepSortedQueries = "sorted-queries" // ITM: the updates are sorted first, inside the timed part
	StepReadFirst     = "read-first"     // SBM: a fresh page is read before it is written, and so faults twice
)

func causeSteps() []string {
	return []string{StepPublished, StepNoMatrix, StepNoFaults, StepRowPerUpdate, StepSortedQueries, StepReadFirst}
}

// Point is what is measured: the runs of a point differ only in their seed.
type Point struct {
	Algorithm string
	Result    Result
	Workload  string
	Dims      int
	Extents   int     // subscriptions and updates together
	Alpha     float64 // overlapping degree; 0 for real data
	Threads   int

	Cells   int     // grid table: cells along each dimension, 0 for automatic
	Pinning string  // pinning tables
	Step    string  // ladder, causes and costs tables
	Moved   float64 // dynamic and compare tables: share of the extents that move in a tick
	Matrix  string  // compare table
}

// Measurement is the outcome of one run. Times are in seconds.
type Measurement struct {
	Pairs    int64
	Checksum uint64 // of the set of pairs, whatever their order
	Seconds  float64

	Prepare, Clear, Build, Scan, Collect float64 // the phases of ddm.Stats

	ScratchBytes  int64 // memory table: working memory of a fresh matcher
	ResultBytes   int64 // memory table
	PeakBytes     int64 // memory and compare tables: growth of resident memory, or NoPeak
	SpuriousPairs int64 // grid table: pairs that share a cell and do not overlap
	LostPairs     int64 // precision table: pairs lost by rounding to float32
	Collapsed     int64 // precision table: extents whose length rounds to zero
	Events        int64 // dynamic and compare tables: pairs that began or ended

	// The published tables, the ladder and causes have these, for the whole process during the timed part.
	User, System float64 // CPU time in the program and in the kernel
	PageFaults   int64   // or Unknown

	// The compare table has these for a program, to hold its own time against. They are 0 where they are unknown.
	Waited, CPU float64 // the wait for its reply, and its CPU time meanwhile
	Next        float64 // its time for the call after the timed one
	Summed      int64   // the pairs of which it took a checksum before it replied

	HostCosts // costs table
}

// HostCosts are the nanoseconds that one operation on a matrix takes, measured apart from any algorithm.
type HostCosts struct {
	Fault     float64 // the first write to a fresh page
	Scattered float64 // setting a bit in a random row
	Streamed  float64 // an OR into the next word
}

// Unknown stands for a count that the host cannot report.
const Unknown = -1

// NoPeak is the PeakBytes of a host that cannot report it.
const NoPeak = Unknown

// Row is one run of a point. Its Measurement is zero unless Status is OK.
type Row struct {
	Point
	Run    int // from 1
	Seed   uint64
	Status Status
	Reason string // why the run was skipped
	Measurement

	// The rest is zero before format version 4.

	Began   time.Time // when the run was started, or skipped
	Sitting int       // from 1, among the manifest's sittings
}
