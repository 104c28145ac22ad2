package suite

import "github.com/parallelddm/parallel-ddm/experiments/internal/protocol"

// baselines shows that the paper's algorithms are implemented well enough to be compared.
func (c catalogue) baselines() []Case {
	const matrixExtents = 200_000 // a matrix of 1.25 GB, far beyond any cache
	small := c.generated(uniform(50_000, 1, 1))
	matrix := c.generated(uniform(matrixExtents, 1, 1))
	large := c.generated(uniform(standard, 1, 1))
	scalar := func(name string, settings ...string) Entry {
		return Entry{Name: name, Program: "scalar", Threads: 1, Input: small, Settings: settings}
	}
	bitset := []Entry{ours("sbm-bitset", "sbm-bitset", 1, matrix), {
		Name: "clear", Kind: Yardstick, Program: "clear", Input: matrix,
		Knobs: []Knob{{Name: "by", Values: []string{"memset", "rep-stosb", "streaming", "clzero"}, Start: Every}},
	}}
	bitset[0].Result, bitset[1].Result = protocol.ReusedMatrix, protocol.ReusedMatrix
	side := int64(c.size(matrixExtents) / 2)
	return []Case{{
		Name: "baselines/bf", Title: "N = 50,000, alpha 1",
		Contenders: []Entry{ours("bf", "bf", 1, small), scalar("scalar"), scalar("branch-free scalar", "test=branch-free")},
		Targets:    []Target{{Speedup, "bf", "scalar", AtLeast, 10}, {Measure: Speedup, Of: "bf", Against: "branch-free scalar"}},
	}, {
		Name: "baselines/sbm-bitset", Title: "N = 200,000, alpha 1, dense",
		Contenders: bitset,
		Targets:    []Target{{TimeRatio, "sbm-bitset", "clear", AtMost, 4}},
		Rounds:     5, Memory: 3 * side * side / 8,
	}, {
		Name: "baselines/itm-bulk", Title: "N = 500,000, alpha 1",
		Contenders: []Entry{ours("itm-bulk", "itm-bulk", 1, large), ours("itm", "itm", 1, large)},
		Targets:    []Target{{Speedup, "itm-bulk", "itm", AtLeast, 3}},
		Rounds:     7,
	}}
}
