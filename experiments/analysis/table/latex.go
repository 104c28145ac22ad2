package table

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/latex"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
)

// WriteLaTeX writes a summary as a tabular for the package booktabs, with the digits
// of its CSV and all text escaped. To fit a page, an interval shares the cell of its value,
// a column with one value throughout becomes a line at the foot, and beside a median the
// mean time and the other means are left out. [frame.Frame.Select] chooses other columns.
func WriteLaTeX(w io.Writer, summary frame.Frame) error {
	if err := summary.Err(); err != nil {
		return err
	}
	records := summary.Records()
	names, align, rows := records[0], "", make([][]string, len(records))
	has := func(name string) bool { return slices.Contains(names, name) }
	hasInterval := func(name string) bool { return has(name+"_low") && has(name+"_high") }
	var foot []string
	for i, name := range names {
		base := strings.TrimSuffix(strings.TrimSuffix(name, "_low"), "_high")
		if base != name && has(base) && hasInterval(base) || has("median") && slices.Contains(append(usage().names, "mean", "pairs"), base) {
			continue
		}
		escape, side := signed, "r"
		if isText(summary, name) {
			escape = latex.Escape
		}
		if isText(summary, name) || hasInterval(name) {
			side = "l"
		}
		column := list.Map(records[1:], func(record []string) string {
			if !hasInterval(name) {
				return escape(record[i])
			}
			return printInterval(escape(record[i]), record[slices.Index(names, name+"_low")], record[slices.Index(names, name+"_high")])
		})
		if i == 0 || len(column) < 2 || hasInterval(name) || distinct(summary, name) > 1 {
			align += side
			for k, cell := range slices.Insert(column, 0, headerOf(name)) {
				rows[k] = append(rows[k], cell)
			}
		} else if column[0] != "" && (name != "skipped" || column[0] != "0") {
			foot = append(foot, headerOf(name)+": "+column[0])
		}
	}
	foot = list.Map(slices.Collect(slices.Chunk(foot, 3)), func(line []string) string { return strings.Join(line, "; ") })
	_, err := io.WriteString(w, latex.Tabular(align, rows, foot))
	return err
}

func printInterval(value, low, high string) string {
	if low == "" || high == "" || low == high {
		return value
	}
	return fmt.Sprintf(latex.WithInterval, padded(value), padded(signed(low)), padded(signed(high)))
}

// padded restores the zeros that end a fraction of four significant digits, so that a column's numbers line up.
func padded(number string) string {
	if !strings.Contains(number, ".") {
		return number
	}
	digits := strings.TrimLeft(strings.Replace(number, ".", "", 1), "$-0")
	return number + strings.Repeat("0", max(0, 4-len(digits)))
}

func signed(number string) string { return strings.Replace(number, "-", "$-$", 1) }

func headerOf(column string) string {
	switch column {
	case "alpha":
		return `$\alpha$`
	case "extents":
		return "$N$"
	case "mean", "median":
		return column + " (s)"
	}
	return latex.Escape(strings.ReplaceAll(column, "_", " "))
}
