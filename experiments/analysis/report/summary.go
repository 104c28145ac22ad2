package report

import (
	"cmp"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/claims"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/figure"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/internal/topic"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// A screen is text for the terminal.
type screen struct {
	strings.Builder
	columns int
}

func (o Options) screen() *screen { return &screen{columns: cmp.Or(o.Columns, 100)} }

// A command in backticks is one word, so that it can be copied.
var word = regexp.MustCompile("(?:`[^`]*`|\\S)+")

// paragraph wraps sentences after a label, and indents the further lines.
func (s *screen) paragraph(label string, indent int, sentences ...string) {
	line, empty := label, true
	for _, w := range word.FindAllString(printable(strings.Join(sentences, " ")), -1) {
		switch {
		case empty:
			line += w
		case utf8.RuneCountInString(line+" "+w) <= s.columns:
			line += " " + w
		default:
			s.WriteString(line + "\n")
			line = strings.Repeat(" ", indent) + w
		}
		empty = false
	}
	if !empty {
		s.WriteString(line + "\n")
	}
}

// verdictIndent is the width of a claim and its outcome.
const verdictIndent = len("C10 does not hold  ")

func (s *screen) verdict(v claims.Verdict) {
	text := v.Statement
	if isSlip(v) {
		text = "as printed: a slip in Table I's bound for ITM, not a failed experiment"
	}
	s.paragraph(fmt.Sprintf("%-3s %-13s  ", v.Claim, shortOutcome(v.Outcome)), verdictIndent, text)
}

func (s *screen) notes(label string, notes []note) {
	for _, n := range notes {
		s.paragraph(label, len(label), n.String())
		label = strings.Repeat(" ", len(label))
	}
}

// ending has what qualifies the verdicts of the sets, and what to run next.
func (s *screen) ending(f *findings, sets []verdictSet, tables []record.Table, sentences func(claims.Verdict) []string) {
	notes := notesOn(sets, sentences)
	for _, gap := range f.gaps(tables) {
		notes = append(notes, note{Text: gap})
	}
	s.notes("Note: ", notes)
	s.notes("Next: ", f.next(sets[0], tables))
}

// withReason adds to the qualifiers why a claim is not testable, unless what to run next says as much.
func (f *findings) withReason(v claims.Verdict) []string {
	if implied := awaitsHyperthreads(v) && f.forHyperthreads() != "" && f.TopologyDoubt() == ""; v.Outcome != claims.NotTestable || implied {
		return qualifiers(v)
	}
	return append(qualifiers(v), prose.Capital(v.Reason)+".")
}

// summary opens with the answer, and leaves the tests and the tuned verdicts to the files.
func (s *screen) summary(own, reference *findings) {
	set := own.Sets[0]
	s.WriteString("\n")
	s.paragraph("", 0, own.Headline(), set.LeadsInWords(), set.Tally(), set.against(reference))
	s.WriteString("\n")
	for _, v := range set.Verdicts {
		s.verdict(v)
	}
	s.WriteString("\n")
	s.ending(own, own.Sets[:1], own.Tables(), own.withReason)
}

// excerpt has just the verdicts that the names stand for, each with its evidence, and the paths of their figures.
func (s *screen) excerpt(own, reference *findings, names []string, pictures []picture) {
	asked := topic.Of(names...)
	tables := slices.DeleteFunc(own.Tables(), func(t record.Table) bool { return !slices.Contains(asked.Tables, t) })
	tuned := topic.Of(slices.DeleteFunc(slices.Clone(asked.Tables), func(t record.Table) bool { return t.Published() == t })...)
	var sets []verdictSet
	for _, set := range own.Sets {
		wanted := asked.Claims
		if set.Conditions == analysis.Tuned {
			wanted = tuned.Claims
		}
		set = set.keeping(func(v claims.Verdict) bool { return slices.Contains(wanted, v.Claim) })
		if sets = append(sets, set); len(set.Verdicts) == 0 {
			continue
		}
		s.WriteString("\n")
		s.paragraph("", 0, cmp.Or(set.LeadsInWords(), prose.Capital(string(set.Conditions))+":"))
		for _, v := range set.Verdicts {
			s.verdict(v)
			s.paragraph(strings.Repeat(" ", verdictIndent), verdictIndent, evidence(v))
		}
		s.paragraph("", 0, set.against(reference))
	}
	s.WriteString("\n")
	s.ending(own, sets, tables, qualifiers)

	byName := func(t record.Table) bool { return slices.Contains(names, string(t)) }
	drawn := map[record.Table]bool{}
	for _, p := range pictures {
		sources := sourcesOf(own.Run, p.Table)
		if slices.Contains(asked.Figures, string(p.Name)) || (len(sources) == 1 || p.Name == figure.CostModel) && byName(sources[0]) {
			fmt.Fprintf(s, "Figure: %s\n", filepath.Join(own.Dir, p.path(".pdf")))
			for _, t := range sources {
				drawn[t] = true
			}
		}
	}
	for _, t := range tables {
		if byName(t) && !drawn[t] {
			fmt.Fprintf(s, "Rows:   %s\n", t.Path(own.Dir))
		}
	}
}

// checkNames refuses a name that stands for nothing in the run.
func checkNames(run *analysis.Run, names []string) error {
	for _, name := range names {
		if _, known := topic.Named(name); !known && !slices.Contains(run.Manifest.Tables(), record.Table(name)) {
			return fmt.Errorf("%q is no figure, claim or experiment: choose from figure4 to figure7, C1 to C11, and %v", name, run.Tables())
		}
	}
	return nil
}
