package draw

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/plot"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/ddm/internal/scale"
)

const mostCells = 200

// Grid draws what [Extents] draws, on the grid of [ddm.Grid] with the given number of cells along each dimension,
// from 1 to 200. It runs the unfiltered grid, and marks the cells shared by each spurious pair: one that is reported
// and does not match. The scene must have one or two dimensions and one routing space, and at most 20,000 extents
// and reported pairs.
func Grid(ctx context.Context, scene Scene, cells int) (*plot.Plot, error) {
	if cells < 1 || cells > mostCells {
		return nil, fmt.Errorf("cannot draw a grid of %d cells a side: choose from 1 to %d", cells, mostCells)
	}
	pic, err := newPicture(ctx, scene)
	if err != nil {
		return nil, err
	}
	if scene.dims() > 2 || len(scene.bySpace()) > 1 {
		return nil, errors.New("a grid is drawn only for one or two dimensions and one routing space")
	}
	p := pic.panels[0]
	spurious, err := p.spuriousPairs(ctx, cells)
	if err != nil {
		return nil, err
	}
	g := newGrid(p, cells)
	marked := g.sharedCells(p, spurious)
	mark := brush{fill: spuriousInk.faded(0.5), outline: black.line(1, 2, 2)}
	p.backdrop = func(f frame) {
		brush{outline: grey.line(0.4)}.paint(f.Canvas, f.place(g.strips()...)...)
		mark.paint(f.Canvas, f.place(marked...)...)
	}
	pic.legend = append(pic.legend, legendEntry{mark, "cell shared by a spurious pair"})
	note := "The grid also reports " + counted(len(spurious), "spurious pair")
	if 0 < len(spurious) && len(spurious) <= mostListed {
		note += ": " + strings.Join(p.names(spurious), ", ")
	}
	pic.notes = append(pic.notes, note+".")
	return page(pic.draw), nil
}

func (p *panel) spuriousPairs(ctx context.Context, cells int) ([]pair, error) {
	exact := map[pair]bool{}
	for _, found := range p.pairs {
		exact[found] = true
	}
	var spurious []pair
	matcher := ddm.Matcher{Algorithm: ddm.Grid, GridCells: cells, Unfiltered: true, Closed: p.scene.Closed}
	more, err := p.eachPair(ctx, &matcher, mostBoxes-p.members.len(), func(reported pair) {
		if !exact[reported] {
			spurious = append(spurious, reported)
		}
	})
	if more || p.densities != nil {
		return nil, fmt.Errorf("too many to draw on a grid: more than %s and pairs", counted(mostBoxes, "extent"))
	}
	return spurious, err
}

// grid is the geometry of ddm.Grid: equal cells over the bounding box of the finite bounds.
type grid struct {
	area          box
	columns, rows int
}

func newGrid(p *panel, cells int) grid {
	g := grid{p.hull, cells, cells}
	if p.scene.dims() == 1 {
		g.area.y, g.rows = span{0, 1}, 1
	}
	if g.area.x.low == g.area.x.high {
		g.area.x, g.columns = p.views[0].x, 1
	}
	if g.area.y.low == g.area.y.high {
		g.area.y, g.rows = p.views[0].y, 1
	}
	return g
}

// cell returns the i-th of n equal parts of s.
func (s span) cell(i, n int) span {
	edge := func(i int) float64 {
		t := float64(i) / float64(n)
		return s.low*(1-t) + s.high*t
	}
	return span{edge(i), edge(i + 1)}
}

func (g grid) strips() []box {
	var strips []box
	for column := range g.columns {
		strips = append(strips, box{g.area.x.cell(column, g.columns), g.area.y})
	}
	for row := range g.rows {
		strips = append(strips, box{g.area.x, g.area.y.cell(row, g.rows)})
	}
	return strips
}

// sharedCells returns each cell that both extents of some pair touch, once.
func (g grid) sharedCells(p *panel, pairs []pair) []box {
	shared := func(s, u, whole span, cells int) (first, end int) {
		axis := scale.NewLinear(whole.low, whole.high, cells)
		last := func(s span) int {
			if p.scene.Closed {
				return axis.Cell(s.high)
			}
			return axis.Cell(max(s.low, math.Nextafter(s.high, math.Inf(-1))))
		}
		return axis.Cell(max(s.low, u.low)), min(last(s), last(u)) + 1
	}
	var cells []box
	seen := make([]bool, g.columns*g.rows)
	for _, found := range pairs {
		s, u := p.boxes[subscriptions][found[subscriptions]], p.boxes[updates][found[updates]]
		x0, x1 := shared(s.x, u.x, g.area.x, g.columns)
		y0, y1 := shared(s.y, u.y, g.area.y, g.rows)
		for row := y0; row < y1; row++ {
			for column := x0; column < x1; column++ {
				if !seen[row*g.columns+column] {
					seen[row*g.columns+column] = true
					cells = append(cells, box{g.area.x.cell(column, g.columns), g.area.y.cell(row, g.rows)})
				}
			}
		}
	}
	return cells
}
