#import "../findings.typ": *

= Our own library <library>

The artifact also has a matcher for use, `sweep`, which needs no tree. In one dimension it is kin to the forward scan @forward-scan. In more, it splits the
updates into regions, and finishes each with bit tables.
#let n = largest(..alphas.map(a => having(rows("sparse", algorithm: "itm-bulk", alpha: a), "over_sweep")))
#if n != none [
  With a list of pairs at #extents(n), it is #span(rows("sparse", algorithm: "itm-bulk", extents: n).map(r => r.over_sweep), format: short) times as fast as `itm-bulk`.
]
#let (vector, portable) = ("sweep", "sweep, pure Go").map(build => ratios("static/", of: build))
#let typical(group) = {
  let values = group.map(t => t.value)
  [#factor(median(values)) times as fast at the median (#span(values, format: factor))]
}
#if vector == () [`make bench-peers` times it beside other libraries.] else [
  A separate benchmark sets it against CGAL @zomorodian, Boost.Geometry#if peers.manifest.version >= 3 [, #if peers.manifest.version == 3 [three] else [four] Rust crates] and biogo, on one thread of
  one processor (#peers.manifest.host.cpu, #raw(peers.manifest.vector_path) kernels, #commit(peers.manifest)).
  #if peers.manifest.at("quick", default: false) [This was a trial, with most inputs at a hundredth of their size.]
  Against the fastest of them in each of #counted(vector.len(), "case"), repeated calls are #typical(vector)#if portable != () [, and #typical(portable) in the pure Go that other processors run].
  #let lost = (vector + portable).filter(t => t.value < 1).sorted(key: t => t.value)
  #if lost != () [It loses #spelled(lost.len()) of these #(vector + portable).len() comparisons, the worst being "#greek(lost.first().title)".]
]

A simulation also needs the pairs that begin and end as extents move. Pan et al. @pan extend SBM to that, and the original sketches a solution with two
interval trees but does not measure it. We built that, and a matcher of our own.
#let crossing(algorithm) = listed(rows("crossover", algorithm: algorithm).map(r => {
  if r.finding == "crosses" and r.moved != none [if at most #percent(r.moved) move] else if r.finding == "always faster" [
    at every share that moves] else if r.finding == "always slower" [at no share that moves] else [at no clear share]
  [ in #whole(r.dims)-D]
}))
#if rows("crossover", algorithm: "dynamic") != () and rows("crossover", algorithm: "two-trees") != () [
  The alternative is to match anew with `sweep` after every step. With #whole(rows("crossover").first().extents) extents, the two trees are faster than that #crossing("two-trees").
  Our matcher is faster #crossing("dynamic").
]
#let ticks = ratios("ticks/", of: "dynamic")
#if ticks != () [Beside the broad phase of the PhysX game engine, its ticks are #typical(ticks).]
#if peers != none [`peers/summary.md` in the run's folder lists every case.]
