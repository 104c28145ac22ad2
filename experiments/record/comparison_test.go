package record

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestADamagedComparisonIsRefusedByPlace(t *testing.T) {
	for content, want := range map[string]string{
		"{\n\"baseline\": itm}":                                                   "compare.json:2: ",
		`{"baseline": "sbm", "contenders": [{"name": "itm"}]}`:                    `baseline: "sbm"`,
		`{"baseline": "../a", "contenders": [{"name": "../a"}]}`:                  `name: got "../a"`,
		`{"baseline": "itm", "contenders": [{"name": "itm"}], "workloads": [{}]}`: `name: got ""`,
	} {
		dir := t.TempDir()
		if err := os.WriteFile(filepath.Join(dir, comparisonName), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
		if _, err := ReadComparison(dir); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", content, err, want)
		}
	}
}
