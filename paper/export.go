// Paper computes what the report reads from a run's raw rows: tables, verdicts and
// figures. build.py calls it. The files in a run folder would not do, since their
// numbers are rounded already, and rounding them again can change a last digit.
//
// Usage: paper RUN OUT
package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/parallelddm/parallel-ddm/ddm/draw"
	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/claims"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/comparison"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/figure"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/table"
)

func main() {
	if len(os.Args) != 3 {
		fmt.Fprintln(os.Stderr, "usage: paper RUN OUT; make paper builds the report")
		os.Exit(2)
	}
	if err := export(os.Args[1], folder(os.Args[2])); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func export(dir string, out folder) error {
	run, err := analysis.Open(dir)
	if err != nil {
		return err
	}
	return errors.Join(
		out.run(run, figure.Example, figure.ExampleGrid, figure.Tree, figure.Sequential, figure.SequentialLog, figure.Parallel,
			figure.Speedup, figure.Surface, figure.Causes, figure.CostModel, figure.Ladder, figure.SequentialLogTuned),
		out.findings(run), out.control(), out.comparison(filepath.Join(dir, "comparison")),
	)
}

type folder string

func (f folder) write(name string, content []byte) error {
	path := filepath.Join(string(f), name)
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return os.WriteFile(path, content, 0o666)
}

func (f folder) json(name string, value any) error {
	content, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return f.write(name, content)
}

func (f folder) table(name string, rows frame.Frame) error {
	var content bytes.Buffer
	if err := rows.WriteCSV(&content); err != nil {
		return err
	}
	return f.write(name, content.Bytes())
}

// run writes all tables, and the figures without their headings and notes. The report's captions quote the notes that they need.
func (f folder) run(run *analysis.Run, figures ...figure.Name) error {
	for _, name := range table.Names() {
		if err := f.table("run/tables/"+string(name)+".csv", table.Of(run, name)); err != nil {
			return err
		}
	}
	notes := map[figure.Name]string{}
	for _, name := range figures {
		options := figure.Options{Bare: true}
		if name == figure.Parallel || name == figure.Speedup {
			options.Width = figure.PageWidth
		}
		drawn, err := figure.Draw(run, name, options)
		if err != nil {
			return err
		}
		pdf, err := drawn.Render(draw.PDF)
		if err != nil {
			return err
		}
		if err := f.write("run/figures/"+string(name)+".pdf", pdf); err != nil {
			return err
		}
		notes[name] = drawn.Notes
	}
	return errors.Join(f.json("run/notes.json", notes), f.json("run/manifest.json", run.Manifest))
}

// comparison writes the table and the findings of the comparison that was recorded beside the run, if there is one.
func (f folder) comparison(dir string) error {
	if _, err := os.Stat(dir); errors.Is(err, fs.ErrNotExist) {
		return f.json("comparison/about.json", nil)
	}
	c, err := comparison.Open(dir)
	if err != nil {
		return err
	}
	about := map[string]any{"manifest": c.Manifest, "findings": c.Findings()}
	return errors.Join(f.json("comparison/about.json", about), f.table("comparison/tables/compare.csv", c.Table()))
}

// findings writes those of package claims, which the report only formats.
func (f folder) findings(run *analysis.Run) error {
	type test struct {
		Key     string         `json:"key"`
		Outcome claims.Outcome `json:"outcome"`
		Effect  *float64       `json:"effect"`
		Found   string         `json:"found"`
		Sizes   string         `json:"sizes"`
		Widened bool           `json:"widened"`
	}
	type verdict struct {
		Claim     string         `json:"claim"`
		Statement string         `json:"statement"`
		Outcome   claims.Outcome `json:"outcome"`
		Label     string         `json:"label"`
		Slip      string         `json:"slip"`
		Where     string         `json:"where"`
		Caveats   []string       `json:"caveats"`
		Tests     []test         `json:"tests"`
	}
	type cause struct {
		Answer   string `json:"answer"`
		Evidence string `json:"evidence"`
	}
	type set struct {
		Verdicts []verdict `json:"verdicts"`
		Leads    string    `json:"leads"`
		Tally    string    `json:"tally"`
		// Differences are its outcomes where they are not those of the first set.
		Differences string `json:"differences"`
	}
	type findings struct {
		Headline string       `json:"headline"`
		Sets     []set        `json:"sets"`
		Noise    string       `json:"noise"`
		Loss     cause        `json:"loss"`
		Win      cause        `json:"win"`
		Earlier  []earlierRun `json:"earlier"`
	}
	found, err := claims.Find(run)
	if err != nil {
		return err
	}
	earlier, err := runsBefore(run.Manifest.Build.Commit, found.Under(analysis.Published))
	if err != nil {
		return err
	}
	all := findings{found.Headline, nil, strings.Join(found.Noise, " "), cause(found.Loss), cause(found.Win), earlier}
	for _, s := range found.Sets {
		var verdicts []verdict
		for _, v := range s.Verdicts {
			tests := []test{}
			for _, t := range v.Tests {
				tests = append(tests, test{t.Key, t.Outcome, finite(t.Effect.Value), t.Found(), t.Sizes.String(), t.Widened})
			}
			verdicts = append(verdicts, verdict{v.Claim, v.Statement, v.Outcome, v.Label(), v.Slip, v.Where, append([]string{}, v.Caveats...), tests})
		}
		all.Sets = append(all.Sets, set{verdicts, s.Leads(), s.Tally(), found.Sets[0].Differences(s)})
	}
	return f.json("run/findings.json", all)
}

func finite(v float64) *float64 {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return nil
	}
	return &v
}
