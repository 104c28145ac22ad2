package claims

import (
	"fmt"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
)

// A part is what one test covers of its claim, such as "at alpha 100".
type part struct {
	key string
	// phrase has one %s, for a list of values: "at alpha %s".
	phrase, value string
	// detail tells apart the tests of one value, and is shown only if they disagree.
	detail string
}

// at puts the value into the key too, if that has a %s.
func at[T string | float64](key, phrase string, value T) part {
	return part{key: strings.Replace(key, "%s", fmt.Sprint(value), 1), phrase: phrase, value: fmt.Sprint(value)}
}

func (p part) in(key, detail string) part {
	p.key, p.detail = p.key+"/"+key, detail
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
		having := list.Where(e.trials, func(t trial) bool { return t.word() == word })
		for _, t := range having {
			if details := t.details(having); len(details) < len(t.details(e.trials)) {
				t.phrase += " (" + strings.Join(details, ", ") + ")"
			}
			phrases.add(t.phrase, t.value)
		}
		if len(phrases) > 0 {
			clauses = append(clauses, word+" "+strings.Join(phrases.filled(), ", and "))
		}
	}
	return strings.Join(prose.NonEmpty(append(clauses, e.scope)...), "; ")
}

// details returns those of the trials that have the part's phrase and value.
func (p part) details(among []trial) []string {
	alike := list.Where(among, func(t trial) bool { return t.phrase == p.phrase && t.value == p.value })
	return list.Map(alike, func(t trial) string { return t.detail })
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
