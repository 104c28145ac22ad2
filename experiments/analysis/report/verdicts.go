package report

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/claims"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
)

// The form of verdicts.json, which docs/analysis.md describes.
type (
	storedVerdict struct {
		Claim      string              `json:"claim"`
		Statement  string              `json:"statement"`
		Rule       string              `json:"rule"`
		Outcome    claims.Outcome      `json:"outcome"`
		Reason     string              `json:"reason"`
		Conditions analysis.Conditions `json:"conditions"`
		Where      string              `json:"where"`
		Caveats    []string            `json:"caveats"`
		Settle     string              `json:"settle"`
		Slip       string              `json:"slip"`
		Deciding   *storedTest         `json:"deciding"`
		Tests      []storedTest        `json:"tests"`
	}
	storedTest struct {
		Name string `json:"name"`
		storedNumbers
		Found   string     `json:"found"`
		Needs   string     `json:"needs"`
		Key     string     `json:"key"`
		Sizes   [2]float64 `json:"sizes"`
		Widened bool       `json:"widened"`
	}
	storedNumbers struct {
		Outcome claims.Outcome `json:"outcome"`
		Effect  *float64       `json:"effect"`
		Low     *float64       `json:"low"`
		High    *float64       `json:"high"`
		Runs    int            `json:"runs"`
		Above   *float64       `json:"above"`
		Below   *float64       `json:"below"`
	}
)

// finite keeps the four digits that are the same on every processor.
func finite(v float64) *float64 {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return nil
	}
	return new(stats.Round(v, 4))
}

func store(t claims.Test) storedTest {
	e := t.Effect
	numbers := storedNumbers{t.Outcome, finite(e.Value), finite(e.Low), finite(e.High), e.N, finite(t.Above), finite(t.Below)}
	return storedTest{t.Name, numbers, t.Found(), t.Needs(), t.Key, [2]float64{t.Sizes.Smallest, t.Sizes.Largest}, t.Widened}
}

func verdictsJSON(verdicts []claims.Verdict) ([]byte, error) {
	var all []storedVerdict
	for _, v := range verdicts {
		stored := storedVerdict{v.Claim, v.Statement, v.Rule, v.Outcome, v.Reason, v.Conditions, v.Where, append([]string{}, v.Caveats...), v.Settle, v.Slip, nil, list.Map(v.Tests, store)}
		if t, ok := v.Deciding(); ok {
			stored.Deciding = new(store(t))
		}
		all = append(all, stored)
	}
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(all)
	return text.Bytes(), err
}

// evidence is the deciding test, or the reason if there is none.
func evidence(v claims.Verdict) string {
	if t, ok := v.Deciding(); ok {
		return t.String()
	}
	return v.Reason
}

// about says what a set's verdicts compare.
func about(set claims.Set) string {
	text := prose.Capital(string(set.Conditions)) + ": " + set.Conditions.Description() + "."
	switch set.Conditions {
	case analysis.Published:
		return text + " A claim about formulas is judged once, on the library's algorithms with sparse results."
	case analysis.TunedAgainstUntuned:
		return text + " These are not verdicts on the paper's own experiment."
	}
	return text
}

// markdown returns a set's verdicts.md.
func (f *findings) markdown(set claims.Set) []byte {
	var text bytes.Buffer
	fmt.Fprintf(&text, "# Verdicts, %s\n\n%s\n\n", set.Conditions, about(set))
	method := prose.NonEmpty("Computed from the raw CSVs of this run. An effect is a median over the runs, with its 95% interval.", f.Drift(set))
	if set.Conditions == analysis.Published {
		method = append(method, f.Noise...)
	}
	text.WriteString(strings.Join(method, " ") + "\n\n")
	text.WriteString("| | the paper says | verdict | deciding test | where |\n|---|---|---|---|---|\n")
	for _, v := range set.Verdicts {
		fmt.Fprintf(&text, "| %s | %s | **%s** | %s | %s |\n", v.Claim, v.Statement, v.Outcome, inMarkdown(evidence(v)), v.Detail())
	}
	if notes := claims.Notes(set.Verdicts, claims.Verdict.Remarks); len(notes) > 0 {
		text.WriteString("\n")
		for _, n := range notes {
			fmt.Fprintf(&text, "- %s\n", sentenceInMarkdown(n.String()))
		}
		if strings.Contains(text.String(), "="+anyFolder) {
			fmt.Fprintf(&text, "\nIn a command, put this run's folder for %s.\n", anyFolder)
		}
	}
	for _, v := range set.Verdicts {
		fmt.Fprintf(&text, "\n## %s: %s\n\n**%s** (%s). %s. Conditions: %s.\n", v.Claim, v.Statement, v.Outcome, inMarkdown(v.Reason), prose.Capital(v.Where), v.Conditions)
		if remarks := v.Remarks(); len(remarks) > 0 {
			fmt.Fprintf(&text, "\n%s\n", sentenceInMarkdown(strings.Join(remarks, " ")))
		}
		fmt.Fprintf(&text, "\nRule: %s\n", v.Rule)
		if len(v.Tests) > 0 {
			text.WriteString("\n| test | effect | runs | needs | outcome | sizes |\n|---|---|---|---|---|---|\n")
		}
		for _, t := range v.Tests {
			fmt.Fprintf(&text, "| %s | %s | %d | %s | %s | %s |\n", t.Name, t.Found(), t.Effect.N, t.Needs(), t.Outcome, t.Sizes)
		}
	}
	return text.Bytes()
}

// inMarkdown keeps a reason as plain text, since it can quote the manifest. An
// interval's brackets and a limit's "< 1" start no markup, and are left alone.
func inMarkdown(reason string) string {
	return strings.NewReplacer("< ", "< ", "<", `\<`, "](", `]\(`, "|", `\|`, "*", `\*`, "`", "\\`", `\`, `\\`).Replace(printable(reason))
}

// sentenceInMarkdown leaves a command in its backticks.
func sentenceInMarkdown(sentence string) string {
	parts := strings.Split(printable(sentence), "`")
	for i := 0; i < len(parts); i += 2 {
		parts[i] = inMarkdown(parts[i])
	}
	return strings.Join(parts, "`")
}
