#import "../style.typ": *
#import "../findings.typ": *

= What survives tuning? <tuning>

// The ladder's rungs at which both sides have had the same treatment: a label, SBM's step and ITM's.
#let rungs = (
  ([published], "published", "published"),
  ([huge pages], "huge-pages", "huge-pages"),
  ([reused matrix], "reused-matrix", "reused-matrix"),
  ([library: `itm`], "library", "library"),
  ([library: `itm-bulk`], "library", "bulk"),
)
#let rung-rows((_, sbm, itm), alpha) = having(rows("ladder_lead", sbm_step: sbm, itm_step: itm, alpha: alpha), "lead")
#let ladder-size = if has-published { largest(..(0, 2, 4).map(i => alphas.map(a => rung-rows(rungs.at(i), a))).join()) }
#let rung-lead(rung, alpha) = estimate(where(rung-rows(rung, alpha), extents: ladder-size).at(0, default: none), "lead")

#if not has-published [
  This run has neither the ladder, which goes from the published conditions to the tuned ones a step at a time, nor a comparison with both
  sides tuned.
] else [
  == From published to tuned, step by step

  #wide[#figure(plot("ladder"), caption: [
    The ladder. Above, the time of each step on one thread. Below, ITM's lead for every pairing of a step of SBM with a step of ITM.
    #notes("ladder").split(" At α").first()
  ]) <ladder>]

  The _ladder_ goes from the published conditions to the tuned ones (@ladder). First the fresh matrix gets huge pages, where the host has them. Then it is
  reused, and cleared inside the timed part. Only after that does the code change, to the library's. That step makes several changes at once: ITM
  gets a row for each update, its nodes in one array and loops for recursion, and SBM a radix sort and a single pass with vector instructions. Last, ITM sorts both sets.
  #if ladder-size == none [This run has no size at which the whole ladder was measured.] else [
    #let step(name, algorithm, alpha) = row("ladder", step: name, algorithm: algorithm, alpha: alpha, extents: ladder-size)

    #wide[#figure(
      ruled(
        columns: (auto, 1fr, 1fr, 1fr),
        align: (left, center, center, center),
        header: ([], ..alphas.map(alpha-values)),
        rungs.map(rung => (rung.first(), alphas.map(a => interval(rung-lead(rung, a))))),
      ),
      caption: [ITM's lead at #extents(ladder-size), with both sides at the same stage of the ladder.],
    ) <ladder-table>]

    #let gains(algorithm, last, tuned) = alphas.map(a => step("reused-matrix", algorithm, a).median / step(last, tuned, a).median)
    @ladder-table follows ITM's lead. Its first three rows differ only in where the matrix's memory comes from. A fresh matrix spares ITM the pages that it never touches.
    That is a real saving for a program that needs one matrix once, and none for a program that clears and reuses it.
    On the reused matrix, tuning the code makes SBM #span(gains("sbm-bitset", "library", "sbm-bitset"), format: short) times as fast and ITM
    #span(gains("itm", "bulk", "itm-bulk"), format: short) times, by their median times.
  ]

  == Both sides tuned

  #wide[#figure(plot("figure4-log-tuned"), caption: [@sequential with every algorithm tuned, on a reused matrix. ITM is `itm-bulk`.]) <tuned>]

  @tuned repeats the sequential experiment with the tuned algorithms.
  #leads-in-words(tuned-set)
  #let central = claim("C2", among: tuned-verdicts)
  By the same rule as before, C2 #outcome-words(central.outcome).
  #if tuned-set.differences == "" [All verdicts are the same as those as published] else [These verdicts differ from those as published: #tuned-set.differences] (@verdict-table).
  #if tuned-size != none [
    #wide[#figure(lead-table(tuned-verdicts), caption: [The lead of `itm-bulk` on one thread, with both sides tuned.]) <tuned-table>]

    #let inserted(alpha) = estimate(row("sequential", algorithm: "sbm-bitset", alpha: alpha, extents: tuned-size), "over_itm")
    The leads of @tuned-table are those of `itm-bulk`, which sorts both sets. The original's Algorithm 5, tuned, does not. At #extents(tuned-size), its lead is
    #listed(alphas.map(a => [#interval(inserted(a)) at #alpha-values(a)])).
  ]
  #let phase(algorithm, alpha) = row("phases", result: "dense", algorithm: algorithm, alpha: alpha)
  #let (itm, sbm, crowded) = (phase("itm-bulk", 0.01), phase("sbm-bitset", 0.01), phase("itm-bulk", 100))
  #if none not in (itm, sbm, crowded) and levels((itm, sbm, crowded), "extents").len() == 1 [

    Now both write the whole matrix. At #extents(itm.extents) and #alpha-values(0.01), ITM spends #time(itm.clear_seconds) on clearing it, or
    #percent(itm.clear_seconds / itm.mean) of its time, and #time(itm.build_seconds + itm.scan_seconds) on the tree. SBM spends
    #time(sbm.build_seconds) on sorting, and #time(sbm.scan_seconds) on the scan that writes the matrix.
    #if itm.clear_seconds > itm.mean / 2 and sbm.scan_seconds > sbm.mean / 2 [So this mostly compares two ways of writing memory.]
    At #alpha-values(100), ITM's queries, which set a bit for each pair, take #time(crowded.scan_seconds).
  ]
]

== With a list of pairs

To see the search alone, we repeat the experiment with a _sparse_ result, a list of subscriptions for each update. The basic `sbm` has no
$n m$ term, so it is the fair rival of #raw(library-tree)#if not has-published [, which in this run is the untuned tree].
#let ungrouped(alpha) = having(rows("lead_ungrouped", alpha: alpha), "lead")
#let n = largest(..alphas.map(ungrouped))
#if n == none [This run has not measured that.] else [
  At #extents(n), ITM's lead is #listed(alphas.map(a => [#interval(lead("sparse", "sbm", a, n)) at #alpha-values(a)])).
  But `sbm` finds pairs in no useful order, and our result asks for them by update.
  #let basic = row("phases", result: "sparse", algorithm: "sbm", alpha: 100, extents: n)
  #if basic != none [At #alpha-values(100), it spends #time(basic.collect_seconds) of its #time(basic.mean) on regrouping them.]
  With that left out on both sides, the three leads are #listed(alphas.map(a => interval(estimate(where(ungrouped(a), extents: n).first(), "lead")))).
]
