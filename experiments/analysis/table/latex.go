package table

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
)

// A printed column has its header first, and is LaTeX already.
type printed struct {
	cells []string
	text  bool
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
	var tex strings.Builder
	tex.WriteString("% Needs \\usepackage{booktabs}. Define \\withinterval first to set the 95% intervals otherwise.\n" +
		"\\providecommand{\\withinterval}[3]{#1 [#2, #3]}%\n\\begin{tabular}{@{}")
	for _, c := range columns {
		tex.WriteString(map[bool]string{true: "l", false: "r"}[c.text])
	}
	tex.WriteString("@{}}\n\\toprule\n")
	for i := range summary.Len() + 1 {
		cells := make([]string, len(columns))
		for j, c := range columns {
			cells[j] = c.cells[i]
		}
		tex.WriteString(strings.Join(cells, " & ") + " \\\\\n")
		if i == 0 {
			tex.WriteString("\\midrule\n")
		}
	}
	tex.WriteString("\\bottomrule\n")
	for line := range slices.Chunk(foot, 3) {
		fmt.Fprintf(&tex, "\\multicolumn{%d}{@{}l@{}}{%s} \\\\\n", len(columns), strings.Join(line, "; "))
	}
	tex.WriteString("\\end{tabular}\n")
	_, err := io.WriteString(w, tex.String())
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
		c := printed{cells: cellsOf(name), text: isText(summary, name)}
		for j, cell := range c.cells {
			c.cells[j] = escapeLaTeX(cell)
			if !c.text {
				c.cells[j] = signed(cell)
			}
		}
		if hasInterval(name) {
			c.addIntervals(cellsOf(name+"_low"), cellsOf(name+"_high"))
		}
		if header := headerOf(name); i > 0 && len(c.cells) > 1 && !hasInterval(name) && distinct(summary, name) == 1 {
			if c.cells[0] != "" && (c.cells[0] != "0" || name != "skipped" && name != "failed") {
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
		if lows[i] != "" && highs[i] != "" {
			c.cells[i] = fmt.Sprintf(`\withinterval{%s}{%s}{%s}`, c.cells[i], signed(lows[i]), signed(highs[i]))
		}
	}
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
	return escapeLaTeX(strings.ReplaceAll(column, "_", " "))
}

// escapeLaTeX makes text print as it is, in any font encoding. A character that
// pdfLaTeX would stop at is given by its code point.
func escapeLaTeX(text string) string {
	commands := map[rune]string{
		'\\': `\textbackslash{}`, '~': `\textasciitilde{}`, '^': `\textasciicircum{}`, '<': `\textless{}`, '>': `\textgreater{}`,
		'|': `\textbar{}`, '"': `\texttt{"}`, '`': `\textasciigrave{}`, '\'': `\textquotesingle{}`, 'α': `$\alpha$`,
	}
	var tex strings.Builder
	previous := ' '
	for _, r := range text {
		switch {
		case commands[r] != "":
			tex.WriteString(commands[r])
		case strings.ContainsRune("#$%&_{}", r):
			tex.WriteString(`\` + string(r))
		case r == '[' || r == '*' || r == previous && (r == '-' || r == ','): // it could be an option of \\, or end a ligature
			tex.WriteString("{" + string(r) + "}")
		case unicode.IsSpace(r):
			tex.WriteByte(' ')
		case r > ' ' && r <= '~', r >= 'À' && r <= 'ÿ' && !strings.ContainsRune("ÐÞðþ", r):
			tex.WriteRune(r)
		default:
			fmt.Fprintf(&tex, `\textless{}%U\textgreater{}`, r)
		}
		previous = r
	}
	return tex.String()
}
