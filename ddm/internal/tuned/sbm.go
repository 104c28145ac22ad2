package tuned

import (
	"github.com/parallelddm/parallel-ddm/ddm/internal/job"
	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
)

// SBM is Algorithm 3, sort-based matching. It runs on one thread.
//
// Its passes:
//
//  1. Radix sort the endpoints of both sets in the first dimension (endpoints.go).
//  2. Scan them in order. A lower endpoint adds its extent to the active set of
//     its kind. An upper endpoint removes it, and pairs it with each active
//     extent of the other kind that overlaps it in the other dimensions too.
//
// An update's pairs are found at several endpoints, so they are put ungrouped.
type SBM struct {
	endpoints endpoints
	scanner   scanner
}

// Match implements job.Algorithm.
func (s *SBM) Match(j *job.Job) error {
	if err := s.endpoints.sort(j, 1, sbmRank); err != nil {
		return err
	}
	j.Built()
	s.scanner.reset(j)
	s.scanner.scan(j, j.Writers[0], &s.endpoints, s.endpoints.sorted.ID)
	return nil
}

// Bytes implements job.Algorithm.
func (s *SBM) Bytes() int64 { return s.endpoints.bytes() + s.scanner.bytes() }

// A scanner is the loop of Algorithm 3, with its two active sets.
type scanner struct {
	subscriptionSet, updateSet activeSet
	_                          [64]byte // keeps the threads of PSBM out of each other's cache lines
}

func (s *scanner) reset(j *job.Job) {
	s.subscriptionSet.reset(j.Subscriptions.Len())
	s.updateSet.reset(j.Updates.Len())
}

// scan passes over a stretch of the sorted endpoints. The active sets must hold the extents that are open at its start.
func (s *scanner) scan(j *job.Job, w *job.Writer, e *endpoints, stretch []int32) {
	for _, p := range stretch {
		t, isUpdate, isUpper := e.decode(p)
		switch {
		case w.Stopped():
			return
		case !isUpdate && !isUpper:
			s.subscriptionSet.add(t)
		case !isUpdate:
			s.subscriptionSet.remove(t)
			w.PutUngrouped([]int32{t}, s.updateSet.matches(w, j.Updates, j.Subscriptions.Extent(int(t))))
		case !isUpper:
			s.updateSet.add(t)
		default:
			s.updateSet.remove(t)
			w.PutUngrouped(s.subscriptionSet.matches(w, j.Subscriptions, j.Updates.Extent(int(t))), []int32{t})
		}
	}
}

func (s *scanner) bytes() int64 { return s.subscriptionSet.bytes() + s.updateSet.bytes() }

// sbmRank orders endpoints with the same coordinate, which Algorithm 3 leaves open.
// Extents that end there close before any opens, so that touching is no match.
// In between, each extent of zero length opens and closes on its own.
func sbmRank(_, isUpper, isPoint bool) float64 {
	switch {
	case isPoint:
		return 1
	case isUpper:
		return 0
	}
	return 2
}

// An activeSet holds the extents whose lower endpoint the scan has passed, but not yet
// their upper one. Adding and removing take O(1).
type activeSet struct {
	members  []int32
	position []int32 // of each extent in members
}

func (a *activeSet) reset(n int) {
	// A shorter list could share a cache line with another thread's.
	a.members, a.position = memory.Resize(a.members, 64)[:0], memory.Resize(a.position, n)
}

func (a *activeSet) add(t int32) {
	a.position[t] = int32(len(a.members))
	a.members = append(a.members, t)
}

func (a *activeSet) remove(t int32) {
	last := a.members[len(a.members)-1]
	a.members[a.position[t]], a.position[last] = last, a.position[t]
	a.members = a.members[:len(a.members)-1]
}

// matches returns the members, extents of s, that overlap x in the other dimensions too.
func (a *activeSet) matches(w *job.Writer, s job.Set, x []float64) []int32 {
	if s.Dims == 1 {
		return a.members
	}
	w.Found = append(w.Found[:0], a.members...)
	return s.KeepMatches(w.Found, x)
}

func (a *activeSet) bytes() int64 { return memory.Bytes(a.members) + memory.Bytes(a.position) }
