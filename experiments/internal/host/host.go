// Package host finds out what the machine offers this process: cores and their
// hyperthreads, container limits, memory and load. It also pins threads, and
// takes memory straight from the operating system.
package host

import (
	"cmp"
	"os"
	"runtime"

	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// assumedMemory stands in for the memory of a system that does not tell.
const assumedMemory = 4 << 30

// Describe returns the host as it is now. Where the system does not tell, every
// logical CPU counts as a core, and 4 GiB as the free memory.
func Describe() record.Host {
	h := complete(system().describe(), runtime.NumCPU())
	refused, restore := ForgoHugePages()
	restore()
	h.RefusesHugePages = refused
	return h
}

// Load returns the 1, 5 and 15 minute load averages, or nil if they are unknown.
func Load() []float64 { return system().load() }

func complete(h record.Host, logicalCPUs int) record.Host {
	h.OS, h.Arch, h.CPU = runtime.GOOS, runtime.GOARCH, cmp.Or(h.CPU, "unknown")
	h.PageBytes, h.HugePages, h.Hypervisor = os.Getpagesize(), cmp.Or(h.HugePages, hugePagesUnavailable), cmp.Or(h.Hypervisor, unknownHypervisor)
	h.LogicalCPUs = cmp.Or(h.LogicalCPUs, logicalCPUs)
	if h.CPUQuota > 0 {
		h.LogicalCPUs = min(h.LogicalCPUs, max(1, int(h.CPUQuota)))
	}
	h.Cores = min(cmp.Or(h.Cores, h.LogicalCPUs), h.LogicalCPUs)
	if h.MemoryBytes == 0 && h.AvailableBytes == 0 {
		h.AvailableBytes = assumedMemory
	}
	h.Pinned = Placements(h)
	if cpus := fourCores(h); cpus != nil {
		h.Pinned[FourCoresPlacement] = cpus
	}
	return h
}

// CanPin reports whether [Pinned] works with the given logical CPUs.
func CanPin(cpus []int) bool { return Pinned(cpus, func() error { return nil }) == nil }

// ProgramBytes is about the memory that a measuring program needs for itself.
const ProgramBytes = 128 << 20
