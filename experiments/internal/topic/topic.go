// Package topic relates the paper's figures and claims to the experiments behind them, so that
// a run can be asked for any of these by name. It reads all of that from the claims' entries.
package topic

import (
	"fmt"
	"slices"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/claims"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// A Topic is what some names in --only stand for. Its lists may have repeats.
type Topic struct {
	Tables  []record.Table
	Claims  []string // such as "C6"
	Figures []string // as their files are named; a run may lack some
}

// Known reports whether name is that of a claim or of one of the paper's figures, in any case of letters.
func Known(name string) bool {
	return slices.ContainsFunc(claims.All(), func(c claims.Claim) bool { return c.Answers(name) })
}

// Choices words the names that [Known] accepts, for a message.
func Choices() string {
	all := claims.All()
	return fmt.Sprintf("figure4 to figure7, %s to %s", all[0].Name, all[len(all)-1].Name)
}

// Of returns all that the names stand for. A name that is no figure or claim is
// a table: it brings its published twin, the claims that rest on it, and their figures.
func Of[Name ~string](names ...Name) (t Topic) {
	for _, name := range names {
		table := record.Table(name)
		if table == record.Causes {
			t.Tables = append(t.Tables, record.Costs)
		}
		if !Known(string(name)) {
			t.Tables = append(t.Tables, table, table.Published())
		}
		for _, c := range claims.All() {
			if c.Answers(string(name)) {
				t.Tables = append(t.Tables, c.Tables...)
			} else if table == record.PublishedSlice || !slices.Contains(c.Tables, table.Published()) {
				continue
			}
			t.Claims, t.Figures = append(t.Claims, c.Name), append(t.Figures, c.Pictures...)
		}
	}
	return t
}
