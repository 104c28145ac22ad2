package suite

import (
	"fmt"

	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/problem"
)

// ticks compares whole ticks of ddm.Dynamic with those of PhysX's ABP broad phase.
func (c catalogue) ticks() []Case {
	const rounds = 11
	var cases []Case
	for dims := 2; dims <= 3; dims++ {
		for _, thousands := range []int{10, 100} {
			for _, percent := range []int{1, 10, 100} {
				// A call has enough ticks to last some tens of milliseconds, but not so many that the moves fill the memory.
				moves := 1000 * thousands * percent / 100
				input := c.ticking(1000*thousands, dims, percent, 1+rounds, min(2500/thousands, max(100_000/moves, 2)))
				ours := ticker("dynamic", 1, input)
				cases = append(cases, Case{
					Name:  fmt.Sprintf("ticks/%dd-%dk-%dpc", dims, thousands, percent),
					Title: fmt.Sprintf("%d-D, N = %d,000, %d%% move", dims, thousands, percent),
					Contenders: []Entry{
						ours, portable(ours), physx("physx", "static", "kinematic", input), physx("physx, all dynamic", "dynamic", "dynamic", input),
					},
					Targets: []Target{
						{Speedup, ours.Name, FastestPeer, AtLeast, 2},
						{Measure: Speedup, Of: portable(ours).Name, Against: FastestPeer},
					},
					Rounds: rounds,
				})
			}
		}
	}
	return cases
}

// latency follows the first thousand ticks after loading, without a pause, to find the slowest.
func (c catalogue) latency() []Case {
	input := c.ticking(standard, 2, 1, 1, 1000)
	indexed := ticker("BuildIndex", 1, input)
	rival := physx("physx", "static", "kinematic", input)
	rival.Peer = false // a peer would be cut off after a few seconds
	result := Case{
		Name: "latency/2d-500k-1pc", Title: "2-D, N = 500,000, 1% move",
		Contenders: []Entry{
			ticker("no BuildIndex", 1, input, "index=lazy"), indexed, ticker("BuildIndex, 2 threads", 2, input), portable(indexed), rival,
		},
		ColdOnly: true, Memory: int64(c.size(standard)) * 4000,
	}
	for _, contender := range result.Contenders {
		result.Targets = append(result.Targets, Target{Measure: WorstTick, Of: contender.Name})
	}
	return []Case{result}
}

func (c catalogue) ticking(extents, dims, percent, calls, ticks int) *Input {
	return c.generated(uniform(extents, dims, 1), problem.Ticking(calls, ticks, c.size(extents)*percent/100))
}

func ticker(name string, threads int, input *Input, settings ...string) Entry {
	return Entry{Name: name, Program: "ticks", Threads: threads, Input: input, Settings: settings}
}

// physx puts each set in a group of the given type. With a static and a kinematic group, PhysX never compares two boxes of one set.
// Two dynamic groups are the usual choice, and only for them does it split the space into quadrants.
func physx(name, subscriptions, updates string, input *Input) Entry {
	return Entry{Name: name, Kind: Library, Program: "physx", Input: input, Peer: true,
		Settings: []string{"subscriptions=" + subscriptions, "updates=" + updates}}
}
