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
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/parallelddm/parallel-ddm/ddm/draw"
	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/claims"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/figure"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/table"
	"github.com/parallelddm/parallel-ddm/experiments/record"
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
	times, leads, err := controlTables(controlRows)
	if err != nil {
		return err
	}
	return errors.Join(
		out.run(run, figure.Example, figure.ExampleGrid, figure.Tree, figure.Sequential, figure.SequentialLog, figure.Parallel,
			figure.Speedup, figure.Surface, figure.Causes, figure.CostModel, figure.Ladder, figure.SequentialLogTuned),
		out.findings(run), out.table("run/tables/order.csv", leadsByOrder(run.Measured(run.Conditions()[0].Table(record.Sequential)))),
		out.table("control/tables/times.csv", times), out.table("control/tables/leads.csv", leads),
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

// findings writes those of package claims, which the report only formats.
func (f folder) findings(run *analysis.Run) error {
	type test struct {
		Key     string         `json:"key"`
		Outcome claims.Outcome `json:"outcome"`
		Effect  *float64       `json:"effect"`
		Found   string         `json:"found"`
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
	type findings struct {
		Sets  [][]verdict `json:"sets"`
		Tally string      `json:"tally"`
		Noise string      `json:"noise"`
		Loss  cause       `json:"loss"`
		Win   cause       `json:"win"`
	}
	found, err := claims.Find(run)
	if err != nil {
		return err
	}
	all := findings{Tally: found.Sets[0].Tally(), Noise: strings.Join(found.Noise, " "), Loss: cause(found.Loss), Win: cause(found.Win)}
	for _, set := range found.Sets {
		var verdicts []verdict
		for _, v := range set.Verdicts {
			tests := []test{}
			for _, t := range v.Tests {
				tests = append(tests, test{t.Key, t.Outcome, finite(t.Effect.Value), t.Found(), t.Widened})
			}
			verdicts = append(verdicts, verdict{v.Claim, v.Statement, v.Outcome, v.Label(), v.Slip, v.Where, append([]string{}, v.Caveats...), tests})
		}
		all.Sets = append(all.Sets, verdicts)
	}
	return f.json("run/findings.json", all)
}

func finite(v float64) *float64 {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return nil
	}
	return &v
}
