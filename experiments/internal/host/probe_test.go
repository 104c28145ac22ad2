package host

import (
	"errors"
	"strings"
	"testing"

	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// reported returns a host whose cores have the given number of consecutive CPUs each.
func reported(cores, threads int) record.Host {
	h := record.Host{Cores: cores, LogicalCPUs: cores * threads, Topology: make([][]int, cores)}
	for cpu := range h.LogicalCPUs {
		h.Topology[cpu/threads] = append(h.Topology[cpu/threads], cpu)
	}
	return h
}

// A slowdown makes up how much longer the loop takes on CPU a while b is busy.
type slowdown func(a, b, round int) float64

// onCores is a machine on which each CPU stays on the given core.
func onCores(core func(cpu int) int) slowdown {
	return func(a, b, _ int) float64 {
		if core(a) == core(b) {
			return 1.9
		}
		return 1.05
	}
}

func TestTheProbesDecision(t *testing.T) {
	inTwos, apart := onCores(func(cpu int) int { return cpu / 2 }), onCores(func(cpu int) int { return cpu })
	// firstRounds follows one machine for some rounds, and then another.
	firstRounds := func(rounds int, first, then slowdown) slowdown {
		return func(a, b, round int) float64 {
			if round < rounds {
				return first(a, b, round)
			}
			return then(a, b, round)
		}
	}
	always := func(ratio float64) slowdown { return func(int, int, int) float64 { return ratio } }
	for name, c := range map[string]struct {
		host      record.Host
		slowdown  slowdown
		disturbed int
		want      record.ProbeOutcome
		reason    string
	}{
		"true hyperthreads":            {reported(4, 2), inTwos, 0, record.ProbeBorneOut, "siblings slow each other"},
		"true cores":                   {reported(2, 1), apart, 0, record.ProbeBorneOut, "no CPUs are reported as siblings"},
		"a few stray rounds":           {reported(4, 2), firstRounds(3, always(5), inTwos), 3, record.ProbeBorneOut, ""},
		"invented siblings":            {reported(4, 2), apart, 0, record.ProbeContradicted, "CPUs 0 and 1 are reported as siblings, but a loop on one takes 1.05"},
		"hidden siblings":              {reported(2, 1), inTwos, 0, record.ProbeContradicted, "separate cores, but a loop on one takes 1.90"},
		"hidden siblings, far apart":   {reported(64, 1), onCores(func(cpu int) int { return cpu % 32 }), 0, record.ProbeContradicted, "CPUs 0 and 32"},
		"small cores shown as threads": {reported(12, 2), onCores(func(cpu int) int { return max(cpu/2, 2*cpu-24) }), 0, record.ProbeContradicted, "CPUs 22 and 23"},
		"CPUs that wander":             {reported(4, 2), firstRounds(4, apart, inTwos), 0, record.ProbeUnclear, "1.05 to 1.90"},
		"neither":                      {reported(2, 1), always(1.3), 0, record.ProbeUnclear, "neither"},
		"faster in company":            {reported(2, 1), always(0.6), 0, record.ProbeUnclear, "neither"},
		"a busy host":                  {reported(4, 2), apart, 4, record.ProbeUnclear, "other work"},
		"one CPU":                      {reported(1, 1), nil, 0, record.ProbeNotRun, "only one"},
		"no topology":                  {record.Host{Cores: 4, LogicalCPUs: 8}, nil, 0, record.ProbeNotRun, "does not say"},
	} {
		rounds := map[[2]int]int{}
		got := probe(c.host, func(cpus [2]int) (probeRound, error) {
			round := rounds[cpus]
			rounds[cpus]++
			return probeRound{0.004, 0.004 * c.slowdown(cpus[0], cpus[1], round), round < c.disturbed}, nil
		})
		if got.Outcome != c.want || !strings.Contains(got.Reason, c.reason) || len(got.Pairs) != len(rounds) || len(rounds) > 22 {
			t.Errorf("%s: %s because %s, from %d pairs; want %s and %q", name, got.Outcome, got.Reason, len(got.Pairs), c.want, c.reason)
		}
	}
	refused := probe(reported(2, 1), func([2]int) (probeRound, error) { return probeRound{}, errors.New("not permitted") })
	if refused.Outcome != record.ProbeNotRun || !strings.Contains(refused.Reason, "not permitted") {
		t.Errorf("without pinning: %+v", refused)
	}
}

func TestADisturbedProbeIsTriedAgainAFewTimes(t *testing.T) {
	for noisyRounds, want := range map[int]record.ProbeOutcome{probeRounds: record.ProbeBorneOut, probeTries * probeRounds: record.ProbeUnclear} {
		rounds := 0
		got := probePatiently(reported(2, 1), func([2]int) (probeRound, error) {
			rounds++
			return probeRound{alone: 1, together: 1, disturbed: rounds <= noisyRounds}, nil
		}, 0)
		if got.Outcome != want {
			t.Errorf("after %d noisy rounds: %s, want %s", noisyRounds, got.Outcome, want)
		}
	}
}
