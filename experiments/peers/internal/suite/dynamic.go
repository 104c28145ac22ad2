package suite

import (
	"fmt"

	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/problem"
)

const (
	batches = 6 // one cold and the rest warm
	batch   = 20_000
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
	result := Case{
		Name: fmt.Sprintf("dynamic/%dd-alpha%g-%s", dims, alpha, moves), Title: fmt.Sprintf("%d-D, alpha %g, %s", dims, alpha, moves),
		Targets: []Target{{Speedup, "dynamic", FastestPeer, AtLeast, 2}},
		Rounds:  batches - 1,
	}
	shapes := []problem.Shape{problem.Moving(batches, c.size(batch), moves == "jumps")}
	if unbounded {
		result.Name, result.Title = result.Name+"-unbounded", result.Title+", a few unbounded"
		shapes = []problem.Shape{problem.Unbounded, shapes[0]}
	}
	sized := func(name string, extents int) Entry {
		return Entry{Name: name, Program: "dynamic", Threads: 1, Input: c.generated(uniform(extents, dims, alpha), shapes...)}
	}
	middle := sized("dynamic", standard)
	peer := Entry{Name: "biogo", Program: "biogo-dynamic", Threads: 1, Input: middle.Input, Peer: true}
	if dims == 2 {
		peer = Entry{Name: "boost", Kind: Library, Program: "boost-dynamic", Input: middle.Input, Peer: true, Knobs: []Knob{
			{"split", []string{"linear", "quadratic", "rstar"}, Every},
			{"node", []string{"8", "16", "32"}, 1},
		}}
	}
	result.Contenders = []Entry{middle, peer}
	const small, large = "dynamic, N = 50,000", "dynamic, N = 5,000,000"
	result.Contenders = append(result.Contenders, sized(small, standard/10))
	result.Targets = append(result.Targets, Target{TimeRatio, "dynamic", small, AtMost, 3})
	if alpha == 1 && moves == "jumps" { // loading takes seconds, so only for the moves that suffer most from size
		result.Contenders = append(result.Contenders, sized(large, 10*standard))
		result.Targets = append(result.Targets, Target{TimeRatio, large, "dynamic", AtMost, 3})
		result.Memory = int64(c.size(10*standard)) * 500
	}
	return result
}
