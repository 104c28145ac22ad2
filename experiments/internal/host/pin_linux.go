package host

import (
	"errors"
	"fmt"
	"os"
	"strconv"
	"unsafe"

	"golang.org/x/sys/unix"
)

// Pinned calls work with every thread of the process confined to the given logical CPUs.
func Pinned(cpus []int, work func() error) error {
	var before, during unix.CPUSet
	if err := unix.SchedGetaffinity(0, &before); err != nil {
		return fmt.Errorf("reading the affinity mask: %w", err)
	}
	for _, cpu := range cpus {
		during.Set(cpu)
	}
	err := confine(&during)
	if err == nil {
		err = work()
	}
	return errors.Join(err, confine(&before))
}

// Here returns the logical CPU that the caller is running on, or nil if threads cannot be pinned to it.
func Here() []int {
	var cpu uint32
	_, _, refused := unix.RawSyscall(unix.SYS_GETCPU, uintptr(unsafe.Pointer(&cpu)), 0, 0)
	if here := []int{int(cpu)}; refused == 0 && CanPin(here) {
		return here
	}
	return nil
}

// confine sets the mask of all threads, since a goroutine may run on any. It
// repeats until it meets no new one: a thread inherits its parent's mask.
func confine(mask *unix.CPUSet) error {
	done := map[int]bool{}
	for known := -1; known < len(done); {
		known = len(done)
		tasks, err := os.ReadDir("/proc/self/task")
		if err != nil {
			return err
		}
		for _, task := range tasks {
			id, err := strconv.Atoi(task.Name())
			if err != nil || done[id] {
				continue
			}
			done[id] = true
			if err := unix.SchedSetaffinity(id, mask); err != nil && !errors.Is(err, unix.ESRCH) {
				return fmt.Errorf("pinning threads: %w", err)
			}
		}
	}
	return nil
}
