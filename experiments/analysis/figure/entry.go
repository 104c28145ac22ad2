package figure

import (
	"fmt"
	"slices"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/table"
	"github.com/parallelddm/parallel-ddm/experiments/internal/chart"
	"github.com/parallelddm/parallel-ddm/experiments/internal/contender"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// A choice says under which of a run's conditions a figure is drawn.
type choice int

const (
	mainConditions    choice = iota // the first
	tunedConditions                 // tuned, which format version 1 lacks
	libraryConditions               // the last, and with every algorithm that was measured
	bothConditions                  // published and tuned
)

// An entry is a figure of measurements.
type entry struct {
	name           Name
	table          table.Name
	sheet          func(source) chart.Sheet
	under          choice
	title, caption string
}

// suits reports whether the run's format has a place for the figure's data.
func (e entry) suits(run *analysis.Run) bool {
	return slices.Contains(table.NamesFor(run), e.table) && (e.under != tunedConditions || run.Has(analysis.Tuned))
}

func (e entry) conditions(run *analysis.Run) analysis.Conditions {
	switch reported := run.Conditions(); e.under {
	case mainConditions:
		return reported[0]
	case tunedConditions:
		return analysis.Tuned
	case libraryConditions:
		return reported[len(reported)-1]
	}
	return ""
}

func (e entry) heading(conditions analysis.Conditions) string {
	description := conditions.Description()
	switch e.under {
	case bothConditions:
		return "From as published to tuned, a step at a time"
	case libraryConditions: // these show both trees, or neither
		description = "the library's algorithms"
	}
	return prose.Capital(string(conditions)) + ": " + description
}

func (e entry) draw(run *analysis.Run, options Options) (Figure, error) {
	if run == nil {
		return Figure{}, fmt.Errorf("%s needs a run", e.name)
	}
	conditions := e.conditions(run)
	f := Figure{Title: e.title, Caption: e.caption, Table: e.table.Under(conditions), Conditions: conditions}
	rows, leftOut := e.rows(table.Of(run, f.Table))
	s := source{Options: options, looks: e.looks(conditions), run: run, rows: rows, conditions: conditions}

	sheet := chart.Sheet{Width: chart.ColumnWidth, Banner: "Not measured"}
	switch {
	case !e.suits(run):
		sheet.Notes = []string{fmt.Sprintf("This run is of format version %d, which has no data for this figure.", run.Manifest.Version)}
	case s.rows.Len() == 0:
		sheet.Notes = []string{s.whyEmpty(f.Table)}
	default:
		sheet = e.sheet(s)
		sheet.Notes = append(sheet.Notes, leftOut...)
		if slices.Contains(rows.Columns(), "workload") && !varies(rows, "workload") && inWords(rows, "workload") != "" {
			sheet.Notes = append(sheet.Notes, "Workload: "+rows.Text("workload")+".")
		}
	}
	if err := s.rows.Err(); err != nil {
		return Figure{}, fmt.Errorf("%s: %w", e.name, err)
	}
	sheet.Heading = e.heading(conditions)
	if conditions != "" {
		f.Caption += " Conditions: " + string(conditions) + "."
	}
	return f.with(sheet, options), nil
}

// rows returns all of a table but the untuned tree in a tuned figure, where tuned is to meet tuned. The notes say so.
func (e entry) rows(all frame.Frame) (rows frame.Frame, notes []string) {
	if e.under != tunedConditions {
		return all, nil
	}
	names := all.Strings("algorithm")
	if !slices.Contains(names, contender.ITM) || !slices.Contains(names, contender.ITMBulk) {
		return all, nil
	}
	others := slices.DeleteFunc(names, func(name string) bool { return name == contender.ITM })
	return all.Where(frame.Is("algorithm", others...)), []string{"The untuned tree, itm, is in the table only."}
}

// looks give the paper's names in the paper's figures. The others keep the library's, as they may show two SBMs and two trees.
func (e entry) looks(conditions analysis.Conditions) looks {
	l := newLooks(map[string]string{})
	if conditions == analysis.Published {
		l.step = record.StepPublished
	}
	if e.under != libraryConditions {
		for _, name := range []string{contender.BF, contender.SBMBitset, conditions.ITM()} {
			l.names[name] = string(contender.Named(name).Family)
		}
	}
	return l
}
