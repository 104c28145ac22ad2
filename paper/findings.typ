// The findings that more than one section states.

#import "run.typ": *
#import "words.typ": *

// ITM's lead is an SBM's time over ITM's, with the same kind of result on both sides.
#let leads(result, algorithm, alpha) = having(rows("lead", result: result, algorithm: algorithm, alpha: alpha), "lead")
#let lead(result, algorithm, alpha, n) = estimate(where(leads(result, algorithm, alpha), extents: n).at(0, default: none), "lead")

#let conditions = if has-published [as published] else [tuned against untuned]

// The leads in Figure 4.
#let paper-leads(alpha) = having(rows(paper-table("sequential"), algorithm: "sbm-bitset", alpha: alpha), "over_itm")
#let paper-lead(alpha, n) = estimate(where(paper-leads(alpha), extents: n).at(0, default: none), "over_itm")
#let paper-size = largest(..alphas.map(paper-leads))

#let tuned-size = if has-published { largest(..alphas.map(a => leads("dense", "sbm-bitset", a))) }
#let tuned-lead(alpha) = lead("dense", "sbm-bitset", alpha, tuned-size)

// Who is the faster at each overlapping degree, given the lead there. It names a winner only if the interval does.
#let standings(leads) = by-alpha(leads.map(side)).map(((standing, those)) => {
  let values = those.map(a => leads.at(alphas.position(other => other == a)).value)
  if standing == "above" { return [ITM is #listed(values.map(factor)) times as fast as SBM at #alpha-values(..those)] }
  if standing == "below" { return [SBM is #listed(values.map(x => factor(1 / x))) times as fast as ITM at #alpha-values(..those)] }
  [the runs show no winner at #alpha-values(..those)]
}).join(", ", last: ", and ")

// The sizes at which the median lead in a column is above 1.
#let sizes-ahead(rows, column) = {
  let series = rows.sorted(key: r => r.extents)
  let wins = series.filter(r => r.at(column) > 1)
  if wins == () { return [at no size] }
  if wins == series { return [at every size] }
  if wins.len() == 1 { return [only at #extents(wins.first().extents)] }
  if wins == series.slice(-wins.len()) { return [from #extents(wins.first().extents) upwards] }
  if wins == series.slice(0, wins.len()) { return [up to #extents(wins.last().extents)] }
  [at #wins.len() of #series.len() sizes]
}

// The same for each overlapping degree, given its rows.
#let ahead(series, column) = by-alpha(series.map(rows => sizes-ahead(rows, column))).map(((sizes, those)) => {
  [#sizes for #alpha-values(..those)]
}).join(", ", last: ", and ")

#let control-rows = control.sequential.filter(r => not r.huge_pages)
#let control-standings = by-alpha(range(alphas.len()).map(i => {
  let ahead = control-rows.map(r => r.leads.at(i) > 1).dedup()
  if ahead == (true,) [ITM is the faster] else if ahead == (false,) [SBM is the faster] else [the winner depends on $N$]
})).map(((standing, those)) => [#standing #at-alphas(those)]).join(", ", last: ", and ")

// What C2's two tests, over all sizes and at the largest, say of each overlapping degree.
#let central-outcomes(among) = alphas.map(a => {
  let tests = claim("C2", among: among).tests.filter(t => t.name.contains("alpha " + str(a) + ","))
  let outcome(sizes) = tests.filter(t => t.name.ends-with(sizes)).map(t => t.outcome).at(0, default: none)
  let outcomes = ("all sizes", "largest size").map(outcome)
  if outcomes == ("holds", "holds") { return "holds" }
  if outcomes == ("does not hold", "holds") { return "holds at the largest size but not over all sizes" }
  if outcomes == ("holds", "does not hold") { return "holds over all sizes but not at the largest" }
  if "does not hold" in outcomes { "fails" } else { "is left open" }
})
#let central-claim(among) = by-alpha(central-outcomes(among)).map(((outcome, those)) => {
  [#outcome for #if those == alphas [all three overlapping degrees] else { alpha-values(..those) }]
}).join(", ", last: ", and ")

// The ladder's rungs at which both sides have had the same treatment, as SBM's step and ITM's.
#let rungs = (
  published: ("published", "published"),
  huge: ("huge-pages", "huge-pages"),
  reused: ("reused-matrix", "reused-matrix"),
  tuned: ("library", "bulk"),
)
#let rung-rows(rung, alpha) = {
  let (sbm, itm) = rungs.at(rung)
  having(rows("ladder_lead", sbm_step: sbm, itm_step: itm, alpha: alpha), "lead")
}
#let ladder-size = if has-published { largest(..("published", "reused", "tuned").map(r => alphas.map(a => rung-rows(r, a))).join()) }
#let rung-lead(rung, alpha) = estimate(where(rung-rows(rung, alpha), extents: ladder-size).at(0, default: none), "lead")

// How an estimate differs from an earlier one. It counts as a change only if their intervals are apart.
#let change(before, after) = {
  if none in (before.low, before.high, after.low, after.high) { "open" }
  else if after.high < before.low { "down" } else if after.low > before.high { "up" } else { "open" }
}

// What going from one rung to another does to ITM's lead.
#let ladder-effect(from, to) = by-alpha(alphas.map(a => change(rung-lead(from, a), rung-lead(to, a)))).map(((direction, those)) => {
  if direction == "open" { return [makes no clear change to it #at-alphas(those)] }
  let moves = those.map(a => [from #short(rung-lead(from, a).value) to #short(rung-lead(to, a).value) at #alpha-values(a)])
  [#if direction == "down" [lowers] else [raises] it #listed(moves)]
}).join(", ", last: ", and ")

// What explains ITM's lead, from its side of 1 with the matrix, and without it against the SBM that has no nm term.
#let cause(dense, sparse) = (
  above: (above: "tree", below: "matrix", open: "unproven"),
  below: (above: "hidden", below: "neither", open: "behind"),
  open: (above: "only-sparse", below: "not-sparse", open: "open"),
).at(side(dense)).at(side(sparse))

#let cause-size = largest(..alphas.map(a => (leads("dense", "sbm-bitset", a), leads("sparse", "sbm", a))).join())
#let causes = if cause-size != none {
  alphas.map(a => cause(lead("dense", "sbm-bitset", a, cause-size), lead("sparse", "sbm", a, cause-size)))
}

#let cause-words = (
  tree: [ITM is the faster with the matrix and without it, so its lead does not depend on the matrix],
  matrix: [ITM is the faster with the matrix and the slower without it, so it owes its lead to the matrix and not to the tree],
  unproven: [ITM is the faster with the matrix, and no lead can be shown without it],
  hidden: [ITM is the slower with the matrix and the faster without it, so the matrix works against it],
  neither: [ITM is the slower with the matrix and without it, so there is no lead to explain],
  behind: [ITM is the slower with the matrix, and no lead can be shown without it],
  only-sparse: [no lead can be shown with the matrix, but ITM is the faster without it],
  not-sparse: [no lead can be shown with the matrix, and ITM is the slower without it],
  open: [the runs do not tell the two apart, with the matrix or without it],
)

// A sentence for each cause.
#let tree-or-matrix = if causes != none {
  by-alpha(causes).map(((c, those)) => {
    if those == alphas [At every overlapping degree] else [At #alpha-values(..those)]
    [, #cause-words.at(c).]
  }).join(" ")
}

// The claims that are judged as published, except the central one, in words that can follow "that".
#let claim-words = (
  C1: [brute force is the slowest and grows quadratically],
  C3: [ITM's lead shrinks as overlaps grow],
  C4: [SBM's time does not depend on the overlaps],
  C5: [several threads put ITM ahead of SBM at #alpha-values(100)],
  C6: [ITM scales better than brute force],
  C7: [a hyperthread adds less speed than a core],
  C8: [speedup drops once threads outnumber CPUs],
  C9: [ITM's speedup reaches about 5 on four cores],
  C10: [ITM's time grows with both input and overlaps],
)

#let other-claims = {
  let with(outcome) = claim-words.pairs().filter(((id, _)) => claim(id).outcome == outcome).map(((_, words)) => [that #words])
  let (held, failed, open, untestable) = ("holds", "does not hold", "inconclusive", "not testable on this host").map(with)
  if held != () [Our own runs confirm #held.join(", ", last: ", and "). ]
  if failed != () [Our runs go against the #if failed.len() == 1 [claim] else [claims] #failed.join(", ", last: ", and "). ]
  let rest = (
    if open != () [leaves #spelled(open.len()) open],
    if untestable != () [cannot test #spelled(untestable.len()) on its host],
  ).filter(part => part != none)
  if rest != () [Of the paper's other experimental claims, this run #listed(rest).]
}

// Whether ITM's time falls with the number of pairs, as its printed bound does.
#let printed-bound = test("C11", "exponent in 1/alpha")

#let trial-peers = peers != none and peers.manifest.at("quick", default: false)

// The peer benchmark's ratios of one kind, for the cases whose names start so.
#let ratios(prefix, measure: "speedup", ..keys) = if peers == none { () } else {
  having(where(peers.targets, measure: measure, ..keys), "value").filter(t => t.case.starts-with(prefix))
}

#let median(values) = {
  let sorted = values.sorted()
  (sorted.at(calc.quo(sorted.len() - 1, 2)) + sorted.at(calc.quo(sorted.len(), 2))) / 2
}
