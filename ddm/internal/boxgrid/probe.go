package boxgrid

import (
	"math"

	"github.com/parallelddm/parallel-ddm/ddm/internal/job"
	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

const (
	// A batch ends at this many updates, or sooner if the room for its pairs runs out.
	batchUpdates, batchRoom = 128, 4096
	// An update is costly if it takes more tests than this.
	costly = 2048
	// All the costly updates together may take this many tests for each extent. Any further ones are left to the caller.
	allowancePerExtent = 64
)

// matchBucket matches the updates that were dealt to a bucket.
func (g *Grid) matchBucket(worker, bucket int) {
	w, out := g.workers[worker], g.Writers[worker]
	// The queries are in no order, so their part of the index, with the row after it, is first brought into the cache.
	first, end := parallel.Block(g.everywhere+1, 1<<g.bucketShift, bucket)
	end = min(end+g.Axes[1].Stride, g.everywhere)
	from, to := g.Starts[first], g.Starts[end]
	touch(g.Starts[first:end])
	touch(g.Low[from:to])
	touch(g.High[from:to])
	touch(g.ID[from:to])
	for block := range g.bounds {
		g.matchKeys(w, out, g.segment(block, bucket))
	}
}

// matchBlock matches a block of the updates as they stand.
func (g *Grid) matchBlock(worker, block int) {
	w := g.workers[worker]
	from, to := parallel.Block(g.Updates.Len(), blockSize, block)
	g.matchKeys(w, g.Writers[worker], g.round(w, g.Updates.Slice(from, to), from))
}

func (g *Grid) matchKeys(w *worker, out *job.Writer, queries []vector.Key) {
	for len(queries) > 0 && !out.Stopped() {
		queries = queries[g.matchBatch(w, out, queries[:min(len(queries), batchUpdates)]):]
	}
}

// touch loads every cache line of s, in order.
func touch[T int32 | uint64](s []T) {
	var sum T
	for i := 0; i < len(s); i += 8 {
		sum += s[i]
	}
	vector.Use(sum)
}

// matchBatch stores the pairs of the first queries, as many as it has room for, and returns their number.
func (g *Grid) matchBatch(w *worker, out *job.Writer, queries []vector.Key) (done int) {
	var updates, counts [batchUpdates]int32
	room, n := out.Reserve(batchRoom), 0
	w.runs, w.tests = w.runs[:0], 0
	for probed := 0; ; done++ {
		if g.Path != vector.PureGo {
			// The kernel goes on after the list of the query that it left.
			n += g.probe(w, room[n:], &counts, queries[:done])
			n, probed = g.Path.Probe(room, n, counts[done:], queries[done:], &g.Index, out.Spans(), costly)
			done += probed
		}
		if done == len(queries) {
			break
		}
		runs, tests := g.appendRuns(w.runs, &queries[done], done)
		if n+w.tests+tests+vector.Slack > len(room) || w.tests > batchRoom {
			if done > 0 {
				break
			}
			room = out.Reserve(tests)
		}
		if tests > costly {
			if g.allowance.Add(-int64(tests)) < 0 {
				w.left = append(w.left, queries[done].ID)
				continue
			}
			if n, probed = g.Path.Probe(room, n, counts[done:], queries[done:done+1], &g.Index, nil, math.MaxInt); probed > 0 {
				continue
			}
		}
		w.runs, w.tests = runs, w.tests+tests
	}
	g.probe(w, room[n:], &counts, queries[:done])
	for q := range queries[:done] {
		updates[q] = queries[q].ID
	}
	out.Commit(updates[:done], counts[:done])
	return done
}
