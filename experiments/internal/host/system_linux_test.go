package host

import (
	"io/fs"
	"slices"
	"strconv"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// masks returns the distinct affinity masks of this process's threads.
func masks(t *testing.T) (lists []string) {
	files, err := fs.Glob(root(), "proc/self/task/*/status")
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range files {
		if list := field(root().text(name), "Cpus_allowed_list"); list != "" && !slices.Contains(lists, list) {
			lists = append(lists, list)
		}
	}
	return lists
}

func TestPinnedConfinesEveryThreadAndRestores(t *testing.T) {
	topology, before := Describe().Topology, masks(t)
	if len(topology) == 0 {
		t.Skip("the topology is hidden")
	}
	cpu := topology[len(topology)-1][0]
	var during []string
	if err := Pinned([]int{cpu}, func() error { during = masks(t); return nil }); err != nil {
		t.Fatal(err)
	}
	if after := masks(t); !slices.Equal(during, []string{strconv.Itoa(cpu)}) || !slices.Equal(after, before) {
		t.Errorf("masks %v before, %v when pinned to %d, %v after", before, during, cpu, after)
	}
	if err := Pinned(nil, func() error { t.Error("ran on no CPU"); return nil }); err == nil {
		t.Error("pinning to no CPU gave no error")
	}
}

func TestPeakGrowthSeesMemoryThatIsGoneAgain(t *testing.T) {
	touch := func(size int) func() {
		return func() {
			pages, err := unix.Mmap(-1, 0, size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_ANON|unix.MAP_PRIVATE|unix.MAP_POPULATE)
			if err != nil {
				t.Fatal(err)
			}
			_ = unix.Munmap(pages)
		}
	}
	large, small := PeakGrowth(touch(32<<20)), PeakGrowth(touch(4096))
	if large == record.NoPeak {
		t.Skip("the peak cannot be reset here")
	}
	if large < 24<<20 || small > 16<<20 {
		t.Errorf("32 MiB raised the peak by %d bytes, and then 4 KiB by %d", large, small)
	}
}

func TestTheProbeTimesRealCPUsAndUnpinsItsThreads(t *testing.T) {
	h, before := Describe(), masks(t)
	if len(h.Topology) == 0 || h.LogicalCPUs < 2 {
		t.Skip("needs two CPUs that threads can be pinned to")
	}
	round, err := loopTimer(timeLoop).round(pairsToProbe(h)[0].CPUs)
	if err != nil || round.alone <= 0 || round.together <= 0 {
		t.Errorf("got %+v, %v", round, err)
	}
	const absent = 1023
	if _, err := loopTimer(timeLoop).round([2]int{h.Topology[0][0], absent}); err == nil {
		t.Error("a CPU that is not there gave no error")
	}
	if after := masks(t); !slices.Equal(after, before) {
		t.Errorf("masks %v before, and %v after", before, after)
	}
}
