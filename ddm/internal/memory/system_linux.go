package memory

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// hugePage is the size of one on x86-64, and on ARM with 4 KB pages.
const hugePage = 2 << 20

// adviseHuge covers every huge page that b lies in. The system uses one only if all of it
// is advised before its first use, so a buffer of a few megabytes would otherwise get hardly any.
func adviseHuge(b []byte) {
	start := uintptr(unsafe.Pointer(unsafe.SliceData(b)))
	from, to := start&^(hugePage-1), (start+uintptr(len(b))+hugePage-1)&^(hugePage-1)
	// Only advice: a kernel without huge pages refuses, and all still works.
	_, _, _ = unix.Syscall(unix.SYS_MADVISE, from, to-from, unix.MADV_HUGEPAGE)
}

// Available returns the bytes that the process can still take, within its control groups.
func Available() int64 { return linuxAvailable(os.DirFS("/")) }
