package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"

	"github.com/parallelddm/parallel-ddm/ddm/draw"
	"github.com/parallelddm/parallel-ddm/ddm/extentio"
)

type plotCommand struct {
	Output string   `short:"o" required:"" placeholder:"FILE" help:"The picture: a name that ends in .svg, .png or .pdf."`
	Axes   []string `placeholder:"X,Y" help:"The two dimensions to draw, by name or by number from 1 (default: the first two)."`
	Space  string   `placeholder:"NAME" help:"Draw only this routing space or chromosome."`
	Width  float64  `default:"9" placeholder:"INCHES" help:"The picture's width (default: ${default})."`
	Height float64  `default:"6" placeholder:"INCHES" help:"The picture's height (default: ${default})."`
	closedFlag
	extentFiles
}

func (*plotCommand) Help() string {
	return `Draws intervals as bars and boxes as outlines, and shades where a subscription and an update overlap.

Examples:

	ddm plot -o counties.png data/states.csv data/counties.csv
	ddm plot -o side.svg --axes x,z radars.csv aircraft.csv`
}

func (c *plotCommand) Validate() error {
	if c.Axes != nil && len(c.Axes) != 2 {
		return errors.New("--axes takes two dimensions, such as x,z")
	}
	if !(min(c.Width, c.Height) >= 1 && max(c.Width, c.Height) <= 100) {
		return errors.New("--width and --height must be from 1 to 100 inches")
	}
	return c.check()
}

func (c *plotCommand) Run(ctx context.Context, s *session) error {
	format, err := draw.FormatOf(c.Output)
	if err != nil {
		return usageError{err}
	}
	p, err := c.open(s, c.Output, c.Closed)
	if err != nil {
		return err
	}
	scene, err := c.scene(p)
	if err != nil {
		return usageError{err}
	}
	s.progress.begin("drawing", 0)
	picture, err := draw.Extents(ctx, scene)
	if err != nil {
		return err
	}
	if err := draw.Write(p.out, picture, format, vg.Length(c.Width)*vg.Inch, vg.Length(c.Height)*vg.Inch); err != nil {
		return err
	}
	return s.commit(p.out)
}

func (c *plotCommand) scene(p problem) (scene draw.Scene, err error) {
	scene = draw.Scene{
		Subscriptions: p.subscriptions.Set, SubscriptionIDs: idsOf(p.subscriptions),
		Updates: p.updates.Set, UpdateIDs: idsOf(p.updates),
		DimNames:   p.subscriptions.DimNames,
		SpaceNames: p.updates.SpaceNames, // which, once aligned, hold those of both files
		Space:      c.Space,
		Closed:     c.Closed,
	}
	if c.Axes == nil {
		return scene, nil
	}
	if scene.X, err = findAxis(c.Axes[0], scene.DimNames); err != nil {
		return scene, err
	}
	if scene.Y, err = findAxis(c.Axes[1], scene.DimNames); err == nil && scene.X == scene.Y {
		err = errors.New("--axes takes two different dimensions")
	}
	return scene, err
}

func findAxis(axis string, names []string) (int, error) {
	if len(names) == 1 {
		return 0, errors.New("--axes needs two dimensions, and the files have one")
	}
	plain := strings.NewReplacer("_", "", " ", "", "-", "", ".", "").Replace(strings.ToLower(axis))
	if dim := slices.Index(names, plain); dim >= 0 {
		return dim, nil
	}
	if number, err := strconv.Atoi(axis); err == nil && number >= 1 && number <= len(names) {
		return number - 1, nil
	}
	return 0, fmt.Errorf("--axes: there is no dimension %q; the files have %s", axis, strings.Join(names, ", "))
}

func idsOf(f *extentio.File) []string {
	ids := make([]string, f.Set.Len())
	for i := range ids {
		ids[i] = f.ID(i)
	}
	return ids
}
