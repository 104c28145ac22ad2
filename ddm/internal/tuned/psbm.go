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
//  1. Sort the endpoints on all threads, and cut them into a segment for each thread.
//  2. Each thread finds the extents that its segment opens and leaves open, or
//     closes without having opened them. These have one endpoint in the segment,
//     so flipping an extent's bit at each endpoint leaves just their bits set.
//  3. One serial pass over the segments turns those into the extents that are
//     open at the start of each.
//  4. Each thread scans its segment as SBM does, starting with those extents active.
//
// A cut may fall between equal coordinates, since the order of the endpoints has already settled every tie.
type PSBM struct {
	job       *job.Job
	endpoints endpoints
	segments  []segment
}

// A segment is one thread's stretch of the sorted endpoints.
type segment struct {
	scanner
	// open has a bit for each extent of both sets. After pass 2 it has those whose
	// state the segment before this one changes, and after pass 3 those that are open at the start.
	open []uint64
	_    [64]byte // keeps threads out of each other's cache lines
}

// maxSegments bounds the memory, since each segment's active sets take 4 bytes for every extent.
const maxSegments = 256

// Match implements job.Algorithm.
func (s *PSBM) Match(j *job.Job) error {
	s.job = j
	if err := s.endpoints.sort(j, j.Team.Threads, sbmRank); err != nil {
		return err
	}
	j.Built()

	s.segments = memory.Extend(s.segments, min(j.Team.Threads, maxSegments))
	// Nothing is open before the first segment, and no segment follows the last.
	if err := parallel.For(j.Team, len(s.segments)-1, s, (*PSBM).findChanges); err != nil {
		return err
	}
	for k := 2; k < len(s.segments); k++ {
		for i, word := range s.segments[k-1].open {
			s.segments[k].open[i] ^= word
		}
	}
	return parallel.For(j.Team, len(s.segments), s, (*PSBM).scan)
}

// stretch returns the endpoints of segment k.
func (s *PSBM) stretch(k int) []int32 {
	from, to := parallel.Share(len(s.endpoints.sorted.ID), len(s.segments), k)
	return s.endpoints.sorted.ID[from:to]
}

func (s *PSBM) findChanges(_, k int) {
	changed := memory.Resize(s.segments[k+1].open, bitset.Words(len(s.endpoints.sorted.ID)/2))
	clear(changed)
	for _, p := range s.stretch(k) {
		extent := uint32(p) / 2
		changed[extent/64] ^= 1 << (extent % 64)
	}
	s.segments[k+1].open = changed
}

func (s *PSBM) scan(worker, k int) {
	segment, w := &s.segments[k], s.job.Writers[worker]
	segment.reset(s.job)
	w.Found = bitset.AppendIndices(w.Found[:0], segment.open)
	for _, extent := range w.Found {
		if t, isUpdate, _ := s.endpoints.decode(2 * extent); isUpdate {
			segment.updateSet.add(t)
		} else {
			segment.subscriptionSet.add(t)
		}
	}
	segment.scan(s.job, w, &s.endpoints, s.stretch(k))
}

// Bytes implements job.Algorithm.
func (s *PSBM) Bytes() int64 {
	total := s.endpoints.bytes()
	for _, segment := range s.segments[:cap(s.segments)] {
		total += segment.bytes() + memory.Bytes(segment.open)
	}
	return total
}
