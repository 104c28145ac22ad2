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

// Where the intervals of the leads put ITM ahead, in words that can follow "is".
#let ahead-at(leads) = {
  let those = alphas.zip(leads).filter(((_, lead)) => side(lead) == "above").map(array.first)
  if those == () [ahead at no overlapping degree] else [ahead #at-alphas(those)]
}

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

// The control, a separate measurement that is the same for every run.
#let control-sizes = levels(rows("leads", from: "control"), "extents")
#let control-lead(code, alpha, n, change: "none") = {
  estimate(row("leads", from: "control", code: code, change: change, alpha: alpha, extents: n), "median")
}
#let control-standings = by-alpha(alphas.map(a => {
  let ahead = control-sizes.map(n => control-lead("authors", a, n).value > 1).dedup()
  if ahead == (true,) [ITM is the faster] else if ahead == (false,) [SBM is the faster] else [the winner depends on $N$]
})).map(((standing, those)) => [#standing #at-alphas(those)]).join(", ", last: ", and ")

#let control-agrees = paper-size != none and alphas.all(a => control-sizes.all(n => {
  side(paper-lead(a, paper-size)) == if control-lead("authors", a, n).value > 1 { "above" } else { "below" }
}))

// Algorithm 5 itself, tuned: the library's tree built by insertion, with its queries in the order given.
#let inserted-lead(alpha) = estimate(row("sequential", algorithm: "sbm-bitset", alpha: alpha, extents: tuned-size), "over_itm")

// What C2's two tests, over all sizes and at the largest, say of each overlapping degree.
#let central-outcomes(among) = alphas.map(a => {
  let outcomes = ("all", "largest").map(sizes => {
    let found = test("C2", "lead/" + str(a) + "/" + sizes, among: among)
    if found != none { found.outcome }
  })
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
  library: ("library", "library"),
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

// The causes experiment, at the largest size at which every step was measured.
#let cause-size = {
  let all = rows("causes")
  let steps = (
    ..("sbm-bitset", "itm").map(a => ("published", "no-matrix", "no-faults").map(step => (a, step))).join(),
    ("itm", "row-per-update"), ("itm", "sorted-queries"), ("sbm-bitset", "read-first"),
  )
  largest(..steps.map(((algorithm, step)) => alphas.map(a => where(all, algorithm: algorithm, step: step, alpha: a))).join())
}
#let changed-lead(alpha, sbm: "published", itm: "published", n: cause-size) = {
  estimate(row("causes_lead", extents: n, alpha: alpha, sbm_step: sbm, itm_step: itm), "lead")
}
#let parts(algorithm, alpha) = row("causes_parts", extents: cause-size, algorithm: algorithm, alpha: alpha)

// What a step does to ITM's own time at alpha 100.
#let changed-time(step, n: cause-size) = estimate(row("causes", extents: n, alpha: 100, algorithm: "itm", step: step), "over_published")

#let why-behind = worded(findings.loss.answer)
#let why-ahead = worded(findings.win.answer)

// How far the medians of one point differ between the tables that share it.
#let drift = rows("drift", conditions: if has-published { "as published" } else { "tuned against untuned" })

#let lacks-hyperthreads = ("C7", "C9").all(id => claim(id).outcome == "not testable on this host")

#let tally = worded(findings.tally)

// C2's test at alpha 100 and the largest size, if that is open while the one over all sizes fails.
#let open-at-largest = {
  let (overall, alone) = ("all", "largest").map(sizes => test("C2", "lead/100/" + sizes))
  if none not in (overall, alone) and (overall.outcome, alone.outcome) == ("does not hold", "inconclusive") { alone }
}

#let loses-when-crowded = has-published and central-outcomes(verdicts).last() == "fails"

// Whether ITM's time falls with the number of pairs, as its printed bound does.
#let printed-bound = test("C11", "pairs/all")
#let bound-without-build = test("C11", "pairs/queries")
#let slip = claim("C11").slip != ""

// The peer benchmark's ratios of one kind, for the cases whose names start so.
#let ratios(prefix, measure: "speedup", ..keys) = if peers == none { () } else {
  having(where(peers.targets, measure: measure, ..keys), "value").filter(t => t.case.starts-with(prefix))
}

#let median(values) = {
  let sorted = values.sorted()
  (sorted.at(calc.quo(sorted.len() - 1, 2)) + sorted.at(calc.quo(sorted.len(), 2))) / 2
}
