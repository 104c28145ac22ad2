package bench

import (
	"fmt"
	"math"

	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/problem"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/suite"
)

// An input is a suite.Input once made, with the answers that contenders have given for it.
type input struct {
	problem *problem.Problem
	files   *bedFiles // for commands, whose problem is empty
	answers map[int64]firstAnswer
}

// A firstAnswer is the one that later contenders must repeat.
type firstAnswer struct {
	name string
	protocol.Answer
}

func newInput(from *suite.Input, folder string) (in *input, err error) {
	in = &input{problem: new(problem.Problem), answers: map[int64]firstAnswer{}}
	if from.Make != nil {
		in.problem, err = from.Make()
	} else {
		in.files, err = newBEDFiles(from, folder)
	}
	return in, err
}

func (in *input) sizes() (dims, subscriptions, updates int64) {
	if in.files != nil {
		return 1, int64(len(in.files.lines[0])), int64(len(in.files.lines[1]))
	}
	p := in.problem
	return int64(p.Subscriptions.Dims), int64(p.Subscriptions.Len()), int64(p.Updates.Len())
}

// pairs returns the number of pairs, or 0 before any contender has answered.
func (in *input) pairs() int64 { return in.answers[0].Pairs }

// verify compares an answer with the first one given, and with the expected number of pairs where that is known.
func (in *input) verify(name string, call int64, answer protocol.Answer) error {
	if in.problem.Batch == 0 {
		call = 0 // without moves, every call has the same answer
	}
	first, known := in.answers[call]
	if known && first.Answer != answer {
		return fmt.Errorf("found %d pairs with checksum %016x, but %s found %d with %016x",
			answer.Pairs, answer.Checksum, first.name, first.Pairs, first.Checksum)
	}
	if want := in.problem.Expected; want > 0 && math.Abs(float64(answer.Pairs)-want) > 6*math.Sqrt(want)+want/50 {
		return fmt.Errorf("found %d pairs where about %.0f are expected", answer.Pairs, want)
	}
	if !known {
		in.answers[call] = firstAnswer{name, answer}
	}
	return nil
}
