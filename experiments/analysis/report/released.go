package report

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/claims"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/table"
	"github.com/parallelddm/parallel-ddm/experiments/internal/derived"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// This file checks a folder that an earlier release analysed. Wording has changed since, and
// there are more fields, columns and files. Every outcome and number that is stored must still be right.

// byEarlierRelease tells such a folder by its verdicts, which have no field for a slip.
func byEarlierRelease(run *analysis.Run) bool {
	stored, err := os.ReadFile(filepath.Join(run.Dir, "verdicts.json"))
	return err == nil && run.Manifest.Version < record.Version4 && !bytes.Contains(stored, []byte(`"slip"`))
}

// inEarlierReleases lists the tables that such a folder must have, if its format has a place for them.
func inEarlierReleases() []table.Name {
	return []table.Name{
		table.Sequential, table.Parallel, table.Speedup, table.Surface, table.Pinning, table.Sparse, table.Lead, table.Phases, table.Memory,
		table.Exponents, table.Shapes, table.Real, table.Grid, table.Float32, table.Dynamic, table.Crossover, table.Model, table.Skipped,
		table.PublishedSequential, table.PublishedParallel, table.PublishedSpeedup, table.PublishedSurface, table.PublishedPinning,
		table.Ladder, table.LadderLead,
	}
}

func checkEarlierRelease(run *analysis.Run, files derived.Files) error {
	f, err := find(run)
	if err != nil {
		return err
	}
	var faults []error
	for _, path := range slices.Sorted(maps.Keys(files)) {
		if name, isTable := strings.CutSuffix(filepath.Base(path), ".csv"); isTable {
			err := compareStoredColumns(filepath.Join(f.Dir, path), files[path])
			if !errors.Is(err, fs.ErrNotExist) || slices.Contains(inEarlierReleases(), table.Name(name)) {
				faults = append(faults, err)
			}
		}
	}
	for _, set := range f.Sets {
		faults = append(faults, compareStoredVerdicts(filepath.Join(f.Dir, "verdicts"+suffixOf(set)), set.Verdicts))
	}
	return errors.Join(faults...)
}

func compareStoredColumns(path string, want []byte) error {
	stored, err := derived.ReadText(path)
	if err != nil {
		return err
	}
	rows, err := csv.NewReader(bytes.NewReader(want)).ReadAll()
	if err != nil {
		return err
	}
	header, _, _ := strings.Cut(stored, "\n")
	kept := make([][]string, len(rows))
	for name := range strings.SplitSeq(header, ",") {
		column := slices.Index(rows[0], name)
		if column < 0 {
			return fmt.Errorf("%s:1: has the column %q, but the raw tables give %q", path, name, strings.Join(rows[0], ","))
		}
		for i, row := range rows {
			kept[i] = append(kept[i], row[column])
		}
	}
	var text bytes.Buffer
	if err := csv.NewWriter(&text).WriteAll(kept); err != nil {
		return err
	}
	return derived.Files{filepath.Base(path): text.Bytes()}.Check(filepath.Dir(path))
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
