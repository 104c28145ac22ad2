package ddm

import (
	"fmt"
	"strings"

	"github.com/parallelddm/parallel-ddm/ddm/internal/job"
	"github.com/parallelddm/parallel-ddm/ddm/internal/sweep"
	"github.com/parallelddm/parallel-ddm/ddm/internal/tuned"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// An Algorithm is a way to match. All give the same pairs. Below, n and m are
// the sizes of the two sets, N is their sum, and K is the number of pairs.
// Sorting counts as O(N), since it is a radix sort of 64-bit keys.
//
// All are tuned for speed. Package published has the paper's as it prints them.
type Algorithm string

const (
	// BF is brute force, the paper's Algorithm 2: it tests every pair. O(nm).
	BF Algorithm = "bf"
	// Grid tests the pairs that share a cell of a regular grid.
	Grid Algorithm = "grid"
	// SBM is sort-based matching by the paper's Algorithm 3. It is sequential,
	// and O(N + K) in one dimension. The SBM of the paper's plots is SBMBitset.
	SBM Algorithm = "sbm"
	// SBMBitset is the improved sort-based matching of Raczy et al., which the
	// paper times. It is sequential, and O(N + nm/64) in one dimension if at
	// most 256 updates overlap at any point.
	SBMBitset Algorithm = "sbm-bitset"
	// PSBM is parallel sort-based matching, after later work by Marzolla and
	// D'Angelo. It is SBM with the sort and the scan shared among threads.
	PSBM Algorithm = "psbm"
	// ITM is interval tree matching, the paper's Algorithms 4 and 5.
	// O((N + K) log N) in one dimension.
	ITM Algorithm = "itm"
	// ITMBulk is ITM with the tree built from a sort, and queries in sorted order.
	ITMBulk Algorithm = "itm-bulk"
	// Sweep is the default, and the fastest. It is O(N + K) in one dimension,
	// and in more it divides space according to the data.
	Sweep Algorithm = "sweep"
)

type registration struct {
	name Algorithm
	make func() job.Algorithm
}

// registry is the one list of algorithms: commands, tests and experiments all take it from here.
func registry() []registration {
	return []registration{
		{BF, func() job.Algorithm { return new(tuned.BF) }},
		{Grid, func() job.Algorithm { return new(tuned.Grid) }},
		{SBM, func() job.Algorithm { return new(tuned.SBM) }},
		{SBMBitset, func() job.Algorithm { return new(tuned.SBMBitset) }},
		{PSBM, func() job.Algorithm { return new(tuned.PSBM) }},
		{ITM, func() job.Algorithm { return new(tuned.ITM) }},
		{ITMBulk, func() job.Algorithm { return new(tuned.ITMBulk) }},
		{Sweep, func() job.Algorithm { return new(sweep.Sweep) }},
	}
}

// Algorithms returns every algorithm, in a new slice.
func Algorithms() []Algorithm {
	var names []Algorithm
	for _, r := range registry() {
		names = append(names, r.name)
	}
	return names
}

// ParseAlgorithm returns the algorithm with the given name, or an error that lists them all.
func ParseAlgorithm(name string) (Algorithm, error) {
	r, err := lookUp(Algorithm(name))
	return r.name, err
}

func lookUp(name Algorithm) (registration, error) {
	var known []string
	for _, r := range registry() {
		if r.name == name {
			return r, nil
		}
		known = append(known, string(r.name))
	}
	return registration{}, fmt.Errorf("ddm: unknown algorithm %q; choose from %s", name, strings.Join(known, ", "))
}

// VectorPath names the widest instructions that matching uses on this
// processor, in this build: "avx512", "avx2" or "purego".
func VectorPath() string { return vector.Best().String() }
