// Package problem makes the benchmark's inputs.
package problem

import (
	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
)

// A Problem is two sets to match, and perhaps moves to apply to them.
type Problem struct {
	protocol.Problem
	// Expected is the mean number of pairs where a closed form gives it, else 0. Contenders are not told.
	Expected float64
}

func of(subscriptions, updates ddm.Set) *Problem {
	return &Problem{Problem: protocol.Problem{Subscriptions: subscriptions, Updates: updates}}
}
