package claims

import (
	"fmt"
	"math"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/internal/contender"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// The paper's BF and SBM, as the tables name them.
const bf, sbm = contender.BF, contender.SBMBitset

// inPaper returns the paper's name for an algorithm.
func inPaper(algorithm string) string { return string(contender.Named(algorithm).Family) }

// The paper's overlapping degrees.
const lowAlpha, middleAlpha, highAlpha = 0.01, 1.0, 100.0

func alphas() []float64 { return []float64{lowAlpha, middleAlpha, highAlpha} }

// sequential returns a line of Figure 4.
func (e *evidence) sequential(algorithm string, alpha float64) line {
	return times(e.rows(record.Sequential, frame.Is("algorithm", algorithm), frame.Equals("alpha", alpha)), "extents")
}

func (e *evidence) lead(alpha float64) line {
	return e.sequential(sbm, alpha).over(e.sequential(e.Conditions.ITM(), alpha))
}

// aboveOneThroughout also tests the largest size alone, since a mean over sizes could hide a crossover.
func (e *evidence) aboveOneThroughout(p part, ratio line, name string, alpha float64) {
	e.above(p.in("all", "over "+ratio.sizes().String()), 1, ratio, fmt.Sprintf("%s, alpha %v, all sizes", name, alpha))
	e.above(p.in("largest", "at "+ratio.largest().sizes().String()), 1, ratio.largest(), fmt.Sprintf("%s, alpha %v, largest size", name, alpha))
}

func bruteForceIsSlowest(e *evidence) {
	for _, alpha := range alphas() {
		sort, tree := e.sequential(sbm, alpha), e.sequential(e.Conditions.ITM(), alpha)
		slower := sort.with(sort.Combine(tree.Sample, math.Max), tree)
		ratio := e.sequential(bf, alpha).over(slower)
		e.aboveOneThroughout(at("slowest/%s", "for being slowest at alpha %s", alpha), ratio, "BF / slower of SBM and ITM", alpha)
		if compared := ratio.Complete().Xs(); 0 < len(compared) && len(compared) < len(slower.Xs()) {
			e.scope = "BF was compared at " + prose.Sizes(compared)
		}
	}
	for _, alpha := range alphas() {
		p := at("exponent/%s", "for quadratic growth at alpha %s", alpha)
		e.between(p, quadraticLow, quadraticHigh, e.sequential(bf, alpha).growth(), fmt.Sprint("BF's exponent, alpha ", alpha))
	}
}

func treeBeatsSort(e *evidence) {
	for _, alpha := range alphas() {
		e.aboveOneThroughout(at("lead/%s", "at alpha %s", alpha), e.lead(alpha), "SBM / ITM", alpha)
	}
}

func gapCloses(e *evidence) {
	lead := e.lead(lowAlpha)
	e.above(at("lead", "for ITM being ahead at alpha %s", lowAlpha), 1, lead, fmt.Sprint("SBM / ITM, alpha ", lowAlpha))
	p := at("closing", "for its lead being smaller at alpha %s", highAlpha)
	e.below(p, 1, e.lead(highAlpha).over(lead), fmt.Sprintf("ITM's lead, alpha %v / alpha %v", highAlpha, lowAlpha))
}

func sortIgnoresAlpha(e *evidence) {
	for _, alpha := range alphas()[1:] {
		p, change := at("change/%s", "at alpha %s", alpha), e.sequential(sbm, alpha).over(e.sequential(sbm, lowAlpha))
		e.between(p, sameLow, sameHigh, change, fmt.Sprintf("SBM's time, alpha %v / alpha %v", alpha, lowAlpha))
	}
}
