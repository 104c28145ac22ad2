// Package comparison analyses a folder that the command compare has measured: its
// medians and ratios, its figures, and a page. It never measures, and runs nothing that the folder names.
package comparison

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"slices"
	"strings"

	"github.com/go-gota/gota/series"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/figure"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/compared"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/table"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// A Folder is an opened comparison. Set its Baseline to take ratios against another
// contender. It is not safe for concurrent use.
type Folder struct {
	Dir      string
	Manifest record.Manifest
	record.Comparison

	raw      frame.Frame
	shown    frame.Frame // raw without the points that a program refused, which are no failure to draw
	warnings []warning
}

// Is reports whether dir is the folder of a comparison, and not that of a run.
func Is(dir string) bool {
	manifest, err := record.ReadManifest(dir)
	return err == nil && manifest.Settings.Profile == record.CompareProfile
}

// Open reads a comparison, finished or not. A damaged file is an error that names the place.
func Open(dir string) (*Folder, error) {
	manifest, err := record.ReadManifest(dir)
	if err != nil {
		return nil, err
	}
	if manifest.Settings.Profile != record.CompareProfile {
		return nil, fmt.Errorf("%s holds a run of the profile %q, and no comparison", dir, manifest.Settings.Profile)
	}
	about, err := record.ReadComparison(dir)
	if err != nil {
		return nil, err
	}
	f := &Folder{Dir: dir, Manifest: manifest, Comparison: about}
	rows, err := record.Compare.Read(dir)
	if err != nil && (!errors.Is(err, fs.ErrNotExist) || f.finished()) {
		return nil, err
	}
	for i, row := range rows {
		if !slices.ContainsFunc(compared.Kinds(), func(k compared.Kind) bool { return k.Holds(row.Point) }) {
			return nil, fmt.Errorf("%s: row %d: result %q with matrix %q is no kind of result that is compared", record.Compare.Path(dir), i+1, row.Result, row.Matrix)
		}
	}
	for i, c := range f.Contenders {
		f.warnings = append(f.warnings, warnings(c, list.Where(rows, func(r record.Row) bool { return r.Algorithm == c.Name }))...)
		if manifest.Version >= record.Version4 { // older rows do not tell their sitting
			f.Contenders[i].Apart = joinedLate(c.Name, list.Where(rows, measured))
		}
	}
	f.raw = frameOf(rows)
	f.shown = frameOf(list.Where(rows, func(r record.Row) bool { return protocol.CauseOf(r.Reason) != protocol.Refused }))
	return f, f.raw.Err()
}

func measured(r record.Row) bool { return r.Status == record.OK }

// joinedLate reports whether a contender has a run from a later sitting than another's on the same input.
func joinedLate(name string, rows []record.Row) bool {
	together := list.Groups(rows, func(r record.Row) record.Key { r.Algorithm = ""; return r.Key() })
	return slices.ContainsFunc(together, func(runs []record.Row) bool {
		first := slices.Min(list.Map(runs, func(r record.Row) int { return r.Sitting }))
		return slices.ContainsFunc(runs, func(r record.Row) bool { return r.Algorithm == name && r.Sitting > first })
	})
}

func (f *Folder) finished() bool { return slices.Contains(f.Manifest.Finished, record.Compare) }

// frameOf keeps the columns that the analysis uses.
func frameOf(rows []record.Row) frame.Frame {
	textNames := []string{"algorithm", "result", "matrix", "workload", "status", "reason"}
	numberNames := []string{"dims", "extents", "alpha", "threads", "run", "pairs", "seconds", "moved", "regrouped", "peak_bytes", "build_seconds"}
	texts, numbers := make([][]string, len(textNames)), make([][]float64, len(numberNames))
	for _, r := range rows {
		if r.Status != record.OK {
			r.Seconds = math.NaN()
		}
		peak := float64(r.PeakBytes)
		if r.PeakBytes == record.NoPeak {
			peak = math.NaN()
		}
		for i, text := range []string{r.Algorithm, string(r.Result), r.Matrix, r.Workload, string(r.Status), r.Reason} {
			texts[i] = append(texts[i], text)
		}
		for i, number := range []float64{
			float64(r.Dims), float64(r.Extents), r.Alpha, float64(r.Threads), float64(r.Run), float64(r.Pairs), r.Seconds,
			r.Moved, r.Seconds + r.Collect, peak, cmp.Or(r.Build, math.NaN()),
		} {
			numbers[i] = append(numbers[i], number)
		}
	}
	var columns []series.Series
	for i, name := range textNames {
		columns = append(columns, series.New(texts[i], series.String, name))
	}
	for i, name := range numberNames {
		columns = append(columns, series.New(numbers[i], series.Float, name))
	}
	return frame.New(columns...)
}

// Table has a row for each contender at each point, with its median and its ratio to the baseline.
// docs/analysis.md lists the columns. A failure is reported by the frame's Err.
func (f *Folder) Table() frame.Frame { return f.summarise(f.raw) }

func (f *Folder) summarise(raw frame.Frame) frame.Frame {
	if err := f.Choose(f.Baseline, nil); err != nil {
		return frame.Failed(fmt.Errorf("%w in %s", err, f.Dir))
	}
	summary := table.Comparison(raw, f.Baseline)
	return compared.WithText(summary, "warning", list.Map(summary.Strings("algorithm"), f.warningsOf))
}

// warningsOf gives a contender's warnings in a few words.
func (f *Folder) warningsOf(name string) string {
	own := list.Where(f.warnings, func(w warning) bool { return w.contender == name })
	return strings.Join(list.Map(own, func(w warning) string { return w.short }), "; ")
}

// name returns what the page and the tables call a contender.
func (f *Folder) name(contender string) string {
	return compared.Name(f.Comparison, contender, f.warningsOf(contender) != "")
}

// Problems has a row for each point at which a contender failed or was skipped, with the reason and the number of runs.
func (f *Folder) Problems() frame.Frame {
	keys := slices.Concat([]string{"algorithm", "status", "result", "matrix"}, compared.Settings("moved"), []string{"reason"})
	missing := f.raw.Where(frame.Is("status", record.Failed, record.SkippedMemory, record.SkippedBudget))
	return missing.Summarise("run", append(keys, "moved")...).Select(append(keys, "runs", "moved")...)
}

// Figures returns, for each kind of result, a figure for each setting that was varied.
// Of the options, Width, Bare and Mean apply.
func (f *Folder) Figures(options figure.Options) ([]figure.Figure, error) {
	return figure.ComparisonOn(f.Manifest.Host, f.summarise(f.shown), f.Comparison, options)
}
