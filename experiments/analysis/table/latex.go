package table

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/latex"
)

// A printed column has its header first, and is LaTeX already.
type printed struct {
	cells []string
	left  bool
}

// WriteLaTeX writes a summary as a tabular for the package booktabs, with the digits
// of its CSV and all text escaped. To fit a page, an interval shares the cell of its value,
// a column with one value throughout becomes a line at the foot, and beside a median the
// mean time and the other means are left out. [frame.Frame.Select] chooses other columns.
func WriteLaTeX(w io.Writer, summary frame.Frame) error {
	if err := summary.Err(); err != nil {
		return err
	}
	columns, foot := forPrint(summary)
	align, rows := "", make([][]string, summary.Len()+1)
	for _, c := range columns {
		align += map[bool]string{true: "l", false: "r"}[c.left]
		for i, cell := range c.cells {
			rows[i] = append(rows[i], cell)
		}
	}
	var lines []string
	for line := range slices.Chunk(foot, 3) {
		lines = append(lines, strings.Join(line, "; "))
	}
	_, err := io.WriteString(w, latex.Tabular(align, rows, lines))
	return err
}

func forPrint(summary frame.Frame) (columns []printed, foot []string) {
	records := summary.Records()
	names := records[0]
	cellsOf := func(name string) []string {
		i := slices.Index(names, name)
		return cells(records[1:], func(record []string) string { return record[i] })
	}
	hasInterval := func(name string) bool {
		return slices.Contains(names, name+"_low") && slices.Contains(names, name+"_high")
	}
	for i, name := range names {
		base := strings.TrimSuffix(strings.TrimSuffix(name, "_low"), "_high")
		isMean := slices.Contains(append(usage().names, "mean", "pairs"), base)
		if base != name && slices.Contains(names, base) && hasInterval(base) || isMean && slices.Contains(names, "median") {
			continue
		}
		c := printed{cells: cellsOf(name), left: isText(summary, name) || hasInterval(name)}
		for j, cell := range c.cells {
			c.cells[j] = latex.Escape(cell)
			if !isText(summary, name) {
				c.cells[j] = signed(cell)
			}
		}
		if hasInterval(name) {
			c.addIntervals(cellsOf(name+"_low"), cellsOf(name+"_high"))
		}
		if header := headerOf(name); i > 0 && len(c.cells) > 1 && !hasInterval(name) && distinct(summary, name) == 1 {
			if c.cells[0] != "" && (name != "skipped" || c.cells[0] != "0") {
				foot = append(foot, header+": "+c.cells[0])
			}
		} else {
			c.cells = slices.Insert(c.cells, 0, header)
			columns = append(columns, c)
		}
	}
	return columns, foot
}

func (c printed) addIntervals(lows, highs []string) {
	for i := range c.cells {
		if lows[i] != "" && highs[i] != "" && lows[i] != highs[i] {
			c.cells[i] = fmt.Sprintf(latex.WithInterval, padded(c.cells[i]), padded(signed(lows[i])), padded(signed(highs[i])))
		}
	}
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
