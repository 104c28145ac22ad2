package suite

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/ddm/workload"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/harness"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/problem"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/raw"
)

// Cases returns the cases of a run, in the order of the tables. They depend on its format version,
// on the library's kernels, and on whether it is a quick run, which is a hundred times smaller.
func Cases(m raw.Manifest) []Case {
	c := catalogue(m)
	if c.Version == 1 {
		return slices.Concat(c.static(), c.scaling(), c.baselines(), c.dynamic(), c.files())
	}
	return slices.Concat(c.static(), c.scaling(), c.baselines(), c.dynamic(), c.ticks(), c.latency(), c.files())
}

// Select returns the cases that any pattern matches, or all if there is none.
// A pattern is a suite, or a case with or without its suite, and may hold the wildcards of path.Match.
func Select(cases []Case, patterns ...string) ([]Case, error) {
	chosen := map[string]bool{}
	for _, pattern := range patterns {
		found := false
		for _, c := range cases {
			for _, name := range append(strings.Split(c.Name, "/"), c.Name) {
				if ok, _ := path.Match(pattern, name); ok {
					chosen[c.Name], found = true, true
				}
			}
		}
		if !found {
			return nil, fmt.Errorf("no suite or case matches %q; --list names them", pattern)
		}
	}
	return slices.DeleteFunc(slices.Clone(cases), func(c Case) bool { return len(patterns) > 0 && !chosen[c.Name] }), nil
}

type catalogue raw.Manifest

const (
	standard = 500_000 // the paper's largest N
	// manyRounds is for the main ratios. A shared host's speed changes within seconds, so the median of a few calls is unreliable.
	manyRounds = 21
)

func (c catalogue) size(extents int) int {
	if c.Quick {
		return max(extents/200*2, 2)
	}
	return extents
}

func (c catalogue) generated(spec workload.Spec, shapes ...problem.Shape) *Input {
	spec.Extents, spec.Seed = c.size(spec.Extents), 1
	spec.Alpha = min(spec.Alpha, float64(spec.Extents)/5)
	in := &Input{Make: func() (*problem.Problem, error) { return problem.Generate(spec, shapes...) }}
	if len(shapes) == 0 {
		in.Expected = spec.ExpectedPairs()
	}
	return in
}

func (c catalogue) uniform(extents, dims int, alpha float64, shapes ...problem.Shape) *Input {
	return c.generated(workload.Spec{Extents: extents, Dims: dims, Alpha: alpha}, shapes...)
}

// inGo is a program of package worker, on one thread.
func inGo(name, program string, input *Input, settings ...string) Entry {
	return Entry{Name: name, Tool: harness.Go, Threads: 1, Input: input, Settings: append([]string{"program=" + program}, settings...)}
}

// ours is an algorithm of package ddm.
func ours(name, algorithm string, input *Input, settings ...string) Entry {
	return inGo(name, "library", input, append(settings, "algorithm="+algorithm)...)
}

// portableSuffix ends the name of a contender that stands beside the same one with assembly.
const portableSuffix = ", pure Go"

func (e Entry) portable() Entry {
	e.Name, e.Tool = e.Name+portableSuffix, harness.PureGo
	return e
}

func (e Entry) onTwoThreads() Entry {
	e.Name, e.Threads = e.Name+", 2 threads", 2
	return e
}

// IsPortable reports whether a contender is the pure Go twin of another in its case.
func IsPortable(contender string) bool { return strings.HasSuffix(contender, portableSuffix) }
