#import "../findings.typ": *

= Method

We had neither the original's plots nor the code and raw data that it offers on the authors' web site, so we test its statements and not its numbers. For what its text leaves
open, we read a public copy of the authors' C programs from 2014 @c-code, and used none of it. Its README calls it the paper's archive, but it has no raw data, and we do
not know whether it is the code that was timed. Its scripts take 30 runs at the original's ten sizes. Their lowest overlapping degree is 0.001 where the text has 0.01,
which may be a later edit; we follow the text. We wrote each algorithm twice.

*As published* means plain Go of the original's design. BF and ITM follow its listings. BF makes one test for each pair. ITM inserts the subscriptions one at a
time, and splits the queries evenly among threads. SBM is the improved version that the original timed and does not print. It keeps bit vectors of the
subscriptions wholly before and wholly after the scan, adds them to an update's row at its two endpoints, and inverts the matrix at the end.
As in that copy, each run gets a fresh matrix inside the timed part, so a page of it costs nothing until it is touched.

*Tuned* means our library, on a matrix that is already in memory; clearing it is timed. BF (`bf`) first tests rounded bounds with vector
instructions, and then the survivors exactly. SBM (`sbm-bitset`) uses a radix sort and writes each word of the matrix once. ITM
(`itm-bulk`) builds its tree from a sort and queries it in sorted order, so it sorts both sets, which the original's Algorithm 5 does not.
The library also has that algorithm itself (`itm`), and the basic scan that the original prints (`sbm`). Property tests hold every algorithm to the pairwise definition.

*Workload.* As in the original, $N$ intervals of equal length $l = alpha L slash N$ lie uniformly on a line of length
$L = 10^6$, and half are subscriptions. The _overlapping degree_ $alpha$ sets the number of pairs, $K approx alpha N slash 2$.
The original takes $N$ from 50,000 to 500,000 and #alpha-values(..alphas), and averages 30 runs. A time is wall-clock time
from the unsorted sets to the last pair stored.

*Measuring.* We follow Hoefler and Belli @hoefler. Each run draws a new workload from a recorded seed. After a warm-up, the
algorithms that are compared take that workload in a random order, and their pairs must have the same checksum. Garbage
is collected between the timed calls. A point that does not fit the host's memory or the time budget is recorded as skipped.

*Deviations.* The original ran C with OpenMP on a Core i7-2600, with 4 cores and 8 logical CPUs. We use Go, float64 coordinates, and one
process for all runs. For $p$ threads we set `GOMAXPROCS` to $p$, so that surplus threads compete in the operating system. No two
threads write the same word of the matrix. The plain BF is too slow for the larger sizes, so it has smaller ones#if manifest.version < 3 [, and so has Figure 6 as
published] else [, and in Figure 6 it takes a slice of the subscriptions]. We judge by medians of paired ratios, where the original gives means.

*Verdicts.* We reduced the original's findings to the #spelled(verdicts.len()) claims of @verdict-table, each with a rule. A
rule is a set of tests. A test takes an effect, such as a ratio of two times on the same workload, and compares its median over
the runs with the range that the claim needs. Brackets give the median's 95% interval, which assumes no distribution and needs
six runs. A claim _holds_ if every interval lies inside its range, and _does not hold_ if any lies wholly outside. Otherwise it is
_inconclusive_, or _not testable_ if the host lacks what it needs. #if (verdicts + tuned-verdicts).any(v => v.tests.any(t => t.widened)) [An interval marked “widened” allows for judging again after more runs, so it is wider than the ordinary one of the figures.]
`docs/claims.md` gives the rules in full.

#if findings.earlier != () [
  *Earlier runs.* #if staged.reference [We have made #spelled(findings.earlier.len() + 1) full runs, and report the last.] These full runs were replaced, and the repository's history keeps them:
  #for run in findings.earlier [
    + In commit #raw(run.stored_in) (#run.cpu). #worded(run.replaced)
      #if run.verdicts != none and has-published {
        if run.differences == "" [Its verdicts as published are those of this run.] else [Its verdicts as published differ from this run's: there #run.differences.]
      }
  ]
]

*What came after seeing results.* The claims' rules were fixed before any full run. After the first, we added the runs as published, the tuned comparison and the ladder of @tuning.
After seeing ITM lose at #alpha-values(100), we added the control of @control and the experiment of @causes. The test of C11 without the build came after that claim had failed.
#if manifest.version >= 3 [
  Three changes of method followed open verdicts: Figure 6 is taken at the original's size where it fits, short runs give their spare time to open tests,
  and the runs that a round compares on one thread are pinned to one CPU.
]
The remedy and the checks of noise in @hypervisor came later still. So did the rules for when noise qualifies a verdict, and for when a cause counts as shown.

#let sequential = rows(paper-table("sequential")).filter(r => r.algorithm != "bf")
#let others = ("parallel", "speedup", "surface").map(name => rows(paper-table(name))).join()
#let skipped = rows("skipped")
#let experiments = ("sequential", "parallel", "speedup", "surface")
#let unfinished = (
  ..if has-published { experiments.map(paper-table) + ("ladder",) },
  ..experiments, "sparse", "memory", "shapes", "grid", "precision", "dynamic",
).filter(name => name not in finished)

*This run.* The host (#(host.cpu, host.os + "/" + host.arch).filter(s => s != "").join(", ")) has #counted(host.cores, "core"),
#counted(host.logical_cpus, "logical CPU") and #size(host.memory_bytes) of memory#if host.memory_limit_bytes > 0 [, of which
the run could use #size(host.memory_limit_bytes)]. The code was built by #manifest.build.go_version and used its
#raw(manifest.build.vector_path) kernels. Measuring took #duration(sittings.map(s => s.seconds).sum(default: 0))#if sittings.len() > 1 [ in #spelled(sittings.len()) sittings], from seed #manifest.settings.seed.
#if has-published [
  Pages have #whole(host.page_bytes) bytes, and transparent huge pages are #if host.huge_pages != "unavailable" [set to] #raw(host.huge_pages).
  #if host.hypervisor not in ("none", "unknown", "") [It is a virtual machine (#host.hypervisor).]
]
#if sequential != () [
  In Figure 4, SBM and ITM have #counted(levels(sequential, "extents").len(), "size"), $N$~=~#span(levels(sequential, "extents"), format: whole),
  with #span(levels(sequential, "runs")) runs a point.
  #if sequential.all(r => r.runs < 6) [That is too few for intervals, so the figures are only indicative.]
]
#if others != () [Figures 5 to 7 have #span(levels(others, "runs")) runs a point.]
#let tuned-sizes = levels(rows("sequential"), "extents")
#if has-published and tuned-sizes != () [The tuned comparison has #counted(tuned-sizes.len(), "size").]
#if skipped == () [No run was skipped.] else [
  It skipped #listed(levels(skipped, "status").map(status => {
    let those = where(skipped, status: status)
    let cause = if status == "skipped-memory" [memory] else [time]
    [#counted(those.map(r => r.skipped).sum(), "run") for lack of #cause (in #listed(levels(those, "experiment").map(raw)))]
  })). A cross in a figure marks a point with no run left.
]
#if unfinished != () [Not run, or not finished: #listed(unfinished.map(raw)).]
#if drift != () [
  #let worst = drift.sorted(key: r => r.drift).last()

  *Drift.* An interval covers the runs of one experiment. At the #counted(drift.len(), "point") that several experiments measured #conditions, at different times, the
  medians differ by #percent(median(drift.map(r => r.drift)) - 1) typically and by #percent(worst.drift - 1) at most (#time(worst.fastest_seconds) and #time(worst.slowest_seconds)).
  So compare times within a figure, where runs are paired, and not between figures. Ratios can drift too (@causes).
]
