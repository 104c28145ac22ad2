package report

import (
	"cmp"
	"math"
	"strings"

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
	ours, theirs           timing
	ourFigure, theirFigure float64
	value, low, high       float64 // low and high are from the extreme calls
	beyond                 string  // ">" or "<" if the other was cut off, so that the value is only a bound
	verdict                verdict
}

func (r result) judge(target suite.Target) outcome {
	nan := math.NaN()
	o := outcome{Target: target, ourFigure: nan, theirFigure: nan, value: nan, low: nan, high: nan}
	if target.Against == suite.FastestPeer {
		o.theirs.Status = raw.Skipped // until a peer is found that ran
	}
	peerSkipped := false
	for _, t := range r.timings {
		switch rival := t.peer && target.Against == suite.FastestPeer; {
		case t.Contender == target.Of:
			o.ours = t
		case rival && t.Status == raw.Skipped:
			peerSkipped = true
		case t.Contender == target.Against, rival && (o.theirs.Status == raw.Skipped || o.figure(t) < o.figure(o.theirs)):
			o.theirs, o.Against = t, t.Contender
		}
	}
	if o.ours.Status == raw.OK && o.theirs.Status != raw.Skipped {
		o.measure()
	}
	if o.Measure == suite.ColdSpeedup && o.ours.Status == raw.OK && o.ours.cold <= suite.BriefCall {
		o.Rule = ""
	}
	holds := o.Rule == suite.Finishes || o.Rule == suite.AtLeast && o.value >= o.Bound || o.Rule == suite.AtMost && o.value <= o.Bound
	switch {
	case o.Rule == "":
	case o.ours.Status == raw.CutOff:
		o.verdict = missed
	case math.IsNaN(o.value), holds && peerSkipped, !holds && o.theirs.Status == raw.CutOff:
		o.verdict = incomplete
	case holds:
		o.verdict = met
	default:
		o.verdict = missed
	}
	return o
}

func (o outcome) figure(t timing) float64 {
	switch o.Measure {
	case suite.ColdSpeedup:
		return t.cold
	case suite.MemoryRatio:
		return cmp.Or(float64(t.PeakBytes), math.NaN()) // 0 if the system does not tell
	case suite.Scratch:
		return float64(t.ScratchBytes) / float64(t.Subscriptions+t.Updates)
	case suite.WorstTick:
		return t.WorstTickSeconds / t.MedianTickSeconds
	case suite.Allocations:
		return float64(t.Allocations)
	}
	return t.Seconds
}

func (o outcome) isSpeedup() bool {
	return o.Measure == suite.Speedup || o.Measure == suite.ColdSpeedup
}

func (o *outcome) measure() {
	if o.ourFigure = o.figure(o.ours); o.Against == "" {
		o.value = o.ourFigure
		return
	}
	above, below, beyond := o.ours, o.theirs, "<"
	if o.isSpeedup() {
		above, below, beyond = o.theirs, o.ours, ">"
	}
	o.theirFigure, o.value = o.figure(o.theirs), o.figure(above)/o.figure(below)
	if o.Measure == suite.Speedup || o.Measure == suite.TimeRatio {
		o.low, o.high = above.least/below.most, above.most/below.least
	}
	if o.theirs.Status == raw.CutOff {
		o.beyond = beyond
	}
}

func (o outcome) subject() string {
	return strings.TrimSuffix(string(o.Measure)+": "+o.Of+" against "+o.Against, " against ")
}

func (o outcome) shown() string { return cmp.Or(o.beyond+short(o.value), "none") }

func (o outcome) bound() string {
	if o.Rule == "" || o.Rule == suite.Finishes {
		return ""
	}
	return rounded(o.Bound, 5)
}

func (o outcome) required() string { return strings.TrimSpace(string(o.Rule) + " " + o.bound()) }
