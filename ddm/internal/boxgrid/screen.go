package boxgrid

import (
	"math/bits"

	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// This file does the work of Path.Probe in Go, for all queries or for those that the kernel leaves.
// A batch goes through one short loop after another, so that few branches depend on the data:
//
//  1. appendRuns lists each query's runs;
//  2. screen lists the keys in them that may match;
//  3. name turns those into subscriptions, which is all if no key is a piece or in doubt;
//  4. otherwise settle decides each.

// A place is a query's position in its batch, in the high 32 bits, and a key's position in the index.
type place uint64

// A run is the places of one query in one row of cells.
type run struct{ from, to place }

// span returns the first and the last cell along an axis in which a piece that overlaps a query may start.
func span(a *vector.Axis, query *vector.Key) (first, last int) {
	return a.Cell(uint64(max(int64(a.Lane(query.Low)-a.Reach), 0))), a.Cell(a.Lane(query.High))
}

// appendRuns appends the runs of the batch's q'th query, and returns their cost in tests too.
func (g *Grid) appendRuns(runs []run, query *vector.Key, q int) (_ []run, tests int) {
	y, z, t, base := &g.Axes[1], &g.Axes[2], &g.Axes[3], place(q)<<32
	x0, x1 := span(&g.Axes[0], query)
	y0, y1 := span(y, query)
	var z0, z1, t0, t1 int
	if z.Stride > 0 {
		z0, z1 = span(z, query)
		t0, t1 = span(t, query)
	}
	for plane := z0; t0 <= t1; {
		for row, rows := t0*t.Stride+plane*z.Stride+y0*y.Stride, y1-y0; rows >= 0; row, rows = row+y.Stride, rows-1 {
			from, to := g.Starts[row+x0], g.Starts[row+x1+1]
			runs, tests = append(runs, run{base + place(from), base + place(to)}), tests+int(to-from)+vector.RunCost
		}
		if plane++; plane > z1 {
			plane, t0 = z0, t0+1
		}
	}
	if from, to := g.Starts[g.everywhere], g.Starts[g.everywhere+1]; from < to {
		runs, tests = append(runs, run{base + place(from), base + place(to)}), tests+int(to-from)+vector.RunCost
	}
	return runs, tests
}

// probe uses up the worker's runs. It writes their queries' lists to out and the lengths to counts, and returns the sum.
func (g *Grid) probe(w *worker, out []int32, counts *[batchUpdates]int32, queries []vector.Key) int {
	if len(w.runs) == 0 {
		return 0
	}
	w.places = memory.Resize(w.places, w.tests)
	places := w.places[:screen(w.places, counts, w.runs, &g.Index, queries)]
	ends, n := counts[w.runs[0].from>>32:w.runs[len(w.runs)-1].from>>32+1], len(places)
	w.runs, w.tests = w.runs[:0], 0
	if !name(out, places, &g.Index, queries) {
		clear(ends)
		n = g.settle(out, counts, places, queries)
	}
	var start int32
	for q, end := range ends {
		end = max(end, start) // a query with no pair has no end yet
		ends[q], start = end-start, end
	}
	return n
}

// screen lists the places in the runs whose keys overlap or touch their queries, and returns their number. It stores in
// ends where each query's end. It tests four keys at a step, wanted or not, since a key outside a query's runs cannot overlap it.
func screen(out []place, ends *[batchUpdates]int32, runs []run, index *vector.Index, queries []vector.Key) (n uint64) {
	size, values := len(index.Low), ^index.Guards
	allLows, allHighs := index.Low[:size:size], index.High[:size:size]
	var at place
	for k := range runs {
		r := &runs[k]
		query := &queries[r.from>>32]
		for at = max(at, r.from); at < r.to; at += 4 {
			i := int(uint32(at))
			lows, highs := (*[4]uint64)(allLows[i:i+4:i+4]), (*[4]uint64)(allHighs[i:i+4:i+4])
			mask := shiftIn(0, (query.High-lows[3]&values)&(highs[3]-query.Low)|values)
			mask = shiftIn(mask, (query.High-lows[2]&values)&(highs[2]-query.Low)|values)
			mask = shiftIn(mask, (query.High-lows[1]&values)&(highs[1]-query.Low)|values)
			mask = shiftIn(mask, (query.High-lows[0]&values)&(highs[0]-query.Low)|values)
			to, set := (*[4]place)(out[n:n+4:n+4]), &setBits[mask&15]
			to[0], to[1], to[2], to[3] = at+set[0], at+set[1], at+set[2], at+3
			n += uint64(set[3])
		}
		ends[r.from>>32%batchUpdates] = int32(n)
	}
	return n
}

// setBits has, for each mask of four bits, the positions of the first three that are set, and then how many are.
var setBits = func() (table [16][4]place) {
	for mask := range table {
		for k, rest := 0, uint(mask); rest != 0; k, rest = k+1, rest&(rest-1) {
			table[mask][k] = place(bits.TrailingZeros(rest))
		}
		table[mask][3] = place(bits.OnesCount(uint(mask)))
	}
	return table
}()

// shiftIn appends a bit to mask, which is 1 if every bit of the word is. It takes two instructions.
func shiftIn(mask, word uint64) uint64 {
	_, carry := bits.Add64(word, 1, 0)
	mask, _ = bits.Add64(mask, mask, carry)
	return mask
}

// name writes to out the subscription of each screened place. It reports
// whether all are matches for certain: no key continues another, or only touches its query.
//
//go:noinline
func name(out []int32, places []place, index *vector.Index, queries []vector.Key) bool {
	// What still overlaps a query that has shrunk by one unit does more than touch it.
	var shrunk [batchUpdates]struct{ low, high uint64 }
	for q, query := range queries {
		shrunk[q].low, shrunk[q].high = query.Low+index.Ones, query.High-index.Ones
	}
	lows, sure, flags := index.Low, ^uint64(0), uint64(0)
	highs, ids, out := index.High[:len(lows)], index.ID[:len(lows)], out[:len(places)]
	for k, at := range places {
		query, i := &shrunk[at>>32%batchUpdates], uint32(at)
		sure, flags = sure&(query.high-lows[i])&(highs[i]-query.low), flags|lows[i]
		out[k] = ids[i]
	}
	return sure&^flags&index.Guards == index.Guards
}

// settle keeps those of the named subscriptions that match, stores in ends where each query's end, and returns their number.
func (g *Grid) settle(list []int32, ends *[batchUpdates]int32, places []place, queries []vector.Key) (n int) {
	for k, at := range places {
		query, id, low, high := &queries[at>>32], list[k], g.Low[uint32(at)], g.High[uint32(at)]
		flags := low & g.Guards
		low ^= flags
		// Of a subscription's pieces, only the first that the update meets counts.
		keep := vector.Bit(((query.Low|g.Guards)-low)&flags == flags)
		if (query.High-low-g.Ones)&(high-query.Low-g.Ones)&g.Guards != g.Guards && keep == 1 {
			keep = vector.Bit(overlap(g.Subscriptions.Extent(int(id)), g.Updates.Extent(int(query.ID))))
		}
		list[n] = id
		n += keep
		ends[at>>32] = int32(n)
	}
	return n
}

func overlap(x, y []float64) bool {
	for k := 1; k < len(x); k += 2 {
		if x[k-1] >= y[k] || y[k-1] >= x[k] {
			return false
		}
	}
	return true
}
