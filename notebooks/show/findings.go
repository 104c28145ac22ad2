package show

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/janpfeifer/gonb/gonbui/protocol"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/claims"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
)

// This file displays what package claims has found. It judges none of the paper's claims itself.

// Answer displays whether the paper replicates, as the report's first lines do.
func Answer(f *claims.Findings) {
	markup := "<p>" + element("b", f.Headline) + "</p>"
	for _, text := range slices.Concat([]string{f.Sets[0].Tally(), f.Sets[0].Leads()}, f.Noise) {
		markup += "<p>" + sentence(text) + "</p>"
	}
	send(protocol.MIMETextHTML, markup)
}

// Cause displays why ITM wins or loses: the answer, if the run shows one, and then the evidence.
func Cause(question string, cause claims.Cause) {
	send(protocol.MIMETextHTML, element("h4", question)+"<p>"+element("b", cause.Answer)+"</p><p>"+sentence(cause.Evidence)+"</p>")
}

// Outcomes displays a row for each verdict, and then their [Remarks].
func Outcomes(verdicts []claims.Verdict) {
	records := [][]string{{"claim", "statement", "outcome", "where"}}
	for _, v := range verdicts {
		records = append(records, []string{v.Claim, v.Statement, v.Label(), v.Detail()})
	}
	send(protocol.MIMETextHTML, grid(records)+remarksOn(verdicts...))
}

// Verdicts displays the named claims, such as "C2", with their rules and tests, under each of the run's conditions.
func Verdicts(run *analysis.Run, names ...string) {
	var verdicts []claims.Verdict
	for _, set := range Must(claims.Find(run)).Sets {
		verdicts = append(verdicts, set.Verdicts...)
	}
	for _, name := range names {
		send(protocol.MIMETextHTML, Must(verdictOn(name, verdicts)))
	}
}

// verdictOn gives a claim's rule, and then each of the verdicts on it.
func verdictOn(claim string, verdicts []claims.Verdict) (string, error) {
	on := slices.DeleteFunc(slices.Clone(verdicts), func(v claims.Verdict) bool { return v.Claim != claim })
	if len(on) == 0 {
		return "", fmt.Errorf("no claim %q: choose from C1 to C%d", claim, len(claims.All()))
	}
	markup := element("h4", fmt.Sprintf("%s: “%s”", claim, on[0].Statement)) + inReport(claim, element("span", "Rule: "+on[0].Rule))
	for _, v := range on {
		markup += "<p>" + element("b", fmt.Sprintf("%s, %s: %s", claim, v.Conditions, v.Label())) + element("span", " ("+v.Reason+").")
		if len(v.Tests) == 0 {
			markup += "</p>" + remarksOn(v)
			continue
		}
		records := [][]string{{"test", "at", "effect [95% interval]", "needs", "outcome"}}
		for _, t := range v.Tests {
			records = append(records, []string{t.Name, t.Sizes.String(), t.Found(), t.Needs(), string(t.Outcome)})
		}
		markup += "<br>" + element("span", "In detail: "+v.Detail()+".") + "</p>" + remarksOn(v) + grid(records)
	}
	return markup, nil
}

// Remarks displays what limits the verdicts, and what would settle the open ones. [Verdicts] shows these too.
func Remarks(verdicts []claims.Verdict) {
	if markup := remarksOn(verdicts...); markup != "" {
		send(protocol.MIMETextHTML, markup)
	}
}

func remarksOn(verdicts ...claims.Verdict) (markup string) {
	for _, note := range claims.Notes(verdicts, claims.Verdict.Remarks) {
		markup += "<li>" + sentence(note.String()) + "</li>"
	}
	if markup == "" {
		return ""
	}
	return "<ul>" + markup + "</ul>"
}

// Tested displays an effect that the cell has worked out for itself, with the interval and the outcome that the
// verdict's test of that key gives it. If the test has another value, as it may after an edit, it says so.
func Tested(what string, own stats.Estimate, v claims.Verdict, key string) {
	send(protocol.MIMETextHTML, tested(what, own, v, key))
}

// tested marks the paragraph with whether the two agree, for scripts/notebooks_test.py to check.
func tested(what string, own stats.Estimate, v claims.Verdict, key string) string {
	t := v.Test(key)
	if len(v.Tests) == 0 || t.Key != "" && t.Effect.N+own.N == 0 {
		return element("p", fmt.Sprintf("%s is not tested for %s: %s.", what, v.Claim, v.Reason))
	}
	agrees := t.Effect.N == own.N && math.Abs(t.Effect.Value/own.Value-1) < 1e-4
	outcome := strings.Replace(string(t.Outcome), string(claims.Inconclusive), "is inconclusive", 1)
	text := fmt.Sprintf("%s is %s, at %s. %s needs %s, so this test %s.", what, t.Found(), t.Sizes, v.Claim, t.Needs(), outcome)
	if !agrees {
		text = fmt.Sprintf("%s: this cell has %s, but the test %q of %s has %s. So the two do not read the same rows.", what, own, key, v.Claim, t.Found())
	}
	return fmt.Sprintf(`<p data-agrees="%v">%s</p>`, agrees, element("span", text))
}

// Finding words a ratio and what follows from it: above if its whole interval is above 1, below if it is below 1,
// and neither otherwise. It is for ratios that no claim tests. For the others, use [Tested].
func Finding(ratio stats.Estimate, above, below string) string {
	switch {
	case ratio.N == 0:
		return "unknown, since no rows were found for it"
	case !ratio.Bounded():
		return fmt.Sprintf("%s, but a conclusion needs %d runs", stats.Format(ratio.Value, 3), stats.MinRuns)
	case ratio.Low > 1:
		return fmt.Sprintf("%s, so %s", ratio, above)
	case ratio.High < 1:
		return fmt.Sprintf("%s, so %s", ratio, below)
	}
	return fmt.Sprintf("%s, so these runs do not settle it", ratio)
}
