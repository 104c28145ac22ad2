package host

import (
	"cmp"
	"fmt"
	"io/fs"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/parallelddm/parallel-ddm/ddm/cgroup"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// linux is the root of a Linux file system, real or recorded. A file that is
// missing reads as empty, since containers and old kernels hide many.
type linux struct{ fs.FS }

func root() linux { return linux{os.DirFS("/")} }

func (l linux) describe() record.Host {
	memory := l.number("proc/meminfo", "MemTotal") << 10
	h := record.Host{
		CPU:            l.cpuModel(),
		Hypervisor:     l.hypervisor(),
		HugePages:      l.hugePages(),
		CPUQuota:       cgroup.CPUQuota(l),
		MemoryBytes:    memory,
		AvailableBytes: cmp.Or(l.number("proc/meminfo", "MemAvailable")<<10, memory/2),
	}
	h.Topology, h.SmallCores = l.bySpeed(l.topology())
	h.Nodes, h.Caches = l.nodesAndCaches(h.Topology)
	h.Cores, h.LogicalCPUs = len(h.Topology), len(slices.Concat(h.Topology...))
	if limit, free := cgroup.Memory(l); limit > 0 {
		h.MemoryLimitBytes, h.AvailableBytes = limit, min(cmp.Or(h.AvailableBytes, math.MaxInt64), free)
	}
	// Go's heap never gives addresses back, and a larger matrix needs new ones. So only a third of them can be counted on.
	// A point's need includes the program itself, which is mapped already.
	if left := l.addressesLeft(); left < math.MaxInt64 {
		h.AvailableBytes = min(cmp.Or(h.AvailableBytes, math.MaxInt64), max(1, left/3+min(left/3, ProgramBytes)))
	}
	return h
}

// addressesLeft returns the bytes that may still be mapped under ulimit -v and
// -d, and with overcommit off. Beyond them, Go's allocator ends the program.
func (l linux) addressesLeft() int64 {
	left := int64(math.MaxInt64)
	for limit, used := range map[string]string{"Max address space": "VmSize", "Max data size": "VmData"} {
		if bytes := l.number("proc/self/limits", limit); bytes > 0 {
			left = min(left, bytes-l.number("proc/self/status", used)<<10)
		}
	}
	const overcommitOff = "2"
	if l.text("proc/sys/vm/overcommit_memory") == overcommitOff {
		left = min(left, (l.number("proc/meminfo", "CommitLimit")-l.number("proc/meminfo", "Committed_AS"))<<10)
	}
	return left
}

func (l linux) text(name string) string {
	content, _ := fs.ReadFile(l, name)
	return strings.TrimSpace(string(content))
}

// field returns the value on the first line that reads "key: value" or "key value".
func field(text, key string) string {
	for line := range strings.Lines(text) {
		if rest, ok := strings.CutPrefix(line, key); ok && strings.IndexAny(rest, ": \t") == 0 {
			return strings.TrimSpace(strings.TrimLeft(rest, ": \t"))
		}
	}
	return ""
}

func (l linux) number(name, key string) int64 { return leadingNumber(field(l.text(name), key)) }

// leadingNumber returns the integer that is the first word of s, or 0.
func leadingNumber(s string) int64 {
	word, _, _ := strings.Cut(s, " ")
	n, _ := strconv.ParseInt(word, 10, 64)
	return n
}

func (l linux) cpuModel() string {
	info := l.text("proc/cpuinfo")
	if name := field(info, "model name"); name != "" {
		// A virtual machine may give several generations one name, such as "AMD EPYC".
		if family := field(info, "cpu family"); family != "" {
			return fmt.Sprintf("%s, family %s model %s", name, family, field(info, "model"))
		}
		return name
	}
	// ARM kernels give only codes.
	if maker := field(info, "CPU implementer"); maker != "" {
		return fmt.Sprintf("ARM implementer %s, part %s", maker, field(info, "CPU part"))
	}
	return ""
}

// hugePages returns the choice that the kernel marks, as in "always [madvise] never".
func (l linux) hugePages() string {
	_, rest, _ := strings.Cut(l.text("sys/kernel/mm/transparent_hugepage/enabled"), "[")
	setting, _, _ := strings.Cut(rest, "]")
	if setting != "" && field(l.text("proc/self/status"), "THP_enabled") == "0" { // turned off for this process
		return "never"
	}
	return setting
}

func (l linux) load() []float64 {
	load := make([]float64, 3)
	if _, err := fmt.Sscan(l.text("proc/loadavg"), &load[0], &load[1], &load[2]); err != nil {
		return nil
	}
	return load
}
