package report

import (
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/claims"
)

// A board is a page's table of verdicts, with a row for each claim. A number
// beside a verdict leads to a note below, so that what qualifies many is said once.
type board struct {
	ID      string
	Columns []column
	Rows    []row
	Notes   []string
	// Explained is the claim whose causes the page shows, if any.
	Explained string
}

type column struct {
	claims.Set
	Run      string
	Labelled bool // its heading names its conditions
	Linked   bool // the page has the tests of its verdicts
	Brief    bool // it does not say where a claim held
}

type row struct {
	claims.Claim
	Cells []cell
	// Differs is set if two runs have different outcomes under the same conditions, and Opposed if both decide the claim.
	Differs, Opposed bool
}

type cell struct {
	claims.Verdict // with no outcome if the claim is not judged under the column's conditions
	Column         column
	Notes          []int // from 1
}

func newBoard(id string, columns []column) board {
	b := board{ID: id, Columns: columns}
	for _, claim := range claims.All() {
		r := row{Claim: claim}
		for _, column := range columns {
			c := cell{Verdict: column.On(claim.Name), Column: column}
			for _, text := range c.Caveats {
				if !slices.Contains(b.Notes, text) {
					b.Notes = append(b.Notes, text)
				}
				c.Notes = append(c.Notes, 1+slices.Index(b.Notes, text))
			}
			for _, other := range r.Cells {
				if other.Conditions == c.Conditions && other.Outcome != c.Outcome {
					r.Differs, r.Opposed = true, r.Opposed || other.Decided() && c.Decided()
				}
			}
			r.Cells = append(r.Cells, c)
		}
		if slices.ContainsFunc(r.Cells, func(c cell) bool { return c.Outcome != "" }) {
			b.Rows = append(b.Rows, r)
		}
	}
	return b
}

// colourOf names the style of an outcome.
func colourOf(o claims.Outcome) string { return strings.Fields(string(o))[0] }
