// Package derived writes and checks the files that follow from a folder's raw rows, and embeds
// figures in pages. The reports on a run, on a comparison and on the peers all use it.
package derived

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// Files holds contents by their path within a folder, with slashes.
// Collect them all before writing any, so that a failure leaves the folder as it was.
type Files map[string][]byte

// Write puts the files into the folder dir, and makes the folders that they need.
func (f Files) Write(dir string) error {
	for _, name := range slices.Sorted(maps.Keys(f)) {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return err
		}
		if err := os.WriteFile(path, f[name], 0o666); err != nil {
			return err
		}
	}
	return nil
}

// RemoveStale removes what an earlier Write left in dir: the files whose path matches own, and that f does not hold.
func (f Files) RemoveStale(dir string, own *regexp.Regexp) error {
	return fs.WalkDir(os.DirFS(dir), ".", func(name string, _ fs.DirEntry, err error) error {
		if _, current := f[name]; err != nil || current || !own.MatchString(name) {
			return err
		}
		return os.Remove(filepath.Join(dir, name))
	})
}

// Check verifies that dir holds the files, which must be text. Its error names the first line that differs in each.
func (f Files) Check(dir string) error {
	var faults []error
	for _, name := range slices.Sorted(maps.Keys(f)) {
		path := filepath.Join(dir, name)
		stored, err := ReadText(path)
		if err == nil {
			err = Compare(path, stored, string(f[name]))
		}
		faults = append(faults, err)
	}
	return errors.Join(faults...)
}

// Compare names the first line in which the text stored at path differs from the text that it should have.
func Compare(path, stored, want string) error {
	// The last line of either text is the only one without a line feed, so texts of unequal length differ before one ends.
	got := strings.SplitAfter(stored, "\n")
	for i, line := range strings.SplitAfter(want, "\n") {
		if got[i] != line {
			return fmt.Errorf("%s:%d: has %q, but the raw rows give %q", path, i+1, got[i], line)
		}
	}
	return nil
}

// ReadText undoes the CRLF with which Git may check text out, and the byte order mark that an editor may add.
func ReadText(path string) (string, error) {
	content, err := os.ReadFile(path)
	return strings.ReplaceAll(strings.TrimPrefix(string(content), "\uFEFF"), "\r\n", "\n"), err
}
