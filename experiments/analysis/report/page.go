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
		"capital": prose.Capital, "sentence": sentenceInHTML, "about": about, "suffix": suffixOf, "colour": colourOf,
		"step": claims.Step, "add": func(a, b int) int { return a + b },
	}).ParseFS(templates, "html/*")
	if err != nil {
		return nil, err
	}
	var html bytes.Buffer
	err = t.Execute(&html, p)
	return html.Bytes(), err
}

var claimName = regexp.MustCompile(`\bC\d+\b`)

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
	Papers         []link // to the paper's figures of measurements
	Sections       []section
	Tables         []namedTable
	Notebooks      []link
	// Shared has the reference run's verdicts at this run's sizes, for each of its own sets.
	Shared []claims.Set
}

// A section is a heading with its figures, and the steps that those name.
type section struct {
	ID, Short, Title string
	Steps            []string
	Pictures         []picture
}

func newPage(own, reference *findings, tables []namedTable, pictures []picture) page {
	p := page{Own: own, Reference: reference, Tables: tables, Shared: make([]claims.Set, len(own.Sets))}
	var columns, theirs []column
	for i, set := range own.Sets {
		columns = append(columns, column{Set: set, Run: "this run", Labelled: true, Linked: true})
		if reference != nil && reference.Has(set.Conditions) {
			other := reference.Under(set.Conditions)
			theirs, p.Shared[i] = append(theirs, column{Set: other, Run: "reference", Labelled: true, Brief: true}), other.Beside(own.Run)
		}
	}
	p.Board = newBoard("claim", append(columns, theirs...))
	p.addPictures(pictures)
	return p
}

// addPictures puts the paper's own figures first, and links each claim to its figure.
func (p *page) addPictures(pictures []picture) {
	causeSteps := []string{record.StepPublished, record.StepRowPerUpdate, record.StepSortedQueries, record.StepNoMatrix, record.StepNoFaults, record.StepReadFirst}
	p.Sections = []section{
		{ID: "paper", Title: "The paper's experiments, " + string(p.Own.Sets[0].Conditions)},
		{ID: "why", Short: "Why ITM wins or loses", Title: "Why the published ITM wins or loses", Steps: causeSteps},
		{ID: "steps", Short: "The ladder", Title: "From published to tuned", Steps: record.Steps()},
		{ID: "tuned", Short: "Tuned", Title: "The paper's experiments, tuned"},
		{ID: "beyond", Short: "Beyond the paper", Title: "Beyond the paper"},
		{ID: "projection", Short: "Model", Title: "Model"},
		{ID: "examples", Short: "Figures 1 to 3", Title: "The paper's examples"},
	}
	notebooks := executedNotebooks(p.Own.Dir)
	for _, n := range notebooks {
		p.Notebooks = append(p.Notebooks, n.link)
	}
	for _, pic := range pictures {
		pic.Raw, pic.Notebooks = rawLinks(p.Own.Run, pic.Table), notebookLinks(notebooks, pic.Name)
		name, s := string(pic.Name), &p.Sections[slices.IndexFunc(p.Sections, func(s section) bool { return s.ID == sectionOf(pic) })]
		at, toPicture := len(s.Pictures), link{"figure", "#" + name}
		if slices.ContainsFunc(claims.All(), func(c claims.Claim) bool { return c.Figure == name }) {
			toPicture.Text, _, _ = strings.Cut(pic.Title, ".")
			at, p.Papers = len(p.Papers), append(p.Papers, toPicture)
		}
		s.Pictures = slices.Insert(s.Pictures, at, pic)
		for i, r := range p.Board.Rows {
			if r.Pictures[0] == name {
				p.Board.Rows[i].Links = append(r.Links, toPicture)
			} else if r.Name == claims.Central && pic.Name == figure.Causes {
				p.Board.Rows[i].Links = append(r.Links, link{"why", "#why"})
			}
		}
	}
	p.Sections = slices.DeleteFunc(p.Sections, func(s section) bool { return s.Pictures == nil })
}

func sectionOf(pic picture) string {
	switch name := string(pic.Name); {
	case pic.Name == figure.Causes, pic.Name == figure.CostModel:
		return "why"
	case pic.Name == figure.Ladder:
		return "steps"
	case strings.HasSuffix(name, "-tuned"):
		return "tuned"
	case pic.Table == "":
		return "examples"
	case strings.HasPrefix(name, "figure"), pic.Name == figure.Pinning:
		return "paper"
	case pic.Table == table.Model:
		return "projection"
	}
	return "beyond"
}

// Leads is for a place that does not show the verdict which ITM's leads belong to, so it has that verdict's caveats.
func (f *findings) Leads(set claims.Set) string {
	if set.Leads() == "" {
		return ""
	}
	return strings.Join(append([]string{set.Leads()}, set.On(claims.Central).Caveats...), " ")
}

// Tally also names the claims that fail.
func (p page) Tally() string {
	set := p.Own.Sets[0]
	tally := set.Tally()
	for _, v := range set.Verdicts {
		if v.Outcome == claims.DoesNotHold {
			tally += fmt.Sprintf(" The claim that %s %s (%s).", v.Statement, v.Label(), strings.Join(nonEmpty(v.Claim, v.Slip), ": "))
		}
	}
	return tally
}

// Against compares the run with the reference.
func (p page) Against() string { return against(p.Reference, p.Own.Sets...) }

// Next is never empty.
func (p page) Next() []claims.Note {
	return append(p.Own.next(p.Own.Sets[0], p.Own.Tables()), claims.Note{Text: "`" + p.Make("lab") + "` opens this run in the notebooks."})
}

// Make returns the command that makes a target for this run.
func (p page) Make(target string) string {
	return "make " + target + " RESULTS=" + prose.ShellWord(p.Own.Dir)
}

// RawLinks leads to the rows behind a table.
func (p page) RawLinks(name table.Name) []link { return rawLinks(p.Own.Run, name) }
