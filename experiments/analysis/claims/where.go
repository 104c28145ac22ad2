package claims

import (
	"fmt"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
)

// A part is what one test covers of its claim, such as "at alpha 100".
type part struct {
	key string
	// phrase has one %s, for a list of values: "at alpha %s".
	phrase, value string
	// detail tells apart the tests of one value, and is shown only if they disagree.
	detail string
	sizes  Sizes

	// algorithms and reads select the rows that the test rests on. It has no algorithms if more runs would tell nothing.
	algorithms []string
	reads      []frame.Condition
	// baseline is an algorithm whose rows at those sizes it needs too.
	baseline string
}

func at[T string | float64](key, phrase string, value T) part {
	return part{key: key, phrase: phrase, value: fmt.Sprint(value)}
}

// keyOf returns the key of one of several like tests.
func keyOf[T string | float64](kind string, value T) string { return fmt.Sprint(kind, "/", value) }

func (p part) in(key, detail string) part {
	p.key, p.detail = keyOf(p.key, key), detail
	return p
}

func (p part) of(algorithms ...string) part {
	p.algorithms = algorithms
	return p
}

// with narrows what the test reads to some values of a column.
func (p part) with(column string, values ...float64) part {
	if p.reads = append(slices.Clip(p.reads), frame.Equals(column, values...)); column == "extents" {
		p.sizes = sizesOf(values)
	}
	return p
}

// word is the test's outcome as [Verdict.Where] has it.
func (t Test) word() string {
	if !t.measured() {
		return "not measured"
	}
	return map[Outcome]string{Holds: "held", DoesNotHold: "failed", Inconclusive: "open"}[t.Outcome]
}

// where says in a phrase for which parts the claim held, and for which not.
func (e *evidence) where() string {
	var clauses []string
	for _, word := range []string{"held", "failed", "open", "not measured"} {
		var phrases notes
		for i, p := range e.parts {
			if e.tests[i].word() == word {
				phrases.add(p.phrase+e.details(p, word), p.value)
			}
		}
		if len(phrases) > 0 {
			clauses = append(clauses, word+" "+strings.Join(phrases.filled(), ", and "))
		}
	}
	return strings.Join(prose.NonEmpty(append(clauses, e.scope)...), "; ")
}

// details returns "" if all the tests of a part have the word, and else names those that do.
func (e *evidence) details(of part, word string) string {
	var agreeing []string
	all := true
	for i, p := range e.parts {
		switch {
		case p.phrase != of.phrase || p.value != of.value:
		case e.tests[i].word() == word:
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

// A Note is a sentence about some claims, or about the whole run if it names none.
type Note struct {
	Claims []string
	Text   string
}

// String puts the claims before the sentence.
func (n Note) String() string {
	return strings.Join(prose.NonEmpty(strings.Join(n.Claims, ", "), n.Text), ": ")
}

// Notes gives each distinct sentence about the verdicts once, with the claims that it is about.
func Notes(verdicts []Verdict, sentences func(Verdict) []string) []Note {
	var all notes
	for _, v := range verdicts {
		for _, text := range sentences(v) {
			all.add(text, v.Claim)
		}
	}
	return all
}

// notes gathers names, such as those of claims, under the text that they share.
type notes []Note

// add ignores an empty text.
func (all *notes) add(text, name string) {
	switch i := slices.IndexFunc(*all, func(n Note) bool { return n.Text == text }); {
	case text == "":
	case i < 0:
		*all = append(*all, Note{[]string{name}, text})
	case !slices.Contains((*all)[i].Claims, name):
		(*all)[i].Claims = append((*all)[i].Claims, name)
	}
}

// filled returns each text with its names in place of its %s.
func (all notes) filled() (texts []string) {
	for _, n := range all {
		texts = append(texts, strings.Replace(n.Text, "%s", prose.List(n.Claims), 1))
	}
	return texts
}
