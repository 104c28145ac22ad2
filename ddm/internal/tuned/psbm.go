package tuned

import (
	"github.com/parallelddm/parallel-ddm/ddm/internal/bitset"
	"github.com/parallelddm/parallel-ddm/ddm/internal/job"
	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
)

// PSBM is parallel sort-based matching, after Marzolla and D'Angelo (DS-RT 2017).
//
// Its passes:
//
//  1. Sort the endpoints on all threads, and cut them into segments.
//  2. For each segment, a thread finds the extents that it opens and leaves open, or
//     closes without having opened them. These have one endpoint in the segment,
//     so flipping an extent's bit at each endpoint leaves just their bits set.
//  3. One serial pass over the segments turns those into the extents that are
//     open at the start of each.
//  4. A thread scans each segment as SBM does, starting with those extents active.
//
// A cut may fall between equal coordinates, since the order of the endpoints has already settled every tie.
type PSBM struct {
	job       *job.Job
	endpoints endpoints
	// open has, for each segment, a bit for each extent of both sets. After pass 2 it has those whose
	// state the segment before changes, and after pass 3 those that are open at the segment's start.
	open     [][]uint64
	scanners []scanner // one for each worker
}

const (
	// With only one, a thread would be idle in pass 2, and all would wait for the slowest in pass 4.
	segmentsPerThread = 16
	// maxSegments bounds the memory, since the active sets of each thread at work take 4 bytes for every extent.
	maxSegments = 256
)

// Match implements job.Algorithm.
func (s *PSBM) Match(j *job.Job) error {
	s.job = j
	if err := s.endpoints.sort(j, j.Team.Threads, sbmRank); err != nil {
		return err
	}
	j.Built()

	segments := 1
	if j.Team.Threads > 1 {
		segments = min(segmentsPerThread*j.Team.Threads, maxSegments)
	}
	s.open, s.scanners = memory.Extend(s.open, segments), memory.Extend(s.scanners, min(j.Team.Threads, segments))
	// Nothing is open before the first segment, and no segment follows the last.
	if err := parallel.For(j.Team, segments-1, s, (*PSBM).findChanges); err != nil {
		return err
	}
	for k := 2; k < segments; k++ {
		for i, word := range s.open[k-1] {
			s.open[k][i] ^= word
		}
	}
	return parallel.For(j.Team, segments, s, (*PSBM).scan)
}

// stretch returns the endpoints of segment k.
func (s *PSBM) stretch(k int) []int32 {
	from, to := parallel.Share(len(s.endpoints.sorted.ID), len(s.open), k)
	return s.endpoints.sorted.ID[from:to]
}

func (s *PSBM) findChanges(_, k int) {
	changed := memory.Resize(s.open[k+1], bitset.Words(len(s.endpoints.sorted.ID)/2))
	clear(changed)
	for _, p := range s.stretch(k) {
		extent := uint32(p) / 2
		changed[extent/64] ^= 1 << (extent % 64)
	}
	s.open[k+1] = changed
}

func (s *PSBM) scan(worker, k int) {
	scanner, w := &s.scanners[worker], s.job.Writers[worker]
	scanner.reset(s.job)
	w.Found = bitset.AppendIndices(w.Found[:0], s.open[k])
	for _, extent := range w.Found {
		if t, isUpdate, _ := s.endpoints.decode(2 * extent); isUpdate {
			scanner.updateSet.add(t)
		} else {
			scanner.subscriptionSet.add(t)
		}
	}
	scanner.scan(s.job, w, &s.endpoints, s.stretch(k))
}

// Bytes implements job.Algorithm.
func (s *PSBM) Bytes() int64 {
	total := s.endpoints.bytes()
	for _, open := range s.open[:cap(s.open)] {
		total += memory.Bytes(open)
	}
	for _, scanner := range s.scanners[:cap(s.scanners)] {
		total += scanner.bytes()
	}
	return total
}
