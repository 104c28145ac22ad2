package report

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"text/tabwriter"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/claims"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/figure"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/internal/derived"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
)

// The start of the name of every file that sets runs side by side, so that none can replace a run's own.
const machinesStem = "machines"

// machinesPage is what the template of machines.html reads.
type machinesPage struct {
	Machines []machine
	Parts    []part
	Effects  namedTable
}

// A machine is one of the runs that a page sets side by side.
type machine struct {
	*findings
	Report []link     // its own, if it has one
	Shared claims.Set // its first set, at the sizes that the other runs have too
}

// A part sets the runs side by side under one of the conditions.
type part struct {
	Conditions analysis.Conditions
	Agreement  string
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
	files := derived.Files{}
	if err := p.Effects.addTo(files); err != nil {
		return "", err
	}
	columns := p.Effects.Columns()
	names := columns[len(columns)-1-len(runs):] // the runs', and then that of the sizes
	for i, run := range runs {
		f, err := find(run, printable(names[i]))
		if err != nil {
			return "", err
		}
		p.Machines = append(p.Machines, machine{f, linkToReport(dir, run), f.Sets[0].Beside(runs...)})
	}
	for _, conditions := range analysis.ConditionsOf(runs...) {
		if err := p.addPart(conditions, o, files); err != nil {
			return "", err
		}
	}
	if files[machinesStem+".html"], err = render(machinesStem+".html", p); err != nil {
		return "", err
	}
	s := o.screen()
	s.machines(p)
	fmt.Fprintf(s, "Page: %s\n", filepath.Join(dir, machinesStem+".html"))
	return s.String(), files.Write(dir)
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

func (p *machinesPage) addPart(conditions analysis.Conditions, o Options, files derived.Files) error {
	var runs []*analysis.Run
	var sets []claims.Set
	var columns []column
	var names, absent []string
	for _, m := range p.Machines {
		if !m.Has(conditions) {
			absent = append(absent, m.Name)
			continue
		}
		set := m.Under(conditions)
		runs, names, sets, columns = append(runs, m.Run), append(names, m.Name), append(sets, set), append(columns, column{Set: set, Run: m.Name})
	}
	id, suffix := "claim", ""
	if conditions != analysis.Published {
		suffix = "-" + strings.ReplaceAll(string(conditions), " ", "-")
	}
	if len(p.Parts) > 0 { // the names of claims link to the first
		id += suffix
	}
	leads, speedups, err := figure.Machines(runs, names, conditions)
	if err != nil {
		return err
	}
	leads.Name, speedups.Name = leads.Name+figure.Name(suffix), speedups.Name+figure.Name(suffix)
	pictures, err := o.pictures(files, "", leads, speedups)
	p.Parts = append(p.Parts, part{conditions, claims.Agreement(sets...), newBoard(id, columns), pictures, prose.List(absent)})
	return err
}

// machines has the verdicts under the first of the conditions. As on the page, a number leads to a note.
func (s *screen) machines(p machinesPage) {
	first := p.Parts[0]
	s.WriteString("\n")
	for _, part := range p.Parts {
		s.paragraph("", 0, part.Agreement)
	}
	if first.Absent != "" {
		s.paragraph("", 0, "Not measured", string(first.Conditions)+":", first.Absent+".")
	}
	s.WriteString("\n")
	columns := tabwriter.NewWriter(s, 0, 0, 2, ' ', 0)
	fmt.Fprintf(columns, "%s\t%s\n", first.Conditions, strings.Join(list.Map(first.Board.Columns, func(c column) string { return c.Run }), "\t"))
	for _, r := range first.Board.Rows {
		cells := list.Map(r.Cells, func(c cell) string { return strings.TrimSuffix(fmt.Sprint(c.Label(), " ", c.Notes), " []") })
		if r.Opposed {
			cells = append(cells, "<- opposite")
		}
		fmt.Fprintf(columns, "%s\t%s\n", r.Name, strings.Join(cells, "\t"))
	}
	columns.Flush()
	s.WriteString("\n")
	for i, text := range first.Board.Notes {
		label := fmt.Sprintf("[%d] ", i+1)
		s.paragraph(label, len(label), text)
	}
	for _, m := range p.Machines {
		s.paragraph(m.Name+": ", 4, m.Noise...)
	}
}
