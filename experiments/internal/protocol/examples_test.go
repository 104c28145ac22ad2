//go:build unix

package protocol

import (
	"errors"
	"math"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/parallelddm/parallel-ddm/ddm"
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

func bruteForce(p *Problem) (pairs [][2]int, sum Answer) {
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

func checkExample(t *testing.T, command []string, results ...Result) {
	program, random := Program{Name: "scan", Command: command}, rand.New(rand.NewPCG(1, 2))
	for _, result := range results {
		for _, size := range [][3]int{{1, 200, 190}, {3, 70, 130}, {2, 0, 5}} {
			problem := &Problem{Subscriptions: coarse(random, size[1], size[0]), Updates: coarse(random, size[2], size[0]), Result: result}
			want, sum := bruteForce(problem)
			process, err := program.Start(t.Context(), problem)
			if err != nil {
				t.Fatal(err)
			}
			var got [][2]int
			for _, visit := range []func(int, int){nil, func(s, u int) { got = append(got, [2]int{s, u}) }} {
				if reply, err := process.Call(Request{Visit: visit}); err != nil || reply.Answer != sum || reply.Seconds <= 0 {
					t.Errorf("%s, %v: got %+v, %v; want %+v", result, size, reply, err, sum)
				}
			}
			process.Close()
			if slices.SortFunc(got, func(a, b [2]int) int { return slices.Compare(a[:], b[:]) }); !slices.Equal(got, want) {
				t.Errorf("%s, %v: its %d pairs are not the %d of brute force", result, size, len(got), len(want))
			}
		}
	}
	for _, problem := range []*Problem{{Result: Changes}, {Result: List, Threads: 2}} {
		_, err := program.Start(t.Context(), problem)
		if f, ok := errors.AsType[*Failure](err); !ok || f.Cause != Refused {
			t.Errorf("%+v: got %v, want a refusal", problem, err)
		}
	}
}

func need(t *testing.T, tool string) {
	if _, err := exec.LookPath(tool); err != nil {
		t.Skip(err)
	}
}

func TestPythonExampleAgreesWithBruteForce(t *testing.T) {
	need(t, "python3")
	checkExample(t, []string{"python3", "../../examples/python/scan.py"}, List)
}

func TestCppExampleAgreesWithBruteForce(t *testing.T) {
	need(t, "c++")
	path := filepath.Join(t.TempDir(), "scan")
	if out, err := exec.Command("c++", "-std=c++17", "-Wall", "-Werror", "-o", path, "../../examples/cpp/scan.cpp").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	checkExample(t, []string{path}, List, FreshMatrix, ReusedMatrix)
}
