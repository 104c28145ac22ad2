package variants

import (
	"math/bits"

	"github.com/parallelddm/parallel-ddm/ddm/published"
)

// A Matrix is laid out as package published's is.
type Matrix struct {
	words        []uint64
	rowWords     int
	rowPerUpdate bool
	read         uint64 // what read-first saw, so that the compiler keeps its reads
}

func newMatrix(subscriptions, updates int, rowPerUpdate bool, allocate published.Allocator) (*Matrix, error) {
	rows, columns := subscriptions, updates
	if rowPerUpdate {
		rows, columns = columns, rows
	}
	M := &Matrix{rowWords: (columns + wordBits - 1) / wordBits, rowPerUpdate: rowPerUpdate}
	var err error
	M.words, err = allocate(rows * M.rowWords)
	return M, err
}

func (M *Matrix) row(r int) []uint64 { return M.words[r*M.rowWords : (r+1)*M.rowWords] }

// mask rotates, as in package published, so that setting a bit faults once.
func mask(id int) uint64 { return bits.RotateLeft64(1, id) }

func (M *Matrix) set(row, column int) { M.row(row)[column/wordBits] |= mask(column) }

// Entry returns the subscription and the update that a set bit stands for.
func (M *Matrix) Entry(word, bit int) (subscription, update int) {
	row, column := word/M.rowWords, word%M.rowWords*wordBits+bit
	if M.rowPerUpdate {
		return column, row
	}
	return row, column
}
