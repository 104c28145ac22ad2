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
	faults := []error{files.Check(run.Dir)}
	if byEarlierRelease(run) {
		faults[0] = checkEarlierRelease(run, files)
	}
	entries, _ := os.ReadDir(filepath.Join(run.Dir, tablesDir)) // if this fails, so has every comparison
	for _, entry := range entries {
		if name, isCSV := strings.CutSuffix(entry.Name(), ".csv"); isCSV && !slices.Contains(table.NamesFor(run), table.Name(name)) {
			faults = append(faults, fmt.Errorf("%s: the analysis makes no such table", filepath.Join(run.Dir, tablesDir, entry.Name())))
		}
	}
	return errors.Join(faults...)
}
