package record

import (
	"strings"
	"testing"
)

func TestATableThatASpreadsheetSavedIsToldSo(t *testing.T) {
	row := Row{
		Point: Point{Algorithm: "itm", Result: Dense, Workload: Uniform, Dims: 1, Extents: 50_000, Alpha: 0.01, Threads: 1},
		Run:   1, Seed: 157361234567890, Status: OK,
	}
	head, line := Sequential.codec().Format(Sequential.Columns(), []Row{row})
	table := string(head) + string(line)
	for _, c := range []struct {
		old, new, want string
		resaved        bool
	}{
		{",", ";", "t.csv:1: the columns are separated by semicolons", true},
		{",", "\t", "t.csv:1: the columns are separated by tabs", true},
		{"\n", "\r", "t.csv:1: the lines end in carriage returns", true},
		{"\n", ",,\r\n", "t.csv:1: the header has empty columns", true},
		{"algorithm", "sep=,\nalgorithm", "t.csv:1: the first line names a separator", true},
		{"algorithm", "\xff\xfea\x00", "t.csv:1: the text is UTF-16", true},
		{"157361234567890", "1.57361E+14", `t.csv:2: seed: got "1.57361E+14", want an unsigned integer: it was shortened`, true},
		{"0.01", `"0,01"`, `t.csv:2: alpha: got "0,01"`, true},
		{"50000", `"50,000"`, `t.csv:2: extents: got "50,000"`, true},
		{"157361234567890", "many", `t.csv:2: seed: got "many"`, false},
		{"threads", "cores", "t.csv:1: want the header", false},
	} {
		_, err := Sequential.parse("t.csv", []byte(strings.ReplaceAll(table, c.old, c.new)))
		if err == nil || !strings.HasPrefix(err.Error(), c.want) || strings.Contains(err.Error(), "spreadsheet") != c.resaved {
			t.Errorf("with %q for %q: got %v, want %s, blaming a spreadsheet: %t", c.new, c.old, err, c.want, c.resaved)
		}
	}
}
