package sweep

import (
	"math/bits"

	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// blockSize extents are routed together.
const blockSize = len(vector.Positions{})

// members records which extents of one set belong to each region. Each region
// has a slot of fixed size for each block of the set, so that threads can fill
// them in any order. A slot lists its members' positions in the block. If they
// are too many for that, it has a bit for every position instead.
type members struct {
	blocks, slotSize int
	counts           []uint16 // of each slot, region after region
	slots            []uint16
}

func (m *members) bytes() int64 { return memory.Bytes(m.counts) + memory.Bytes(m.slots) }

// reset empties the regions, for a set of n extents.
func (m *members) reset(n, regions int) {
	m.blocks, m.slotSize = parallel.Blocks(n, blockSize), max(blockSize/16, 2*blockSize/regions)
	m.counts = memory.Resize(m.counts, regions*m.blocks)
	m.slots = memory.Resize(m.slots, len(m.counts)*m.slotSize)
	clear(m.counts)
}

// add records all of a region's members in one block.
func (m *members) add(region, block int, positions []uint16) {
	k := region*m.blocks + block
	m.counts[k] = uint16(len(positions))
	slot := m.slots[k*m.slotSize:][:m.slotSize]
	if len(positions) <= len(slot) {
		copy(slot, positions)
		return
	}
	clear(slot)
	for _, i := range positions {
		slot[i/16] |= 1 << (i % 16)
	}
}

// size returns the number of members of a region.
func (m *members) size(region int) (n int) {
	for _, count := range m.counts[region*m.blocks:][:m.blocks] {
		n += int(count)
	}
	return n
}

// list fills ids with the members of a region.
func (m *members) list(ids []int32, region int) {
	// The slots lie apart, so start to load them all.
	var sum uint16
	for k := region * m.blocks; k < (region+1)*m.blocks; k++ {
		slot := m.slots[k*m.slotSize:]
		sum += slot[0] + slot[32] + slot[64]
	}
	vector.Use(sum)
	for block, count := range m.counts[region*m.blocks:][:m.blocks] {
		slot, first := m.slots[(region*m.blocks+block)*m.slotSize:][:m.slotSize], int32(block*blockSize)
		part := ids[:count]
		ids = ids[count:]
		if len(part) > len(slot) {
			listBits(part, slot, first)
			continue
		}
		for k, i := range slot[:len(part)] {
			part[k] = first + int32(i)
		}
	}
}

func listBits(ids []int32, slot []uint16, first int32) {
	for n := 0; n < len(ids); slot, first = slot[4:], first+64 {
		word := uint64(slot[0]) | uint64(slot[1])<<16 | uint64(slot[2])<<32 | uint64(slot[3])<<48
		for ; word != 0; n, word = n+1, word&(word-1) {
			ids[n] = first + int32(bits.TrailingZeros64(word))
		}
	}
}
