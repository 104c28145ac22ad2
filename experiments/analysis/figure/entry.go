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

// An entry is a figure of measurements.
type entry struct {
	name  Name
	table table.Name
	sheet func(source) chart.Sheet
	setting
	title, caption string
}

// A setting says what a figure compares.
type setting struct {
	conditions analysis.Conditions // empty for the ladder, which has both
	// everyAlgorithm is for the figures beyond the paper. They may show two SBMs and two trees, so they keep the library's names.
	everyAlgorithm bool
}

func (s setting) heading() string {
	switch {
	case s.conditions == "":
		return "From as published to tuned, a step at a time"
	case s.everyAlgorithm:
		return prose.Capital(string(s.conditions)) + ": the library's algorithms"
	}
	return prose.Capital(string(s.conditions)) + ": " + s.conditions.Description()
}

func (s setting) looks() looks {
	l := newLooks(map[string]string{})
	if s.conditions == analysis.Published {
		l.step = record.StepPublished
	}
	if !s.everyAlgorithm {
		for _, name := range []string{contender.BF, contender.SBMBitset, s.conditions.ITM()} {
			l.names[name] = string(contender.Named(name).Family)
		}
	}
	return l
}

// shown returns all of a table but the untuned tree in a tuned figure, where tuned is to meet tuned. The note says so.
func (s setting) shown(all frame.Frame) (rows frame.Frame, note string) {
	if s == (setting{conditions: analysis.Tuned}) {
		if names := all.Strings("algorithm"); slices.Contains(names, contender.ITM) && slices.Contains(names, contender.ITMBulk) {
			others := slices.DeleteFunc(names, func(name string) bool { return name == contender.ITM })
			return all.Where(frame.Is("algorithm", others...)), "The untuned tree, itm, is in the table only."
		}
	}
	return all, ""
}

// suits reports whether the run's format has a place for the figure's data.
func (e entry) suits(run *analysis.Run) bool {
	return slices.Contains(table.NamesFor(run), e.table) && (e.conditions == "" || run.Has(e.conditions))
}

func (e entry) draw(run *analysis.Run, options Options) (Figure, error) {
	f := Figure{Title: e.title, Caption: e.caption, Table: e.table.Under(e.conditions), Conditions: e.conditions}
	rows, leftOut := e.shown(table.Of(run, f.Table))
	s := source{Options: options, looks: e.looks(), run: run, rows: rows, conditions: e.conditions}

	var sheet chart.Sheet
	switch {
	case !e.suits(run):
		sheet = notMeasured(fmt.Sprintf("This run is of format version %d, which has no data for this figure.", run.Manifest.Version))
	case rows.Len() == 0:
		sheet = notMeasured(s.whyEmpty(f.Table))
	default:
		sheet = e.sheet(s)
		sheet.Notes = append(sheet.Notes, leftOut)
		if slices.Contains(rows.Columns(), "workload") && !varies(rows, "workload") && inWords(rows, "workload") != "" {
			sheet.Notes = append(sheet.Notes, "Workload: "+rows.Text("workload")+".")
		}
	}
	if err := rows.Err(); err != nil {
		return Figure{}, fmt.Errorf("%s: %w", e.name, err)
	}
	if sheet.Heading = e.heading(); e.conditions != "" {
		f.Caption += " Conditions: " + string(e.conditions) + "."
	}
	return f.with(sheet, options), nil
}

func notMeasured(why ...string) chart.Sheet {
	return chart.Sheet{Width: chart.ColumnWidth, Banner: "Not measured", Notes: why}
}
