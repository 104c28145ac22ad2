package sieve

import (
	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
)

// wordRows is the number of rows whose bits share a word.
const wordRows = 64

// A level has a table for each word and each two lanes, word after word.
type level []table

// buildLevel returns the tables for the rows or words in s.cells, in the memory of l.
// It leaves in s.cells the least cells of each word, from which the next level is built.
func (s *Sieve) buildLevel(l level) level {
	width := s.rows.Width
	words := parallel.Blocks(len(s.cells), wordRows*width)
	l = memory.Resize(l, words*s.lanes/2)
	for word := range words {
		from, to := parallel.Block(len(s.cells), wordRows*width, word)
		for lane := 0; lane < s.lanes; lane += 2 {
			t := &l[(word*s.lanes+lane)/2]
			s.cells[word*width+lane], s.cells[word*width+lane+1] = t.fill(s.scratch, s.cells[from+lane:to], width)
		}
	}
	s.cells = s.cells[:words*width]
	return l
}
