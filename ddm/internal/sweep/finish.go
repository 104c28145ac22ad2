package sweep

import (
	"github.com/parallelddm/parallel-ddm/ddm/internal/job"
	"github.com/parallelddm/parallel-ddm/ddm/internal/sieve"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// A divider stops splitting a part as soon as one of these is cheaper:
//
//   - sift, which looks up each update in bit tables, for up to a few thousand subscriptions, without vector kernels;
//   - testPairs, which tests every pair, for small parts;
//   - putAll, which copies one list, if every pair matches.

// leafBatch updates are tested at a time.
const leafBatch = 128

// What the ways to match a part cost, in tests of one pair: for the way itself, and for each extent.
const (
	splitCost, splitExtentCost = 500, 6
	sieveCost, sieveExtentCost = 5000, 12
	// A vector kernel makes a test so cheap that a split costs many more of them, and a sieve seldom pays.
	vectorSplitCost, vectorSplitExtentCost = 2000, 32
)

// worthSplitting weighs the tests that a split may save against its cost.
// share is that of the subscriptions that some update may miss.
func (d *divider) worthSplitting(p *part, share float64) bool {
	m, n := float64(p.updates.Len()), float64(p.candidates.Len())
	if d.path == vector.PureGo {
		return share*m*n > splitCost+splitExtentCost*(m+n)
	}
	return share*m*n > vectorSplitCost+vectorSplitExtentCost*(m+n)
}

// worthSifting fits the sieve to a part, unless its size alone rules that out. It returns the candidates that an update will have.
func (d *divider) worthSifting(p *part) (candidates int, worth bool) {
	m, n := int64(p.updates.Len()), int64(p.candidates.Len())
	if d.path != vector.PureGo || p.dense || n > sieve.MaxRows || m*n < sieveCost+sieveExtentCost*(m+n) {
		return 0, false
	}
	// Splitting does better only if nearly all pairs match, or if the cells are too coarse for the data.
	f := d.sieve.Fit(&p.candidates, &p.updates, d.lanes)
	p.dense = f.Matches > 0.9*float64(n)
	return int(f.Candidates), !p.dense && f.Candidates < 2*f.Matches+32
}

// sift matches a part with a sieve if that pays, and reports whether it did.
func (d *divider) sift(w *job.Writer, p *part) bool {
	candidates, worth := d.worthSifting(p)
	if !worth {
		return false
	}
	d.sieve.Build(&p.candidates)
	var counts [sieve.MaxBatch]int32
	m, size := p.updates.Len(), job.ListsPerReserve(candidates, len(counts))
	for from := 0; from < m && !w.Stopped(); from += size {
		batch := p.updates.Slice(from, min(from+size, m))
		room := w.Reserve(d.sieve.Screen(&batch))
		d.sieve.Confirm(room, counts[:])
		w.Commit(batch.ID, counts[:batch.Len()])
	}
	return true
}

// putAll stores the pair of every update with every subscription.
func (d *divider) putAll(w *job.Writer, updates, subscriptions []int32) {
	for _, update := range updates {
		if w.Stopped() {
			return
		}
		w.Put(update, subscriptions)
	}
}

func (d *divider) testPairs(w *job.Writer, p *part) {
	updates, candidates := &p.updates, &p.candidates
	var counts [leafBatch]int32
	d.path.Transpose(&d.columns, candidates, d.lanes)
	size := job.ListsPerReserve(candidates.Len(), leafBatch)
	for from := 0; from < updates.Len() && !w.Stopped(); from += size {
		batch := updates.Slice(from, min(from+size, updates.Len()))
		room := w.Reserve(batch.Len() * candidates.Len())
		d.path.Match(room, counts[:batch.Len()], &d.columns, &batch)
		w.Commit(batch.ID, counts[:batch.Len()])
	}
}
