package sweep

import (
	"github.com/parallelddm/parallel-ddm/ddm/internal/job"
	"github.com/parallelddm/parallel-ddm/ddm/internal/scale"
	"github.com/parallelddm/parallel-ddm/ddm/internal/sieve"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// A divider matches boxes on one thread. It takes each extent as a row of 2d
// lanes: (low, -high) for each dimension of a subscription, and (high, -low)
// for an update. Then the two match exactly when the subscription is below the
// update in every lane, and one comparison of vectors tests a pair.
//
// It splits the updates in two again and again, and keeps for each half the
// subscriptions that are below its greatest lanes. It never copies an update,
// so no pair is found twice. finish.go has the three ways in which splitting ends.
type divider struct {
	path  vector.Path
	lanes int

	updates, spare  vector.Rows
	subscriptions   [maxDepth]vector.Rows    // one for each depth of the recursion
	least, greatest [2 * job.MaxDims]float64 // of the updates at hand
	columns         vector.Columns
	sieve           sieve.Sieve
	sample          [maxSample]int32
	values          [maxSample]float64
	undecided       [2 * job.MaxDims]int
}

const (
	// maxDepth is enough, since only the smaller half of the updates is a level deeper.
	maxDepth  = 32
	maxSample = 64
)

// A part is some updates, with the subscriptions that may match them.
type part struct {
	updates, spare vector.Rows // spare is scratch memory of the same size
	candidates     vector.Rows
	depth          int  // of the buffer for the candidates
	splits         int  // so far; lanes that are equally good take turns by it
	dense          bool // so many pairs match that a sieve would not pay
}

// keep narrows p to some of its updates.
func (p part) keep(from, to int) part {
	p.updates, p.spare = p.updates.Slice(from, to), p.spare.Slice(from, to)
	return p
}

// match matches d.updates with d.subscriptions[0], and spoils both.
func (d *divider) match(w *job.Writer, splits int) {
	d.resize(&d.spare, d.updates.Len())
	p := part{updates: d.updates, spare: d.spare, candidates: d.subscriptions[0], splits: splits}
	// Routing has left few needless subscriptions, so a sieve can start at once.
	if !d.sift(w, &p) {
		d.divide(w, p)
	}
}

// divide matches a part. It spoils its updates and, if its candidates lie in the buffer of its depth, them too.
func (d *divider) divide(w *job.Writer, p part) {
	for !w.Stopped() {
		d.path.Bounds(d.least[:], d.greatest[:], &p.updates)
		p.candidates = d.filter(p.depth, &p.candidates, d.greatest[:])
		if p.candidates.Len() == 0 {
			return
		}
		if !d.worthSplitting(&p, 1) {
			d.testPairs(w, &p)
			return
		}
		lane, share := d.chooseLane(&p.candidates, p.updates.Len(), p.splits)
		if share == 0 && d.allBelow(&p.candidates) {
			d.putAll(w, p.updates.ID, p.candidates.ID)
			return
		}
		if d.sift(w, &p) {
			return
		}
		if !d.worthSplitting(&p, share) {
			d.testPairs(w, &p)
			return
		}

		m := p.updates.Len()
		cut := d.path.Partition(&p.spare, &p.updates, lane, d.pivot(&p.candidates, m, lane))
		p.updates, p.spare, p.splits = p.spare, p.updates, p.splits+1
		small, large := p.keep(0, cut), p.keep(cut, m)
		if cut > m/2 {
			small, large = large, small
		}
		small.depth++
		d.divide(w, small)
		p = large
	}
}

// filter returns the candidates that are below limit, in the buffer of the given depth.
func (d *divider) filter(depth int, candidates *vector.Rows, limit []float64) vector.Rows {
	src, buffer := *candidates, &d.subscriptions[depth]
	buffer.Resize(src.Len(), src.Width)
	return buffer.Slice(0, d.path.Filter(buffer, &src, limit))
}

func sampleSize(m, n int) int {
	if m+n < 4096 {
		return min(n, 16)
	}
	return min(n, maxSample)
}

// chooseLane samples the candidates. One is undecided in a lane unless it is
// below every update there. It returns the lane in which most are undecided,
// and the share that are in any. Ties go to the lanes in turn.
func (d *divider) chooseLane(candidates *vector.Rows, m, turn int) (lane int, share float64) {
	sample := d.sample[:sampleSize(m, candidates.Len())]
	scale.Spread(sample, candidates.Len())
	some := candidates.CountNotBelow(d.undecided[:], sample, d.least[:])
	undecided := d.undecided[:d.lanes]
	// Each dimension's first lane has its turn, then each one's second.
	dims := d.lanes / 2
	lane = turn%dims*2 + turn/dims%2
	for l, count := range undecided {
		if count > undecided[lane] {
			lane = l
		}
	}
	return lane, float64(some) / float64(len(sample))
}

// pivot returns about the median of the sampled candidates that are undecided in a lane.
// The updates up to it then lose half of those, and the rest have half decided.
func (d *divider) pivot(candidates *vector.Rows, m, lane int) float64 {
	n, least := 0, d.least[lane]
	for _, i := range d.sample[:sampleSize(m, candidates.Len())] {
		x := candidates.Values[int(i)*candidates.Width+lane]
		d.values[n] = x
		n += vector.Bit(x >= least)
	}
	if n > 16 {
		return median(ninther(d.values[:n/3]), ninther(d.values[n/3:2*n/3]), ninther(d.values[2*n/3:n]))
	}
	return ninther(d.values[:n])
}

// ninther is Tukey's estimate of the median: that of three medians of three.
func ninther(v []float64) float64 {
	n := uint(len(v))
	return median(median(v[0], v[n/9], v[2*n/9]), median(v[3*n/9], v[4*n/9], v[5*n/9]), median(v[6*n/9], v[7*n/9], v[8*n/9]))
}

func median(a, b, c float64) float64 { return max(min(a, b), min(max(a, b), c)) }

func (d *divider) allBelow(candidates *vector.Rows) bool {
	var least, greatest [2 * job.MaxDims]float64
	d.path.Bounds(least[:], greatest[:], candidates)
	for l, x := range greatest[:d.lanes] {
		if x >= d.least[l] {
			return false
		}
	}
	return true
}

// resize makes room for n rows, and returns their ids for the caller to fill in.
func (d *divider) resize(rows *vector.Rows, n int) []int32 {
	rows.Resize(n, (d.lanes+3)&^3)
	return rows.ID
}

func (d *divider) bytes() int64 {
	total := d.updates.Bytes() + d.spare.Bytes() + d.columns.Bytes() + d.sieve.Bytes()
	for depth := range d.subscriptions {
		total += d.subscriptions[depth].Bytes()
	}
	return total
}
