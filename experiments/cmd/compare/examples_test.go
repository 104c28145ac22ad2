package main

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
)

// coarse draws extents on a small grid, so that many share or touch a bound. Some are points, and some unbounded.
func coarse(random *rand.Rand, extents, dims int) ddm.Set {
	set := ddm.Set{Dims: dims}
	for range extents * dims {
		low := float64(random.IntN(12))
		high := low + float64(random.IntN(5))
		switch random.IntN(20) {
		case 0:
			low = math.Inf(-1)
		case 1:
			high = math.Inf(1)
		}
		set.Bounds = append(set.Bounds, low, high)
	}
	return set
}

func bruteForce(p *protocol.Problem) (pairs [][2]int, sum protocol.Answer) {
	for s := range p.Subscriptions.Len() {
		for u := range p.Updates.Len() {
			a, b, overlap := p.Subscriptions.Extent(s), p.Updates.Extent(u), true
			for k := 0; k < len(a); k += 2 {
				overlap = overlap && a[k] < b[k+1] && b[k] < a[k+1]
			}
			if overlap {
				pairs = append(pairs, [2]int{s, u})
				sum.Add(s, u)
			}
		}
	}
	return pairs, sum
}

// checkExample holds a program against brute force, and has it refuse what it cannot do.
func checkExample(t *testing.T, command []string, results ...protocol.Result) {
	program, random := protocol.Program{Name: "scan", Command: command}, rand.New(rand.NewPCG(1, 2))
	for _, result := range results {
		for _, size := range [][3]int{{1, 200, 190}, {3, 70, 130}, {2, 0, 5}} {
			problem := &protocol.Problem{Subscriptions: coarse(random, size[1], size[0]), Updates: coarse(random, size[2], size[0]), Result: result}
			want, sum := bruteForce(problem)
			process, err := program.Start(t.Context(), problem)
			if err != nil {
				t.Fatal(err)
			}
			var got [][2]int
			for _, visit := range []func(int, int){nil, func(s, u int) { got = append(got, [2]int{s, u}) }} {
				if reply, err := process.Call(protocol.Request{Visit: visit}); err != nil || reply.Answer != sum || reply.Seconds <= 0 {
					t.Errorf("%s, %v: got %+v, %v; want %+v", result, size, reply, err, sum)
				}
			}
			process.Close()
			if slices.SortFunc(got, func(a, b [2]int) int { return slices.Compare(a[:], b[:]) }); !slices.Equal(got, want) {
				t.Errorf("%s, %v: its %d pairs are not the %d of brute force", result, size, len(got), len(want))
			}
		}
	}
	for _, problem := range []*protocol.Problem{{Result: protocol.Changes}, {Result: protocol.List, Threads: 2}} {
		_, err := program.Start(t.Context(), problem)
		if f, ok := errors.AsType[*protocol.Failure](err); !ok || f.Cause != protocol.Refused {
			t.Errorf("%+v: got %v, want a refusal", problem, err)
		}
	}
}
