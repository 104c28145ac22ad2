package analysis

import (
	"fmt"
	"slices"

	"github.com/parallelddm/parallel-ddm/ddm/workload"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// checkCounts fails if the counts of cores and logical CPUs, on which verdicts
// depend, are not those of the topology under the quota.
func checkCounts(h record.Host) error {
	if len(h.Topology) == 0 {
		return nil
	}
	cpus := slices.Sorted(slices.Values(slices.Concat(h.Topology...)))
	logical := len(cpus)
	if len(slices.Compact(cpus)) < logical || slices.ContainsFunc(h.Topology, func(core []int) bool { return len(core) == 0 }) {
		return fmt.Errorf("the topology %v has an empty core, or names a CPU twice", h.Topology)
	}
	if h.CPUQuota > 0 {
		logical = min(logical, max(1, int(h.CPUQuota)))
	}
	if cores := min(len(h.Topology), logical); h.Cores != cores || h.LogicalCPUs != logical {
		return fmt.Errorf("it counts %d cores and %d logical CPUs, but its topology and quota give %d and %d", h.Cores, h.LogicalCPUs, cores, logical)
	}
	if h.SmallCores < 0 || h.SmallCores >= len(h.Topology) {
		return fmt.Errorf("it counts %d small cores among the %d of its topology", h.SmallCores, len(h.Topology))
	}
	return nil
}

// checkAnswers fails if rows of one workload disagree, or a row has a number of
// pairs that its workload cannot have. Its error starts with the line.
func checkAnswers(rows []record.Row) error {
	first := map[record.Key]int{}
	for i, row := range rows {
		if row.Status != record.OK {
			continue
		}
		const firstLine = 2
		input := record.Key{Run: row.Run, Point: record.Point{Workload: row.Workload, Dims: row.Dims, Extents: row.Extents, Alpha: row.Alpha, Moved: row.Moved}}
		if k, seen := first[input]; !seen {
			first[input] = i
		} else if other := rows[k]; other.Pairs != row.Pairs || other.Checksum != row.Checksum {
			return fmt.Errorf("%d: has %d pairs with the checksum %#016x, but line %d has %d with %#016x for the same workload",
				i+firstLine, row.Pairs, row.Checksum, k+firstLine, other.Pairs, other.Checksum)
		}
		// Some rows have no other to agree with. Chance moves a count by about its square root, so this margin is ample.
		if expected := expectedPairs(row.Point); expected > 0 && (float64(row.Pairs) < expected/2-20 || float64(row.Pairs) > 2*expected+20) {
			return fmt.Errorf("%d: has %d pairs, but its workload has about %.0f", i+firstLine, row.Pairs, expected)
		}
	}
	return nil
}

// expectedPairs is the mean number of pairs in the paper's workload, and 0 for any other.
func expectedPairs(p record.Point) float64 {
	if p.Workload != record.Uniform || p.Dims != 1 {
		return 0
	}
	return workload.Spec{Extents: p.Extents, Alpha: p.Alpha}.ExpectedPairs()
}
