package host

import (
	"slices"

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

// FourCores returns the logical CPUs of four like cores with two hyperthreads
// each, if h has those and more. A quota must give all eight their full time.
func FourCores(h record.Host) (cpus []int) {
	for _, core := range largeCores(h) {
		if len(core) > 1 && len(cpus) < PaperCPUs {
			cpus = append(cpus, core[:2]...)
		}
	}
	if len(cpus) < PaperCPUs || h.LogicalCPUs < PaperCPUs || LikePapers(h) {
		return nil
	}
	return cpus
}

func largeCores(h record.Host) [][]int { return h.Topology[:max(0, len(h.Topology)-h.SmallCores)] }

// Placements returns the logical CPUs for each value of the pinning column
// that h can offer. It is empty unless a large core has two hyperthreads.
func Placements(h record.Host) map[string][]int {
	cores := largeCores(h)
	i := slices.IndexFunc(cores, func(core []int) bool { return len(core) > 1 })
	if i < 0 || h.LogicalCPUs < 2 {
		return nil
	}
	first := cores[i]
	placements := map[string][]int{record.OneThread: first[:1], record.OneCore: first[:2]}
	// The topology is ordered by socket and speed, so the first other core is the most alike.
	if other := slices.IndexFunc(cores, func(core []int) bool { return core[0] != first[0] }); other >= 0 {
		placements[record.TwoCores] = []int{first[0], cores[other][0]}
	}
	return placements
}
