#import "../findings.typ": *

== The bounds of the original's Table I <bounds>

#let tests = claim("C11").tests
#let others = tests.filter(t => t != printed-bound)
No measurement proves an asymptotic bound, but one can show a cost that outgrows it. We take the library's `bf`, `sbm-bitset` and `itm`, divide their time with sparse results and
their working memory by the bounds, and test whether the quotient still grows.
#if printed-bound != none [
  Of the #others.len() tests in $N$ and of memory, #listed((("holds", [for the bounds]), ("does not hold", [against]), ("inconclusive", [open])).map(((outcome, word)) => {
    let count = others.filter(t => t.outcome == outcome).len()
    if count > 0 [#count #if count == 1 [is] else [are] #word]
  }).filter(part => part != none)).
  One more concerns $K$. ITM's printed bound, $O(min{m n, (K + 1) log n})$, shrinks with the number of pairs, so its time should too. As
  $alpha$ falls from 1 to 0.01, time over bound grows with an exponent of #found(printed-bound) in $1 slash alpha$, where 0 would fit the bound and 1 means
  that the time does not fall at all.
  #if printed-bound.outcome == "does not hold" [The printed bound thus misses ITM's main cost when pairs are few (@gaps).]
]
#verdict("C11").
