package host

import (
	"encoding/binary"
	"os"
	"slices"
	"strconv"
	"strings"
	"unsafe"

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

func freeInPartlyUsedBlocks() int64 {
	lists, _ := os.ReadFile("/proc/buddyinfo") // where it cannot be read, all memory is steadied anew
	return int64(os.Getpagesize()) * freeBelowHugePages(string(lists), PageWords())
}

// freeBelowHugePages counts the free pages that lie in runs shorter than a huge page. A line of the
// lists has a zone's number of runs of 1, 2, 4, ... pages. A run could be on any node, so the poorest counts.
func freeBelowHugePages(lists string, hugePage int) int64 {
	var nodes []int64
	for line := range strings.Lines(lists) {
		_, counts, found := strings.Cut(line, " Normal ")
		var pages int64
		for order, count := range strings.Fields(counts) {
			if runs, _ := strconv.ParseInt(count, 10, 64); 1<<order < hugePage {
				pages += runs << order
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

// Touched reports for each page whether it may have been touched. It is nil if
// the system does not tell. Reading an untouched page would cost a fault.
func (p Pages) Touched() []bool {
	const entryBytes, presentOrSwapped = 8, 3 << 62
	pagemap, err := os.Open("/proc/self/pagemap")
	if err != nil {
		return nil
	}
	defer pagemap.Close()
	page := os.Getpagesize()
	touched := make([]bool, (len(p.bytes)+page-1)/page)
	entries := make([]byte, entryBytes*len(touched))
	first := uintptr(unsafe.Pointer(unsafe.SliceData(p.bytes))) / uintptr(page)
	if _, err := pagemap.ReadAt(entries, entryBytes*int64(first)); err != nil {
		return nil
	}
	for i := range touched {
		touched[i] = binary.NativeEndian.Uint64(entries[entryBytes*i:])&presentOrSwapped != 0
	}
	if !slices.Contains(touched, true) { // as a sandbox may answer, whatever the truth
		return nil
	}
	return touched
}
