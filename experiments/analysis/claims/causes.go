package claims

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/internal/contender"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// A Cause says why the published ITM loses or wins, from the experiment that changes one thing at a time.
type Cause struct {
	// Answer names the cause in a few sentences. It is empty if the run does not show the cause.
	Answer string
	// Evidence gives the run's numbers, and is never empty. It may quote a step or a command in backticks.
	Evidence string
}

// Step says what a step of the causes experiment or of the ladder changes. It is empty for any other name.
func Step(name string) string {
	return map[string]string{
		record.StepPublished:     "the paper's design, on a matrix fresh from the system",
		record.StepRowPerUpdate:  "the matrix is transposed, so that one of ITM's queries writes along a row and not down a column",
		record.StepSortedQueries: "ITM sorts the updates first, inside the timed part, so that successive queries touch the same rows",
		record.StepNoMatrix:      "the pairs are only counted. SBM's count visits no pair, so it is no fair rival where pairs are many",
		record.StepNoFaults:      "the matrix gets its pages before the clock starts",
		record.StepReadFirst:     "SBM reads a fresh page before writing it, and so faults twice, as the authors' program does",
		record.StepHugePages:     "the fresh matrix asks for huge pages",
		record.StepReusedMatrix:  "the matrix is in memory already, and is cleared inside the timed part",
		record.StepLibrary:       "the library's tuned code, on the reused matrix",
		record.StepBulk:          "ITM builds its tree from a sort, and queries it in sorted order",
	}[name]
}

const (
	published   = record.StepPublished
	noMatrix    = record.StepNoMatrix
	notMeasured = "This run has not measured why. `make reproduce ONLY=causes` does."
)

// causes are the measured rows of the causes experiment at one alpha.
type causes struct{ frame.Frame }

func (c causes) times(algorithm, step string) stats.Sample {
	return c.Where(frame.Is("algorithm", algorithm), frame.Is("step", step)).Sample("extents", "seconds")
}

func (c causes) lead(sbmStep, itmStep string) stats.Sample {
	return c.times(sbm, sbmStep).Over(c.times(contender.ITM, itmStep))
}

func medianAt(s stats.Sample, size float64) stats.Estimate { return stats.Median(s.At(size).Values()) }

// whyITMLoses looks at the largest size at which the experiment shows a loss at alpha 100. The cause is what the first of three
// changes removes that makes ITM clearly faster; they go from the smallest change to the largest. It is only part of the cause if SBM stays clearly ahead.
func whyITMLoses(run *analysis.Run) Cause {
	c := causes{run.Measured(record.Causes).Where(frame.Equals("alpha", highAlpha))}
	leads := c.lead(published, published)
	if len(leads) == 0 {
		return Cause{Evidence: notMeasured}
	}
	largest := slices.Max(leads.Xs())
	size, loses := largest, false
	for _, n := range leads.Xs() {
		if medianAt(leads, n).High < 1 {
			size, loses = n, true
		}
	}
	where := fmt.Sprintf("At alpha %v and %s", highAlpha, Sizes{size, size})
	evidence := []string{fmt.Sprintf("%s, ITM's lead is %s.", where, medianAt(leads, size))}
	const order = "the order in which it writes the matrix"
	var answer string
	var behind bool // even after the change that names the cause
	for _, change := range []struct{ step, words, cause string }{
		{record.StepRowPerUpdate, "a row of the matrix for each update", order},
		{record.StepSortedQueries, "sorted queries", order},
		{noMatrix, "no matrix to write", "the time that it spends on the matrix"},
	} {
		own, lead := medianAt(c.times(contender.ITM, change.step).Over(c.times(contender.ITM, published)), size), medianAt(c.lead(published, change.step), size)
		if own.N > 0 {
			evidence = append(evidence, fmt.Sprintf("With %s (`%s`), it takes %s times as long, and its lead is %s.", change.words, change.step, own, lead))
		}
		switch {
		case behind && change.step == record.StepSortedQueries && lead.Low > 1:
			answer += " With sorted queries it is ahead."
		case !loses || answer != "" || own.High >= 1:
		case lead.High < 1:
			behind = true
			answer = fmt.Sprintf("%s, ITM loses partly because of %s. With %s it is faster, though still behind.", where, change.cause, change.words)
		default:
			answer = fmt.Sprintf("%s, ITM loses because of %s. With %s, SBM no longer shows a lead.", where, change.cause, change.words)
		}
	}
	switch {
	case !loses:
		evidence = append(evidence, "So this experiment shows no clear loss to explain.")
	case answer == "":
		evidence = append(evidence, "So these runs do not show why it loses.")
	case size != PaperSize:
		answer += " This cause was not shown at the paper's largest size."
	}
	if size < largest {
		evidence = append(evidence, fmt.Sprintf("At %s this experiment shows no clear loss: the lead is %s.", Sizes{largest, largest}, medianAt(leads, largest)))
	}
	return Cause{answer, strings.Join(evidence, " ")}
}

// whyITMWins looks at the largest size. ITM owes a lead to the matrix if taking the
// matrix from both sides clearly lowers that lead, and removes most of the time that ITM saves.
func whyITMWins(run *analysis.Run) Cause {
	var evidence, owed []string
	for _, alpha := range []float64{lowAlpha, middleAlpha} {
		c := causes{run.Measured(record.Causes).Where(frame.Equals("alpha", alpha))}
		size := sizesOf(c.lead(noMatrix, noMatrix).Top(1).Xs())
		with, without := medianAt(c.lead(published, published), size.Largest), medianAt(c.lead(noMatrix, noMatrix), size.Largest)
		if with.N == 0 {
			continue
		}
		evidence = append(evidence, fmt.Sprintf("At alpha %v and %s, ITM's lead is %s, and with no matrix on either side (`%s`) it is %s.", alpha, size, with, noMatrix, without))
		saved := func(step string) float64 {
			return medianAt(c.times(sbm, step), size.Largest).Value - medianAt(c.times(contender.ITM, step), size.Largest).Value
		}
		if share := 1 - saved(noMatrix)/saved(published); with.Low > 1 && without.High < with.Low && share > 0.5 {
			owed = append(owed, fmt.Sprint(alpha))
			evidence = append(evidence, fmt.Sprintf("So the matrix accounts for about %.0f%% of the time that ITM saves.", 100*min(share, 1)))
		}
	}
	cause := Cause{Evidence: cmp.Or(strings.Join(evidence, " "), notMeasured)}
	if owed != nil {
		cause.Answer = "ITM's lead at alpha " + prose.List(owed) + " comes mostly from the bit matrix that holds the result, and not from the search."
	}
	return cause
}
