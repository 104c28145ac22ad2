package boxgrid

import (
	"sync/atomic"

	"github.com/parallelddm/parallel-ddm/ddm/internal/job"
	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// A dealer is the first pass of the sort. It groups each block of a set by
// bucket, which is a stretch of the cells. Only the subscriptions get a second pass, which sorts one bucket in the cache.
type dealer struct {
	isUpdate    bool
	buckets     int
	bucketShift uint // from cell to bucket
	keys        []vector.Key
	used        atomic.Int64            // of the keys
	bounds      [][maxBuckets + 1]int32 // for each block, where its part of each bucket starts
}

const (
	blockSize  = 8192
	bucketSize = 4096 // extents of both sets
	maxBuckets = 256
)

func (d *dealer) overflowed() bool { return d.used.Load() > int64(len(d.keys)) }

func (g *Grid) set() job.Set {
	if g.isUpdate {
		return g.Updates
	}
	return g.Subscriptions
}

// deal makes the keys of one set, unless they outgrow the given room.
func (g *Grid) deal(isUpdate bool, room int) error {
	g.isUpdate = isUpdate
	// An update is filed under the first cell that it will search.
	for d := range g.Axes {
		g.Axes[d].Back = g.Axes[d].Reach * uint64(vector.Bit(isUpdate))
	}
	g.used.Store(0)
	g.keys, g.bounds = memory.Resize(g.keys, room), memory.Resize(g.bounds, parallel.Blocks(g.set().Len(), blockSize))
	return parallel.For(g.Team, len(g.bounds), g, (*Grid).dealBlock)
}

func (g *Grid) dealBlock(worker, block int) {
	if g.overflowed() {
		return
	}
	w := g.workers[worker]
	from, to := parallel.Block(g.set().Len(), blockSize, block)
	g.round(w, g.set().Slice(from, to), from)
	if !g.isUpdate {
		g.cutLong(w)
	}
	end := g.used.Add(int64(len(w.keys)))
	if end > int64(len(g.keys)) {
		return
	}
	var next [maxBuckets]int32
	shift, keys, out := g.bucketShift&31, w.keys, g.keys
	// Clearing loads the memory in order, which is faster than missing the cache in every bucket.
	clear(out[end-int64(len(keys)) : end])
	for i := range keys {
		next[uint8(keys[i].Cell>>shift)]++
	}
	g.bounds[block][g.buckets] = accumulate(next[:g.buckets], int32(end)-int32(len(keys)))
	copy(g.bounds[block][:], next[:g.buckets])
	for i := range keys {
		r := &keys[i]
		bucket := uint8(r.Cell >> shift)
		at := next[bucket]
		next[bucket] = at + 1
		out[at] = *r
	}
}

// accumulate turns counts into positions, from the given one on, and returns the position after the last.
func accumulate(counts []int32, at int32) int32 {
	for k, count := range counts {
		counts[k], at = at, at+count
	}
	return at
}

// round fills the worker's keys with the boxes, numbered from first, and returns them.
func (g *Grid) round(w *worker, boxes job.Set, first int) []vector.Key {
	w.keys = memory.Resize(w.keys, boxes.Len())
	g.Path.Round(w.keys, boxes.Bounds, boxes.Dims, first, &g.Frame)
	return w.keys
}

// cutLong cuts the worker's keys into pieces, none longer than the reach. One that would give very many stays whole, and goes everywhere.
func (g *Grid) cutLong(w *worker) {
	var reach uint64
	for _, a := range g.Axes[:g.Updates.Dims] {
		reach |= a.Reach << a.Shift
	}
	guards, most := g.Guards, uint64(g.Subscriptions.Len()/16)
	for i := range w.keys {
		r := &w.keys[i]
		if ((reach|guards)-(r.High&^guards-r.Low))&guards == guards {
			continue
		}
		pieces := uint64(1)
		for d := range g.Updates.Dims {
			a := &g.Axes[d]
			pieces *= a.Lane(r.High-r.Low)/(a.Reach+1) + 1
		}
		if pieces > most || len(w.keys) > len(g.keys) {
			r.Cell = int32(g.everywhere)
			continue
		}
		first := len(w.keys)
		for d := range g.Updates.Dims {
			a, end := &g.Axes[d], len(w.keys)
			w.keys = cut(a, w.keys, i)
			for k := first; k < end; k++ {
				w.keys = cut(a, w.keys, k)
			}
		}
	}
}

// cut shortens key k to the reach, and appends the pieces that continue it.
func cut(a *vector.Axis, keys []vector.Key, k int) []vector.Key {
	whole := keys[k]
	low, high := a.Lane(whole.Low), a.Lane(whole.High)
	keys[k].High -= (high - min(high, low+a.Reach)) << a.Shift
	for from := low + a.Reach + 1; from <= high; from += a.Reach + 1 {
		piece := whole
		piece.Low += (from - low + 1<<a.Bits) << a.Shift
		piece.High -= (high - min(high, from+a.Reach)) << a.Shift
		piece.Cell += int32((a.Cell(from) - a.Cell(low)) * a.Stride)
		keys = append(keys, piece)
	}
	return keys
}

// segment returns one block's keys in a bucket.
func (d *dealer) segment(block, bucket int) []vector.Key {
	return d.keys[d.bounds[block][bucket]:d.bounds[block][bucket+1]]
}

// index sorts the dealt subscriptions into the index.
func (g *Grid) index() error {
	size := int(g.used.Load()) + vector.Slack
	g.Low, g.High, g.ID = memory.Resize(g.Low, size), memory.Resize(g.High, size), memory.Resize(g.ID, size)
	// screen reads past the last key. There it finds pieces that no update can both start within and overlap.
	for i := size - vector.Slack; i < size; i++ {
		g.Low[i], g.High[i] = 2*g.Guards-g.Ones, g.Guards
	}
	g.Starts[0] = 0
	return parallel.For(g.Team, g.buckets, g, (*Grid).indexBucket)
}

func (g *Grid) indexBucket(_, bucket int) {
	first, end := parallel.Block(g.everywhere+1, 1<<g.bucketShift, bucket)
	// Each cell's next place ends up as the start of the cell after it.
	next, from := g.Starts[first+1:end+1], int32(0)
	clear(next)
	for block := range g.bounds {
		from += g.bounds[block][bucket] - g.bounds[block][0]
		for _, key := range g.segment(block, bucket) {
			next[int(key.Cell)-first]++
		}
	}
	to, lows := accumulate(next, from), g.Low
	highs, ids := g.High[:len(lows)], g.ID[:len(lows)]
	// As in dealBlock, clearing is for the cache.
	clear(lows[from:to])
	clear(highs[from:to])
	clear(ids[from:to])
	for block := range g.bounds {
		for _, key := range g.segment(block, bucket) {
			at := next[int(key.Cell)-first]
			next[int(key.Cell)-first] = at + 1
			lows[at], highs[at], ids[at] = key.Low, key.High, key.ID
		}
	}
}
