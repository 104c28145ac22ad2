// Package contender is the one table of what the experiments time and the analysis shows.
//
// The published tables store the paper's algorithms under the names of their tuned
// twins, so "itm" in a row can mean two programs. [InRow] tells them apart.
package contender

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// The names that other packages pick rows by.
const (
	BF        = "bf"
	Grid      = "grid"
	SBM       = "sbm"
	SBMBitset = "sbm-bitset"
	ITM       = "itm"
	ITMBulk   = "itm-bulk"
	Sweep     = "sweep"

	PublishedBF  = "published-bf"
	PublishedSBM = "published-sbm"
	PublishedITM = "published-itm"
	SBMAgain     = "sbm-again"
)

// A Family is the contenders that share a method, and so could share a mistake.
type Family string

// The paper's three families, by the names that it gives them.
const (
	BruteForce   Family = "BF"
	SortBased    Family = "SBM"
	IntervalTree Family = "ITM"
)

// An Entry describes one contender.
type Entry struct {
	Name     string // as it is asked for, and as a comparison stores it
	Label    string // for legends and tables; the paper's own figures give the Family
	Family   Family
	Style    Style
	Parallel bool // it uses more than one thread if it may
	// Twin is set for an algorithm of package published. It is the name that its rows have in a run.
	Twin string
	// Control is set if it only shows a run's noise. Its rows belong in no curve, ratio or fit.
	Control bool
	Bound   *Bound // nil if the paper's Table I lacks it
}

// Published reports whether the contender is an algorithm of package published.
func (e Entry) Published() bool { return e.Twin != "" }

// A Bound is a row of the paper's Table I, as printed.
type Bound struct {
	Time          func(n, m, k float64) float64 // for n subscriptions, m updates and k pairs
	SpaceExponent float64                       // the power of N in the additional space
}

// All returns the project's contenders, in the order of legends and tables.
func All() []Entry {
	bf := &Bound{func(n, m, _ float64) float64 { return n * m }, 0}
	sbm := &Bound{func(n, m, _ float64) float64 { return (n+m)*math.Log2(n+m) + n*m }, 1}
	itm := &Bound{func(n, m, k float64) float64 { return min(m*n, (k+1)*math.Log2(n)) }, 1}
	// The colours are Okabe and Ito's and Tol's, which colour-blind readers can tell apart.
	// A published algorithm has its twin's colour and shape, but hollow.
	all := []Entry{
		{Name: PublishedBF, Label: "published BF", Family: BruteForce, Parallel: true, Twin: BF, Bound: bf, Style: Style{0xD55E00, Marker{Corners: 3, Hollow: true}, 3}},
		{Name: PublishedSBM, Label: "published SBM", Family: SortBased, Twin: SBMBitset, Bound: sbm, Style: Style{0x0072B2, Marker{Corners: 4, Turned: true, Hollow: true}, 1}},
		{Name: SBMAgain, Label: "published SBM, again", Family: SortBased, Twin: SBMAgain, Control: true, Style: Style{0x0072B2, Marker{Corners: 4, Turned: true, Hollow: true, Dotted: true}, 8}},
		{Name: PublishedITM, Label: "published ITM", Family: IntervalTree, Parallel: true, Twin: ITM, Bound: itm, Style: Style{0x009E73, Marker{Corners: Round, Hollow: true}, 0}},

		{Name: BF, Family: BruteForce, Parallel: true, Bound: bf, Style: Style{0xD55E00, Marker{Corners: 3}, 3}},
		{Name: Grid, Family: Grid, Parallel: true, Style: Style{0xE69F00, Marker{Corners: 4, Star: true}, 7}},
		{Name: SBM, Family: SortBased, Style: Style{0x56B4E9, Marker{Corners: 3, Turned: true}, 6}},
		{Name: SBMBitset, Family: SortBased, Bound: sbm, Style: Style{0x0072B2, Marker{Corners: 4, Turned: true}, 1}},
		{Name: "psbm", Family: SortBased, Parallel: true, Style: Style{0x1A1A66, Marker{Corners: 5, Turned: true}, 8}},
		{Name: ITM, Family: IntervalTree, Parallel: true, Bound: itm, Style: Style{0x009E73, Marker{Corners: Round}, 0}},
		{Name: ITMBulk, Family: IntervalTree, Parallel: true, Style: Style{0xCC79A7, Marker{Corners: 4}, 4}},
		{Name: Sweep, Family: Sweep, Parallel: true, Style: Style{0x000000, Marker{Corners: 5, Star: true}, 5}},

		{Name: record.DynamicMatcher, Family: record.DynamicMatcher, Parallel: true, Style: Style{0x882255, Marker{Corners: 6}, 0}},
		{Name: record.TwoTrees, Family: record.TwoTrees, Parallel: true, Style: Style{0x999933, Marker{Corners: 5}, 1}},
		{Name: record.FromScratch, Family: Sweep, Parallel: true, Style: Style{0x000000, Marker{Corners: 5, Star: true, Turned: true}, 5}},
	}
	for i, e := range all {
		all[i].Label = cmp.Or(e.Label, e.Name)
	}
	return all
}

// Named returns the entry of a name. One that is not in [All] is a user's own contender:
// it is a family by itself, may use threads, and has a style that follows from its name.
func Named(name string) Entry {
	if i := Rank(name); i < len(All()) {
		return All()[i]
	}
	return Entry{Name: name, Label: name, Family: Family(name), Parallel: true, Style: styleFromName(name)}
}

// Rank returns the place of a name in [All]. Users' contenders share the place after the last.
func Rank(name string) int {
	all := All()
	if i := slices.IndexFunc(all, func(e Entry) bool { return e.Name == name }); i >= 0 {
		return i
	}
	return len(all)
}

// InRow returns the contender that a row means, given its table, its step ("" if it has none) and its algorithm.
func InRow(table record.Table, step, algorithm string) Entry {
	libraryStep := step == "" || step == record.StepLibrary || step == record.StepBulk
	if !libraryStep || strings.HasPrefix(string(table), "published_") {
		for _, e := range All() {
			if e.Published() && e.Twin == algorithm {
				return e
			}
		}
	}
	return Named(algorithm)
}
