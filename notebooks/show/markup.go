package show

import (
	"html"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
)

// element wraps plain text in a tag. A dollar sign stands alone, as two in one text would start a formula in Jupyter.
func element(tag, text string) string {
	return "<" + tag + ">" + strings.ReplaceAll(html.EscapeString(text), "$", "<span>$</span>") + "</" + tag + ">"
}

// sentence is the markup of a sentence from package claims, in which a command or a name stands in backticks.
func sentence(text string) (markup string) {
	for i, part := range strings.Split(text, "`") {
		markup += element([]string{"span", "code"}[i%2], part)
	}
	return markup
}

// inReport makes a paragraph about a figure or a claim. On an exported page, it links to that place in the run's report.
func inReport(name, markup string) string {
	return `<p data-report="` + html.EscapeString(name) + `">` + markup + "</p>"
}

func tableOf(f frame.Frame) (string, error) {
	if err := f.Err(); err != nil {
		return "", err
	}
	if f.Len() == 0 {
		return element("p", "This run has no such rows."), nil
	}
	return grid(f.Records()), nil
}

// grid makes an HTML table of a header and its rows.
func grid(records [][]string) string {
	row := func(tag string, cells []string) (markup string) {
		for _, cell := range cells {
			markup += element(tag, cell)
		}
		return "<tr>" + markup + "</tr>\n"
	}
	var body strings.Builder
	for _, cells := range records[1:] {
		body.WriteString(row("td", cells))
	}
	return "<table><thead>" + row("th", records[0]) + "</thead><tbody>\n" + body.String() + "</tbody></table>"
}
