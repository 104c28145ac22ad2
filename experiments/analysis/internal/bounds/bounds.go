// Package bounds evaluates the paper's Table I.
package bounds

import (
	"github.com/parallelddm/parallel-ddm/experiments/analysis/frame"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/stats"
	"github.com/parallelddm/parallel-ddm/experiments/internal/contender"
)

// Time returns an algorithm's cost, as printed, for each of the raw rows of one
// series, keyed by extents. It is empty for an algorithm that Table I lacks.
func Time(algorithm string, rows frame.Frame) stats.Sample {
	bound := contender.Named(algorithm).Bound
	if bound == nil {
		return stats.Sample{}
	}
	return rows.Sample("extents", "extents").Combine(rows.Sample("extents", "pairs"), func(extents, k float64) float64 {
		return bound.Time(extents/2, extents/2, k)
	})
}
