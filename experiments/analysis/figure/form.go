package figure

import (
	"fmt"
	"strings"

	"gonum.org/v1/plot/vg"

	"github.com/parallelddm/parallel-ddm/experiments/internal/chart"
)

// Widths for [Options]: one column of a two-column paper, and both.
const (
	ColumnWidth = chart.ColumnWidth
	PageWidth   = chart.PageWidth
)

const leastWidth, mostWidth = 2.5 * vg.Inch, 20 * vg.Inch

// A Form is the width and bareness of [Options] as a command's flags, with tags for the parser kong.
type Form struct {
	Width string `placeholder:"LENGTH" help:"Width of the figures: column, page, or a length such as 3.3in, 8.5cm or 240pt. Text keeps its size."`
	Bare  bool   `help:"Leave headings and notes out of the figures, for a paper's captions to give them."`
}

// Options returns the options that give the form, or says what is wrong with it.
func (f Form) Options() (Options, error) {
	width, err := parseWidth(f.Width)
	return Options{Width: width, Bare: f.Bare}, err
}

func parseWidth(text string) (vg.Length, error) {
	if width, named := map[string]vg.Length{"": 0, "column": ColumnWidth, "page": PageWidth}[text]; named {
		return width, nil
	}
	width, err := vg.ParseLength(text)
	// A number alone would be taken for points.
	if err != nil || !strings.ContainsAny(text[len(text)-1:], "nmt") {
		return 0, fmt.Errorf("width %q: want column, page, or a length such as 3.3in, 8.5cm, 85mm or 240pt", text)
	}
	return width, checkWidth(width)
}

func checkWidth(width vg.Length) error {
	if width >= leastWidth && width <= mostWidth {
		return nil
	}
	return fmt.Errorf("a width of %.3g inches: want from %g to %g", width/vg.Inch, leastWidth/vg.Inch, mostWidth/vg.Inch)
}
