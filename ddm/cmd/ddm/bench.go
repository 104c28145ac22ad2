package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/parallelddm/parallel-ddm/ddm"
)

type benchCommand struct {
	Algorithm []string `default:"${algorithm}" placeholder:"A" help:"A comma-separated list from ${algorithms}, or all (default: ${default})."`
	matcherFlags
	Runs count `default:"5" placeholder:"R" help:"Timed runs of each algorithm (default: ${default})."`
	outputFlag
	extentFiles

	algorithms []ddm.Algorithm
}

func (*benchCommand) Help() string {
	return `Reads the files once, warms each algorithm up, and prints CSV with a row for each timed run. A run is everything from the unsorted sets to every pair stored in a reused sparse result. The algorithms take turns.

Example:

	ddm bench --algorithm itm,sweep --threads 1 --runs 10 data/states.csv data/counties.csv`
}

func (c *benchCommand) Validate() error {
	if c.Runs < 1 {
		return errors.New("--runs must be at least 1")
	}
	return cmp.Or(c.parseAlgorithms(), c.matcherFlags.check(), c.extentFiles.check())
}

func (c *benchCommand) parseAlgorithms() error {
	if slices.Equal(c.Algorithm, []string{"all"}) {
		c.Algorithm = strings.Split(algorithmNames(), ",")
	}
	if len(c.Algorithm) == 0 {
		return errors.New("--algorithm is empty")
	}
	c.algorithms = make([]ddm.Algorithm, len(c.Algorithm))
	for i, name := range c.Algorithm {
		var err error
		if c.algorithms[i], err = ddm.ParseAlgorithm(strings.TrimSpace(name)); err != nil {
			return errors.New(reason(err))
		}
	}
	return nil
}

func (c *benchCommand) Run(ctx context.Context, s *session) error {
	p, err := c.open(s, c.Output, c.Closed)
	if err != nil {
		return err
	}
	matchers := make([]*ddm.Matcher, len(c.algorithms))
	for i, algorithm := range c.algorithms {
		matchers[i] = c.matcher(algorithm)
	}
	s.progress.begin("timing", int64(len(matchers))*(int64(c.Runs)+1))
	p.out.shown = nil // rows are few and far between, so the bar steps aside for each
	var result ddm.Sparse
	var pairs int64 // of the first call, which every other must repeat
	header := "algorithm,threads,run,subscriptions,updates,pairs,seconds,prepare,clear,build,scan,collect,scratch_bytes\n"
	for run := range int(c.Runs) + 1 { // run 0 is the warm-up
		for i, m := range matchers {
			measured, err := p.time(ctx, m, &result)
			if err != nil {
				return err
			}
			if run == 0 && i == 0 {
				pairs = result.Pairs()
			}
			if result.Pairs() != pairs {
				return fmt.Errorf("%s found %d pairs and %s found %d, which is a bug", c.algorithms[0], pairs, m.Algorithm, result.Pairs())
			}
			if s.progress.done.Add(1); run == 0 {
				continue
			}
			s.progress.aside(func() { _, err = fmt.Fprintf(p.out, "%s%s,%d,%d,%s\n", header, m.Algorithm, m.Threads, run, measured) })
			if header = ""; err != nil {
				return err
			}
		}
	}
	return s.commit(p.out)
}

// time times one call, and returns its row from the column subscriptions on.
func (p problem) time(ctx context.Context, m *ddm.Matcher, result *ddm.Sparse) (row []byte, err error) {
	runtime.GC()
	start := time.Now()
	err = m.Sparse(ctx, p.subscriptions.Set, p.updates.Set, result)
	elapsed, stats := time.Since(start), m.Stats()
	if _, ok := errors.AsType[*ddm.MemoryError](err); ok {
		size, _, _ := strings.Cut(reason(err), ";")
		return nil, fmt.Errorf("%s; bench stores every pair, so time a part of the files, or use match, which streams", size)
	}
	row = fmt.Appendf(row, "%d,%d,%d", p.subscriptions.Set.Len(), p.updates.Set.Len(), result.Pairs())
	for _, phase := range []time.Duration{elapsed, stats.Prepare, stats.Clear, stats.Build, stats.Scan, stats.Collect} {
		row = fmt.Appendf(row, ",%.9f", phase.Seconds())
	}
	return fmt.Appendf(row, ",%d", stats.ScratchBytes), err
}
