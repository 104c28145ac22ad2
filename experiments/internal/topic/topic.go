// Package topic relates the paper's figures and claims to the experiments
// behind them, so that a run can be asked for any of these by name.
package topic

import (
	"fmt"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/record"
)

const (
	// PaperSize is the N of the paper's Figure 6.
	PaperSize = 500_000
	// MostRuns is where the adding of runs to an undecided test ends.
	MostRuns = 200
	// Narrow is the factor between an interval's ends below which more runs tell little.
	Narrow = 1.25
)

// A Topic is what a name in --only stands for.
type Topic struct {
	Tables  []record.Table
	Claims  []string // such as "C6"
	Figures []string // as their files are named; a run may lack some
}

func figures() map[string]Topic {
	type tables = []record.Table
	return map[string]Topic{
		"figure4": {tables{record.PublishedSequential}, []string{"C1", "C2", "C3", "C4"}, []string{"figure4", "figure4-log"}},
		"figure5": {tables{record.PublishedParallel}, []string{"C5"}, []string{"figure5"}},
		"figure6": {
			tables{record.PublishedSpeedup, record.PublishedFourCores, record.PublishedSlice, record.PublishedPinning},
			[]string{"C6", "C7", "C8", "C9"}, []string{"figure6", "pinning", "model"},
		},
		"figure7": {tables{record.PublishedSurface}, []string{"C10"}, []string{"figure7"}},
	}
}

// Named returns the topic of figure4 to figure7, or of C1 to C11, in any case of letters.
func Named(name string) (Topic, bool) {
	if t, ok := figures()[strings.ToLower(name)]; ok {
		return t, true
	}
	claim := strings.ToUpper(name)
	switch claim {
	case "C6", "C8":
		return Topic{[]record.Table{record.PublishedSpeedup, record.PublishedSlice}, []string{claim}, []string{"figure6"}}, true
	case "C7":
		return Topic{[]record.Table{record.PublishedPinning}, []string{claim}, []string{"pinning"}}, true
	case "C9":
		return Topic{[]record.Table{record.PublishedSpeedup, record.PublishedFourCores}, []string{claim}, []string{"figure6"}}, true
	case "C11":
		return Topic{[]record.Table{record.SparseTime, record.Memory}, []string{claim}, []string{"exponents", "sparse", "memory"}}, true
	}
	for _, t := range figures() {
		if slices.Contains(t.Claims, claim) {
			t.Claims = []string{claim}
			return t, true
		}
	}
	return Topic{}, false
}

// Of returns all that the names stand for. A name that is no figure or claim is
// a table: it brings its published twin, the claims that rest on it, and their figures.
func Of[Name ~string](names ...Name) (all Topic) {
	for _, name := range names {
		t, ok := Named(string(name))
		if !ok {
			t = ofTable(record.Table(name))
		}
		all = Topic{union(all.Tables, t.Tables), union(all.Claims, t.Claims), union(all.Figures, t.Figures)}
	}
	return all
}

func ofTable(table record.Table) Topic {
	t := Topic{Tables: union([]record.Table{table}, []record.Table{table.Published()})}
	if table == record.Causes {
		t.Tables = append(t.Tables, record.Costs)
	}
	for n := 1; ; n++ {
		claim, ok := Named(fmt.Sprint("C", n))
		if !ok {
			return t
		}
		if table != record.PublishedSlice && slices.Contains(claim.Tables, table.Published()) {
			t.Claims, t.Figures = union(t.Claims, claim.Claims), union(t.Figures, claim.Figures)
		}
	}
}

func union[T comparable](list, more []T) []T {
	for _, item := range more {
		if !slices.Contains(list, item) {
			list = append(list, item)
		}
	}
	return list
}
