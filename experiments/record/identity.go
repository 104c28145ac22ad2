package record

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// differences lists, a line each, why rows measured as want do not belong with those of m.
func (m Manifest) differences(want Manifest) string {
	// A kernel update moves the count of installed memory a little.
	if math.Abs(float64(m.Host.MemoryBytes-want.Host.MemoryBytes)) < 0.02*float64(m.Host.MemoryBytes) {
		want.Host.MemoryBytes = m.Host.MemoryBytes
	}
	var list strings.Builder
	there, here := m.identity(), want.identity()
	for i := range there {
		if there[i] != here[i] {
			fmt.Fprintf(&list, "  %s: %s in the folder, %s now\n", there[i].name, there[i].value, here[i].value)
		}
	}
	return list.String()
}

type trait struct{ name, value string }

// identity leaves out the commit: one that gives the same executable measures the same.
func (m Manifest) identity() []trait {
	return []trait{
		{"format", fmt.Sprint("version ", m.Version)},
		{"profile", m.Settings.Profile},
		{"seed", fmt.Sprint(m.Settings.Seed)},
		{"sizes", override(len(m.Settings.Sizes) > 0, fmt.Sprint(m.Settings.Sizes))},
		{"threads", override(len(m.Settings.Threads) > 0, fmt.Sprint(m.Settings.Threads))},
		{"build", fmt.Sprintf("executable %.16s", m.Build.Executable)},
		{"vector path", m.Build.VectorPath},
		{"system", m.Host.OS + "/" + m.Host.Arch},
		{"CPU", fmt.Sprintf("%q", m.Host.CPU)},
		{"cores", fmt.Sprint(m.Host.Cores)},
		{"logical CPUs", fmt.Sprint(m.Host.LogicalCPUs)},
		{"logical CPUs by core", fmt.Sprint(shape(m.Host.Topology))},
		{"small cores", fmt.Sprint(m.Host.SmallCores)},
		{"hypervisor", fmt.Sprintf("%q", m.Host.Hypervisor)},
		{"page size", fmt.Sprint(m.Host.PageBytes, " bytes")},
		{"huge pages", fmt.Sprintf("%q", m.Host.HugePages)},
		{"CPU quota", fmt.Sprint(m.Host.CPUQuota)},
		{"memory limit", fmt.Sprint(m.Host.MemoryLimitBytes, " bytes")},
		{"memory", fmt.Sprint(m.Host.MemoryBytes, " bytes")},
	}
}

func override(set bool, value string) string {
	if set {
		return value
	}
	return "the profile's"
}

// shape leaves out the CPUs' numbers, which change when a cluster job is requeued.
func shape(topology [][]int) []int {
	sizes := make([]int, len(topology))
	for i, core := range topology {
		sizes[i] = len(core)
	}
	return slices.Sorted(slices.Values(sizes))
}
