package sweep

import (
	"math/bits"

	"github.com/parallelddm/parallel-ddm/ddm/internal/job"
	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// regions matches in two or more dimensions. It cuts the problem into regions
// that fit a core's cache, in four passes:
//
//  1. plan a tree of splits on a sample (plan.go);
//  2. send each update down the tree to one region, and find the box around each region's updates (route.go);
//  3. send each subscription to every region whose box it may overlap (route.go, footprint.go);
//  4. let a divider match each region (boxes.go).
//
// The few updates that reach far out of their regions are matched in pieces (pieces.go).
// Threads share the blocks of the input in passes 2 and 3, and the regions in pass 4.
type regions struct {
	*job.Job
	input     job.Set   // the updates of this round
	whole     bool      // the round is for the strays whose pieces were dropped
	count     int       // a power of two
	routed    bool      // if not, each region is a stretch of the updates with all subscriptions
	splits    []split   // a binary tree from index 1; node count+r is region r
	fences    []float64 // a box for each region
	footprint footprint
	pieces    pieces
	strays    job.Set // a copy of their bounds, for a round of their own
	strayIDs  []int32
	// joined is how many of the regions that the updates were sent to make one.
	joined                 int
	subscriptions, updates members
	workers                []*worker
}

// A worker is the scratch memory of one thread.
type worker struct {
	divider
	router router
}

const (
	// regionSize extents are few enough for a sieve's tables to stay in the level-2 cache.
	regionSize = 1 << 13
	// Past this many regions, routing and loading cost more than smaller regions save.
	regionsForCache = 64
	// Threads may need more than that.
	regionsPerThread = 8
	maxRegions       = 256
	minRegionUpdates = 16
)

func (r *regions) match(j *job.Job) error {
	r.Job = j
	for len(r.workers) < j.Team.Threads {
		r.workers = append(r.workers, new(worker))
	}
	for k, w := range r.workers[:j.Team.Threads] {
		w.path, w.lanes = j.Path, 2*j.Updates.Dims
		w.catcher.worker, w.catcher.found = int32(k), w.catcher.found[:0]
	}
	defer func() { r.input = job.Set{} }()
	r.input, r.whole = j.Updates, false
	if err := r.round(); err != nil || len(r.pieces.strays) == 0 {
		return err
	}
	if !r.pieces.dropped() {
		return parallel.For(j.Team, parallel.Blocks(len(r.pieces.strays), mergeBlock), r, (*regions).merge)
	}
	r.strayIDs = append(r.strayIDs[:0], r.pieces.strays...)
	r.strays = job.Set{Dims: j.Updates.Dims, Bounds: r.strays.Bounds[:0]}
	for _, stray := range r.strayIDs {
		r.strays.Bounds = append(r.strays.Bounds, j.Updates.Extent(int(stray))...)
	}
	r.input, r.whole = r.strays, true
	return r.round()
}

// round matches the input, but for the strays that it finds.
func (r *regions) round() error {
	j, n, m := r.Job, r.Subscriptions.Len(), r.input.Len()
	r.pieces.strays = r.pieces.strays[:0]
	wanted := min((n+m)/regionSize, regionsForCache)
	if j.Team.Threads > 1 {
		wanted = max(wanted, regionsPerThread*j.Team.Threads)
	}
	r.count = 1 << bits.Len(uint(max(1, min(wanted, maxRegions, m/minRegionUpdates))-1))
	// If the subscriptions are few, it is cheaper to give all of them to each of count stretches of the updates.
	if r.routed = r.count > 1 && (n > regionSize/2 || 2*n*r.count > m); r.routed {
		r.plan()
		if err := r.route(); err != nil {
			return err
		}
	}
	if !r.whole {
		j.Built()
	}
	return parallel.For(j.Team, r.count, r, (*regions).matchRegion)
}

func (r *regions) matchRegion(worker, region int) {
	d := &r.workers[worker].divider
	updates, subscriptions := &d.updates, &d.subscriptions[0]
	var pieces []int32
	if r.routed {
		first, end := region*r.joined, (region+1)*r.joined
		m, n := r.updates.size(first, end), r.subscriptions.size(region, region+1)
		if pieces = r.pieces.in(first, end); m+len(pieces) == 0 || n == 0 {
			return
		}
		r.updates.list(d.resize(updates, m+len(pieces)), first, end)
		copy(updates.ID[m:], pieces)
		r.subscriptions.list(d.resize(subscriptions, n), region, region+1)
	} else {
		from, to := parallel.Share(r.input.Len(), r.count, region)
		job.FillConsecutive(d.resize(updates, to-from), from)
		job.FillConsecutive(d.resize(subscriptions, r.Subscriptions.Len()), 0)
	}
	plain, cut := updates.Slice(0, updates.Len()-len(pieces)), updates.Slice(updates.Len()-len(pieces), updates.Len())
	r.load(subscriptions, &plain)
	for k := 0; r.whole && k < plain.Len(); k++ {
		plain.ID[k] = r.strayIDs[plain.ID[k]]
	}
	r.Path.Load(&cut, r.pieces.bounds, r.input.Dims, true)
	d.catcher.pieces = nil
	for k, piece := range pieces {
		d.catcher.pieces, cut.ID[k] = &r.pieces, ^piece
	}
	d.match(r.Writers[worker], bits.Len(uint(r.count)))
}

// load fills the rows with the extents that their ids name.
func (r *regions) load(subscriptions, updates *vector.Rows) {
	r.Path.Load(updates, r.input.Bounds, r.input.Dims, true)
	r.Path.Load(subscriptions, r.Subscriptions.Bounds, r.Updates.Dims, false)
}

func (r *regions) bytes() int64 {
	total := memory.Bytes(r.splits) + r.subscriptions.bytes() + r.updates.bytes() +
		memory.Bytes(r.footprint.before) + memory.Bytes(r.fences) + r.pieces.bytes() + memory.Bytes(r.strays.Bounds) + memory.Bytes(r.strayIDs)
	for _, w := range r.workers {
		total += w.bytes() + w.router.bytes()
	}
	return total
}
