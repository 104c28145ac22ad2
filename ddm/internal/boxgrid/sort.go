package boxgrid

import (
	"sync/atomic"

	"github.com/parallelddm/parallel-ddm/ddm/internal/job"
	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// A record is a key on its way to its cell.
type record struct {
	low, high uint64
	id, cell  int32
}

// A dealer is the first pass of the sort. It groups each block of a set by
// bucket, which is a stretch of the cells. The second pass sorts one bucket in the cache.
type dealer struct {
	isUpdate    bool
	buckets     int
	bucketShift uint // from cell to bucket
	records     []record
	used        atomic.Int64            // of the records
	bounds      [][maxBuckets + 1]int32 // for each block, where its part of each bucket starts
}

const (
	blockSize  = 8192
	bucketSize = 4096 // extents of both sets
	maxBuckets = 256
)

func (d *dealer) overflowed() bool { return d.used.Load() > int64(len(d.records)) }

func (g *Grid) set() job.Set {
	if g.isUpdate {
		return g.Updates
	}
	return g.Subscriptions
}

// deal makes the records of one set, unless they outgrow the given room.
func (g *Grid) deal(isUpdate bool, room int) error {
	g.isUpdate = isUpdate
	g.used.Store(0)
	g.records, g.bounds = memory.Resize(g.records, room), memory.Resize(g.bounds, parallel.Blocks(g.set().Len(), blockSize))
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
	end := g.used.Add(int64(len(w.records)))
	if end > int64(len(g.records)) {
		return
	}
	var next [maxBuckets]int32
	shift, records, out := g.bucketShift&31, w.records, g.records
	// Clearing loads the memory in order, which is faster than missing the cache in every bucket.
	clear(out[end-int64(len(records)) : end])
	for i := range records {
		next[uint8(records[i].cell>>shift)]++
	}
	g.bounds[block][g.buckets] = accumulate(next[:g.buckets], int32(end)-int32(len(records)))
	copy(g.bounds[block][:], next[:g.buckets])
	for i := range records {
		r := &records[i]
		bucket := uint8(r.cell >> shift)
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

// round fills the worker's records with the boxes, numbered from first, and returns them.
func (f *frame) round(w *worker, boxes job.Set, first int) []record {
	w.records = memory.Resize(w.records, boxes.Len())
	records := w.records
	for i := range records {
		records[i] = record{high: f.guards, id: int32(first + i)}
	}
	for d := range boxes.Dims {
		f.axes[d].round(records, boxes.Bounds[2*d:], 2*boxes.Dims)
	}
	return records
}

// round adds one dimension to the records. It multiplies where lane and cell shift, which saves registers.
func (a *axis) round(records []record, bounds []float64, stride int) {
	units, place, cells, step := a.units, uint64(1)<<a.shift, a.cells<<(32-a.bits), int32(a.stride)
	for i, at := 0, 0; i < len(records); i, at = i+1, at+stride {
		r, high, low := &records[i], uint64(units.Cell(bounds[at+1])), uint64(units.Cell(bounds[at]))
		r.low += low * place
		r.high += high * place
		r.cell += int32(low*cells>>32) * step
	}
}

// cutLong cuts the worker's records into pieces, none longer than the reach. One that would give very many stays whole, and goes everywhere.
func (g *Grid) cutLong(w *worker) {
	var reach uint64
	for _, a := range g.axes[:g.Updates.Dims] {
		reach |= a.reach << a.shift
	}
	guards, most := g.guards, uint64(g.Subscriptions.Len()/16)
	for i := range w.records {
		r := &w.records[i]
		if ((reach|guards)-(r.high&^guards-r.low))&guards == guards {
			continue
		}
		pieces := uint64(1)
		for d := range g.Updates.Dims {
			a := &g.axes[d]
			pieces *= a.lane(r.high-r.low)/(a.reach+1) + 1
		}
		if pieces > most || len(w.records) > len(g.records) {
			r.cell = int32(g.everywhere)
			continue
		}
		first := len(w.records)
		for d := range g.Updates.Dims {
			a, end := &g.axes[d], len(w.records)
			w.records = a.cut(w.records, i)
			for k := first; k < end; k++ {
				w.records = a.cut(w.records, k)
			}
		}
	}
}

// cut shortens record k to the reach, and appends the pieces that continue it.
func (a *axis) cut(records []record, k int) []record {
	whole := records[k]
	low, high := a.lane(whole.low), a.lane(whole.high)
	records[k].high -= (high - min(high, low+a.reach)) << a.shift
	for from := low + a.reach + 1; from <= high; from += a.reach + 1 {
		piece := whole
		piece.low += (from - low + 1<<a.bits) << a.shift
		piece.high -= (high - min(high, from+a.reach)) << a.shift
		piece.cell += int32((a.cell(from) - a.cell(low)) * a.stride)
		records = append(records, piece)
	}
	return records
}

// locate returns how many records come before a bucket, and how many are in it.
func (d *dealer) locate(bucket int) (before, size int32) {
	for block := range d.bounds {
		b := &d.bounds[block]
		before, size = before+b[bucket]-b[0], size+b[bucket+1]-b[bucket]
	}
	return before, size
}

// sortBucket copies a bucket to keys, from the given position on, and leaves in ends where each of its cells ends.
func (d *dealer) sortBucket(keys *vector.Keys, at int32, ends []int32, bucket int) {
	clear(ends)
	first := int32(bucket << d.bucketShift)
	for block := range d.bounds {
		records := d.records[d.bounds[block][bucket]:d.bounds[block][bucket+1]]
		for i := range records {
			ends[records[i].cell-first]++
		}
	}
	accumulate(ends, at)
	low := keys.Low
	high, id := keys.High[:len(low)], keys.ID[:len(low)]
	for block := range d.bounds {
		records := d.records[d.bounds[block][bucket]:d.bounds[block][bucket+1]]
		for i := range records {
			r := &records[i]
			at := ends[r.cell-first]
			ends[r.cell-first] = at + 1
			low[at], high[at], id[at] = r.low, r.high, r.id
		}
	}
}

func (g *Grid) indexBucket(_, bucket int) {
	before, size := g.locate(bucket)
	// As in dealBlock, clearing is for the cache.
	clear(g.index.Low[before:][:size])
	clear(g.index.High[before:][:size])
	clear(g.index.ID[before:][:size])
	from, to := parallel.Block(g.everywhere+1, 1<<g.bucketShift, bucket)
	g.sortBucket(&g.index, before, g.starts[from+1:to+1], bucket)
}
