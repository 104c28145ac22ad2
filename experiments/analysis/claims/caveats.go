package claims

import (
	"fmt"
	"slices"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

const (
	paperThreads   = host.PaperCPUs
	paperPageBytes = 4096
	// loadedFrom is how many CPUs other work must keep busy for a sitting to count as loaded.
	loadedFrom = 0.25
)

// caveats names what about the host and its noise could have swayed the tests.
func (e *evidence) caveats() []string {
	list := e.notes
	add := func(applies bool, format string, args ...any) {
		if applies {
			list = append(list, fmt.Sprintf(format, args...))
		}
	}
	h, published := e.run.Manifest.Host, e.conditions == analysis.Published
	add(e.threads > 0, "It rests on %v at once, where the paper has %d.", prose.Counted(e.threads, "thread"), paperThreads)
	add(e.threads > 0 && h.SmallCores > 0 && !e.confined,
		"%d of the %d cores are small ones. The work is split evenly, so they set the time once threads reach them.", h.SmallCores, max(h.Cores, len(h.Topology)))
	add(host.UnderQuota(h) && (e.threads > 0 || h.CPUQuota < 1), "It was measured under a CPU quota of %v, which limits time and not CPUs: %s.", h.CPUQuota, host.QuotaRemedy)
	add(published && h.HugePages == "always" && !h.RefusesHugePages, "The system gave huge pages unasked, so page faults cost far less than as published.")
	add(published && h.PageBytes > paperPageBytes, "Pages have %d KiB here, not 4, which changes what a fresh matrix costs each algorithm.", h.PageBytes>>10)
	load := e.load()
	add(load != "", "The host was loaded: %s.", load)
	add(published && (e.control.Low > 1 || e.control.High < 1), "Times here depend on what ran before: SBM's first time on a workload is %s times its second.", e.control)
	add(e.correlated != nil, "Successive runs are not independent, so an interval may be too narrow: their correlation is %s.", prose.List(e.correlated))
	return list
}

// load describes the worst load in a sitting that may have measured the tests' table, or returns "".
func (e *evidence) load() string {
	brings := func(name record.Table) bool {
		return name == e.table || name.Published() == e.table ||
			slices.ContainsFunc(All(), func(c Claim) bool { return c.Answers(string(name)) && slices.Contains(c.Tables, e.table) })
	}
	var work, average float64
	for _, s := range e.run.Manifest.Sittings {
		switch {
		case len(s.Only) > 0 && !slices.ContainsFunc(s.Only, brings):
		case s.OtherWork != nil:
			work = max(work, *s.OtherWork)
		case len(s.Load) > 0:
			average = max(average, s.Load[0])
		}
	}
	switch {
	case work >= loadedFrom:
		return fmt.Sprintf("other work kept %.2g of its CPUs busy", work)
	case average > max(2, e.logicalCPUs()/2): // building the program just before leaves up to 2
		return fmt.Sprintf("its load average was %.2g at the start", average)
	}
	return ""
}
