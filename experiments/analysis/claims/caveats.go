package claims

import (
	"fmt"
	"slices"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
)

const (
	paperPageBytes = 4096
	// loadedFrom is how many CPUs other work must keep busy for a sitting to count as loaded.
	loadedFrom = 0.25
)

// qualify adds a caveat for each limit of the data, and for each thing about the host and its noise that could have swayed the tests.
func (e *evidence) qualify() {
	add := func(applies bool, format string, args ...any) {
		if applies {
			e.Caveats = append(e.Caveats, fmt.Sprintf(format, args...))
		}
	}
	h, published := e.run.Manifest.Host, e.Conditions == analysis.Published
	add(e.Reason == FewRuns, "%s.", prose.Capital(FewRuns))
	add(e.otherSizes, "%s.", OtherSizes)
	add(e.threads > 0, "Measured with %v at once, where the paper has %d.", prose.Counted(e.threads, "thread"), host.PaperCPUs)
	add(e.threads > 0 && h.SmallCores > 0 && !e.confined,
		"%d of the %d cores are small ones. The work is split evenly, so they set the time once threads reach them.", h.SmallCores, max(h.Cores, len(h.Topology)))
	add(host.UnderQuota(h) && (e.threads > 0 || h.CPUQuota < 1), "Measured under a CPU quota of %v, which limits time and not CPUs: %s.", h.CPUQuota, host.QuotaRemedy)
	add(published && h.HugePages == "always" && !h.RefusesHugePages, "The system gave huge pages unasked, so page faults cost far less than as published.")
	add(published && h.PageBytes > paperPageBytes, "Pages have %d KiB here, not 4, which changes what a fresh matrix costs each algorithm.", h.PageBytes>>10)
	load := e.load()
	add(load != "", "The host was loaded: %s.", load)
	var swayed, correlated []string
	for _, t := range e.trials {
		if published && t.swayedBy(e.control) {
			swayed = append(swayed, "“"+t.Name+"”")
		}
		if r, significant := serialCorrelation(t.line.perRun(t.line.Sample).Values()); significant {
			correlated = append(correlated, fmt.Sprintf("%s in “%s”", stats.Format(r, 2), t.Name))
		}
	}
	add(swayed != nil, "Times here depend on what ran before, by enough to have decided %s.", prose.List(swayed))
	add(correlated != nil, "Successive runs are not independent, so an interval may be too narrow: their correlation is %s.", prose.List(correlated))
}

// load describes the worst load in a sitting that may have measured the tests' table, or returns "".
func (e *evidence) load() string {
	sittings := e.run.Measured(e.table).Levels("sitting") // none in the older formats
	var work, average float64
	for i, s := range e.run.Manifest.Sittings {
		switch {
		case len(sittings) > 0 && !slices.Contains(sittings, float64(i+1)):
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
