package host

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
)

// A Steadier sees to it that the fresh pages which a run gets are ones that the hypervisor still backs.
//
// Linux reports free memory to its hypervisor after two seconds, and the hypervisor takes it back. The first touch
// of such a page is then a fault in the host too, so a time would depend on what ran before it. A Steadier therefore
// touches as much memory as the run will, cheaply through huge pages, and frees it just before the run begins.
//
// A run on small pages may take many seconds to touch its memory, so for it one page of each huge page is held back.
// Linux reports no block that is partly in use, and hands out the rest of such blocks first. They serve later runs too.
type Steadier struct {
	held      []Pages
	heldBytes int64 // the size of the blocks that those pages keep from being reported
	mostBytes int64 // that a run has asked for
}

// Run calls work, which will touch about so many bytes. With smallPages, huge pages are turned off for it.
func (s *Steadier) Run(bytes int64, smallPages bool, work func() error) error {
	if !smallPages {
		pages, err := touchedPages(bytes)
		if err := errors.Join(err, pages.Release()); err != nil {
			return err
		}
		return work()
	}
	if err := s.hold(bytes); err != nil {
		return err
	}
	_, restore := ForgoHugePages()
	defer restore()
	return work()
}

// hold prepares what the blocks that are held already lack. The system may have given
// them to others, or moved the held pages away, so it is asked how much of them is left.
func (s *Steadier) hold(bytes int64) error {
	s.mostBytes = max(s.mostBytes, bytes)
	lacking := bytes - min(s.heldBytes, freeInPartlyUsedBlocks())
	if lacking <= 0 {
		return nil
	}
	if s.heldBytes+lacking > s.mostBytes*3/2 { // the blocks still take addresses, which may be limited
		if err := s.Release(); err != nil {
			return err
		}
		lacking = bytes
	}
	pages, err := touchedPages(lacking)
	if err != nil || !pages.freeMost() {
		return errors.Join(err, pages.Release())
	}
	s.held, s.heldBytes = append(s.held, pages), s.heldBytes+lacking
	return nil
}

// Release gives up the pages that are held back.
func (s *Steadier) Release() (err error) {
	for _, pages := range s.held {
		err = errors.Join(err, pages.Release())
	}
	s.held, s.heldBytes = nil, 0
	return err
}

// Steadily is [Steadier.Run] for a single run.
func Steadily(bytes int64, smallPages bool, work func() error) error {
	var s Steadier
	err := s.Run(bytes, smallPages, work)
	return errors.Join(err, s.Release())
}

func touchedPages(bytes int64) (Pages, error) {
	pages, err := MapPages(int(bytes/8)+1, true)
	if err != nil {
		return Pages{}, fmt.Errorf("steadying %d bytes of memory: %w", bytes, err)
	}
	for page := range slices.Chunk(pages.Words, PageWords()) {
		page[0] = 1
	}
	return pages, nil
}

func freeInPartlyUsedBlocks() int64 {
	lists := root().text("proc/buddyinfo") // where it cannot be read, all memory is steadied anew
	return int64(os.Getpagesize()) * freeBelowHugePages(lists, PageWords())
}

// freeBelowHugePages counts the free pages that lie in runs shorter than a huge page. A line of the
// lists has a zone's number of runs of 1, 2, 4, ... pages. A run could be on any node, so the poorest counts.
func freeBelowHugePages(lists string, hugePage int) int64 {
	var nodes []int64
	for line := range strings.Lines(lists) {
		_, counts, found := strings.Cut(line, " Normal ")
		var pages int64
		for order, count := range strings.Fields(counts) {
			if 1<<order < hugePage {
				pages += leadingNumber(count) << order
			}
		}
		if found {
			nodes = append(nodes, pages)
		}
	}
	if len(nodes) == 0 {
		return 0
	}
	return slices.Min(nodes)
}
