#import "../style.typ": *
#import "../findings.typ": *

= #if loses-when-crowded [Why does ITM lose at #sym.alpha = 100?] else [What decides the winner?] <causes>

// The largest size at which every step was measured.
#let cause-size = {
  let all = rows("causes")
  let steps = (
    ..("sbm-bitset", "itm").map(a => ("published", "no-matrix", "no-faults").map(step => (a, step))).join(),
    ("itm", "row-per-update"), ("itm", "sorted-queries"), ("sbm-bitset", "read-first"),
  )
  largest(..steps.map(((algorithm, step)) => alphas.map(a => where(all, algorithm: algorithm, step: step, alpha: a))).join())
}

The matrix has $n m$ bits, of which only about $alpha N slash 2$ are set. SBM passes over all of it three times, in order. ITM touches only the pages
that hold a match, but a query fills a column, so each of its pairs is a write to another page.
#if cause-size == none [
  This run has not measured what each of those costs. `make reproduce ONLY=causes,published_sequential` does.
] else [
  #wide[#figure(plot("causes"), caption: [
    Left, where the published algorithms spend their time. Right, ITM's lead after each single change. #notes("causes")
  ]) <causes-figure>]

  To see what each costs, we change the published code in one way at a time (@causes-figure). `no-matrix` only counts the pairs, and `no-faults` gives the
  matrix its pages before the clock starts. For ITM, `row-per-update` transposes the matrix, and `sorted-queries` sorts the updates inside the timed part.
  For SBM, `read-first` faults twice a page, as the authors' program does.

  #let changed(sbm, itm, alpha) = row("causes_lead", extents: cause-size, alpha: alpha, sbm_step: sbm, itm_step: itm)
  #let here = changed.with("published", "published")
  #let there(alpha) = where(paper-leads(alpha), extents: cause-size).at(0, default: none)
  #if alphas.all(a => none not in (here(a), there(a))) [
    This experiment was timed apart from @sequential, and the host's drift moves leads as well as times.
    At #extents(cause-size) and #alpha-values(..alphas), the unchanged code has leads of #listed(alphas.map(a => num(here(a).lead))) here.
    In @sequential it has #listed(alphas.map(a => num(there(a).over_itm))).
    #if alphas.all(a => (here(a).lead > 1) == (there(a).over_itm > 1)) [The winners are the same.] else [Even the winners differ.]
  ]

  *Many overlaps.* #worded(findings.loss.evidence)

  #worded(findings.loss.answer)
  In the control, a row for each update gives the authors' own ITM a lead of #span(their-leads(100, change: "row-per-update"), format: factor),
  where it has #span(their-leads(100), format: factor) unchanged (@control-table).

  #let itm = row("causes_parts", extents: cause-size, algorithm: "itm", alpha: 100)
  #let lead(sbm, itm) = interval(estimate(changed(sbm, itm, 100), "lead"))
  At #extents(cause-size), building and searching the tree are #percent((itm.build_seconds + itm.search_seconds) / itm.seconds) of ITM's time.
  Both algorithms fault on nearly every page. With no faults on either side, the lead is #lead("no-faults", "no-faults").
  If SBM faults twice a page, it is #lead("read-first", "published").

  *Few overlaps.* #why-ahead #worded(findings.win.evidence)
  SBM's count never visits a pair, which matters little there, but makes it no fair rival at #alpha-values(100).
]

#if model-fits(model-errors) [
  == A cost model

  #let predicted = having(rows("cost_model"), "error_percent")
  #let even = rows("break_even").last()
  #wide[#figure(plot("cost_model"), caption: [
    The cost model. Left, its error against the measured times. Right, the costs at which it has SBM and ITM level, with the host's marked.
  ]) <model-figure>]

  #let costs = row("costs", extents: even.extents)
  #let ns(x) = short(x) + "\u{a0}ns"
  *This is a model, and part of no verdict.* With no algorithm involved, we time a page fault, a write to a random row, and a word of a stream. On a matrix for
  #extents(even.extents) they cost #listed((costs.fault_ns, costs.scattered_ns, costs.streamed_ns).map(ns)). The model adds those costs, times their counts, to
  an algorithm's measured time with no matrix, which for ITM at #alpha-values(0.01) is nearly the whole.
  At the #counted(predicted.len(), "point") that SBM and ITM have in Figure 4, $N$~=~#span(levels(predicted, "extents"), format: whole), it is off by
  #short(median(model-errors))% typically and by #short(calc.max(..model-errors))% at most (@model-figure)#if predicted.all(r => r.error_percent < 0) [, always too low].
  Its costs were not timed together with Figure 4, so the error includes the host's drift.
  Nothing is fitted, but one choice came after we had seen ITM's times: the probe leaves about fifty instructions between writes. Closer writes overlap, and cost much less.

  At #alpha-values(100) the cost of a fault cancels, and what is left is scattered against streamed. At #extents(even.extents) the two draw level if a streamed word
  costs #ns(even.even_streamed_ns), which is #short(even.even_streamed_ns / even.streamed_ns) times the host's#if even.even_scattered_ns > 0 [, or if a scattered write costs #ns(even.even_scattered_ns)].
  By the model, then, ITM gains on a machine where writing in order is dearer, or where scattered writes are cheaper. We could measure neither the original's machine nor one
  without a hypervisor, and claim nothing about either. A reader's own run adds its point.
]
