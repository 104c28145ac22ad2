package host

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// A place is where a core lies. Caches are numbered across the whole machine.
type place struct{ socket, node, cache, megahertz int }

// server lays out a machine on which core k has the CPUs k and k+cores.
func server(allowed string, cores int, placeOf func(core int) place) files {
	siblings := make([]string, 2*cores)
	for cpu := range siblings {
		siblings[cpu] = fmt.Sprintf("%d,%d", cpu%cores, cpu%cores+cores)
	}
	f, sharers := machine(allowed, siblings...), map[int][]string{}
	for core := range cores {
		sharers[placeOf(core).cache] = append(sharers[placeOf(core).cache], siblings[core])
	}
	for cpu := range siblings {
		p := placeOf(cpu % cores)
		f.with(
			cpuPath(cpu, socketFile), fmt.Sprint(p.socket),
			cpuPath(cpu, frequencyFile), fmt.Sprint(1000*p.megahertz),
			cpuPath(cpu, fmt.Sprint("node", p.node)), "",
			cpuPath(cpu, "cache/index2/shared_cpu_list"), siblings[cpu],
			cpuPath(cpu, "cache/index3/shared_cpu_list"), strings.Join(sharers[p.cache], ","))
	}
	return f
}

// threadripper is written after the PRO 7975WX of open-mpi/hwloc issue 690: 16 cores report
// 5352 MHz, and each of the others about 160 more than the one before. Eight share a cache.
func threadripper(core int) place {
	return place{cache: core / 8, megahertz: 5352 + 161*max(0, core-15)}
}

func TestKindsOfCoreDifferByAGap(t *testing.T) {
	threeKinds := func(allowed string) files {
		return machine(allowed, "0", "1", "2", "3", "4").withEach(capacityFile, "250", "250", "620", "620", "1024")
	}
	dense := func(core int) place { return place{megahertz: []int{5157, 5000, 4840, 4680, 3289}[min(core, 4)]} }
	for name, c := range map[string]struct {
		files files
		small int
	}{
		"a ladder":                        {server("0-63", 32, threadripper), 0},
		"a mask with the ladder's ends":   {server("0-1,30-31", 32, threadripper), 0},
		"a ladder, and then a gap":        {server("0-23", 12, dense), 8},
		"three kinds":                     {threeKinds("0-4"), 4},
		"a mask with the two lower kinds": {threeKinds("0-3"), 2},
	} {
		if got := c.files.linux().describe().SmallCores; got != c.small {
			t.Errorf("%s: %d small cores, want %d", name, got, c.small)
		}
	}
}

func TestPinnedCoresAreAsCloseAsTheHostAllows(t *testing.T) {
	// A Xeon with sub-NUMA clustering: nodes of 0,4,8,... and 2,6,10,... share the first socket's cache.
	clustered := func(core int) place { return place{socket: core % 2, node: core % 4, cache: core % 2} }
	sockets := func(core int) place { return place{socket: core / 8, node: core / 8, cache: core / 8} }
	hiddenNodes := func(core int) place { return place{socket: core / 8} }
	threes := func(core int) place { return place{cache: core / 3} } // a Ryzen 3900X
	for name, c := range map[string]struct {
		files                   files
		two, four               []int // the first CPU of each core
		twoWarning, fourWarning string
	}{
		"nodes within a socket":       {server("0-31", 16, clustered), []int{0, 4}, []int{0, 4, 8, 12}, "", ""},
		"a mask of one and seven":     {server("7-14,23-30", 16, sockets), []int{8, 9}, []int{8, 9, 10, 11}, "", ""},
		"the same, with nodes hidden": {server("7-14,23-30", 16, hiddenNodes), []int{8, 9}, []int{8, 9, 10, 11}, "", ""},
		"a ladder":                    {server("0-63", 32, threadripper), []int{31, 30}, []int{31, 30, 29, 28}, "", ""},
		"the best core is by itself":  {server("0-3,31-35,63", 32, threadripper), []int{0, 1}, []int{0, 1, 2, 3}, "", ""},
		"three cores to a cache":      {server("0-23", 12, threes), []int{0, 1}, []int{0, 1, 2, 3}, "", "The four cores span 2 last-level caches"},
		"a mask of three and three":   {server("5-10,21-26", 16, sockets), []int{5, 6}, []int{5, 6, 7, 8}, "", "The four cores span 2 memory nodes"},
		"a mask of two and two":       {server("6-9,22-25", 16, sockets), []int{6, 7}, []int{6, 7, 8, 9}, "", "The four cores span 2 memory nodes"},
		"a mask of one and one":       {server("7-8,23-24", 16, sockets), []int{7, 8}, nil, "The two cores span 2 memory nodes", ""},
	} {
		h := complete(c.files.linux().describe(), 1)
		var four []int
		for core := range slices.Chunk(h.Pinned[FourCoresPlacement], 2) {
			four = append(four, core[0])
		}
		if two := Placements(h)[record.TwoCores]; !slices.Equal(two, c.two) || !slices.Equal(four, c.four) {
			t.Errorf("%s: chose %v and %v, want %v and %v", name, two, four, c.two, c.four)
		}
		if !slices.Equal(h.Pinned[record.TwoCores], c.two) || !LikePapers(h) && !slices.Equal(FourCores(h), h.Pinned[FourCoresPlacement]) {
			t.Errorf("%s: recorded %v, which are not the CPUs that are used", name, h.Pinned)
		}
		for placement, want := range map[string]string{record.TwoCores: c.twoWarning, FourCoresPlacement: c.fourWarning} {
			if got, _, _ := strings.Cut(Scattered(record.Manifest{Host: h}, placement), ","); got != want {
				t.Errorf("%s: got the warning %q, want %q", name, got, want)
			}
		}
	}
}

func TestALaterSittingOnScatteredCoresIsWarnedOf(t *testing.T) {
	job := func(mask string) record.Host { // on a cluster, which may give it other CPUs when it is queued again
		return complete(server(mask, 16, func(core int) place { return place{socket: core / 8} }).linux().describe(), 1)
	}
	m := record.Manifest{Host: job("0-1,16-17"), Sittings: []record.Sitting{{}, {Locality: job("2-3,18-19").Locality}}}
	if warning := Scattered(m, record.TwoCores); warning != "" {
		t.Errorf("within a socket: %q", warning)
	}
	m.Sittings = append(m.Sittings, record.Sitting{Locality: job("7-8,23-24").Locality})
	if warning := Scattered(m, record.TwoCores); !strings.Contains(warning, "2 memory nodes") {
		t.Errorf("across sockets: %q", warning)
	}
}
