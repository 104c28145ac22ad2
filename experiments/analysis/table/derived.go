package table

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/internal/bounds"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/internal/contender"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// atLargestSize keeps the largest size that was measured, or else the largest that was planned.
func atLargestSize(raw frame.Frame) frame.Frame {
	largest := func(rows frame.Frame) float64 { return slices.Max(append(rows.Levels("extents"), 0)) }
	return raw.Where(frame.Equals("extents", cmp.Or(largest(measured(raw)), largest(raw))))
}

// libraryITM selects the tree that stands for ITM in the library's tables.
func libraryITM(run *analysis.Run) frame.Condition {
	reported := run.Conditions()
	return algorithm(reported[len(reported)-1].ITM())
}

func lead(run *analysis.Run) frame.Frame {
	raw := run.Raw(record.Sequential).Append(run.Raw(record.SparseTime))
	raw = timeOver("lead", libraryITM(run), "result").prepare(raw).Where(algorithm(contender.SBM, contender.SBMBitset))
	return summarise(raw, []string{"result", "algorithm", "alpha", "extents"}, median("lead"))
}

// LeadUngrouped is the tuned tree's lead over the basic SBM with a list of pairs, when neither is charged
// for grouping them by update. That is a demand of the library's result, and only SBM finds pairs in no useful order.
const LeadUngrouped Name = "lead_ungrouped"

func leadUngrouped(run *analysis.Run) frame.Frame {
	raw := run.Raw(record.SparseTime)
	seconds := floats.SubTo(make([]float64, raw.Len()), raw.Floats("seconds"), raw.Floats("collect_seconds"))
	raw = timeOver("lead", libraryITM(run)).prepare(raw.With("seconds", seconds))
	return summarise(raw.Where(algorithm(contender.SBM)), []string{"alpha", "extents"}, median("lead"))
}

func phases(run *analysis.Run) frame.Frame {
	// Both results are shown at one size, so that they can be compared.
	dense, sparse := atLargestSize(run.Raw(record.Sequential)), atLargestSize(run.Raw(record.SparseTime))
	if same := run.Raw(record.SparseTime).Where(frame.Equals("extents", dense.Float("extents"))); measured(same).Len() > 0 {
		sparse = same
	}
	return summarise(dense.Append(sparse), []string{"result", "alpha", "algorithm", "extents"}, timing(),
		means("prepare_seconds", "clear_seconds", "build_seconds", "scan_seconds", "collect_seconds"))
}

func exponents(run *analysis.Run) frame.Frame {
	b := builder{
		texts:   []string{"quantity", "result", "algorithm"},
		numbers: slices.Concat([]string{"alpha", "from_extents", "to_extents", "runs"}, withInterval("exponent"), []string{"table_i"}),
	}
	for _, source := range []struct {
		table    record.Table
		quantity string
	}{{record.Sequential, "seconds"}, {record.SparseTime, "seconds"}, {record.Memory, "scratch_bytes"}, {record.Memory, "peak_bytes"}} {
		for _, g := range run.Raw(source.table).Groups("result", "algorithm", "alpha") {
			name, rows := g.Text("algorithm"), measured(g)
			sample := rows.Where(frame.Between(source.quantity, 0, math.Inf(1))).Sample("extents", source.quantity).LargerHalf()
			from, to := math.NaN(), math.NaN()
			if sizes := sample.Xs(); len(sizes) > 0 {
				from, to = sizes[0], sizes[len(sizes)-1]
			}
			bound := bounds.Time(name, rows).Between(from, to).Exponent().Value
			if printed := contender.Named(name).Bound; printed != nil && source.quantity != "seconds" {
				bound = printed.SpaceExponent
			}
			e := sample.Exponent()
			b.add([]string{source.quantity, g.Text("result"), name}, g.Float("alpha"), from, to, float64(e.N), e.Value, e.Low, e.High, bound)
		}
	}
	return b.frame()
}

func crossover(run *analysis.Run) frame.Frame {
	b := builder{
		texts:   []string{"algorithm", "finding"},
		numbers: slices.Concat([]string{"dims", "extents", "runs"}, withInterval("moved")),
	}
	for _, g := range run.Measured(record.Dynamic).Groups("dims", "extents") {
		scratch := g.Where(algorithm(record.FromScratch)).Sample("moved", "seconds")
		for _, name := range []string{record.DynamicMatcher, record.TwoTrees} {
			ratios := g.Where(algorithm(name)).Sample("moved", "seconds").Over(scratch).Complete()
			shares := ratios.Xs()
			var crossings []float64
			for ofRun := range slices.Chunk(ratios.Values(), max(1, len(shares))) {
				crossings = append(crossings, crossing(shares, ofRun))
			}
			e, finding := stats.Median(crossings), "crosses"
			switch {
			case e.N == 0:
				continue
			case math.IsInf(e.Value, 1):
				finding = "always faster"
			case math.IsInf(e.Value, -1):
				finding = "always slower"
			case math.IsNaN(e.Value):
				finding = "unclear"
			}
			b.add([]string{name, finding}, g.Float("dims"), g.Float("extents"), float64(e.N), e.Value, e.Low, e.High)
		}
	}
	return b.frame()
}

// crossing returns the share beyond which the ratio stays above 1, interpolated on
// logarithmic scales. It is +Inf if the last ratio is not above 1, and -Inf if all are.
func crossing(shares, ratios []float64) float64 {
	for i, ratio := range slices.Backward(ratios) {
		switch {
		case ratio > 1:
		case i == len(ratios)-1:
			return math.Inf(1)
		case ratio <= 0 || shares[i] <= 0:
			return shares[i]
		default:
			return shares[i] * math.Pow(shares[i+1]/shares[i], math.Log(ratio)/math.Log(ratio/ratios[i+1]))
		}
	}
	return math.Inf(-1)
}

// model is Amdahl's law on the paper's 4 cores with 8 threads.
func model(run *analysis.Run) frame.Frame {
	const cores = 4
	const leastGain, mostGain = 0.16, 0.28 // of a hyperthread, as the paper quotes it
	b := builder{
		texts:   []string{"algorithm"},
		numbers: []string{"extents", "threads", "serial_share", "model_speedup", "model_least", "model_most"},
	}
	raw := run.Raw(run.Conditions()[0].Table(record.Speedup))
	if four := run.Raw(record.PublishedFourCores); measured(four).Len() > 0 { // C9's own rows, and so its size
		raw = four
	}
	for _, g := range measured(atLargestSize(raw)).Where(frame.Equals("threads", 1), positive("seconds")).Groups("algorithm") {
		serial := stats.Median(quotients(g.Floats("build_seconds"), g.Floats("seconds"))).Value
		for threads := 1.0; threads <= 2*cores; threads++ {
			amdahl := func(gain float64) float64 {
				return 1 / (serial + (1-serial)/(min(threads, cores)+gain*max(0, threads-cores)))
			}
			b.add([]string{g.Text("algorithm")}, g.Float("extents"), threads, serial,
				amdahl((leastGain+mostGain)/2), amdahl(leastGain), amdahl(mostGain))
		}
	}
	return b.frame()
}
