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

// rampingCores models cores that run at half speed after idling, until they have been busy for
// ramp seconds. CPUs 2k and 2k+1 share a core, and the loop takes 6 ms there at full speed.
func rampingCores(ramp float64) func(cpus [2]int) (probeRound, error) {
	return func(cpus [2]int) (probeRound, error) {
		busy := 0.0 // every round finds the core idle
		return loopTimer(func(cpus [2]int, together bool) loopTime {
			work := 0.006
			if together && cpus[0]/2 == cpus[1]/2 {
				work *= 2
			}
			slowly := min(work, max(0, ramp-busy)/2)
			busy += work + slowly
			return loopTime{seconds: work + slowly}
		}).round(cpus)
	}
}

func TestACoreThatIsSlowAtFirstDoesNotMisleadTheProbe(t *testing.T) {
	for milliseconds := range 100 { // a Ryzen 3950X is reported to take 16
		cores := rampingCores(float64(milliseconds) / 1000)
		if got := probe(reported(16, 2), cores); got.Outcome != record.ProbeBorneOut {
			t.Errorf("true siblings, slow for %d ms: %s because %s", milliseconds, got.Outcome, got.Reason)
		}
		if got := probe(reported(32, 1), cores); got.Outcome != record.ProbeContradicted {
			t.Errorf("hidden siblings, slow for %d ms: %s because %s", milliseconds, got.Outcome, got.Reason)
		}
	}
}

func TestAClockThatNeverSettlesLeavesTheProbeUnclear(t *testing.T) {
	loops := 0
	wavering := loopTimer(func(_ [2]int, together bool) loopTime {
		if !together {
			loops++
		}
		return loopTime{seconds: 0.006 * float64(1+loops%2)}
	})
	if got := probe(reported(2, 2), wavering.round); got.Outcome != record.ProbeUnclear || !strings.Contains(got.Reason, "clock speed") {
		t.Errorf("%s because %s", got.Outcome, got.Reason)
	}
}

func TestADisturbedProbeIsTriedAgainAFewTimes(t *testing.T) {
	const spoilt = strayRounds + 1 // rounds, after which a try is given up
	for noisyRounds, want := range map[int]struct {
		outcome record.ProbeOutcome
		rounds  int
	}{
		strayRounds:           {record.ProbeBorneOut, probeRounds},
		probeTries*spoilt - 1: {record.ProbeBorneOut, (probeTries-1)*spoilt + probeRounds},
		probeTries * spoilt:   {record.ProbeUnclear, probeTries * spoilt},
	} {
		rounds := 0
		got := probePatiently(reported(2, 1), func([2]int) (probeRound, error) {
			rounds++
			return probeRound{alone: 1, together: 1, disturbed: rounds <= noisyRounds}, nil
		}, 0)
		if got.Outcome != want.outcome || rounds != want.rounds {
			t.Errorf("after %d noisy rounds: %s in %d rounds, want %+v", noisyRounds, got.Outcome, rounds, want)
		}
	}
}
