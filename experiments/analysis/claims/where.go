package claims

import (
	"fmt"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
)

// A place is the part of a claim that one test covers, such as "at alpha 100".
type place struct {
	// phrase has one %s, for a list of values: "at alpha %s".
	phrase, value string
	// detail tells apart the tests of one value, and is shown only if they disagree.
	detail string
	// reads selects the rows that the test rests on, if more runs of them could decide it.
	reads []frame.Condition
	// baseline selects more such rows.
	baseline []frame.Condition
}

func at[T string | float64](phrase string, value T) place {
	return place{phrase: phrase, value: fmt.Sprint(value)}
}

func (p place) in(detail string) place {
	p.detail = detail
	return p
}

// of narrows what the test reads to some algorithms.
func (p place) of(algorithms ...string) place {
	p.reads = append(slices.Clip(p.reads), frame.Is("algorithm", algorithms...))
	return p
}

// with narrows what the test reads to some values of a column.
func (p place) with(column string, values ...float64) place {
	p.reads = append(slices.Clip(p.reads), frame.Equals(column, values...))
	return p
}

// finding is the word for a test's outcome in [Verdict.Where].
func finding(test Test) string {
	switch {
	case test.Effect.N == 0:
		return "not measured"
	case test.Outcome == Holds:
		return "held"
	case test.Outcome == DoesNotHold:
		return "failed"
	}
	return "open"
}

// where says in a phrase at which places the claim held, and at which not.
func (t *trial) where() string {
	if t.count(func(test Test) bool { return test.Effect.N > 0 }) == 0 {
		return "not tested"
	}
	var clauses []string
	for _, word := range []string{"held", "failed", "open", "not measured"} {
		if places := t.placesThat(word); places != "" {
			clauses = append(clauses, word+" "+places)
		}
	}
	if t.scope != "" {
		clauses = append(clauses, t.scope)
	}
	return strings.Join(clauses, "; ")
}

// placesThat lists the places of the tests with one finding, and joins the values of each phrase.
func (t *trial) placesThat(word string) string {
	var phrases []string
	values := map[string][]string{}
	for i, p := range t.places {
		if finding(t.tests[i]) != word {
			continue
		}
		phrase := p.phrase + t.details(p, word)
		if !slices.Contains(phrases, phrase) {
			phrases = append(phrases, phrase)
		}
		if !slices.Contains(values[phrase], p.value) {
			values[phrase] = append(values[phrase], p.value)
		}
	}
	for i, phrase := range phrases {
		phrases[i] = fmt.Sprintf(phrase, prose.List(values[phrase]))
	}
	return strings.Join(phrases, ", and ")
}

// details returns "" if all the tests at a place have the finding, and else names those that do.
func (t *trial) details(of place, word string) string {
	var agreeing []string
	all := true
	for i, p := range t.places {
		switch {
		case p.phrase != of.phrase || p.value != of.value:
		case finding(t.tests[i]) == word:
			agreeing = append(agreeing, p.detail)
		default:
			all = false
		}
	}
	if all {
		return ""
	}
	return " (" + strings.Join(agreeing, ", ") + ")"
}
