package experiments

import (
	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
	"github.com/parallelddm/parallel-ddm/experiments/internal/measure"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// ladder takes SBM and ITM from the published conditions to the tuned ones. The first
// steps change only the matrix's memory. The library's step changes the code in several ways at once.
func ladder(p setup) (measure.Experiment, error) {
	e := measure.Experiment{Table: record.Ladder, Runs: p.extraRuns, Fallback: upTo(p.ladderSize, p.sizes)}
	base := measure.PaperPoint(record.Dense).Sizes(p.ladderSize).Alphas(measure.PaperAlphas()...)
	for _, step := range record.Steps() {
		algorithms := []ddm.Algorithm{ddm.SBMBitset, ddm.ITM}
		switch {
		case step == record.StepHugePages && !host.OffersHugePages(p.host.HugePages):
			continue
		case step == record.StepBulk:
			algorithms = []ddm.Algorithm{ddm.ITMBulk}
		}
		e.Points = append(e.Points, base.Algorithms(algorithms...).Steps(step)...)
	}
	return e, nil
}
