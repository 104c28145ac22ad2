#import "../style.typ": *
#import "../findings.typ": *

= #if loses-when-crowded [Why does ITM lose at #sym.alpha = 100?] else [What decides the winner?] <causes>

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

  #let (sbm, itm) = ("sbm-bitset", "itm").map(algorithm => parts(algorithm, 100))
  #let lead(..steps) = interval(changed-lead(100, ..steps), digits: 2)
  *Many overlaps.* At #extents(cause-size) and #alpha-values(100), ITM's lead is #lead(). Building and searching are only
  #percent((itm.build_seconds + itm.search_seconds) / itm.seconds) of its time. Writing takes it #time(calc.max(0, itm.write_seconds)), and SBM #time(calc.max(0, sbm.write_seconds)).
  The lead is #lead(itm: "row-per-update") with a row for each update, and #lead(itm: "sorted-queries") with sorted queries, which change the order of the search too.
  They multiply ITM's own time by #listed(("row-per-update", "sorted-queries").map(step => interval(changed-time(step), digits: 2))).
  Both algorithms fault on nearly every page, and with no faults on either side the lead is #lead(sbm: "no-faults", itm: "no-faults"). If SBM
  faults twice a page, it is #lead(sbm: "read-first").
  #let small = levels(rows("causes_lead"), "extents").first()
  #let (plain, turned, sorted) = ("published", "row-per-update", "sorted-queries").map(step => changed-lead(100, itm: step, n: small))
  #if small != cause-size and none not in (plain, turned, sorted) [
    At #extents(small) the lead is #interval(plain, digits: 2), and the two changes of ITM make it #interval(turned, digits: 2) and #interval(sorted, digits: 2).
  ]
  #why-behind
  In the control, a row for each update gives the authors' own ITM a lead of
  #span(control-sizes.map(n => control-lead("authors", 100, n, change: "row-per-update").value), format: factor) (@control-table).

  *Few overlaps.* #worded(findings.win.evidence)
  SBM's count never visits a pair, which matters little there, but makes it no fair rival at #alpha-values(100).
]

== A cost model <model>

#let predicted = having(rows("cost_model"), "error_percent")
#let even = rows("break_even").at(-1, default: none)
#if even == none [This run has not measured the host's costs.] else [
  #wide[#figure(plot("cost_model"), caption: [
    The cost model. #if predicted != () [Left, its error against the measured times. Right, the] else [The] costs at which it has SBM and ITM level, with the host's marked.
  ]) <model-figure>]

  #let costs = row("costs", extents: even.extents)
  #let ns(x) = short(x) + "\u{a0}ns"
  *This is a model, and part of no verdict.* With no algorithm involved, we time a page fault, a write to a random row, and a word of a stream. On a matrix for
  #extents(even.extents) they cost #listed((costs.fault_ns, costs.scattered_ns, costs.streamed_ns).map(ns)). The model adds those costs, times their counts, to
  an algorithm's measured time with no matrix, which for ITM at #alpha-values(0.01) is nearly the whole.
  #if predicted != () [
    #let errors = predicted.map(r => calc.abs(r.error_percent))
    At the #counted(predicted.len(), "point") that SBM and ITM have in Figure 4, $N$~=~#span(levels(predicted, "extents"), format: whole), it is off by
    #short(median(errors))% typically and by #short(calc.max(..errors))% at most (@model-figure)#if predicted.all(r => r.error_percent < 0) [, always too low].
    Its costs were not timed together with Figure 4, so the error includes the host's drift.
  ]
  Nothing is fitted, but one choice came after we had seen ITM's times: the probe leaves about fifty instructions between writes. Closer writes overlap, and cost much less.

  At #alpha-values(100) the cost of a fault cancels, and what is left is scattered against streamed. At #extents(even.extents) the two draw level if a streamed word
  costs #ns(even.even_streamed_ns), which is #short(even.even_streamed_ns / even.streamed_ns) times the host's#if even.even_scattered_ns > 0 [, or if a scattered write costs #ns(even.even_scattered_ns)].
  By the model, then, the original is right on a machine that streams slowly for the speed at which it jumps about in memory. We could measure neither the original's machine nor one
  without a hypervisor, and claim nothing about either. A reader's own run adds its point.
]
