package compare

import (
	"bufio"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
	"github.com/parallelddm/parallel-ddm/experiments/internal/tick"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// rematch finds all pairs after each tick, and compares them with those before it.
func rematch(subscriptions, updates ddm.Set, _ int) func([]Move) ddm.Changes[int] {
	all := func() map[ddm.Pair[int]]bool {
		pairs := map[ddm.Pair[int]]bool{}
		eachPair(subscriptions, updates, func(s, u int) { pairs[ddm.Pair[int]{Subscription: s, Update: u}] = true })
		return pairs
	}
	before := all()
	return func(moves []Move) (changes ddm.Changes[int]) {
		for _, m := range moves {
			copy(map[ddm.Kind]ddm.Set{ddm.Subscription: subscriptions, ddm.Update: updates}[m.Kind].Extent(m.ID), m.Bounds)
		}
		after := all()
		for pair := range after {
			if !before[pair] {
				changes.Began = append(changes.Began, pair)
			}
			delete(before, pair)
		}
		for pair := range before {
			changes.Ended = append(changes.Ended, pair)
		}
		before = after
		return changes
	}
}

// playTicks replies with checksums and tick_seconds, as the peers do. If it is forgetful, no pair ever ends.
func playTicks(requests *bufio.Reader, p *protocol.Problem, forgetful bool) {
	apply := rematch(p.Subscriptions, p.Updates, 1)
	fmt.Println("{}")
	for batch := range slices.Chunk(p.Moves, p.Batch*p.MoveSize()) {
		if _, err := requests.ReadString('\n'); err != nil {
			return
		}
		var moves []Move
		for m := range slices.Chunk(batch, p.MoveSize()) {
			move := Move{Kind: ddm.Subscription, ID: int(m[0]), Bounds: m[1:]}
			if move.ID >= p.Subscriptions.Len() {
				move.Kind, move.ID = ddm.Update, move.ID-p.Subscriptions.Len()
			}
			moves = append(moves, move)
		}
		changes := apply(moves)
		if forgetful {
			changes.Ended = nil
		}
		sum := tick.Sum(changes)
		fmt.Printf("{\"seconds\": 2e-7, \"tick_seconds\": [1e-7], \"load_seconds\": 3, \"pairs\": %d, \"checksum\": %d}\n", sum.Pairs, sum.Checksum)
	}
}

func TestEveryTickOfEveryKindOfContenderIsChecked(t *testing.T) {
	// It mixes up the two lists in its second tick alone, which is not the timed one.
	confused := func(s, u ddm.Set, threads int) func([]Move) ddm.Changes[int] {
		apply, ticks := rematch(s, u, threads), 0
		return func(moves []Move) ddm.Changes[int] {
			changes := apply(moves)
			if ticks++; ticks == 2 {
				changes.Began, changes.Ended = changes.Ended, changes.Began
			}
			return changes
		}
	}
	scripts := t.TempDir()
	o := small(t)
	o.Result, o.Moved, o.Runs, o.WarmUps = Changes, []float64{0.1, 1}, 1, 1
	o.Contenders = append(Algorithms("all"), Moving("rematch", rematch), Moving("confused", confused), Function("static", naive),
		Moving("panics", func(_, _ ddm.Set, _ int) func([]Move) ddm.Changes[int] { return nil }),
		playing(t, "program", filepath.Join(scripts, "a"), "right"), playing(t, "forgetful", filepath.Join(scripts, "b"), "forgetful"))
	got := measureOnly(t, o)
	if !errors.Is(got.err, ErrFailed) || !strings.Contains(got.messages, "static is left out") || got.description.Baseline != record.FromScratch {
		t.Fatalf("got %v, against %s\n%s", got.err, got.description.Baseline, got.messages)
	}
	for _, name := range []string{record.DynamicMatcher, record.TwoTrees, record.FromScratch, "rematch", "program"} {
		rows := got.of(name, record.OK)
		if len(rows) != 2 || rows[0].Events == 0 || rows[0].Events == rows[1].Events || name == "program" && (rows[0].Seconds != 1e-7 || rows[0].Build != 3) {
			t.Errorf("%s: got %+v", name, rows)
		}
	}
	for name, reason := range map[string]string{"confused": "tick 2 are the right number", "forgetful": "tick 1 are", "panics": "crashed: panic"} {
		if rows := got.of(name, record.Failed); len(rows) != 2 || !strings.Contains(rows[0].Reason, reason) {
			t.Errorf("%s: got %+v, want %q", name, rows, reason)
		}
	}
}
