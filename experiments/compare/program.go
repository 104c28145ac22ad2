package compare

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"slices"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// callProgram times one match.
func (g *guest) callProgram(ctx context.Context, b *bench.Bench, c bench.Call) (record.Measurement, error) {
	timed := g.warmUps()
	got, m, err := g.play(ctx, b, c, nil, timed)
	if other := slices.IndexFunc(got, func(a protocol.Answer) bool { return a != got[timed] }); other >= 0 {
		// One of the two is wrong, and the judge sees only the timed one.
		if want, _ := b.Reference(ctx, ddm.Sweep, c.Input); answerOf(want) == got[timed] {
			err = protocol.Fail(protocol.Wrong, "its call %d on an input is right, but not its call %d", timed+1, other+1)
		}
	}
	return m, err
}

// play makes a call for each tick, or the same call again and again if there are no ticks.
// Unless the timed call is to be cold, more follow it, to show whether the program has warmed up.
func (g *guest) play(ctx context.Context, _ *bench.Bench, c bench.Call, ticks [][]Move, timed int) ([]protocol.Answer, record.Measurement, error) {
	replies, err := g.ask(ctx, c, g.problemOf(c, ticks), max(len(ticks), timed+1+min(timed, 1)), timed)
	if err != nil {
		return nil, record.Measurement{}, err
	}
	r, first := replies[timed], replies[0]
	m := record.Measurement{
		Pairs: r.Pairs, Checksum: r.Checksum, Seconds: r.Seconds, Build: max(r.BuildSeconds, r.Phases[2], r.LoadSeconds, 0),
		PeakBytes: cmp.Or(max(first.PeakBytes, 0), first.Watched.Risen), Waited: r.Watched.Waited.Seconds(), CPU: r.Watched.CPU.Seconds(),
	}
	if r.Watched.Summed {
		m.Summed = r.Pairs
	}
	if timed > 0 {
		m.Next = replies[len(replies)-1].Seconds
	}
	if ticks != nil { // only the program knows how much memory it had before it built its index
		m.PeakBytes = cmp.Or(max(replies[timed-1].PeakBytes, r.PeakBytes, 0), record.NoPeak)
	}
	return list.Map(replies, func(r protocol.Reply) protocol.Answer { return r.Answer }), m, nil
}

// ask makes the calls in a process of their own, so that none is alive while another contender is timed.
func (g *guest) ask(ctx context.Context, c bench.Call, problem *protocol.Problem, calls, timed int) ([]protocol.Reply, error) {
	restore := func() {}
	if c.Matrix == record.FreshMatrix {
		_, restore = host.ForgoHugePages() // the process inherits this
	}
	process, err := protocol.Program{Name: g.name, Command: g.command, Limit: g.Timeout}.Start(ctx, problem)
	restore()
	defer process.Close()
	replies := make([]protocol.Reply, calls)
	for i := 0; i < calls && err == nil; i++ {
		reply, request := &replies[i], protocol.Request{Watch: i == timed || i == 0 && c.Result != record.Changes}
		if i == timed {
			request.Visit = c.Visit
		}
		call := func() (err error) {
			*reply, err = process.Call(request)
			return err
		}
		if i == timed && c.Matrix == record.FreshMatrix {
			err = host.Steadily(bench.FreshBytes(c), true, call)
		} else if err = call(); c.Result == record.Changes && len(reply.TickSeconds) > 0 {
			reply.Seconds = min(reply.Seconds, max(reply.TickSeconds[0], 0))
		}
	}
	return replies, err
}

func (g *guest) problemOf(c bench.Call, ticks [][]Move) *protocol.Problem {
	problem := &protocol.Problem{Subscriptions: c.Subscriptions, Updates: c.Updates, Result: protocol.Result(g.Result), Threads: c.Threads}
	for _, move := range slices.Concat(ticks...) {
		if move.Kind == ddm.Update {
			move.ID += c.Subscriptions.Len()
		}
		problem.Moves, problem.Batch, problem.Ticks = append(append(problem.Moves, float64(move.ID)), move.Bounds...), len(ticks[0]), 1
	}
	return problem
}

// digest identifies a command by its words. A word that names a file, such as
// the program or an interpreter's script, counts by that file's bytes.
func digest(command []string) string {
	sum := sha256.New()
	for i, word := range command {
		if path, err := exec.LookPath(word); i == 0 && err == nil {
			word = path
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
