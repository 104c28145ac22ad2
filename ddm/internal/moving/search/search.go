// Package search keeps an index of each kind, and searches it for queries, for
// single changes, and for each mover of a small batch.
//
// A batch takes two passes, which meet at the state with the new subscriptions
// and the old updates. In the first, each subscription that moved searches the
// old updates; in the second, each update that moved searches the new
// subscriptions. A pair counts only if it changed in one pass and not in the
// other. A pass does not read the index of the kind that moves, so one thread
// brings that up to date while the rest search.
//
// Some shapes make a search visit much of the tree and find nothing. So a batch
// counts the visits that are wasted, and gives up when a full match would have finished. It spends
// at most as long again on keeping the trees in balance.
package search

import (
	"cmp"
	"math"
	"sync"
	"sync/atomic"

	"github.com/parallelddm/parallel-ddm/ddm/internal/boxtree"
	"github.com/parallelddm/parallel-ddm/ddm/internal/moving/changes"
	"github.com/parallelddm/parallel-ddm/ddm/internal/moving/table"
	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
)

const (
	searchesPerTask = 64
	threadsFrom     = 256 // movers; for fewer, threads do not pay for their start
	visitsPerBox    = 16  // that a search makes in the time that indexing a box takes
	restBatches     = 64  // after giving up; enough for the wasted work and the lost indexes to matter little
)

// A Method holds the indexes. Query may run on several goroutines at once.
type Method struct {
	// Allowance is the number of wasted visits after which the next Find gives up.
	Allowance int64
	// MayIndex says whether it has the time to bring the indexes up to date. If not, it scans the tables.
	MayIndex bool

	indexes [2]index
	queries sync.Pool // of *boxtree.Probe
	single  single

	tooMany, rest int // the movers of the last batch that it gave up, and the batches for which that counts

	batch   *changes.Batch
	kind    int // of the movers of this pass
	workers []*worker
	left    atomic.Int64 // of the allowance
}

type worker struct {
	probes [2]boxtree.Probe
	_      [64]byte // keeps workers off each other's cache lines
}

// New returns a Method for some tables. With twoTrees, its indexes are the paper's.
func New(tables *table.Tables, twoTrees bool) *Method {
	m := new(Method)
	m.queries.New = func() any { return new(boxtree.Probe) }
	for kind := range tables {
		m.indexes[kind].reset(&tables[kind], &tables[1-kind], twoTrees)
	}
	return m
}

// Unindexed returns how many boxes of a kind must be indexed to bring its index up to date.
func (m *Method) Unindexed(kind int) int { return m.indexes[kind].missing() }

// CatchUp indexes about so many of those boxes between batches, in the kinds that the last batch would have searched.
func (m *Method) CatchUp(team parallel.Team, movers [2]int, boxes int) {
	m.limitRebuilds(int64(boxes))
	defer m.limitRebuilds(math.MaxInt64)
	for kind := range m.indexes {
		if missing := m.Unindexed(kind); movers[1-kind] > 0 && boxes > 0 {
			m.indexes[kind].refresh(team, boxes)
			boxes -= missing
		}
	}
}

// limitRebuilds lets the trees build only so many boxes again between them, to keep themselves in balance.
func (m *Method) limitRebuilds(boxes int64) {
	if s, u := m.indexes[table.Subscriptions].boxes, m.indexes[table.Updates].boxes; s != nil {
		s.Allowance, u.Allowance = boxes/2, boxes/2
	}
}

// Resting reports whether a batch with so many movers is like one that was lately given up.
func (m *Method) Resting(movers int) bool { return m.rest > 0 && movers > m.tooMany/2 }

// Skip lets the indexes fall behind by the staged batch.
func (m *Method) Skip(*table.Tables, []changes.Delta) {
	m.indexes[table.Subscriptions].skip()
	m.indexes[table.Updates].skip()
	m.rest = max(0, m.rest-1)
}

// Release gives all memory back, that of the indexes too.
func (m *Method) Release() {
	for kind := range m.indexes {
		x := &m.indexes[kind]
		x.reset(x.table, x.searchers, x.boxes == nil)
	}
	m.single, m.workers = single{}, nil
}

// Build brings the indexes up to date, unless the context is cancelled.
func (m *Method) Build(team parallel.Team) {
	// Part of a build runs on one thread, so kinds of like size share the threads and build side by side.
	kinds, each := team, team
	if a, b := m.indexes[0].table.Len(), m.indexes[1].table.Len(); min(a, b) < max(a, b)/2 {
		kinds.Threads = 1
	} else {
		each.Threads = max(1, team.Threads/2)
	}
	_ = parallel.For(kinds, len(m.indexes), m, func(m *Method, _, kind int) { m.indexes[kind].refresh(each, math.MaxInt) })
}

// Query calls found with the slots of a kind that overlap a box. It must not keep them.
func (m *Method) Query(kind int, box []float64, found func(slots []int32)) {
	p, x := m.queries.Get().(*boxtree.Probe), &m.indexes[kind]
	defer m.queries.Put(p)
	x.refreshIfDue()
	p.Box = append(p.Box[:0], box...) // the copy spares the caller's box a trip to the heap
	if x.start(p, nil, p.Box) {
		x.tree.FinishSearch(p)
	}
	found(p.Gained)
}

// Find gives up if the searches waste more than is allowed. It then drops the indexes, and rests.
func (m *Method) Find(b *changes.Batch) (deltas []changes.Delta, err error) {
	team := b.Team
	if m.batch = b; b.Tables.Movers() < threadsFrom {
		team.Threads = 1
	}
	for len(m.workers) < team.Threads {
		m.workers = append(m.workers, new(worker))
	}
	b.Start()
	m.left.Store(m.Allowance)
	m.limitRebuilds(m.Allowance / visitsPerBox)
	defer m.limitRebuilds(math.MaxInt64)
	// The tables show the state at which the passes meet, and the journals hold the far ends.
	b.Tables[table.Subscriptions].Show(false)
	b.Tables[table.Updates].Show(true)
	for m.kind = 0; m.kind < len(m.indexes) && err == nil && m.left.Load() >= 0; m.kind++ {
		if n := len(b.Tables[m.kind].Movers()); n > 0 {
			if m.MayIndex {
				m.indexes[1-m.kind].refresh(parallel.Team{Ctx: team.Ctx, Threads: 1}, math.MaxInt)
			}
			err = parallel.For(team, 1+parallel.Blocks(n, searchesPerTask), m, (*Method).task)
		}
	}
	if m.left.Load() < 0 {
		m.tooMany, m.rest, err = b.Tables.Movers(), restBatches, cmp.Or(err, changes.ErrGaveUp)
	} else if err == nil {
		deltas, err = b.Gather(team)
	}
	if m.batch = nil; err != nil { // the indexes hold part of a batch that may be undone
		m.Release()
	}
	m.indexes[table.Subscriptions].repair()
	m.indexes[table.Updates].repair()
	return deltas, err
}

// task 0 updates the movers' index, and each of the others makes some of their searches.
func (m *Method) task(thread, task int) {
	b, own, other := m.batch, m.indexes[m.kind].table, &m.indexes[1-m.kind]
	if task == 0 {
		m.indexes[m.kind].follow(b.Team.Ctx, m.kind == table.Updates)
		return
	}
	probes, w, movers := &m.workers[thread].probes, b.Workers[thread], own.Movers()
	from, to := parallel.Block(len(movers), searchesPerTask, task-1)
	// Each search starts before the last one ends, while that one's leaves load.
	start := func(i int) bool { return i < to && other.start(&probes[i&1], own.Saved(i), own.Box(movers[i].Slot)) }
	pending := m.left.Load() >= 0 && start(from)
	for i := from; i < to && !b.Full() && m.left.Load() >= 0; i++ {
		start(i + 1)
		probe := &probes[i&1]
		if pending {
			other.tree.FinishSearch(probe)
		}
		if probe.Waste > 0 {
			m.left.Add(int64(-probe.Waste))
		}
		// The second pass runs backwards in time, so there a gain is a pair that ended.
		w.Found[m.kind] = m.keep(w.Found[m.kind], movers[i].Slot, probe.Gained, true)
		w.Found[1-m.kind] = m.keep(w.Found[1-m.kind], movers[i].Slot, probe.Lost, false)
		b.Count(w)
	}
}

// keep appends the pairs that the other pass does not change back. Where the
// passes meet, the mover matches all of the others, or none.
func (m *Method) keep(pairs []changes.Pair, mover int32, others []int32, matches bool) []changes.Pair {
	box, fixed := m.indexes[m.kind].table.Box(mover), m.indexes[1-m.kind].table
	for _, other := range others {
		if far, moved := fixed.Other(other); !moved || table.Overlap(box, far) == matches {
			pairs = append(pairs, changes.With(m.kind, mover, other))
		}
	}
	return pairs
}
