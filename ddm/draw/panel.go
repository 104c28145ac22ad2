package draw

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"

	"github.com/parallelddm/parallel-ddm/ddm"
)

// Limits for a whole picture, shared evenly by its panels.
const (
	mostBoxes  = 20_000     // extents and pairs drawn one by one
	mostShaded = 20_000_000 // pairs in a density map
)

// pair holds the positions in a panel of a subscription and an update.
type pair [2]int

// panel draws the extents of one routing space.
type panel struct {
	scene      Scene
	members    members
	panelCount int // panels in the picture
	title      string

	sets  [2]ddm.Set
	boxes [2][]box
	hull  box                // of their finite bounds
	rows  plot.ConstantTicks // in one dimension, what stands in for the y axis
	views []box              // the whole, then perhaps its crowded part

	pairs     []pair
	densities []*density // one for each view, in place of the pairs, and of the boxes unless they are outlined
	cutShort  bool

	backdrop func(f frame)
}

func newPanel(scene Scene, m members, panelCount int) *panel {
	p := &panel{scene: scene, members: m, panelCount: panelCount}
	var xs, ys []span
	for side := range m {
		p.sets[side] = scene.subset(side, m[side])
		for i := range m[side] {
			e := p.sets[side].Extent(i)
			b := box{span{e[2*scene.X], e[2*scene.X+1]}, span{e[2*scene.Y], e[2*scene.Y+1]}}
			p.boxes[side], xs, ys = append(p.boxes[side], b), append(xs, b.x), append(ys, b.y)
		}
	}
	xBounds, yBounds := finiteBounds(xs), finiteBounds(ys)
	p.hull = box{hull(xBounds), hull(yBounds)}
	whole := box{p.hull.x.padded(0.05), p.hull.y.padded(0.05)}
	crowd := box{withoutOutliers(xBounds).padded(0.08).intersect(whole.x), withoutOutliers(yBounds).padded(0.08).intersect(whole.y)}
	if scene.dims() == 1 {
		p.stackBars()
		whole.y, crowd.y = span{0, 1}, span{0, 1}
	}
	p.views = []box{whole}
	if panelCount == 1 && shareOf(whole.x, crowd.x)*shareOf(whole.y, crowd.y) < 0.25 {
		p.views = append(p.views, crowd)
	}
	return p
}

func shareOf(whole, part span) float64 { return whole.fraction(part.high) - whole.fraction(part.low) }

// outlined reports whether the extents are few enough to draw one by one.
func (p *panel) outlined() bool { return p.members.len() <= mostBoxes/p.panelCount }

// match finds the panel's pairs, and keeps them either one by one or as densities.
func (p *panel) match(ctx context.Context, matcher *ddm.Matcher) error {
	var err error
	if p.outlined() {
		room := mostBoxes/p.panelCount - p.members.len()
		more, err := p.eachPair(ctx, matcher, room, func(found pair) { p.pairs = append(p.pairs, found) })
		if !more {
			return err
		}
	}
	p.pairs = nil
	for _, view := range p.views {
		d := newDensity(view, p.panelCount)
		if !p.outlined() {
			d.add(subscriptions, p.boxes[subscriptions])
			d.add(updates, p.boxes[updates])
		}
		p.densities = append(p.densities, d)
	}
	var overlaps []box
	p.cutShort, err = p.eachPair(ctx, matcher, mostShaded/p.panelCount, func(found pair) {
		overlaps = p.appendOverlap(overlaps[:0], found)
		for _, d := range p.densities {
			d.add(matches, overlaps)
		}
	})
	return err
}

// eachPair visits the panel's pairs up to a limit, and reports whether there are more.
func (p *panel) eachPair(ctx context.Context, matcher *ddm.Matcher, limit int, visit func(pair)) (more bool, err error) {
	errEnough := errors.New("enough pairs")
	err = matcher.Stream(ctx, p.sets[subscriptions], p.sets[updates], func(update int, found []int32) error {
		for _, subscription := range found {
			if limit--; limit < 0 {
				return errEnough
			}
			visit(pair{int(subscription), update})
		}
		return nil
	})
	if errors.Is(err, errEnough) {
		return true, nil
	}
	return false, err
}

// appendOverlap appends what to shade for a pair: the intersection, which in one dimension shows on both bars.
func (p *panel) appendOverlap(overlaps []box, found pair) []box {
	s, u := p.boxes[subscriptions][found[subscriptions]], p.boxes[updates][found[updates]]
	x := s.x.intersect(u.x)
	if p.scene.dims() == 1 {
		return append(overlaps, box{x, s.y}, box{x, u.y})
	}
	return append(overlaps, box{x, s.y.intersect(u.y)})
}

func (p *panel) id(side, i int) string { return p.scene.id(side, p.members[side][i]) }

func (p *panel) names(pairs []pair) []string {
	var names []string
	for _, found := range pairs {
		names = append(names, "("+p.id(subscriptions, found[subscriptions])+", "+p.id(updates, found[updates])+")")
	}
	return names
}

func (p *panel) draw(c vgdraw.Canvas) {
	if len(p.views) == 1 {
		p.drawView(c, 0, p.title)
		return
	}
	height := c.Size().Y
	p.drawView(vgdraw.Crop(c, 0, 0, 0.7*height, 0), 0, p.title)
	p.drawView(vgdraw.Crop(c, 0, 0, 0, -0.3*height-margin), 1, "the part outlined in black, enlarged")
}

func (p *panel) drawView(c vgdraw.Canvas, index int, title string) {
	view := p.views[index]
	yLabel, yTicks := p.scene.dimName(p.scene.Y), view.y.ticks(min(int(c.Size().Y/(3*textSize)), 10))
	if p.scene.dims() == 1 {
		yLabel, yTicks = "", p.fittingRows(c.Size().Y)
	}
	chart := axes(p.scene.dimName(p.scene.X), yLabel, view.x.fittingTicks(0.8*c.Size().X), yTicks)
	chart.Title.Text = title
	chart.Add(layer(func(c vgdraw.Canvas) {
		f := frame{c, view}
		if p.backdrop != nil {
			p.backdrop(f)
		}
		if p.densities != nil {
			c.DrawImage(c.Rectangle, p.densities[index].image())
		}
		if p.outlined() {
			p.drawBoxes(f)
		}
		brush{outline: grey.line(0.5)}.paint(c, c.Rectangle)
		if index+1 < len(p.views) {
			brush{outline: black.line(1)}.paint(c, f.place(p.views[index+1])...)
		} else if p.scene.dims() > 1 {
			p.drawIDs(f)
		}
	}))
	chart.Draw(c)
}

func (p *panel) drawBoxes(f frame) {
	var overlaps []box
	for _, found := range p.pairs {
		overlaps = p.appendOverlap(overlaps, found)
	}
	shaded := f.place(overlaps...)
	matchBrush().paint(f.Canvas, shaded...)
	p.drawLinks(f)
	for side, boxes := range p.boxes {
		extentBrush(side, p.scene.sets()[side].Len()).paint(f.Canvas, f.place(boxes...)...)
	}
	// Outlines would hide these.
	specks := slices.DeleteFunc(shaded, func(r vg.Rectangle) bool { return min(r.Size().X, r.Size().Y) > 1.5 })
	brush{fill: matchInk.faded(1)}.paint(f.Canvas, specks...)
}

func matchBrush() brush { return brush{fill: matchInk.faded(0.3)} }

// extentBrush draws thinner lines for larger sets. Dashes tell updates apart in print without colour.
func extentBrush(side, extents int) brush {
	width := vg.Length(max(0.25, 1.3-0.3*math.Log10(float64(extents+1))))
	if side == subscriptions {
		return brush{outline: subscriptionInk.line(width)}
	}
	if extents > mostIDs {
		return brush{outline: updateInk.line(width)}
	}
	return brush{outline: updateInk.line(width+0.2, 4, 1.5)}
}
