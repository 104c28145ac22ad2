#import "../style.typ": *
#import "../findings.typ": *

#let colours = ("holds": rgb("#00684a"), "does not hold": accent)

// An outcome, and where the claim held and where not if its tests disagree.
#let judged(v) = {
  text(colours.at(v.outcome, default: luma(70)), strong(v.label))
  in-detail(v)
}

#wide[#figure(
  ruled(
    columns: (auto, 5fr, ..if has-published { (6fr, 6fr) } else { (8fr,) }),
    header: ([], [The original says], ..if has-published { ([As published], [Tuned, with `itm-bulk` as ITM]) } else { ([Tuned against untuned: no verdict on the original],) }),
    verdicts.map(v => {
      let tuned = claim(v.claim, among: tuned-verdicts)
      let cells = if not has-published { (judged(v),) } else if tuned != none { (judged(v), judged(tuned)) } else {
        (table.cell(colspan: 2)[
          #if slip [#strong(v.label): #worded(v.slip).] else [#judged(v).]
          Judged once, on the library (@gaps).
        ],)
      }
      (v.claim, greek(v.statement), ..cells)
    }),
  ),
  caption: [
    #if has-published [The verdicts. Only those as published are verdicts on the original's experiment.] else [What the rules give for this run.]
    Where a claim's tests disagree, the table says where it held. `verdicts.md` in the run's folder lists every test with its interval.
    #let labelled = verdicts + tuned-verdicts.filter(v => v.caveats.any(c => c not in claim(v.claim).caveats)).map(v => {
      v + (claim: v.claim + " (tuned)", caveats: v.caveats.filter(c => c not in claim(v.claim).caveats))
    })
    #for caveat in labelled.map(v => v.caveats).flatten().dedup() [
      #listed(labelled.filter(v => caveat in v.caveats).map(v => v.claim)): #worded(caveat)
    ]
  ],
) <verdict-table>]

#wide[#figure(
  stack(spacing: 4pt, plot("figure4"), plot("figure4-log")),
  caption: [
    Time to fill the matrix on one thread, #conditions. Above, a linear scale fitted to SBM and ITM as in the original, which BF may leave. Below,
    the same on logarithmic axes. #notes("figure4")
  ],
) <sequential>]

= Does it replicate as published? <replication>

#if has-published [
  @verdict-table gives the verdicts. This section is about the runs as published.
] else [
  *This run cannot say.* It has no runs as published. Its BF and SBM are the tuned ones, its ITM is the untuned `itm`, and its matrix is
  reused. Figures 4 to 7 and @verdict-table describe that unequal contest, and are no verdict on the original. `make reproduce` measures
  both fair comparisons.
]

== One thread

#let series(algorithm) = alphas.map(a => rows(paper-table("sequential"), algorithm: algorithm, alpha: a))
#let timed = (([BF], "bf", largest(..series("bf"))), ([SBM], "sbm-bitset", paper-size), ([ITM], "itm", paper-size)).filter(t => t.last() != none)

The original's abstract calls ITM competitive with SBM, and its experiments find it the faster at every overlapping degree. We take the latter as its central claim (@sequential). We call SBM's time over ITM's the
_lead_ of ITM; below 1, ITM is behind.
#if paper-size != none [
  @lead-table gives the leads, and @times the times.
  #let crowded = paper-leads(100).sorted(key: r => r.over_itm)
  #if crowded.len() > 2 and crowded.last().extents == paper-size and crowded.last().over_itm < 1 [
    At #alpha-values(100), ITM comes closest at the largest size, so it may lead beyond the sizes measured.
  ]
]
The rule needs a lead at all three degrees, both over all sizes and at the largest. #verdict("C2")#in-detail(claim("C2")).

#if paper-size != none {
  wide[#figure(lead-table(verdicts), caption: [ITM's lead on one thread, #conditions. Over several sizes, a run counts with its geometric mean.]) <lead-table>]
}

#if timed != () { wide[
  #figure(
    ruled(
      columns: (auto, auto) + (1fr,) * 6,
      align: (left,) + (right,) * 7,
      header: ([], $N$, ..alphas.map(a => ([#alpha-values(a), median], [mean])).flatten()),
      timed.map(((name, algorithm, n)) => (
        name, whole(n), series(algorithm).map(rows => ("median", "mean").map(statistic => time(where(rows, extents: n).first().at(statistic)))),
      )),
    ),
    caption: [
      Time to fill the matrix on one thread, #conditions, at each algorithm's largest size.
      #if paper-size != none [At #extents(paper-size) the matrix occupies #size(paper-size * paper-size / 32).]
    ],
  ) <times>
] }

#let (start, closing) = (test("C3", "lead"), test("C3", "closing"))
The original also sees the gap close as $alpha$ grows, since ITM pays for every pair and SBM does not.
#if start != none and closing != none [
  Over all sizes, the lead at #alpha-values(0.01) is #found(start), and going to #alpha-values(100) multiplies it by #found(closing).
  #if closing.outcome == "holds" and start.outcome != "holds" [
    So ITM does lose ground as $alpha$ grows, but the claim presumes a lead to begin with, which these sizes taken together
    do not show.
  ] else if closing.outcome == "holds" and loses-when-crowded [
    The gap does more than close: it changes sign.
  ]
]
#verdict("C3").
#let (middle, high) = (test("C4", "change/1"), test("C4", "change/100"))
#if middle != none and high != none [
  SBM's own time at #alpha-values(1, 100) is #found(middle) and #found(high) times that at #alpha-values(0.01), where we
  count a change of up to a tenth as none.
]
#verdict("C4").

#let margins = claim("C1").tests.filter(t => t.effect != none and t.key.starts-with("slowest/"))
#let exponents = claim("C1").tests.filter(t => t.effect != none and t.key.starts-with("exponent/"))
#if margins != () [
  BF takes #span(margins.map(t => t.effect)) times as long as the slower of the other two, depending on $alpha$ and the sizes
  taken#if exponents != () [, and its time grows as $N$ to the power of #span(exponents.map(t => t.effect))].
]
#verdict("C1").
