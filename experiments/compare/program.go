package compare

import (
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"slices"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

type program struct {
	protocol.Program
	warmUps func(record.Point) int
}

// call times one match. Unless that is to be cold, one more call follows, to show whether the program has warmed up.
func (p program) call(ctx context.Context, b *bench.Bench, c bench.Call) (record.Measurement, error) {
	timed := p.warmUps(c.Point)
	replies, err := p.ask(ctx, c, problemOf(c), timed+1+min(timed, 1), timed)
	if err != nil {
		return record.Measurement{}, err
	}
	m := measurementOf(replies[timed])
	m.PeakBytes = replies[0].Watched.Risen
	if told := replies[0].PeakBytes; told > 0 {
		m.PeakBytes = told
	}
	if timed > 0 {
		m.Next = replies[timed+1].Seconds
	}
	if other := slices.IndexFunc(replies, func(r protocol.Reply) bool { return r.Answer != replies[timed].Answer }); other >= 0 {
		// One of the two is wrong, and the judge sees only the timed one.
		if want, _ := b.Reference(ctx, ddm.Sweep, c.Input); want.Pairs == m.Pairs && want.Checksum == m.Checksum {
			err = &protocol.Failure{Program: p.Name, Cause: protocol.Wrong, Detail: fmt.Sprintf("its call %d on an input is right, but not its call %d", timed+1, other+1)}
		}
	}
	return m, err
}

// play makes one call for each tick. Only the program knows how much memory it had before it built its index.
func (p program) play(ctx context.Context, _ *bench.Bench, c bench.Call, ticks [][]Move, timed int) (got []protocol.Answer, m record.Measurement, err error) {
	problem := problemOf(c)
	problem.Result, problem.Batch, problem.Ticks = protocol.Changes, len(ticks[0]), 1
	for _, move := range slices.Concat(ticks...) {
		if move.Kind == ddm.Update {
			move.ID += c.Subscriptions.Len()
		}
		problem.Moves = append(append(problem.Moves, float64(move.ID)), move.Bounds...)
	}
	replies, err := p.ask(ctx, c, problem, len(ticks), timed)
	if err != nil {
		return nil, m, err
	}
	for i, reply := range replies {
		if got = append(got, reply.Answer); len(reply.TickSeconds) > 0 {
			replies[i].Seconds = min(reply.Seconds, max(reply.TickSeconds[0], 0))
		}
	}
	m = measurementOf(replies[timed])
	m.Next, m.PeakBytes = replies[len(replies)-1].Seconds, record.NoPeak
	if told := max(replies[timed-1].PeakBytes, replies[timed].PeakBytes); told > 0 {
		m.PeakBytes = told
	}
	return got, m, nil
}

// ask makes the calls in a process of their own, so that none is alive while another contender is timed.
func (p program) ask(ctx context.Context, c bench.Call, problem *protocol.Problem, calls, timed int) ([]protocol.Reply, error) {
	restore := func() {}
	if c.Matrix == record.FreshMatrix {
		_, restore = host.ForgoHugePages() // the process inherits this
	}
	process, err := p.Start(ctx, problem)
	restore()
	defer process.Close()
	replies := make([]protocol.Reply, calls)
	for i := 0; i < calls && err == nil; i++ {
		request := protocol.Request{Watch: i == timed || i == 0 && c.Result != record.Changes}
		if i == timed {
			request.Visit = c.Visit
		}
		call := func() (err error) {
			replies[i], err = process.Call(request)
			return err
		}
		if i == timed && c.Matrix == record.FreshMatrix {
			err = host.Steadily(bench.FreshBytes(c), true, call)
		} else {
			err = call()
		}
	}
	return replies, err
}

func measurementOf(r protocol.Reply) record.Measurement {
	return record.Measurement{
		Pairs: r.Pairs, Checksum: r.Checksum, Seconds: r.Seconds, Build: max(r.BuildSeconds, r.Phases[2], r.LoadSeconds, 0),
		Waited: r.Watched.Waited.Seconds(), CPU: r.Watched.CPU.Seconds(), Summed: r.Watched.Summed,
	}
}

func problemOf(c bench.Call) *protocol.Problem {
	problem := &protocol.Problem{Subscriptions: c.Subscriptions, Updates: c.Updates, Result: protocol.List, Threads: c.Threads}
	switch c.Matrix {
	case record.FreshMatrix:
		problem.Result = protocol.FreshMatrix
	case record.ReusedMatrix:
		problem.Result = protocol.ReusedMatrix
	}
	return problem
}

// digest identifies a command by its words. A word that names a file, such as
// the program or an interpreter's script, counts by that file's bytes.
func digest(command []string) string {
	sum := sha256.New()
	for i, word := range command {
		if i == 0 {
			if path, err := exec.LookPath(word); err == nil {
				word = path
			}
		}
		line := fmt.Sprintf("word %q", word)
		if info, err := os.Stat(word); err == nil && info.Mode().IsRegular() {
			if hash, err := bench.FileDigest(word); err == nil {
				line = "file " + hash
			}
		}
		fmt.Fprintln(sum, line)
	}
	return fmt.Sprintf("%x", sum.Sum(nil))
}
