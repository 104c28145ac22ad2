// These tests run on one goroutine, and are slow under the race detector.
//go:build !race

package extentio

import (
	"fmt"
	"runtime"
	"strings"
	"testing"
)

// A wideTable has a few columns, and then a group of columns many times over, with its number in place of #.
type wideTable struct{ header, row, names, cells string }

func wideTables() map[string]wideTable {
	return map[string]wideTable{
		"spare pairs":  {"id,low,high", "a,0,1", "f#_from,f#_to", "1,2"},
		"file names":   {"id,low,high", "a,0,1", "f#", "#.jpg"},
		"hinted pairs": {"id", "a", "f#_first,f#_last", "1,2"},
		"likely pairs": {"id", "a", "f#_from,f#_to", "1,2"},
		"lone bounds":  {"low,high", "0,1", "max_f#", "1"},
		"one name":     {"id", "a", "from,to", "1,2"},
		"shapes":       {"low,high", "0,1", "b#", "1 2 3 4"},
		"no header":    {"0,1", "0,1", "a#", "a#"},
	}
}

func (w wideTable) text(groups, rows int) string {
	line := func(start, group string) string {
		cells := []string{start}
		for i := range groups {
			cells = append(cells, strings.ReplaceAll(group, "#", fmt.Sprint(i)))
		}
		return strings.Join(cells, ",") + "\n"
	}
	return line(w.header, w.names) + strings.Repeat(line(w.row, w.cells), rows)
}

// firstMessage matches a file with itself, and returns its fault or its first warning.
func firstMessage(text string) string {
	f, err := Read(strings.NewReader(text), "f.csv", Options{})
	if err == nil {
		err = Align(f, f)
	}
	if err != nil || len(f.Warnings) == 0 {
		return fmt.Sprint(err)
	}
	return f.Warnings[0].Error()
}

// Allocations stand in for time, which a test cannot rely on. Both widths are past the 64 columns that are compared.
func TestAdviceFollowsTheWidth(t *testing.T) {
	for name, table := range wideTables() {
		var message string
		cost := func(groups int) float64 {
			text := table.text(groups, 2)
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			message = firstMessage(text)
			runtime.ReadMemStats(&after)
			return float64(after.Mallocs - before.Mallocs)
		}
		if narrow, wide := cost(70), cost(280); wide > 5*narrow || len(message) > 500 || !strings.HasPrefix(message, "f.csv:1: ") {
			t.Errorf("%s: four times the columns take %.1f times the allocations, and give %d bytes: %.200s", name, wide/narrow, len(message), message)
		}
	}
}

func BenchmarkAdvice(b *testing.B) {
	for name, table := range wideTables() {
		text := table.text(2000, 50)
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				firstMessage(text)
			}
		})
	}
}
