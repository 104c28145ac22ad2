package problem

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/parallelddm/parallel-ddm/ddm/workload"
)

// movable returns a copy of each extent's bounds, the subscriptions first.
func movable(p *Problem) [][]float64 {
	return slices.Collect(slices.Chunk(slices.Concat(p.Subscriptions.Bounds, p.Updates.Bounds), 2*p.Updates.Dims))
}

// Moving adds batches of moves of random extents. A jump goes anywhere, and a
// step at most a tenth of the extent's side along each axis. Huge extents stay put.
func Moving(batches, batch int, jump bool) Shape {
	return func(p *Problem, random *rand.Rand) {
		all := movable(p)
		for p.Batch = batch; len(p.Moves) < batches*batch*p.MoveSize(); {
			i := random.IntN(len(all))
			x := all[i]
			if x[1]-x[0] > workload.Space/4 {
				continue
			}
			for b := range slices.Chunk(x, 2) {
				if side := b[1] - b[0]; jump {
					place(b, side, random)
				} else {
					by := (2*random.Float64() - 1) * side / 10
					b[0], b[1] = b[0]+by, b[1]+by
				}
			}
			p.Moves = append(append(p.Moves, float64(i)), x...)
		}
	}
}

// Ticking rounds the bounds to whole numbers, which float32 holds exactly, and adds calls of several ticks each.
// In a tick, a new random choice of extents moves, in ascending order, each by at most half its side along each axis.
func Ticking(calls, ticks, movesPerTick int) Shape {
	return func(p *Problem, random *rand.Rand) {
		for _, set := range sets(p) {
			for i, bound := range set.Bounds {
				set.Bounds[i] = math.Round(bound)
			}
		}
		p.Ticks, p.Batch = ticks, ticks*movesPerTick
		p.Moves = make([]float64, 0, calls*p.Batch*p.MoveSize())
		all := movable(p)
		order := random.Perm(len(all))
		for range calls * ticks {
			for k := range movesPerTick { // the start of a shuffle
				other := k + random.IntN(len(order)-k)
				order[k], order[other] = order[other], order[k]
			}
			slices.Sort(order[:movesPerTick])
			for _, i := range order[:movesPerTick] {
				for b := range slices.Chunk(all[i], 2) {
					by := math.Trunc((random.Float64() - 0.5) * (b[1] - b[0]))
					if b[0]+by < 0 || b[1]+by > workload.Space {
						by = -by // so that the extents do not thin out
					}
					b[0], b[1] = b[0]+by, b[1]+by
				}
				p.Moves = append(append(p.Moves, float64(i)), all[i]...)
			}
		}
	}
}
