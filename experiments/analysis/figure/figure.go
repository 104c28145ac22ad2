// Package figure draws the paper's seven figures, and those beyond it, from a run.
//
// Every figure comes out for any run: it marks points that were skipped, and
// says so if its experiment is missing. The same input gives the same bytes.
package figure

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"

	"github.com/parallelddm/parallel-ddm/ddm/draw"
	"github.com/parallelddm/parallel-ddm/ddm/intervaltree"
	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/table"
	"github.com/parallelddm/parallel-ddm/experiments/internal/chart"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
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

	sheet   *chart.Sheet // in its own form; nil for Figures 1 to 3
	example example
	width   vg.Length
	bare    bool
}

// with gives the figure its picture, in the form that the options ask for.
func (f Figure) with(sheet chart.Sheet, options Options) Figure {
	f.sheet, f.Heading, f.Notes = &sheet, sheet.Heading, strings.Join(strings.Fields(strings.Join(sheet.Notes, " ")), " ")
	return f.InForm(options.Width, options.Bare)
}

// InForm returns the figure as it would be with another Width and Bare in its [Options].
func (f Figure) InForm(width vg.Length, bare bool) Figure {
	f.width, f.bare = width, bare
	return f
}

// A picture is a figure that is laid out.
type picture interface {
	draw.Drawer
	Size() (width, height vg.Length)
}

func (f Figure) picture() picture {
	if f.sheet == nil {
		return f.example.withWidth(f.width)
	}
	sheet := *f.sheet
	if f.bare {
		sheet.Heading, sheet.Notes = "", nil
	}
	return sheet.WithWidth(cmp.Or(f.width, sheet.Width))
}

// Size returns the width and the height of the picture.
func (f Figure) Size() (width, height vg.Length) { return f.picture().Size() }

// Render returns the figure as an SVG, PDF or PNG file.
func (f Figure) Render(format draw.Format) ([]byte, error) {
	if err := checkWidth(cmp.Or(f.width, PageWidth)); err != nil {
		return nil, err
	}
	var file bytes.Buffer
	width, height := f.Size()
	err := draw.Write(&file, f.picture(), format, width, height)
	return file.Bytes(), err
}

// Names lists every figure, the paper's first.
func Names() []Name { return namesOf(catalogue(analysis.Published, analysis.Tuned)) }

// NamesFor lists the figures that belong in the run's folder. It leaves out those that the run's format has no data for.
func NamesFor(run *analysis.Run) []Name {
	return namesOf(list.Where(catalogueFor(run), func(e entry) bool { return e.suits(run) }))
}

func namesOf(entries []entry) []Name {
	return append([]Name{Example, ExampleGrid, Tree}, list.Map(entries, func(e entry) Name { return e.name })...)
}

// Draw lays out a figure.
func Draw(run *analysis.Run, name Name, options Options) (f Figure, err error) {
	switch {
	case name == Example, name == ExampleGrid:
		f, err = extents(name, cmp.Or(options.Cells, 4))
	case name == Tree:
		f, err = tree(options.Intervals)
	case !slices.Contains(Names(), name):
		err = fmt.Errorf("no figure %q among %v", name, Names())
	case run == nil:
		err = fmt.Errorf("%s needs a run", name)
	default:
		f, err = list.Where(catalogueFor(run), func(e entry) bool { return e.name == name })[0].draw(run, options)
	}
	f.Name = name
	return f.InForm(options.Width, options.Bare), cmp.Or(err, checkWidth(cmp.Or(options.Width, PageWidth)))
}

// Style returns the line and the marker that an algorithm has in every figure, for plots of one's own.
// The published ones are named published-bf, published-sbm and published-itm.
func Style(algorithm string) (vgdraw.LineStyle, vgdraw.GlyphStyle) {
	style := chart.StyleOf(algorithm)
	return style.Line(), style.Glyph()
}
