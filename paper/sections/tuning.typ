#import "../style.typ": *
#import "../findings.typ": *

= What survives tuning, and why? <tuning>

The matrix has $n m$ bits, of which only about $alpha N slash 2$ are set. Whoever touches all of it pays a cost that is quadratic in $N$ and
says nothing about searching. As published, SBM always does so, while ITM touches only the pages that hold a match.

#if not has-published [
  This run has neither the ladder, which goes from the published conditions to the tuned ones a step at a time, nor a comparison with both
  sides tuned.
] else [
  == From published to tuned, step by step

  #wide[#figure(plot("ladder"), caption: [
    The ladder. Above, the time of each step on one thread. Below, ITM's lead for every pairing of a step of SBM with a step of ITM.
  ]) <ladder>]

  The _ladder_ changes one thing at a time (@ladder). First the fresh matrix gets huge pages, where the host has them. Then it is
  reused, and cleared inside the timed part. Only after that does the code change: to the library's, and for ITM to the bulk-built tree.
  #if ladder-size == none [This run has no size at which the whole ladder was measured.] else [
    #let step(name, algorithm, alpha) = row("ladder", step: name, algorithm: algorithm, alpha: alpha, extents: ladder-size)
    #let labels = (published: [published], huge: [huge pages], reused: [reused matrix], tuned: [both tuned])

    #figure(
      ruled(
        columns: (auto, 1fr, 1fr, 1fr),
        align: (left, center, center, center),
        header: ([], ..alphas.map(alpha-values)),
        labels.pairs().map(((rung, label)) => (label, alphas.map(a => interval(rung-lead(rung, a)).replace(" ", "\n")))),
      ),
      caption: [ITM's lead at #extents(ladder-size), with both sides at the same stage of the ladder.],
    ) <ladder-table>

    *Memory.* @ladder-table follows ITM's lead. Reusing the matrix, with no change to the code, #ladder-effect("published", "reused").
    #let (sbm, itm) = ("sbm-bitset", "itm").map(algorithm => step("published", algorithm, 0.01))
    #let crowded = step("published", "itm", 100)
    #if (sbm, itm, crowded).all(r => r.page_faults != none) [
      As published and at #alpha-values(0.01), SBM takes #num(sbm.page_faults) page faults and ITM #num(itm.page_faults)\; at #alpha-values(100),
      ITM takes #num(crowded.page_faults).
    ]
    #if sbm.system_seconds != none and sbm.user_seconds + sbm.system_seconds > 0 [
      At #alpha-values(0.01), SBM spends #percent(sbm.system_seconds / (sbm.user_seconds + sbm.system_seconds)) of its CPU time in the kernel.
    ]
    #if side(rung-lead("published", 0.01)) == "above" and change(rung-lead("published", 0.01), rung-lead("reused", 0.01)) == "down" [
      So where pairs are few, ITM owes part of its published lead to the pages that it never touches. That is a real saving for a program that
      needs one matrix once, and none for a program that clears and reuses it.
    ]

    #let gains(algorithm, last, tuned) = alphas.map(a => step("reused-matrix", algorithm, a).median / step(last, tuned, a).median)
    *Code.* On the reused matrix, tuning makes SBM #span(gains("sbm-bitset", "library", "sbm-bitset"), format: short) times as fast and ITM
    #span(gains("itm", "bulk", "itm-bulk"), format: short) times, by their median times. As for the lead, tuning both sides #ladder-effect("reused", "tuned").
  ]

  == Both sides tuned

  #wide[#figure(plot("figure4-log-tuned"), caption: [@sequential with every algorithm tuned, on a reused matrix.]) <tuned>]

  @tuned repeats the sequential experiment with the tuned algorithms.
  #if tuned-size != none [
    At #extents(tuned-size), ITM's lead is #listed(alphas.map(a => [#interval(tuned-lead(a)) at #alpha-values(a)])).
    By the medians, ITM is ahead #ahead(alphas.map(a => leads("dense", "sbm-bitset", a)), "lead").
  ]
  By the same rule as before, the central claim #central-claim(tuned-verdicts).
  #let settled(v) = v.outcome in ("holds", "does not hold")
  #let both = tuned-verdicts.filter(v => settled(v) and settled(claim(v.claim)))
  #let changed = both.filter(v => v.outcome != claim(v.claim).outcome)
  #if both != () [
    Of the #counted(both.len(), "claim") that both comparisons settle (@verdict-table),
    #if changed == () [tuning changes the verdict on none.] else [
      tuning changes the verdict on #spelled(changed.len()): now #listed(changed.map(v => [#v.claim #outcome-words(v.outcome)])).
    ]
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

== Without the matrix

To see the search alone, we repeat the experiment with a _sparse_ result, a list of subscriptions for each update. `sbm-bitset` then still
passes over $n$ bits for every update that has a match. The basic `sbm` has no such term, so it is the fair rival: we
credit a lead to the tree only if #raw(library-tree) also beats `sbm` without the matrix.
#if not has-published [In this run that tree is the untuned one.]
#if causes == none [
  This run has no size at which both kinds of result were measured.
] else [
  @lead-table gives the leads at #extents(cause-size). #tree-or-matrix
  #let basic = row("phases", result: "sparse", algorithm: "sbm", alpha: 100)
  #if basic != none and basic.collect_seconds > basic.mean / 4 [
    The sparse result has a bias of its own. `sbm` finds pairs in no useful order, and at #alpha-values(100) it spends
    #percent(basic.collect_seconds / basic.mean) of its time on grouping them by update, which ITM gets for nothing.
  ]

  #figure(
    ruled(
      columns: (auto, 1fr, 1fr, 1fr),
      align: (left, center, center, center),
      header: ($alpha$, [`sbm-bitset`\ dense], [`sbm-bitset`\ sparse], [`sbm`\ sparse]),
      alphas.map(a => (
        num(a),
        (("dense", "sbm-bitset"), ("sparse", "sbm-bitset"), ("sparse", "sbm")).map(((result, algorithm)) => {
          interval(lead(result, algorithm, a, cause-size)).replace(" ", "\n")
        }),
      )),
    ),
    caption: [ITM's lead at #extents(cause-size): each rival's time over that of #raw(library-tree), with the same kind of result.],
  ) <lead-table>
]
