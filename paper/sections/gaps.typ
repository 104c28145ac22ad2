#import "../findings.typ": *

= Notes on the original <gaps>

The pseudocode of ITM was enough to implement it. These points needed a decision or a correction.

*The timed SBM has no listing.* The original prints the basic scan and refers to Raczy et al. @raczy for the version that it
measured. The two differ in kind: one does work for each pair, and the other for each word of the matrix.

*The cost of the matrix is left open.* The text notes that the matrix must be initialised, but not how that was done or whether it was
timed. In the public copy, ITM touches only the pages with a match, while SBM passes over all of them three times.

#let rounded = rows("float32", alpha: 0.01)
#let lost = if rounded != () { estimate(row("float32", alpha: 0.01, extents: largest(rounded)), "lost_percent") }
*Precision is not stated.* With float32 coordinates, the spacing near $10^6$ is $1 slash 16$, while the shortest extents
of the protocol have a length of $1 slash 50$.
#if lost != none [
  Rounding our workload to float32 at #extents(largest(rounded)) and #alpha-values(0.01) loses #num(lost.value)% of the pairs.
]

*Separate columns do not rule out conflicts.* The original argues that parallel queries are safe because each writes its own column.
In a bit matrix packed by rows, neighbouring columns share a word, and simultaneous writes can lose bits.

*Ties are not ordered.* The printed SBM does not say which of two equal endpoints comes first, and so whether touching intervals
match. To agree with the overlap test, upper endpoints must precede lower ones, and intervals of zero length need a place in between.

*ITM's printed bound has a slip.* Table I gives $O(min{m n, (K + 1) log n})$. That omits building the tree, which the text does mention,
and the descents of the $m$ queries that find nothing. With both, it is $O(n log n + min{m n, (K + m) log n})$.
To test the bounds, we divide the library's time with sparse results, and its working memory, by them, and see whether the quotient grows.
#if printed-bound != none and bound-without-build != none [
  As $alpha$ falls from 1 to 0.01, ITM's grows with an exponent of #found(printed-bound) in $1 slash alpha$, where 0 would fit the bound and 1 means
  that the time does not fall at all. The fair test leaves out the build, as the bound does, and gives #found(bound-without-build).
  #let others = claim("C11").tests.filter(t => t not in (printed-bound, bound-without-build))
  #let counts = (("holds", [for the bounds]), ("does not hold", [against]), ("inconclusive", [open])).map(((outcome, word)) => {
    let count = others.filter(t => t.outcome == outcome).len()
    if count > 0 [#count #if count == 1 [is] else [are] #word]
  }).filter(part => part != none)
  #if others.all(t => t.outcome == "holds") [All #others.len() other tests are for the bounds.] else [Of the #others.len() other tests, #listed(counts).]
]
#if slip [Because of the slip, *C11* does not hold as printed. That corrects a formula, and touches none of the original's experiments.] else [#verdict("C11").]

#let (line, space) = (1, 3).map(d => row("shapes", workload: "uniform", algorithm: "itm", dims: d))
*$d$ dimensions do not cost $d$ times one.* The pairs that overlap along one axis can far outnumber the true matches.
#if line != none and space != none and line.extents == space.extents [
  The library's `itm` searches one axis and filters by the others. At #extents(line.extents) and #alpha-values(1), it takes
  #num(space.median / line.median, digits: 2) times as long in three dimensions as in one.
]

*Later work.* The original sees no easy way to run SBM in parallel. Two of its authors later found one @parallel-sbm @parallel-ddm, and went on to count intersections
in parallel, also on GPUs @counting. In databases the same problem is a join. Bouros and Mamoulis @forward-scan join intervals by a forward scan of both sorted sets,
and Tsitsigkos et al. @two-layer join boxes on a grid whose cells are arranged so that no pair is found twice.
