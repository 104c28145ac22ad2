package host

import (
	"fmt"
	"math"
	"strings"
	"time"
)

// ticksPerSecond is the unit of the times in /proc, whatever the kernel's own clock.
const ticksPerSecond = 100

// WatchOtherWork returns a function that tells how many of the given CPUs other
// programs have kept busy since this call, on average. A load average cannot:
// it counts the run itself, and the compiler that ran just before.
func WatchOtherWork(cpus []int) func() (busy float64, known bool) {
	start := time.Now()
	before, known := otherTicks(cpus)
	return func() (float64, bool) {
		after, _ := otherTicks(cpus)
		seconds := max(time.Since(start).Seconds(), 1)
		return math.Round(100*max(0, float64(after-before))/ticksPerSecond/seconds) / 100, known
	}
}

// otherTicks returns the time that the CPUs were busy or taken by the
// hypervisor, less that of this process and the children that it waited for.
func (l linux) otherTicks(cpus []int) (ticks int64, known bool) {
	times := map[string][]string{}
	for line := range strings.Lines(l.text("proc/stat")) {
		if fields := strings.Fields(line); len(fields) > 8 {
			times[fields[0]] = fields
		}
	}
	stat := l.text("proc/self/stat")
	own := strings.Fields(stat[strings.LastIndex(stat, ")")+1:]) // the name before may hold spaces
	if len(own) < 15 {
		return 0, false
	}
	for _, cpu := range cpus {
		fields := times[fmt.Sprint("cpu", cpu)]
		if fields == nil {
			return 0, false
		}
		const user, nice, system, steal = 1, 2, 3, 8
		for _, column := range []int{user, nice, system, steal} {
			ticks += leadingNumber(fields[column])
		}
	}
	for _, field := range own[11:15] {
		ticks -= leadingNumber(field)
	}
	return ticks, len(cpus) > 0
}
