// Package figure draws the paper's seven figures, and those beyond it, from a run.
//
// Every figure comes out for any run: it marks points that were skipped, and
// says so if its experiment is missing. The same input gives the same bytes.
package figure

import (
	"bytes"
	"cmp"
	"fmt"
	"strings"

	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"

	"github.com/parallelddm/parallel-ddm/ddm/draw"
	"github.com/parallelddm/parallel-ddm/ddm/intervaltree"
	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/table"
	"github.com/parallelddm/parallel-ddm/experiments/internal/chart"
)

// A Name identifies a figure, and is its file's name in a run's figures folder.
type Name string

// The paper's figures. The first three need no run. The others, and [Pinning], are
// drawn under the first of the run's conditions: as published, unless it is of format version 1.
const (
	Example       Name = "figure1"
	ExampleGrid   Name = "figure2"
	Tree          Name = "figure3"
	Sequential    Name = "figure4"
	SequentialLog Name = "figure4-log"
	Parallel      Name = "figure5"
	Speedup       Name = "figure6"
	Surface       Name = "figure7"
)

// The same figures under the tuned conditions, and the steps from the published
// conditions to those. A run of format version 1 has no data for them.
const (
	SequentialTuned    = Sequential + tunedSuffix
	SequentialLogTuned = SequentialLog + tunedSuffix
	ParallelTuned      = Parallel + tunedSuffix
	SpeedupTuned       = Speedup + tunedSuffix
	SurfaceTuned       = Surface + tunedSuffix
	PinningTuned       = Pinning + tunedSuffix
	Ladder             = Name(table.Ladder)
)

const tunedSuffix = "-tuned"

// The figures beyond the paper.
const (
	Pinning   = Name(table.Pinning)
	Sparse    = Name(table.Sparse)
	Lead      = Name(table.Lead)
	Phases    = Name(table.Phases)
	Memory    = Name(table.Memory)
	Exponents = Name(table.Exponents)
	Shapes    = Name(table.Shapes)
	Real      = Name(table.Real)
	Grid      = Name(table.Grid)
	Float32   = Name(table.Float32)
	Dynamic   = Name(table.Dynamic)
	Model     = Name(table.Model)
	Causes    = Name(table.Causes)    // from format version 3
	CostModel = Name(table.CostModel) // from format version 3
)

// Options change a figure; the zero Options give the report's. To choose
// algorithms, sizes or thread counts, narrow the run with [analysis.Run.Where].
type Options struct {
	// Log gives Figures 4 and 5 logarithmic axes.
	Log bool
	// Mean plots mean times with Student's interval, and in Figure 6 the ratio
	// of the means, as the paper does. The default is the median.
	Mean bool
	// Cells is the number of cells a side in Figure 2; 4 if zero.
	Cells int
	// Intervals are inserted, in order, into the tree of Figure 3; seven of ours if nil.
	Intervals []intervaltree.Interval
	// Width is from 2.5 to 20 inches, or 0 for the figure's own. Text keeps its size
	// of 7 to 8.5 points, and panels that do not fit side by side are stacked.
	Width vg.Length
	// Bare leaves the heading and the notes out of the picture, for a caption to give them.
	// A warning stays, as does the line with which Figures 1 and 2 name their pairs.
	Bare bool
}

// A Figure is ready to be rendered. Get one from [Draw].
type Figure struct {
	Name           Name
	Title, Caption string
	// Table holds the figure's numbers. It is empty for Figures 1 to 3.
	Table table.Name
	// Conditions are empty for Figures 1 to 3, and for the ladder, which has both.
	Conditions analysis.Conditions
	// Heading and Notes are what the picture says above and below its panels, unless it is bare.
	Heading, Notes string

	picture       draw.Drawer
	width, height vg.Length
}

// with gives the figure its picture, in the form that the options ask for.
func (f Figure) with(sheet chart.Sheet, options Options) Figure {
	f.Heading, f.Notes = sheet.Heading, strings.Join(strings.Fields(strings.Join(sheet.Notes, " ")), " ")
	if options.Bare {
		sheet.Heading, sheet.Notes = "", nil
	}
	sheet = sheet.WithWidth(cmp.Or(options.Width, sheet.Width))
	width, height := sheet.Size()
	f.picture, f.width, f.height = sheet, width, max(height, vg.Inch)
	return f
}

// Size returns the width and the height of the picture.
func (f Figure) Size() (width, height vg.Length) { return f.width, f.height }

// Render returns the figure as an SVG, PDF or PNG file.
func (f Figure) Render(format draw.Format) ([]byte, error) {
	var file bytes.Buffer
	if err := draw.Write(&file, f.picture, format, f.width, f.height); err != nil {
		return nil, err
	}
	return file.Bytes(), nil
}

// Names lists every figure, the paper's first.
func Names() []Name { return namesOf(func(entry) bool { return true }) }

// NamesFor lists the figures that belong in the run's folder. It leaves out those that the run's format has no data for.
func NamesFor(run *analysis.Run) []Name { return namesOf(func(e entry) bool { return e.suits(run) }) }

func namesOf(wanted func(entry) bool) []Name {
	names := []Name{Example, ExampleGrid, Tree}
	for _, e := range catalogue() {
		if wanted(e) {
			names = append(names, e.name)
		}
	}
	return names
}

// Draw lays out a figure.
func Draw(run *analysis.Run, name Name, options Options) (Figure, error) {
	f, err := layOut(run, name, options)
	f.Name = name
	return f, err
}

func layOut(run *analysis.Run, name Name, options Options) (Figure, error) {
	if err := checkWidth(cmp.Or(options.Width, PageWidth)); err != nil {
		return Figure{}, err
	}
	switch name {
	case Example:
		return options.scaled(example())
	case ExampleGrid:
		return options.scaled(exampleGrid(options.Cells))
	case Tree:
		return options.scaled(tree(options.Intervals))
	}
	for _, e := range catalogue() {
		if e.name == name {
			return e.draw(run, options)
		}
	}
	return Figure{}, fmt.Errorf("no figure %q among %v", name, Names())
}

// Style returns the line and the marker that an algorithm has in every figure, for plots of one's own.
// The published ones are named published-bf, published-sbm and published-itm.
func Style(algorithm string) (vgdraw.LineStyle, vgdraw.GlyphStyle) {
	style := chart.StyleOf(algorithm)
	return style.Line(), style.Glyph()
}
