// Package suite lists what the benchmark measures, and the targets that the results should meet.
package suite

import (
	"fmt"
	"path"
	"slices"

	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/harness"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/problem"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/raw"
)

// A Case is a group of contenders that are timed in turn.
type Case struct {
	Name, Title string // the name is SUITE/CASE
	Contenders  []Entry
	Targets     []Target
	Rounds      int   // the greatest number of warm calls; if it is 0, quick calls get more than slow ones
	ColdOnly    bool  // the first call is the measurement, and no warm calls follow
	ColdRounds  int   // how many more first calls follow, each in a new process
	Memory      int64 // roughly the bytes that the case needs, if that is much
	Headline    bool  // it is a static case with the paper's uniform placement
}

// Suite returns the first part of the case's name.
func (c Case) Suite() string { return path.Dir(c.Name) }

// Tools returns the tool of each contender in the cases.
func Tools(cases ...Case) (tools []harness.Tool) {
	for _, c := range cases {
		for _, e := range c.Contenders {
			tools = append(tools, e.Tool)
		}
	}
	return tools
}

// Agree returns an error unless all calls on one input and one batch of moves found the same pairs.
func (c Case) Agree(rows []raw.Row) error {
	type question struct {
		input *Input
		batch int64
	}
	first := map[question]raw.Row{}
	for _, row := range rows {
		i := slices.IndexFunc(c.Contenders, func(e Entry) bool { return e.Name == row.Contender })
		if i < 0 {
			return fmt.Errorf("there is no contender %q", row.Contender)
		}
		if row.Status != raw.OK || c.Contenders[i].Yardstick {
			continue
		}
		q := question{c.Contenders[i].Input, row.Call * min(row.Moves, 1)}
		if other, known := first[q]; !known {
			first[q] = row
		} else if other.Pairs != row.Pairs || other.Checksum != row.Checksum {
			return fmt.Errorf("%s and %s disagree: %d pairs with checksum %s, and %d with %s",
				other.Contender, row.Contender, other.Pairs, other.Checksum, row.Pairs, row.Checksum)
		}
	}
	return nil
}

// An Input makes a problem. Contenders with the same Input must give the same pairs.
type Input struct {
	Make     func() (*problem.Problem, error)
	Expected float64 // the mean number of pairs, if it is above 0; contenders are not told

	// Contenders that are commands read files instead: those of the subscriptions and of the updates.
	BED      [2]string
	Lines    int // to keep of each file; 0 is all
	Shuffled bool
}

// An Entry is a contender in a case: a tool with its settings and input.
type Entry struct {
	Name      string
	Tool      harness.Tool
	Settings  []string
	Threads   int             // if it is written in Go
	Result    protocol.Result // if it is a matrix
	Knobs     []Knob
	Input     *Input
	Peer      bool // the fastest of these is the one to beat
	Yardstick bool // it finds no pairs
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
