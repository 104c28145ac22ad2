package host

import (
	"errors"
	"fmt"
	"slices"
)

// Steadily calls work, which will touch about so many bytes of fresh memory, on pages that were in use a moment ago.
//
// Linux reports free memory to its hypervisor after two seconds, and the hypervisor takes it back. The first touch
// of such a page is then a fault in the host too, so a time would depend on what ran before it. Steadily therefore
// touches as much memory, cheaply through huge pages, and frees it just before the work begins.
//
// With smallPages, huge pages are turned off for the work. That may take many seconds to touch its memory, so
// one page of each huge page is held until it ends. Linux reports no block that is partly in use, and hands out those first.
func Steadily(bytes int64, smallPages bool, work func() error) error {
	held, err := SteadilyHolding(bytes, smallPages, work)
	return errors.Join(err, held.Release())
}

// SteadilyHolding leaves it to the caller to release the pages that were held. If that is done just before
// the work's own memory is freed, the blocks are whole again sooner, and the next steadying costs less.
func SteadilyHolding(bytes int64, smallPages bool, work func() error) (held Pages, err error) {
	pages, err := MapPages(int(bytes/8)+1, true)
	if err != nil {
		return Pages{}, fmt.Errorf("steadying %d bytes of memory: %w", bytes, err)
	}
	for page := range slices.Chunk(pages.Words, PageWords()) {
		page[0] = 1
	}
	if smallPages {
		_, restore := ForgoHugePages()
		defer restore()
	}
	if smallPages && pages.freeMost() {
		return pages, work()
	}
	if err := pages.Release(); err != nil {
		return Pages{}, err
	}
	return Pages{}, work()
}
