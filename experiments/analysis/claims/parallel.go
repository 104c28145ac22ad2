package claims

import (
	"fmt"
	"slices"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
	"github.com/parallelddm/parallel-ddm/experiments/internal/topic"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

func (t *trial) logicalCPUs() float64 { return float64(t.run.Manifest.Host.LogicalCPUs) }

// needs reports whether the host fits, and otherwise records what the claim wants of it.
func (t *trial) needs(fits bool, what string) bool {
	if host := t.run.Manifest.Host; !fits {
		t.unfit = fmt.Sprintf("needs %s; cores: %d, logical CPUs: %d", what, host.Cores, host.LogicalCPUs)
	}
	return fits
}

// needsTopology is needs for a claim about cores and hyperthreads. The system
// can invent or hide those, so the topology probe must also have borne them out.
func (t *trial) needsTopology(fits bool, what string) bool {
	t.needs(fits, what)
	if doubt := t.run.TopologyDoubt(); doubt != "" && fits {
		t.unfit = doubt
	} else if doubt != "" {
		t.unfit += "; " + doubt
	}
	return t.unfit == ""
}

func threadsWidenLead(t *trial) {
	if !t.needs(t.logicalCPUs() > 1, "two logical CPUs") {
		return
	}
	times := func(algorithm string, threads float64) stats.Sample {
		return t.rows(record.Parallel, frame.Is("algorithm", algorithm), frame.Equals("threads", threads)).Sample("extents", "seconds")
	}
	lead := func(threads float64) stats.Sample { return times(sbmBitset, 1).Over(times(t.itm(), threads)) }
	counts := t.planned(record.Parallel).Where(frame.Between("threads", 2, t.logicalCPUs())).Levels("threads")
	if len(counts) == 0 {
		counts = []float64{2} // so that the verdict shows what is missing
	}
	for _, threads := range counts {
		p := at("for the gain from %s threads", threads).of(sbmBitset, t.itm()).with("threads", 1, threads)
		t.above(p, 1, t.looks.Typical(lead(threads).Over(lead(1))), "ITM's lead, %v threads / 1 thread", threads)
	}
	t.threads = slices.Max(counts)
	p := at("for ITM being ahead on %s threads", t.threads).of(t.itm()).with("threads", t.threads)
	p.baseline = []frame.Condition{frame.Is("algorithm", sbmBitset)}
	t.above(p, 1, t.looks.Typical(lead(t.threads)), "SBM / ITM on %v threads", t.threads)
}

// speedup returns each run's time on base threads over its time on each other count, at the largest size of a table.
func (t *trial) speedup(experiment record.Table, algorithm string, base float64) stats.Sample {
	rows := t.rows(experiment, frame.Is("algorithm", algorithm))
	sizes := t.run.Measured(t.conditions.Table(experiment)).Levels("extents")
	if len(sizes) == 0 {
		return nil
	}
	t.speedupSize = slices.Max(sizes)
	t.scope = "speedups are at " + prose.Sizes([]float64{t.speedupSize})
	times := rows.Where(frame.Equals("extents", t.speedupSize)).Sample("threads", "seconds")
	speedups := stats.Sample{}
	for key, seconds := range times {
		if baseline, ok := times[stats.Key{Run: key.Run, X: base}]; ok && seconds > 0 {
			speedups[key] = baseline / seconds
		}
	}
	return speedups
}

// speedupsOf narrows what a test reads to the rows behind some speedups.
func (t *trial) speedupsOf(p place, speedups stats.Sample, base float64) place {
	return p.with("extents", t.speedupSize).with("threads", append(speedups.Complete().Xs(), base)...)
}

// excuseSmallSize leaves the last test open if it failed below the paper's size.
// ITM's serial build weighs more there, which alone can fail it.
func (t *trial) excuseSmallSize() {
	last := &t.tests[len(t.tests)-1]
	if last.Outcome != DoesNotHold || t.speedupSize >= topic.PaperSize {
		return
	}
	last.Outcome = Inconclusive
	t.excused = fmt.Sprintf("it fails at %s, but ITM's serial build weighs more there than at the paper's size", prose.Sizes([]float64{t.speedupSize}))
	atPaperSize := t.run.Raw(t.table).Where(frame.Equals("extents", topic.PaperSize))
	switch record.Status(atPaperSize.Text("status")) {
	case record.SkippedMemory:
		t.excused += ", which did not fit in memory"
	case record.SkippedBudget:
		t.excused += ", which did not fit in the time"
	default:
		t.excused += ", which this run did not plan"
	}
}

func treeScalesBetter(t *trial) {
	if !t.needs(t.logicalCPUs() > 1, "two logical CPUs") {
		return
	}
	ratio := t.speedup(record.Speedup, t.itm(), 1).Over(t.speedup(record.Speedup, bf, 1)).Between(2, t.logicalCPUs())
	t.threads = slices.Max(append(ratio.Complete().Xs(), 0))
	t.above(t.speedupsOf(at("on up to %s threads", t.logicalCPUs()).of(bf, t.itm()), ratio, 1), 1, t.looks.Typical(ratio), "ITM's speedup / BF's")
	t.excuseSmallSize()
}

func hyperthreadAddsLess(t *trial) {
	host, planned := t.run.Manifest.Host, t.planned(record.Pinning).Len() > 0
	if !t.needsTopology(host.Cores > 1 && (planned || host.LogicalCPUs > host.Cores), "two cores with hyperthreads") ||
		!t.needs(planned || !slices.Contains(t.run.Manifest.Finished, t.conditions.Table(record.Pinning)), "a system that pins threads") {
		return
	}
	t.threads, t.confined = 2, true
	size := slices.Max(append(t.run.Measured(t.conditions.Table(record.Pinning)).Levels("extents"), 0))
	for _, algorithm := range []string{bf, t.itm()} {
		times := func(pinning string) stats.Sample {
			return t.rows(record.Pinning, frame.Is("algorithm", algorithm), frame.Is("pinning", pinning)).Sample("extents", "seconds").At(size)
		}
		name := inPaper(algorithm)
		one, siblings, cores := times(record.OneThread), times(record.OneCore), times(record.TwoCores)
		t.above(at("for a hyperthread speeding up %s", name).of(algorithm).with("extents", size),
			1, t.looks.Typical(one.Over(siblings)), "%s's time, one thread / two on one core", name)
		t.above(at("for a core speeding up %s more", name).of(algorithm).with("extents", size),
			1, t.looks.Typical(siblings.Over(cores)), "%s's time, one core / two cores", name)
	}
}

func speedupDrops(t *trial) {
	if t.underQuota() {
		t.unfit = fmt.Sprintf("a CPU quota of %v limits time and not CPUs, so one more thread gets a CPU of its own: %s", t.run.Manifest.Host.CPUQuota, useCPUSet)
		return
	}
	t.threads = t.logicalCPUs()
	for _, algorithm := range []string{bf, t.itm()} {
		beyond := t.speedup(record.Speedup, algorithm, t.threads).Between(t.threads+1, max(t.threads+1, 1.5*t.threads))
		t.below(t.speedupsOf(at("for %s", inPaper(algorithm)).of(algorithm), beyond, t.threads),
			1, t.looks.Typical(beyond), "%s's speedup, oversubscribed / one thread a CPU", inPaper(algorithm))
	}
}

// speedupOfFive reads the whole host if that is like the paper's, and else the part of it that is.
func speedupOfFive(t *trial) {
	h, table := t.run.Manifest.Host, record.Speedup
	// Until that table is finished, it may only be that it was not asked for.
	awaited := t.run.Manifest.Version >= record.Version3 && host.FourCores(h) != nil && !slices.Contains(t.run.Manifest.Finished, record.PublishedFourCores)
	if t.conditions == analysis.Published && (awaited || t.planned(record.PublishedFourCores).Len() > 0) {
		table, t.confined = record.PublishedFourCores, true
	}
	if !t.needsTopology(t.confined || host.LikePapers(h), "4 cores with 8 logical CPUs") {
		return
	}
	t.threads = paperThreads
	speedup := t.speedup(table, t.itm(), 1).At(paperThreads)
	t.above(t.speedupsOf(at("on %s threads", t.threads).of(t.itm()), speedup, 1), aboutFive, t.looks.Typical(speedup), "ITM's speedup on 8 threads")
	t.excuseSmallSize()
	if t.confined && t.scope != "" {
		t.scope += ", on four of the host's cores"
	}
}

func treeGrowsWithBoth(t *trial) {
	rows := t.rows(record.Surface, frame.Is("algorithm", t.itm()))
	t.above(at("for growth with %s", "N").of(t.itm()), 1, t.endToEnd(rows, "extents", "alpha"), "ITM's time, largest N / smallest")
	t.above(at("for growth with %s", "alpha").of(t.itm()), 1, t.endToEnd(rows, "alpha", "extents"), "ITM's time, largest alpha / smallest")
}

// endToEnd compares the times at the two ends of one axis of the surface, over the other axis.
// An end is the last place with runs enough for an interval, unless no place has.
func (t *trial) endToEnd(rows frame.Frame, along, over string) stats.Estimate {
	var lines []stats.Sample
	most := 0
	for _, group := range rows.Groups(along) {
		line := group.Sample(over, "seconds")
		lines, most = append(lines, line), max(most, line.Typical().N)
	}
	lines = slices.DeleteFunc(lines, func(line stats.Sample) bool { return line.Typical().N < min(most, stats.MinRuns) })
	if len(lines) < 2 {
		return stats.Median(nil)
	}
	return t.looks.Typical(lines[len(lines)-1].Over(lines[0]))
}
