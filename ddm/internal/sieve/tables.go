package sieve

import (
	"math/bits"

	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// lastCell is the greatest cell of a lane.
const lastCell = 255

// A table is for two lanes of up to 64 rows. For each cell and lane, it has the bits of the rows in that cell or an earlier one.
type table [lastCell + 1][2]uint64

// fill makes t the table of the rows whose two cells begin at every width'th of cells, and
// returns the least of each. scratch must be zero, and is left so. Being reused, it stays in the level-1 cache.
func (t *table) fill(scratch *table, cells []uint8, width int) (_, _ uint8) {
	var leastX, leastY uint32 = lastCell, lastCell
	for i, bit := 1, uint64(1); i < len(cells); i, bit = i+width, bit<<1 {
		y, x := cells[i], cells[i-1]
		scratch[x][0] |= bit
		scratch[y][1] |= bit
		leastX, leastY = min(leastX, uint32(x)), min(leastY, uint32(y))
	}
	var a, b uint64
	for cell := 0; cell < len(t)-1; cell += 2 {
		x, y := scratch[cell][0]|a, scratch[cell][1]|b
		a, b = scratch[cell+1][0]|x, scratch[cell+1][1]|y
		t[cell][0], t[cell][1], t[cell+1][0], t[cell+1][1] = x, y, a, b
	}
	*scratch = table{}
	return uint8(leastX), uint8(leastY)
}

// lookUp finds a mask for each listed word of a level: the AND, over the lanes, of the word's tables at its query's cells.
// It keeps, in place, the words whose mask is not empty, and leaves those in s.masks. It returns the words, and the number of their bits.
func (s *Sieve) lookUp(tables level, words []vector.Candidate) (_ []vector.Candidate, total int) {
	s.masks = memory.Resize(s.masks, len(words))
	masks, cells, width, lanes := s.masks, s.queryCells, s.queries.Width, s.lanes
	n := lookUpFour(masks, words, tables, cells, width, lanes/2)
	for lane := 4; lane < lanes; lane += 2 {
		n = lookUpTwoMore(masks[:n], words[:n], tables[lane/2:], cells[lane:], width, lanes/2)
	}
	for _, mask := range masks[:n] {
		total += bits.OnesCount64(mask)
	}
	return words[:n], total
}

func lookUpFour(masks []uint64, words []vector.Candidate, tables []table, cells []uint8, width, dims int) (n int) {
	masks = masks[:len(words)]
	for _, w := range words {
		i, q := w.Row()*dims, w.Query()*width
		y, x, c := &tables[i+1], &tables[i], (*[4]uint8)(cells[q:q+4:q+4])
		mask := x[c[0]][0] & x[c[1]][1] & y[c[2]][0] & y[c[3]][1]
		words[n], masks[n] = w, mask
		n += vector.Bit(mask != 0)
	}
	return n
}

func lookUpTwoMore(masks []uint64, words []vector.Candidate, tables []table, cells []uint8, width, dims int) (n int) {
	masks = masks[:len(words)]
	for k, w := range words {
		i, q := w.Row()*dims, w.Query()*width
		mask := masks[k] & tables[i][cells[q+1]][1] & tables[i][cells[q]][0]
		words[n], masks[n] = w, mask
		n += vector.Bit(mask != 0)
	}
	return n
}

// listBits lists, in the memory of list, a candidate for each bit of the words' masks, none of which is
// empty. It stops once it has more than enough, and returns them and the number of words that it has used.
func listBits(list, words []vector.Candidate, masks []uint64, enough int) (_ []vector.Candidate, used int) {
	list, masks = memory.Resize(list, enough+wordRows+4), masks[:len(words)]
	n := 0
	for ; used < len(masks) && n <= enough; used++ {
		first, mask := words[used]&^0xFFFF|words[used]&0xFFFF<<6, masks[used]
		end := n + bits.OnesCount64(mask)
		// Four at a time, wanted or not, since their number is small and hard to predict.
		for ; mask != 0; n += 4 {
			four := (*[4]vector.Candidate)(list[n : n+4])
			four[0], mask = first+lowest(mask), mask&(mask-1)
			four[1], mask = first+lowest(mask), mask&(mask-1)
			four[2], mask = first+lowest(mask), mask&(mask-1)
			four[3], mask = first+lowest(mask), mask&(mask-1)
		}
		n = end
	}
	return list[:n], used
}

func lowest(mask uint64) vector.Candidate { return vector.Candidate(bits.TrailingZeros64(mask)) }
