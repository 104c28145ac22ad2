package protocol

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"golang.org/x/sys/unix"
)

// usageOf adds up the processes of a group, and then sets their peaks of memory back to what they hold now.
// A process may end at any moment, so a file that cannot be read counts as 0.
func usageOf(group int) (u usage) {
	entries, _ := os.ReadDir("/proc")
	for _, entry := range entries {
		pid, err := strconv.Atoi(entry.Name())
		if its, _ := unix.Getpgid(pid); err != nil || its != group {
			continue
		}
		dir := "/proc/" + entry.Name()
		status := readText(dir + "/status")
		u.cpu += cpuTime(pid, dir)
		u.resident += numberAfter(status, "VmRSS:") << 10
		u.peak += numberAfter(status, "VmHWM:") << 10
		_ = os.WriteFile(dir+"/clear_refs", []byte("5"), 0) // if this fails, the peak also covers reading the input
	}
	return u
}

// cpuTime counts a process with the threads and children that have ended. It leaves out
// the threads on which a JVM compiles, since they do none of the matching.
func cpuTime(pid int, dir string) time.Duration {
	var all unix.Timespec
	_ = unix.ClockGettime(int32(^pid<<3|2), &all) // the clock that clock_getcpuclockid gives
	cpu := time.Duration(all.Nano())

	const childrenUser, childrenSystem, tick = 13, 14, 10 * time.Millisecond
	stat := readText(dir + "/stat")
	if fields := strings.Fields(stat[strings.LastIndex(stat, ")")+1:]); len(fields) > childrenSystem {
		cpu += tick * time.Duration(numberAfter(fields[childrenUser], "")+numberAfter(fields[childrenSystem], ""))
	}
	threads, _ := filepath.Glob(dir + "/task/*")
	for _, thread := range threads {
		if strings.Contains(readText(thread+"/comm"), "CompilerThre") {
			cpu -= time.Duration(numberAfter(readText(thread+"/schedstat"), ""))
		}
	}
	return cpu
}

func readText(path string) string {
	content, _ := os.ReadFile(path)
	return string(content)
}

func numberAfter(text, name string) (n int64) {
	_, rest, _ := strings.Cut(text, name)
	_, _ = fmt.Sscan(rest, &n)
	return n
}
