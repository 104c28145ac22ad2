package comparison

import (
	"bytes"
	"cmp"
	"errors"
	"regexp"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/figure"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/internal/derived"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

const pageName = "report.html"

// Write is [Open] and [Folder.Save].
func Write(dir string, options figure.Options) (summary string, err error) {
	f, err := Open(dir)
	if err != nil {
		return "", err
	}
	return f.Save(options)
}

// Save replaces the tables, the figures and the page in the folder, and returns a summary for the terminal.
// The options shape the files in figures/ and tables/. Without a width they keep the last one, and stay bare if
// they were. The folder also keeps its baseline and labels as they are now. Nothing is written until all is computed.
func (f *Folder) Save(options figure.Options) (summary string, err error) {
	if options.Width == 0 {
		options.Width, options.Bare = vg.Length(f.Width), options.Bare || f.Bare
	}
	f.Width, f.Bare = float64(options.Width), options.Bare
	files, err := f.csvs()
	if err != nil {
		return "", err
	}
	figures, err := f.Figures(options)
	for _, drawn := range figures {
		err = cmp.Or(err, files.AddFigure("figures/"+string(drawn.Name), drawn))
	}
	if err != nil {
		return "", err
	}
	table := f.summarise(f.shown)
	f.addLaTeX(files, table, float64(cmp.Or(options.Width, figure.ColumnWidth)))
	if files[pageName], err = f.html(table, figures); err != nil {
		return "", err
	}
	return f.text(table), errors.Join(f.Write(f.Dir), files.Write(f.Dir), files.RemoveStale(f.Dir, ownFile))
}

// ownFile matches the paths that Save writes, so that a user's own files in figures/ and tables/ are left alone.
var ownFile = regexp.MustCompile(`^(report\.html|tables/(compare|problems)\.(csv|tex)|tables/(list|fresh|reused|changes)-(time|speedup|ratio|memory)\.tex|` +
	`figures/(list|fresh|reused|changes)-(extents|alpha|dims|moved|threads|speedup|workload|figure4|memory|memory-workload)(-\d+)?\.(svg|pdf))$`)

// Writes reports whether [Write] may replace or remove the file with this path, which is within the folder and has slashes.
func Writes(path string) bool { return ownFile.MatchString(path) }

// Check verifies that the CSVs in the folder's tables/ are those that its raw table gives, and changes nothing.
func Check(dir string) error {
	f, err := Open(dir)
	if err != nil {
		return err
	}
	files, err := f.csvs()
	if err != nil {
		return err
	}
	return files.Check(dir)
}

// csvs leaves an older folder's tables without the last columns, from moved on, as they were stored.
func (f *Folder) csvs() (derived.Files, error) {
	files := derived.Files{}
	for name, rows := range map[string]frame.Frame{"tables/compare.csv": f.Table(), "tables/problems.csv": f.Problems()} {
		if columns := rows.Columns(); f.Manifest.Version < record.Version4 && rows.Err() == nil {
			rows = rows.Select(columns[:slices.Index(columns, "moved")]...)
		}
		var content bytes.Buffer
		if err := rows.WriteRoundedCSV(&content); err != nil {
			return nil, err
		}
		files[name] = content.Bytes()
	}
	return files, nil
}
