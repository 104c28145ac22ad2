// Package boxgrid is how sweep matches boxes that suit one regular grid, in two to four dimensions.
//
//  1. Fit the grid to a sample, and give up unless an update will test few subscriptions (fit.go).
//  2. Round each subscription to a key of two words. Cut the few long ones into
//     pieces, and sort them all into an index, by the cell of their low corner (sort.go).
//  3. Round the updates too, and group them by the part of the index that they need.
//  4. Look up each update. No piece is longer than the grid's reach, so its
//     candidates are one run of keys in each of a few rows of cells (probe.go).
//
// Rounding keeps order, so keys that differ decide a pair. Only where two are equal are the bounds themselves compared.
package boxgrid

import (
	"math"
	"sync/atomic"

	"github.com/parallelddm/parallel-ddm/ddm/internal/job"
	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// A Grid holds scratch memory. The zero Grid is ready to use.
type Grid struct {
	*job.Job
	vector.Index // of the subscriptions' pieces
	dealer
	// everywhere is the cell after the last. It has the subscriptions that are too large to cut, and every update tests it.
	everywhere int
	samples    [2]job.Set   // of the subscriptions and the updates
	lows       []int        // of the sampled subscriptions, in one dimension
	allowance  atomic.Int64 // the tests that costly updates may still take
	workers    []*worker
	left       []int32
}

// A worker is the scratch memory of one thread.
type worker struct {
	keys   []vector.Key // of one block
	runs   []run        // of one batch
	tests  int          // that those runs take
	places []place      // in them
	left   []int32
}

const (
	// With fewer extents in a set, or this many subscriptions for each update, the grid does not pay.
	minExtents, lopsided = 4096, 16
	// With vector kernels it pays from this many subscriptions. Without, the sieve is faster while they are few.
	minSubscriptions = 256
	maxPieces        = 4 // for the mean subscription
	// Splitting costs an update about this many tests for each level of its tree: with vector instructions, and without.
	levelCost, portableLevelCost = 65, 100
	// In four dimensions, a level costs this many times as much.
	fourthDimension = 4
	// An index of up to this many keys stays in the level-2 cache.
	cachedKeys = 8192
)

// Match reports false, having put no pair, if the job does not suit a grid. Otherwise it puts the
// pairs of all updates but those that it returns, whose cells proved more crowded than the sample showed.
func (g *Grid) Match(j *job.Job) (left []int32, suits bool, err error) {
	n, m := j.Subscriptions.Len(), j.Updates.Len()
	fewest, level := minSubscriptions, float64(levelCost)
	if j.Path == vector.PureGo {
		fewest, level = minExtents, portableLevelCost
	}
	if j.Updates.Dims > len(g.Axes) || n < fewest || m < minExtents || n > lopsided*m {
		return nil, false, nil
	}
	if j.Updates.Dims == 4 {
		level *= fourthDimension
	}
	g.open(j)
	pieces, cost := g.fit()
	if pieces > maxPieces || cost > level*math.Log2(float64(n+m)/minExtents) {
		return nil, false, nil
	}
	// A sample misses the longest subscriptions, so there is room for twice the extra pieces, and more.
	return g.match(int(min((2*pieces-0.75)*float64(n), 1<<30)), pieces*float64(n) > cachedKeys)
}

func (g *Grid) open(j *job.Job) {
	g.Job = j
	for len(g.workers) < j.Team.Threads {
		g.workers = append(g.workers, new(worker))
	}
}

// match is Match in the fitted frame. It gives up if the subscriptions have more pieces
// than there is room for. Unless told to group the updates, it takes them as they stand.
func (g *Grid) match(room int, group bool) (left []int32, suits bool, err error) {
	n, m := g.Subscriptions.Len(), g.Updates.Len()
	if err := g.deal(false, room); err != nil || g.overflowed() {
		return nil, false, err
	}
	if err := g.index(); err != nil {
		return nil, false, err
	}
	tasks, match := parallel.Blocks(m, blockSize), (*Grid).matchBlock
	if group {
		if err := g.deal(true, m); err != nil {
			return nil, false, err
		}
		tasks, match = g.buckets, (*Grid).matchBucket
	}
	g.Built()
	g.allowance.Store(allowancePerExtent * int64(n+m))
	err = parallel.For(g.Team, tasks, g, match)
	g.left = g.left[:0]
	for _, w := range g.workers {
		g.left, w.left = append(g.left, w.left...), w.left[:0]
	}
	return g.left, true, err
}

// Bytes returns the scratch memory that g holds.
func (g *Grid) Bytes() int64 {
	total := 2*memory.Bytes(g.samples[0].Bounds) + memory.Bytes(g.lows) + memory.Bytes(g.keys) + memory.Bytes(g.bounds) +
		2*memory.Bytes(g.Low) + memory.Bytes(g.ID) + memory.Bytes(g.Starts) + memory.Bytes(g.left)
	for _, w := range g.workers {
		total += memory.Bytes(w.keys) + memory.Bytes(w.runs) + memory.Bytes(w.places) + memory.Bytes(w.left)
	}
	return total
}
