package bench

import (
	"runtime"
	"runtime/debug"
	"time"

	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// A Call is what a contender is asked to match, and how.
type Call struct {
	record.Point
	Input
	// AnyOrder leaves out of the time the regrouping of pairs that are stored already.
	AnyOrder bool
	// Visit, if set, gets each pair of a function or a program after the timed part.
	Visit func(subscription, update int)
	// CPUs, if set, are the logical CPUs to which the timed part is confined.
	CPUs []int
	// Fresh is about how many bytes the timed part will get from the system. So many are steadied just before it.
	Fresh int64
	// Peak asks how far resident memory rises in the timed part.
	Peak bool

	steadier   *host.Steadier // if set, it keeps what it has prepared for later calls
	smallPages bool           // huge pages are turned off for the timed part
}

// Observe times work under the call's conditions.
func (c Call) Observe(work func() error) (m record.Measurement, err error) {
	timed := func() (err error) {
		m, err = observe(c.Threads, work)
		return err
	}
	if inner := timed; c.Peak {
		timed = func() (err error) {
			peak := host.PeakGrowth(func() { err = inner() })
			m.PeakBytes = peak
			return err
		}
	}
	if inner := timed; c.Fresh > 0 || c.smallPages {
		steadily := host.Steadily
		if c.steadier != nil {
			steadily = c.steadier.Run
		}
		timed = func() error { return steadily(c.Fresh, c.smallPages, inner) }
	}
	if c.CPUs != nil {
		err = host.Pinned(c.CPUs, timed)
	} else {
		err = timed()
	}
	return m, err
}

// Time returns the seconds that work takes with GOMAXPROCS set to threads.
// Garbage is collected before it, and not during it.
func Time(threads int, work func() error) (float64, error) {
	m, err := observe(threads, work)
	return m.Seconds, err
}

// observe is Time, with the CPU times and page faults of the work.
func observe(threads int, work func() error) (record.Measurement, error) {
	runtime.GC()
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(threads))
	before, start := host.Used(), time.Now()
	err := work()
	elapsed, after := time.Since(start), host.Used()
	m := record.Measurement{
		Seconds:    seconds(max(elapsed, time.Nanosecond)), // a coarse clock must not give a time that has no logarithm
		User:       seconds(after.User - before.User),
		System:     seconds(after.System - before.System),
		PageFaults: after.PageFaults - before.PageFaults,
	}
	if after.PageFaults == 0 { // no process gets this far without one
		m.PageFaults = record.Unknown
	}
	return m, err
}

// seconds rounds once, unlike Duration.Seconds, so that a time is written in at most nine decimals.
func seconds(d time.Duration) float64 { return float64(d) / 1e9 }
