package boxgrid

import (
	"github.com/parallelddm/parallel-ddm/ddm/internal/job"
	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

const (
	// A batch ends at this many updates, or once they have this many candidates.
	batchUpdates, batchCandidates = 128, 4096
	// An update is costly if it takes more tests than this.
	costly = 2048
	// All the costly updates together may take this many tests for each extent. Any further ones are left to the caller.
	allowancePerExtent = 64
)

func (g *Grid) matchBucket(worker, bucket int) {
	w, out := g.workers[worker], g.Writers[worker]
	_, size := g.locate(bucket)
	if size == 0 {
		return
	}
	resize(&w.queries, int(size))
	w.next = memory.Resize(w.next, 1<<g.bucketShift)
	g.sortBucket(&w.queries, 0, w.next, bucket)
	for q := int32(0); q < size && !out.Stopped(); {
		first, runs, all := q, w.runs[:0], 0
		for ; q < min(size, first+batchUpdates) && all < batchCandidates; q++ {
			more, candidates := g.appendRuns(runs, w.queries.Low[q], w.queries.High[q], q-first)
			if tests := candidates + runCost*(len(more)-len(runs)); tests > costly && g.allowance.Add(-int64(tests)) < 0 {
				w.left = append(w.left, w.queries.ID[q])
			} else {
				runs, all = more, all+candidates
			}
		}
		w.runs = runs
		g.probe(out, runs, &vector.Keys{Low: w.queries.Low[first:q], High: w.queries.High[first:q], ID: w.queries.ID[first:q]}, all)
	}
}

// span returns the first and the last cell in which a piece that overlaps a query may start.
func (a *axis) span(low, high uint64) (first, last int) {
	return a.cell(uint64(max(int64(a.lane(low)-a.reach), 0))), a.cell(a.lane(high))
}

// appendRuns appends a query's run in each row of cells, and returns the number of their keys too.
func (g *Grid) appendRuns(runs []vector.Run, low, high uint64, query int32) (_ []vector.Run, candidates int) {
	y, z, z0, z1 := &g.axes[1], &g.axes[2], 0, 0
	x0, x1 := g.axes[0].span(low, high)
	y0, y1 := y.span(low, high)
	if z.cells > 1 {
		z0, z1 = z.span(low, high)
	}
	for ; z0 <= z1; z0++ {
		for row, rows := z0*z.stride+y0*y.stride, y1-y0; rows >= 0; row, rows = row+y.stride, rows-1 {
			from, to := g.starts[row+x0], g.starts[row+x1+1]
			runs, candidates = append(runs, vector.Run{From: from, To: to, Query: query}), candidates+int(to-from)
		}
	}
	if from, to := g.starts[g.everywhere], g.starts[g.everywhere+1]; from < to {
		runs, candidates = append(runs, vector.Run{From: from, To: to, Query: query}), candidates+int(to-from)
	}
	return runs, candidates
}

// probe tests the runs, and stores the pairs. What the vector kernel leaves is done here, a query at a time.
func (g *Grid) probe(out *job.Writer, runs []vector.Run, queries *vector.Keys, candidates int) {
	var buffer [batchUpdates]int32
	room, ends, n := out.Reserve(candidates), buffer[:len(queries.ID)], 0
	for done := 0; len(runs) > 0; runs = runs[done:] {
		if n, done = g.Path.Probe(room, n, ends, runs, &g.index, queries, g.guards, g.ones); done > 0 {
			continue
		}
		q, near := runs[0].Query, n
		low, high := queries.Low[q], queries.High[q]
		for ; done < len(runs) && runs[done].Query == q; done++ {
			near = screen(room, near, &g.index, runs[done], low, high, ^g.guards)
		}
		kept, doubt := confirm(room[n:near], &g.index, low, high, g.guards, g.ones)
		if doubt {
			kept = g.settle(room[n:][:kept], queries.ID[q])
		}
		n += kept
		ends[q] = int32(n)
	}
	var start int32
	for q, end := range ends {
		end = max(end, start) // a query with no run has no end yet
		ends[q], start = end-start, end
	}
	out.Commit(queries.ID, ends)
}

// screen appends to out, at position n, the places of the run's keys that overlap or touch a query. It returns the new n.
// values has every bit but the guards. Inlined, the loop would run out of registers.
//
//go:noinline
func screen(out []int32, n int, index *vector.Keys, run vector.Run, low, high, values uint64) int {
	lows, highs := index.Low[:run.To], index.High[:run.To]
	for i := uint(run.From); i < uint(len(lows)); i++ {
		out[n] = int32(i)
		n += vector.Bit((high-lows[i]&values)&(highs[i]-low)|values == 1<<64-1)
	}
	return n
}

// confirm turns screened places into subscriptions, and returns their number. One
// whose key only touches the query's is in doubt, and is listed as its complement.
func confirm(list []int32, index *vector.Keys, low, high, guards, ones uint64) (n int, doubt bool) {
	lows := index.Low
	highs, ids := index.High[:len(lows)], index.ID[:len(lows)]
	for _, i := range list {
		flags, id := lows[i]&guards, ids[i]
		if (high-ones-(lows[i]^flags))&(highs[i]-(low+ones))&guards != guards {
			id, doubt = ^id, true
		}
		list[n] = id
		// Of a subscription's pieces, only the first that the update meets counts.
		n += vector.Bit(((low|guards)-(lows[i]^flags))&flags == flags)
	}
	return n, doubt
}

// settle decides the pairs in doubt by Algorithm 1, and returns how many subscriptions are left.
func (g *Grid) settle(list []int32, update int32) (n int) {
	for _, id := range list {
		if id < 0 {
			if id = ^id; !overlap(g.Subscriptions.Extent(int(id)), g.Updates.Extent(int(update))) {
				continue
			}
		}
		list[n] = id
		n++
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
