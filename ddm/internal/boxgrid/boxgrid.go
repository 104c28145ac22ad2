// Package boxgrid is how sweep matches boxes that suit one regular grid, in two or three dimensions.
//
//  1. Fit the grid to a sample, and give up unless an update will test few subscriptions (fit.go).
//  2. Round each box to a key of two words. Cut the few long subscriptions into
//     pieces, and sort them all by the cell of their low corner (sort.go).
//  3. Sort the updates likewise. No piece is longer than the grid's reach, so an
//     update's candidates are one run of keys in each of a few rows of cells (probe.go).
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
	frame
	dealer
	samples   [2]job.Set   // of the subscriptions and the updates
	lows      []int        // of the sampled subscriptions, in one dimension
	index     vector.Keys  // the subscriptions' pieces, cell after cell
	starts    []int32      // of each cell in the index, and then its length
	allowance atomic.Int64 // the tests that costly updates may still take
	workers   []*worker
	left      []int32
}

// A worker is the scratch memory of one thread.
type worker struct {
	records []record
	queries vector.Keys // one bucket of the updates
	next    []int32     // for sorting them
	runs    []vector.Run
	left    []int32
}

const (
	// With fewer extents in a set, or this many subscriptions for each update, sorting both sets does not pay.
	minExtents, lopsided = 4096, 16
	maxPieces            = 4 // for the mean subscription
	// Splitting costs an update about this many tests for each level of its tree: with vector instructions, and without.
	levelCost, portableLevelCost = 65, 100
)

// Match reports false, having put no pair, if the job does not suit a grid. Otherwise it puts the
// pairs of all updates but those that it returns, whose cells proved more crowded than the sample showed.
func (g *Grid) Match(j *job.Job) (left []int32, suits bool, err error) {
	n, m := j.Subscriptions.Len(), j.Updates.Len()
	if j.Updates.Dims > len(g.axes) || min(n, m) < minExtents || n > lopsided*m {
		return nil, false, nil
	}
	g.open(j)
	pieces, cost := g.fit()
	cost /= math.Log2(float64(n+m) / minExtents)
	if pieces > maxPieces || cost > portableLevelCost || cost > levelCost && j.Path != vector.PureGo {
		return nil, false, nil
	}
	// A sample misses the longest subscriptions, so there is room for twice the extra pieces, and more.
	return g.match(int(min((2*pieces-0.75)*float64(n), 1<<30)))
}

func (g *Grid) open(j *job.Job) {
	g.Job = j
	for len(g.workers) < j.Team.Threads {
		g.workers = append(g.workers, new(worker))
	}
}

// match is Match in the fitted frame. It gives up if the subscriptions have more pieces than there is room for.
func (g *Grid) match(room int) (left []int32, suits bool, err error) {
	j := g.Job
	if err := g.deal(false, room); err != nil || g.overflowed() {
		return nil, false, err
	}
	resize(&g.index, int(g.used.Load()))
	if err := parallel.For(j.Team, g.buckets, g, (*Grid).indexBucket); err != nil {
		return nil, false, err
	}
	if err := g.deal(true, j.Updates.Len()); err != nil {
		return nil, false, err
	}
	j.Built()
	g.allowance.Store(allowancePerExtent * int64(j.Subscriptions.Len()+j.Updates.Len()))
	err = parallel.For(j.Team, g.buckets, g, (*Grid).matchBucket)
	g.left = g.left[:0]
	for _, w := range g.workers {
		g.left, w.left = append(g.left, w.left...), w.left[:0]
	}
	return g.left, true, err
}

// Bytes returns the scratch memory that g holds.
func (g *Grid) Bytes() int64 {
	total := 2*memory.Bytes(g.samples[0].Bounds) + memory.Bytes(g.lows) + memory.Bytes(g.records) + memory.Bytes(g.bounds) + bytes(&g.index) + memory.Bytes(g.starts) + memory.Bytes(g.left)
	for _, w := range g.workers {
		total += memory.Bytes(w.records) + bytes(&w.queries) + memory.Bytes(w.next) + memory.Bytes(w.runs) + memory.Bytes(w.left)
	}
	return total
}

func resize(k *vector.Keys, n int) {
	n += vector.Slack
	k.Low, k.High, k.ID = memory.Resize(k.Low, n), memory.Resize(k.High, n), memory.Resize(k.ID, n)
}

func bytes(k *vector.Keys) int64 { return 2*memory.Bytes(k.Low) + memory.Bytes(k.ID) }
