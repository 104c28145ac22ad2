package claims

import (
	"fmt"
	"math"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/internal/contender"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// The paper's BF and SBM, as the tables name them.
const bf, sbm = contender.BF, contender.SBMBitset

// itm names the algorithm that stands for ITM under the conditions.
func (e *evidence) itm() string { return e.conditions.ITM() }

// inPaper returns the paper's name for an algorithm.
func inPaper(algorithm string) string { return string(contender.Named(algorithm).Family) }

// The paper's overlapping degrees.
const lowAlpha, middleAlpha, highAlpha = 0.01, 1.0, 100.0

func alphas() []float64 { return []float64{lowAlpha, middleAlpha, highAlpha} }

// sequential returns a line of Figure 4.
func (e *evidence) sequential(algorithm string, alpha float64) stats.Sample {
	return e.rows(record.Sequential, frame.Is("algorithm", algorithm), frame.Equals("alpha", alpha)).Sample("extents", "seconds")
}

func (e *evidence) lead(alpha float64) stats.Sample {
	return e.sequential(sbm, alpha).Over(e.sequential(e.itm(), alpha))
}

// over narrows what the test reads to the sizes that count in a sample over N.
func (p part) over(sample stats.Sample) part { return p.with("extents", sample.Complete().Xs()...) }

// aboveOneThroughout also tests the largest size alone, since a mean over sizes could hide a crossover.
func (e *evidence) aboveOneThroughout(p part, ratio stats.Sample, name string, alpha float64) {
	p, top := p.with("alpha", alpha), ratio.Top(1)
	all, largest := p.over(ratio), p.over(top)
	e.above(all.in("all", "over "+all.sizes.String()), 1, ratio.Means(), fmt.Sprintf("%s, alpha %v, all sizes", name, alpha))
	e.above(largest.in("largest", "at "+largest.sizes.String()), 1, top.Means(), fmt.Sprintf("%s, alpha %v, largest size", name, alpha))
}

func bruteForceIsSlowest(e *evidence) {
	var used []float64
	for _, alpha := range alphas() {
		slower := e.sequential(sbm, alpha).Combine(e.sequential(e.itm(), alpha), math.Max)
		ratio := e.sequential(bf, alpha).Over(slower)
		p := at(keyOf("slowest", alpha), "for being slowest at alpha %s", alpha).of(bf, sbm, e.itm())
		e.aboveOneThroughout(p, ratio, "BF / slower of SBM and ITM", alpha)
		used = append(used, ratio.Xs()...)
		if compared := ratio.Complete().Xs(); 0 < len(compared) && len(compared) < len(slower.Xs()) {
			e.scope = "BF was compared at " + prose.Sizes(compared)
		}
	}
	for _, alpha := range alphas() {
		fitted := e.sequential(bf, alpha).LargerHalf()
		used = append(used, fitted.Xs()...)
		p := at(keyOf("exponent", alpha), "for quadratic growth at alpha %s", alpha).of(bf).with("alpha", alpha).over(fitted)
		e.between(p, quadraticLow, quadraticHigh, fitted.Exponents(), fmt.Sprint("BF's exponent, alpha ", alpha))
	}
	if len(used) > 0 { // BF can have small sizes of its own, which no test reads
		e.sizes = used
	}
}

func treeBeatsSort(e *evidence) {
	for _, alpha := range alphas() {
		e.aboveOneThroughout(at(keyOf("lead", alpha), "at alpha %s", alpha).of(sbm, e.itm()), e.lead(alpha), "SBM / ITM", alpha)
	}
}

func gapCloses(e *evidence) {
	lead := e.lead(lowAlpha)
	p := at("lead", "for ITM being ahead at alpha %s", lowAlpha).of(sbm, e.itm()).with("alpha", lowAlpha)
	e.above(p.over(lead), 1, lead.Means(), fmt.Sprint("SBM / ITM, alpha ", lowAlpha))
	closing := e.lead(highAlpha).Over(lead)
	p = at("closing", "for its lead being smaller at alpha %s", highAlpha).of(sbm, e.itm()).with("alpha", lowAlpha, highAlpha)
	e.below(p.over(closing), 1, closing.Means(), fmt.Sprintf("ITM's lead, alpha %v / alpha %v", highAlpha, lowAlpha))
}

func sortIgnoresAlpha(e *evidence) {
	for _, alpha := range alphas()[1:] {
		change := e.sequential(sbm, alpha).Over(e.sequential(sbm, lowAlpha))
		p := at(keyOf("change", alpha), "at alpha %s", alpha).of(sbm).with("alpha", lowAlpha, alpha).over(change)
		e.between(p, sameLow, sameHigh, change.Means(), fmt.Sprintf("SBM's time, alpha %v / alpha %v", alpha, lowAlpha))
	}
}
