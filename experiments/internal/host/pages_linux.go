package host

import (
	"os"
	"slices"

	"golang.org/x/sys/unix"
)

func adviseHuge(bytes []byte) {
	_ = unix.Madvise(bytes, unix.MADV_HUGEPAGE) // a kernel without huge pages refuses, and all still works
}

// freeMost frees all but one page of each huge page, and reports whether it could.
func (p Pages) freeMost() bool {
	page := os.Getpagesize()
	_ = unix.Madvise(p.bytes, unix.MADV_NOHUGEPAGE) // or the kernel would fill the gaps again
	blocks := slices.Collect(slices.Chunk(p.bytes[:len(p.bytes)/(2*page)*(2*page)], page*PageWords()))
	for _, block := range blocks { // a huge page is freed only as a whole, until this advice on a part of it splits it
		if unix.Madvise(block[page:2*page], unix.MADV_FREE) != nil {
			return false
		}
	}
	for _, block := range blocks {
		if unix.Madvise(block[page:], unix.MADV_DONTNEED) != nil {
			return false
		}
	}
	return true
}

// ForgoHugePages turns huge pages off for the process until restore is called,
// and reports whether it could. Some systems give them unasked. And the library
// asks for them, which stays with the memory when Go's heap uses it again.
func ForgoHugePages() (singlePages bool, restore func()) {
	disable := func(value uintptr) error { return unix.Prctl(unix.PR_SET_THP_DISABLE, value, 0, 0, 0) }
	const whollyOff = 1
	was, err := unix.PrctlRetInt(unix.PR_GET_THP_DISABLE, 0, 0, 0, 0)
	if err != nil || was != 0 || disable(whollyOff) != nil {
		return err == nil && was == whollyOff, func() {}
	}
	return true, func() { _ = disable(0) }
}
