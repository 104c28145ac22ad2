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
	contest *contest
	input   *input
	values  []int // for each knob, an index into its values
	process *protocol.Process
	calls   int64 // that its process has made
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

// coldCall starts the entrant in a new process, and makes the first call.
func (e *entrant) coldCall(ctx context.Context, limit float64) (err error) {
	path := e.contest.Programs[e.Tool].Path
	program := protocol.Program{Name: e.Name, Limit: patience}
	if files := e.input.files; files != nil {
		program.Command = append([]string{e.contest.Programs[harness.Go].Path, "program=command", "out=" + files.output(), "--", path}, files.arguments(e.Entry)...)
	} else {
		program.Command = slices.Concat([]string{path}, e.Settings, e.setting(), []string{fmt.Sprint("pairs=", e.input.pairs), "tool=" + string(e.Tool)})
		program.Env = []string{harness.Environment, fmt.Sprint("GOMAXPROCS=", e.Threads)}
	}
	problem := *e.input.problem
	problem.Result, problem.Threads = cmp.Or(e.Result, protocol.List), e.Threads
	if problem.Batch > 0 {
		problem.Result = protocol.Changes
	}
	e.process.Close()
	e.calls, e.best = 0, math.Inf(1)
	if e.process, err = program.Start(ctx, &problem); err != nil {
		return err
	}
	if e.contest.Steady && problem.Batch == 0 && e.input.files == nil {
		return host.Steadily(coldCallBytes, false, func() error { return e.call(ctx, raw.Cold, limit) })
	}
	return e.call(ctx, raw.Cold, limit)
}

// call makes one call, records it, and checks the number of pairs where a closed form gives its mean.
func (e *entrant) call(ctx context.Context, stage raw.Stage, limit float64) error {
	reply, err := e.process.Call(protocol.Request{CutOff: limit})
	if err != nil {
		return err
	}
	p, files := e.input.problem, e.input.files
	row := raw.Row{Case: e.contest.Name, Contender: e.Name, Setting: strings.Join(e.setting(), " "), Stage: stage, Call: e.calls, Status: raw.OK,
		Dims: int64(p.Subscriptions.Dims), Subscriptions: int64(p.Subscriptions.Len()), Updates: int64(p.Updates.Len()),
		Moves: int64(p.Batch), Ticks: int64(p.Ticks), Seconds: reply.Seconds, LoadSeconds: reply.LoadSeconds, Phases: reply.Phases,
		PeakBytes: reply.PeakBytes, ScratchBytes: reply.ScratchBytes, Allocations: reply.Allocations}
	e.calls++
	if files != nil {
		row.Dims, row.Subscriptions, row.Updates = 1, int64(len(files.lines[0])), int64(len(files.lines[1]))
	}
	if reply.CutOff {
		row.Status, row.Seconds = raw.CutOff, limit
		e.rows, e.best = append(e.rows, row), math.Inf(1)
		return nil
	}
	if ticks := reply.TickSeconds; len(ticks) > 0 { // the checking between ticks does not count
		row.Seconds, row.MedianTickSeconds = floats.Sum(ticks), stats.Median(ticks).Value
		row.WorstTickSeconds, row.WorstTick = floats.Max(ticks), int64(1+floats.MaxIdx(ticks))
	}
	if files != nil {
		if reply.Answer, err = files.answer(ctx, e.Entry, e.contest.Programs[e.Tool].Path); err != nil {
			return err
		}
	}
	if row.Pairs = reply.Pairs; !e.Yardstick {
		row.Checksum, e.input.pairs = fmt.Sprintf("%016x", reply.Checksum), cmp.Or(e.input.pairs, reply.Pairs)
		if want := e.Input.Expected; want > 0 && math.Abs(float64(row.Pairs)-want) > 6*math.Sqrt(want)+want/50 {
			return fmt.Errorf("%s found %d pairs where about %.0f are expected", e.Name, row.Pairs, want)
		}
	}
	e.rows, e.best = append(e.rows, row), min(e.best, row.Seconds)
	return nil
}

func (e *entrant) cutOff() bool { return math.IsInf(e.best, 1) }

// trial is coldCall. When tuning, more calls follow one that is too noisy alone.
func (e *entrant) trial(ctx context.Context, limit float64) error {
	err := e.coldCall(ctx, limit)
	for err == nil && len(e.Knobs) > 0 && e.input.problem.Batch == 0 && !e.cutOff() && e.noisy() {
		err = e.call(ctx, raw.Tuning, longest)
	}
	return err
}

// noisy holds for a few quick calls, and for a first call whose time depends on the page faults of a large result.
func (e *entrant) noisy() bool {
	const enough, most, manyPairs = 0.03, 4, 1e7 // seconds and calls
	return e.calls < most && e.best*float64(e.calls) < enough || e.calls == 1 && e.input.pairs > manyPairs
}
