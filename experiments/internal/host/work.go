package host

import (
	"fmt"
	"math"
	"os"
	"strings"
	"time"

	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// ticksPerSecond is the unit of the times in /proc, whatever the kernel's own clock.
const ticksPerSecond = 100

// WatchOtherWork returns a function that tells how many of the given CPUs other
// programs have kept busy since this call, on average. A load average cannot:
// it counts the run itself, and the compiler that ran just before.
func WatchOtherWork(cpus []int) func() (busy float64, known bool) {
	start := time.Now()
	before, known := root().otherTicks(cpus)
	return func() (float64, bool) {
		after, _ := root().otherTicks(cpus)
		seconds := max(time.Since(start).Seconds(), 1)
		return math.Round(100*max(0, float64(after-before))/ticksPerSecond/seconds) / 100, known
	}
}

// otherTicks returns the time that the CPUs were busy or taken by the
// hypervisor, less that of this process and the children that it waited for.
func (l linux) otherTicks(cpus []int) (ticks int64, known bool) {
	times, stat := l.text("proc/stat"), l.text("proc/self/stat")
	own := strings.Fields(stat[strings.LastIndex(stat, ")")+1:]) // the name before may hold spaces
	if len(own) < 15 {
		return 0, false
	}
	for _, cpu := range cpus {
		const user, nice, system, steal = 0, 1, 2, 7
		fields := strings.Fields(field(times, fmt.Sprint("cpu", cpu)))
		if len(fields) <= steal {
			return 0, false
		}
		for _, column := range []int{user, nice, system, steal} {
			ticks += leadingNumber(fields[column])
		}
	}
	for _, field := range own[11:15] {
		ticks -= leadingNumber(field)
	}
	return ticks, len(cpus) > 0
}

// PeakGrowth calls work and returns how far resident memory rose meanwhile, or record.NoPeak
// where the count of the peak cannot be reset. Only Linux can.
func PeakGrowth(work func()) int64 {
	const status, resetPeak = "proc/self/status", "5"
	err := os.WriteFile("/proc/self/clear_refs", []byte(resetPeak), 0)
	before := root().number(status, "VmRSS")
	work()
	peak := root().number(status, "VmHWM")
	if err != nil || peak == 0 {
		return record.NoPeak
	}
	return max(peak-before, 0) << 10
}
