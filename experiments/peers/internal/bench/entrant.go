package bench

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/harness"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/raw"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/suite"
)

// coldCallBytes is more memory than a usual cold call touches.
const coldCallBytes = 256 << 20

// An entrant is a contender with a value for each knob, in a process of its own.
type entrant struct {
	suite.Entry
	path    string // of its program
	input   *input
	steady  bool  // as Runner.Steady
	values  []int // for each knob, an index into its values
	process *protocol.Process
	rows    []raw.Row
	best    float64 // seconds of its quickest call, or +Inf if it was cut off
	behind  bool    // it is a peer that is far slower than another
}

func (e *entrant) setting() []string {
	var words []string
	for i, knob := range e.Knobs {
		words = append(words, knob.Name+"="+knob.Values[e.values[i]])
	}
	return words
}

// patience is for a contender that hangs where it cannot cut itself off, as in loading or checking.
const patience = 5 * longest * time.Second

func (e *entrant) start(ctx context.Context, self string) (err error) {
	settings := slices.Concat(e.Settings, e.setting(), []string{fmt.Sprint("pairs=", e.input.pairs())})
	line, env := append([]string{e.path}, settings...), []string{harness.Environment}
	switch e.Kind {
	case suite.Go:
		line = append([]string{self, WorkerArgument, "program=" + e.Program}, settings...)
		env = []string{fmt.Sprint("GOMAXPROCS=", e.Threads)}
	case suite.Portable:
		line = append(line, "program="+e.Program, "path=purego")
		env = []string{fmt.Sprint("GOMAXPROCS=", e.Threads)}
	case suite.Crate:
		line = append(line, "program="+e.Program)
	case suite.Command:
		line = append([]string{self, WorkerArgument, "program=command", "out=" + e.input.files.out, "--", e.path},
			e.input.files.commandLine(e.Entry)...)
		env = nil
	}
	problem := e.input.problem.Problem
	problem.Result, problem.Threads = cmp.Or(e.Result, protocol.List), e.Threads
	if problem.Batch > 0 {
		problem.Result = protocol.Changes
	}
	e.best = math.Inf(1)
	e.process, err = protocol.Program{Name: e.Name, Command: line, Env: env, Limit: patience}.Start(ctx, &problem)
	return err
}

// call makes one call, checks its answer and records it.
func (e *entrant) call(ctx context.Context, stage raw.Stage, limit float64) error {
	reply, err := e.process.Call(protocol.Request{CutOff: limit})
	if err != nil {
		return err
	}
	row := raw.Row{Contender: e.Name, Setting: strings.Join(e.setting(), " "), Stage: stage, Call: int64(len(e.rows)),
		Status: raw.OK, Moves: int64(e.input.problem.Batch), Seconds: reply.Seconds, Phases: reply.Phases,
		PeakBytes: reply.PeakBytes, ScratchBytes: reply.ScratchBytes, Allocations: reply.Allocations}
	row.Dims, row.Subscriptions, row.Updates = e.input.sizes()
	row.Ticks, row.LoadSeconds = int64(e.input.problem.Ticks), reply.LoadSeconds
	if reply.CutOff {
		row.Status, row.Seconds = raw.CutOff, limit
		e.rows, e.best = append(e.rows, row), math.Inf(1)
		return nil
	}
	if ticks := reply.TickSeconds; len(ticks) > 0 { // the checking between ticks does not count
		row.Seconds, row.MedianTickSeconds = floats.Sum(ticks), stats.Median(ticks).Value
		row.WorstTickSeconds, row.WorstTick = floats.Max(ticks), int64(1+floats.MaxIdx(ticks))
	}
	if e.Kind == suite.Command {
		if reply.Answer, err = e.input.files.answer(ctx, e.Entry, e.path); err != nil {
			return err
		}
	}
	if row.Pairs = reply.Pairs; e.Kind != suite.Yardstick {
		row.Checksum, err = fmt.Sprintf("%016x", reply.Checksum), e.input.verify(e.Name, row.Call, reply.Answer)
	}
	e.rows, e.best = append(e.rows, row), min(e.best, row.Seconds)
	return err
}

func (e *entrant) cutOff() bool { return math.IsInf(e.best, 1) }

// coldCall starts the entrant and makes its first call.
func (e *entrant) coldCall(ctx context.Context, self string, limit float64) error {
	if err := e.start(ctx, self); err != nil {
		return err
	}
	if e.steady && e.input.problem.Batch == 0 && e.Kind != suite.Command {
		return host.Steadily(coldCallBytes, false, func() error { return e.call(ctx, raw.Cold, limit) })
	}
	return e.call(ctx, raw.Cold, limit)
}

// trial is coldCall. When tuning, more calls follow one that is too noisy alone.
func (e *entrant) trial(ctx context.Context, self string, limit float64) error {
	err := e.coldCall(ctx, self, limit)
	for err == nil && len(e.Knobs) > 0 && e.input.problem.Batch == 0 && !e.cutOff() && e.noisy() {
		err = e.call(ctx, raw.Tuning, longest)
	}
	return err
}

// noisy holds for a few quick calls, and for a first call whose time depends on the page faults of a large result.
func (e *entrant) noisy() bool {
	const enough, most, manyPairs = 0.03, 4, 1e7 // seconds and calls
	calls := len(e.rows)
	return calls < most && e.best*float64(calls) < enough || calls == 1 && e.input.pairs() > manyPairs
}
