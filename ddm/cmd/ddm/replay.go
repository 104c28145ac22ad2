package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/ddm/extentio"
)

type replayCommand struct {
	closedFlag
	rawIDsFlag
	outputFlag
	Log string `arg:"" help:"The event log: CSV, plain or gzipped; - is standard input."`
	readingFlags
}

func (*replayCommand) Help() string {
	return `The log has a header such as time,op,kind,id,x_low,x_high. op is set (add, move or resize) or remove; kind is subscription or update. Consecutive rows with the same time are one step.

Prints CSV with the header time,event,subscription,update and a row for each step's net changes; event is enter or leave.

Example:

	ddm replay -o encounters.csv data/harbour.csv`
}

func (c *replayCommand) Validate() error { return c.options("", c.Closed).Validate() }

func (c *replayCommand) Run(ctx context.Context, s *session) error {
	in, out, err := s.openOne(c.Log, c.Output, "replaying")
	if err != nil {
		return err
	}
	defer in.Close()
	log, err := extentio.NewEventReader(in, in.name, c.options("", c.Closed))
	if err != nil {
		return err
	}
	world, err := ddm.NewDynamic[string](ddm.DynamicOptions{Dims: len(log.DimNames()), Closed: c.Closed})
	if err != nil {
		return err
	}

	w, warned := extentio.NewChangeWriter(out, c.RawIDs), 0
	catchUp := func() error {
		s.warn(log.Warnings()[warned:])
		warned = len(log.Warnings())
		return w.Flush()
	}
	// A live log must show its finished steps before it waits for more. The writer keeps any fault.
	in.before = func() { _ = catchUp() }
	if err := cmp.Or(play(ctx, log, in.name, newStep(world), w), catchUp()); err != nil {
		return err
	}
	return s.commit(out)
}

// play turns a log's rows into steps, and prints what each step changes.
func play(ctx context.Context, log *extentio.EventReader, name string, s *step, w *extentio.ChangeWriter) error {
	for more := log.Scan(); more; {
		first := log.Event()
		for ; more && log.Event().Step == first.Step; more = log.Scan() {
			if e := log.Event(); !s.add(e) {
				return &extentio.Error{File: name, Line: e.Line, Column: "id",
					Err: fmt.Errorf("there is no %s %.40q to remove; set it first, or check the kind", e.Kind, e.ID)}
			}
		}
		if log.Err() != nil { // the step may lack rows
			break
		}
		changes, err := s.apply(ctx)
		if err := cmp.Or(err, printPairs(first.Time, changes.Ended, w.Leave), printPairs(first.Time, changes.Began, w.Enter)); err != nil {
			return err
		}
	}
	return log.Err()
}

// printPairs sorts by id, so that the output depends on the log alone.
func printPairs(time string, pairs []ddm.Pair[string], write func(time, subscription, update string) error) error {
	slices.SortFunc(pairs, func(a, b ddm.Pair[string]) int {
		if order := strings.Compare(a.Update, b.Update); order != 0 {
			return order
		}
		return strings.Compare(a.Subscription, b.Subscription)
	})
	for _, pair := range pairs {
		if err := write(time, pair.Subscription, pair.Update); err != nil {
			return err
		}
	}
	return nil
}
