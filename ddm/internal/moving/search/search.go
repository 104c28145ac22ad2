// Package search keeps an index of each kind, and searches it for queries, for
// single changes, and for each mover of a small batch.
//
// A batch takes two passes, which meet at the state with the new subscriptions
// and the old updates. In the first, each subscription that moved searches the
// old updates; in the second, each update that moved searches the new
// subscriptions. A pair counts only if it changed in one pass and not in the
// other. A pass does not read the index of the kind that moves, so one thread
// brings that up to date while the rest search.
package search

import (
	"context"
	"sync"

	"github.com/parallelddm/parallel-ddm/ddm/internal/boxtree"
	"github.com/parallelddm/parallel-ddm/ddm/internal/moving/changes"
	"github.com/parallelddm/parallel-ddm/ddm/internal/moving/table"
	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
)

const (
	searchesPerTask = 64
	threadsFrom     = 256 // movers; for fewer, threads do not pay for their start
)

// A Method holds the indexes. Query may run on several goroutines at once.
type Method struct {
	indexes [2]index
	queries sync.Pool // of *boxtree.Probe
	single  single

	batch   *changes.Batch
	kind    int // of the movers of this pass
	workers []*worker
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
		m.indexes[kind] = index{table: &tables[kind], searchers: &tables[1-kind], twoTrees: twoTrees}
	}
	return m
}

// Unindexed returns how many boxes of a kind must be indexed to bring its index up to date.
func (m *Method) Unindexed(kind int) int { return m.indexes[kind].missing() }

// Skip lets the indexes fall behind by the staged batch.
func (m *Method) Skip(*table.Tables, []changes.Delta) {
	m.indexes[table.Subscriptions].skip()
	m.indexes[table.Updates].skip()
}

// Release gives all memory back, that of the indexes too.
func (m *Method) Release() {
	for kind := range m.indexes {
		x := &m.indexes[kind]
		*x = index{table: x.table, searchers: x.searchers, twoTrees: x.twoTrees}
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
	_ = parallel.For(kinds, len(m.indexes), m, func(m *Method, _, kind int) { m.indexes[kind].refresh(each) })
}

// Query calls found with the slots of a kind that overlap a box. It must not keep them.
func (m *Method) Query(kind int, box []float64, found func(slots []int32)) {
	p, x := m.queries.Get().(*boxtree.Probe), &m.indexes[kind]
	defer m.queries.Put(p)
	x.refreshIfDue(context.Background(), 1)
	p.Box = append(p.Box[:0], box...) // the copy spares the caller's box a trip to the heap
	if x.start(p, nil, p.Box) {
		x.tree.FinishSearch(p)
	}
	found(p.Gained)
}

// Find never gives up.
func (m *Method) Find(b *changes.Batch) (result changes.Result, err error) {
	team := b.Team
	if m.batch = b; b.Tables.Movers() < threadsFrom {
		team.Threads = 1
	}
	for len(m.workers) < team.Threads {
		m.workers = append(m.workers, new(worker))
	}
	b.Start()
	// The tables show the state at which the passes meet, and the journals hold the far ends.
	b.Tables[table.Subscriptions].Show(false)
	b.Tables[table.Updates].Show(true)
	for m.kind = 0; m.kind < len(m.indexes) && err == nil; m.kind++ {
		if n := len(b.Tables[m.kind].Movers()); n > 0 {
			m.indexes[1-m.kind].refreshIfDue(team.Ctx, n)
			err = parallel.For(team, 1+parallel.Blocks(n, searchesPerTask), m, (*Method).task)
			m.indexes[0].rebuildIfWasteful()
			m.indexes[1].rebuildIfWasteful()
		}
	}
	if err == nil {
		result, err = b.Gather(team)
	}
	if m.batch = nil; err != nil { // the indexes hold part of a batch that will be undone
		m.Release()
	}
	return result, err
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
	pending := start(from)
	for i := from; i < to && !b.Full(); i++ {
		start(i + 1)
		probe := &probes[i&1]
		if pending {
			other.tree.FinishSearch(probe)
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
