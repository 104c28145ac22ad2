package claims

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

func (e *evidence) logicalCPUs() float64 { return float64(e.run.Manifest.Host.LogicalCPUs) }

// needs reports whether the host fits, and otherwise records what the claim wants of it.
func (e *evidence) needs(fits bool, what string) bool {
	if host := e.run.Manifest.Host; !fits {
		e.Outcome, e.Reason = NotTestable, fmt.Sprintf("needs %s; cores: %d, logical CPUs: %d", what, host.Cores, host.LogicalCPUs)
	}
	return fits
}

// needsTopology is needs for a claim about cores and hyperthreads. The system
// can invent or hide those, so the topology probe must also have borne them out.
func (e *evidence) needsTopology(fits bool, what string) bool {
	if doubt := e.run.TopologyDoubt(); !e.needs(fits, what) || doubt != "" {
		e.Outcome, e.Reason, e.Settle = NotTestable, strings.Join(prose.NonEmpty(e.Reason, doubt), "; "), e.forHyperthreads()
	}
	return e.Outcome == ""
}

func threadsWidenLead(e *evidence) {
	if !e.needs(e.logicalCPUs() > 1, "two logical CPUs") {
		return
	}
	on := func(algorithm string, threads float64) line {
		return times(e.rows(record.Parallel, frame.Is("algorithm", algorithm), frame.Equals("threads", threads)), "extents")
	}
	lead := func(threads float64) line { return on(sbm, 1).over(on(e.Conditions.ITM(), threads)) }
	counts := e.planned(record.Parallel).Where(frame.Between("threads", 2, e.logicalCPUs())).Levels("threads")
	if len(counts) == 0 {
		counts = []float64{2} // so that the verdict shows what is missing
	}
	for _, threads := range counts {
		p := at("gain/%s", "for the gain from %s threads", threads)
		e.above(p, 1, lead(threads).over(lead(1)), fmt.Sprintf("ITM's lead, %v threads / 1 thread", threads))
	}
	e.threads = slices.Max(counts)
	e.above(at("lead", "for ITM being ahead on %s threads", e.threads), 1, lead(e.threads), fmt.Sprintf("SBM / ITM on %v threads", e.threads))
}

// speedup returns each run's time on base threads over its time on each count from low to high, at the largest size of a table.
func (e *evidence) speedup(experiment record.Table, algorithm string, base, low, high float64) line {
	if e.speedupSize = e.largest(experiment); e.speedupSize > 0 {
		e.scope = "speedups are at " + Sizes{e.speedupSize, e.speedupSize}.String()
	}
	l := times(e.rows(experiment, frame.Is("algorithm", algorithm)).Where(frame.Equals("extents", e.speedupSize)), "threads")
	l.Sample, l.base = l.Speedups(base).Between(low, high), base
	return l
}

// excuseSmallSize is for a claim whose one test was taken below the paper's size. ITM's serial build weighs more
// there, which alone can fail it. So a failure leaves it open.
func (e *evidence) excuseSmallSize(t *trial) {
	if t.excusable = t.measured() && e.speedupSize < PaperSize; !t.excusable || t.Outcome != DoesNotHold {
		return
	}
	status := record.Status(e.run.Raw(e.table).Where(frame.Equals("extents", PaperSize)).Text("status"))
	skipped := map[record.Status]string{record.SkippedMemory: "did not fit in memory", record.SkippedBudget: "did not fit in the time"}
	t.Outcome, e.Outcome = Inconclusive, Inconclusive
	e.Reason = fmt.Sprintf("it fails at %s, but ITM's serial build weighs more there than at the paper's size, which %s", t.Sizes, cmp.Or(skipped[status], "this run did not plan"))
}

func treeScalesBetter(e *evidence) {
	if !e.needs(e.logicalCPUs() > 1, "two logical CPUs") {
		return
	}
	cpus := e.logicalCPUs()
	ratio := e.speedup(record.Speedup, e.Conditions.ITM(), 1, 2, cpus).over(e.speedup(record.Speedup, bf, 1, 2, cpus))
	e.threads = slices.Max(append(ratio.Complete().Xs(), 0))
	e.excuseSmallSize(e.above(at("speedup", "on up to %s threads", cpus), 1, ratio, "ITM's speedup / BF's"))
}

func hyperthreadAddsLess(e *evidence) {
	m, planned := e.run.Manifest, e.planned(record.Pinning).Len() > 0
	if !e.needsTopology(m.Host.Cores > 1 && (planned || m.Host.LogicalCPUs > m.Host.Cores), "two cores with hyperthreads") ||
		!e.needs(planned || !slices.Contains(m.Finished, e.Conditions.Table(record.Pinning)), "a system that pins threads") {
		return
	}
	e.threads, e.confined, e.Caveats = 2, true, prose.NonEmpty(host.Scattered(m, record.TwoCores))
	size := e.largest(record.Pinning)
	for _, algorithm := range []string{bf, e.Conditions.ITM()} {
		pinned := func(how string) line {
			l := times(e.rows(record.Pinning, frame.Is("algorithm", algorithm), frame.Is("pinning", how)), "extents")
			return l.with(l.At(size))
		}
		name, one, siblings, cores := inPaper(algorithm), pinned(record.OneThread), pinned(record.OneCore), pinned(record.TwoCores)
		e.above(at("hyperthread/%s", "for a hyperthread speeding up %s", name), 1, one.over(siblings), name+"'s time, one thread / two on one core")
		e.above(at("core/%s", "for a core speeding up %s more", name), 1, siblings.over(cores), name+"'s time, one core / two cores")
	}
}

func speedupDrops(e *evidence) {
	if h := e.run.Manifest.Host; host.UnderQuota(h) {
		e.Outcome, e.Reason = NotTestable, fmt.Sprintf("a CPU quota of %v limits time and not CPUs, so one more thread gets a CPU of its own: %s", h.CPUQuota, host.QuotaRemedy)
		return
	}
	e.threads = e.logicalCPUs()
	for _, algorithm := range []string{bf, e.Conditions.ITM()} {
		name, beyond := inPaper(algorithm), e.speedup(record.Speedup, algorithm, e.threads, e.threads+1, max(e.threads+1, 1.5*e.threads))
		e.below(at("drop/%s", "for %s", name), 1, beyond, name+"'s speedup, oversubscribed / one thread a CPU")
	}
}

// speedupOfFive reads the whole host if that is like the paper's, and else the part of it that is.
func speedupOfFive(e *evidence) {
	m, table := e.run.Manifest, record.Speedup
	// Until that table is finished, it may only be that it was not asked for.
	awaited := m.Version >= record.Version3 && host.FourCores(m.Host) != nil && !slices.Contains(m.Finished, record.PublishedFourCores)
	if e.Conditions == analysis.Published && (awaited || e.planned(record.PublishedFourCores).Len() > 0) {
		table, e.confined, e.Caveats = record.PublishedFourCores, true, prose.NonEmpty(host.Scattered(m, host.FourCoresPlacement))
	}
	if !e.needsTopology(e.confined || host.LikePapers(m.Host), "4 cores with 8 logical CPUs") {
		return
	}
	e.threads = host.PaperCPUs
	speedup := e.speedup(table, e.Conditions.ITM(), 1, host.PaperCPUs, host.PaperCPUs)
	e.excuseSmallSize(e.above(at("speedup", "on %s threads", e.threads), aboutFive, speedup, "ITM's speedup on 8 threads"))
	if e.confined && e.scope != "" {
		e.scope += ", on four of the host's cores"
	}
}

func treeGrowsWithBoth(e *evidence) {
	e.growsAlong("extents", "N", "alpha")
	e.growsAlong("alpha", "alpha", "extents")
}

// growsAlong compares the times at the two ends of one axis of the surface, over the other axis.
// An end is the last place with runs enough for an interval, unless no place has.
func (e *evidence) growsAlong(axis, name, other string) {
	all := e.rows(record.Surface, frame.Is("algorithm", e.Conditions.ITM()))
	runs := func(place frame.Frame) int { return len(times(place, other).Means()) }
	places := all.Groups(axis)
	most := slices.Max(append(list.Map(places, runs), 0))
	places = list.Where(places, func(place frame.Frame) bool { return runs(place) >= min(most, stats.MinRuns) })
	growth := times(all.Head(0), other)
	if len(places) > 1 {
		growth = times(places[len(places)-1], other).over(times(places[0], other))
	}
	e.above(at("growth/%s", "for growth with %s", name), 1, growth, "ITM's time, largest "+name+" / smallest")
}
