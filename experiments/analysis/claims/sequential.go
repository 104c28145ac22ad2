package claims

import (
	"math"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// The paper's three algorithms, as the tables name them.
const (
	bf        = "bf"
	sbmBitset = "sbm-bitset"
	plainITM  = "itm"
)

// itm names the algorithm that stands for ITM under the trial's conditions.
func (t *trial) itm() string { return t.conditions.ITM() }

// inPaper returns the paper's name for an algorithm.
func inPaper(algorithm string) string {
	switch algorithm {
	case bf:
		return "BF"
	case sbmBitset:
		return "SBM"
	}
	return "ITM"
}

// The paper's overlapping degrees.
const lowAlpha, middleAlpha, highAlpha = 0.01, 1.0, 100.0

func alphas() []float64 { return []float64{lowAlpha, middleAlpha, highAlpha} }

// sequential returns a line of Figure 4.
func (t *trial) sequential(algorithm string, alpha float64) stats.Sample {
	return t.rows(record.Sequential, frame.Is("algorithm", algorithm), frame.Equals("alpha", alpha)).Sample("extents", "seconds")
}

func (t *trial) lead(alpha float64) stats.Sample {
	return t.sequential(sbmBitset, alpha).Over(t.sequential(t.itm(), alpha))
}

// aboveOneThroughout also tests the largest size alone, since a mean over sizes could hide a crossover.
func (t *trial) aboveOneThroughout(p place, ratio stats.Sample, name string, alpha float64) {
	p, top := p.with("alpha", alpha), ratio.Top(1)
	t.above(p.in("over all sizes").with("extents", ratio.Complete().Xs()...), 1, t.looks.Typical(ratio), "%s, alpha %v, all sizes", name, alpha)
	t.above(p.in("at the largest size").with("extents", top.Xs()...), 1, t.looks.Typical(top), "%s, alpha %v, largest size", name, alpha)
}

func bruteForceIsSlowest(t *trial) {
	var used []float64
	for _, alpha := range alphas() {
		slower := t.sequential(sbmBitset, alpha).Combine(t.sequential(t.itm(), alpha), math.Max)
		ratio := t.sequential(bf, alpha).Over(slower)
		t.aboveOneThroughout(at("for being slowest at alpha %s", alpha).of(bf, sbmBitset, t.itm()), ratio, "BF / slower of SBM and ITM", alpha)
		used = append(used, ratio.Xs()...)
		if compared := ratio.Complete().Xs(); 0 < len(compared) && len(compared) < len(slower.Xs()) {
			t.scope = "BF was compared at " + prose.Sizes(compared)
		}
	}
	for _, alpha := range alphas() {
		fitted := t.sequential(bf, alpha).LargerHalf()
		used = append(used, fitted.Xs()...)
		p := at("for quadratic growth at alpha %s", alpha).of(bf).with("alpha", alpha).with("extents", fitted.Xs()...)
		t.between(p, quadraticLow, quadraticHigh, t.looks.Exponent(fitted), "BF's exponent, alpha %v", alpha)
	}
	if len(used) > 0 { // BF can have small sizes of its own, which no test reads
		t.sizes = used
	}
}

func treeBeatsSort(t *trial) {
	for _, alpha := range alphas() {
		t.aboveOneThroughout(at("at alpha %s", alpha).of(sbmBitset, t.itm()), t.lead(alpha), "SBM / ITM", alpha)
	}
}

func gapCloses(t *trial) {
	p := at("for ITM being ahead at alpha %s", lowAlpha).of(sbmBitset, t.itm()).with("alpha", lowAlpha)
	t.above(p, 1, t.looks.Typical(t.lead(lowAlpha)), "SBM / ITM, alpha %v", lowAlpha)
	p = at("for its lead being smaller at alpha %s", highAlpha).of(sbmBitset, t.itm()).with("alpha", lowAlpha, highAlpha)
	t.below(p, 1, t.looks.Typical(t.lead(highAlpha).Over(t.lead(lowAlpha))), "ITM's lead, alpha %v / alpha %v", highAlpha, lowAlpha)
}

func sortIgnoresAlpha(t *trial) {
	for _, alpha := range alphas()[1:] {
		change := t.sequential(sbmBitset, alpha).Over(t.sequential(sbmBitset, lowAlpha))
		p := at("at alpha %s", alpha).of(sbmBitset).with("alpha", lowAlpha, alpha)
		t.between(p, sameLow, sameHigh, t.looks.Typical(change), "SBM's time, alpha %v / alpha %v", alpha, lowAlpha)
	}
}
