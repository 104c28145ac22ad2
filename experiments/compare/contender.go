package compare

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/internal/contender"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/internal/tick"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// A Contender is one way to match. A name has lower-case letters, digits and hyphens.
type Contender struct {
	name, kind string // the kind is empty for one of the project's own
	function   Func
	tracker    Tracker
	command    []string
}

// Algorithms returns the project's own contenders: those of [ddm.Algorithms], and
// published-bf, published-sbm and published-itm, which give only a matrix in one
// dimension. For [Changes] there are dynamic, two-trees and from-scratch.
// The name "all" stands for all that suit the comparison.
func Algorithms(names ...string) []Contender {
	return list.Map(names, func(name string) Contender { return Contender{name: name} })
}

// Function makes a contender of a Go function.
func Function(name string, match Func) Contender {
	return Contender{name: name, kind: bench.Function, function: match}
}

// Moving makes a contender of a Go function that follows moving regions. It takes part where the result is [Changes].
func Moving(name string, track Tracker) Contender {
	return Contender{name: name, kind: bench.Function, tracker: track}
}

// Program makes a contender of a program that speaks the protocol of
// docs/protocol.md. The command is its path and arguments, for no shell.
func Program(name string, command ...string) Contender {
	return Contender{name: name, kind: bench.Program, command: command}
}

// A guest is a function or a program that takes part in a plan. The files
// function.go and program.go call it, and judge.go holds its answers against the library's.
type guest struct {
	Contender
	*plan
	outputs []*Output // of a function, which keeps them as the library keeps its result
	example string    // of a wrong pair; there is one for each guest
}

const allAlgorithms = "all"

func namesOf(entrants []bench.Entrant) []string {
	return list.Map(entrants, func(e bench.Entrant) string { return e.Name })
}

// resolve returns the entries for the table of contenders that c stands for.
func (p *plan) resolve(c Contender) ([]bench.Entrant, error) {
	switch {
	case c.kind == "":
		return p.own(c.name)
	case !regexp.MustCompile(`^[a-z0-9][a-z0-9-]{0,39}$`).MatchString(c.name):
		return nil, fmt.Errorf("the name of a %s has up to 40 lower-case letters, digits and hyphens, and no hyphen first: got %q", c.kind, c.name)
	case c.name == allAlgorithms || slices.Contains(namesOf(bench.Entrants()), c.name) && c.name != string(ddm.PSBM): // users had that name before the library did
		return nil, fmt.Errorf("%s is the name of one of the project's algorithms; give the %s another, such as my-%[1]s", c.name, c.kind)
	case c.function == nil && c.tracker == nil && len(c.command) == 0:
		return nil, fmt.Errorf("the %s %s is empty", c.kind, c.name)
	}
	g, e := &guest{Contender: c, plan: p}, bench.Entrant{Contender: record.Contender{
		Name: c.name, Kind: c.kind, Command: c.command, LimitSeconds: p.Timeout.Seconds(), Serial: slices.Contains(p.Serial, c.name),
	}}
	switch {
	case c.kind == bench.Program && p.Result == Changes:
		e.Match, e.SHA256 = p.ticking(g.play, 1), digest(c.command)
	case c.kind == bench.Program:
		e.Match, e.SHA256 = g.checked, digest(c.command)
	case (c.tracker != nil) != (p.Result == Changes):
		fmt.Fprintf(p.messages, "Note: %s is left out. A function gives changes if compare.Moving made it, and the other results if compare.Function did.\n", c.name)
		return nil, nil
	case c.tracker != nil:
		e.Match = p.ticking(inProcess(g.load), 0)
	default:
		e.Match = p.level(g.checked)
	}
	p.guests = append(p.guests, g)
	return []bench.Entrant{e}, nil
}

// own returns those of the project's contenders that the name stands for, and that give the kind of result.
func (p *plan) own(name string) (named []bench.Entrant, err error) {
	all := list.Map(bench.Entrants(), func(e bench.Entrant) bench.Entrant {
		return bench.Entrant{Contender: e.Contender, Match: p.level(e.Match)}
	})
	if p.Result == Changes {
		all = p.movers()
	}
	for _, e := range all {
		e.Serial = !contender.Named(e.Name).Parallel
		if name == allAlgorithms && slices.ContainsFunc(p.Contenders, func(c Contender) bool { return c.name == e.Name && c.kind != "" }) {
			fmt.Fprintf(p.messages, "Note: %s is your own contender, so the project's of that name is left out.\n", e.Name)
		} else if name == allAlgorithms || name == e.Name {
			named = append(named, e)
		}
	}
	if len(named) == 0 {
		err = fmt.Errorf("unknown algorithm %q for the result %s: choose from %s, or %s", name, p.Result, strings.Join(namesOf(all), ", "), allAlgorithms)
	}
	return named, err
}

type matchFunc = func(context.Context, *bench.Bench, bench.Call) (record.Measurement, error)

// warmUps returns the number of untimed calls before a timed one, or of ticks that are made and undone.
func (p *plan) warmUps() int {
	switch {
	case p.WarmUps > 0 || p.Result == FreshMatrix: // the paper times a cold call
		return p.WarmUps
	case p.Result == Changes:
		return tick.WarmUps
	}
	return 1
}

// level gives a contender in this process what a program has. A program starts anew for each
// input, so its first call shows the memory that it needs. The untimed calls also train the
// processor on that very input. And it may store its pairs in any order.
func (p *plan) level(match matchFunc) matchFunc {
	return func(ctx context.Context, b *bench.Bench, c bench.Call) (record.Measurement, error) {
		b.Forget()
		c.AnyOrder, c.Peak = true, true
		m, err := match(ctx, b, c)
		peak := m.PeakBytes
		c.Peak = false
		for i := 0; i < p.warmUps() && err == nil; i++ {
			m, err = match(ctx, b, c)
		}
		m.PeakBytes = peak
		return m, err
	}
}
