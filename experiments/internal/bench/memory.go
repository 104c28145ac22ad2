package bench

import (
	"math"
	"os"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/internal/contender"
	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// likelyPairs is about the number of pairs at p, or above it.
func likelyPairs(p record.Point) float64 {
	pairs := p.Alpha * float64(p.Extents) / 4 * math.Exp2(float64(p.Dims))
	if !strings.HasPrefix(p.Workload, record.Uniform) {
		pairs *= 20
	}
	return min(pairs, float64(p.Extents)*float64(p.Extents)/4) * shareOfRows(p)
}

// shareOfRows is the share of the subscriptions that p's workload keeps.
func shareOfRows(p record.Point) float64 {
	if p.Workload == record.UniformSlice {
		return min(1, 2*SliceRows/float64(p.Extents))
	}
	return 1
}

// BytesNeeded is a generous estimate of the process's memory while it measures p.
func BytesNeeded(p record.Point) int64 {
	// Sparse experiments keep a matcher for every algorithm, and some hold their pairs twice.
	matrix, perExtent, perPair := int64(0), 600.0, 24.0
	if p.Result == record.Dense {
		matrix, perExtent, perPair = int64(float64(MatrixBytes(p.Extents/2, p.Extents/2))*shareOfRows(p)), 400, 8
	}
	return host.ProgramBytes + matrix + int64(perExtent*float64(p.Extents*p.Dims)+perPair*likelyPairs(p))
}

// workingBytes is about the memory that a call gets from the system for each extent, besides a matrix.
const workingBytes = 128

// FreshBytes returns about how much memory a call that starts cold will touch.
func FreshBytes(c Call) int64 {
	touched := workingBytes * int64(c.Extents*c.Dims)
	if c.Result == record.Sparse {
		touched += int64(8 * likelyPairs(c.Point))
	} else if !memoryOf(c.Point).resident && !ResidentMatrix(c.Point) {
		touched += touchedMatrix(c)
	}
	return touched
}

// touchedMatrix is the whole matrix, except for the published BF and ITM.
// They write only the pages that hold a pair, and a page table for each.
func touchedMatrix(c Call) int64 {
	whole := MatrixBytes(c.Subscriptions.Len(), c.Updates.Len())
	e, _ := entrantOf(c.Point)
	switch {
	case c.Step == record.StepNoMatrix:
		return 0
	case e.Kind != Published || e.Name == contender.PublishedSBM || memoryOf(c.Point).huge || c.Alpha == 0: // a file's pairs are not known
		return whole
	}
	return min(whole, int64(likelyPairs(c.Point))*int64(os.Getpagesize())+whole/int64(host.PageWords()))
}
