package report

import (
	"bytes"
	"embed"
	"fmt"
	"html/template"
	"regexp"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/claims"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/figure"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/table"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

//go:embed html
var templates embed.FS

func render[Page page | machinesPage](name string, p Page) ([]byte, error) {
	t, err := template.New(name).Funcs(template.FuncMap{
		"capital": prose.Capital, "sentence": sentenceInHTML, "remarks": remarks, "testOf": testOf,
		"badge": badgeOf, "verdictBadge": verdictBadge, "add": func(a, b int) int { return a + b },
	}).ParseFS(templates, "html/*")
	if err != nil {
		return nil, err
	}
	var html bytes.Buffer
	err = t.Execute(&html, p)
	return html.Bytes(), err
}

var claimName = regexp.MustCompile(`\bC(?:1[01]|[1-9])\b`)

// sentenceInHTML sets a command in backticks as code, and links the names of claims.
func sentenceInHTML(sentence string) template.HTML {
	parts := strings.Split(template.HTMLEscapeString(sentence), "`")
	for i, part := range parts {
		if i%2 == 1 {
			parts[i] = "<code>" + part + "</code>"
		} else {
			parts[i] = claimName.ReplaceAllString(part, `<a href="#claim-$0">$0</a>`)
		}
	}
	return template.HTML(strings.Join(parts, ""))
}

// page is what the template of report.html reads.
type page struct {
	Own, Reference *findings
	Board          board
	Sections       []section
	Tables         []namedTable
	Notebooks      []link
}

// A section is a heading with its figures.
type section struct {
	ID, Short, Title string
	Pictures         []picture
}

func newPage(own, reference *findings, tables []namedTable, pictures []picture) page {
	p := page{Own: own, Reference: reference, Tables: tables, Sections: []section{
		{ID: "paper", Short: "The paper's figures", Title: "The paper's experiments, " + string(own.Sets[0].Conditions)},
		{ID: "why", Short: "Where the time goes", Title: "Where the published time goes"},
		{ID: "steps", Short: "The ladder", Title: "From published to tuned"},
		{ID: "tuned", Short: "Tuned", Title: "The paper's experiments, tuned"},
		{ID: "beyond", Short: "Beyond the paper", Title: "Beyond the paper"},
		{ID: "projection", Short: "Model", Title: "Model"},
	}}
	notebooks := executedNotebooks(own.Dir)
	for _, n := range notebooks {
		p.Notebooks = append(p.Notebooks, n.link)
	}
	for _, pic := range pictures {
		pic.Raw, pic.Notebooks = rawLinks(own.Run, pic.Table), notebookLinks(notebooks, pic.Name)
		s := &p.Sections[slices.IndexFunc(p.Sections, func(s section) bool { return s.ID == sectionOf(pic) })]
		s.Pictures = append(s.Pictures, pic)
	}
	p.Sections = slices.DeleteFunc(p.Sections, func(s section) bool { return s.Pictures == nil })

	var columns []column
	for _, set := range own.Sets {
		columns = append(columns, column{verdictSet: set, Run: "this run", Labelled: true, Linked: true})
	}
	if reference != nil {
		for _, set := range reference.Sets {
			columns = append(columns, column{verdictSet: set, Run: "reference", Labelled: true, Brief: true})
		}
	}
	p.Board = newBoard("claim", columns, qualifiers)
	return p
}

func sectionOf(pic picture) string {
	switch name := string(pic.Name); {
	case pic.Name == figure.Causes, pic.Name == figure.CostModel:
		return "why"
	case pic.Name == figure.Ladder:
		return "steps"
	case strings.HasSuffix(name, "-tuned"):
		return "tuned"
	case strings.HasPrefix(name, "figure"), pic.Name == figure.Pinning:
		return "paper"
	case pic.Table == table.Model:
		return "projection"
	}
	return "beyond"
}

// Answer has the paragraphs that follow the headline.
func (p page) Answer() []string {
	set := p.Own.Sets[0]
	tally := set.Tally()
	for _, v := range set.Verdicts {
		if isSlip(v) {
			tally += " The paper's bound on ITM's time leaves out some work (" + v.Claim + "): a slip in a printed formula, not a failed experiment."
		} else if v.Outcome == claims.DoesNotHold {
			tally += fmt.Sprintf(" The claim that %s does not hold (%s).", v.Statement, v.Claim)
		}
	}
	return nonEmpty(set.QualifiedLeads(), tally, set.against(p.Reference))
}

// Explained reports whether ITM loses where the paper has it ahead, and the run has measured why.
func (p page) Explained() bool {
	loses := slices.ContainsFunc(p.Own.Sets[0].Leads(), func(l lead) bool { return l.Outcome == claims.DoesNotHold })
	return loses && slices.ContainsFunc(p.Sections, func(s section) bool { return s.ID == "why" }) && p.Own.Measured(record.Causes).Len() > 0
}

// Next is never empty.
func (p page) Next() []note {
	return append(p.Own.next(p.Own.Sets[0], p.Own.Tables()), note{Text: "`" + p.Make("lab") + "` opens this run in the notebooks."})
}

// Make returns the command that makes a target for this run.
func (p page) Make(target string) string {
	return "make " + target + " RESULTS=" + shellWord(p.Own.Dir)
}

func shellWord(text string) string {
	if regexp.MustCompile(`^[\w./-]+$`).MatchString(text) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}

// Gaps says what the run lacks.
func (p page) Gaps() []string { return p.Own.gaps(p.Own.Tables()) }

// RawLinks leads to the rows behind a table.
func (p page) RawLinks(name table.Name) []link { return rawLinks(p.Own.Run, name) }

// InReference returns the reference run's verdict on the same measurements as v, or nil if it has none.
func (p page) InReference(set verdictSet, v claims.Verdict) *claims.Verdict {
	switch {
	case p.Reference == nil:
		return nil
	case !isExperiment(v): // it is judged once, whatever the conditions
		return p.Reference.Sets[0].On(v.Claim)
	}
	return p.Reference.under(set.Conditions).On(v.Claim)
}
