package host

import (
	"cmp"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
)

// The files of a CPU that tell its socket and its speed.
const (
	socketFile    = "topology/physical_package_id"
	capacityFile  = "cpu_capacity"
	frequencyFile = "cpufreq/cpuinfo_max_freq"
)

// topology groups the CPUs of the affinity mask, which a cpuset narrows too, by core.
func (l linux) topology() [][]int {
	allowed := parseCPUList(field(l.text("proc/self/status"), "Cpus_allowed_list"))
	if online := l.online(); len(online) > 0 {
		allowed = slices.DeleteFunc(allowed, func(cpu int) bool { return !slices.Contains(online, cpu) })
	}
	siblings := func(cpu int) string { return l.cpuFile(cpu, "topology/thread_siblings_list") }
	if slices.ContainsFunc(allowed, func(cpu int) bool { return siblings(cpu) == "" }) {
		return nil
	}
	return list.Groups(allowed, siblings)
}

func (l linux) online() []int { return parseCPUList(l.text("sys/devices/system/cpu/online")) }

// nodesAndCaches groups the CPUs of the cores by memory node, and within those by
// last-level cache. Firmware can hide the nodes, so sockets divide them too.
func (l linux) nodesAndCaches(cores [][]int) (nodes, caches [][]int) {
	node := func(cpu int) string {
		links, _ := fs.Glob(l, cpuPath(cpu, "node[0-9]*")) // the pattern is valid
		return l.cpuFile(cpu, socketFile) + " " + path.Base(strings.Join(links, ""))
	}
	cache := func(cpu int) (sharers string) {
		levels, _ := fs.Glob(l, cpuPath(cpu, "cache/index[0-9]/shared_cpu_list"))
		for _, level := range levels { // the last is the largest
			sharers = l.text(level)
		}
		return node(cpu) + " " + sharers
	}
	cpus := slices.Concat(cores...)
	return list.Groups(cpus, node), list.Groups(cpus, cache)
}

// bySpeed sorts the cores by socket and fastest first, but puts the small ones last, and counts them.
func (l linux) bySpeed(cores [][]int) (sorted [][]int, small int) {
	slices.SortStableFunc(cores, func(a, b []int) int {
		return cmp.Or(
			cmp.Compare(l.cpuNumber(a[0], socketFile), l.cpuNumber(b[0], socketFile)),
			cmp.Compare(l.cpuNumber(b[0], capacityFile), l.cpuNumber(a[0], capacityFile)),
			cmp.Compare(l.cpuNumber(b[0], frequencyFile), l.cpuNumber(a[0], frequencyFile)))
	})
	byCapacity, byFrequency := l.gapsAbove(capacityFile), l.gapsAbove(frequencyFile)
	atoms := parseCPUList(l.text("sys/devices/cpu_atom/cpus")) // Intel's small cores
	kind := func(core []int) int {                             // 0 is the machine's fastest
		gaps := max(byCapacity(core[0]), byFrequency(core[0]))
		if slices.Contains(atoms, core[0]) {
			gaps++
		}
		return gaps
	}
	kinds := list.Map(cores, kind)
	isSmall := func(core []int) bool { return kind(core) > slices.Min(kinds) }
	last := list.Where(cores, isSmall)
	return append(slices.DeleteFunc(cores, isSmall), last...), len(last)
}

// gapsAbove counts for a CPU the gaps between its speed, as the file gives it, and the best.
// A gap is a drop of over a fifth from one speed to the next, since AMD ranks like cores on a
// ladder of small steps. CPUs outside the affinity mask count too, or the ladder would lack rungs.
func (l linux) gapsAbove(file string) func(cpu int) int {
	ladder := list.Map(l.online(), func(cpu int) int64 { return l.cpuNumber(cpu, file) })
	slices.Sort(ladder)
	return func(cpu int) (gaps int) {
		speed := l.cpuNumber(cpu, file) // 0 if the file is missing
		for i := 1; speed > 0 && i < len(ladder); i++ {
			if ladder[i-1] >= speed && 5*ladder[i-1] < 4*ladder[i] {
				gaps++
			}
		}
		return gaps
	}
}

func cpuPath(cpu int, name string) string {
	return fmt.Sprintf("sys/devices/system/cpu/cpu%d/%s", cpu, name)
}

func (l linux) cpuFile(cpu int, name string) string { return l.text(cpuPath(cpu, name)) }

func (l linux) cpuNumber(cpu int, name string) int64 { return leadingNumber(l.cpuFile(cpu, name)) }

// parseCPUList reads the kernel's "0-3,8". Anything else gives nil.
func parseCPUList(text string) []int {
	var cpus []int
	for span := range strings.SplitSeq(text, ",") {
		from, to, _ := strings.Cut(span, "-")
		first, errFirst := strconv.Atoi(from)
		last, errLast := strconv.Atoi(cmp.Or(to, from))
		if errFirst != nil || errLast != nil {
			return nil
		}
		for cpu := first; cpu <= last; cpu++ {
			cpus = append(cpus, cpu)
		}
	}
	return cpus
}
