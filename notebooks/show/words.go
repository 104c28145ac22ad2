package show

import (
	"fmt"
	"html"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/claims"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// Finding words a ratio and what follows from it: above if its whole interval is above 1, below if it is below 1,
// and neither otherwise.
func Finding(ratio stats.Estimate, above, below string) string {
	switch {
	case ratio.N == 0:
		return "not measured in this run"
	case !ratio.Bounded():
		return fmt.Sprintf("%s, but a conclusion needs %d runs", stats.Format(ratio.Value, 3), stats.MinRuns)
	case ratio.Low > 1:
		return fmt.Sprintf("%s, so %s", ratio, above)
	case ratio.High < 1:
		return fmt.Sprintf("%s, so %s", ratio, below)
	}
	return fmt.Sprintf("%s, so these runs do not settle it", ratio)
}

// element wraps plain text in a tag. A dollar sign stands alone, as two in one text would start a formula in Jupyter.
func element(tag, text string) string {
	return "<" + tag + ">" + strings.ReplaceAll(html.EscapeString(text), "$", "<span>$</span>") + "</" + tag + ">"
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

// verdictOn gives a claim's rule, and then each of the verdicts on it.
func verdictOn(claim string, verdicts []claims.Verdict) (string, error) {
	on := slices.DeleteFunc(slices.Clone(verdicts), func(v claims.Verdict) bool { return v.Claim != claim })
	if len(on) == 0 {
		return "", fmt.Errorf("no claim %q: choose from C1 to C11", claim)
	}
	markup := element("h4", fmt.Sprintf("%s: “%s”", claim, on[0].Statement)) + inReport(claim, element("span", "Rule: "+on[0].Rule))
	for _, v := range on {
		markup += "<p>" + element("b", fmt.Sprintf("%s, %s: %s", claim, v.Conditions, v.Outcome)) + element("span", " ("+v.Reason+").")
		if len(v.Tests) == 0 {
			markup += "</p>" + remarksOn(v)
			continue
		}
		records := [][]string{{"test", "effect [95% interval]", "needs", "outcome"}}
		for _, t := range v.Tests {
			records = append(records, []string{t.Name, t.Found(), t.Needs(), string(t.Outcome)})
		}
		markup += "<br>" + element("span", "In detail: "+v.Where+".") + "</p>" + remarksOn(v) + grid(records)
	}
	return markup, nil
}

// remarksOn lists each caveat and each way to settle a verdict once, after the claims that it is about.
func remarksOn(verdicts ...claims.Verdict) string {
	var remarks []string
	about := map[string][]string{}
	for _, v := range verdicts {
		for _, remark := range append(slices.Clone(v.Caveats), v.Settle) {
			if remark != "" && about[remark] == nil {
				remarks = append(remarks, remark)
			}
			about[remark] = append(about[remark], v.Claim)
		}
	}
	if len(remarks) == 0 {
		return ""
	}
	var items strings.Builder
	for _, remark := range remarks {
		items.WriteString("<li>" + element("b", strings.Join(about[remark], ", ")+": "))
		for i, part := range strings.Split(remark, "`") { // a command stands in backticks
			items.WriteString(element([]string{"span", "code"}[i%2], part))
		}
		items.WriteString("</li>")
	}
	return "<ul>" + items.String() + "</ul>"
}

func originOf(m record.Manifest) string {
	commit := fmt.Sprintf("%.12s", m.Build.Commit)
	if m.Build.Dirty {
		commit += " with changes"
	}
	return fmt.Sprintf("Profile %s, seed %d, commit %s. Measured on %s (cores: %d, logical CPUs: %d, vector path: %s).",
		m.Settings.Profile, m.Settings.Seed, commit, m.Host.CPU, m.Host.Cores, m.Host.LogicalCPUs, m.Build.VectorPath)
}
