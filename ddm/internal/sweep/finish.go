package sweep

import (
	"github.com/parallelddm/parallel-ddm/ddm/internal/job"
	"github.com/parallelddm/parallel-ddm/ddm/internal/sieve"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// A divider stops splitting a part as soon as one of these is cheaper:
//
//   - sift, which looks up each update in bit tables, for up to a few thousand subscriptions;
//   - testPairs, which tests every pair, for small parts;
//   - putAll, which copies one list, if every pair matches.

// leafBatch updates are tested at a time.
const leafBatch = 128

// costs says what the ways to match a part cost, in tests of one pair. A vector
// kernel makes a test so cheap that everything else costs many more of them.
type costs struct {
	split, splitExtent                    int // a split: for itself, and for each extent
	sieve, sieveSubscription, sieveUpdate int // likewise
}

func costsOn(path vector.Path) costs {
	if path == vector.PureGo {
		return costs{split: 500, splitExtent: 6, sieve: 5000, sieveSubscription: 12, sieveUpdate: 12}
	}
	return costs{split: 2000, splitExtent: 32, sieve: 200_000, sieveSubscription: 200, sieveUpdate: 32}
}

// worthSplitting weighs the tests that a split may save against its cost.
// share is that of the subscriptions that some update may miss.
func (d *divider) worthSplitting(p *part, share float64) bool {
	m, n, c := p.updates.Len(), p.candidates.Len(), costsOn(d.path)
	return share*float64(m)*float64(n) > float64(c.split)+float64(c.splitExtent)*float64(m+n)
}

// worthSifting fits the sieve to a part, unless its size alone rules that out. It returns the candidates that an update will have.
func (d *divider) worthSifting(p *part) (candidates int, worth bool) {
	m, n, c := int64(p.updates.Len()), int64(p.candidates.Len()), costsOn(d.path)
	if p.dense || n > sieve.MaxRows || m*n < int64(c.sieve)+int64(c.sieveSubscription)*n+int64(c.sieveUpdate)*m {
		return 0, false
	}
	if d.path == vector.PureGo {
		// Splitting does better only if nearly all pairs match, or if the cells are too coarse for the data.
		f := d.sieve.Fit(d.path, &p.candidates, &p.updates, d.lanes)
		p.dense = f.Matches > 0.9*float64(n)
		return int(f.Candidates), !p.dense && f.Candidates < 2*f.Matches+32
	}
	// Vector kernels split and test so fast that a sieve wins only if it fits the
	// level-2 cache, has enough updates to repay its tables, and leaves each few candidates.
	const few = 11
	if n > sieve.MaxRows/2 || 2*n > 3*m {
		return 0, false
	}
	f := d.sieve.Fit(d.path, &p.candidates, &p.updates, d.lanes)
	p.dense = f.Matches > few
	return int(f.Candidates), f.Candidates <= few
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
