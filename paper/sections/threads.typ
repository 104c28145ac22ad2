#import "../style.typ": *
#import "../findings.typ": *

== Several threads

#wide[#figure(plot("figure5"), caption: [Parallel ITM against sequential SBM at #alpha-values(100), #conditions. #notes("figure5")]) <parallel>]
#wide[#figure(plot("figure6"), caption: [Speedup over the same code on one thread at #alpha-values(100), #conditions. #notes("figure6")]) <speedup>]
#wide[#figure(plot("figure7"), caption: [ITM's time to fill the matrix over $alpha$ and $N$, #conditions. Points are medians, and #raw("tables/" + paper-table("surface") + ".csv") has their intervals.]) <surface>]

#let usable(rows) = levels(rows, "threads").filter(p => p > 1 and p <= host.logical_cpus).at(-1, default: none)
#let threads = usable(having(rows(paper-table("parallel"), algorithm: "itm"), "lead"))
#let gain = if threads != none { claim("C5").tests.find(t => t.effect != none and t.key == "gain/" + str(threads)) }
#let reached = if gain != none { test("C5", "lead") }
@parallel sets parallel ITM against sequential SBM at #alpha-values(100).
#if gain != none and reached != none [
  Over all sizes, #whole(threads) threads multiply ITM's lead by #found(gain), which brings it to #found(reached).
  #let last = having(rows(paper-table("parallel"), algorithm: "itm", threads: threads), "lead").sorted(key: r => r.extents).last()
  At #extents(last.extents) alone it is #interval(estimate(last, "lead")).
  #if gain.outcome == "holds" and reached.outcome == "does not hold" [
    Threads help, as the original says, but here they narrow a deficit and do not widen a lead.
  ] else if reached.outcome == "holds" and loses-when-crowded [
    So threads give ITM a lead that it lacks on one, and our rule counts that as widening it.
  ]
]
#verdict("C5").

#let scaled(algorithm) = having(rows(paper-table("speedup"), algorithm: algorithm), "speedup")
#let n = largest(scaled("bf"), scaled("itm"))
#let threads = if n != none { usable(where(scaled("itm"), extents: n)) }
#let speedup(algorithm, p) = row(paper-table("speedup"), algorithm: algorithm, extents: n, threads: p)
#let model = row("model", algorithm: "itm", threads: 8)
@speedup shows the speedups.
#if threads != none and speedup("bf", threads) != none and speedup("bf", threads).speedup != none [
  On #whole(threads) threads at #extents(n), ITM's is #interval(estimate(speedup("itm", threads), "speedup")) from a baseline of
  #time(speedup("itm", 1).median), and BF's is #interval(estimate(speedup("bf", threads), "speedup")) from #time(speedup("bf", 1).median)#if speedup("bf", 1).at("workload", default: none) == "uniform-slice" [ on a slice of the subscriptions].
]
#if model != none [ITM builds its tree on one thread, which takes #percent(model.serial_share) of its sequential time.]
#verdict("C6")#if host.cores < 4 and claim("C6").tests != () [, on fewer cores than the original had].
#if claim("C6").outcome == "does not hold" and threads != none and speedup("bf", threads) != none {
  let ideal = speedup("bf", threads).speedup / threads
  if ideal > 0.95 [BF reaches #percent(ideal) of the ideal speedup here, which leaves ITM almost no room to do better.]
}
#let (bf-beyond, itm-beyond) = (test("C8", "drop/BF"), test("C8", "drop/ITM"))
#if bf-beyond != none and itm-beyond != none [
  Going just beyond one thread for each logical CPU multiplies ITM's speedup by #found(itm-beyond) and BF's by #found(bf-beyond). The claim
  needs a drop in both.
]
#verdict("C8").

Two claims concern the original's processor: that a hyperthread is worth less than a core, and that ITM reaches a speedup of about 5.
#if lacks-hyperthreads [
  *The hyperthreading part of Figure 6 is not replicated here, and C7 and C9 are not testable.*
  This host has #counted(host.cores, "core") and #if host.logical_cpus <= host.cores [no hyperthreads] else { counted(host.logical_cpus, "logical CPU") }.
  On Linux, with four or more hyperthreaded cores and 10~GB of free memory, `make reproduce ONLY=figure6` draws that part and judges both claims.
] else [#verdict("C7"), and #verdict("C9").]
#if has-published and manifest.topology_probe.outcome != "borne-out" [
  A virtual machine can invent or hide hyperthreads. Timing a busy loop on pairs of CPUs did not bear out the reported cores, because #manifest.topology_probe.reason.
]
#if model != none and claim("C9").tests == () [
  As a model only, and part of no verdict: Amdahl's law with the serial share above, and the gain from hyperthreading that the original
  quotes, gives a speedup of #span((model.model_least, model.model_most), format: num.with(digits: 2)) on its machine.
]

#let (in-n, in-alpha) = (test("C10", "growth/N"), test("C10", "growth/alpha"))
@surface shows ITM's time over both parameters.
#if in-n != none and in-alpha != none [
  It changes by a factor of #found(in-n) from the smallest $N$ to the largest, and of #found(in-alpha) from the smallest $alpha$ to the largest.
]
#verdict("C10").
