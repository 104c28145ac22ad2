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
	"github.com/parallelddm/parallel-ddm/experiments/analysis/table"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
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
	words := word.FindAllString(printable(strings.Join(sentences, " ")), -1)
	for ; len(words) > 0; label = strings.Repeat(" ", indent) {
		n := 1
		for n < len(words) && utf8.RuneCountInString(label+strings.Join(words[:n+1], " ")) <= s.columns {
			n++
		}
		s.WriteString(label + strings.Join(words[:n], " ") + "\n")
		words = words[n:]
	}
}

// verdictIndent is the width of a claim and its outcome.
const verdictIndent = len("C10 does not hold  ")

func (s *screen) verdict(v claims.Verdict) {
	text := v.Statement
	if v.Slip != "" {
		text = "as printed: " + v.Slip
	}
	s.paragraph(fmt.Sprintf("%-3s %-13s  ", v.Claim, strings.TrimSuffix(v.Label(), " as printed")), verdictIndent, text)
}

func (s *screen) notes(label string, notes []claims.Note) {
	for _, n := range notes {
		s.paragraph(label, len(label), n.String())
		label = strings.Repeat(" ", len(label))
	}
}

// ending has the notes on the verdicts of the sets and on the run, and what to run next.
func (s *screen) ending(f *findings, sets []claims.Set, tables []record.Table, sentences func(claims.Verdict) []string) {
	var notes []claims.Note
	for _, set := range sets {
		for _, n := range claims.Notes(set.Verdicts, sentences) {
			if set.Conditions != sets[0].Conditions {
				n.Claims[len(n.Claims)-1] += " (" + string(set.Conditions) + ")"
			}
			notes = append(notes, n)
		}
	}
	for _, text := range slices.Concat(f.Noise, f.Gaps(tables)) {
		notes = append(notes, claims.Note{Text: text})
	}
	s.WriteString("\n")
	s.notes("Note: ", notes)
	s.notes("Next: ", f.next(sets[0], tables))
}

// summary opens with the answer, and leaves the tests and the tuned verdicts to the files.
func (s *screen) summary(own, reference *findings) {
	set := own.Sets[0]
	s.WriteString("\n")
	s.paragraph("", 0, own.Headline, set.Leads(), own.Loss.Answer, set.Tally())
	s.paragraph("", 0, against(reference, own.Sets...))
	s.WriteString("\n")
	for _, v := range set.Verdicts {
		s.verdict(v)
	}
	s.ending(own, own.Sets[:1], own.Tables(), func(v claims.Verdict) []string {
		if implied := v.Settle != "" && own.TopologyDoubt() == ""; v.Outcome != claims.NotTestable || implied { // by what to run next
			return v.Caveats
		}
		return append(slices.Clone(v.Caveats), prose.Capital(v.Reason)+".")
	})
}

// excerpt has just the verdicts that the names stand for, each with its evidence, and the paths of their figures.
func (s *screen) excerpt(own, reference *findings, names []string, pictures []picture) {
	asked := topic.Of(names...)
	tables := slices.DeleteFunc(own.Tables(), func(t record.Table) bool { return !slices.Contains(asked.Tables, t) })
	tuned := topic.Of(slices.DeleteFunc(slices.Clone(asked.Tables), func(t record.Table) bool { return t.Published() == t })...)
	var sets []claims.Set
	for _, set := range own.Sets {
		wanted := asked.Claims
		if set.Conditions == analysis.Tuned {
			wanted = tuned.Claims
		}
		set.Verdicts = list.Where(set.Verdicts, func(v claims.Verdict) bool { return slices.Contains(wanted, v.Claim) })
		if sets = append(sets, set); len(set.Verdicts) == 0 {
			continue
		}
		s.WriteString("\n")
		s.paragraph("", 0, cmp.Or(set.Leads(), prose.Capital(string(set.Conditions))+":"))
		for _, v := range set.Verdicts {
			s.verdict(v)
			s.paragraph(strings.Repeat(" ", verdictIndent), verdictIndent, evidence(v))
		}
		s.paragraph("", 0, against(reference, set))
	}
	if slices.Contains(asked.Tables, record.Causes) {
		s.WriteString("\n")
		s.paragraph("", 0, own.Loss.Answer, own.Loss.Evidence)
		s.paragraph("", 0, own.Win.Answer, own.Win.Evidence)
	}
	s.ending(own, sets, tables, func(v claims.Verdict) []string {
		return slices.DeleteFunc(v.Remarks(), func(remark string) bool { return remark == v.Settle })
	})

	byName := func(t record.Table) bool { return slices.Contains(names, string(t)) }
	drawn := map[record.Table]bool{}
	for _, p := range pictures {
		sources := table.Sources(own.Run, p.Table)
		if slices.Contains(asked.Figures, string(p.Name)) || (len(sources) == 1 || p.Name == figure.CostModel) && byName(sources[0]) {
			fmt.Fprintf(s, "Figure: %s\n", filepath.Join(own.Dir, p.stem+".pdf"))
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
		if !topic.Known(name) && !slices.Contains(run.Manifest.Tables(), record.Table(name)) {
			return fmt.Errorf("%q is no figure, claim or experiment: choose from %s, and %v", name, topic.Choices(), run.Tables())
		}
	}
	return nil
}
