package suite

import (
	"fmt"

	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/problem"
)

// dynamic compares ddm.Dynamic, a move at a time, with trees that remove, insert and query, and with itself on more extents.
func (c catalogue) dynamic() []Case {
	var cases []Case
	for dims := 1; dims <= 2; dims++ {
		for _, moves := range []string{"steps", "jumps"} {
			cases = append(cases, c.moving(dims, 1, moves, false), c.moving(dims, 10, moves, false), c.moving(dims, 1, moves, true))
		}
	}
	return cases
}

func (c catalogue) moving(dims int, alpha float64, moves string, unbounded bool) Case {
	const rounds, batch = 5, 20_000
	result := Case{
		Name: fmt.Sprintf("dynamic/%dd-alpha%g-%s", dims, alpha, moves), Title: fmt.Sprintf("%d-D, alpha %g, %s", dims, alpha, moves),
		Targets: []Target{{Speedup, "dynamic", FastestPeer, AtLeast, 2}},
		Rounds:  rounds,
	}
	shapes := []problem.Shape{problem.Moving(1+rounds, c.size(batch), moves == "jumps")}
	if unbounded {
		result.Name, result.Title = result.Name+"-unbounded", result.Title+", a few unbounded"
		shapes = []problem.Shape{problem.Unbounded, shapes[0]}
	}
	sized := func(name string, extents int) Entry {
		return inGo(name, "dynamic", c.uniform(extents, dims, alpha, shapes...))
	}
	middle := sized("dynamic", standard)
	peer := inGo("biogo", "biogo-dynamic", middle.Input)
	if dims == 2 {
		peer = Entry{Name: "boost", Tool: "boost-dynamic", Input: middle.Input, Knobs: []Knob{
			{"split", []string{"linear", "quadratic", "rstar"}, Every},
			{"node", []string{"8", "16", "32"}, 1},
		}}
	}
	peer.Peer = true
	const small, large = "dynamic, N = 50,000", "dynamic, N = 5,000,000"
	result.Contenders = []Entry{middle, peer, sized(small, standard/10)}
	result.Targets = append(result.Targets, Target{TimeRatio, "dynamic", small, AtMost, 3})
	if alpha == 1 && moves == "jumps" { // loading takes seconds, so only for the moves that suffer most from size
		result.Contenders = append(result.Contenders, sized(large, 10*standard))
		result.Targets = append(result.Targets, Target{TimeRatio, large, "dynamic", AtMost, 3})
		result.Memory = int64(c.size(10*standard)) * 500
	}
	return result
}

// ticks compares whole ticks of ddm.Dynamic with those of PhysX's ABP broad phase.
func (c catalogue) ticks() []Case {
	const rounds = 11
	var cases []Case
	for dims := 2; dims <= 3; dims++ {
		for _, thousands := range []int{10, 100} {
			for _, percent := range []int{1, 10, 100} {
				// A call has enough ticks to last some tens of milliseconds, but not so many that the moves fill the memory.
				extents := 1000 * thousands
				ticks := min(2500/thousands, max(100_000/(extents*percent/100), 2))
				input := c.uniform(extents, dims, 1, problem.Ticking(1+rounds, ticks, c.size(extents)*percent/100))
				ours := inGo("dynamic", "dynamic", input)
				cases = append(cases, Case{
					Name:  fmt.Sprintf("ticks/%dd-%dk-%dpc", dims, thousands, percent),
					Title: fmt.Sprintf("%d-D, N = %d,000, %d%% move", dims, thousands, percent),
					Contenders: []Entry{
						ours, ours.portable(), physx("physx", "static", "kinematic", input), physx("physx, all dynamic", "dynamic", "dynamic", input),
					},
					Targets: []Target{
						{Speedup, ours.Name, FastestPeer, AtLeast, 2},
						{Measure: Speedup, Of: ours.portable().Name, Against: FastestPeer},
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
	input := c.uniform(standard, 2, 1, problem.Ticking(1, 1000, c.size(standard)/100))
	indexed := inGo("BuildIndex", "dynamic", input)
	rival := physx("physx", "static", "kinematic", input)
	rival.Peer = false // a peer would be cut off after a few seconds
	result := Case{
		Name: "latency/2d-500k-1pc", Title: "2-D, N = 500,000, 1% move",
		Contenders: []Entry{inGo("no BuildIndex", "dynamic", input, "index=lazy"), indexed, indexed.onTwoThreads(), indexed.portable(), rival},
		ColdOnly:   true, Memory: int64(c.size(standard)) * 4000,
	}
	for _, contender := range result.Contenders {
		result.Targets = append(result.Targets, Target{Measure: WorstTick, Of: contender.Name})
	}
	return []Case{result}
}

// physx puts each set in a group of the given type. With a static and a kinematic group, PhysX never compares two boxes of one set.
// Two dynamic groups are the usual choice, and only for them does it split the space into quadrants.
func physx(name, subscriptions, updates string, input *Input) Entry {
	return Entry{Name: name, Tool: "physx", Input: input, Peer: true,
		Settings: []string{"subscriptions=" + subscriptions, "updates=" + updates}}
}
