// Package sieve finds, among a few thousand rows, those that are below a query
// in every lane. It tests 64 rows at once with ordinary instructions, for processors without vector kernels.
//
// Each lane is cut into equal cells. For each 64 rows and each lane, a table
// has a word for every cell, with the bits of the rows in that cell or an
// earlier one. A row that is below the query has its bit in the word of the
// query's cell in every lane, so the AND of those words leaves the candidates.
// Only they are compared exactly. A second level of tables has a bit for each
// 64 rows, and so skips the words that hold no candidate.
//
// Queries go through in batches, one short loop after another, so that few
// branches depend on the data:
//
//  1. look up the second level, and list the words that it leaves;
//  2. look up those words;
//  3. list their bits;
//  4. compare the listed rows with their queries.
package sieve

import (
	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

const (
	// MaxRows is the most rows that Build takes. Their tables take 64 bytes for each row and dimension.
	MaxRows = 1 << 14
	// MaxBatch is the most queries that Screen takes.
	MaxBatch = 128
)

// A Sieve is an index of rows. It serves one thread. The zero Sieve is ready for Fit.
type Sieve struct {
	lanes         int
	rulers        []ruler
	along, across int // the lanes by which rows are ordered

	rowSample, querySample vector.Rows

	rows    vector.Rows // in the order of their bits
	places  []uint16    // where Build puts each row
	cells   []uint8     // of the rows, and then the least in each word
	words   level       // a bit for each row
	pages   level       // a bit for each word, unless there is only one
	scratch *table      // for fill

	// What Screen leaves for Confirm.
	queries    vector.Rows
	queryCells []uint8
	live       []vector.Candidate // words, each with its query
	masks      []uint64           // the candidates in each
	candidates int                // in all

	listed []vector.Candidate
}

// Bytes returns the memory that s holds.
func (s *Sieve) Bytes() int64 {
	return memory.Bytes(s.rulers) + s.rowSample.Bytes() + s.querySample.Bytes() +
		s.rows.Bytes() + memory.Bytes(s.places) + memory.Bytes(s.cells) + memory.Bytes(s.words) + memory.Bytes(s.pages) +
		memory.Bytes(s.queryCells) + memory.Bytes(s.live) + memory.Bytes(s.masks) + memory.Bytes(s.listed)
}

// Screen finds the candidates for 1 to MaxBatch queries, and returns their number.
func (s *Sieve) Screen(queries *vector.Rows) (candidates int) {
	s.queries = *queries
	s.queryCells = s.measure(s.queryCells, queries)
	if len(s.pages) == 0 {
		s.live = allWords(s.live, queries.Len(), 1)
	} else {
		var words int
		s.listed, words = s.lookUp(s.pages, allWords(s.listed, queries.Len(), 2*len(s.pages)/s.lanes))
		s.live, _ = listBits(s.live, s.listed, s.masks, words)
	}
	s.live, s.candidates = s.lookUp(s.words, s.live)
	return s.candidates
}

// allWords lists the first words of a level for each query.
func allWords(list []vector.Candidate, queries, words int) []vector.Candidate {
	list = memory.Resize(list, queries*words)
	for word := range words {
		for q := range queries {
			list[q*words+word] = vector.Candidate(q<<16 | word)
		}
	}
	return list
}
