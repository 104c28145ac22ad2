package report

import (
	"bytes"
	"embed"
	"fmt"
	"html/template"
	"regexp"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/claims"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/figure"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/table"
	"github.com/parallelddm/parallel-ddm/experiments/internal/cli"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

//go:embed html
var templates embed.FS

func render[Page page | machinesPage](name string, p Page) ([]byte, error) {
	t, err := template.New(name).Funcs(template.FuncMap{
		"capital": prose.Capital, "sentenceOn": sentenceInHTML, "about": about, "suffix": suffixOf, "colour": colourOf,
		"sentence":  func(text string) template.HTML { return sentenceInHTML("claim", text) },
		"gigabytes": func(bytes int64) string { return stats.Format(float64(bytes)/1e9, 3) + " GB" },
		"cpus":      func(share *float64) string { return fmt.Sprintf("%.2f CPUs", *share) },
		"step":      claims.Step, "add": func(a, b int) int { return a + b },
	}).ParseFS(templates, "html/*")
	if err != nil {
		return nil, err
	}
	var html bytes.Buffer
	err = t.Execute(&html, p)
	return html.Bytes(), err
}

var claimName = regexp.MustCompile(`\bC\d+\b`)

// sentenceInHTML sets a command in backticks as code, and links the names of claims to their rows of a board.
func sentenceInHTML(board, sentence string) template.HTML {
	parts := strings.Split(template.HTMLEscapeString(sentence), "`")
	for i, part := range parts {
		if i%2 == 1 {
			parts[i] = "<code>" + part + "</code>"
		} else {
			parts[i] = claimName.ReplaceAllString(part, `<a href="#`+board+`-$0">$0</a>`)
		}
	}
	return template.HTML(strings.Join(parts, ""))
}

// page is what the template of report.html reads.
type page struct {
	Own, Reference *findings
	Board          board
	Runs           []*findings // its own, and the reference
	Sections       []section
	Tables         []namedTable
	Notebooks      []link
	// Here and There are the sets of this run and of the reference, at the sizes that both have.
	Here, There []claims.Set
}

// A section is a heading with its figures, and the steps that those name.
type section struct {
	ID, Short, Title string
	Steps            []string
	Pictures         []picture
	figures          []figure.Name
}

func newPage(own, reference *findings, tables []namedTable, pictures []picture) page {
	p := page{Own: own, Reference: reference, Runs: list.Where([]*findings{own, reference}, func(f *findings) bool { return f != nil }), Tables: tables}
	p.Here, p.There = make([]claims.Set, len(own.Sets)), make([]claims.Set, len(own.Sets))
	var columns, theirs []column
	for i, set := range own.Sets {
		columns = append(columns, column{Set: set, Run: own.Name, Labelled: true, Linked: true})
		if reference != nil && reference.Has(set.Conditions) {
			other := reference.Under(set.Conditions)
			theirs = append(theirs, column{Set: other, Run: reference.Name, Labelled: true, Brief: true})
			p.Here[i], p.There[i] = set.Beside(reference.Run), other.Beside(own.Run)
		}
	}
	p.Board = newBoard("claim", append(columns, theirs...))
	notebooks := executedNotebooks(own.Dir)
	p.Notebooks = list.Map(notebooks, func(n notebook) link { return n.link })
	for i, pic := range pictures {
		pictures[i].Raw, pictures[i].Notebooks = rawLinks(own.Run, pic.Table), notebookLinks(notebooks, pic.Name)
	}
	p.Sections = inSections(pictures, own.Sets[0].Conditions)
	if slices.ContainsFunc(p.Sections, func(s section) bool { return s.ID == "why" }) {
		p.Board.Explained = claims.Central
	}
	return p
}

// inSections puts Figures 4 to 7 first.
func inSections(pictures []picture, conditions analysis.Conditions) []section {
	causeSteps := []string{record.StepPublished, record.StepRowPerUpdate, record.StepSortedQueries, record.StepNoMatrix, record.StepNoFaults, record.StepReadFirst}
	type names = []figure.Name
	sections := []section{
		{ID: "paper", Title: "The paper's experiments, " + string(conditions), figures: names{figure.Sequential, figure.Parallel, figure.Speedup, figure.Surface}},
		{ID: "more", Title: "Further views of them", figures: names{figure.SequentialLog, figure.Pinning}},
		{ID: "why", Short: "Why ITM wins or loses", Title: "Why the published ITM wins or loses", Steps: causeSteps, figures: names{figure.Causes, figure.CostModel}},
		{ID: "steps", Short: "The ladder", Title: "From published to tuned", Steps: record.Steps(), figures: names{figure.Ladder}},
		{ID: "tuned", Short: "Tuned", Title: "The paper's experiments, tuned",
			figures: list.Where(figure.Names(), func(name figure.Name) bool { return strings.HasSuffix(string(name), "-tuned") })},
		{ID: "beyond", Short: "Beyond the paper", Title: "Beyond the paper"}, // every figure that no section names
		{ID: "projection", Short: "Model", Title: "Model", figures: names{figure.Model}},
		{ID: "examples", Short: "Figures 1 to 3", Title: "The paper's examples", figures: names{figure.Example, figure.ExampleGrid, figure.Tree}},
	}
	for _, pic := range pictures {
		i := slices.IndexFunc(sections, func(s section) bool { return slices.Contains(s.figures, pic.Name) })
		if i < 0 {
			i = slices.IndexFunc(sections, func(s section) bool { return s.figures == nil })
		}
		sections[i].Pictures = append(sections[i].Pictures, pic)
	}
	return slices.DeleteFunc(sections, func(s section) bool { return s.Pictures == nil })
}

// Leads is for a place that does not show the verdict which ITM's leads belong to, so it has that verdict's caveats.
func (f *findings) Leads(set claims.Set) string {
	if set.Leads() == "" {
		return ""
	}
	return strings.Join(append([]string{set.Leads()}, set.On(claims.Central).Caveats...), " ")
}

// Tally also names the claims that fail, other than by a slip.
func (p page) Tally() string {
	set := p.Own.Sets[0]
	tally := set.Tally()
	for _, v := range set.Verdicts {
		if v.Outcome == claims.DoesNotHold && v.Slip == "" {
			tally += fmt.Sprintf(" The claim that %s does not hold (%s).", v.Statement, v.Claim)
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
	return "make " + target + " RESULTS=" + cli.ShellWord(p.Own.Dir)
}

// RawLinks leads to the rows behind a table.
func (p page) RawLinks(name table.Name) []link { return rawLinks(p.Own.Run, name) }
