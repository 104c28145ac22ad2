package main

import (
	"embed"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
)

// controls have runs of the original authors' programs, and of ours beside them: a file for each sitting. docs/causes.md describes them.
//
//go:embed control.csv control-family25.csv
var controls embed.FS

// control writes the tables of each sitting, into a folder that is named after its file.
func (f folder) control() error {
	files, err := controls.ReadDir(".")
	if err != nil {
		return err
	}
	for _, file := range files {
		text, err := controls.ReadFile(file.Name())
		if err != nil {
			return err
		}
		times, leads, err := controlTables(string(text))
		if err != nil {
			return fmt.Errorf("%s:%w", file.Name(), err)
		}
		tables := strings.TrimSuffix(file.Name(), ".csv") + "/tables/"
		if err := errors.Join(f.table(tables+"times.csv", times), f.table(tables+"leads.csv", leads)); err != nil {
			return err
		}
	}
	return nil
}

// controlTables returns the median time and page faults of each point, and ITM's lead for each change of one side.
// A lead pairs the runs of one round.
func controlTables(text string) (times, leads frame.Frame, err error) {
	rows := frame.From(dataframe.ReadCSV(strings.NewReader(text), dataframe.DetectTypes(false), dataframe.DefaultType(series.Float),
		dataframe.WithTypes(map[string]series.Type{"code": series.String, "algorithm": series.String, "change": series.String})))
	for _, column := range []string{"extents", "alpha", "run", "seconds", "page_faults"} {
		if i := slices.IndexFunc(rows.Floats(column), math.IsNaN); i >= 0 && rows.Err() == nil {
			return times, leads, fmt.Errorf("%d: %s is not a number", i+2, column)
		}
	}
	keys := []string{"code", "algorithm", "change", "extents", "alpha"}
	times = rows.Summarise("seconds", keys...).With("page_faults", rows.Summarise("page_faults", keys...).Floats("median"))

	paired := rows.Head(0).With("lead", []float64{})
	for _, point := range rows.Groups("code", "extents", "alpha") {
		for _, changed := range point.Groups("algorithm", "change") {
			sbm, itm := point.Where(frame.Is("algorithm", "sbm"), frame.Is("change", "none")), changed
			if changed.Text("algorithm") == "sbm" {
				if changed.Text("change") == "none" {
					continue // it is paired with the unchanged ITM
				}
				sbm, itm = changed, point.Where(frame.Is("algorithm", "itm"), frame.Is("change", "none"))
			}
			ratios := sbm.Sample("extents", "seconds").Over(itm.Sample("extents", "seconds")).Values()
			paired = paired.Append(changed.Sort("run").Head(len(ratios)).With("lead", ratios))
		}
	}
	leads = paired.Summarise("lead", "code", "change", "extents", "alpha")
	return times, leads, errors.Join(rows.Err(), leads.Err())
}
