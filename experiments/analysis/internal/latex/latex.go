// Package latex writes tables for the LaTeX package booktabs.
package latex

import (
	"fmt"
	"strings"
	"unicode"
)

// Tabular sets rows of cells that are LaTeX already, with a letter of align for each column.
// The first row is the header, and the foot stands below the last rule.
func Tabular(align string, rows [][]string, foot []string) string {
	var tex strings.Builder
	tex.WriteString("% Needs \\usepackage{booktabs}. Define \\withinterval first to set the 95% intervals otherwise.\n")
	tex.WriteString("\\providecommand{\\withinterval}[3]{#1 [#2, #3]}%\n")
	tex.WriteString("\\begin{tabular}{@{}" + align + "@{}}\n\\toprule\n")
	for i, row := range rows {
		if i == 1 {
			tex.WriteString("\\midrule\n")
		}
		tex.WriteString(strings.Join(row, " & ") + " \\\\\n")
	}
	tex.WriteString("\\bottomrule\n")
	for i, line := range foot {
		if i == 0 {
			tex.WriteString("\\addlinespace[2pt]\n")
		}
		fmt.Fprintf(&tex, "\\multicolumn{%d}{@{}l@{}}{%s} \\\\\n", len(align), line)
	}
	return tex.String() + "\\end{tabular}\n"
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
