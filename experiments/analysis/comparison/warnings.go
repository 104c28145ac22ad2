package comparison

import (
	"fmt"
	"math"
	"slices"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/prose"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/internal/chart"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// A warning goes wherever its contender's results go.
type warning struct {
	contender string
	short     string // a few words, for a table or a figure
	detail    string // the evidence and the remedy
	unranked  bool   // its times are not held against the others'
}

// warnings holds a contender's times against what this process saw of them, and adds its wrong answers.
func warnings(c record.Contender, rows []record.Row) (found []warning) {
	if wrong := list.Where(rows, func(r record.Row) bool { return protocol.CauseOf(r.Reason) == protocol.Wrong }); len(wrong) > 0 {
		found = append(found, warning{c.Name, "wrong answers", fmt.Sprintf("They cost it %d of its %d runs.", len(wrong), len(rows)), true})
	}
	if c.EdgeFault != "" {
		found = append(found, warning{c.Name, "wrong where extents touch or have zero length", "It was right on every measured input, but there it " + c.EdgeFault + ".", false})
	}
	rows = list.Where(rows, measured)
	points := list.Groups(rows, func(r record.Row) record.Point { return r.Point })
	for _, check := range []struct {
		short, remedy string
		unranked      bool
		evidence      func(runs []record.Row) string // of the fault in the runs at one point, or nothing
	}{
		{"a clock too coarse for its times", "Use a finer clock, or larger inputs.", true, coarseClock(rows)},
		{"times too short to be true", "It must report seconds, and do all its work in every call.", true, tooShort},
		{"times far below the wait for its replies", "Its clock must cover the whole match, in seconds.", true, belowTheWait},
		{"more CPU time than its threads allow", "It must keep to the THREADS of its first line, and so must its collector.", true, tooManyThreads},
		{"still getting faster when it was timed", "Give it more untimed calls with --warmup.", false, stillWarming},
	} {
		if failing := list.Where(points, func(runs []record.Row) bool { return check.evidence(runs) != "" }); len(failing) > 0 {
			found = append(found, warning{c.Name, check.short, fmt.Sprintf("This shows at %d of its %s. At N = %s, %s. %s", len(failing),
				prose.Counted(len(points), "point"), chart.Number(float64(failing[0][0].Extents)), check.evidence(failing[0]), check.remedy), check.unranked})
		}
	}
	return found
}

func ms(seconds float64) string { return chart.ThreeDigits(1000*seconds) + " ms" }

// coarseClock takes the step of a program's clock to be the greatest divisor of a second and of all its times.
// It finds a time of zero, or times that are mostly under ten steps.
func coarseClock(all []record.Row) func([]record.Row) string {
	nanoseconds := int64(1e9)
	for _, r := range all {
		for _, seconds := range []float64{r.Seconds, r.Next} {
			for rest := int64(math.Round(1e9 * seconds)); rest != 0; {
				nanoseconds, rest = rest, nanoseconds%rest
			}
		}
	}
	step := float64(nanoseconds) / 1e9
	return func(runs []record.Row) string {
		switch {
		case slices.ContainsFunc(runs, func(r record.Row) bool { return r.Seconds == 0 }):
			return "it reported a time of zero"
		case 2*len(list.Where(runs, func(r record.Row) bool { return r.Waited > 0 && r.Seconds < 10*step })) > len(runs):
			return "its times are a few steps of " + ms(step)
		}
		return ""
	}
}

// tooShort allows each thread 100 GB/s to read the bounds and to store the pairs, which no matcher comes near.
func tooShort(runs []record.Row) string {
	for _, r := range runs {
		bounds := 16 * float64(r.Dims*r.Extents)
		size := map[record.Result]float64{
			record.Sparse: bounds + 4*float64(r.Pairs), record.Dense: bounds + float64(r.Pairs)/8, record.Changes: r.Moved*bounds + 4*float64(r.Events),
		}[r.Result]
		if r.Seconds > 0 && r.Seconds < size/100e9/float64(r.Threads) {
			return fmt.Sprintf("it cannot have read and stored %s kB in %s", chart.ThreeDigits(size/1000), ms(r.Seconds))
		}
	}
	return ""
}

// cpuSlack is for the CPU time of a running thread, which the system brings up to date only every few milliseconds.
const cpuSlack = 0.005

// belowTheWait needs every run to show it, since a busy host delays some replies. It
// allows for the work that a program may do between stopping its clock and replying.
func belowTheWait(runs []record.Row) string {
	const perPair, perSummedPair, perWord = 100e-9, 5e-6, 20e-9
	delay := max(0.025, 0.25/float64(len(runs)))
	for _, r := range runs {
		afterwards := perPair*float64(r.Pairs) + perSummedPair*float64(r.Summed)
		if r.Result == record.Dense { // reading the pairs out of the matrix
			afterwards += perWord * float64(r.Extents) * float64(r.Extents) / 4 / 64
		}
		if busy := max(r.Waited-delay, r.CPU/float64(r.Threads)-cpuSlack); r.Seconds == 0 || busy-afterwards <= 5*r.Seconds {
			return ""
		}
	}
	return fmt.Sprintf("it reported %s after a wait of %s", ms(runs[0].Seconds), ms(runs[0].Waited))
}

// tooManyThreads leaves a runtime's own threads a part of one CPU. A busy host can only hide this fault.
func tooManyThreads(runs []record.Row) string {
	over := list.Where(runs, func(r record.Row) bool { return r.CPU-cpuSlack > (float64(r.Threads)+0.3)*r.Waited })
	if 2*len(over) <= len(runs) {
		return ""
	}
	return fmt.Sprintf("it used %s of CPU time within %s, on %s", ms(over[0].CPU), ms(over[0].Waited), prose.Counted(over[0].Threads, "thread"))
}

// stillWarming needs the whole interval to show it, and so six runs.
func stillWarming(runs []record.Row) string {
	followed := list.Where(runs, func(r record.Row) bool { return r.Next > 0 })
	ratios := list.Map(followed, func(r record.Row) float64 { return r.Seconds / r.Next })
	if ratio := stats.Median(ratios); ratio.Low > 1.05 && ratio.Value > 1.2 {
		return "the timed call took " + chart.ThreeDigits(ratio.Value) + " times as long as the next"
	}
	return ""
}
