package claims

import (
	"fmt"
	"slices"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
	"github.com/parallelddm/parallel-ddm/experiments/internal/topic"
)

const (
	paperThreads   = host.PaperCPUs
	paperPageBytes = 4096
	// loadedFrom is how many CPUs other work must keep busy for a sitting to count as loaded.
	loadedFrom = 0.25
)

// caveats names what about the host could have swayed the tests.
func (t *trial) caveats() (list []string) {
	if t.count(func(test Test) bool { return test.Effect.N > 0 }) == 0 {
		return nil
	}
	add := func(applies bool, format string, args ...any) {
		if applies {
			list = append(list, fmt.Sprintf(format, args...))
		}
	}
	host, published := t.run.Manifest.Host, t.conditions == analysis.Published
	add(t.threads > 0, "It rests on %v at once, where the paper has %d.", prose.Counted(t.threads, "thread"), paperThreads)
	add(t.threads > 0 && host.SmallCores > 0 && !t.confined,
		"%d of the %d cores are small ones. The work is split evenly, so they set the time once threads reach them.", host.SmallCores, max(host.Cores, len(host.Topology)))
	add(t.underQuota() && (t.threads > 0 || host.CPUQuota < 1), "It was measured under a CPU quota of %v, which limits time and not CPUs: %s.", host.CPUQuota, useCPUSet)
	add(published && host.HugePages == "always" && !host.RefusesHugePages, "The system gave huge pages unasked, so page faults cost far less than as published.")
	add(published && host.PageBytes > paperPageBytes, "Pages have %d KiB here, not 4, which changes what a fresh matrix costs each algorithm.", host.PageBytes>>10)
	load := t.load()
	add(load != "", "The host was loaded: %s.", load)
	return list
}

const useCPUSet = "limit a container with --cpuset-cpus, not --cpus"

func (t *trial) underQuota() bool { return host.UnderQuota(t.run.Manifest.Host) }

// load describes the worst load in a sitting that may have measured the trial's table, or returns "".
func (t *trial) load() string {
	var work, average float64
	for _, s := range t.run.Manifest.Sittings {
		switch {
		case len(s.Only) > 0 && !slices.Contains(topic.Of(s.Only...).Tables, t.table):
		case s.OtherWork != nil:
			work = max(work, *s.OtherWork)
		case len(s.Load) > 0:
			average = max(average, s.Load[0])
		}
	}
	switch {
	case work >= loadedFrom:
		return fmt.Sprintf("other work kept %.2g of its CPUs busy", work)
	case average > max(2, t.logicalCPUs()/2): // building the program just before leaves up to 2
		return fmt.Sprintf("its load average was %.2g at the start", average)
	}
	return ""
}
