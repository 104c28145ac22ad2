package host

import (
	"encoding/binary"
	"fmt"
	"reflect"
	"slices"
	"testing"
	"testing/fstest"

	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// files is the content of a machine's proc and sys, by path.
type files map[string]string

func (f files) linux() linux {
	root := fstest.MapFS{}
	for name, content := range f {
		root[name] = &fstest.MapFile{Data: []byte(content + "\n")}
	}
	return linux{root}
}

// machine lays out the files as the kernel does, given each CPU's thread_siblings_list.
func machine(allowed string, siblings ...string) files {
	f := files{
		"proc/cpuinfo":                  "processor\t: 0\nmodel\t\t: 42\nmodel name\t: Intel(R) Core(TM) i7-2600 CPU @ 3.40GHz",
		"proc/meminfo":                  "MemTotal:       16000000 kB\nMemFree:         1000000 kB\nMemAvailable:   12000000 kB",
		"proc/self/status":              "Name:\tmeasure\nCpus_allowed:\tff\nCpus_allowed_list:\t" + allowed,
		"sys/devices/system/cpu/online": fmt.Sprintf("0-%d", len(siblings)-1),
	}
	for cpu, list := range siblings {
		f[fmt.Sprintf("sys/devices/system/cpu/cpu%d/topology/thread_siblings_list", cpu)] = list
	}
	return f
}

func (f files) with(pairs ...string) files {
	for pair := range slices.Chunk(pairs, 2) {
		f[pair[0]] = pair[1]
	}
	return f
}

func (f files) withEach(name string, values ...string) files {
	for cpu, value := range values {
		f[fmt.Sprintf("sys/devices/system/cpu/cpu%d/%s", cpu, name)] = value
	}
	return f
}

func papersMachine(allowed string) files {
	return machine(allowed, "0,4", "1,5", "2,6", "3,7", "0,4", "1,5", "2,6", "3,7")
}

func TestTopology(t *testing.T) {
	for name, c := range map[string]struct {
		files             files
		cores, logical    int
		topology          [][]int
		oneCore, twoCores []int
	}{
		"4 cores, 8 threads": {papersMachine("0-7"), 4, 8, [][]int{{0, 4}, {1, 5}, {2, 6}, {3, 7}}, []int{0, 4}, []int{0, 1}},
		"no siblings":        {machine("0-1", "0", "1"), 2, 2, [][]int{{0}, {1}}, nil, nil},
		"one core":           {machine("0-1", "0-1", "0-1"), 1, 2, [][]int{{0, 1}}, []int{0, 1}, nil},
		"two sockets, whose core ids repeat": {
			papersMachine("0-7").withEach("topology/core_id", "0", "0", "1", "1", "0", "0", "1", "1").
				withEach("topology/physical_package_id", "0", "1", "0", "1", "0", "1", "0", "1"),
			4, 8, [][]int{{0, 4}, {2, 6}, {1, 5}, {3, 7}}, []int{0, 4}, []int{0, 2},
		},
		"hybrid": {
			machine("0-7", "0-1", "0-1", "2-3", "2-3", "4", "5", "6", "7").
				withEach("cpufreq/cpuinfo_max_freq", "4400000", "4400000", "4700000", "4700000", "3300000", "3300000", "3300000", "3300000"),
			6, 8, [][]int{{2, 3}, {0, 1}, {4}, {5}, {6}, {7}}, []int{2, 3}, []int{2, 0},
		},
		"big and little": {
			machine("0-3", "0", "1", "2", "3").withEach("cpu_capacity", "414", "414", "1024", "1024"),
			4, 4, [][]int{{2}, {3}, {0}, {1}}, nil, nil,
		},
		"cpuset":                  {papersMachine("1-2,6"), 2, 3, [][]int{{1}, {2, 6}}, []int{2, 6}, []int{2, 1}},
		"cpuset without siblings": {papersMachine("0-3"), 4, 4, [][]int{{0}, {1}, {2}, {3}}, nil, nil},
		"mask beyond the online":  {machine("0-127", "0", "1"), 2, 2, [][]int{{0}, {1}}, nil, nil},
		"topology hidden":         {machine("0-2", "", "", ""), 3, 3, nil, nil, nil},
		"quota of less than one CPU": {
			papersMachine("0,4").with("proc/self/cgroup", "0::/", "sys/fs/cgroup/cpu.max", "50000 100000"),
			1, 1, [][]int{{0, 4}}, nil, nil,
		},
	} {
		h := complete(c.files.linux().describe(), 3)
		if h.Cores != c.cores || h.LogicalCPUs != c.logical || !reflect.DeepEqual(h.Topology, c.topology) {
			t.Errorf("%s: %d cores, %d CPUs, %v; want %d, %d, %v", name, h.Cores, h.LogicalCPUs, h.Topology, c.cores, c.logical, c.topology)
		}
		if got := Placements(h); !slices.Equal(got[record.OneCore], c.oneCore) || !slices.Equal(got[record.TwoCores], c.twoCores) {
			t.Errorf("%s: placements %v; want %v on one core and %v on two", name, got, c.oneCore, c.twoCores)
		}
	}
}

func TestLimits(t *testing.T) {
	const free = 12_000_000 << 10
	for name, c := range map[string]struct {
		files            []string
		quota            float64
		logical          int
		limit, available int64
	}{
		"none": {nil, 0, 8, 0, free},
		"version 2, tighter in an ancestor": {[]string{
			"proc/self/cgroup", "0::/a/b",
			"sys/fs/cgroup/a/b/cpu.max", "600000 100000", "sys/fs/cgroup/a/cpu.max", "250000 100000",
			"sys/fs/cgroup/a/b/memory.max", "8000", "sys/fs/cgroup/a/memory.max", "4000", "sys/fs/cgroup/a/memory.current", "1500",
			"sys/fs/cgroup/a/memory.stat", "anon 500\ninactive_file 700\nactive_file 300",
		}, 2.5, 2, 4000, 3500},
		"limit above the machine": {[]string{"proc/self/cgroup", "0::/", "sys/fs/cgroup/memory.max", "64000000000"}, 0, 8, 64e9, free},
	} {
		h := complete(papersMachine("0-7").with(c.files...).linux().describe(), 8)
		if h.CPUQuota != c.quota || h.LogicalCPUs != c.logical || h.MemoryLimitBytes != c.limit || h.AvailableBytes != c.available {
			t.Errorf("%s: got %+v; want quota %g, %d CPUs, limit %d, %d available", name, h, c.quota, c.logical, c.limit, c.available)
		}
	}
}

func TestLinuxDetails(t *testing.T) {
	l := papersMachine("0-7").with("proc/loadavg", "0.50 1.25 2.00 1/99 1234").linux()
	if h := l.describe(); h.CPU != "Intel(R) Core(TM) i7-2600 CPU @ 3.40GHz" || h.MemoryBytes != 16_000_000<<10 {
		t.Errorf("got %+v", h)
	}
	if load := l.load(); !slices.Equal(load, []float64{0.5, 1.25, 2}) {
		t.Errorf("load %v", load)
	}
	arm := files{"proc/cpuinfo": "processor\t: 0\nCPU implementer\t: 0x41\nCPU part\t: 0xd0c"}.linux()
	if h := complete(arm.describe(), 2); h.CPU != "ARM implementer 0x41, part 0xd0c" || h.Cores != 2 || h.AvailableBytes != assumedMemory || arm.load() != nil {
		t.Errorf("with next to no files, got %+v", h)
	}
}

func TestSysctl(t *testing.T) {
	order := binary.LittleEndian
	load := order.AppendUint32(order.AppendUint32(order.AppendUint32(nil, 1024), 2048), 5120)
	values := map[string][]byte{
		"machdep.cpu.brand_string": []byte("Intel(R) Core(TM) i7-9750H CPU @ 2.60GHz\x00"),
		"hw.physicalcpu":           order.AppendUint32(nil, 6),
		"hw.logicalcpu":            order.AppendUint32(nil, 12),
		"kern.hv_vmm_present":      order.AppendUint32(nil, 0),
		"hw.memsize":               order.AppendUint64(nil, 24<<30),
		"vm.loadavg":               order.AppendUint64(order.AppendUint32(load, 0), 2048),
	}
	mac := darwin(func(name string) []byte { return values[name] })
	want := record.Host{CPU: "Intel(R) Core(TM) i7-9750H CPU @ 2.60GHz", Cores: 6, LogicalCPUs: 12, MemoryBytes: 24 << 30, AvailableBytes: 16 << 30, Hypervisor: "none"}
	if h := mac.describe(); !reflect.DeepEqual(h, want) || Placements(h) != nil {
		t.Errorf("got %+v, want %+v and no placements", h, want)
	}
	if got := mac.load(); !slices.Equal(got, []float64{0.5, 1, 2.5}) {
		t.Errorf("load %v", got)
	}
}

func TestGenerationsOfOneNameAreToldApart(t *testing.T) {
	for model, want := range map[string]string{"1": "AMD EPYC, family 25 model 1", "17": "AMD EPYC, family 25 model 17"} {
		info := "cpu family\t: 25\nmodel\t\t: " + model + "\nmodel name\t: AMD EPYC"
		if got := (files{"proc/cpuinfo": info}).linux().describe().CPU; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestHypervisor(t *testing.T) {
	const (
		info, kernel = "proc/cpuinfo", "proc/sys/kernel/osrelease"
		clocks       = "sys/devices/system/clocksource/clocksource0/available_clocksource"
		guest        = "flags\t\t: fpu hypervisor avx2"
	)
	for _, c := range []struct {
		want  string
		files files
	}{
		{"none", files{info: "flags\t\t: fpu avx2", "sys/class/dmi/id/sys_vendor": "QEMU"}},
		{"WSL2", files{info: guest, kernel: "5.15.167.4-microsoft-standard-WSL2", clocks: "tsc hyperv_clocksource_tsc_page"}},
		{"WSL2", files{kernel: "4.19.128-microsoft-standard"}},
		{"Hyper-V", files{info: guest, kernel: "6.8.0-1021-azure", clocks: "tsc hyperv_clocksource_tsc_page"}},
		{"KVM", files{info: guest, clocks: "tsc kvm-clock"}},
		{"VirtualBox", files{info: guest, clocks: "kvm-clock", "sys/class/dmi/id/product_name": "VirtualBox"}},
		{"unidentified", files{info: guest}},
		{"unknown", files{info: "Features\t: fp asimd"}},
	} {
		if got := c.files.linux().describe().Hypervisor; got != c.want {
			t.Errorf("%v: got %q, want %q", c.files, got, c.want)
		}
	}
}

func TestHugePages(t *testing.T) {
	for content, want := range map[string]string{"[always] madvise never": "always", "always [madvise] never": "madvise", "always madvise [never]": "never", "": "unavailable"} {
		h := complete(files{"sys/kernel/mm/transparent_hugepage/enabled": content}.linux().describe(), 1)
		if h.HugePages != want || OffersHugePages(h.HugePages) != (want == "always" || want == "madvise") {
			t.Errorf("%q: got %q, want %q", content, h.HugePages, want)
		}
	}
}

func TestLargeAndSmallCores(t *testing.T) {
	// Six cores with hyperthreads, and then two without.
	intel := func(allowed string) files {
		return machine(allowed, "0-1", "0-1", "2-3", "2-3", "4-5", "4-5", "6-7", "6-7", "8-9", "8-9", "10-11", "10-11", "12", "13").
			with("sys/devices/cpu_atom/cpus", "12-13")
	}
	quota := func(cpus string) files {
		return intel("0-13").with("proc/self/cgroup", "0::/", "sys/fs/cgroup/cpu.max", cpus+"00000 100000")
	}
	firstEight := []int{0, 1, 2, 3, 4, 5, 6, 7}
	for name, c := range map[string]struct {
		files     files
		small     int
		fourCores []int
	}{
		"Intel's hybrid":       {intel("0-13"), 2, firstEight},
		"four large, 2 small":  {intel("4-13"), 2, []int{4, 5, 6, 7, 8, 9, 10, 11}},
		"three large, 2 small": {intel("6-13"), 2, nil},
		"only the small":       {intel("12-13"), 0, nil},
		"a sibling is missing": {intel("1-11"), 0, []int{2, 3, 4, 5, 6, 7, 8, 9}},
		"a quota of 8":         {quota("8"), 2, firstEight},
		"a quota of 6":         {quota("6"), 2, nil},
		"the paper's own":      {papersMachine("0-7"), 0, nil},
		"ARM":                  {machine("0-3", "0", "1", "2", "3").withEach("cpu_capacity", "414", "414", "414", "1024"), 3, nil},
		"favoured cores":       {machine("0-1", "0", "1").withEach("cpufreq/cpuinfo_max_freq", "4400000", "4700000"), 0, nil},
		"slower cores":         {machine("0-1", "0", "1").withEach("cpufreq/cpuinfo_max_freq", "3300000", "5100000"), 1, nil},
	} {
		h := complete(c.files.linux().describe(), 1)
		if got := FourCores(h); h.SmallCores != c.small || !slices.Equal(got, c.fourCores) {
			t.Errorf("%s: %d small cores, and four cores are %v; want %d and %v", name, h.SmallCores, got, c.small, c.fourCores)
		}
	}
}

func TestAllButAMacsFirstLevelAreSmall(t *testing.T) {
	for small, levels := range map[int][]byte{0: {6}, 4: {8, 4}, 10: {2, 4, 6}} {
		values := map[string][]byte{"hw.nperflevels": {byte(len(levels))}, "hw.physicalcpu": {0}}
		for level, cores := range levels {
			values[fmt.Sprintf("hw.perflevel%d.physicalcpu", level)] = []byte{cores}
			values["hw.physicalcpu"][0] += cores
		}
		if got := darwin(func(name string) []byte { return values[name] }).describe().SmallCores; got != small {
			t.Errorf("levels of %v cores: %d small ones, want %d", levels, got, small)
		}
	}
}

func TestLimitsOnAddresses(t *testing.T) {
	const status = "Cpus_allowed_list:\t0-7\nVmSize:\t 1000 kB\nVmData:\t 100 kB"
	for name, c := range map[string]struct {
		files []string
		left  int64
	}{
		"ulimit -v": {[]string{"proc/self/limits", "Max data size  unlimited  unlimited  bytes\nMax address space  4096000  unlimited  bytes"}, 3000 << 10},
		"ulimit -d": {[]string{"proc/self/limits", "Max data size  409600  unlimited  bytes"}, 300 << 10},
		"no overcommit": {[]string{
			"proc/sys/vm/overcommit_memory", "2", "proc/meminfo", "MemAvailable: 9000 kB\nCommitLimit: 800 kB\nCommitted_AS: 200 kB",
		}, 600 << 10},
	} {
		if h := papersMachine("0-7").with("proc/self/status", status).with(c.files...).linux().describe(); h.AvailableBytes != c.left/3*2 {
			t.Errorf("%s: %d bytes available, want %d", name, h.AvailableBytes, c.left/3*2)
		}
	}
}

func TestOtherWorkLeavesOutOurOwnAndOtherCPUs(t *testing.T) {
	l := files{
		"proc/stat":      "cpu  9 9 9 9 9 9 9 9 0 0\ncpu0 500 20 80 7000 1 1 1 4 0 0\ncpu1 900 0 0 0 0 0 0 0 0 0\ncpu2 100 0 0 9 0 0 0 0 0 0",
		"proc/self/stat": "7 (a b) c) R 1 7 7 0 -1 0 0 0 0 0 400 60 30 10 20 0",
	}.linux()
	if ticks, known := l.otherTicks([]int{0, 2}); ticks != 704-500 || !known {
		t.Errorf("%d ticks, known: %t", ticks, known)
	}
	if _, known := l.otherTicks([]int{3}); known {
		t.Error("the work of a CPU that is not listed is known")
	}
}
