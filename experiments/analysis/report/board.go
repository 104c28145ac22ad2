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
}

type column struct {
	verdictSet
	Run      string
	Labelled bool // its heading names its conditions
	Linked   bool // the page has the tests of its verdicts
	Brief    bool // it does not say where a claim held
}

type row struct {
	Claim, Statement string
	Apart            bool // it is not about an experiment
	Cells            []cell
}

type cell struct {
	Column  column
	Verdict *claims.Verdict // nil if the claim is not judged under the column's conditions
	Notes   []int           // from 1
}

func newBoard(id string, columns []column, sentences func(claims.Verdict) []string) board {
	b := board{ID: id, Columns: columns}
	for _, first := range columns[0].Verdicts {
		r := row{Claim: first.Claim, Statement: first.Statement, Apart: !isExperiment(first)}
		for _, column := range columns {
			c := cell{Column: column, Verdict: column.On(first.Claim)}
			if c.Verdict != nil {
				for _, text := range sentences(*c.Verdict) {
					if !slices.Contains(b.Notes, text) {
						b.Notes = append(b.Notes, text)
					}
					c.Notes = append(c.Notes, 1+slices.Index(b.Notes, text))
				}
			}
			r.Cells = append(r.Cells, c)
		}
		b.Rows = append(b.Rows, r)
	}
	return b
}

// Detail says where the claim held, or why it was not tested.
func (c cell) Detail() string {
	v := *c.Verdict
	switch {
	case c.Column.Brief:
		return ""
	case isSlip(v):
		return "a slip in a printed bound, not a failed experiment: " + v.Where
	case !wasTested(v):
		return v.Reason
	}
	return v.Where
}

// A badge shows an outcome in its colour.
type badge struct{ Class, Text string }

func badgeOf(o claims.Outcome) badge {
	class, _, _ := strings.Cut(string(o), " ")
	return badge{class, shortOutcome(o)}
}

func verdictBadge(v claims.Verdict) badge {
	if isSlip(v) {
		return badge{"slip", string(v.Outcome) + " as printed"}
	}
	return badgeOf(v.Outcome)
}
