package main

import (
	"cmp"
	"context"
	"fmt"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/ddm/extentio"
)

type matchCommand struct {
	Algorithm ddm.Algorithm `default:"${algorithm}" enum:"${algorithms}" placeholder:"A" help:"One of ${enum} (default: ${default}). All print the same bytes."`
	matcherFlags
	Count  bool   `help:"Print only the number of pairs."`
	Index  bool   `help:"Print the data rows' numbers, from 1, in place of ids."`
	Format string `default:"csv" enum:"csv,mtx" placeholder:"csv|mtx" help:"A list of pairs (the default), or a Matrix Market matrix."`
	rawIDsFlag
	outputFlag
	extentFiles
}

func (*matchCommand) Help() string {
	return `Prints CSV with the header subscription,update and a row for each pair, in the order of the updates' rows, then of the subscriptions'. Extents that only touch do not match.

An extent file has a header such as id,x_low,x_high,y_low,y_high. "ddm inspect FILE" shows how one is read.

Examples:

	ddm match data/states.csv data/counties.csv
	ddm match --count exons.bed.gz repeats.bed.gz
	ddm match --columns on=low,off=high -o pairs.csv shifts.csv calls.csv`
}

func (c *matchCommand) Validate() error { return cmp.Or(c.matcherFlags.check(), c.extentFiles.check()) }

func (c *matchCommand) Run(ctx context.Context, s *session) error {
	matcher := c.matcher(c.Algorithm) // first, so that --threads holds for the reading too
	p, err := c.open(s, c.Output, c.Closed)
	if err != nil {
		return err
	}
	if err := c.print(ctx, matcher, p, s.progress); err != nil {
		return err
	}
	return s.commit(p.out)
}

func (c *matchCommand) print(ctx context.Context, matcher *ddm.Matcher, p problem, progress *progress) error {
	if !c.Count && c.Format == "csv" {
		return stream(ctx, matcher, p, extentio.NewPairWriter(p.out, p.subscriptions, p.updates, c.labels()), progress)
	}
	progress.begin("counting", 0)
	pairs, err := matcher.Count(ctx, p.subscriptions.Set, p.updates.Set)
	if err != nil {
		return err
	}
	if c.Count {
		_, err := fmt.Fprintln(p.out, pairs)
		return err
	}
	return stream(ctx, matcher, p, extentio.NewMatrixWriter(p.out, p.subscriptions, p.updates, pairs), progress)
}

func (c *matchCommand) labels() extentio.Labels {
	switch {
	case c.Index:
		return extentio.RowNumbers
	case c.RawIDs:
		return extentio.RawIDs
	}
	return extentio.SafeIDs
}

func stream(ctx context.Context, matcher *ddm.Matcher, p problem, w *extentio.PairWriter, progress *progress) error {
	progress.begin("matching", int64(p.updates.Set.Len()))
	w.Threads = matcher.Threads
	unshown := 0
	err := matcher.Stream(ctx, p.subscriptions.Set, p.updates.Set, func(update int, subscriptions []int32) error {
		// An atomic store for each short list would keep their cache misses from overlapping.
		if unshown += len(subscriptions); unshown >= 1024 {
			progress.done.Store(int64(update))
			unshown = 0
		}
		return w.Write(update, subscriptions)
	})
	if err != nil {
		return err
	}
	return w.Flush()
}
