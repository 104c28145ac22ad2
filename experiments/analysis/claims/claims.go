// Package claims judges the paper's claims by a run, and words each finding once. The pages, the
// terminal, the notebooks and the report only format what [Find] returns. docs/claims.md explains the rules.
//
// A claim is a list of tests. A test compares the 95% interval of an effect with
// the range that the claim needs, and the claim holds only if every test does.
package claims

import (
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/record"
)

const (
	// Central is the paper's central claim, that ITM is faster than SBM. A run's headline and its causes are about it.
	Central = "C2"
	// PaperSize is the paper's largest N, and that of its Figure 6.
	PaperSize = 500_000
	// MostRuns is where the adding of runs to an undecided test ends.
	MostRuns = 200
)

// The limits that the paper leaves to its reader.
const (
	quadraticLow, quadraticHigh = 1.75, 2.25 // C1
	sameLow, sameHigh           = 0.9, 1.1   // C4
	aboutFive                   = 4.5        // C9
	noGrowth                    = 0.5        // C11: the exponent rounds to 0
)

// A Claim is one statement of the paper, with the way to test it and to show it.
type Claim struct {
	Name, Statement, Rule string
	// Figure is the paper's figure that it is about, such as "figure4". It is empty for
	// a claim about formulas, which is judged once and not under each of the conditions.
	Figure string
	// Tables are measured when a run is asked for the claim.
	Tables []record.Table
	// Pictures are the run's figures that show it, as their files are named.
	Pictures []string

	examine func(*evidence)
}

// Answers reports whether name is that of the claim or of its figure, in any case of letters.
func (c Claim) Answers(name string) bool {
	return name != "" && (strings.EqualFold(name, c.Name) || strings.EqualFold(name, c.Figure))
}

// All returns the claims in order. A test holds docs/claims.md to these words.
func All() []Claim {
	type tables = []record.Table
	sequential, figure4 := tables{record.PublishedSequential}, []string{"figure4", "figure4-log"}
	speedups := tables{record.PublishedSpeedup, record.PublishedSlice}
	return []Claim{{
		Name: "C1", Statement: "BF is the slowest, and grows quadratically",
		Rule: "At each alpha, BF's time over that of the slower of SBM and ITM is above 1, both over all sizes and at the largest; " +
			"and its growth exponent over the larger half of the sizes is between 1.75 and 2.25.",
		Figure: "figure4", Tables: sequential, Pictures: figure4, examine: bruteForceIsSlowest,
	}, {
		Name: Central, Statement: "sequential ITM is faster than SBM at every alpha",
		Rule:   "At each alpha, ITM's lead (SBM's time over ITM's) is above 1, both over all sizes and at the largest.",
		Figure: "figure4", Tables: sequential, Pictures: figure4, examine: treeBeatsSort,
	}, {
		Name: "C3", Statement: "the gap between ITM and SBM closes as alpha grows",
		Rule:   "ITM's lead is above 1 at alpha 0.01, and its lead at alpha 100 over that at alpha 0.01 is below 1.",
		Figure: "figure4", Tables: sequential, Pictures: figure4, examine: gapCloses,
	}, {
		Name: "C4", Statement: "SBM's time does not depend on alpha",
		Rule:   "SBM's time at alpha 1, and at alpha 100, over its time at alpha 0.01 is between 0.9 and 1.1.",
		Figure: "figure4", Tables: sequential, Pictures: figure4, examine: sortIgnoresAlpha,
	}, {
		Name: "C5", Statement: "more threads widen ITM's lead over SBM",
		Rule: "For each thread count from 2 to the logical CPUs, ITM's lead over its lead on one thread is above 1; " +
			"and on the most of those threads, the lead itself is above 1.",
		Figure: "figure5", Tables: tables{record.PublishedParallel}, Pictures: []string{"figure5"}, examine: threadsWidenLead,
	}, {
		Name: "C6", Statement: "ITM scales better than BF",
		Rule:   "ITM's speedup over BF's is above 1, over the thread counts from 2 to the logical CPUs.",
		Figure: "figure6", Tables: speedups, Pictures: []string{"figure6"}, examine: treeScalesBetter,
	}, {
		Name: "C7", Statement: "a hyperthread adds speed, but less than a core does",
		Rule:   "For BF and for ITM, two threads pinned to one core are faster than one thread, and slower than two threads on two cores.",
		Figure: "figure6", Tables: tables{record.PublishedPinning}, Pictures: []string{"pinning"}, examine: hyperthreadAddsLess,
	}, {
		Name: "C8", Statement: "speedup drops once threads outnumber logical CPUs",
		Rule: "For BF and for ITM, the speedup with more threads than logical CPUs (up to 1.5 times as many, and at least one more) " +
			"over the speedup with one thread each is below 1.",
		Figure: "figure6", Tables: speedups, Pictures: []string{"figure6"}, examine: speedupDrops,
	}, {
		Name: "C9", Statement: "ITM reaches a speedup of about 5 on 4 cores with hyperthreading",
		Rule:   "On a host with 4 cores and 8 logical CPUs, ITM's speedup on 8 threads is above 4.5.",
		Figure: "figure6", Tables: tables{record.PublishedSpeedup, record.PublishedFourCores}, Pictures: []string{"figure6", "model"}, examine: speedupOfFive,
	}, {
		Name: "C10", Statement: "ITM's time grows with both N and alpha",
		Rule: "On all logical CPUs, ITM's time at the largest N over that at the smallest is above 1, over all alphas; " +
			"and its time at the largest alpha over that at the smallest is above 1, over all sizes.",
		Figure: "figure7", Tables: tables{record.PublishedSurface}, Pictures: []string{"figure7"}, examine: treeGrowsWithBoth,
	}, {
		Name: "C11", Statement: "the time and space bounds of Table I hold",
		Rule: "With sparse results, each algorithm's time over its bound grows with an exponent below 0.5: in N at each alpha, " +
			"and for ITM also in 1/alpha as K falls. SBM's and ITM's working memory over their bounds does likewise in N, " +
			"and BF's is less than one copy of the input.",
		Tables: tables{record.SparseTime, record.Memory}, Pictures: []string{"exponents", "sparse", "memory"}, examine: boundsHold,
	}}
}
