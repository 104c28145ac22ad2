package latex

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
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
type Cell struct{ Value, Low, High string }

// String gives the cell as plain text.
func (c Cell) String() string { return strings.TrimSuffix(c.Value+" ["+c.Low+", "+c.High+"]", " [, ]") }

// A column has a contender's cells, which are LaTeX already.
type column struct {
	head  string
	cells []string
	width float64 // the least that holds them, with the gap before it
}

// column pads each number with blanks, so that the points line up.
func (g Grid) column(i int) column {
	c, cells := column{head: g.Heads[i]}, list.Map(g.Rows, func(r Row) Cell { return r.Cells[i] })
	for _, word := range strings.FieldsFunc(c.head, func(r rune) bool { return r == ' ' || r == '-' }) {
		c.width = max(c.width, gap+character*float64(len(word)+1))
	}
	number := regexp.MustCompile(`^\d+(\.\d+)?$`)
	fraction := func(cell Cell) int { return len(number.FindStringSubmatch(cell.Value)[1]) } // with its point
	longest := slices.Max(append(list.Map(list.Where(cells, func(cell Cell) bool { return number.MatchString(cell.Value) }), fraction), 0))
	for _, cell := range cells {
		text, blanks := cell.Value, ""
		if number.MatchString(text) && fraction(cell) < longest {
			blanks = ("." + strings.Repeat("0", longest))[fraction(cell):longest]
			text += `\phantom{` + blanks + `}`
		}
		if cell.Low != "" {
			text = fmt.Sprintf(WithInterval, text, cell.Low, cell.High)
		}
		c.width = max(c.width, gap+character*float64(len(cell.Value+blanks)), gap+smallCharacter*float64(len(cell.Low+cell.High+"[,]")))
		c.cells = append(c.cells, text)
	}
	return c
}

// LaTeX sets the grid no wider than width. Columns that do not fit continue below.
func (g Grid) LaTeX(width float64) string {
	nameWidth := min(slices.Max(list.Map(g.Rows, func(r Row) float64 { return character * float64(len(r.Name)+1) })), width/3)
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

	parts := []string{paragraph(width, g.Title)}
	for b, block := range blocks {
		spare := (width - used[b]) / float64(len(block))
		heads := list.Map(block, func(c column) string { return box("b", c.width-gap+spare, `\raggedleft`, Escape(c.head)) })
		lines := []string{`\toprule`, line(slices.Insert(heads, 0, ""))}
		for k, row := range g.Rows {
			if k == 0 || row.Group != g.Rows[k-1].Group {
				if lines = append(lines, `\midrule`); row.Group != "" {
					lines = append(lines, across(len(block)+1, `\itshape`+paragraph(width, row.Group)))
				}
			}
			cells := list.Map(block, func(c column) string { return c.cells[k] })
			lines = append(lines, line(slices.Insert(cells, 0, paragraph(nameWidth, row.Name))))
		}
		parts = append(parts, tabular("l"+strings.Repeat("r", len(block)), append(lines, `\bottomrule`)...))
	}
	return inOwnType(tabular("l", strings.Join(append(parts, paragraph(width, g.Foot)), " \\\\ \\addlinespace[2pt]\n")))
}

// Paragraphs sets two columns of plain text, which wrap to fit the width.
func Paragraphs(header [2]string, rows [][2]string, width float64) string {
	lines := list.Map(slices.Insert(rows, 0, header), func(row [2]string) string {
		return line([]string{paragraph(width/4, row[0]), paragraph(3*width/4-gap, row[1])})
	})
	return inOwnType(tabular("ll", `\toprule`, lines[0], `\midrule`, strings.Join(lines[1:], "\n"), `\bottomrule`))
}

// paragraph may break a path at its slashes.
func paragraph(width float64, text string) string {
	return box("t", width, `\raggedright`, strings.ReplaceAll(Escape(text), "/", `/\allowbreak{}`))
}

func box(baseline string, width float64, ragged, text string) string {
	return fmt.Sprintf(`\parbox[%s]{%.1fbp}{%s\strut %s\strut}`, baseline, max(width-0.1, 0), ragged, text)
}

func inOwnType(table string) string {
	preamble := "% Needs \\usepackage{booktabs}.\n{" + typeface
	if strings.Contains(table, `\withinterval`) {
		preamble += "% Define \\withinterval first to set the intervals otherwise.\n" + stacked
	}
	return preamble + "%\n" + table + "}\n"
}
