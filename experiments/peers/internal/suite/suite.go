// Package suite lists what the benchmark measures, and the targets that the results should meet.
package suite

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/ddm/workload"
	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/problem"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/raw"
)

// manyRounds is for the main ratios. A shared host's speed changes within seconds, so the median of a few calls is unreliable.
const manyRounds = 21

// A Case is a group of contenders that are timed in turn.
type Case struct {
	Name, Title string // the name is SUITE/CASE
	Contenders  []Entry
	Targets     []Target
	// Rounds is the greatest number of warm calls. If it is 0, quick calls get more than slow ones.
	Rounds int
	// ColdOnly says that the first call is the measurement, and that no warm calls follow.
	ColdOnly bool
	// ColdRounds is how many more first calls follow, each in a new process.
	ColdRounds int
	// Memory is roughly what the case needs, in bytes, if that is much.
	Memory int64
}

// Suite returns the first part of the case's name.
func (c Case) Suite() string { return path.Dir(c.Name) }

// An Input makes a problem. Contenders with the same Input must give the same pairs.
type Input struct {
	Make func() (*problem.Problem, error)
	// BED names the files of the subscriptions and the updates, for contenders that are commands.
	BED      [2]string
	Lines    int // to keep of each file; 0 is all
	Shuffled bool
}

// A Kind says how a contender is started, and what of its answer is checked.
type Kind int

// The kinds.
const (
	Go        Kind = iota // a program of package worker
	Portable              // the same, built with -tags purego so that the library uses no assembly
	Library               // a program of package harness
	Crate                 // a program of package harness in Rust
	Yardstick             // a program of package harness that finds no pairs
	Command               // ddm or bedtools
)

// An Entry is a contender in a case: a program with its settings and input.
type Entry struct {
	Name     string
	Kind     Kind
	Program  string
	Settings []string
	Threads  int             // for the kinds Go and Portable
	Result   protocol.Result // if it is a matrix
	Knobs    []Knob
	Input    *Input
	// Peer marks the contenders of which the fastest is the one to beat.
	Peer bool
}

// A Knob is a setting that is tuned for each case. Tuning begins at Values[Start].
type Knob struct {
	Name   string
	Values []string
	Start  int
}

// Every is the Start of a knob whose values have no order, so that all are tried.
const Every = -1

// A Measure is a figure of one contender, or its ratio to that of another.
type Measure string

// The measures.
const (
	Speedup     Measure = "speedup"                 // the other's time over ours
	ColdSpeedup Measure = "cold speedup"            // the same for the first calls
	TimeRatio   Measure = "time ratio"              // our time over the other's
	MemoryRatio Measure = "memory ratio"            // our peak memory over the other's
	Scratch     Measure = "scratch bytes an extent" // of ddm.Stats
	Allocations Measure = "allocations"             // the median of the warm calls
	WorstTick   Measure = "worst tick over median"
	Seconds     Measure = "seconds"
)

// BriefCall is the number of seconds up to which a first call is held to no rule.
const BriefCall = 0.01

// FastestPeer stands for whichever of a case's peers is fastest.
const FastestPeer = "fastest peer"

// A Rule says how a figure must compare with its bound.
type Rule string

// The rules. A figure that has none is only reported.
const (
	AtLeast  Rule = "at least"
	AtMost   Rule = "at most"
	Finishes Rule = "finishes"
)

// A Target is a figure to report.
type Target struct {
	Measure     Measure
	Of, Against string // contenders
	Rule        Rule
	Bound       float64
}

// catalogue makes cases at their full size or, to try the benchmark out, a hundred times smaller.
type catalogue struct{ quick bool }

// standard is the paper's largest N.
const standard = 500_000

func (c catalogue) size(extents int) int {
	if c.quick {
		return max(extents/200*2, 2)
	}
	return extents
}

func (c catalogue) generated(spec workload.Spec, shapes ...problem.Shape) *Input {
	spec.Extents, spec.Seed = c.size(spec.Extents), 1
	spec.Alpha = min(spec.Alpha, float64(spec.Extents)/5)
	return &Input{Make: func() (*problem.Problem, error) { return problem.Generate(spec, shapes...) }}
}

func uniform(extents, dims int, alpha float64) workload.Spec {
	return workload.Spec{Extents: extents, Dims: dims, Alpha: alpha}
}

// ours is an algorithm of package ddm.
func ours(name, algorithm string, threads int, input *Input, settings ...string) Entry {
	return Entry{Name: name, Program: "library", Threads: threads, Input: input,
		Settings: append(settings, "algorithm="+algorithm)}
}

// portableSuffix ends the name of a contender that stands beside the same one with assembly.
const portableSuffix = ", pure Go"

func portable(c Entry) Entry {
	c.Name, c.Kind = c.Name+portableSuffix, Portable
	return c
}

// IsPortable reports whether a contender is the pure Go twin of another in its case.
func IsPortable(contender string) bool { return strings.HasSuffix(contender, portableSuffix) }

// All returns every case, in the order of the tables.
func All(quick bool) []Case {
	return Recorded(raw.Version, quick, ddm.VectorPath())
}

// Select returns the cases that any pattern matches, or all if there is none.
// A pattern is a suite, or a case with or without its suite, and may hold the wildcards of path.Match.
func Select(cases []Case, patterns []string) ([]Case, error) {
	chosen := map[string]bool{}
	for _, pattern := range patterns {
		found := false
		for _, c := range cases {
			for _, name := range append(strings.Split(c.Name, "/"), c.Name) {
				if ok, _ := path.Match(pattern, name); ok {
					chosen[c.Name], found = true, true
				}
			}
		}
		if !found {
			return nil, fmt.Errorf("no suite or case matches %q; --list names them", pattern)
		}
	}
	return slices.DeleteFunc(slices.Clone(cases), func(c Case) bool { return len(patterns) > 0 && !chosen[c.Name] }), nil
}
