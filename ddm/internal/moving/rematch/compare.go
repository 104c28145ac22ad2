package rematch

import (
	"math/bits"
	"slices"

	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/moving/changes"
	"github.com/parallelddm/parallel-ddm/ddm/internal/prefetch"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// Two lists are compared by marking the members of one, and looking up those of
// the other. Most lists are short, and a loop over one would end in a
// mispredicted branch. So the lists of a group of updates are compared as one list
// of keys. A key is a subscription, with its update's place in the group below it.
const (
	groupBits      = 3 // what a slot leaves free of 32
	group          = 1 << groupBits
	updatesPerPage = 256 * group
	longList       = 32 // from this mean length, lists are compared one by one, so that their marks stay in the cache
)

// A page holds the pairs of a stretch of updates. The zero page has none.
type page struct {
	keys   []uint32                // update after update
	starts [updatesPerPage + 1]int // of each update's keys
}

func (p *page) of(from, to int) []uint32 { return p.keys[p.starts[from]:p.starts[to]] }

// fill copies the lists of a sparse result.
func (p *page) fill(spans []vector.Span, chunks [][]int32) {
	pairs := 0
	for i := range p.starts {
		if p.starts[i] = pairs; i < len(spans) {
			pairs += int(spans[i].Count)
		}
	}
	keys := memory.Resize(p.keys, pairs+8)
	if p.keys = keys[:pairs]; pairs == 0 {
		return
	}
	for i, s := range spans {
		some, place := int32(vector.Bit(s.Count > 0)), uint32(i)%group // an empty list's span points nowhere
		from, to := chunks[s.Chunk*some][s.Start*some:], keys[p.starts[i]:]
		key := func(subscription int32) uint32 { return uint32(subscription)*group + place }
		if s.Count <= 8 && len(from) >= 8 && len(to) >= 8 { // copying too many saves the loop
			to[0], to[1], to[2], to[3] = key(from[0]), key(from[1]), key(from[2]), key(from[3])
			to[4], to[5], to[6], to[7] = key(from[4]), key(from[5]), key(from[6]), key(from[7])
			continue
		}
		if i+2 < len(spans) && spans[i+2].Count > 0 { // lists lie anywhere in memory
			next := &spans[i+2]
			prefetch.Slice(chunks[next.Chunk][next.Start:][:min(next.Count, 1024)])
		}
		for k, subscription := range from[:s.Count] {
			to[k] = key(subscription)
		}
	}
}

type worker struct {
	page      page
	corrected []uint32
	marks     []uint8 // 0 between uses
}

// compare appends in ascending order the changes from an old page to the worker's. Both begin
// with the given update. The flipped pairs, which are sorted, correct the old page.
func (w *worker) compare(d changes.Delta, old *page, first int32, flipped []changes.Pair) changes.Delta {
	for from := 0; from < updatesPerPage; from += group {
		was, is, update := old.of(from, from+group), w.page.of(from, from+group), first+int32(from)
		switch {
		case len(flipped) > 0 && flipped[0].Update() < update+group:
			w.corrected = append(w.corrected[:0], was...)
			for ; len(flipped) > 0 && flipped[0].Update() < update+group; flipped = flipped[1:] {
				w.corrected = append(w.corrected, uint32(flipped[0].Subscription())*group+uint32(flipped[0].Update())%group)
			}
			was = keepOdd(w.corrected, w.marks)
		case len(is) > longList*group:
			for i := from; i < from+group; i++ {
				if next := old.of(i+1, min(i+2, updatesPerPage)); len(next) > 0 {
					prefetch.Slice(next[:min(len(next), 1024)])
				}
				differ[[groupBits]byte](&d, old.of(i, i+1), w.page.of(i, i+1), update, w.marks)
			}
			continue
		}
		differ[[0]byte](&d, was, is, update, w.marks)
	}
	changes.SortRuns(d[changes.Began], 32)
	changes.SortRuns(d[changes.Ended], 32)
	return d
}

// keepOdd keeps one of each key that occurs an odd number of times.
func keepOdd(keys []uint32, marks []uint8) []uint32 {
	for _, key := range keys {
		marks[key] ^= 1
	}
	kept := 0
	for _, key := range keys {
		keys[kept] = key
		kept += int(marks[key])
		marks[key] = 0
	}
	return keys[:kept]
}

// A shift is, by its length, how many low bits of a key do not count towards its mark.
// As a type it is a constant in each copy of the loops below.
type shift interface{ [0]byte | [groupBits]byte }

// differ appends the pairs whose keys are in only one of two lists, of the group that begins with the given update.
func differ[S shift](d *changes.Delta, was, is []uint32, first int32, marks []uint8) {
	if slices.Equal(was, is) {
		return
	}
	var s S
	for _, key := range was {
		marks[key>>len(s)] = 1
	}
	// A key that began has no mark. Once the new keys have cleared theirs, only those that ended have one.
	for list, keys := range [...][]uint32{changes.Began: is, changes.Ended: was} {
		pairs := d[list]
		for ; len(keys) > 0; keys = keys[min(64, len(keys)):] {
			some := keys[:min(64, len(keys))]
			picked := takeMarks[S](some, marks) ^ uint64(list-1)>>(64-len(some))
			for ; picked != 0; picked &= picked - 1 {
				i := bits.TrailingZeros64(picked)
				pairs = append(pairs, changes.Of(int32(some[i]/group), first+int32(some[i]%group)))
			}
		}
		d[list] = pairs
	}
}

// takeMarks clears the marks of up to 64 keys, and returns them as bits. On its
// own, its loop has the registers that it needs.
//
//go:noinline
func takeMarks[S shift](keys []uint32, marks []uint8) (taken uint64) {
	var s S
	for i := len(keys) - 1; i >= 0; i-- {
		mark := &marks[keys[i]>>len(s)]
		taken, *mark = 2*taken+uint64(*mark), 0
	}
	return taken
}
