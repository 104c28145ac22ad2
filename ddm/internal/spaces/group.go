package spaces

import (
	"cmp"
	"slices"

	"github.com/parallelddm/parallel-ddm/ddm/internal/job"
	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
)

// grouped is a copy of a set, ordered by routing space.
type grouped struct {
	set    job.Set
	ids    []int32 // each extent's position in the source
	runs   []spaceRun
	next   []int32 // the counters of countingSort
	source job.Set
}

// A spaceRun is the positions in [from, to) of a grouped set, which one space takes.
type spaceRun struct{ space, from, to int32 }

func (g *grouped) group(team parallel.Team, source job.Set, spaces []int32) error {
	g.ids, g.runs = memory.Resize(g.ids, source.Len()), g.runs[:0]
	if len(spaces) == 0 {
		job.FillConsecutive(g.ids, 0)
		g.runs = append(g.runs, spaceRun{0, 0, int32(source.Len())})
	} else if least, greatest := slices.Min(spaces), slices.Max(spaces); int64(greatest)-int64(least) < int64(source.Len())+1024 {
		g.countingSort(spaces, least, greatest)
	} else {
		g.comparisonSort(spaces)
	}
	g.source, g.set = source, job.Set{Dims: source.Dims, Bounds: memory.Resize(g.set.Bounds, len(source.Bounds))}
	defer func() { g.source = job.Set{} }()
	return parallel.For(team, parallel.Blocks(len(g.ids), parallel.BlockSize), g, (*grouped).gather)
}

func (g *grouped) countingSort(spaces []int32, least, greatest int32) {
	g.next = memory.Resize(g.next, int(greatest-least)+1)
	clear(g.next)
	for _, space := range spaces {
		g.next[space-least]++
	}
	var at int32
	for k, count := range g.next {
		if count > 0 {
			g.runs = append(g.runs, spaceRun{least + int32(k), at, at + count})
		}
		g.next[k] = at
		at += count
	}
	for i, space := range spaces {
		g.ids[g.next[space-least]] = int32(i)
		g.next[space-least]++
	}
}

func (g *grouped) comparisonSort(spaces []int32) {
	job.FillConsecutive(g.ids, 0)
	slices.SortFunc(g.ids, func(a, b int32) int { return cmp.Compare(spaces[a], spaces[b]) })
	for k, i := range g.ids {
		if k == 0 || spaces[i] != spaces[g.ids[k-1]] {
			g.runs = append(g.runs, spaceRun{spaces[i], int32(k), int32(k)})
		}
		g.runs[len(g.runs)-1].to++
	}
}

func (g *grouped) gather(_, block int) {
	from, to := parallel.Block(len(g.ids), parallel.BlockSize, block)
	out, in, width := g.set.Slice(from, to).Bounds, g.source.Bounds, 2*g.set.Dims
	for k, i := range g.ids[from:to] {
		for d := 0; d < width; d += 2 {
			*(*[2]float64)(out[k*width+d:]) = [2]float64(in[int(i)*width+d:])
		}
	}
}

// slice returns the extents of a space, and their positions in the source.
func (g *grouped) slice(s spaceRun) (job.Set, []int32) {
	return g.set.Slice(int(s.from), int(s.to)), g.ids[s.from:s.to]
}

func (g *grouped) bytes() int64 {
	return memory.Bytes(g.set.Bounds) + memory.Bytes(g.ids) + memory.Bytes(g.runs) + memory.Bytes(g.next)
}
