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
// If the subscriptions would reach far more regions than the updates, the sets change places first (orient.go).
// Threads share the blocks of the input in passes 2 and 3, and the regions in pass 4.
type regions struct {
	*job.Job
	input                  job.Set       // the updates to match
	only                   []int32       // if those are not all the job's, their positions
	copied                 []float64     // and then their bounds
	count                  int           // a power of two
	routed                 bool          // if not, each region is a stretch of the updates with all subscriptions
	splits                 []split       // a binary tree from index 1; node count+r is region r
	reached                [maxDepth]int // for each depth of the tree, how many copies of the sampled candidates reach it
	subscriptions, updates members
	footprint              footprint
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

// match matches the listed updates or, if there is no list, all.
func (r *regions) match(j *job.Job, only []int32) error {
	r.Job, r.only = j, only
	for len(r.workers) < j.Team.Threads {
		r.workers = append(r.workers, new(worker))
	}
	for _, w := range r.workers[:j.Team.Threads] {
		w.path, w.lanes = j.Path, 2*j.Updates.Dims
	}
	defer func() { r.input = job.Set{} }()
	if only != nil {
		r.copied = r.copied[:0]
		for _, update := range only {
			r.copied = append(r.copied, j.Updates.Extent(int(update))...)
		}
		r.prepare(job.Set{Dims: j.Updates.Dims, Bounds: r.copied})
	} else if r.orient() {
		defer j.Swap()
	}
	if r.routed {
		if err := r.route(); err != nil {
			return err
		}
	}
	if only == nil {
		j.Built()
	}
	return parallel.For(j.Team, r.count, r, (*regions).matchRegion)
}

// prepare plans the regions of the given updates.
func (r *regions) prepare(input job.Set) {
	r.input = input
	n, m := r.Subscriptions.Len(), input.Len()
	wanted := min((n+m)/regionSize, regionsForCache)
	if r.Team.Threads > 1 {
		wanted = max(wanted, regionsPerThread*r.Team.Threads)
	}
	r.count = 1 << bits.Len(uint(max(1, min(wanted, maxRegions, m/minRegionUpdates))-1))
	// If the subscriptions are few, it is cheaper to give all of them to each of count stretches of the updates.
	if r.routed = r.count > 1 && (n > regionSize/2 || 2*n*r.count > m); r.routed {
		r.plan(r.Subscriptions)
	}
}

func (r *regions) matchRegion(worker, region int) {
	d := &r.workers[worker].divider
	updates, subscriptions := &d.updates, &d.subscriptions[0]
	if r.routed {
		m, n := r.updates.size(region), r.subscriptions.size(region)
		if m == 0 || n == 0 {
			return
		}
		r.updates.list(d.resize(updates, m), region)
		r.subscriptions.list(d.resize(subscriptions, n), region)
	} else {
		from, to := parallel.Share(r.input.Len(), r.count, region)
		job.FillConsecutive(d.resize(updates, to-from), from)
		job.FillConsecutive(d.resize(subscriptions, r.Subscriptions.Len()), 0)
	}
	r.load(subscriptions, updates, r.Subscriptions)
	for k := 0; r.only != nil && k < updates.Len(); k++ {
		updates.ID[k] = r.only[updates.ID[k]]
	}
	d.match(r.Writers[worker], bits.Len(uint(r.count)))
}

// load fills the rows with the extents that their ids name.
func (r *regions) load(subscriptions, updates *vector.Rows, candidates job.Set) {
	r.Path.Load(updates, r.input.Bounds, r.input.Dims, true)
	r.Path.Load(subscriptions, candidates.Bounds, r.Updates.Dims, false)
}

func (r *regions) bytes() int64 {
	total := memory.Bytes(r.splits) + r.subscriptions.bytes() + r.updates.bytes() + memory.Bytes(r.copied) + memory.Bytes(r.footprint.before)
	for _, w := range r.workers {
		total += w.bytes() + w.router.bytes()
	}
	return total
}
