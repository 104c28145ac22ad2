package boxtree

import (
	"math"
	"math/bits"
	"slices"

	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// fairVisits is how many nodes a search may visit, besides one for every
// two boxes that it meets, before the rest counts as waste.
const fairVisits = 32

// A Probe holds the answer and the scratch memory of a search. Its zero value is
// ready, and it serves one goroutine at a time.
type Probe struct {
	Lost, Gained []int32   // in no particular order
	Waste        int       // the nodes that were visited beyond a fair number
	Box          []float64 // for the caller's use

	limits        []float64 // for each row, what a key must be below: before, after
	inner, leaves []int32
}

// StartSearch begins a search for the boxes that overlap only before, and those that
// overlap only after, in one descent. A nil box overlaps nothing. It ends with
// the leaves on their way from memory: a good time for work that leaves this tree alone.
func (t *Tree) StartSearch(p *Probe, before, after []float64) {
	t.findLeaves(p, before, after, math.MaxInt)
}

// TrySearch is StartSearch for a box that is only a guess. It gives up, and reports
// false, once it has come to more nodes than a search with few matches should.
func (t *Tree) TrySearch(p *Probe, box []float64) bool { return t.findLeaves(p, nil, box, fairVisits) }

// Narrow changes the boxes of a search that has begun. Each must be nil, or lie
// within one of those that it began with.
func (p *Probe) Narrow(before, after []float64) {
	setLimits(p.limits, before)
	setLimits(p.limits[1:], after)
}

// FinishSearch ends a search, with the answer in the probe.
func (t *Tree) FinishSearch(p *Probe) {
	lost, gained, met := p.Lost[:0], p.Gained[:0], 0
	for _, n := range p.leaves {
		was, is := overlaps(t.path, t.block(n), p.limits)
		met += bits.OnesCount32(was | is)
		ids := &t.nodes[n].lanes
		for m := was &^ is; m != 0; m &= m - 1 {
			lost = append(lost, ids[bits.TrailingZeros32(m)%width])
		}
		for m := is &^ was; m != 0; m &= m - 1 {
			gained = append(gained, ids[bits.TrailingZeros32(m)%width])
		}
	}
	p.Lost, p.Gained = lost, gained
	if p.Waste = max(0, len(p.inner)+len(p.leaves)-fairVisits-met/2); p.Waste > 0 {
		t.waste.Add(int64(p.Waste))
	}
}

// findLeaves goes breadth first, so that the nodes of one level are on their
// way from memory together. It reports whether it came to no more than most nodes.
func (t *Tree) findLeaves(p *Probe, before, after []float64, most int) bool {
	p.limits = slices.Grow(p.limits[:0], 2*t.rows)[:2*t.rows]
	p.Narrow(before, after)
	inner, leaves := p.inner[:0], p.leaves[:0]
	if t.root < 0 {
		leaves = append(leaves, ^t.root)
	} else {
		inner = append(inner, t.root)
	}
	for i := 0; i < len(inner) && len(inner)+len(leaves) <= most; i++ {
		children := &t.nodes[inner[i]].lanes
		was, is := overlaps(t.path, t.block(inner[i]), p.limits)
		for m := was | is; m != 0; m &= m - 1 {
			child := children[bits.TrailingZeros32(m)%width]
			if child < 0 {
				child = ^child
				leaves = append(leaves, child)
			} else {
				inner = append(inner, child)
			}
			t.prefetch(child)
		}
	}
	p.inner, p.leaves = inner, leaves
	return len(inner)+len(leaves) <= most
}

// setLimits fills every second limit. The overlap rule, low < box's high and
// box's low < high, reads: low < box's high and -high < -(box's low).
func setLimits(limits, box []float64) {
	if box == nil {
		for i := 0; i < len(limits); i += 2 {
			limits[i] = math.Inf(-1)
		}
	}
	for i := 0; i+1 < len(box); i += 2 {
		limits[2*i], limits[2*i+2] = box[i+1], -box[i]
	}
}

// overlaps returns a bit for each lane of a block whose keys are all below the
// even limits, and the same for the odd ones.
func overlaps(path vector.Path, block, limits []float64) (was, is uint32) {
	if path >= vector.AVX2 {
		return overlapsAVX2(&block[0], &limits[0], len(block)/width)
	}
	return lanesBelow(block, limits), lanesBelow(block, limits[1:])
}

func lanesBelow(block, limits []float64) uint32 {
	mask := uint32(full)
	for row := 0; row*width < len(block) && mask != 0; row++ {
		keys, limit, below := (*[width]float64)(block[row*width:]), limits[2*row], 0
		for lane := width - 4; lane >= 0; lane -= 4 {
			below = below<<4 | vector.Bit(keys[lane] < limit) | vector.Bit(keys[lane+1] < limit)<<1 |
				vector.Bit(keys[lane+2] < limit)<<2 | vector.Bit(keys[lane+3] < limit)<<3
		}
		mask &= uint32(below)
	}
	return mask
}
