package claims

import (
	"fmt"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/bounds"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// inputBytes is the size of one extent in one dimension.
const inputBytes = 16

// boundsHold tests plain itm under any conditions, since Table I is about a tree that is built by insertion.
func boundsHold(t *trial) {
	for _, algorithm := range []string{bf, sbmBitset, plainITM} {
		for _, alpha := range alphas() {
			growth := t.timeOverBound(algorithm, alpha).LargerHalf()
			p := at("for the time of %s as N grows", inPaper(algorithm)).in(fmt.Sprint("alpha ", alpha))
			t.below(p.of(algorithm).with("alpha", alpha).with("extents", growth.Xs()...), noGrowth, t.looks.Exponent(growth), "exponent in N of %s's time / bound, alpha %v", inPaper(algorithm), alpha)
		}
	}

	// At a fixed alpha K follows N, so only a change of alpha tests the bound's K.
	fewerPairs := at("for the time of %s as the pairs get fewer", "ITM").of(plainITM).with("alpha", lowAlpha, middleAlpha)
	t.below(fewerPairs.in("in all"), noGrowth, t.asPairsFall(func(alpha float64) stats.Sample {
		return t.timeOverBound(plainITM, alpha)
	}), "exponent in 1/alpha of ITM's time / bound")
	t.below(fewerPairs.in("without its build"), noGrowth, t.asPairsFall(t.queriesOverBound), "exponent in 1/alpha of ITM's time without its build / bound")

	for _, algorithm := range []string{bf, sbmBitset, plainITM} {
		rows := t.rows(record.Memory, frame.Is("algorithm", algorithm), frame.Is("result", record.Dense))
		perExtent := rows.Sample("extents", "scratch_bytes").Over(rows.Sample("extents", "extents"))
		p := at("for the memory of %s", inPaper(algorithm))
		if algorithm == bf {
			copies := perExtent.Combine(perExtent, func(bytes, _ float64) float64 { return bytes / inputBytes })
			t.below(p, 1, t.looks.Median(copies.Top(1).Values()), "BF's working memory / input, largest size")
			continue
		}
		// Both bounds are linear, as n = m.
		t.below(p, noGrowth, t.looks.Exponent(perExtent.LargerHalf()), "exponent in N of %s's working memory / bound", inPaper(algorithm))
	}
}

func (t *trial) timeOverBound(algorithm string, alpha float64) stats.Sample {
	rows := t.rows(record.SparseTime, frame.Is("algorithm", algorithm), frame.Equals("alpha", alpha))
	return rows.Sample("extents", "seconds").Over(bounds.Time(algorithm, rows))
}

// queriesOverBound leaves out building the tree, as the paper's bound does.
func (t *trial) queriesOverBound(alpha float64) stats.Sample {
	rows := t.rows(record.SparseTime, frame.Is("algorithm", plainITM), frame.Equals("alpha", alpha))
	queries := rows.Sample("extents", "seconds").Combine(rows.Sample("extents", "build_seconds"), func(all, build float64) float64 { return all - build })
	return queries.Over(bounds.Time(plainITM, rows))
}

// asPairsFall returns the exponent in 1/alpha of a quantity, from alpha 1 to 0.01 at the largest size.
func (t *trial) asPairsFall(quantity func(alpha float64) stats.Sample) stats.Estimate {
	ends := stats.Sample{}
	for key, factor := range quantity(lowAlpha).Over(quantity(middleAlpha)).Top(1) {
		ends[stats.Key{Run: key.Run, X: 1 / middleAlpha}] = 1
		ends[stats.Key{Run: key.Run, X: 1 / lowAlpha}] = factor
	}
	return t.looks.Exponent(ends)
}
