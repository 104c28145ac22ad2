package figure

import (
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/table"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
)

// catalogue lists the figures of measurements, for a run whose main figures and whose library's tables are
// under the given conditions. A caption says what is shown, never what was found.
func catalogue(main, library analysis.Conditions) []entry {
	tuned := list.Map(paperFigures(analysis.Tuned), func(e entry) entry {
		e.name += tunedSuffix
		if number, rest, numbered := strings.Cut(e.title, ". "); numbered {
			e.title = number + ", tuned. " + rest
		} else {
			e.title += ", tuned"
		}
		return e
	})
	return slices.Concat(paperFigures(main), explainingFigures(main), tuned, otherFigures(main, library))
}

func catalogueFor(run *analysis.Run) []entry {
	reported := run.Conditions()
	return catalogue(reported[0], reported[len(reported)-1])
}

// paperFigures are drawn once under each of the conditions.
func paperFigures(c analysis.Conditions) []entry {
	under := setting{conditions: c}
	return []entry{
		{Sequential, table.Sequential, sequential, under, "Figure 4. Sequential time",
			"Time to fill the dense matrix on one thread. As in the paper, the linear scale is fitted to SBM and ITM, so a slower curve may leave it."},
		{SequentialLog, table.Sequential, sequentialLog, under, "Figure 4. Sequential time, on logarithmic axes",
			"The same measurements. A slope of 2 is quadratic growth."},
		{Parallel, table.Parallel, parallel, under, "Figure 5. Parallel ITM against sequential SBM",
			"Wall-clock time to fill the dense matrix at α = 100."},
		{Speedup, table.Speedup, speedup, under, "Figure 6. Speedup",
			"An algorithm's time on one thread over its time on p threads, with the dense matrix at α = 100."},
		{Surface, table.Surface, surface, under, "Figure 7. ITM's time over α and N",
			"Time to fill the dense matrix on all logical CPUs, as a surface and as a heat map."},
		{Pinning, table.Pinning, pinning, under, "A hyperthread against a core",
			"Speedup of two threads pinned to the siblings of one core, and to two cores."},
	}
}

// explainingFigures say where the published times come from.
func explainingFigures(main analysis.Conditions) []entry {
	return []entry{
		{Ladder, table.Ladder, ladder, setting{}, "The ladder from published to tuned",
			"Above, the time of SBM and ITM on one thread after each step. Below, ITM's lead (SBM's time over ITM's) for every pairing of steps."},
		{Causes, table.Causes, causes, setting{conditions: main}, "Where the time goes, and which change alters the winner",
			"The bars split the time of the published SBM and ITM on one thread. The grid has ITM's lead (SBM's time over ITM's) after each single change."},
		{CostModel, table.CostModel, costModel, setting{conditions: main}, "A cost model, and where it has ITM win",
			"A model, and part of no verdict. It adds page faults, scattered writes and streamed words, at this host's cost of each, to the time with no matrix."},
	}
}

// otherFigures go beyond what the paper measured.
func otherFigures(main, library analysis.Conditions) []entry {
	under := setting{conditions: library, everyAlgorithm: true}
	return []entry{
		{Sparse, table.Sparse, sparse, under, "Sequential time without the matrix",
			"Figure 4 with sparse results, for every algorithm."},
		{Lead, table.Lead, lead, under, "The tree, or the matrix?",
			"ITM's lead over sort-based matching, with the same kind of result on both sides. With a sparse result sbm-bitset " +
				"still passes over a bit for every pair; sbm, as the paper prints it, does not. " +
				"With a sparse result sbm also pays for grouping its pairs by update, which the table lead_ungrouped leaves out."},
		{Phases, table.Phases, phases, under, "Time by phase",
			"Where one thread's time goes, with the dense matrix and with a sparse result. In one dimension sbm-bitset " +
				"has no clearing phase, since its scan writes every word of the matrix."},
		{Memory, table.Memory, memory, under, "Memory",
			"The working memory that a fresh matcher holds after one call at α = 1, and how far the process's resident memory rose."},
		{Exponents, table.Exponents, exponents, under, "Growth exponents against Table I",
			"The exponent b of a fit to a·N^b over the larger half of the sizes, beside that of Table I's formula over the same sizes."},
		{Shapes, table.Shapes, shapes, under, "More dimensions, and skewed workloads",
			"Time on one thread with a sparse result, at α = 1. Uniform is the paper's workload; lognormal has heavy-tailed lengths."},
		{Real, table.Real, realData, under, "Real data",
			"Time on one thread with a sparse result, for the bounding boxes of US counties against themselves and against the states'."},
		{Grid, table.Grid, grid, under, "The grid's cell count",
			"Time of the exact grid, and the spurious pairs of the unfiltered one, in two dimensions at α = 1."},
		{Float32, table.Float32, float32Loss, under, "Rounding to float32",
			"The pairs that vanish, and the extents that shrink to a point, when the paper's workload is rounded to float32."},
		{Dynamic, table.Dynamic, dynamic, under, "Moving extents",
			"Time for one tick on one thread: the dynamic matcher, the paper's two trees, and matching from scratch."},
		{Model, table.Model, model, setting{conditions: main}, "A model of the paper's machine",
			"Not a measurement, and part of no verdict: Amdahl's law on 4 cores with 8 threads, from the serial shares measured here."},
	}
}
