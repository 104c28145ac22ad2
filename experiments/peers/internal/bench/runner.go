// Package bench measures the cases of package suite.
package bench

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"

	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/harness"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/raw"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/suite"
)

// Limits, in seconds.
const (
	longest    = 60  // for any call
	firstPeer  = 10  // for the cold call of a case's first peer
	laterPeer  = 1.5 // for that of the others, or this many times the fastest so far if that is more
	roundsTime = 1   // for all the warm calls of a case that sets no number of rounds, unless that gives too few
	caseTime   = 25  // for the warm calls of any case, once it has had enoughRounds
)

const (
	farBehind                = 3 // a peer this many times slower than another gets one warm call
	fewestRounds, mostRounds = 3, 21
	enoughRounds             = 5
)

// A Runner measures cases, one at a time.
type Runner struct {
	// Rounds, if set, is the number of warm calls wherever the input allows it.
	Rounds int
	// Available is the memory that a case may need, in bytes. 0 is no limit.
	Available int64
	// Steady gives the cold call of every static match memory that was freed just before.
	Steady bool

	self, work, cache string
	tools             map[string]*tool
	random            *rand.Rand
}

// New returns a Runner, which must be closed. It keeps compiled peers in the user's cache folder, if it can.
func New() (*Runner, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	work, err := os.MkdirTemp("", "peers")
	if err != nil {
		return nil, err
	}
	cache, err := os.UserCacheDir()
	if cache = filepath.Join(cache, "parallel-ddm-peers"); err != nil || os.MkdirAll(cache, 0o777) != nil {
		cache = work
	}
	return &Runner{self: self, work: work, cache: cache, tools: map[string]*tool{}, random: rand.New(rand.NewPCG(1, 1))}, nil
}

// Close removes the Runner's temporary files.
func (r *Runner) Close() error { return os.RemoveAll(r.work) }

// A contest is a case being measured.
type contest struct {
	*Runner
	suite.Case
	inputs      map[*suite.Input]*input
	entrants    []*entrant
	fastestPeer float64
	rows        []raw.Row // of contenders that were skipped, and settings that lost
}

// Run measures a case. It is an error if two contenders disagree on the pairs.
func (r *Runner) Run(ctx context.Context, c suite.Case) ([]raw.Row, error) {
	t := contest{Runner: r, Case: c, inputs: map[*suite.Input]*input{}, fastestPeer: math.Inf(1)}
	defer func() {
		for _, e := range t.entrants {
			e.process.Close()
		}
	}()
	for _, contender := range c.Contenders {
		if err := t.enter(ctx, contender); err != nil {
			return nil, fmt.Errorf("%s: %w", c.Name, named(contender.Name, err))
		}
	}
	for _, stage := range []func(context.Context) error{t.interleave, t.restart} {
		if err := stage(ctx); err != nil {
			return nil, fmt.Errorf("%s: %w", c.Name, err)
		}
	}
	for _, e := range t.entrants {
		t.rows = append(t.rows, e.rows...)
	}
	for i := range t.rows {
		t.rows[i].Case = c.Name
	}
	return t.rows, nil
}

// named puts a contender's name before an error, unless it is there.
func named(contender string, err error) error {
	if _, ok := errors.AsType[*protocol.Failure](err); ok {
		return err
	}
	return fmt.Errorf("%s: %w", contender, err)
}

// enter tunes a contender and makes its cold call, or records why it is skipped.
func (t *contest) enter(ctx context.Context, c suite.Entry) error {
	skip := func(why string) error {
		t.rows = append(t.rows, raw.Row{Contender: c.Name, Stage: raw.Cold, Status: raw.Skipped, Note: why})
		return nil
	}
	if t.Available > 0 && t.Memory > t.Available {
		return skip(fmt.Sprintf("needs %.1f GB of free memory", float64(t.Memory)/1e9))
	}
	if c.Threads > runtime.NumCPU() {
		return skip(fmt.Sprintf("needs %d CPUs", c.Threads))
	}
	path, err := t.tools[toolName(c)].path, t.tools[toolName(c)].err
	in := t.inputs[c.Input]
	if err == nil && in == nil {
		in, err = newInput(c.Input, t.work)
		debug.FreeOSMemory() // now, so that it does not happen beside a call
	}
	if missing, ok := errors.AsType[*harness.MissingError](err); ok {
		return skip(missing.Error())
	} else if err != nil {
		return err
	}
	t.inputs[c.Input] = in

	limit, toBeat := float64(longest), math.Inf(1)
	if c.Peer {
		limit, toBeat = min(laterPeer*max(t.fastestPeer, 1), firstPeer), t.fastestPeer
	}
	winner, losers, err := tune(ctx, t.self, entrant{Entry: c, path: path, input: in, steady: t.Steady}, limit, toBeat)
	t.entrants, t.rows = append(t.entrants, winner), append(t.rows, losers...)
	if c.Peer {
		t.fastestPeer = min(t.fastestPeer, winner.best)
	}
	if t.ColdOnly {
		winner.process.Close()
	}
	return err
}

// interleave makes the warm calls: in each round one for every entrant, in a new random order.
func (t *contest) interleave(ctx context.Context) error {
	if t.ColdOnly {
		return nil
	}
	running := slices.DeleteFunc(slices.Clone(t.entrants), (*entrant).cutOff)
	roundTime, moving := 0.0, false
	for _, e := range running {
		if e.behind = e.Peer && e.best > farBehind*t.fastestPeer; !e.behind {
			roundTime += e.best
		}
		moving = moving || e.input.problem.Batch > 0
	}
	rounds := t.Case.Rounds
	if rounds == 0 {
		rounds = int(min(max(roundsTime/roundTime, fewestRounds), mostRounds))
	}
	if asked := t.Runner.Rounds; asked > 0 && (!moving || asked < rounds) {
		rounds = asked
	}
	spent := 0.0
	for round := range rounds {
		if t.Runner.Rounds == 0 && round >= enoughRounds && spent > caseTime {
			break
		}
		t.random.Shuffle(len(running), func(i, j int) { running[i], running[j] = running[j], running[i] })
		for _, e := range running {
			if err := e.call(ctx, raw.Warm, longest); err != nil {
				return named(e.Name, err)
			}
			spent += e.rows[len(e.rows)-1].Seconds
		}
		running = slices.DeleteFunc(running, func(e *entrant) bool { return e.behind || e.cutOff() })
	}
	return nil
}

// restart makes more cold calls, in rounds like the warm ones.
func (t *contest) restart(ctx context.Context) error {
	running := slices.DeleteFunc(slices.Clone(t.entrants), func(e *entrant) bool { return e.behind || e.cutOff() })
	for range t.ColdRounds {
		t.random.Shuffle(len(running), func(i, j int) { running[i], running[j] = running[j], running[i] })
		for _, e := range running {
			e.process.Close()
			again := *e
			again.rows = nil
			err := again.coldCall(ctx, t.self, longest)
			if e.process, e.rows = again.process, append(e.rows, again.rows...); err != nil {
				return named(e.Name, err)
			}
		}
	}
	return nil
}
