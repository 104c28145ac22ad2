package figure

import (
	"bytes"
	"cmp"
	"context"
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

// A zoom draws a picture at another scale.
type zoom struct {
	draw.Drawer
	factor vg.Length
}

func (z zoom) Draw(c vgdraw.Canvas) {
	c.Push()
	defer c.Pop()
	c.Scale(float64(z.factor), float64(z.factor))
	c.Max = c.Max.Scale(1 / z.factor)
	z.Drawer.Draw(c)
}

// scaled gives an example the width asked for. Its text shrinks no further than to the size that the other figures have.
func (o Options) scaled(f Figure, err error) (Figure, error) {
	if err == nil && o.Width > 0 {
		factor := min(1, max(o.Width/f.width, ColumnWidth/exampleWidth))
		f.picture, f.width, f.height = zoom{f.picture, factor}, o.Width, f.height*factor
	}
	return f, err
}

func exampleScene() (draw.Scene, error) {
	scene := draw.Scene{DimNames: []string{"dimension 1", "dimension 2"}}
	for name, set := range map[string]*ddm.Set{"figure1-subscriptions.csv": &scene.Subscriptions, "figure1-updates.csv": &scene.Updates} {
		content, err := data.Files.ReadFile(name)
		if err != nil {
			return scene, err
		}
		file, err := extentio.Read(bytes.NewReader(content), name, extentio.Options{})
		if err != nil {
			return scene, err
		}
		*set = file.Set
	}
	return scene, nil
}

func example() (Figure, error) {
	scene, err := exampleScene()
	if err != nil {
		return Figure{}, err
	}
	var matrix ddm.Dense
	if err := new(ddm.Matcher).Dense(context.Background(), scene.Subscriptions, scene.Updates, &matrix); err != nil {
		return Figure{}, err
	}
	picture, err := draw.Extents(context.Background(), scene)
	return Figure{
		Title:   "Figure 1. The matching problem",
		Caption: "Three subscriptions and two updates, with coordinates of our own. The library gives the intersection matrix " + rowsOf(&matrix) + ".",
		picture: picture, width: exampleWidth, height: exampleHeight,
	}, err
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

func exampleGrid(cells int) (Figure, error) {
	scene, err := exampleScene()
	if err != nil {
		return Figure{}, err
	}
	cells = cmp.Or(cells, 4)
	picture, err := draw.Grid(context.Background(), scene, cells)
	return Figure{
		Title:   "Figure 2. Grid-based matching",
		Caption: fmt.Sprintf("The same extents on a grid of %d by %[1]d cells. The unfiltered grid reports every pair that shares a cell.", cells),
		picture: picture, width: exampleWidth, height: exampleHeight,
	}, err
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
		picture: picture, width: exampleWidth * vg.Length(max(1, float64(t.Len())/7)), height: exampleHeight,
	}, err
}
