package experiments

import (
	"fmt"
	"io"
	"time"

	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// announce says what is about to be measured, on what, and what could distort it.
func announce(messages io.Writer, folder *record.Folder, o Options, h record.Host) {
	m := folder.Manifest()
	if folder.Displaced != "" {
		fmt.Fprintf(messages, "The earlier run is now in %s.\n", folder.Displaced)
	}
	verb := "Measuring"
	if o.Plan {
		verb = "Planning"
	} else if len(m.Sittings) > 1 {
		verb = "Resuming"
	}
	limit := "no time limit"
	if budget, _ := folder.Budget(); budget < maxBudget.Seconds() {
		limit = fmt.Sprint("a budget of ", time.Duration(budget*float64(time.Second)))
	}
	fmt.Fprintf(messages, "%s profile %s in %s, with %s.\n", verb, m.Settings.Profile, o.Dir, limit)
	fmt.Fprintf(messages, "%s (%s); cores: %d, logical CPUs: %d, free memory: %.1f GB.\n",
		h.CPU, m.Build.VectorPath, h.Cores, h.LogicalCPUs, float64(h.AvailableBytes)/1e9)
	fmt.Fprintf(messages, "Huge pages: %s; hypervisor: %s; topology probe: %s, because %s.\n", h.HugePages, h.Hypervisor, m.Probe.Outcome, m.Probe.Reason)
	if host.UnderQuota(h) {
		fmt.Fprintf(messages, "A CPU quota limits time, not CPUs, so C8 cannot be tested: %s.\n", host.QuotaRemedy)
	}
	for _, placement := range []string{record.TwoCores, host.FourCoresPlacement} {
		if warning := host.Scattered(m, placement); warning != "" {
			fmt.Fprintln(messages, warning)
		}
	}
	if load := m.Sittings[len(m.Sittings)-1].Load; len(load) > 0 && load[0] > max(1, float64(h.LogicalCPUs)/2) {
		fmt.Fprintf(messages, "The load average is %.1f. If other work is still running, it will distort the times.\n", load[0])
	}
}
