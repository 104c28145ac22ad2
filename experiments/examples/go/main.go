// Command scan is the command compare with one more contender, a forward-scan plane sweep:
//
//	go run . --out results --algorithms itm
package main

import (
	"cmp"
	"slices"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/compare"
)

func main() { compare.Main(compare.Function("scan", forwardScan)) }

// forwardScan sorts both sets by their low bounds in the first dimension. The
// extent that starts first then meets those of the other set that start before it ends.
func forwardScan(subscriptions, updates ddm.Set, out *compare.Output) {
	S, U := sorted(subscriptions), sorted(updates)
	report := func(s, u interval) {
		if s.low < u.high && u.low < s.high && (updates.Dims == 1 || overlap(subscriptions.Extent(s.id), updates.Extent(u.id))) {
			out.Add(s.id, u.id)
		}
	}
	for len(S) > 0 && len(U) > 0 {
		if S[0].low <= U[0].low {
			for k := 0; k < len(U) && U[k].low < S[0].high; k++ {
				report(S[0], U[k])
			}
			S = S[1:]
		} else {
			for k := 0; k < len(S) && S[k].low < U[0].high; k++ {
				report(S[k], U[0])
			}
			U = U[1:]
		}
	}
}

// An interval is the first dimension of the extent at position id.
type interval struct {
	low, high float64
	id        int
}

func sorted(set ddm.Set) []interval {
	intervals := make([]interval, set.Len())
	for i := range intervals {
		intervals[i] = interval{set.Extent(i)[0], set.Extent(i)[1], i}
	}
	slices.SortFunc(intervals, func(a, b interval) int { return cmp.Compare(a.low, b.low) })
	return intervals
}

// overlap takes extents as the low and the high bound of each dimension in turn.
func overlap(a, b []float64) bool {
	for k := 0; k < len(a); k += 2 {
		if a[k] >= b[k+1] || b[k] >= a[k+1] {
			return false
		}
	}
	return true
}
