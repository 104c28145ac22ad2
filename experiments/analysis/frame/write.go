package frame

import (
	"encoding/csv"
	"io"
	"math"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/go-gota/gota/series"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
)

func exact(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }

// rounded keeps four significant digits, or every digit before the point.
func rounded(v float64) string {
	if math.Abs(v) >= 1e4 {
		return exact(math.Round(stats.Round(v, 11)))
	}
	return stats.Format(v, 4)
}

func cells(column series.Series, format func(float64) string) []string {
	if column.Type() != series.Float {
		return column.Records()
	}
	text := make([]string, column.Len())
	for i, v := range column.Float() {
		if !math.IsNaN(v) && !math.IsInf(v, 0) {
			text[i] = format(v)
		}
	}
	return text
}

// records returns the header and the rows.
func (f Frame) records(format func(float64) string, text func(string) string) [][]string {
	records := make([][]string, f.Len()+1)
	records[0] = f.Columns()
	for _, name := range records[0] {
		column := f.column(name)
		for i, cell := range cells(column, format) {
			if column.Type() == series.String {
				cell = text(cell)
			}
			records[i+1] = append(records[i+1], cell)
		}
	}
	return records
}

// Records returns the header and then the rows, for display: floats have four
// significant digits, and NaN and infinities are empty.
func (f Frame) Records() [][]string { return f.records(rounded, strings.TrimSpace) }

// String lays out all of [Frame.Records] in columns, or gives the frame's error.
func (f Frame) String() string {
	if err := f.Err(); err != nil {
		return "error: " + err.Error()
	}
	var text strings.Builder
	w := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, record := range f.Records() {
		io.WriteString(w, strings.Join(record, "\t")+"\n") //nolint:errcheck // a Builder cannot fail
	}
	w.Flush()
	return text.String()
}

// WriteCSV writes the frame with every digit. NaN and infinities are empty, and
// text that a spreadsheet would run as a formula gets a leading apostrophe.
func (f Frame) WriteCSV(w io.Writer) error { return f.writeCSV(w, exact) }

// WriteRoundedCSV is WriteCSV with the digits of [Frame.Records], which are the
// same on every processor.
func (f Frame) WriteRoundedCSV(w io.Writer) error { return f.writeCSV(w, rounded) }

func (f Frame) writeCSV(w io.Writer, format func(float64) string) error {
	if err := f.Err(); err != nil {
		return err
	}
	return csv.NewWriter(w).WriteAll(f.records(format, inert))
}

func inert(text string) string {
	if strings.IndexAny(text, "=+-@\t\r") == 0 {
		return "'" + text
	}
	return text
}
