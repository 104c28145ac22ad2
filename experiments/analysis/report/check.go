package report

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/table"
)

// Check verifies that the tables and verdicts in the run's folder are those that
// its raw tables give, and changes nothing. Its error names each file that
// differs. Figures are left out, since their coordinates can differ between processors.
// In a folder that an earlier release analysed, it checks the outcomes and the numbers, and not the wording.
func Check(run *analysis.Run) error {
	files, _, err := tablesAndVerdicts(run)
	if err != nil {
		return err
	}
	var faults []error
	if byEarlierRelease(run) {
		faults = append(faults, checkEarlierRelease(run, files))
	} else {
		for _, f := range files {
			faults = append(faults, compare(filepath.Join(run.Dir, f.path), string(f.content)))
		}
	}
	entries, _ := os.ReadDir(filepath.Join(run.Dir, tablesDir)) // if this fails, so has every comparison
	for _, entry := range entries {
		if name, isCSV := strings.CutSuffix(entry.Name(), ".csv"); isCSV && !slices.Contains(table.NamesFor(run), table.Name(name)) {
			faults = append(faults, fmt.Errorf("%s: the analysis makes no such table", filepath.Join(run.Dir, tablesDir, entry.Name())))
		}
	}
	return errors.Join(faults...)
}

// readText undoes the CRLF with which Git may check text out, and the byte order mark that an editor may add.
func readText(path string) (string, error) {
	content, err := os.ReadFile(path)
	return strings.ReplaceAll(strings.TrimPrefix(string(content), "\uFEFF"), "\r\n", "\n"), err
}

func compare(path, want string) error {
	stored, err := readText(path)
	if err != nil {
		return err
	}
	// The last line of either text is the only one without a line feed.
	got := strings.SplitAfter(stored, "\n")
	for i, line := range strings.SplitAfter(want, "\n") {
		if got[i] != line {
			return fmt.Errorf("%s:%d: has %q, but the raw tables give %q", path, i+1, got[i], line)
		}
	}
	return nil
}
