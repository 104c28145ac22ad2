package experiments

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/parallelddm/parallel-ddm/experiments/analysis/claims"
	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
	"github.com/parallelddm/parallel-ddm/experiments/internal/topic"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// A setup is a profile, with the user's changes, on a host. Sizes ascend.
type setup struct {
	budget time.Duration
	// skipNothing stops the run, so that it can be resumed, where another would skip a point.
	skipNothing bool
	// pursues gives the time that is left to the tests that are undecided.
	pursues bool

	// For the paper's figures.
	runs            int
	headlineRuns    int // of the published points that C2 to C6, C8 and C9 read
	sizes           []int
	bfSizes         []int     // of the published BF in Figure 4
	speedupSize     int       // of the published Figure 6
	speedupFallback []int     // what stands in for that, where it does not fit
	keepsSize       bool      // nothing stands in for lack of time
	sliceSize       int       // at which BF's slice is compared with the whole
	alphas          []float64 // of Figure 7
	allCounts       bool      // Figure 6 has every thread count, and not a selection
	thin            bool      // all figures but the published Figure 4 have only some of those points

	// For the experiments beyond them.
	extraRuns   int
	ladderSize  int
	causeSizes  []int
	sparseSizes []int
	memorySizes []int
	extraSize   int // of those that have one size

	host    machine
	threads []int // the user's choice, ascending from 1, if any
}

func profile(name string) (setup, error) {
	switch name {
	case "smoke":
		sizes := []int{5_000, 10_000, 20_000}
		return setup{
			budget:      time.Minute,
			runs:        3,
			sizes:       sizes,
			bfSizes:     []int{2_500, 5_000, 10_000, 20_000},
			speedupSize: 20_000,
			sliceSize:   10_000,
			ladderSize:  20_000,
			causeSizes:  []int{20_000},
			alphas:      []float64{1, 25, 50, 100},
			extraRuns:   3,
			sparseSizes: sizes,
			memorySizes: sizes,
			extraSize:   5_000,
		}, nil
	case "standard":
		return setup{
			budget:      13 * time.Minute,
			pursues:     true,
			runs:        6,
			sizes:       []int{50_000, 100_000, 150_000},
			bfSizes:     []int{6_250, 12_500, 50_000}, // the exponent comes from the last two, so they are far apart
			speedupSize: claims.PaperSize,             // ITM's serial part weighs more at smaller sizes, so only this one can refute its speedups
			sliceSize:   25_000,
			ladderSize:  50_000,
			causeSizes:  []int{50_000},
			alphas:      []float64{1, 25, 50, 100},
			extraRuns:   6,
			sparseSizes: []int{50_000, 100_000, 200_000},
			memorySizes: []int{25_000, 50_000, 100_000},
			extraSize:   20_000,
		}, nil
	case "paper":
		return setup{
			budget:      8 * time.Hour,
			runs:        30,
			sizes:       []int{50_000, 100_000, 150_000, 200_000, 250_000, 300_000, 350_000, 400_000, 450_000, 500_000},
			alphas:      []float64{1, 10, 20, 30, 40, 50, 60, 70, 80, 90, 100},
			bfSizes:     []int{12_500, 25_000, 50_000, 100_000},
			speedupSize: claims.PaperSize,
			sliceSize:   100_000,
			ladderSize:  250_000,
			causeSizes:  []int{50_000, 500_000},
			allCounts:   true,
			extraRuns:   10,
			sparseSizes: []int{50_000, 100_000, 200_000, 500_000},
			memorySizes: []int{25_000, 50_000, 100_000, 200_000},
			extraSize:   50_000,
		}, nil
	case "reference":
		p, err := profile("paper")
		p.budget, p.skipNothing, p.headlineRuns, p.runs = maxBudget, true, p.runs, p.extraRuns
		p.thin, p.allCounts = true, false
		return p, err
	}
	return setup{}, fmt.Errorf("unknown profile %q: choose from smoke, standard, paper, reference", name)
}

// newSetup expects valid options, with sizes and threads in ascending order.
func newSetup(o Options, h machine) (setup, error) {
	s := o.Settings
	p, err := profile(s.Profile)
	p.host, p.headlineRuns = h, cmp.Or(p.headlineRuns, p.runs)
	p.pursues = s.Runs == 0 && !p.skipNothing && (p.pursues || o.namesTopic())

	if s.Profile == "standard" && len(s.Sizes) == 0 {
		p.keepsSize = s.BudgetSeconds == 0
		if testsC9 := host.LikePapers(h.Host) || p.fourCores() != nil; testsC9 && len(o.Only) == 0 {
			p.budget *= 2
		}
	}
	if slices.ContainsFunc(topic.Of("figure6").Tables, o.wants) && len(o.Only) > 0 {
		p.speedupSize = claims.PaperSize
	}
	if len(s.Sizes) > 0 {
		p.speedupSize = slices.Max(s.Sizes)
	}
	p.speedupFallback = upTo(p.speedupSize, ascending(slices.Concat(p.sizes, s.Sizes, []int{250_000, 350_000})))

	if len(s.Sizes) > 0 {
		largest := slices.Max(s.Sizes)
		p.sizes, p.bfSizes, p.sparseSizes, p.memorySizes = s.Sizes, s.Sizes, s.Sizes, s.Sizes
		p.thin = false
		p.ladderSize, p.causeSizes = largest, []int{largest}
		p.extraSize, p.sliceSize = min(p.extraSize, largest), min(p.sliceSize, largest)
	}
	if s.Runs > 0 {
		p.runs, p.headlineRuns, p.extraRuns = s.Runs, s.Runs, s.Runs
	}
	if len(s.Threads) > 0 {
		p.threads = ascending(append([]int{1}, s.Threads...))
	}
	return p, err
}

// thinned leaves every other value of an axis if the setup asks for that, and keeps both ends.
// The curves are smooth, so points in between tell little.
func thinned[T int | float64](p setup, values []T) (kept []T) {
	for i, value := range values {
		if !p.thin || i == 0 || (len(values)-i)%2 == 1 {
			kept = append(kept, value)
		}
	}
	return kept
}

// headlineRunsAt gives the headline runs to the points that it picks, and the ordinary runs to the rest.
func (p setup) headlineRunsAt(picks func(record.Point) bool) func(record.Point) int {
	return func(point record.Point) int {
		if picks(point) {
			return p.headlineRuns
		}
		return p.runs
	}
}

// allThreads returns the number of logical CPUs, unless the user asked only for fewer threads.
func (p setup) allThreads() int {
	if len(p.threads) > 0 {
		return min(p.host.LogicalCPUs, slices.Max(p.threads))
	}
	return p.host.LogicalCPUs
}

func ascending(numbers []int) []int { return slices.Compact(slices.Sorted(slices.Values(numbers))) }

func upTo(largest int, sizes []int) []int {
	return slices.DeleteFunc(slices.Clone(sizes), func(n int) bool { return n > largest })
}
