#import "../style.typ": *
#import "../findings.typ": *

= Extensions, beside their peers

== Faster static matching <static>

`sweep`, the library's default, does without a tree. In one dimension it sorts both sets by lower bound. An update's matches
are then among the subscriptions open at its lower bound, plus one contiguous run of those ahead. In more dimensions it routes the extents
to regions, and finishes sparse regions with bit tables. We claim no novelty for running a sort-based method in parallel.

#let names = ("bf", "grid", "sbm", "sbm-bitset", "itm", "itm-bulk")
#let n = largest(..alphas.map(a => rows("sparse", algorithm: "sweep", alpha: a)))
#let workloads = (
  ..alphas.map(a => rows("sparse", alpha: a, extents: n)),
  ..(2, 3).map(d => rows("shapes", workload: "uniform", dims: d)),
  rows("real", workload: "counties"),
)
#let cell(workload, algorithm, column) = where(workload, algorithm: algorithm).map(r => r.at(column)).at(0, default: none)
#let over-sweep(algorithm) = workloads.map(w => cell(w, algorithm, "over_sweep")).filter(x => x != none)

#if over-sweep("itm") == () [This run has no measurements to set `sweep` against ITM.] else [
  #figure(
    ruled(
      columns: (auto,) + (1fr,) * 6,
      align: (left,) + (right,) * 6,
      header: ([$d$\ $alpha$], ..alphas.map(a => [1\ #num(a)]), [2\ 1], [3\ 1], [2\ real]),
      (
        names.map(name => (raw(name), workloads.map(w => num(cell(w, name, "over_sweep"), digits: 2)))),
        table.hline(stroke: 0.4pt),
        [`sweep`, ms],
        workloads.map(w => cell(w, "sweep", "median")).map(seconds => num(if seconds != none { 1000 * seconds })),
      ),
    ),
    caption: [
      Median time over that of `sweep`, on one thread with a sparse result.
      #if n != none [In one dimension #extents(n).]
      #if workloads.at(3) != () [In two and three #extents(workloads.at(3).first().extents).]
      The real data are the bounding boxes of the US counties, against themselves.
    ],
  ) <ours>

  On the workloads of @ours, `itm` takes #span(over-sweep("itm"), format: short) times as long as `sweep`#if over-sweep("itm-bulk") != () [, and
  `itm-bulk` #span(over-sweep("itm-bulk"), format: short) times].
  #let rivals = having(rows("sparse") + rows("shapes") + rows("real"), "over_sweep").filter(r => r.algorithm != "sweep")
  #let winners = rivals.filter(r => r.over_sweep < 1)
  #if winners == () [No other algorithm of ours has a lower median than `sweep` at any of the points measured.] else [
    In #winners.len() of all #rivals.len() comparisons another algorithm of ours is faster than `sweep` (#listed(levels(winners, "algorithm").map(raw))).
  ]
]

== Moving extents

A simulation needs to know which pairs begin and end as extents move. Pan et al. @pan extend SBM to this case, and the original
sketches a solution with two interval trees but does not measure it. We built that, and a matcher on a wide $k$-d tree of bounding boxes,
which prunes on all axes at once. We set both against running `sweep` from scratch, which is not charged for working out what changed.
#let crossing(algorithm) = listed(rows("crossover", algorithm: algorithm).map(r => {
  if r.finding == "crosses" and r.moved != none [up to #percent(r.moved)] else if r.finding == "always faster" [
    at every share measured] else if r.finding == "always slower" [at no share measured] else [at no clear share]
  [ in #whole(r.dims)-D]
}))
#if rows("crossover", algorithm: "dynamic") != () and rows("crossover", algorithm: "two-trees") != () [
  At #extents(rows("crossover").first().extents), and by the share of the extents that move, our matcher beats starting afresh #crossing("dynamic"). The two trees do so #crossing("two-trees").
]

== Other libraries

#if has("peers/static-headline.pdf") {
  wide[#figure(image("/run/peers/static-headline.pdf"), caption: [
    `sweep` beside other libraries, on one thread. The floor is a yardstick, not a matcher: one sort of each set, and writing the pairs.
  ]) <peer-figure>]
}

A separate benchmark compares `sweep` with CGAL's box intersection @zomorodian, Boost.Geometry's packed R-tree and the interval tree of
Go's biogo; single moves with the last two;#if ratios("ticks/") != () [ whole ticks of moves with the broad phase of the PhysX game engine;] and our command with bedtools @bedtools.
#if peers != none and peers.manifest.version >= 3 [`sweep` also meets the Rust crates `superintervals`, `coitrees` and `static_aabb2d_index`, tuned on each case.]
The C++ libraries are compiled for the host, CGAL and Boost are tuned on each case, and all contenders must find the same pairs.

#if peers == none [
  This run does not include that benchmark. `make bench-peers` adds it, and the reference run's is in `results/reference/peers`.
] else [
  #let groups = (
    ..(1, 2, 3).map(d => ([`sweep`, #d\-D], ratios("static/" + str(d) + "d", of: "sweep"))),
    ..(1, 2, 3).map(d => ([pure Go, #d\-D], ratios("static/" + str(d) + "d", of: "sweep, pure Go"))),
    ..(1, 2).map(d => ([a move, #d\-D], ratios("dynamic/" + str(d) + "d", of: "dynamic"))),
    ([a tick], ratios("ticks/", of: "dynamic")),
    ([a tick, pure Go], ratios("ticks/", of: "dynamic, pure Go")),
    ..("bedtools", "bedtools -sorted").map(peer => ([command], ratios("files/", of: "ddm", against: peer))),
  ).filter(((_, group)) => group != ())
  #let values(group) = group.map(t => t.value)

  #if groups != () [
    #figure(
      ruled(
        columns: (auto, 1fr, auto, auto, auto, auto),
        align: (left, left) + (right,) * 4,
        header: ([Ours], [Fastest peer], [Cases], [Least], [Median], [Most]),
        groups.map(((name, group)) => (
          name,
          group.map(t => t.against.split(",").first()).dedup().sorted().join(", "),
          str(group.len()),
          (calc.min(..values(group)), median(values(group)), calc.max(..values(group))).map(factor),
        )),
      ),
      caption: [
        The fastest peer's time over ours, as a ratio of medians in each case. The command uses every CPU; all else runs on one thread.
        #if groups.any(((_, group)) => having(group, "beyond") != ()) [Where a peer was cut off, its time limit stands in.]
        Measured at #commit(peers.manifest), on one processor (#peers.manifest.host.cpu, with the #raw(peers.manifest.vector_path) kernels).
        #if where(peers.targets, of: "sweep, pure Go") + where(peers.targets, of: "dynamic, pure Go") != () [
          "Pure Go" is the portable code that ARM processors run, timed on that same processor.
        ] else [Processors without AVX2 run slower, portable code, which this benchmark did not time.]
        #if trial-peers [This was a trial with most inputs at a hundredth of their size, whatever the cases' names say.]
      ],
    ) <peer-table>

    #let all = groups.map(array.last).join()
    #let lost = all.filter(t => t.value < 1)
    #let worst = all.sorted(key: t => t.value).first()
    @peer-table sums up#if has("peers/static-headline.pdf") [, and @peer-figure shows the main static cases].
    #if lost == () [We are ahead in all #counted(all.len(), "comparison")\; the closest] else [We lose #lost.len() of the #counted(all.len(), "comparison")\; the worst]
    is the #worst.suite case "#greek(worst.title)"#if worst.of.ends-with("pure Go") [ in pure Go], at #factor(worst.value) times the speed of #worst.against.split(",").first().
  ]
  #let cold = ratios("static/", measure: "cold speedup", of: "sweep")
  #if cold != () [
    The library's figures are for repeated calls, which reuse memory. On a first call, `sweep` has a median ratio of #short(median(values(cold))), and
    is ahead in #cold.filter(t => t.value > 1).len() of #counted(cold.len(), "case").
  ]
  #let scaling = ratios("scaling/").filter(t => not t.case.ends-with("-purego"))
  #if scaling != () [On two threads, `sweep` has a speedup of #span(values(scaling), format: short).]
  `peers/summary.md` lists every case, and each one that we lose.
]
