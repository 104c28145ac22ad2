package claims

import (
	"fmt"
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
			name, growth := inPaper(algorithm), e.timeOverBound(algorithm, alpha).LargerHalf()
			p := at(keyOf("time", name), "for the time of %s as N grows", name).in(fmt.Sprint(alpha), fmt.Sprint("alpha ", alpha))
			e.below(p.of(algorithm).with("alpha", alpha).over(growth), noGrowth, growth.Exponents(),
				fmt.Sprintf("exponent in N of %s's time / bound, alpha %v", name, alpha))
		}
	}

	// At a fixed alpha K follows N, so only a change of alpha tests the bound's K.
	fewerPairs := at("pairs", "for the time of %s as the pairs get fewer", "ITM").of(contender.ITM)
	whole := e.asPairsFall(fewerPairs.in("all", "in all"), "time", func(alpha float64) stats.Sample { return e.timeOverBound(contender.ITM, alpha) })
	queries := e.asPairsFall(fewerPairs.in("queries", "without its build"), "time without its build", e.queriesOverBound)

	for _, algorithm := range []string{bf, sbm, contender.ITM} {
		rows := e.rows(record.Memory, frame.Is("algorithm", algorithm), frame.Is("result", record.Dense))
		name, perExtent := inPaper(algorithm), rows.Sample("extents", "scratch_bytes").Over(rows.Sample("extents", "extents"))
		p := at(keyOf("memory", name), "for the memory of %s", name)
		if algorithm == bf {
			copies := perExtent.Combine(perExtent, func(bytes, _ float64) float64 { return bytes / inputBytes }).Top(1)
			e.below(p.over(copies), 1, copies, "BF's working memory / input, largest size")
			continue
		}
		growth := perExtent.LargerHalf() // both bounds are linear, as n = m
		e.below(p.over(growth), noGrowth, growth.Exponents(), "exponent in N of "+name+"'s working memory / bound")
	}
	e.noteSlip(whole, queries)
}

// noteSlip tells a failure that comes from what Table I leaves out of ITM's bound from any other.
func (e *evidence) noteSlip(whole, queries Test) {
	if whole.Outcome != DoesNotHold && queries.Outcome != DoesNotHold {
		return
	}
	e.slip = "a slip in Table I's bound for ITM, not a failed experiment"
	e.explanation = "Table I's time for ITM leaves out building the tree, and the queries that find nothing. That is a slip in a printed bound, not a failed experiment."
	if queries.Outcome == DoesNotHold {
		e.explanation += " Even without the build, ITM's time over the bound grows as the pairs get fewer, with the exponent " + queries.Found() + "."
	}
	if slices.ContainsFunc(e.having(DoesNotHold), func(t Test) bool { return t.Key != whole.Key && t.Key != queries.Key }) {
		e.notes = []string{"Beside the slip, another test of Table I fails too."}
	}
}

func (e *evidence) timeOverBound(algorithm string, alpha float64) stats.Sample {
	rows := e.rows(record.SparseTime, frame.Is("algorithm", algorithm), frame.Equals("alpha", alpha))
	return rows.Sample("extents", "seconds").Over(bounds.Time(algorithm, rows))
}

// queriesOverBound leaves out building the tree, as the paper's bound does.
func (e *evidence) queriesOverBound(alpha float64) stats.Sample {
	rows := e.rows(record.SparseTime, frame.Is("algorithm", contender.ITM), frame.Equals("alpha", alpha))
	queries := rows.Sample("extents", "seconds").Combine(rows.Sample("extents", "build_seconds"), func(all, build float64) float64 { return all - build })
	return queries.Over(bounds.Time(contender.ITM, rows))
}

// asPairsFall adds and returns the test of a time's exponent in 1/alpha, from alpha 1 to 0.01 at the largest size.
func (e *evidence) asPairsFall(p part, name string, overBound func(alpha float64) stats.Sample) Test {
	factors, ends := overBound(lowAlpha).Over(overBound(middleAlpha)).Top(1), stats.Sample{}
	for key, factor := range factors {
		ends[stats.Key{Run: key.Run, X: 1 / middleAlpha}] = 1
		ends[stats.Key{Run: key.Run, X: 1 / lowAlpha}] = factor
	}
	e.below(p.with("alpha", lowAlpha, middleAlpha).over(factors), noGrowth, ends.Exponents(), "exponent in 1/alpha of ITM's "+name+" / bound")
	return e.tests[len(e.tests)-1]
}
