package show

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
)

// Choose keeps the rows that have one of the values in a column. If some value is in no row, it says which values are.
func Choose[T int | float64 | ~string](rows frame.Frame, column string, values ...T) frame.Frame {
	chosen, lacking := choose(rows, column, values)
	Check(rows.Err())
	if lacking != "" {
		note(lacking)
	}
	return chosen
}

func choose[T int | float64 | ~string](rows frame.Frame, column string, values []T) (chosen frame.Frame, lacking string) {
	var numbers []float64
	var texts, absent []string
	for _, value := range values {
		var is frame.Condition
		if v := reflect.ValueOf(value); v.Kind() == reflect.String {
			texts, is = append(texts, v.String()), frame.Is(column, v.String())
		} else {
			number := v.Convert(reflect.TypeFor[float64]()).Float()
			numbers, is = append(numbers, number), frame.Equals(column, number)
		}
		if rows.Where(is).Len() == 0 {
			absent = append(absent, fmt.Sprint(value))
		}
	}
	if len(absent) > 0 && rows.Len() > 0 {
		lacking = fmt.Sprintf("No row has %s = %s. These rows have %s.", column, strings.Join(absent, " or "), valuesOf(rows, column))
	}
	if len(texts) > 0 {
		return rows.Where(frame.Is(column, texts...)), lacking
	}
	if len(numbers) > 0 {
		return rows.Where(frame.Equals(column, numbers...)), lacking
	}
	return rows.Head(0), ""
}

func valuesOf(rows frame.Frame, column string) string {
	return strings.Join(slices.Compact(rows.Select(column).Sort(column).Strings(column)), ", ")
}

// contentsOf lists the values that rows are most often chosen by.
func contentsOf(run *analysis.Run) string {
	var tables []string
	var all frame.Frame
	for _, t := range run.Tables() {
		rows := run.Measured(t)
		if rows.Len() == 0 || !slices.Contains(rows.Columns(), "algorithm") || !slices.Contains(rows.Columns(), "alpha") {
			continue
		}
		if rows = rows.Select("algorithm", "alpha"); len(tables) > 0 {
			rows = all.Append(rows)
		}
		tables, all = append(tables, string(t)), rows
	}
	if len(tables) == 0 {
		return "The run has no measured rows."
	}
	return fmt.Sprintf("The run has rows in %s. Their algorithms are %s, and alpha is %s.",
		strings.Join(tables, ", "), valuesOf(all, "algorithm"), valuesOf(all, "alpha"))
}

// Beside returns run, and then the runs in the folders, each once. A relative path starts at the project's root.
// It says so if a folder cannot be opened, and leaves that out.
func Beside(run *analysis.Run, folders ...string) []*analysis.Run {
	runs := []*analysis.Run{run}
	for _, folder := range folders {
		path := folder
		if !filepath.IsAbs(path) {
			path = filepath.Join(os.Getenv("DDM_CHECKOUT"), path) // the notebook may be outside the checkout
		}
		loaded, err := analysis.LoadAll(path)
		if err != nil {
			note(fmt.Sprintf("%s is left out: %v", folder, err))
			continue
		}
		if !slices.ContainsFunc(runs, func(r *analysis.Run) bool { return reflect.DeepEqual(r.Manifest, loaded[0].Manifest) }) {
			runs = append(runs, loaded[0])
		}
	}
	return runs
}
