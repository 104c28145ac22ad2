package compare

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// A Contender is one way to match. A name has lower-case letters, digits and hyphens.
type Contender struct {
	name, kind string // the kind is empty for one of the project's own
	function   Func
	command    []string
}

// Algorithms returns the project's own contenders: those of [ddm.Algorithms], and
// published-bf, published-sbm and published-itm, which give only a matrix in one
// dimension. The name "all" stands for all that suit the comparison.
func Algorithms(names ...string) []Contender {
	var contenders []Contender
	for _, name := range names {
		contenders = append(contenders, Contender{name: name})
	}
	return contenders
}

// Function makes a contender of a Go function.
func Function(name string, match Func) Contender {
	return Contender{name: name, kind: bench.Function, function: match}
}

// Program makes a contender of a program that speaks the protocol of
// docs/protocol.md. The command is its path and arguments, for no shell.
func Program(name string, command ...string) Contender {
	return Contender{name: name, kind: bench.Program, command: command}
}

const allAlgorithms = "all"

func algorithmNames() []string {
	var names []string
	for _, c := range bench.Entrants() {
		names = append(names, c.Name)
	}
	return names
}

// resolve returns the entries for the table of contenders that c stands for.
func (p *plan) resolve(c Contender) ([]bench.Entrant, error) {
	if c.kind == "" {
		own := slices.DeleteFunc(bench.Entrants(), func(own bench.Entrant) bool { return c.name != own.Name && c.name != allAlgorithms })
		if len(own) == 0 {
			return nil, fmt.Errorf("unknown algorithm %q: choose from %s, or %s", c.name, strings.Join(algorithmNames(), ", "), allAlgorithms)
		}
		for i := range own {
			own[i].Match = level(own[i].Match)
		}
		return own, nil
	}
	switch {
	case !regexp.MustCompile(`^[a-z0-9][a-z0-9-]{0,39}$`).MatchString(c.name):
		return nil, fmt.Errorf("the name of a %s has up to 40 lower-case letters, digits and hyphens, and no hyphen first: got %q", c.kind, c.name)
	case c.name == allAlgorithms || slices.Contains(algorithmNames(), c.name):
		return nil, fmt.Errorf("%s is the name of one of the project's algorithms; give the %s another, such as my-%[1]s", c.name, c.kind)
	case c.function == nil && len(c.command) == 0:
		return nil, fmt.Errorf("the %s %s is empty", c.kind, c.name)
	}
	guest := bench.Entrant{Contender: record.Contender{Name: c.name, Kind: c.kind, Command: c.command, LimitSeconds: p.Timeout.Seconds()}}
	j := &judge{name: c.name, dir: p.Dir, limit: p.Timeout}
	if c.kind == bench.Function {
		j.match = (&function{name: c.name, match: c.function, limit: p.Timeout}).call
		guest.Match = level(j.checked)
	} else {
		j.match, j.isProgram = program{Name: c.name, Command: c.command, Limit: p.Timeout}.call, true
		guest.Match, guest.SHA256 = j.checked, digest(c.command)
	}
	p.judges = append(p.judges, j)
	return []bench.Entrant{guest}, nil
}

type matchFunc = func(context.Context, *bench.Bench, bench.Call) (record.Measurement, error)

// level gives a contender in this process what a program has. A program starts
// anew for each input, so unless the run is to be cold it gets an untimed call
// first, which also trains the processor on that very input. And it may store
// its pairs in any order.
func level(match matchFunc) matchFunc {
	return func(ctx context.Context, b *bench.Bench, c bench.Call) (record.Measurement, error) {
		c.AnyOrder = true
		if c.Matrix != record.FreshMatrix {
			if m, err := match(ctx, b, c); err != nil {
				return m, err
			}
		}
		return match(ctx, b, c)
	}
}
