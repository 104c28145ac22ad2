package host

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// A loop that keeps a core's multipliers busy takes about twice as long when a
// hyperthread runs it too. On a separate core it loses only some clock speed.
const (
	sharedFrom   = 1.4 // the least slowdown that means one core
	separateUpTo = 1.2 // the greatest that means two
	probeRounds  = 15
	// strayRounds of a pair may differ from the rest. With more, the two CPUs
	// are not in a fixed place, or other work is in the way.
	strayRounds = probeRounds / 5
	// probedCores keeps the probe to a few seconds on a large machine.
	probedCores = 8
	probeTries  = 3
	// A core that has idled is slow at first: a Ryzen 3950X is reported to take 16 ms to reach its clock.
	warmUpSeconds = 0.02
)

// A loopTimer times the loop on the first of two CPUs, together with a copy on the second or alone.
type loopTimer func(cpus [2]int, together bool) loopTime

type loopTime struct {
	seconds   float64
	disturbed bool // other work took over a tenth of a CPU that ran the loop
	err       error
}

// A probeRound is the loop's time on one CPU, without and with a copy on another.
type probeRound struct {
	alone, together float64
	disturbed       bool // by other work, or by a clock speed that would not settle
}

// round warms both CPUs, and then times the loop alone, together, and alone again.
// If the two times alone differ, the clock speed changed in between, and it tries again.
func (timeLoop loopTimer) round(cpus [2]int) (round probeRound, err error) {
	for warm := 0.0; warm < warmUpSeconds; {
		loop := timeLoop(cpus, true)
		if loop.err != nil {
			return round, loop.err
		}
		warm += loop.seconds
	}
	before := timeLoop(cpus, false)
	for range probeTries {
		together, after := timeLoop(cpus, true), timeLoop(cpus, false)
		steady := max(before.seconds, after.seconds) <= separateUpTo*min(before.seconds, after.seconds)
		round = probeRound{(before.seconds + after.seconds) / 2, together.seconds, !steady || before.disturbed || together.disturbed || after.disturbed}
		if err = errors.Join(before.err, together.err, after.err); steady || err != nil {
			break
		}
		before = after
	}
	return round, err
}

// Probe tests the topology of h by experiment.
func Probe(h record.Host) record.Probe {
	return probePatiently(h, loopTimer(timeLoop).round, time.Second)
}

// probePatiently tries an unclear probe again, since one noisy moment is enough to spoil it.
func probePatiently(h record.Host, timeRound func(cpus [2]int) (probeRound, error), pause time.Duration) record.Probe {
	result := probe(h, timeRound)
	for try := 1; try < probeTries && result.Outcome == record.ProbeUnclear; try++ {
		time.Sleep(pause)
		result = probe(h, timeRound)
	}
	return result
}

func probe(h record.Host, timeRound func(cpus [2]int) (probeRound, error)) record.Probe {
	switch {
	case len(h.Topology) == 0:
		return record.Probe{Outcome: record.ProbeNotRun, Reason: "the system does not say which logical CPUs share a core"}
	case h.LogicalCPUs < 2:
		return record.Probe{Outcome: record.ProbeNotRun, Reason: "only one logical CPU can be used"}
	}
	pairs := pairsToProbe(h)
	disturbed := make([]int, len(pairs))
	for range probeRounds { // the pairs take turns, so that a burst of other work costs each only a round
		for i := range pairs {
			round, err := timeRound(pairs[i].CPUs)
			if err != nil {
				return record.Probe{Outcome: record.ProbeNotRun, Reason: fmt.Sprintf("threads cannot be pinned (%v)", err)}
			}
			pairs[i].Alone, pairs[i].Together = append(pairs[i].Alone, round.alone), append(pairs[i].Together, round.together)
			if round.disturbed {
				disturbed[i]++
			}
		}
		if slices.Max(disturbed) > strayRounds { // no further round could change this outcome
			return record.Probe{Outcome: record.ProbeUnclear, Reason: "other work was running during the probe, or the clock speed kept changing", Pairs: pairs}
		}
	}
	outcome, reason := judge(pairs)
	return record.Probe{Outcome: outcome, Reason: reason, Pairs: pairs}
}

// pairsToProbe returns the pairs that the pinning experiment uses, and for a
// sample of cores each core's own siblings, and that core beside the first.
func pairsToProbe(h record.Host) (pairs []record.ProbePair) {
	add := func(cpus []int, siblings bool) {
		if len(cpus) > 1 && cpus[0] != cpus[1] && !slices.ContainsFunc(pairs, func(p record.ProbePair) bool { return p.CPUs == [2]int(cpus) }) {
			pairs = append(pairs, record.ProbePair{CPUs: [2]int(cpus), Siblings: siblings})
		}
	}
	placements, cores := Placements(h), h.Topology
	add(placements[record.OneCore], true)
	add(placements[record.TwoCores], false)
	// A hidden sibling of the first CPU is usually the next one, or the one half way along.
	sample := []int{min(1, len(cores)-1), len(cores) - 1}
	for k := range probedCores {
		sample = append(sample, k*len(cores)/probedCores)
	}
	for _, i := range sample {
		add(cores[i], true)
		add([]int{cores[0][0], cores[i][0]}, false)
	}
	return pairs
}

// Slowdowns returns each round's time together over its time alone, in ascending order.
func Slowdowns(p record.ProbePair) []float64 {
	ratios := floats.DivTo(make([]float64, len(p.Alone)), p.Together, p.Alone)
	slices.Sort(ratios)
	return ratios
}

// judge finds the topology contradicted if any pair clearly behaves against it,
// and borne out if every pair clearly behaves as reported.
func judge(pairs []record.ProbePair) (outcome record.ProbeOutcome, reason string) {
	outcome = record.ProbeBorneOut
	reason = "no CPUs are reported as siblings, and none of those tried slow each other down"
	if slices.ContainsFunc(pairs, func(p record.ProbePair) bool { return p.Siblings }) {
		reason = "of the CPUs tried, those reported as siblings slow each other down, and no others do"
	}
	for _, p := range pairs {
		ratios := Slowdowns(p)
		low, median, high := ratios[strayRounds], ratios[len(ratios)/2], ratios[len(ratios)-1-strayRounds]
		shared, separate := low >= sharedFrom, high <= separateUpTo && low >= 1/separateUpTo
		reported := fmt.Sprintf("CPUs %d and %d are reported as separate cores", p.CPUs[0], p.CPUs[1])
		if p.Siblings {
			reported = fmt.Sprintf("CPUs %d and %d are reported as siblings", p.CPUs[0], p.CPUs[1])
		}
		switch {
		case shared && !p.Siblings, separate && p.Siblings:
			return record.ProbeContradicted, fmt.Sprintf("%s, but a loop on one takes %.2f times as long when the other is busy", reported, median)
		case !shared && !separate && outcome == record.ProbeBorneOut:
			outcome = record.ProbeUnclear
			reason = fmt.Sprintf("%s, and a loop on one takes %.2f to %.2f times as long when the other is busy, which fits neither one core nor two", reported, low, high)
		}
	}
	return outcome, reason
}
