package sweep

import (
	"math"

	"github.com/parallelddm/parallel-ddm/ddm/internal/job"
	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
	"github.com/parallelddm/parallel-ddm/ddm/internal/sorter"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// lineSweep matches in one dimension. With both sets sorted by low bound, an
// update's matches are some of the subscriptions that are open when the sweep
// reaches it, and one run of those ahead.
type lineSweep struct {
	*job.Job
	sorter    sorter.Sorter
	s, u      sorter.Sorted
	table     lineTable
	stretches int
	farthest  []float64 // the greatest high in each skipBlock of s
	fronts    []front   // one for each worker
}

const (
	// The sweep takes up to stepUpdates at a step, and fewer if more than stepSubscriptions start among them.
	stepUpdates       = 24
	stepSubscriptions = 128
	shortRun          = 2 * stepUpdates
	skipBlock         = 512
	minRoom           = 4096
)

func (l *lineSweep) match(j *job.Job, axis int) error {
	l.Job = j
	if err := l.sorter.Sort(j.Team, j.Path, &l.s, j.Subscriptions.Intervals(axis)); err != nil {
		return err
	}
	if j.Path == vector.PureGo && !j.Writers[0].Counting() && l.table.fit(&l.s, j.Updates.Intervals(axis), j.Updates.Len()) {
		j.Built()
		l.table.axis = axis
		return parallel.For(j.Team, parallel.Blocks(j.Updates.Len(), parallel.BlockSize), l, (*lineSweep).lookUp)
	}
	if err := l.sorter.Sort(j.Team, j.Path, &l.u, j.Updates.Intervals(axis)); err != nil {
		return err
	}
	j.Built()
	if j.Writers[0].Counting() {
		return l.count()
	}
	l.fronts = memory.Extend(l.fronts, j.Team.Threads)
	l.stretches, l.farthest = 1, l.farthest[:0]
	if j.Team.Threads > 1 {
		l.stretches = min(32*j.Team.Threads, len(l.u.Low))
		l.farthest = memory.Resize(l.farthest, len(l.s.Low)/skipBlock)
		if err := parallel.For(j.Team, l.stretches, l, (*lineSweep).findFarthest); err != nil {
			return err
		}
	}
	return parallel.For(j.Team, l.stretches, l, (*lineSweep).sweep)
}

func (l *lineSweep) findFarthest(_, share int) {
	from, to := parallel.Share(len(l.farthest), l.stretches, share)
	for block := from; block < to; block++ {
		rows := vector.Rows{Values: l.s.High[block*skipBlock:][:skipBlock], ID: l.s.ID[:skipBlock/4], Width: 4}
		var least, most [4]float64
		l.Path.Bounds(least[:], most[:], &rows)
		l.farthest[block] = greatest(most[:])
	}
}

// sweep matches one stretch of the sorted updates.
func (l *lineSweep) sweep(worker, stretch int) {
	w, f := l.Writers[worker], &l.fronts[worker]
	from, end := parallel.Share(len(l.u.Low), l.stretches, stretch)
	f.path = l.Path
	l.enter(f, l.u.Low[from])
	for from < end && !w.Stopped() {
		// The lists of many steps are committed together, so that their cache misses overlap.
		if to := min(from+len(f.counts), end); l.Path == vector.PureGo {
			from = l.oneByOne(w, f, from, to)
		} else {
			from = l.steps(w, f, from, to)
		}
	}
}

// enter opens what reaches past x, from the whole blocks that start before it.
// So a stretch needs nothing from the one before.
func (l *lineSweep) enter(f *front, x float64) {
	f.reset()
	for _, farthest := range l.farthest[:min(len(l.farthest), l.s.Before(0, x)/skipBlock)] {
		if farthest > x {
			f.advance(&l.s, f.next+skipBlock, x)
		} else {
			f.next += skipBlock
		}
	}
}

// steps matches updates from first on, up to end or until the reserved room is used, and returns where it stopped.
// It needs vector kernels; oneByOne does without.
func (l *lineSweep) steps(w *job.Writer, f *front, first, end int) int {
	var room []int32
	var ahead, queries vector.Intervals
	from, s, u := first, &l.s, &l.u
	for from < end {
		to := min(from+stepUpdates, end)
		for to-from > 1 && f.next+stepSubscriptions < len(s.Low) && s.Low[f.next+stepSubscriptions] < u.Low[to-1] {
			to = from + (to-from)/2
		}
		// Any update of the step may match whatever starts before the greatest high.
		reach := s.Before(f.next, greatest(u.High[from:to]))
		width := len(f.open.ID) + reach - f.next
		to = min(to, from+job.ListsPerReserve(width, stepUpdates))
		// A short run is cheaper to test with the open ones than to copy.
		passed := reach
		if reach > shortRun && s.Low[reach-shortRun-1] >= u.Low[to-1] {
			passed = min(reach, s.Past(f.next, u.Low[to-1]))
		}
		if need := (to - from) * width; from == first {
			room = w.Reserve(max(need, min(minRoom, 16*len(s.Low))))
		} else if len(room) < need+vector.Slack {
			break
		}

		if width == 0 {
			clear(f.counts[from-first : to-first])
			from = to
			continue
		}
		f.path.Keep(&f.open, 0, &f.open, u.Low[from])
		f.advance(s, passed, u.Low[from])
		view(&ahead, s, passed, reach)
		view(&queries, u, from, to)
		room = room[f.path.Sweep(room, f.counts[from-first:], &f.open, &ahead, &queries):]
		from = to
	}
	w.Commit(u.ID[first:from], f.counts[:from-first])
	return from
}

// greatest compares integers, which is several times faster than max on floats.
func greatest(values []float64) float64 {
	var most uint64
	for _, x := range values {
		most = max(most, vector.Ordinal(x))
	}
	return vector.Value(most)
}

func view(in *vector.Intervals, s *sorter.Sorted, from, to int) {
	in.Low, in.High, in.ID = s.Low[from:to], s.High[from:to], s.ID[from:to]
}

func (l *lineSweep) bytes() int64 {
	total := l.sorter.Bytes() + l.s.Bytes() + l.u.Bytes() + memory.Bytes(l.farthest) + memory.Bytes(l.table.runs)
	for k := range cap(l.fronts) {
		open := &l.fronts[:k+1][k].open
		total += memory.Bytes(open.Low) + memory.Bytes(open.High) + memory.Bytes(open.ID)
	}
	return total
}

// A front is where one thread's sweep stands.
type front struct {
	path    vector.Path
	next    int              // the first subscription that it has not reached
	open    vector.Intervals // those that it has reached and not yet left
	inOrder int              // from next up to here, the subscriptions end in the order in which they start
	counts  [20 * stepUpdates]int32
}

func (f *front) reset() {
	f.next, f.open.Low, f.open.High, f.open.ID = 0, f.open.Low[:0], f.open.High[:0], f.open.ID[:0]
	f.inOrder = 0
	f.grow(0, 0)
}

// grow makes room for n more open subscriptions, of the given number that are left.
func (f *front) grow(n, left int) {
	o := &f.open
	if size := len(o.ID); size+n+vector.Slack > cap(o.ID) {
		room := size + min(size+n, left) + vector.Slack
		grown := vector.Intervals{Low: memory.Make[float64](room), High: memory.Make[float64](room), ID: memory.Make[int32](room)}
		f.path.Keep(&grown, 0, o, math.Inf(-1))
		*o = grown
	}
}

// advance moves on to the given subscription, and opens those on the way that reach past x.
func (f *front) advance(s *sorter.Sorted, to int, x float64) {
	var more vector.Intervals
	for f.next < to {
		// Room is made a piece at a time, since few of a long list may stay.
		view(&more, s, f.next, min(f.next+skipBlock, to))
		f.grow(len(more.ID), len(s.ID)-f.next)
		f.path.Keep(&f.open, len(f.open.ID), &more, x)
		f.next += len(more.ID)
	}
}
