package host

import (
	"errors"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sys/unix"
)

// probeSteps of the loop take a few milliseconds.
const probeSteps = 2_000_000

// multiply keeps a core's multipliers busy: it has more independent chains of
// products than they can work on at once.
func multiply(steps int) {
	a := uint64(steps) | 1
	b, c, d, e, f, g, h, i, j, k, l := a+2, a+4, a+6, a+8, a+10, a+12, a+14, a+16, a+18, a+20, a+22
	for ; steps > 0; steps-- {
		a, b, c, d, e, f = a*a, b*b, c*c, d*d, e*e, f*f
		g, h, i, j, k, l = g*g, h*h, i*i, j*j, k*k, l*l
	}
	runtime.KeepAlive(a ^ b ^ c ^ d ^ e ^ f ^ g ^ h ^ i ^ j ^ k ^ l) // or the compiler would drop the products
}

func timeLoop(cpus [2]int, together bool) loopTime {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3)) // the two loops, and one to spare for the runtime
	loop := func() { multiply(probeSteps) }
	if !together {
		return runOn(cpus[0], loop)
	}

	var neighbour loopTime
	var stop atomic.Bool
	var stopped sync.WaitGroup
	running := make(chan struct{})
	started := sync.OnceFunc(func() { close(running) })
	stopped.Go(func() {
		defer started() // also if it cannot be pinned
		neighbour = runOn(cpus[1], func() {
			for started(); !stop.Load(); {
				multiply(probeSteps / 1000)
			}
		})
	})
	<-running
	timed := runOn(cpus[0], loop)
	stop.Store(true)
	stopped.Wait()
	return loopTime{timed.seconds, timed.disturbed || neighbour.disturbed, errors.Join(timed.err, neighbour.err)}
}

// runOn times work on the calling thread, confined to one logical CPU.
func runOn(cpu int, work func()) loopTime {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	var before, during unix.CPUSet
	during.Set(cpu)
	if err := unix.SchedGetaffinity(0, &before); err != nil {
		return loopTime{err: err}
	}
	if err := unix.SchedSetaffinity(0, &during); err != nil {
		return loopTime{err: err}
	}
	var from, to unix.Timespec
	errFrom := unix.ClockGettime(unix.CLOCK_THREAD_CPUTIME_ID, &from)
	start := time.Now()
	work()
	wall := max(time.Since(start), time.Nanosecond)
	errTo := unix.ClockGettime(unix.CLOCK_THREAD_CPUTIME_ID, &to)
	onCPU := time.Duration(to.Nano() - from.Nano())
	return loopTime{float64(wall) / 1e9, onCPU < wall*9/10, errors.Join(errFrom, errTo, unix.SchedSetaffinity(0, &before))}
}
