package report

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/claims"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
)

// The start of the name of every file that sets runs side by side, so that none can replace a run's own.
const machinesStem = "machines"

// machinesPage is what the template of machines.html reads.
type machinesPage struct {
	Machines []machine
	Parts    []part
	Effects  namedTable
}

// A machine is one of several runs.
type machine struct {
	*findings
	Name   string
	Report []link // its own, if it has one
}

// Gaps says what the run lacks.
func (m machine) Gaps() []string { return m.gaps(m.Tables()) }

// A part sets the runs side by side under one of the conditions.
type part struct {
	Conditions analysis.Conditions
	Board      board
	Pictures   []picture
	Absent     string // the runs whose format lacks the conditions
}

// WriteMachines writes machines.html into dir, with the runs' hosts, verdicts and
// effects side by side, and their leads and speedups overlaid. The figures and the
// effects also get files of their own. It returns a summary for the terminal.
func (o Options) WriteMachines(dir string, runs ...*analysis.Run) (summary string, err error) {
	if len(runs) == 0 {
		return "", errors.New("there is no run to show")
	}
	p := machinesPage{Effects: namedTable{Frame: claims.EffectsSideBySide(runs...), stem: machinesStem + "-effects"}}
	files, err := p.Effects.files()
	if err != nil {
		return "", err
	}
	names := p.Effects.Columns()
	for i, run := range runs {
		f, err := judge(run)
		if err != nil {
			return "", err
		}
		p.Machines = append(p.Machines, machine{f, printable(names[len(names)-len(runs)+i]), linkToReport(dir, run)})
	}
	for _, conditions := range []analysis.Conditions{analysis.Published, analysis.Tuned, analysis.TunedAgainstUntuned} {
		if slices.ContainsFunc(runs, func(run *analysis.Run) bool { return slices.Contains(run.Conditions(), conditions) }) {
			figures, err := p.addPart(conditions, o)
			if err != nil {
				return "", err
			}
			files = append(files, figures...)
		}
	}
	html, err := render(machinesStem+".html", p)
	if err != nil {
		return "", err
	}
	if err := writeAll(dir, append(files, file{machinesStem + ".html", html})); err != nil {
		return "", err
	}
	s := o.screen()
	s.machines(p)
	fmt.Fprintf(s, "Page: %s\n", filepath.Join(dir, machinesStem+".html"))
	return s.String(), nil
}

func linkToReport(from string, run *analysis.Run) []link {
	from, err1 := filepath.Abs(from)
	report, err2 := filepath.Abs(filepath.Join(run.Dir, pageName))
	path, err3 := filepath.Rel(from, report)
	if errors.Join(err1, err2, err3) != nil || !exists(report) {
		return nil
	}
	return []link{linkTo("Its report", path)}
}

// addPart returns the files of the part's figures.
func (p *machinesPage) addPart(conditions analysis.Conditions, o Options) ([]file, error) {
	var present []machine
	var columns []column
	var absent []string
	for _, m := range p.Machines {
		if !m.Has(conditions) {
			absent = append(absent, m.Name)
			continue
		}
		verdicts, err := claims.JudgeUnder(m.Run, conditions)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", m.Dir, err)
		}
		if conditions == analysis.TunedAgainstUntuned && len(verdicts) < len(m.Sets[0].Verdicts) { // so that a version 1 run's C11 has its peers
			verdicts = append(verdicts, *m.Sets[0].On(boundsClaim))
		}
		present, columns = append(present, m), append(columns, column{verdictSet: verdictSet{Conditions: conditions, Verdicts: verdicts}, Run: m.Name})
	}
	id, suffix := "claim", ""
	if conditions != analysis.Published {
		suffix = "-" + strings.ReplaceAll(string(conditions), " ", "-")
	}
	if len(p.Parts) > 0 { // the names of claims link to the first
		id += suffix
	}
	pictures, files, err := overlay{present, conditions}.figures(suffix, o)
	p.Parts = append(p.Parts, part{conditions, newBoard(id, columns, qualifiers), pictures, prose.List(absent)})
	return files, err
}

// Agreement says on which claims the runs agree, under the first of the conditions.
func (p machinesPage) Agreement() string {
	var held, failed, slips, opposed, open []string
	for _, r := range p.Parts[0].Board.Rows {
		some := func(is func(claims.Verdict) bool) bool {
			return slices.ContainsFunc(r.Cells, func(c cell) bool { return is(*c.Verdict) })
		}
		holds := some(func(v claims.Verdict) bool { return v.Outcome == claims.Holds })
		fails := some(func(v claims.Verdict) bool { return v.Outcome == claims.DoesNotHold })
		switch {
		case holds && fails:
			opposed = append(opposed, r.Claim)
		case holds:
			held = append(held, r.Claim)
		case some(isSlip):
			slips = append(slips, r.Claim)
		case fails:
			failed = append(failed, r.Claim)
		default:
			open = append(open, r.Claim)
		}
	}
	text := prose.Capital(string(p.Parts[0].Conditions)) + ", no two runs contradict each other."
	if len(opposed) > 0 {
		text = prose.Capital(string(p.Parts[0].Conditions)) + ", the runs contradict each other on " + prose.List(opposed) + "."
	}
	for i, names := range [][]string{held, failed, slips, open} {
		phrases := []string{" Every run that decides bears out %s.", " Every run that decides is against %s.", " %s is a slip in a printed bound.", " No run decides %s."}
		if len(names) > 0 {
			text += fmt.Sprintf(phrases[i], prose.List(names))
		}
	}
	return text
}

// machines has the verdicts under the first of the conditions. As on the page, a number leads to a note.
func (s *screen) machines(p machinesPage) {
	first := p.Parts[0]
	s.WriteString("\n")
	s.paragraph("", 0, p.Agreement())
	if first.Absent != "" {
		s.paragraph("", 0, "Not measured under these conditions:", first.Absent+".")
	}
	s.WriteString("\n")
	columns := tabwriter.NewWriter(s, 0, 0, 2, ' ', 0)
	for _, c := range first.Board.Columns {
		fmt.Fprint(columns, "\t", c.Run)
	}
	for _, r := range first.Board.Rows {
		fmt.Fprint(columns, "\n", r.Claim)
		for _, c := range r.Cells {
			fmt.Fprint(columns, "\t", verdictBadge(*c.Verdict).Text)
			if len(c.Notes) > 0 {
				fmt.Fprint(columns, " ", c.Notes)
			}
		}
	}
	columns.Flush()
	s.WriteString("\n\n")
	for i, text := range first.Board.Notes {
		label := fmt.Sprintf("[%d] ", i+1)
		s.paragraph(label, len(label), text)
	}
}
