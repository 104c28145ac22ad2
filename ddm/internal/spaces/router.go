// Package spaces splits a call with routing spaces into a job for each space.
package spaces

import (
	"cmp"

	"github.com/parallelddm/parallel-ddm/ddm/internal/job"
	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
)

// A Router runs an algorithm on each routing space. A large space gets all
// threads, and small ones run side by side on one thread each. The zero Router
// is ready for Use.
type Router struct {
	newAlgorithm           func() job.Algorithm
	subscriptions, updates grouped
	small                  []route
	tasks                  int // into which the small spaces are divided
	workers                []*worker
}

// A route is where one space lies in each grouped set.
type route struct{ subscriptions, updates spaceRun }

// A worker is one thread's state for matching small spaces.
type worker struct {
	job       job.Job
	algorithm job.Algorithm
	err       error
}

// routesPerTask keeps the cost of handing out tasks below that of tiny spaces.
const routesPerTask = 64

// Use sets the function that makes each thread's algorithm for small spaces.
func (r *Router) Use(newAlgorithm func() job.Algorithm) {
	r.newAlgorithm, r.workers = newAlgorithm, nil
}

// SetSubscriptions copies the subscriptions, for any number of calls to Match.
// If spaces is empty, all are in space 0.
func (r *Router) SetSubscriptions(team parallel.Team, subscriptions job.Set, spaces []int32) error {
	return r.subscriptions.group(team, subscriptions, spaces)
}

// Match matches the subscriptions with j's updates, whose spaces are given. It
// gives j the sets of each large space in turn, and runs the algorithm on it. A
// space is large if it has parallelFrom extents and half a thread's share of them all.
func (r *Router) Match(j *job.Job, updateSpaces []int32, algorithm job.Algorithm, parallelFrom int) error {
	if err := r.updates.group(j.Team, j.Updates, updateSpaces); err != nil {
		return err
	}
	j.Clock.Lap(&j.Clock.Prepare)
	large := max(parallelFrom, (len(r.subscriptions.ids)+len(r.updates.ids))/(2*j.Team.Threads))
	r.small = r.small[:0]
	for i, k := 0, 0; i < len(r.subscriptions.runs) && k < len(r.updates.runs); {
		s, u := r.subscriptions.runs[i], r.updates.runs[k]
		if s.space <= u.space {
			i++
		}
		if u.space <= s.space {
			k++
		}
		if s.space != u.space {
			continue
		}
		both := route{s, u}
		if int(s.to-s.from)+int(u.to-u.from) < large {
			r.small = append(r.small, both)
		} else if err := r.run(j, algorithm, both); err != nil {
			return err
		}
	}
	err := r.matchSmall(j)
	j.Clock.Lap(&j.Clock.Scan)
	return err
}

// matchSmall matches the small spaces, with the threads and writers of j.
func (r *Router) matchSmall(j *job.Job) error {
	for len(r.workers) < j.Team.Threads {
		r.workers = append(r.workers, &worker{algorithm: r.newAlgorithm()})
	}
	workers := r.workers[:j.Team.Threads]
	for k, w := range workers {
		w.job, w.err = *j, nil
		w.job.Team.Threads, w.job.Writers, w.job.Clock = 1, j.Writers[k:k+1], nil
	}
	r.tasks = min(len(r.small), max(16*j.Team.Threads, len(r.small)/routesPerTask))
	err := parallel.For(j.Team, r.tasks, r, (*Router).matchShare)
	for _, w := range workers {
		err = cmp.Or(err, w.err)
		w.job.Release()
	}
	return err
}

func (r *Router) matchShare(worker, task int) {
	w := r.workers[worker]
	from, to := parallel.Share(len(r.small), r.tasks, task)
	for _, both := range r.small[from:to] {
		if w.err != nil || w.job.Writers[0].Stopped() {
			return
		}
		if err := r.run(&w.job, w.algorithm, both); err != nil {
			w.err = err
		}
	}
}

func (r *Router) run(j *job.Job, algorithm job.Algorithm, both route) error {
	var subscriptionIDs, updateIDs []int32
	j.Subscriptions, subscriptionIDs = r.subscriptions.slice(both.subscriptions)
	j.Updates, updateIDs = r.updates.slice(both.updates)
	for _, w := range j.Writers {
		w.Translate(subscriptionIDs, updateIDs)
	}
	return j.Run(algorithm)
}

// Bytes returns the scratch memory that r holds.
func (r *Router) Bytes() int64 {
	total := r.subscriptions.bytes() + r.updates.bytes() + memory.Bytes(r.small)
	for _, w := range r.workers {
		total += w.algorithm.Bytes()
	}
	return total
}
