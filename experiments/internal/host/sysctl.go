package host

import (
	"cmp"
	"encoding/binary"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// darwin returns the raw value of a macOS sysctl, real or recorded.
type darwin func(name string) []byte

func (d darwin) describe() record.Host {
	memory := d.number("hw.memsize")
	cores := d.number("hw.physicalcpu")
	large := cmp.Or(d.number("hw.perflevel0.physicalcpu"), cores) // the first of up to three performance levels
	return record.Host{
		CPU:         strings.Trim(string(d("machdep.cpu.brand_string")), "\x00 "),
		Cores:       int(cores),
		LogicalCPUs: int(d.number("hw.logicalcpu")),
		SmallCores:  int(cores - large),
		Hypervisor:  d.hypervisor(),
		MemoryBytes: memory,
		// macOS compresses and swaps on demand, so its count of free pages says little.
		AvailableBytes: memory / 3 * 2,
	}
}

func (d darwin) hypervisor() string {
	const present = "kern.hv_vmm_present"
	switch {
	case len(d(present)) == 0:
		return unknownHypervisor
	case d.number(present) == 0:
		return noHypervisor
	}
	return unidentifiedHypervisor
}

func (d darwin) number(name string) int64 {
	var padded [8]byte
	copy(padded[:], d(name))
	return int64(binary.LittleEndian.Uint64(padded[:]))
}

// load decodes struct loadavg: three fixed-point uint32, padding, and their scale.
func (d darwin) load() []float64 {
	raw := d("vm.loadavg")
	if len(raw) != 24 {
		return nil
	}
	load := make([]float64, 3)
	for i := range load {
		load[i] = float64(binary.LittleEndian.Uint32(raw[4*i:])) / float64(max(1, binary.LittleEndian.Uint64(raw[16:])))
	}
	return load
}
