package host

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// The paper's processor.
const (
	PaperCores = 4
	PaperCPUs  = 8
)

// LikePapers reports whether h has just the cores and hyperthreads of the paper's machine.
func LikePapers(h record.Host) bool { return h.Cores == PaperCores && h.LogicalCPUs == PaperCPUs }

// UnderQuota reports whether h has more CPUs to run on than time to fill them.
func UnderQuota(h record.Host) bool {
	return h.CPUQuota > 0 && (len(h.Topology) == 0 || h.CPUQuota < float64(len(slices.Concat(h.Topology...))))
}

// QuotaRemedy says what to do in place of a CPU quota. Rootless engines refuse --cpuset-cpus by default.
const QuotaRemedy = "limit a container with --cpuset-cpus, or with taskset inside it, and not with --cpus"

// FourCoresPlacement names the four cores that stand in for the paper's, beside the values of the pinning column.
const FourCoresPlacement = "four-cores"

// FourCores returns the logical CPUs of four like cores with two hyperthreads
// each, if h has those and more. A quota must give all eight their full time.
func FourCores(h record.Host) []int {
	if LikePapers(h) {
		return nil
	}
	return fourCores(h)
}

func fourCores(h record.Host) (cpus []int) {
	if h.LogicalCPUs < PaperCPUs {
		return nil
	}
	cores := list.Where(largeCores(h), hasSiblings)
	for _, core := range closest(h.Locality, cores, PaperCores) {
		cpus = append(cpus, core[:2]...)
	}
	return cpus
}

// Placements returns the logical CPUs for each value of the pinning column
// that h can offer. It is empty unless a large core has two hyperthreads.
func Placements(h record.Host) map[string][]int {
	cores := largeCores(h)
	cores = closest(h.Locality, cores, min(2, len(cores)))
	if cores == nil || h.LogicalCPUs < 2 {
		return nil
	}
	if !hasSiblings(cores[0]) {
		slices.Reverse(cores)
	}
	placements := map[string][]int{record.OneThread: cores[0][:1], record.OneCore: cores[0][:2]}
	if len(cores) > 1 {
		placements[record.TwoCores] = []int{cores[0][0], cores[1][0]}
	}
	return placements
}

func largeCores(h record.Host) [][]int {
	return slices.Clone(h.Topology[:max(0, len(h.Topology)-h.SmallCores)])
}

func hasSiblings(core []int) bool { return len(core) > 1 }

// closest returns n of the cores, at least one of them with hyperthreads, or nil. It sorts
// the cores by node and cache, and takes the first n in a row that span the fewest of those.
func closest(l record.Locality, cores [][]int, n int) (best [][]int) {
	slices.SortStableFunc(cores, func(a, b []int) int {
		return cmp.Or(groupOf(l.Nodes, a[0])-groupOf(l.Nodes, b[0]), groupOf(l.Caches, a[0])-groupOf(l.Caches, b[0]))
	})
	spread := func(cores [][]int) []int {
		cpus := slices.Concat(cores...)
		return []int{spanned(l.Nodes, cpus), spanned(l.Caches, cpus)}
	}
	for end := n; end <= len(cores); end++ {
		row := cores[end-n : end]
		if slices.ContainsFunc(row, hasSiblings) && (best == nil || slices.Compare(spread(row), spread(best)) < 0) {
			best = row
		}
	}
	return best
}

func groupOf(groups [][]int, cpu int) int {
	return slices.IndexFunc(groups, func(group []int) bool { return slices.Contains(group, cpu) })
}

// spanned counts the groups that hold any of the CPUs.
func spanned(groups [][]int, cpus []int) int {
	return len(list.Groups(cpus, func(cpu int) int { return groupOf(groups, cpu) }))
}

// Scattered returns a warning if the cores of a placement, in any sitting, were not
// within one memory node and one last-level cache as the paper's are. Otherwise it returns "".
func Scattered(m record.Manifest, placement string) string {
	nodes, caches := 1, 1
	for _, l := range append(list.Map(m.Sittings, func(s record.Sitting) record.Locality { return s.Locality }), m.Host.Locality) {
		nodes, caches = max(nodes, spanned(l.Nodes, l.Pinned[placement])), max(caches, spanned(l.Caches, l.Pinned[placement]))
	}
	const warning = "The %s span %d %s, where the paper's cores share one. The host offers no closer ones."
	cores := strings.ReplaceAll(placement, "-", " ")
	switch {
	case nodes > 1:
		return fmt.Sprintf(warning, cores, nodes, "memory nodes")
	case caches > 1:
		return fmt.Sprintf(warning, cores, caches, "last-level caches")
	}
	return ""
}
