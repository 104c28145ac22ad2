// Package bench measures the cases of package suite.
package bench

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"runtime"
	"runtime/debug"
	"slices"

	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/harness"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/problem"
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
	Programs  map[harness.Tool]*harness.Program
	Order     *rand.Rand // draws the order of each round
	Rounds    int        // if set, the number of warm calls wherever the input allows it
	Available int64      // the bytes that a case may need; 0 is no limit
	Steady    bool       // gives the cold call of every static match memory that was freed just before
}

// A contest is a case being measured.
type contest struct {
	*Runner
	suite.Case
	folder      string // for the files of commands
	inputs      map[*suite.Input]*input
	entrants    []*entrant
	fastestPeer float64
	rows        []raw.Row // of contenders that were skipped, and settings that lost
}

// An input is a suite.Input once made.
type input struct {
	problem *problem.Problem
	files   *bedFiles // for commands, whose problem is empty
	pairs   int64     // as the first contender found, so that the others can size their output
}

// Run measures a case. It is an error if two contenders disagree on the pairs.
func (r *Runner) Run(ctx context.Context, c suite.Case) ([]raw.Row, error) {
	folder, err := os.MkdirTemp("", "peers")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	t := contest{Runner: r, Case: c, folder: folder, inputs: map[*suite.Input]*input{}, fastestPeer: math.Inf(1)}
	for i := 0; err == nil && i < len(c.Contenders); i++ {
		err = t.enter(ctx, c.Contenders[i])
	}
	if err == nil && !c.ColdOnly {
		err = t.interleave(ctx)
	}
	for _, e := range t.entrants {
		e.process.Close()
		t.rows = append(t.rows, e.rows...)
	}
	return t.rows, errors.Join(err, c.Agree(t.rows))
}

// input makes an input when its first contender enters.
func (t *contest) input(from *suite.Input) (in *input, err error) {
	if in = t.inputs[from]; in != nil {
		return in, nil
	}
	in = &input{problem: new(problem.Problem)}
	if from.Make != nil {
		in.problem, err = from.Make()
	} else {
		in.files, err = newBEDFiles(from, t.folder)
	}
	if err == nil {
		t.inputs[from] = in
	}
	debug.FreeOSMemory() // now, so that it does not happen beside a call
	return in, err
}

// enter tunes a contender and makes its cold call, or records why it is skipped.
func (t *contest) enter(ctx context.Context, c suite.Entry) error {
	skip := func(why string) error {
		t.rows = append(t.rows, raw.Row{Case: t.Name, Contender: c.Name, Stage: raw.Cold, Status: raw.Skipped, Note: why})
		return nil
	}
	if t.Available > 0 && t.Memory > t.Available {
		return skip(fmt.Sprintf("needs %.1f GB of free memory", float64(t.Memory)/1e9))
	}
	if c.Threads > runtime.NumCPU() {
		return skip(fmt.Sprintf("needs %d CPUs", c.Threads))
	}
	e, err := entrant{Entry: c, contest: t}, t.Programs[c.Tool].Err
	if err == nil {
		e.input, err = t.input(c.Input)
	}
	if missing, ok := errors.AsType[*harness.MissingError](err); ok {
		return skip(missing.Error())
	} else if err != nil {
		return err
	}

	limit, toBeat := float64(longest), math.Inf(1)
	if c.Peer {
		limit, toBeat = min(laterPeer*max(t.fastestPeer, 1), firstPeer), t.fastestPeer
	}
	winner, losers, err := tune(ctx, e, limit, toBeat)
	t.entrants, t.rows = append(t.entrants, winner), append(t.rows, losers...)
	if c.Peer {
		t.fastestPeer = min(t.fastestPeer, winner.best)
	}
	if t.ColdOnly {
		winner.process.Close()
	}
	return err
}

// interleave makes the warm calls, and then the further cold ones: in each round one for every entrant, in a new random order.
func (t *contest) interleave(ctx context.Context) error {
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
	for round := 0; round < rounds && (t.Runner.Rounds > 0 || round < enoughRounds || spent <= caseTime); round++ {
		for _, e := range t.shuffled(running) {
			if err := e.call(ctx, raw.Warm, longest); err != nil {
				return err
			}
			spent += e.rows[len(e.rows)-1].Seconds
		}
		running = slices.DeleteFunc(running, func(e *entrant) bool { return e.behind || e.cutOff() })
	}
	for range t.ColdRounds {
		for _, e := range t.shuffled(running) {
			if err := e.coldCall(ctx, longest); err != nil {
				return err
			}
		}
	}
	return nil
}

func (t *contest) shuffled(entrants []*entrant) []*entrant {
	t.Order.Shuffle(len(entrants), func(i, j int) { entrants[i], entrants[j] = entrants[j], entrants[i] })
	return entrants
}
