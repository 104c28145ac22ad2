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
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

func (e *evidence) logicalCPUs() float64 { return float64(e.run.Manifest.Host.LogicalCPUs) }

// needs reports whether the host fits, and otherwise records what the claim wants of it.
func (e *evidence) needs(fits bool, what string) bool {
	if host := e.run.Manifest.Host; !fits {
		e.unfit = fmt.Sprintf("needs %s; cores: %d, logical CPUs: %d", what, host.Cores, host.LogicalCPUs)
	}
	return fits
}

// needsTopology is needs for a claim about cores and hyperthreads. The system
// can invent or hide those, so the topology probe must also have borne them out.
func (e *evidence) needsTopology(fits bool, what string) bool {
	e.needs(fits, what)
	e.siblings, e.unfit = true, strings.Join(prose.NonEmpty(e.unfit, e.run.TopologyDoubt()), "; ")
	return e.unfit == ""
}

func threadsWidenLead(e *evidence) {
	if !e.needs(e.logicalCPUs() > 1, "two logical CPUs") {
		return
	}
	times := func(algorithm string, threads float64) stats.Sample {
		return e.rows(record.Parallel, frame.Is("algorithm", algorithm), frame.Equals("threads", threads)).Sample("extents", "seconds")
	}
	lead := func(threads float64) stats.Sample { return times(sbm, 1).Over(times(e.itm(), threads)) }
	counts := e.planned(record.Parallel).Where(frame.Between("threads", 2, e.logicalCPUs())).Levels("threads")
	if len(counts) == 0 {
		counts = []float64{2} // so that the verdict shows what is missing
	}
	for _, threads := range counts {
		gain := lead(threads).Over(lead(1))
		p := at(keyOf("gain", threads), "for the gain from %s threads", threads).of(sbm, e.itm()).with("threads", 1, threads)
		e.above(p.over(gain), 1, gain.Means(), fmt.Sprintf("ITM's lead, %v threads / 1 thread", threads))
	}
	e.threads = slices.Max(counts)
	reached := lead(e.threads)
	p := at("lead", "for ITM being ahead on %s threads", e.threads).of(e.itm()).with("threads", e.threads).over(reached)
	p.baseline = sbm
	e.above(p, 1, reached.Means(), fmt.Sprintf("SBM / ITM on %v threads", e.threads))
}

// speedup returns each run's time on base threads over its time on each other count, at the largest size of a table.
func (e *evidence) speedup(experiment record.Table, algorithm string, base float64) stats.Sample {
	rows := e.rows(experiment, frame.Is("algorithm", algorithm))
	if e.speedupSize = e.largest(experiment); e.speedupSize == 0 {
		return nil
	}
	e.scope = "speedups are at " + Sizes{e.speedupSize, e.speedupSize}.String()
	return rows.Where(frame.Equals("extents", e.speedupSize)).Sample("threads", "seconds").Speedups(base)
}

// speedupsOf narrows what a test reads to the rows behind some speedups.
func (e *evidence) speedupsOf(p part, speedups stats.Sample, base float64) part {
	return p.with("extents", e.speedupSize).with("threads", append(speedups.Complete().Xs(), base)...)
}

// excuseSmallSize is for a claim whose one test was taken below the paper's size. ITM's serial build weighs more
// there, which alone can fail it. So a failure leaves it open, and it gets no more runs, which could only favour it.
func (e *evidence) excuseSmallSize() {
	if e.speedupSize >= PaperSize {
		return
	}
	if e.parts[0].algorithms = nil; e.tests[0].Outcome != DoesNotHold {
		return
	}
	e.tests[0].Outcome = Inconclusive
	e.excused = fmt.Sprintf("it fails at %s, but ITM's serial build weighs more there than at the paper's size", e.tests[0].Sizes)
	status := record.Status(e.run.Raw(e.table).Where(frame.Equals("extents", PaperSize)).Text("status"))
	skipped := map[record.Status]string{record.SkippedMemory: "did not fit in memory", record.SkippedBudget: "did not fit in the time"}
	e.excused += ", which " + cmp.Or(skipped[status], "this run did not plan")
}

func treeScalesBetter(e *evidence) {
	if !e.needs(e.logicalCPUs() > 1, "two logical CPUs") {
		return
	}
	ratio := e.speedup(record.Speedup, e.itm(), 1).Over(e.speedup(record.Speedup, bf, 1)).Between(2, e.logicalCPUs())
	e.threads = slices.Max(append(ratio.Complete().Xs(), 0))
	p := at("speedup", "on up to %s threads", e.logicalCPUs()).of(bf, e.itm())
	e.above(e.speedupsOf(p, ratio, 1), 1, ratio.Means(), "ITM's speedup / BF's")
	e.excuseSmallSize()
}

func hyperthreadAddsLess(e *evidence) {
	m, planned := e.run.Manifest, e.planned(record.Pinning).Len() > 0
	if !e.needsTopology(m.Host.Cores > 1 && (planned || m.Host.LogicalCPUs > m.Host.Cores), "two cores with hyperthreads") ||
		!e.needs(planned || !slices.Contains(m.Finished, e.conditions.Table(record.Pinning)), "a system that pins threads") {
		return
	}
	e.threads, e.confined, e.notes = 2, true, prose.NonEmpty(host.Scattered(m, record.TwoCores))
	size := e.largest(record.Pinning)
	for _, algorithm := range []string{bf, e.itm()} {
		times := func(pinning string) stats.Sample {
			return e.rows(record.Pinning, frame.Is("algorithm", algorithm), frame.Is("pinning", pinning)).Sample("extents", "seconds").At(size)
		}
		name := inPaper(algorithm)
		one, siblings, cores := times(record.OneThread), times(record.OneCore), times(record.TwoCores)
		e.above(at(keyOf("hyperthread", name), "for a hyperthread speeding up %s", name).of(algorithm).with("extents", size),
			1, one.Over(siblings).Means(), name+"'s time, one thread / two on one core")
		e.above(at(keyOf("core", name), "for a core speeding up %s more", name).of(algorithm).with("extents", size),
			1, siblings.Over(cores).Means(), name+"'s time, one core / two cores")
	}
}

func speedupDrops(e *evidence) {
	if h := e.run.Manifest.Host; host.UnderQuota(h) {
		e.unfit = fmt.Sprintf("a CPU quota of %v limits time and not CPUs, so one more thread gets a CPU of its own: %s", h.CPUQuota, host.QuotaRemedy)
		return
	}
	e.threads = e.logicalCPUs()
	for _, algorithm := range []string{bf, e.itm()} {
		name, beyond := inPaper(algorithm), e.speedup(record.Speedup, algorithm, e.threads).Between(e.threads+1, max(e.threads+1, 1.5*e.threads))
		e.below(e.speedupsOf(at(keyOf("drop", name), "for %s", name).of(algorithm), beyond, e.threads),
			1, beyond.Means(), name+"'s speedup, oversubscribed / one thread a CPU")
	}
}

// speedupOfFive reads the whole host if that is like the paper's, and else the part of it that is.
func speedupOfFive(e *evidence) {
	m, table := e.run.Manifest, record.Speedup
	// Until that table is finished, it may only be that it was not asked for.
	awaited := m.Version >= record.Version3 && host.FourCores(m.Host) != nil && !slices.Contains(m.Finished, record.PublishedFourCores)
	if e.conditions == analysis.Published && (awaited || e.planned(record.PublishedFourCores).Len() > 0) {
		table, e.confined, e.notes = record.PublishedFourCores, true, prose.NonEmpty(host.Scattered(m, host.FourCoresPlacement))
	}
	if !e.needsTopology(e.confined || host.LikePapers(m.Host), "4 cores with 8 logical CPUs") {
		return
	}
	e.threads = paperThreads
	speedup := e.speedup(table, e.itm(), 1).At(paperThreads)
	e.above(e.speedupsOf(at("speedup", "on %s threads", e.threads).of(e.itm()), speedup, 1), aboutFive, speedup.Means(), "ITM's speedup on 8 threads")
	e.excuseSmallSize()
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
	line := func(rows frame.Frame) stats.Sample { return rows.Sample(other, "seconds") }
	places, most := e.rows(record.Surface, frame.Is("algorithm", e.itm())).Groups(axis), 0
	for _, rows := range places {
		most = max(most, len(line(rows).Means()))
	}
	places = slices.DeleteFunc(places, func(rows frame.Frame) bool { return len(line(rows).Means()) < min(most, stats.MinRuns) })
	p, growth := at(keyOf("growth", name), "for growth with %s", name).of(e.itm()), stats.Sample{}
	if len(places) > 1 {
		first, last := places[0], places[len(places)-1]
		growth = line(last).Over(line(first))
		p = p.with(axis, first.Float(axis), last.Float(axis)).with(other, growth.Complete().Xs()...)
	}
	e.above(p, 1, growth.Means(), "ITM's time, largest "+name+" / smallest")
}
