package report

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/claims"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/table"
	"github.com/parallelddm/parallel-ddm/experiments/internal/derived"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// Check verifies that the tables and verdicts in the run's folder are those that
// its raw tables give, and changes nothing. Its error names each file that
// differs. Figures are left out, since their coordinates can differ between processors.
// In a folder that an earlier release analysed, it checks the outcomes and the numbers, and not the wording.
func Check(run *analysis.Run) error {
	files, tables, sets, err := tablesAndVerdicts(run)
	if err != nil {
		return err
	}
	faults := []error{files.Check(run.Dir)}
	// The verdicts of earlier releases have no field for a slip.
	if stored, err := os.ReadFile(filepath.Join(run.Dir, "verdicts.json")); err == nil && run.Manifest.Version < record.Version4 && !bytes.Contains(stored, []byte(`"slip"`)) {
		faults[0] = checkEarlierRelease(run.Dir, tables, sets)
	}
	entries, _ := os.ReadDir(filepath.Join(run.Dir, tablesDir)) // if this fails, so has every comparison
	for _, entry := range entries {
		if path.Ext(entry.Name()) == ".csv" && files[path.Join(tablesDir, entry.Name())] == nil {
			faults = append(faults, fmt.Errorf("%s: the analysis makes no such table", filepath.Join(run.Dir, tablesDir, entry.Name())))
		}
	}
	return errors.Join(faults...)
}

// checkEarlierRelease allows for the wording that has changed since, and for the fields, columns and files that were added.
// Every outcome and number that is stored must still be right, but for two columns that were corrected.
func checkEarlierRelease(dir string, tables []namedTable, sets []claims.Set) error {
	added := []table.Name{table.LeadUngrouped, table.Drift, table.CausesParts}
	var faults []error
	for _, t := range tables {
		if err := t.compareStoredColumns(dir); !errors.Is(err, fs.ErrNotExist) || !slices.Contains(added, t.Name) && slices.Contains(table.Names(), t.Name) {
			faults = append(faults, err)
		}
	}
	for _, set := range sets {
		faults = append(faults, compareStoredVerdicts(filepath.Join(dir, "verdicts"+suffixOf(set)), set.Verdicts))
	}
	return errors.Join(faults...)
}

func (t namedTable) compareStoredColumns(dir string) error {
	file := filepath.Join(dir, t.stem+".csv")
	stored, err := derived.ReadText(file)
	if err != nil {
		return err
	}
	if t.Name == table.CausesParts {
		// Earlier releases took its last two columns, the time of faults and of writing, from wall-clock times that were too noisy.
		stored = regexp.MustCompile(`(?m)(,[^,\n]*){2}$`).ReplaceAllString(stored, "")
	}
	header, _, _ := strings.Cut(stored, "\n")
	var want bytes.Buffer
	if err := t.Select(strings.Split(header, ",")...).WriteRoundedCSV(&want); err != nil {
		return fmt.Errorf("%s:1: the raw tables give %w", file, err)
	}
	return derived.Compare(file, stored, want.String())
}

// compareStoredVerdicts holds the JSON file to the verdicts, and the Markdown file to the JSON file.
func compareStoredVerdicts(stem string, want []claims.Verdict) error {
	text, err := derived.ReadText(stem + ".json")
	if err != nil {
		return err
	}
	var stored []storedVerdict
	if err := json.Unmarshal([]byte(text), &stored); err != nil {
		return fmt.Errorf("%s.json: %w", stem, err)
	}
	if len(stored) != len(want) {
		return fmt.Errorf("%s.json: has %d verdicts, but the raw tables give %d", stem, len(stored), len(want))
	}
	for i, v := range stored {
		if err := v.agreesWith(want[i]); err != nil {
			return fmt.Errorf("%s.json: %s: %w", stem, want[i].Claim, err)
		}
	}
	markdown, err := derived.ReadText(stem + ".md")
	if err != nil {
		return err
	}
	for _, fact := range factsInMarkdown(stored) {
		var found bool
		if _, markdown, found = strings.Cut(markdown, fact); !found {
			return fmt.Errorf("%s.md: lacks %q, which the raw tables give", stem, strings.TrimSpace(fact))
		}
	}
	return nil
}

func (v storedVerdict) agreesWith(want claims.Verdict) error {
	if v.Claim != want.Claim || v.Conditions != "" && v.Conditions != want.Conditions {
		return fmt.Errorf("has %q under the conditions %q in its place", v.Claim, v.Conditions)
	}
	if v.Outcome != want.Outcome {
		return fmt.Errorf("has %q, but the raw tables give %q (%s). An earlier release wrote the file, so the verdict may have been corrected since",
			v.Outcome, want.Outcome, printable(want.Reason))
	}
	if len(v.Tests) == 0 && len(want.Tests) > 0 {
		return fmt.Errorf("has no tests, but the raw tables give %d", len(want.Tests))
	}
	tests := slices.Clone(v.Tests)
	if v.Deciding != nil {
		tests = append(tests, *v.Deciding)
	}
	for _, t := range tests {
		candidates := want.Tests // a test that was renamed since is known by its numbers
		if i := slices.IndexFunc(candidates, func(c claims.Test) bool { return c.Name == t.Name }); i >= 0 {
			candidates = candidates[i : i+1]
		}
		if !slices.ContainsFunc(candidates, t.agreesWith) {
			return fmt.Errorf("the raw tables do not give the outcome and the numbers of its test %q", t.Name)
		}
	}
	return nil
}

func (t storedTest) agreesWith(want claims.Test) bool {
	want.Widened = false // no release labelled it
	fresh, e := store(want), want.Effect
	// The first two releases rounded the text of an effect from its stored digits.
	want.Effect = stats.Estimate{Value: stats.Round(e.Value, 4), Low: stats.Round(e.Low, 4), High: stats.Round(e.High, 4), N: e.N}
	return reflect.DeepEqual(t.storedNumbers, fresh.storedNumbers) && t.Needs == fresh.Needs && (t.Found == fresh.Found || t.Found == want.Found())
}

// factsInMarkdown lists, in order, the parts of verdicts.md that hold an outcome or a number.
func factsInMarkdown(verdicts []storedVerdict) []string {
	var facts []string
	for _, v := range verdicts {
		row := fmt.Sprintf("\n| %s | %s | **%s** | ", v.Claim, v.Statement, v.Outcome)
		if t := v.Deciding; t != nil {
			row += fmt.Sprintf("%s: %s, needs %s |", t.Name, t.Found, t.Needs)
		}
		facts = append(facts, row)
	}
	for _, v := range verdicts {
		facts = append(facts, fmt.Sprintf("\n## %s: %s\n\n**%s**", v.Claim, v.Statement, v.Outcome))
		for _, t := range v.Tests {
			facts = append(facts, fmt.Sprintf("\n| %s | %s | %d | %s | %s |", t.Name, t.Found, t.Runs, t.Needs, t.Outcome))
		}
	}
	return facts
}
