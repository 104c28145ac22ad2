package suite

import (
	"fmt"

	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/harness"
)

// scaling compares sweep with itself: on more extents, more threads and more pairs.
func (c catalogue) scaling() []Case {
	cases := []Case{c.growing(1), c.growing(2), c.growing(3), c.growing(1), c.growing(2), c.growing(3)}
	for i := 3; i < len(cases); i++ {
		cases[i].Name, cases[i].Title = cases[i].Name+"-purego", cases[i].Title+portableSuffix
		for k := range cases[i].Contenders {
			cases[i].Contenders[k].Tool = harness.PureGo
		}
	}
	const few, many, huge = "alpha 1", "alpha 100,000", "N = 50,000,000"
	return append(cases, Case{
		Name: "scaling/count", Title: "1-D, counting",
		Contenders: []Entry{
			ours(few, "sweep", c.uniform(standard, 1, 1), "result=count"),
			ours(many, "sweep", c.uniform(standard, 1, 100_000), "result=count"),
		},
		Targets: []Target{{TimeRatio, many, few, AtMost, 2}},
	}, Case{
		Name: "scaling/huge", Title: "1-D, alpha 1",
		Contenders: []Entry{ours(huge, "sweep", c.uniform(100*standard, 1, 1))},
		Targets:    []Target{{Measure: Seconds, Of: huge, Rule: Finishes}, {Measure: Scratch, Of: huge, Rule: AtMost, Bound: 64}},
		Rounds:     1, Memory: int64(c.size(100*standard)) * 110,
	})
}

// growing goes from the standard size to ten times as many extents, and then to two threads.
func (c catalogue) growing(dims int) Case {
	small := ours("N = 500,000", "sweep", c.uniform(standard, dims, 1))
	large := ours("N = 5,000,000", "sweep", c.uniform(10*standard, dims, 1))
	parallel := large.onTwoThreads()
	scratch := func(e Entry) Target {
		if dims == 1 {
			return Target{Measure: Scratch, Of: e.Name, Rule: AtMost, Bound: 64}
		}
		return Target{Measure: Scratch, Of: e.Name}
	}
	return Case{
		Name: fmt.Sprintf("scaling/%dd", dims), Title: fmt.Sprintf("%d-D, alpha 1", dims),
		Contenders: []Entry{small, large, parallel},
		Targets: []Target{
			{Speedup, parallel.Name, large.Name, AtLeast, 1.6},
			{TimeRatio, large.Name, small.Name, AtMost, 15},
			scratch(small), scratch(large),
			{Measure: Allocations, Of: small.Name, Rule: AtMost},
		},
		Rounds: manyRounds, Memory: int64(c.size(10*standard) * dims * 250),
	}
}

// baselines shows that the paper's algorithms are implemented well enough to be compared.
func (c catalogue) baselines() []Case {
	const matrixExtents = 200_000 // a matrix of 1.25 GB, far beyond any cache
	small, matrix, large := c.uniform(50_000, 1, 1), c.uniform(matrixExtents, 1, 1), c.uniform(standard, 1, 1)
	bitset := []Entry{ours("sbm-bitset", "sbm-bitset", matrix), {
		Name: "clear", Tool: "clear", Input: matrix, Yardstick: true,
		Knobs: []Knob{{"by", []string{"memset", "rep-stosb", "streaming", "clzero"}, Every}},
	}}
	bitset[0].Result, bitset[1].Result = protocol.ReusedMatrix, protocol.ReusedMatrix
	side := int64(c.size(matrixExtents) / 2)
	return []Case{{
		Name: "baselines/bf", Title: "N = 50,000, alpha 1",
		Contenders: []Entry{ours("bf", "bf", small), inGo("scalar", "scalar", small), inGo("branch-free scalar", "scalar", small, "test=branch-free")},
		Targets:    []Target{{Speedup, "bf", "scalar", AtLeast, 10}, {Measure: Speedup, Of: "bf", Against: "branch-free scalar"}},
	}, {
		Name: "baselines/sbm-bitset", Title: "N = 200,000, alpha 1, dense",
		Contenders: bitset,
		Targets:    []Target{{TimeRatio, "sbm-bitset", "clear", AtMost, 4}},
		Rounds:     5, Memory: 3 * side * side / 8,
	}, {
		Name: "baselines/itm-bulk", Title: "N = 500,000, alpha 1",
		Contenders: []Entry{ours("itm-bulk", "itm-bulk", large), ours("itm", "itm", large)},
		Targets:    []Target{{Speedup, "itm-bulk", "itm", AtLeast, 3}},
		Rounds:     7,
	}}
}
