package report

import (
	"math"

	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/raw"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/suite"
)

// A verdict says whether a target is met. It is empty where there is no rule.
type verdict string

const (
	met        verdict = "yes"
	missed     verdict = "no"
	incomplete verdict = "incomplete" // a contender that could change the answer gave no time
)

// An outcome is a target with its measured value. What is unknown is NaN.
type outcome struct {
	suite.Target
	ours, theirs     float64
	value, low, high float64 // low and high are from the extreme calls
	beyond           string  // ">" or "<" if the other was cut off, so that the value is only a bound
	verdict          verdict
}

// fastestPeer also reports whether a peer was skipped.
func (r result) fastestPeer(seconds func(timing) float64) (fastest timing, partial bool) {
	fastest.Contender, fastest.Status = suite.FastestPeer, raw.Skipped
	for _, t := range r.timings {
		switch {
		case !t.peer:
		case t.Status == raw.Skipped:
			partial = true
		case fastest.Status == raw.Skipped || seconds(t) < seconds(fastest):
			fastest = t
		}
	}
	return fastest, partial
}

func (r result) judge(target suite.Target) outcome {
	nan := math.NaN()
	o := outcome{Target: target, ours: nan, theirs: nan, value: nan, low: nan, high: nan}
	figure := figureOf(target.Measure)
	ours, partial := r.timing(target.Of), false
	var theirs timing
	if target.Against == suite.FastestPeer {
		theirs, partial = r.fastestPeer(figure)
		o.Against = theirs.Contender
	} else if target.Against != "" {
		theirs = r.timing(target.Against)
	}
	if ours.Status == raw.OK && theirs.Status != raw.Skipped {
		o.measure(ours, theirs, figure)
	}

	if target.Measure == suite.ColdSpeedup && ours.Status == raw.OK && ours.cold <= suite.BriefCall {
		o.Rule, o.Bound = "", 0
		return o
	}

	holds := target.Rule == suite.Finishes || target.Rule == suite.AtLeast && o.value >= target.Bound ||
		target.Rule == suite.AtMost && o.value <= target.Bound
	switch {
	case target.Rule == "":
	case ours.Status == raw.CutOff:
		o.verdict = missed
	case math.IsNaN(o.value), holds && partial, !holds && theirs.Status == raw.CutOff:
		o.verdict = incomplete
	case holds:
		o.verdict = met
	default:
		o.verdict = missed
	}
	return o
}

func figureOf(measure suite.Measure) func(timing) float64 {
	return func(t timing) float64 {
		switch measure {
		case suite.ColdSpeedup:
			return t.cold
		case suite.MemoryRatio:
			if t.PeakBytes == 0 {
				return math.NaN() // the system does not tell
			}
			return float64(t.PeakBytes)
		case suite.Scratch:
			return float64(t.ScratchBytes) / float64(t.Subscriptions+t.Updates)
		case suite.WorstTick:
			return t.WorstTickSeconds / t.MedianTickSeconds
		case suite.Allocations:
			return float64(t.Allocations)
		}
		return t.Seconds
	}
}

func (o *outcome) measure(ours, theirs timing, figure func(timing) float64) {
	if o.ours = figure(ours); o.Against == "" {
		o.value = o.ours
		return
	}
	o.theirs = figure(theirs)
	o.value, o.beyond = o.ours/o.theirs, "<"
	switch o.Measure {
	case suite.Speedup:
		o.low, o.high = theirs.least/ours.most, theirs.most/ours.least
		fallthrough
	case suite.ColdSpeedup:
		o.value, o.beyond = o.theirs/o.ours, ">"
	case suite.TimeRatio:
		o.low, o.high = ours.least/theirs.most, ours.most/theirs.least
	}
	if theirs.Status != raw.CutOff {
		o.beyond = ""
	}
}
