// Package topic relates the paper's figures and claims to the experiments behind them, so that
// a run can be asked for any of these by name. It reads all of that from the claims' entries.
package topic

import (
	"fmt"
	"slices"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/claims"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// The limits that measuring shares with the verdicts.
const (
	PaperSize = claims.PaperSize
	MostRuns  = claims.MostRuns
)

// A Topic is what a name in --only stands for.
type Topic struct {
	Tables  []record.Table
	Claims  []string // such as "C6"
	Figures []string // as their files are named; a run may lack some
}

// Named returns the topic of a claim or of one of the paper's figures, in any case of letters.
func Named(name string) (t Topic, known bool) {
	for _, c := range claims.All() {
		if c.Answers(name) {
			t = t.and(Topic{c.Tables, []string{c.Name}, c.Pictures})
		}
	}
	return t, t.Claims != nil
}

// Choices words the names that [Named] knows, for a message.
func Choices() string {
	all := claims.All()
	return fmt.Sprintf("figure4 to figure7, %s to %s", all[0].Name, all[len(all)-1].Name)
}

// Of returns all that the names stand for. A name that is no figure or claim is
// a table: it brings its published twin, the claims that rest on it, and their figures.
func Of[Name ~string](names ...Name) (all Topic) {
	for _, name := range names {
		t, ok := Named(string(name))
		if !ok {
			t = ofTable(record.Table(name))
		}
		all = all.and(t)
	}
	return all
}

func ofTable(table record.Table) Topic {
	t := Topic{Tables: []record.Table{table, table.Published()}}
	if table == record.Causes {
		t.Tables = append(t.Tables, record.Costs)
	}
	for _, c := range claims.All() {
		if table != record.PublishedSlice && slices.Contains(c.Tables, table.Published()) {
			t = t.and(Topic{nil, []string{c.Name}, c.Pictures})
		}
	}
	return t
}

func (t Topic) and(more Topic) Topic {
	return Topic{union(t.Tables, more.Tables), union(t.Claims, more.Claims), union(t.Figures, more.Figures)}
}

func union[T comparable](list, more []T) []T {
	for _, item := range more {
		if !slices.Contains(list, item) {
			list = append(list, item)
		}
	}
	return list
}
