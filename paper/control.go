package main

import (
	_ "embed"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
)

// controlRows are runs of the original authors' programs, and of ours beside them. docs/causes.md describes them.
//
//go:embed control.csv
var controlRows string

// controlTables returns the median time and page faults of each point, and ITM's lead for each change of one side.
// A lead pairs the runs of one round.
func controlTables(text string) (times, leads frame.Frame, err error) {
	rows := frame.From(dataframe.ReadCSV(strings.NewReader(text), dataframe.DetectTypes(false), dataframe.DefaultType(series.Float),
		dataframe.WithTypes(map[string]series.Type{"code": series.String, "algorithm": series.String, "change": series.String})))
	for _, column := range []string{"extents", "alpha", "run", "seconds", "page_faults"} {
		if i := slices.IndexFunc(rows.Floats(column), math.IsNaN); i >= 0 && rows.Err() == nil {
			return times, leads, fmt.Errorf("control.csv:%d: %s is not a number", i+2, column)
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
