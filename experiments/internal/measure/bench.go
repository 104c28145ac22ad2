package measure

import (
	"cmp"
	"context"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// A Bench is all that the loop asks of a machine, besides its clock. A simulated host is another one.
type Bench interface {
	// Prepare gives up the memory of earlier runs, and makes the library's matrix resident for so many extents.
	Prepare(ctx context.Context, residentExtents int) error
	// Load makes the input of p, and returns what times the experiment's points on it.
	Load(e Experiment, p record.Point, seed uint64, round int) (bench.Timer, error)
	// Witness matches the input that was loaded last, to check the answers of others.
	Witness(ctx context.Context, algorithm ddm.Algorithm) (record.Measurement, error)
}

// hostBench is the Bench of the machine that the program runs on.
type hostBench struct {
	bench *bench.Bench
	input bench.Input
}

func (h *hostBench) Prepare(ctx context.Context, residentExtents int) error {
	return h.bench.Prepare(ctx, residentExtents)
}

func (h *hostBench) Load(e Experiment, p record.Point, seed uint64, round int) (_ bench.Timer, err error) {
	guests := cmp.Or(e.Guests, new(Guests))
	if h.input, err = bench.Load(p, seed, guests.Workloads...); err != nil {
		return nil, err
	}
	h.bench.StayFor(round)
	if e.Begin != nil {
		return e.Begin(h.bench, h.input), nil
	}
	return func(ctx context.Context, p record.Point) (record.Measurement, error) {
		return h.bench.Run(ctx, bench.Call{Point: p, Input: h.input}, guests.Contenders...)
	}, nil
}

func (h *hostBench) Witness(ctx context.Context, algorithm ddm.Algorithm) (record.Measurement, error) {
	return h.bench.Reference(ctx, algorithm, h.input)
}
