// What more than one section quotes. Package claims makes the findings of a run, and these only look them up.

#import "run.typ": *
#import "words.typ": *
#import "style.typ": ruled

// ITM's lead is an SBM's time over ITM's, with the same kind of result on both sides.
#let leads(result, algorithm, alpha) = having(rows("lead", result: result, algorithm: algorithm, alpha: alpha), "lead")
#let lead(result, algorithm, alpha, n) = estimate(where(leads(result, algorithm, alpha), extents: n).at(0, default: none), "lead")

#let conditions = if has-published [as published] else [tuned against untuned]

// The leads in Figure 4.
#let paper-leads(alpha) = having(rows(paper-table("sequential"), algorithm: "sbm-bitset", alpha: alpha), "over_itm")
#let paper-size = largest(..alphas.map(paper-leads))

#let tuned-size = if has-published { largest(..alphas.map(a => leads("dense", "sbm-bitset", a))) }

// The tests of the central claim: ITM's lead at an overlapping degree, over "all" sizes or at the "largest".
#let lead-test(alpha, sizes, among: verdicts) = test("C2", "lead/" + str(alpha) + "/" + sizes, among: among)

#let lead-table(among) = ruled(
  columns: (auto, 1fr, 1fr, 1fr),
  align: (left, center, center, center),
  header: ([], ..alphas.map(alpha-values)),
  ("all", "largest").map(key => {
    let tests = alphas.map(a => lead-test(a, key, among: among))
    (worded(tests.filter(t => t != none).map(t => t.sizes).dedup().join("; ", default: "")), tests.map(t => if t == none { dash } else { found(t) }))
  }),
)

// The leads over all sizes, and then each at the largest size whose test has another outcome.
#let leads-in-words(of) = {
  worded(of.leads)
  for a in if of.verdicts != () { alphas } else { () } {
    let (overall, alone) = ("all", "largest").map(sizes => lead-test(a, sizes, among: of.verdicts))
    if none not in (overall, alone) and overall.outcome != alone.outcome {
      let words = ("holds": [ITM wins], "does not hold": [ITM loses], "inconclusive": [the winner is not settled]).at(alone.outcome)
      [ At #worded(alone.sizes) alone, #words at #alpha-values(a).]
    }
  }
}

// The verdict on a claim, with the parts for which it held if its tests disagree.
#let in-detail(v) = if levels(v.tests, "outcome").len() > 1 [: #worded(v.at("where"))]

#let machine = [a #if host.at("hypervisor", default: "") not in ("none", "unknown", "") [virtual] machine with #counted(host.cores, "core")]

// The control, a separate measurement that is the same for every run.
#let control-sittings = (("control", [EPYC of family 26 model 2]), ("control-family25", [EPYC of family 25 model 1]))
#let control-sizes = levels(rows("leads", from: "control"), "extents")
#let control-lead(sitting, code, alpha, n, change: "none") = {
  estimate(row("leads", from: sitting, code: code, change: change, alpha: alpha, extents: n), "median")
}
// The median leads of the authors' programs, at every size of every sitting.
#let their-leads(alpha, change: "none") = control-sittings.map(((sitting, _)) => {
  control-sizes.map(n => control-lead(sitting, "authors", alpha, n, change: change).value)
}).join()
#let control-winners = by-alpha(alphas.map(a => {
  let ahead = their-leads(a).map(lead => lead > 1).dedup()
  if ahead == (true,) [ITM is the faster] else if ahead == (false,) [SBM is the faster] else [the winner varies]
})).map(((winner, those)) => [#winner #at-alphas(those)]).join(", ", last: ", and ")

// The cost model is shown only if its typical error against Figure 4 is within 25%.
#let model-errors = having(rows("cost_model"), "error_percent").map(r => calc.abs(r.error_percent))
#let model-fits(errors) = errors != () and median(errors) <= 25

// How far the medians of one point differ between the tables that share it.
#let drift = rows("drift", conditions: if has-published { "as published" } else { "tuned against untuned" })

#let lacks-hyperthreads = ("C7", "C9").all(id => claim(id).outcome == "not testable on this host")

#let loses-when-crowded = has-published and {
  let crowded = lead-test(100, "all")
  crowded != none and crowded.outcome == "does not hold"
}

// What C6 found, if it is decided.
#let scaling = if has-published {
  let words = ("holds": [scales], "does not hold": [does not scale]).at(claim("C6").outcome, default: none)
  if words != none [On #counted(host.cores, "core"), ITM #words better than brute force.]
}

#let why-behind = if findings.loss.answer != "" { worded(findings.loss.answer) } else if loses-when-crowded [This run does not show why ITM loses.]
#let why-ahead = worded(findings.win.answer)

// Whether ITM's time falls with the number of pairs, as its printed bound does.
#let printed-bound = test("C11", "pairs/all")
#let bound-without-build = test("C11", "pairs/queries")
#let slip = claim("C11").slip != ""

// The peer benchmark's ratios of one kind, for the cases whose names start so.
#let ratios(prefix, measure: "speedup", ..keys) = if peers == none { () } else {
  having(where(peers.targets, measure: measure, ..keys), "value").filter(t => t.case.starts-with(prefix))
}
