#import "../style.typ": *
#import "../findings.typ": *

= The problem

A distributed simulation should send an event only to those who care about it. In the High Level Architecture (HLA, IEEE 1516)
this is the job of Data Distribution Management. Receivers declare boxes of interest, the _subscriptions_, and senders
declare the boxes that they affect, the _updates_. Both are called _extents_. Given $n$ subscriptions and $m$ updates in $d$
dimensions, matching lists the $K$ pairs that overlap (@example). Two intervals overlap when each begins strictly before the
other ends, and two boxes when their intervals do so in every dimension.

#wide(
  edge: bottom,
  [#figure(plot("figure1"), caption: [Matching in two dimensions, with the pairs of the original's example.]) <example>],
  [#figure(plot("figure2"), caption: [The same extents on a grid. Sharing a cell does not imply a match.]) <grid-example>],
  [#figure(plot("figure3"), caption: [An interval tree as the library builds it, above its intervals.]) <tree>],
)

The paper @original, which we call the original, starts from three methods. _Brute force_ (BF) tests all $n m$ pairs. A
_grid_ pairs the extents that share a cell, and so reports spurious pairs unless it tests them (@grid-example). _Sort-based
matching_ (SBM) @raczy sorts all endpoints and scans them, keeping track of which extents are open. Each step of that scan
depends on the last, which makes it hard to share among threads.

Its proposal, _Interval Tree Matching_ (ITM), puts the subscriptions into an AVL tree ordered by lower bound. Each node knows
the least lower and the greatest upper bound in its subtree (@tree), so a query can skip subtrees that cannot match. Every
update is one query. Queries only read the tree, and threads can share them freely.

The original times BF, SBM and ITM as they fill an $n times m$ bit matrix. We ask three questions. Do its findings hold for new code of the same
design, on a present-day machine (@replication)? #if loses-when-crowded [Why not where overlaps are many] else [What decides the winner] (@causes)? And what survives when every algorithm is tuned (@tuning)?
Figures 1 to 7 here correspond to the original's Figures 1 to 7.
