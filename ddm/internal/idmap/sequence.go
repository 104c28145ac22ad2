package idmap

import (
	"unsafe"

	"github.com/parallelddm/parallel-ddm/ddm/internal/prefetch"
)

// A Finder finds a long sequence of ids, each in one of two maps. It first
// guesses each slot, which saves hashing if the ids are consecutive numbers, or
// come in the order of their slots, as they do from a loop over a simulation's
// entities. It then looks for all the rest together, so that their cache misses overlap.
type Finder[ID comparable] struct {
	Maps [2]*Map[ID]
	// By map, the slot and the number of the last id. The next is guessed to lie as much
	// further as its number is greater, or, if that has not worked, in the next slot.
	slots, numbers [2]int32
	inOrder        bool
}

// Group is the most ids that Find takes at a time.
const Group = 64

// Find sets slots[i] to the slot of ids[i] in map number which[i]&1, or to None.
func (f *Finder[ID]) Find(slots []int32, which []uint8, ids []ID) {
	var zero ID // which a vacant slot holds too
	slots, which = slots[:len(ids)], which[:len(ids)]
	for i, misses := 0, 0; i < len(ids); i++ {
		k, id := which[i]&1, ids[i]
		slot, number, held := f.slots[k]+1, asNumber(id), f.Maps[k].ids
		if !f.inOrder {
			slot += number - f.numbers[k] - 1
		}
		if uint(slot) >= uint(len(held)) || held[slot] != id || id == zero {
			if misses++; misses > Group/8 {
				f.inOrder = !f.inOrder
				f.findAll(slots[i:], which[i:], ids[i:])
				return
			}
			slot = f.Maps[k].Find(id)
		}
		slots[i], f.slots[k], f.numbers[k] = slot, slot, number
	}
}

// asNumber returns the first four bytes of an id, or 0. Every guess is checked, so it does no harm to read other types as numbers.
func asNumber[ID comparable](id ID) int32 {
	if unsafe.Alignof(id) < 4 || unsafe.Sizeof(id) < 4 {
		return 0
	}
	return *(*int32)(unsafe.Pointer(&id))
}

// findAll takes each step of a search for all the ids before the next.
func (f *Finder[ID]) findAll(slots []int32, which []uint8, ids []ID) {
	var hashes [Group]uint32
	for i, id := range ids {
		hashes[i] = f.Maps[which[i]&1].Prefetch(id)
	}
	for i := range ids {
		m := f.Maps[which[i]&1]
		for at := hashes[i] & m.mask(); m.cells[at].hash != 0; at = (at + 1) & m.mask() {
			if c := m.cells[at]; c.hash == hashes[i] {
				prefetch.Value(&m.ids[c.slot])
				break
			}
		}
	}
	for i, id := range ids {
		slots[i] = f.Maps[which[i]&1].FindHashed(id, hashes[i])
	}
}
