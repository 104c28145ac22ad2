// Numbers and outcomes as text.

#import "run.typ": alphas, claim, has-published

#let dash = "–"

#let num(x, digits: 3) = {
  if x == none { return dash }
  if x == 0 { return "0" }
  let rounded = calc.round(float(x), digits: digits - 1 - calc.floor(calc.log(calc.abs(x))))
  let (whole, ..fraction) = str(calc.abs(rounded)).split(".")
  let groups = whole.rev().clusters().chunks(3).map(array.join).join(",").rev()
  if x < 0 { "−" } + (groups, ..fraction).join(".")
}

#let short = num.with(digits: 2)
// A ratio, with a third digit where two would round it to 1.
#let factor(x) = if short(x) == "1" { num(x) } else { short(x) }
#let whole(n) = num(calc.round(n), digits: 15)
#let counted(n, noun) = whole(n) + " " + noun + if n != 1 { "s" }
#let percent(share) = if share > 0.995 and share < 1 { "over 99%" } else { num(100 * share, digits: 2) + "%" }

#let with-unit(x, units) = {
  if x == none { return dash }
  let (size, unit) = units.filter(((size, _)) => x >= 0.9995 * size).at(0, default: units.last())
  num(x / size) + "\u{a0}" + unit
}
#let time(seconds) = with-unit(seconds, ((1, "s"), (1e-3, "ms"), (1e-6, "µs"), (1e-9, "ns")))
#let duration(seconds) = if seconds < 120 { time(seconds) } else { counted(seconds / 60, "minute") }
#let size(bytes) = with-unit(bytes, ((1e9, "GB"), (1e6, "MB"), (1e3, "kB")))

// An estimate with its interval. A number gets one more digit where it would be rounded onto 1.
#let interval(e, digits: 3) = {
  if e == none { return dash }
  let one(x) = num(x, digits: digits + int(num(x, digits: digits) == "1"))
  if e.low == none or e.high == none { return one(e.value) }
  one(e.value) + " [" + one(e.low) + ",\u{a0}" + one(e.high) + "]"
}

#let span(values, format: num) = {
  (calc.min(..values), calc.max(..values)).map(format).dedup().join(" to ")
}

#let listed(items) = items.join(", ", last: " and ")
#let spelled(n) = ("none", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven").at(n, default: str(n))

#let greek(text) = text.replace(regex("alpha (\d)"), m => "α\u{a0}=\u{a0}" + m.captures.first()).replace("alpha", "α")
// A sentence of package claims in the report's words, or none if it is empty. It has code in backticks.
#let worded(sentence) = if sentence != "" {
  let parts = sentence.replace("he paper", "he original").replace("N = ", "N\u{a0}=\u{a0}").replace("'", "’").split("`")
  parts.enumerate().map(((i, part)) => if calc.odd(i) { raw(part) } else [#greek(part)]).join()
}
#let found(test) = test.found.replace("-", "−").replace(", ", ",\u{a0}")
#let alpha-values(..alphas) = [$alpha$~=~#listed(alphas.pos().map(num))]

// The overlapping degrees that share each of the given findings, one finding for each degree.
#let by-alpha(findings) = findings.dedup().map(finding => {
  (finding, alphas.zip(findings).filter(((_, other)) => other == finding).map(array.first))
})

// "at α = 0.01 and 1", "at every overlapping degree".
#let at-alphas(those) = if those == alphas [at every overlapping degree] else [at #alpha-values(..those)]

#let extents(n) = box[$N$ = #whole(n)]

// "holds", "is not testable on this host".
#let outcome-words(outcome) = if outcome.contains("hold") { outcome } else { "is " + outcome }

#let verdict(id) = {
  strong(id + " " + outcome-words(claim(id).outcome))
  if not has-published [ in this run]
}

#let commit(build) = {
  if build.commit == "unknown" [an unknown commit] else [commit #raw(build.commit.slice(0, calc.min(12, build.commit.len())))]
  if build.dirty [ with local changes]
}
