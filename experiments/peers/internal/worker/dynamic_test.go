package worker

import (
	"slices"
	"testing"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/ddm/workload"
	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/problem"
)

// The reference matches from scratch after each tick. The change in the sum of the pairs' hashes is what began less what ended.
func TestTicksGiveTheChangesOfMatchingFromScratch(t *testing.T) {
	const calls, ticksPerCall, moves = 2, 3, 40
	p, err := problem.Generate(workload.Spec{Extents: 400, Dims: 2, Alpha: 4}, problem.Ticking(calls, ticksPerCall, moves))
	if err != nil {
		t.Fatal(err)
	}
	c, err := dynamic(t.Context(), settings{}, p)
	if err != nil {
		t.Fatal(err)
	}
	bounds, split := slices.Concat(p.Subscriptions.Bounds, p.Updates.Bounds), len(p.Subscriptions.Bounds)
	sum := func() uint64 {
		var pairs ddm.Sparse
		var all protocol.Answer
		matcher := ddm.Matcher{Algorithm: ddm.BF}
		if err := matcher.Sparse(t.Context(), ddm.Set{Dims: 2, Bounds: bounds[:split]}, ddm.Set{Dims: 2, Bounds: bounds[split:]}, &pairs); err != nil {
			t.Fatal(err)
		}
		for subscription, update := range pairs.All() {
			all.Add(subscription, update)
		}
		return all.Checksum
	}
	for call := range slices.Chunk(p.Moves, p.Batch*p.MoveSize()) {
		var want uint64
		for tick := range slices.Chunk(call, moves*p.MoveSize()) {
			before := sum()
			for move := range slices.Chunk(tick, p.MoveSize()) {
				copy(bounds[4*int(move[0]):], move[1:])
			}
			want = want*golden + sum() - before
		}
		reply, err := c.call()
		if c.check(&reply); err != nil || reply.Checksum != want || reply.Pairs == 0 || len(reply.TickSeconds) != ticksPerCall {
			t.Fatalf("got %+v, %v; want checksum %d", reply, err, want)
		}
	}
	if _, err := c.call(); err == nil {
		t.Error("a call was made without moves")
	}
}

func TestWorkerRefusesToStandInForAnotherBuild(t *testing.T) {
	for tool, accepted := range map[string]bool{"go": true, "purego": ddm.VectorPath() == "purego"} {
		if _, err := newTask(t.Context(), []string{"program=library", "tool=" + tool}, new(protocol.Problem)); (err == nil) != accepted {
			t.Errorf("tool %s: error %v", tool, err)
		}
	}
}
