// Package idmap ties a caller's ids to slots, which are small integers.
//
// Unlike a built-in map it stores each id once for both directions, leaves no
// tombstones behind a deletion, and can give its memory back.
package idmap

import (
	"hash/maphash"
	"math/bits"
	"slices"

	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/prefetch"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// None is the slot of an id that the map does not hold.
const None int32 = -1

const leastCells = 8

// A Map may be read by any number of goroutines while none changes it.
type Map[ID comparable] struct {
	ids   []ID   // by slot; the zero ID where there is none
	cells []cell // open addressing with linear probing, at most half full
	count int
	seed  maphash.Seed
}

type cell struct {
	hash uint32 // 0 in an empty cell
	slot int32
}

// New returns an empty map.
func New[ID comparable]() *Map[ID] {
	return &Map[ID]{cells: make([]cell, leastCells), seed: maphash.MakeSeed()}
}

// IDs returns the id of each slot, valid until the map changes.
func (m *Map[ID]) IDs() []ID { return m.ids }

// PrefetchIDs starts to load the ids of some slots.
func (m *Map[ID]) PrefetchIDs(slots []int32) {
	const most = 64 // about as many loads as a core can have under way
	for _, slot := range slots[:min(len(slots), most)] {
		prefetch.Value(&m.ids[slot])
	}
}

func (m *Map[ID]) hash(id ID) uint32 { return uint32(hashOf(m.seed, id)) | 1<<31 }

func (m *Map[ID]) mask() uint32 { return uint32(len(m.cells) - 1) }

// Find returns the slot of an id, or None.
func (m *Map[ID]) Find(id ID) int32 { return m.FindHashed(id, m.hash(id)) }

// Prefetch starts to load what finding an id needs, and returns the id's hash.
func (m *Map[ID]) Prefetch(id ID) uint32 {
	hash := m.hash(id)
	prefetch.Value(&m.cells[hash&m.mask()])
	return hash
}

// FindHashed is Find, given the hash from Prefetch.
func (m *Map[ID]) FindHashed(id ID, hash uint32) int32 {
	mask := m.mask()
	for i := hash & mask; m.cells[i].hash != 0; i = (i + 1) & mask {
		if c := m.cells[i]; c.hash == hash && m.ids[c.slot] == id {
			return c.slot
		}
	}
	return None
}

// Add gives a new id a slot that has none: a vacant one, or the next in line.
func (m *Map[ID]) Add(id ID, slot int32) {
	if int(slot) == len(m.ids) {
		m.ids = memory.Extend(m.ids, len(m.ids)+1)
	}
	m.ids[slot] = id
	if m.count++; 2*m.count > len(m.cells) {
		m.rehash(m.count, m.used())
	}
	m.place(cell{m.hash(id), slot})
}

// Reserve makes room for so many more ids, in one step instead of many.
func (m *Map[ID]) Reserve(n int) {
	m.ids = memory.Extend(m.ids, len(m.ids)+n)[:len(m.ids)]
	if 2*(m.count+n) > len(m.cells) {
		m.rehash(m.count+n, m.used())
	}
}

// used returns the cells of the ids that there are, and spoils the table.
func (m *Map[ID]) used() []cell {
	kept := 0
	for _, c := range m.cells {
		m.cells[kept] = c
		kept += vector.Bit(c.hash != 0) & vector.Bit(int(c.slot) < len(m.ids))
	}
	return m.cells[:kept]
}

// rehash puts cells in a new table, with room for so many ids.
func (m *Map[ID]) rehash(room int, cells []cell) {
	m.cells = memory.Make[cell](1 << bits.Len(uint(max(leastCells, 2*room)-1)))
	for _, c := range cells {
		m.place(c)
	}
}

func (m *Map[ID]) place(c cell) {
	i := c.hash & m.mask()
	for m.cells[i].hash != 0 {
		i = (i + 1) & m.mask()
	}
	m.cells[i] = c
}

// Delete forgets the id that a slot has.
func (m *Map[ID]) Delete(slot int32) {
	gone, mask := cell{m.hash(m.ids[slot]), slot}, m.mask()
	hole := gone.hash & mask
	for m.cells[hole] != gone {
		hole = (hole + 1) & mask
	}
	// Later cells of the run move up, unless that puts them before their home.
	for i := (hole + 1) & mask; m.cells[i].hash != 0; i = (i + 1) & mask {
		if (i-m.cells[i].hash)&mask >= (i-hole)&mask {
			m.cells[hole], hole = m.cells[i], i
		}
	}
	var zero ID
	m.cells[hole], m.ids[slot] = cell{}, zero
	m.count--
}

// Trim forgets the ids from the given slot on, and releases spare memory.
func (m *Map[ID]) Trim(slots int) {
	m.ids = slices.Clone(m.ids[:slots])
	cells := m.used()
	m.count = len(cells)
	m.rehash(m.count, cells)
}

// Renumber moves the id of each slot s to slot to[s], and releases spare
// memory. The new slots must be 0 up to the number of ids.
func (m *Map[ID]) Renumber(to []int32) {
	ids, cells := memory.Make[ID](m.count), m.used()
	for i, c := range cells {
		ids[to[c.slot]], cells[i].slot = m.ids[c.slot], to[c.slot]
	}
	m.ids = ids
	m.rehash(m.count, cells)
}
