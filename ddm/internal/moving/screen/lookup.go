package screen

import (
	"slices"

	"github.com/parallelddm/parallel-ddm/ddm/internal/moving/changes"
	"github.com/parallelddm/parallel-ddm/ddm/internal/moving/table"
	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// A lookup is a list of boxes to be looked up in the other kind's grid.
type lookup struct {
	kind          int
	boxes         []rounded // whose low corners are looked up
	before, after []rounded
	movers        bool // whether the boxes are those of the movers, and not of every slot
	lists         int  // a bit for each list of changes that the lookup answers for
}

// The outcome of a candidate is the bit of the list that it belongs in, 0 for neither, or doubtful.
const doubtful = 1 << 2

// outcome takes a bit each for whether a pair matched and matches.
func outcome(was, is int) int { return is&^was<<changes.Began | was&^is<<changes.Ended }

// planLookups makes sure that each change is found once, and returns the number
// of blocks. A pair of two movers is found in the subscriptions' grid: by the
// update's new box if it began, and by the old one if it ended.
func (m *Method) planLookups() (blocks int) {
	const began, ended = 1 << changes.Began, 1 << changes.Ended
	s, u := &m.sides[table.Subscriptions], &m.sides[table.Updates]
	m.lookups = [...]lookup{
		{table.Subscriptions, s.boxes, s.boxes, s.boxes, false, began | ended},
		{table.Updates, u.boxes, u.boxes, u.boxes, false, began | ended},
		{table.Updates, u.after, u.before, u.after, true, began},
		{table.Updates, u.before, u.before, u.after, true, ended},
	}
	for i := range m.lookups {
		l := &m.lookups[i]
		if len(m.sides[1-l.kind].after) == 0 {
			l.boxes = nil
		}
		blocks += parallel.Blocks(len(l.boxes), blockSize)
	}
	return blocks
}

func (m *Method) lookUpBlock(thread, task int) {
	lookups := m.lookups[:]
	for ; task*blockSize >= len(lookups[0].boxes); lookups = lookups[1:] {
		task -= parallel.Blocks(len(lookups[0].boxes), blockSize)
	}
	if !m.spend(0) {
		return
	}
	b, other := m.blocks[thread], &m.sides[1-lookups[0].kind]
	b.load(lookups[0], task, other, &m.rounding)
	g, w := &other.grid, m.batch.Workers[thread]
	cursors, lows := b.start(&g.heads[0], g.shift, m.rounding.cells)
	anyLong := lows&long != 0
	if anyLong {
		cursors = len(slices.DeleteFunc(b.cursors[:cursors], func(c cursor) bool { return b.boxes[c.box].low&long != 0 }))
	}
	for links, n := 0, 0; cursors > 0; {
		links += cursors
		if cursors, n = b.advance(g, cursors, n); cursors == 0 || n > blockSize || links > 16*blockSize {
			if !m.report(b, w, n, links) {
				return
			}
			links, n = 0, 0
		}
	}
	// What is too large for the grid is tried directly: each wide mover with every box, and each long box with every mover.
	for _, mover := range g.wide {
		n, swept := 0, g.swept[mover]
		for i, box := range b.boxes {
			b.candidates[n] = candidate{uint32(i), mover}
			n += touch(swept, box, b.spares) & vector.Bit(box.low&long == 0)
		}
		if !m.report(b, w, n, len(b.boxes)) {
			return
		}
	}
	for i := 0; anyLong && i < len(b.boxes); i++ {
		for first, box := 0, b.boxes[i]; box.low&long != 0 && first < len(g.swept); first += blockSize {
			n, some := 0, g.swept[first:min(first+blockSize, len(g.swept))]
			for k, swept := range some {
				b.candidates[n] = candidate{uint32(i), uint32(first + k)}
				n += touch(swept, box, b.spares)
			}
			if !m.report(b, w, n, len(some)) {
				return
			}
		}
	}
}

// report gives a worker those of a block's candidates that began or ended. It counts
// them as work, with the links that led to them, and reports whether to go on.
func (m *Method) report(b *block, w *changes.Worker, candidates, links int) bool {
	n, work := b.judge(m.path, candidates), links+candidates
	own, movers := m.tables[b.kind].Movers(), m.tables[1-b.kind].Movers()
	counts := [2]int{len(w.Found[0]), len(w.Found[1])}
	room := changes.Delta{slices.Grow(w.Found[0], n)[:counts[0]+n], slices.Grow(w.Found[1], n)[:counts[1]+n]}
	for i, c := range b.candidates[:n] {
		slot, lists := b.first+int32(c.box), int(b.outcomes[i])
		if b.movers {
			slot = own[slot].Slot
		}
		pair := changes.With(b.kind, slot, movers[c.mover].Slot)
		if lists == doubtful {
			work += workPerExactTest
			if lists = m.exactOutcome(pair) & b.lists; lists == 0 {
				continue
			}
		}
		list := lists >> changes.Ended & 1
		room[list][counts[list]] = pair
		counts[list]++
	}
	w.Found = changes.Delta{room[0][:counts[0]], room[1][:counts[1]]}
	m.batch.Count(w)
	return m.spend(work)
}

func (m *Method) exactOutcome(p changes.Pair) int {
	subscriptions, updates := &m.tables[table.Subscriptions], &m.tables[table.Updates]
	s, _ := subscriptions.Other(p.Subscription())
	u, _ := updates.Other(p.Update())
	is := table.Overlap(subscriptions.Box(p.Subscription()), updates.Box(p.Update()))
	return outcome(vector.Bit(table.Overlap(s, u)), vector.Bit(is))
}
