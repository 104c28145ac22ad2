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
	pages, err := MapPages(int(bytes/8)+1, true)
	if err != nil {
		return fmt.Errorf("steadying %d bytes of memory: %w", bytes, err)
	}
	for page := range slices.Chunk(pages.Words, PageWords()) {
		page[0] = 1
	}
	if smallPages {
		_, restore := ForgoHugePages()
		defer restore()
	}
	if smallPages && pages.freeMost() {
		return errors.Join(work(), pages.Release())
	}
	if err := pages.Release(); err != nil {
		return err
	}
	return work()
}
