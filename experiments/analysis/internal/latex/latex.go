// Package latex writes tables for the LaTeX package booktabs.
package latex

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
)

// Tabular sets rows of cells that are LaTeX already, with a letter of align for each column.
// The first row is the header, and the foot stands below the last rule.
func Tabular(align string, rows [][]string, foot []string) string {
	lines := list.Map(rows, line)
	if len(rows) > 1 {
		lines = slices.Insert(lines, 1, `\midrule`)
	}
	if lines = append(lines, `\bottomrule`); len(foot) > 0 {
		lines = append(lines, `\addlinespace[2pt]`)
	}
	lines = append(lines, list.Map(foot, func(text string) string { return across(len(align), text) })...)
	return "% Needs \\usepackage{booktabs}. Define \\withinterval first to set the 95% intervals otherwise.\n" +
		"\\providecommand{\\withinterval}[3]{#1 [#2, #3]}%\n" + tabular(align, slices.Insert(lines, 0, `\toprule`)...) + "\n"
}

func tabular(align string, lines ...string) string {
	return "\\begin{tabular}{@{}" + align + "@{}}\n" + strings.Join(lines, "\n") + "\n\\end{tabular}"
}

func line(cells []string) string { return strings.Join(cells, " & ") + ` \\` }

func across(columns int, text string) string {
	return fmt.Sprintf(`\multicolumn{%d}{@{}l@{}}{%s} \\`, columns, text)
}

// WithInterval is the format of a value and the ends of its interval.
const WithInterval = `\withinterval{%s}{%s}{%s}`

// Escape makes text print as it is, in any font encoding. A character that
// pdfLaTeX would stop at is given by its code point.
func Escape(text string) string {
	commands := map[rune]string{
		'\\': `\textbackslash{}`, '~': `\textasciitilde{}`, '^': `\textasciicircum{}`, '<': `\textless{}`, '>': `\textgreater{}`,
		'|': `\textbar{}`, '"': `\texttt{"}`, '`': `\textasciigrave{}`, '\'': `\textquotesingle{}`, 'α': `$\alpha$`, '†': `\dag{}`,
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
