// Package rematch finds a batch's changes by matching from scratch, and
// comparing each update's subscriptions with those that it had. It keeps the
// result for the next batch, which then needs one match instead of two.
package rematch

import (
	"cmp"
	"math"
	"slices"

	"github.com/parallelddm/parallel-ddm/ddm/internal/job"
	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/moving/changes"
	"github.com/parallelddm/parallel-ddm/ddm/internal/moving/table"
	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// A Static is a static matcher.
type Static interface {
	// Match stores the pairs of two lists of boxes, until the next call, and counts
	// them. If they need more than room bytes, it only counts, and lists is nil.
	Match(team parallel.Team, subscriptions, updates []float64, room int64) (lists *job.Lists, pairs int64, err error)
}

// A Method is the state that matching from scratch keeps between batches.
type Method struct {
	NewStatic   func() Static
	MemoryLimit int64 // on one result, if not 0
	kept
}

// kept is all that Release drops.
type kept struct {
	static  Static
	pages   []page
	ready   bool           // whether pages and flipped give the pairs as they are between batches
	flipped []changes.Pair // pairs that began or ended since the pages were filled

	batch   *changes.Batch
	lists   *job.Lists      // of the last match, or nil if a table was empty
	deltas  []changes.Delta // one for each page
	workers []*worker
}

// Ready reports whether the next batch needs only one match.
func (m *Method) Ready() bool { return m.ready }

// bytes returns the size of a result.
func bytes(t *table.Tables, pairs int64) int64 {
	return job.SpanBytes*int64(t[table.Updates].Slots()) + 4*pairs
}

// Holds reports whether so many pairs may be stored. They are stored twice, and
// may double before the next check, so one copy must leave most of the memory free.
func (m *Method) Holds(t *table.Tables, pairs int64) bool {
	need, held := bytes(t, pairs), int64(0)
	if m.lists != nil {
		held = 2 * m.lists.Bytes()
	}
	return need <= cmp.Or(m.MemoryLimit, need) && (need < 1<<26 || need < (held+memory.Available())/8)
}

// Skip notes the changes that another method found, unless a second match would cost less.
func (m *Method) Skip(t *table.Tables, deltas []changes.Delta) {
	for _, d := range deltas {
		if m.ready = m.ready && len(m.flipped)+len(d[0])+len(d[1]) < 16+t.Slots()/16; m.ready {
			m.flipped = append(append(m.flipped, d[0]...), d[1]...)
		}
	}
}

// Release gives all memory back.
func (m *Method) Release() { m.kept = kept{} }

// Find gives up if there are too many pairs to store.
func (m *Method) Find(b *changes.Batch) ([]changes.Delta, error) {
	if m.batch = b; m.static == nil {
		m.static = m.NewStatic()
	}
	pages := parallel.Blocks(b.Tables[table.Updates].Slots(), updatesPerPage)
	m.pages, m.deltas = memory.Extend(m.pages, pages), memory.Extend(m.deltas, pages)
	for len(m.workers) < b.Team.Threads {
		m.workers = append(m.workers, new(worker))
	}
	b.Start()
	done, err := true, error(nil)
	if !m.ready {
		m.flipped = m.flipped[:0]
		done, err = m.match(true, (*Method).remember)
	}
	if slices.Sort(m.flipped); done {
		done, err = m.match(false, (*Method).compare)
	}
	if !done || b.Full() {
		m.Release()
		return nil, cmp.Or(err, b.Err(), changes.ErrGaveUp)
	}
	m.ready, m.flipped = true, m.flipped[:0]
	return m.deltas, nil
}

// match matches the state before the batch or after it, visits each page, and reports whether it got that far.
func (m *Method) match(before bool, visit func(m *Method, thread, page int)) (done bool, err error) {
	b := m.batch
	subscriptions, updates := &b.Tables[table.Subscriptions], &b.Tables[table.Updates]
	subscriptions.Show(before)
	updates.Show(before)
	// The first try has room only for a likely number of pairs, so a sudden flood is counted before it is stored.
	room := bytes(b.Tables, 1<<16+2*b.Pairs+4*int64(b.Tables.Slots()))
	room = min(room, cmp.Or(m.MemoryLimit, room))
	for m.lists = nil; m.lists == nil && subscriptions.Len() > 0 && updates.Len() > 0; room = math.MaxInt64 {
		var pairs int64
		if m.lists, pairs, err = m.static.Match(b.Team, subscriptions.Bounds(), updates.Bounds(), room); err != nil {
			return false, err
		}
		// At least so many pairs have begun, even if each vacant slot matches everything.
		vacant := int64(subscriptions.Slots())*int64(updates.Slots()) - int64(subscriptions.Len())*int64(updates.Len())
		if b.Spend(max(0, pairs-vacant-b.Pairs)); b.Full() || m.lists == nil && !m.Holds(b.Tables, pairs) {
			return false, nil
		}
		b.Start()
	}
	err = parallel.For(b.Team, len(m.pages), m, visit)
	return err == nil, err
}

// read fills a page from the last match, without the pairs of vacant slots.
func (m *Method) read(p *page, number int) {
	subscriptions, updates := &m.batch.Tables[table.Subscriptions], &m.batch.Tables[table.Updates]
	if m.lists == nil {
		p.fill(nil, nil)
		return
	}
	from, to := parallel.Block(updates.Slots(), updatesPerPage, number)
	p.fill(m.lists.Spans[from:to], m.lists.Chunks())
	if subscriptions.Len()+updates.Len() == m.batch.Tables.Slots() {
		return
	}
	next, kept := 0, 0
	for i, end := range p.starts {
		for ; next < end; next++ { // these are the keys of the update before i
			p.keys[kept] = p.keys[next]
			kept += vector.Bit(subscriptions.Live(int32(p.keys[next]/group))) & vector.Bit(updates.Live(int32(from+i-1)))
		}
		p.starts[i] = kept
	}
	p.keys = p.keys[:kept]
}

func (m *Method) remember(_, number int) { m.read(&m.pages[number], number) }

func (m *Method) compare(thread, number int) {
	b, w, old, d := m.batch, m.workers[thread], &m.pages[number], &m.deltas[number]
	if b.Full() {
		return
	}
	m.read(&w.page, number)
	w.marks = memory.Extend(w.marks, group*b.Tables[table.Subscriptions].Slots())
	first := int32(number * updatesPerPage)
	flips, _ := slices.BinarySearch(m.flipped, changes.Of(0, first))
	*d = w.compare(changes.Delta{d[0][:0], d[1][:0]}, old, first, m.flipped[flips:])
	b.Spend(int64(len(d[0]) + len(d[1])))
	// Exchanging the two pages would pass buffers round until each had grown to fit the fullest.
	old.keys, old.starts = append(old.keys[:0], w.page.keys...), w.page.starts
}
