// Package ddm finds every overlap between two sets of axis-aligned boxes: the
// matching problem of Data Distribution Management, in which each update
// extent must reach the subscription extents that it overlaps.
//
// [Match] is all that most programs need. A [Matcher] chooses the algorithm
// and the kind of result, and reuses memory from call to call. [Dynamic]
// follows extents that move.
//
// # Overlap
//
// Two intervals overlap when x.low < y.high && y.low < x.high, and two extents
// match when they overlap in every dimension. So extents that only touch do not
// match, and one of zero length matches only what strictly contains it. With
// the Closed option both comparisons become <=. A low of -Inf and a high of
// +Inf mean unbounded. Every algorithm returns exactly these pairs, each once.
//
// # The paper
//
// The algorithms and their names follow M. Marzolla, G. D'Angelo and
// M. Mandrioli, "A Parallel Data Distribution Management Algorithm", DS-RT 2013.
// Each listing is here twice: as the paper prints it, in package published, and
// tuned for speed, which is what a [Matcher] runs.
//
//	in the paper            as printed                 tuned                         Algorithm
//	Algorithm 1, overlap    published/algorithm1.go    internal/job/set.go
//	Algorithm 2, BF         published/algorithm2.go    internal/tuned/bf.go          BF
//	Algorithm 3, SBM        published/algorithm3.go    internal/tuned/sbm.go         SBM
//	the SBM of the plots    published/improved_sbm.go  internal/tuned/sbm_bitset.go  SBMBitset
//	Algorithm 4, the query  published/algorithm4.go    intervaltree/query.go
//	Algorithm 5, ITM        published/algorithm5.go    internal/tuned/itm.go         ITM
//	Figure 2, the grid                                 internal/tuned/grid.go        Grid
//	Figure 3, the tree      published/tree.go          intervaltree/tree.go
//
// [PSBM] (internal/tuned/psbm.go), [ITMBulk] (internal/tuned/itm_bulk.go) and
// [Sweep] (internal/sweep) are not in the paper. The figures come from
// the folder experiments, beside this one:
//
//	in the paper     measured by    drawn by
//	Figures 1 to 3                  analysis/figure/examples.go
//	Figure 4         sequential.go  analysis/figure/paper.go
//	Figure 5         parallel.go    analysis/figure/paper.go
//	Figure 6         speedup.go     analysis/figure/threads.go
//	Figure 7         surface.go     analysis/figure/paper.go
package ddm
