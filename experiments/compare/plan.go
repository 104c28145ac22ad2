package compare

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/ddm/workload"
	"github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/internal/cli"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/internal/measure"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// A plan is the options, checked and completed, as points to measure.
type plan struct {
	Options
	messages io.Writer
	entered  measure.Guests // all contenders and workloads
	guests   []*guest
	points   []record.Point
	about    record.Comparison // what the folder is to say of itself
}

const (
	maxRuns    = 10_000
	maxThreads = 4_096
	maxPoints  = 10_000
	maxWarmUps = 200 // a tick's number is one byte of its seed
)

func newPlan(o Options, messages io.Writer) (*plan, error) {
	o.Result, o.Runs, o.Seed, o.Threads = cmp.Or(o.Result, List), cmp.Or(o.Runs, 10), cmp.Or(o.Seed, 1), distinct(o.Threads, 1)
	o.Budget, o.Timeout = cmp.Or(o.Budget, 15*time.Minute), cmp.Or(o.Timeout, 30*time.Second)
	p := &plan{Options: o, messages: messages}
	inputs, err := p.generated()
	if err := cmp.Or(o.validate(), err); err != nil {
		return nil, cli.Usage(err)
	}
	for _, files := range o.Files {
		w, input, err := readWorkload(files, o.Closed)
		if err != nil {
			return nil, err
		}
		for _, note := range w.Notes {
			fmt.Fprintf(messages, "Note: %s\n", note)
		}
		if !slices.Contains(inputs, input) {
			p.entered.Workloads, inputs = append(p.entered.Workloads, w), append(inputs, input)
		}
	}
	if err := p.enterAll(inputs); err != nil {
		return nil, cli.Usage(err)
	}
	return p, nil
}

func (p *plan) enterAll(inputs []record.Point) error {
	for _, c := range p.Contenders {
		if err := p.enter(c, inputs); err != nil {
			return err
		}
	}
	isGuest := func(name string) bool {
		return slices.ContainsFunc(p.guests, func(g *guest) bool { return g.name == name })
	}
	switch {
	case len(list.Where(p.Redo, p.has)) < len(p.Redo):
		return fmt.Errorf("what is to be measured again, %q, is not among this command's contenders", p.Redo)
	case len(list.Where(p.Serial, isGuest)) < len(p.Serial):
		return fmt.Errorf("what is marked as serial, %q, is not among this command's functions and programs", p.Serial)
	case len(p.points) == 0:
		return fmt.Errorf("no contender gives the result %s", p.Result)
	case len(p.points) > maxPoints:
		return fmt.Errorf("these options make %d points to measure, and the most is %d", len(p.points), maxPoints)
	}
	return nil
}

func (o Options) validate() error {
	switch {
	case o.Dir == "":
		return errors.New("name a folder for the results")
	case len(o.Contenders) == 0:
		return errors.New("name at least one contender, such as the algorithm itm")
	case o.Result.point().Result == "":
		return fmt.Errorf("the result must be %s, %s, %s or %s: got %q", List, FreshMatrix, ReusedMatrix, Changes, o.Result)
	case len(o.Moved) > 0 && o.Result != Changes:
		return fmt.Errorf("extents move only if the result is %s", Changes)
	case slices.ContainsFunc(o.Moved, func(share float64) bool { return !(share > 0 && share <= 1) }):
		return fmt.Errorf("the share that moves must be above 0 and at most 1: got %v", o.Moved)
	case o.Closed && len(o.Files) == 0:
		return errors.New("closed extents are for files; generated ones almost never touch")
	case o.WarmUps < 0 || o.WarmUps > maxWarmUps:
		return fmt.Errorf("the warm-up must be from 1 to %d calls: got %d", maxWarmUps, o.WarmUps)
	case o.Runs < 1 || o.Runs > maxRuns:
		return fmt.Errorf("runs must be from 1 to %d: got %d", maxRuns, o.Runs)
	case o.Threads[0] < 1 || slices.Max(o.Threads) > maxThreads:
		return fmt.Errorf("threads must be from 1 to %d: got %v", maxThreads, o.Threads)
	case slices.Contains(o.Dims, 0):
		return fmt.Errorf("dims must be from 1 to %d: got 0", ddm.MaxDims)
	case slices.Contains(o.Shares, 0):
		return errors.New("the share of subscriptions must be above 0 and below 1: got 0")
	case o.Budget < 0 || o.Timeout < 0:
		return fmt.Errorf("the budget and the timeout must be above 0: got %v and %v", o.Budget, o.Timeout)
	}
	return nil
}

// generated adds the generated workloads, and returns a point for each of their inputs, from easy to hard.
func (p *plan) generated() (inputs []record.Point, err error) {
	if len(p.Files) > 0 && len(p.Sizes)+len(p.Alphas)+len(p.Dims)+len(p.Placements)+len(p.Lengths)+len(p.Shares) == 0 {
		return nil, nil
	}
	for _, placement := range distinct(p.Placements, workload.Uniform) {
		for _, lengths := range distinct(p.Lengths, workload.Fixed) {
			for _, share := range distinct(p.Shares, 0.5) {
				if placement == "" || lengths == "" {
					return nil, errors.New("a placement or a kind of lengths is empty")
				}
				w := bench.Generated(placement, lengths, share)
				p.entered.Workloads = append(p.entered.Workloads, w)
				points := measure.Points{{Workload: w.Name}}.Dims(distinct(p.Dims, 1)...).Alphas(distinct(p.Alphas, measure.PaperAlphas()...)...)
				for _, in := range points.Sizes(distinct(p.Sizes, 25_000, 50_000, 100_000)...) {
					spec := workload.Spec{Extents: in.Extents, Alpha: in.Alpha, Dims: in.Dims, Placement: placement, Lengths: lengths, Share: share}
					if err := spec.Validate(); err != nil {
						return nil, err
					}
					inputs = append(inputs, in)
				}
			}
		}
	}
	return inputs, nil
}

// enter adds a contender, with its points on each of the inputs.
func (p *plan) enter(named Contender, inputs []record.Point) error {
	contenders, err := p.resolve(named)
	if err != nil {
		return err
	}
	shares := []float64{0}
	if p.Result == Changes {
		shares = distinct(p.Moved, 0.01, 0.1, 1)
	}
	for _, c := range contenders {
		if p.has(c.Name) && named.kind == "" {
			continue
		} else if p.has(c.Name) {
			return fmt.Errorf("two contenders are named %s", c.Name)
		}
		var points measure.Points
		var refusal error
		for _, point := range inputs {
			point.Algorithm, point.Result, point.Matrix = c.Name, p.Result.point().Result, p.Result.point().Matrix
			if err := c.Refusal(point); err != nil {
				refusal = err
			} else {
				points = append(points, point)
			}
		}
		points = measure.Vary(points.Threads(p.Threads...), shares, func(point *record.Point, share float64) { point.Moved = share })
		switch {
		case len(points) == 0 && named.name == allAlgorithms:
			continue
		case len(points) == 0:
			return fmt.Errorf("%s cannot take part: %w", c.Name, refusal)
		case refusal != nil:
			fmt.Fprintf(p.messages, "Note: %s is left out of some workloads: %v.\n", c.Name, refusal)
		}
		p.entered.Contenders, p.points = append(p.entered.Contenders, c), append(p.points, points...)
	}
	return nil
}

func (p *plan) has(name string) bool { return slices.Contains(namesOf(p.entered.Contenders), name) }

func (p *plan) asksFor(r record.Row) bool { return slices.Contains(p.points, r.Point) }

// point returns how a row records the form of result.
func (r Result) point() record.Point {
	return map[Result]record.Point{
		List: {Result: record.Sparse}, Changes: {Result: record.Changes},
		FreshMatrix: {Result: record.Dense, Matrix: record.FreshMatrix}, ReusedMatrix: {Result: record.Dense, Matrix: record.ReusedMatrix},
	}[r]
}

// distinct returns the values in ascending order, or the defaults if there are none.
func distinct[T cmp.Ordered](values []T, defaults ...T) []T {
	if len(values) == 0 {
		return defaults
	}
	return slices.Compact(slices.Sorted(slices.Values(values)))
}
