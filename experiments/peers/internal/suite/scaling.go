package suite

import "fmt"

// scaling compares sweep with itself: on more extents, more threads and more pairs.
func (c catalogue) scaling() []Case {
	var cases []Case
	for dims := 1; dims <= 3; dims++ {
		cases = append(cases, c.growing(dims))
	}
	for dims := 1; dims <= 3; dims++ {
		pure := c.growing(dims)
		pure.Name, pure.Title = pure.Name+"-purego", pure.Title+portableSuffix
		for i := range pure.Contenders {
			pure.Contenders[i].Kind = Portable
		}
		cases = append(cases, pure)
	}
	const few, many, huge = "alpha 1", "alpha 100,000", "N = 50,000,000"
	return append(cases, Case{
		Name: "scaling/count", Title: "1-D, counting",
		Contenders: []Entry{
			ours(few, "sweep", 1, c.generated(uniform(standard, 1, 1)), "result=count"),
			ours(many, "sweep", 1, c.generated(uniform(standard, 1, 100_000)), "result=count"),
		},
		Targets: []Target{{TimeRatio, many, few, AtMost, 2}},
	}, Case{
		Name: "scaling/huge", Title: "1-D, alpha 1",
		Contenders: []Entry{ours(huge, "sweep", 1, c.generated(uniform(100*standard, 1, 1)))},
		Targets:    []Target{{Measure: Seconds, Of: huge, Rule: Finishes}, {Measure: Scratch, Of: huge, Rule: AtMost, Bound: 64}},
		Rounds:     1, Memory: int64(c.size(100*standard)) * 110,
	})
}

// growing goes from the standard size to ten times as many extents, and then to two threads.
func (c catalogue) growing(dims int) Case {
	const small, large, parallel = "N = 500,000", "N = 5,000,000", "N = 5,000,000, 2 threads"
	input := c.generated(uniform(10*standard, dims, 1))
	scratch := Target{Measure: Scratch, Of: large}
	if dims == 1 {
		scratch.Rule, scratch.Bound = AtMost, 64
	}
	scratchSmall := scratch
	scratchSmall.Of = small
	return Case{
		Name: fmt.Sprintf("scaling/%dd", dims), Title: fmt.Sprintf("%d-D, alpha 1", dims),
		Contenders: []Entry{
			ours(small, "sweep", 1, c.generated(uniform(standard, dims, 1))),
			ours(large, "sweep", 1, input),
			ours(parallel, "sweep", 2, input),
		},
		Targets: []Target{
			{Speedup, parallel, large, AtLeast, 1.6},
			{TimeRatio, large, small, AtMost, 15},
			scratchSmall, scratch,
			{Measure: Allocations, Of: small, Rule: AtMost},
		},
		Rounds: manyRounds, Memory: int64(c.size(10*standard) * dims * 250),
	}
}
