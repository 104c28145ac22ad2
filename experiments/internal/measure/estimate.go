package measure

import (
	"math"

	"github.com/parallelddm/parallel-ddm/ddm"
	bn "github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// usableMemory leaves a tenth of what is free to the rest of the system.
func usableMemory(h record.Host) int64 { return h.AvailableBytes / 10 * 9 }

// effort is a rough model of the seconds that a run of p takes, checking
// included. It only sets each experiment's share of the budget and the first
// guess of the time left: what is skipped follows from times on the host.
func effort(p record.Point, cores int) float64 {
	if bn.UsesPublished(p) {
		return publishedEffort(p, cores)
	}
	extents, dims := float64(p.Extents), float64(p.Dims)
	tests := extents * extents / 4
	serial, shared := 1e-3+2e-7*extents*dims, 0.0
	if p.Result == record.Dense {
		serial += 4e-12 * tests
	}
	switch {
	case p.Moved > 0:
		serial += 3e-6 * extents * (0.05 + p.Moved) * dims * dims
	case p.Algorithm == string(ddm.BF):
		shared = 3e-11*tests*dims + 3e-8*bn.LikelyPairs(p)
	case p.Algorithm == string(ddm.SBMBitset):
		serial += 1e-11 * tests * dims
	case p.Cells > 0:
		serial += 2e-8 * tests / float64(p.Cells*p.Cells)
	case p.Algorithm == string(ddm.Sweep) || p.Algorithm == string(ddm.Grid):
		shared = 3e-9 * bn.LikelyPairs(p)
	default: // an index of one dimension finds the pairs of a whole projection
		shared = 4e-8 / dims * tests * math.Pow(p.Alpha/extents, 1/dims)
	}
	return serial + shared/float64(min(p.Threads, cores))
}

// publishedEffort is effort for package published, whose matrix costs most in page faults.
func publishedEffort(p record.Point, cores int) float64 {
	extents, pairs := float64(p.Extents), bn.LikelyPairs(p)
	tests := extents * extents / 4 * bn.ShareOfRows(p)
	pages := tests / 8 / 4096
	touched := pages * -math.Expm1(-pairs/pages) // if the pairs fall at random
	serial, shared := 1e-2+5e-7*extents+1e-8*pairs, 0.0
	switch ddm.Algorithm(p.Algorithm) {
	case ddm.BF:
		shared = 3.5e-9 * tests
	case ddm.SBMBitset:
		serial, touched = serial+3.5e-11*tests, pages
	default:
		shared = 9e-8 * pairs
	}
	switch p.Step {
	case record.StepHugePages, record.StepReusedMatrix:
		serial += 6e-7 * pages
	case record.StepNoMatrix: // it searches twice, and may measure the host's costs
		serial, shared = 2e-2+2e-6*extents+2e-8*pairs, 0
	case record.StepNoFaults:
		serial += 3e-6 * pages
	case record.StepReadFirst:
		serial += 4e-6 * pages
	default:
		serial, shared = serial+6e-7*touched, shared+1.8e-6*touched
	}
	return serial + shared/float64(min(p.Threads, cores))
}
