package host

import (
	"slices"
	"strings"
)

// Values of record.Host.Hypervisor that are not names.
const (
	noHypervisor           = "none"
	unidentifiedHypervisor = "unidentified"
	unknownHypervisor      = "unknown"
)

// hypervisor names the hypervisor by the traces that it leaves in the kernel's files.
func (l linux) hypervisor() string {
	const (
		kernel = "proc/sys/kernel/osrelease"
		clocks = "sys/devices/system/clocksource/clocksource0/available_clocksource"
		vendor = "sys/class/dmi/id/sys_vendor"
		model  = "sys/class/dmi/id/product_name"
	)
	// Only x86 has these flags. Its word settles it, since clouds put their name on real machines too.
	flags := strings.Fields(field(l.text("proc/cpuinfo"), "flags"))
	flagged := slices.Contains(flags, "hypervisor")
	if len(flags) > 0 && !flagged {
		return noHypervisor
	}
	// The more exact traces come first: WSL2 is Hyper-V, and VirtualBox can offer KVM's clock.
	for _, trace := range []struct{ file, text, name string }{
		{kernel, "WSL2", "WSL2"},
		{kernel, "microsoft-standard", "WSL2"},
		{model, "VirtualBox", "VirtualBox"},
		{vendor, "VMware", "VMware"},
		{vendor, "Parallels", "Parallels"},
		{model, "Apple Virtualization", "Apple Virtualization"},
		{"sys/hypervisor/type", "xen", "Xen"},
		{clocks, "kvm-clock", "KVM"},
		{clocks, "hyperv", "Hyper-V"},
		{model, "KVM", "KVM"},
		{vendor, "QEMU", "QEMU"},
	} {
		if strings.Contains(l.text(trace.file), trace.text) {
			return trace.name
		}
	}
	if flagged {
		return unidentifiedHypervisor
	}
	return unknownHypervisor
}
