package tuned

import (
	"github.com/parallelddm/parallel-ddm/ddm/internal/bitset"
	"github.com/parallelddm/parallel-ddm/ddm/internal/job"
	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/prefetch"
)

// SBMBitset is the improved sort-based matching of Raczy et al., which is the
// SBM that the paper times. It runs on one thread.
//
// Its passes:
//
//  1. Radix sort the endpoints of both sets in the first dimension (endpoints.go).
//  2. Scan them in order, with two bit vectors over the subscriptions: "before"
//     has those that lie wholly before the scan, and "after" those wholly after.
//     At an update's lower endpoint, take a snapshot of "before". At its upper
//     endpoint, the update matches what is neither in that snapshot nor in "after".
//  3. There are at most maxSnapshots snapshots at a time. If some updates got
//     none, scan again for those.
//
// The published form keeps the snapshot in the matrix, and so passes over the
// matrix three times. Here each word of it is written once and never read.
type SBMBitset struct {
	endpoints     endpoints
	before, after []uint64
	ended         []int32 // the members of before, in the order in which they joined
	snapshots     []snapshot
	column        []uint64 // scratch, unless the result is written directly
	free          []int32  // the snapshots that no update is using
	state         []int32  // of each update: the number of its snapshot, waiting or done
}

// A snapshot is "before" as it was at an update's lower endpoint.
type snapshot struct {
	before     []uint64
	ended      int // its number of members
	coordinate float64
}

const (
	maxSnapshots     = 256
	prefetchDistance = 12 // endpoints

	// The states of an update that has no snapshot.
	waiting = -1
	done    = -2
)

// sbmBitsetRank orders endpoints with the same coordinate so that touching is no
// match: a subscription that ends there is already before, and one that starts
// there is still after.
func sbmBitsetRank(isUpdate, isUpper, _ bool) float64 {
	switch {
	case isUpdate:
		return 1
	case isUpper:
		return 0
	}
	return 2
}

// FillsMatrix implements job.MatrixFiller.
func (s *SBMBitset) FillsMatrix(j *job.Job) bool { return j.Updates.Dims == 1 && !j.Routed }

// Match implements job.Algorithm.
func (s *SBMBitset) Match(j *job.Job) error {
	if err := s.endpoints.sort(j, 1, sbmBitsetRank); err != nil {
		return err
	}
	j.Built()

	s.state = memory.Resize(s.state, j.Updates.Len())
	for u := range s.state {
		s.state[u] = waiting
	}
	for left := len(s.state); left > 0 && !j.Writers[0].Stopped(); {
		left -= s.scan(j)
	}
	j.Path.Fence()
	return nil
}

// scan passes over the endpoints, and returns the number of updates that it finished.
func (s *SBMBitset) scan(j *job.Job) (finished int) {
	words := bitset.Words(j.Subscriptions.Len())
	s.before, s.after = memory.Resize(s.before, words), memory.Resize(s.after, words)
	for k := range words {
		s.before[k], s.after[k] = 0, ^uint64(0) // the bits past the last subscription stay after
	}
	s.ended, s.snapshots, s.free = memory.Resize(s.ended, j.Subscriptions.Len())[:0], s.snapshots[:0], s.free[:0]
	started := 0
	for k, p := range s.endpoints.sorted.ID {
		s.prefetchColumn(j, k+prefetchDistance)
		t, isUpdate, isUpper := s.endpoints.decode(p)
		switch {
		case !isUpdate && !isUpper:
			s.after[t>>6] &^= 1 << (t & 63)
			started++
		case !isUpdate:
			s.before[t>>6] |= 1 << (t & 63)
			s.ended = append(s.ended, t)
		case !isUpper && s.state[t] == waiting:
			s.state[t] = s.takeSnapshot(s.endpoints.sorted.Low[k])
		case isUpper && s.state[t] >= 0:
			if j.Writers[0].Stopped() {
				return finished
			}
			// The sizes of the two vectors tell how many match, with no need to count bits.
			b := &s.snapshots[s.state[t]]
			count := started - b.ended
			if s.endpoints.sorted.Low[k] == b.coordinate {
				// A point at the same coordinate is both before and after, and was taken off twice.
				count += bitset.CountCommon(b.before, s.after)
			}
			s.report(j, t, b.before, count)
			s.free, s.state[t] = append(s.free, s.state[t]), done
			finished++
		}
	}
	return finished
}

// prefetchColumn prefetches what the k'th endpoint will need, if it is an update's.
// The scan meets the columns in an order that the processor cannot predict.
func (s *SBMBitset) prefetchColumn(j *job.Job, k int) {
	if ids, dense := s.endpoints.sorted.ID, j.Writers[0].Matrix(); k < len(ids) && dense != nil {
		if t, isUpdate, _ := s.endpoints.decode(ids[k]); isUpdate {
			column := dense.Column(int(t))
			prefetch.Value(&column[0]) // partial cache lines at the ends are written through the cache
			prefetch.Value(&column[len(column)-1])
			prefetch.Value(&s.state[t])
		}
	}
}

// takeSnapshot returns the number of a snapshot that now holds "before", or waiting if none is free.
func (s *SBMBitset) takeSnapshot(coordinate float64) int32 {
	number, reused := int32(len(s.snapshots)), len(s.free) > 0
	switch {
	case reused:
		number, s.free = s.free[len(s.free)-1], s.free[:len(s.free)-1]
	case number == maxSnapshots:
		return waiting
	default:
		s.snapshots = memory.Extend(s.snapshots, len(s.snapshots)+1)
	}
	b := &s.snapshots[number]
	if reused && len(s.ended)-b.ended <= len(s.before)/8 {
		bitset.Add(b.before, s.ended[b.ended:]) // adding the few new members is faster than a copy
	} else {
		b.before = memory.Resize(b.before, len(s.before))
		copy(b.before, s.before)
	}
	b.coordinate, b.ended = coordinate, len(s.ended)
	return number
}

// report stores the column of an update, which is all that is neither before nor after it.
func (s *SBMBitset) report(j *job.Job, t int32, before []uint64, count int) {
	switch w := j.Writers[0]; {
	case w.Matrix() != nil && s.FillsMatrix(j):
		j.Path.Nor(w.Matrix().Column(int(t)), before, s.after, w.Matrix().OutgrowsCache())
		w.AddCount(int64(count))
	case count > 0:
		s.column = memory.Resize(s.column, len(before))
		j.Path.Nor(s.column, before, s.after, false)
		w.Found = bitset.AppendIndices(w.Found[:0], s.column)
		w.Put(t, j.Subscriptions.KeepMatches(w.Found, j.Updates.Extent(int(t))))
	}
}

// Bytes implements job.Algorithm.
func (s *SBMBitset) Bytes() int64 {
	total := s.endpoints.bytes() + memory.Bytes(s.before) + memory.Bytes(s.after) + memory.Bytes(s.column) + memory.Bytes(s.state) + memory.Bytes(s.ended)
	for _, taken := range s.snapshots[:cap(s.snapshots)] {
		total += memory.Bytes(taken.before)
	}
	return total
}
