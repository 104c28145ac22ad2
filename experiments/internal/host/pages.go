package host

import (
	"encoding/binary"
	"os"
	"slices"
	"time"
	"unsafe"
)

// Values of record.Host.HugePages.
const (
	hugePagesAlways      = "always"
	hugePagesOnRequest   = "madvise"
	hugePagesUnavailable = "unavailable"
)

// OffersHugePages reports whether a host with this setting gives huge pages to a program that asks.
func OffersHugePages(setting string) bool {
	return setting == hugePagesAlways || setting == hugePagesOnRequest
}

// Pages is memory straight from the operating system. It is all zero, and each
// page costs a fault when it is first touched. The zero Pages is empty.
type Pages struct {
	Words []uint64
	bytes []byte
}

// MapPages returns the given number of words, above 0. With huge, it asks for huge pages where there are any.
func MapPages(words int, huge bool) (Pages, error) {
	bytes, err := mapBytes(8 * words)
	if err != nil {
		return Pages{}, err
	}
	if huge {
		adviseHuge(bytes)
	}
	return Pages{unsafe.Slice((*uint64)(unsafe.Pointer(unsafe.SliceData(bytes))), words), bytes}, nil
}

// Release gives the pages back. Their words must not be used afterwards.
func (p Pages) Release() error {
	if p.bytes == nil {
		return nil
	}
	return unmapBytes(p.bytes)
}

// Touched reports for each page whether it may have been touched. It is nil if
// the system does not tell, as only Linux does. Reading an untouched page would cost a fault.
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

// PageWords returns the number of words in an ordinary page.
func PageWords() int { return os.Getpagesize() / 8 }

// Usage is what the process has used so far.
type Usage struct {
	User, System time.Duration
	// PageFaults is 0 on a system that does not count them.
	PageFaults int64
}
