package claims

import (
	"fmt"
	"math"
	"slices"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/bounds"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/internal/contender"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// inputBytes is the size of one extent in one dimension.
const inputBytes = 16

// boundsHold tests plain itm under any conditions, since Table I is about a tree that is built by insertion.
func boundsHold(e *evidence) {
	for _, algorithm := range []string{bf, sbm, contender.ITM} {
		for _, alpha := range alphas() {
			name := inPaper(algorithm)
			p := at("time/%s", "for the time of %s as N grows", name).in(fmt.Sprint(alpha), fmt.Sprint("alpha ", alpha))
			e.below(p, noGrowth, e.overBound(algorithm, alpha, true).growth(), fmt.Sprintf("exponent in N of %s's time / bound, alpha %v", name, alpha))
		}
	}

	// At a fixed alpha K follows N, so only a change of alpha tests the bound's K.
	fewerPairs := at("pairs", "for the time of %s as the pairs get fewer", "ITM")
	whole := e.below(fewerPairs.in("all", "in all"), noGrowth, e.asPairsFall(true), "exponent in 1/alpha of ITM's time / bound").Test
	queries := e.below(fewerPairs.in("queries", "without its build"), noGrowth, e.asPairsFall(false), "exponent in 1/alpha of ITM's time without its build / bound").Test

	for _, algorithm := range []string{bf, sbm, contender.ITM} {
		rows := e.rows(record.Memory, frame.Is("algorithm", algorithm), frame.Is("result", record.Dense))
		name, bytes, extents := inPaper(algorithm), rows.Sample("extents", "scratch_bytes"), rows.Sample("extents", "extents")
		// As n = m, each bound is linear, like the size of the input.
		copies := times(rows, "extents").with(bytes.Combine(extents, func(bytes, n float64) float64 { return bytes / (n * inputBytes) }))
		if p := at("memory/%s", "for the memory of %s", name); algorithm == bf {
			e.below(p, 1, copies.largest(), "BF's working memory / input, largest size").ofMemory = true
		} else {
			e.below(p, noGrowth, copies.growth(), "exponent in N of "+name+"'s working memory / bound").ofMemory = true
		}
	}
	e.noteSlip(whole, queries)
}

// noteSlip tells a failure that comes from what Table I leaves out of ITM's bound from any other.
func (e *evidence) noteSlip(whole, queries Test) {
	if whole.Outcome != DoesNotHold && queries.Outcome != DoesNotHold {
		return
	}
	e.Slip = "a slip in Table I's bound for ITM, not a failed experiment"
	e.explanation = "Table I's time for ITM leaves out building the tree, and the queries that find nothing. That is a slip in a printed bound, not a failed experiment."
	if slices.ContainsFunc(e.having(DoesNotHold), func(t trial) bool { return t.Key != whole.Key && t.Key != queries.Key }) {
		e.Caveats = []string{"Beside the slip, another test of Table I fails too."}
	}
}

// overBound returns an algorithm's time over its bound. The paper's bound for ITM leaves out building the tree.
func (e *evidence) overBound(algorithm string, alpha float64, withBuild bool) line {
	rows := e.rows(record.SparseTime, frame.Is("algorithm", algorithm), frame.Equals("alpha", alpha))
	l := times(rows, "extents")
	if !withBuild {
		l.Sample = l.Combine(rows.Sample("extents", "build_seconds"), func(all, build float64) float64 { return all - build })
	}
	return l.with(l.Over(bounds.Time(algorithm, rows)))
}

// asPairsFall follows ITM's time over its bound from alpha 1 to 0.01, at the largest size. A test of it takes the exponent in 1/alpha.
func (e *evidence) asPairsFall(withBuild bool) line {
	l := e.overBound(contender.ITM, lowAlpha, withBuild).over(e.overBound(contender.ITM, middleAlpha, withBuild)).largest()
	l.perRun = func(factors stats.Sample) stats.Sample {
		// Four decimals, as in stats.Sample.Exponents.
		return factors.Combine(factors, func(f, _ float64) float64 { return math.Round(1e4*math.Log(f)/math.Log(middleAlpha/lowAlpha)) / 1e4 })
	}
	return l
}
