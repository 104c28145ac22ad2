package figure

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"

	"github.com/parallelddm/parallel-ddm/data"
	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/ddm/draw"
	"github.com/parallelddm/parallel-ddm/ddm/extentio"
	"github.com/parallelddm/parallel-ddm/ddm/intervaltree"
)

// Figures 1 to 3 are computed by the library from a handful of extents, so nothing here needs cancelling.

// Package draw writes larger than package chart, so these pictures are larger too.
const exampleWidth, exampleHeight = 4.25 * vg.Inch, 3.75 * vg.Inch

// An example is a picture from package draw, at some scale.
type example struct {
	draw.Drawer
	width, scale vg.Length
}

// withWidth shrinks the text no further than to the size that the other figures have.
func (e example) withWidth(width vg.Length) example {
	width = cmp.Or(width, e.width)
	return example{e.Drawer, width, min(1, max(width/e.width, ColumnWidth/exampleWidth))}
}

func (e example) Size() (width, height vg.Length) { return e.width, e.scale * exampleHeight }

func (e example) Draw(c vgdraw.Canvas) {
	c.Push()
	defer c.Pop()
	c.Scale(float64(e.scale), float64(e.scale))
	c.Max = c.Max.Scale(1 / e.scale)
	e.Drawer.Draw(c)
}

func exampleSet(name string) (ddm.Set, error) {
	content, err := data.Files.ReadFile(name)
	if err != nil {
		return ddm.Set{}, err
	}
	file, err := extentio.Read(bytes.NewReader(content), name, extentio.Options{})
	return file.Set, err
}

// extents draws Figure 1 or 2.
func extents(name Name, cells int) (Figure, error) {
	subscriptions, err1 := exampleSet("figure1-subscriptions.csv")
	updates, err2 := exampleSet("figure1-updates.csv")
	var matrix ddm.Dense
	err := errors.Join(err1, err2, new(ddm.Matcher).Dense(context.Background(), subscriptions, updates, &matrix))
	scene := draw.Scene{Subscriptions: subscriptions, Updates: updates, DimNames: []string{"dimension 1", "dimension 2"}}
	if name == ExampleGrid {
		picture, drawErr := draw.Grid(context.Background(), scene, cells)
		caption := fmt.Sprintf("The same extents on a grid of %d by %[1]d cells. The unfiltered grid reports every pair that shares a cell.", cells)
		return Figure{Title: "Figure 2. Grid-based matching", Caption: caption, example: example{picture, exampleWidth, 1}}, cmp.Or(err, drawErr)
	}
	picture, drawErr := draw.Extents(context.Background(), scene)
	caption := "Three subscriptions and two updates, with coordinates of our own. The library gives the intersection matrix " + rowsOf(&matrix) + "."
	return Figure{Title: "Figure 1. The matching problem", Caption: caption, example: example{picture, exampleWidth, 1}}, cmp.Or(err, drawErr)
}

// rowsOf writes a matrix with a row for each subscription, as in "(1 0; 0 1)".
func rowsOf(matrix *ddm.Dense) string {
	n, m := matrix.Dims()
	rows := make([]string, n)
	for i := range n {
		for j := range m {
			rows[i] += map[bool]string{false: " 0", true: " 1"}[matrix.At(i, j)]
		}
	}
	return "(" + strings.TrimSpace(strings.Join(rows, ";")) + ")"
}

func tree(intervals []intervaltree.Interval) (Figure, error) {
	if intervals == nil {
		for i, bounds := range [][2]float64{{1, 5}, {2, 11}, {4, 7}, {6, 9}, {8, 18}, {12, 15}, {14, 17}} {
			intervals = append(intervals, intervaltree.Interval{Lower: bounds[0], Upper: bounds[1], ID: int32(i)})
		}
	}
	var t intervaltree.Tree
	for _, in := range intervals {
		if err := t.Insert(in); err != nil {
			return Figure{}, err
		}
	}
	picture, err := draw.Tree(&t)
	return Figure{
		Title:   "Figure 3. An interval tree",
		Caption: fmt.Sprintf("The library's tree after %d insertions. Each node knows the least lower and the greatest upper bound of its subtree.", t.Len()),
		example: example{picture, exampleWidth * vg.Length(max(1, float64(t.Len())/7)), 1},
	}, err
}
