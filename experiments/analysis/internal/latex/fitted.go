package latex

import (
	"fmt"
	"slices"
	"strings"
)

// The tables of this file set their own type, so that their width is known. Lengths are in points, of 1/72 inch.
const (
	typeface        = `\fontsize{8}{9.5}\selectfont\setlength{\tabcolsep}{2bp}`
	stacked         = `\providecommand{\withinterval}[3]{\begin{tabular}[t]{@{}r@{}}#1\\[-2pt]\fontsize{6}{7}\selectfont[#2,\,#3]\end{tabular}}`
	character       = 4.4 // the width of a digit or an average letter
	smallCharacter  = 3.3 // in an interval
	gap             = 4
	leastTableWidth = 245 // one column of a paper
)

// A Grid is a table of numbers. All its text is plain, and is escaped.
type Grid struct {
	Title, Foot string
	Heads       []string
	Rows        []Row
}

// A Row has a cell for each head. Rows of one group follow each other.
type Row struct {
	Group, Name string
	Cells       []Cell
}

// HasInterval reports whether any of the row's cells has one.
func (r Row) HasInterval() bool {
	return slices.ContainsFunc(r.Cells, func(c Cell) bool { return c.Low != "" })
}

// A Cell has a number, perhaps with an interval, or else a word.
type Cell struct{ Value, Low, High, Word string }

// A column has a contender's cells, which are LaTeX already.
type column struct {
	head  string
	cells []string
	width float64 // the least that holds them, with the gap before it
}

func (g Grid) column(i int) column {
	c, decimals := column{head: Escape(g.Heads[i])}, 0
	for _, row := range g.Rows {
		decimals = max(decimals, len(fraction(row.Cells[i].Value)))
	}
	for _, word := range strings.FieldsFunc(g.Heads[i], func(r rune) bool { return r == ' ' || r == '-' }) {
		c.width = max(c.width, gap+character*float64(len(word)+1))
	}
	for _, row := range g.Rows {
		cell := row.Cells[i]
		letters := max(len(cell.Word), len(cell.Value)-len(fraction(cell.Value))+decimals)
		c.width = max(c.width, gap+character*float64(letters), gap+smallCharacter*float64(len(cell.Low+cell.High+"[,]")))
		c.cells = append(c.cells, cell.latex(decimals))
	}
	return c
}

// LaTeX sets the grid no wider than width. Columns that do not fit continue below.
func (g Grid) LaTeX(width float64) string {
	var nameWidth float64
	for _, row := range g.Rows {
		nameWidth = min(max(nameWidth, character*float64(len(row.Name)+1)), width/3)
	}
	blocks, used := [][]column{nil}, []float64{nameWidth}
	for i := range g.Heads {
		c := g.column(i)
		if i > 0 && used[len(used)-1]+c.width > width {
			blocks, used = append(blocks, nil), append(used, nameWidth)
		}
		last := len(blocks) - 1
		blocks[last], used[last] = append(blocks[last], c), used[last]+c.width
	}
	width = min(width, max(leastTableWidth, 1.2*slices.Max(used)))

	parts := []string{box("t", width, `\raggedright`, Escape(g.Title))}
	for b, block := range blocks {
		header := ""
		for _, c := range block {
			header += " & " + box("b", c.width-gap+(width-used[b])/float64(len(block)), `\raggedleft`, c.head)
		}
		lines := []string{`\toprule`, header + ` \\`}
		for k, row := range g.Rows {
			if k == 0 || row.Group != g.Rows[k-1].Group {
				if lines = append(lines, `\midrule`); row.Group != "" {
					lines = append(lines, fmt.Sprintf(`\multicolumn{%d}{@{}l@{}}{%s} \\`, len(block)+1, box("t", width, `\raggedright\itshape`, Escape(row.Group))))
				}
			}
			line := box("t", nameWidth, `\raggedright`, Escape(row.Name))
			for _, c := range block {
				line += " & " + c.cells[k]
			}
			lines = append(lines, line+` \\`)
		}
		parts = append(parts, tabular("l"+strings.Repeat("r", len(block)), append(lines, `\bottomrule`)...))
	}
	parts = append(parts, box("t", width, `\raggedright`, Escape(g.Foot)))
	return inOwnType(tabular("l", strings.Join(parts, " \\\\ \\addlinespace[2pt]\n")))
}

// fraction returns the point and the digits after it.
func fraction(number string) string { return strings.TrimLeft(number, "0123456789") }

// latex pads a number with blanks to the given length of its fraction, so that the points of a column line up.
func (c Cell) latex(decimals int) string {
	if c.Value == "" {
		return Escape(c.Word)
	}
	if missing := ("." + strings.Repeat("0", decimals))[len(fraction(c.Value)):decimals]; missing != "" {
		c.Value += `\phantom{` + missing + `}`
	}
	if c.Low == "" {
		return c.Value
	}
	return fmt.Sprintf(WithInterval, c.Value, c.Low, c.High)
}

// Paragraphs sets two columns of plain text, which wrap to fit the width.
func Paragraphs(header [2]string, rows [][2]string, width float64) string {
	var lines []string
	for _, row := range slices.Insert(rows, 0, header) {
		lines = append(lines, box("t", width/4, `\raggedright`, Escape(row[0]))+" & "+
			box("t", 3*width/4-gap, `\raggedright`, strings.ReplaceAll(Escape(row[1]), "/", `/\allowbreak{}`))+` \\`)
	}
	return inOwnType(tabular("ll", `\toprule`, lines[0], `\midrule`, strings.Join(lines[1:], "\n"), `\bottomrule`))
}

func box(baseline string, width float64, ragged, text string) string {
	return fmt.Sprintf(`\parbox[%s]{%.1fbp}{%s\strut %s\strut}`, baseline, max(width-0.1, 0), ragged, text)
}

func tabular(align string, lines ...string) string {
	return "\\begin{tabular}{@{}" + align + "@{}}\n" + strings.Join(lines, "\n") + "\n\\end{tabular}"
}

func inOwnType(table string) string {
	preamble := "% Needs \\usepackage{booktabs}.\n{" + typeface
	if strings.Contains(table, `\withinterval`) {
		preamble += "% Define \\withinterval first to set the intervals otherwise.\n" + stacked
	}
	return preamble + "%\n" + table + "}\n"
}
