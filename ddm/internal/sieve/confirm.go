package sieve

import (
	"math/bits"

	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

const (
	// confirmBatch candidates at a time stay in the level-1 cache.
	confirmBatch = 1024
	// From fullWord candidates in a word, it pays to find out which need no comparison.
	fullWord = 16
)

// Confirm writes to out, query after query, the ids of the rows that are below the
// screened queries, and their number to counts. It returns the sum. out has room for every candidate.
func (s *Sieve) Confirm(out, counts []int32) (matches int) {
	ends := counts[:s.queries.Len()]
	clear(ends)
	if s.candidates > fullWord*len(s.live) {
		matches = s.confirmWords(out, ends)
	} else {
		for done, used := 0, 0; done < len(s.live); done += used {
			s.listed, used = listBits(s.listed, s.live[done:], s.masks[done:], confirmBatch)
			matches = s.rows.Confirm(out, matches, ends, s.listed, &s.queries)
		}
	}
	var start int32
	for q, end := range ends {
		end = max(end, start) // a query with no candidate has no end yet
		counts[q], start = end-start, end
	}
	return matches
}

// confirmWords compares only the candidates that share a cell with their query.
// One that has an earlier cell in every lane is certainly below it.
func (s *Sieve) confirmWords(out, ends []int32) (n int) {
	dims, width := s.lanes/2, s.rows.Width
	for k, word := range s.live {
		q, first := word.Query(), word.Row()*wordRows
		certain, cells := s.masks[k], s.queryCells[q*width:][:s.lanes]
		for lane, cell := range cells {
			certain &= s.words[word.Row()*dims+lane/2][cell-1][lane%2] & -uint64(vector.Bit(cell > 0))
		}
		n += listIDs(out[n:], s.rows.ID[first:], certain|s.rows.Below(first, s.masks[k]&^certain, s.queries.Row(q)))
		ends[q] = int32(n)
	}
	return n
}

// listIDs copies the ids whose bits are in mask, and returns their number.
func listIDs(out, ids []int32, mask uint64) int {
	if mask == 1<<wordRows-1 {
		return copy(out, ids[:wordRows])
	}
	out = out[:bits.OnesCount64(mask)]
	for k := range out {
		out[k] = ids[bits.TrailingZeros64(mask)]
		mask &= mask - 1
	}
	return len(out)
}
