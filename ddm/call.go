package ddm

import (
	"cmp"
	"context"
	"runtime"

	"github.com/parallelddm/parallel-ddm/ddm/internal/job"
	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
	"github.com/parallelddm/parallel-ddm/ddm/internal/spaces"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// A call is the state behind a Matcher. Every method of Matcher takes the same course:
//
//  1. begin checks the options and the input (validate.go), and rewrites the
//     bounds if an option needs that (prepare.go).
//  2. run clears the result, and gives the algorithm a job, or one for each
//     routing space. Sparse and Stream go through store (limit.go), which
//     watches the memory limit and may have to run again.
//  3. end drops every reference to the caller's memory.
type call struct {
	algorithmName Algorithm
	algorithm     job.Algorithm
	team          parallel.Team
	path          vector.Path
	// parallelFrom is the number of extents from which threads save more time than starting them takes.
	parallelFrom int
	gridCells    int
	frugal       bool // the result has overflowed once

	subscriptions, updates Set // valid and half-open
	validator              validator
	copies                 [2]boundsCopy
	router                 spaces.Router

	job      job.Job
	output   job.Output
	streamer streamer
	clock    job.Clock
}

func newCall() *call { return &call{path: vector.Best(), parallelFrom: 4096} }

// maxThreads keeps an absurd thread count from costing memory.
const maxThreads = 4096

// begin checks the options and the input. If it succeeds, the caller must end the call.
func (m *Matcher) begin(ctx context.Context, subscriptions, updates Set) (*call, error) {
	if m.call == nil {
		m.call = newCall()
	}
	c := m.call
	c.clock.Start()
	if err := cmp.Or(m.checkOptions(), checkShapes(subscriptions, updates)); err != nil {
		return nil, err
	}
	if err := c.useAlgorithm(cmp.Or(m.Algorithm, Sweep)); err != nil {
		return nil, err
	}
	c.team = parallel.Team{Ctx: ctx, Threads: min(cmp.Or(m.Threads, runtime.GOMAXPROCS(0)), maxThreads)}
	if subscriptions.Len()+updates.Len() < c.parallelFrom {
		c.team.Threads = 1
	}
	c.subscriptions, c.updates, c.gridCells, c.frugal = subscriptions, updates, m.GridCells, false
	if err := c.prepare(m.Closed, m.Unfiltered); err != nil {
		c.end()
		return nil, err
	}
	c.clock.Lap(&c.clock.Prepare)
	return c, nil
}

// useAlgorithm keeps the last call's algorithm, and so its scratch memory, if the name is the same.
func (c *call) useAlgorithm(name Algorithm) error {
	if name == c.algorithmName {
		return nil
	}
	r, err := lookUp(name)
	if err != nil {
		return err
	}
	c.algorithmName, c.algorithm = name, r.make()
	c.router.Use(r.make)
	return nil
}

func (c *call) routed() bool { return len(c.subscriptions.Spaces)+len(c.updates.Spaces) > 0 }

// run matches the subscriptions with the given updates, and returns the number of pairs.
func (c *call) run(updates Set, to job.Target) (pairs int64, err error) {
	c.job = job.Job{
		Subscriptions: c.subscriptions.withoutSpaces(), Updates: updates.withoutSpaces(),
		Team: c.team, Writers: c.output.Open(c.team, c.path, to), Path: c.path,
		GridCells: c.gridCells, Routed: c.routed(), Frugal: c.frugal, Clock: &c.clock,
	}
	if filler, ok := c.algorithm.(job.MatrixFiller); !ok || to.Matrix == nil || !filler.FillsMatrix(&c.job) {
		if err := to.Clear(c.team); err != nil {
			return 0, err
		}
	}
	c.clock.Lap(&c.clock.Clear)

	switch {
	case c.subscriptions.Len() == 0 || updates.Len() == 0:
	case c.routed():
		err = c.router.Match(&c.job, updates.Spaces, c.algorithm, c.parallelFrom)
	default:
		err = c.job.Run(c.algorithm)
	}
	if err = cmp.Or(err, c.team.Ctx.Err()); err != nil {
		return 0, err
	}
	return c.output.Pairs(), nil
}

func (c *call) end() {
	c.subscriptions, c.updates, c.team = Set{}, Set{}, parallel.Team{}
	c.job.Release()
	c.output.Release()
}

func (c *call) scratchBytes() int64 {
	total := c.router.Bytes() + c.output.Bytes() + c.streamer.bytes() + memory.Bytes(c.copies[0].bounds) + memory.Bytes(c.copies[1].bounds)
	if c.algorithm != nil {
		total += c.algorithm.Bytes()
	}
	return total
}
