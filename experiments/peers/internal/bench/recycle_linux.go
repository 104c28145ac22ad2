package bench

import "syscall"

// recycle uses and frees more huge pages than a usual cold call needs. A virtual machine's host may take
// back pages that have lain free for seconds, and they then cost a hundred times as much to map. Without
// this, a contender that starts just after another process has ended would be spared that, and the rest not.
func recycle() error {
	const size, hugePage = 256 << 20, 2 << 20
	pages, err := syscall.Mmap(-1, 0, size, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_PRIVATE|syscall.MAP_ANON)
	if err != nil {
		return err
	}
	_ = syscall.Madvise(pages, syscall.MADV_HUGEPAGE) // a kernel without huge pages refuses
	for i := 0; i < size; i += hugePage {
		pages[i] = 1
	}
	return syscall.Munmap(pages)
}
