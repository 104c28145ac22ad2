// Package sweep is the default matcher. docs/sweep.md describes it.
package sweep

import (
	"github.com/parallelddm/parallel-ddm/ddm/internal/boxgrid"
	"github.com/parallelddm/parallel-ddm/ddm/internal/job"
)

// Sweep matches along a line if only one dimension separates the extents, then on a grid if they suit one, and otherwise region by region.
type Sweep struct {
	axis    axisFinder
	line    lineSweep
	grid    boxgrid.Grid
	regions regions
}

// Match implements job.Algorithm.
func (s *Sweep) Match(j *job.Job) error {
	axis, err := s.axis.find(j)
	if err != nil {
		return err
	}
	if axis >= 0 {
		return s.line.match(j, axis)
	}
	left, suits, err := s.grid.Match(j)
	if err != nil || suits && len(left) == 0 {
		return err
	}
	return s.regions.match(j, left)
}

// Bytes implements job.Algorithm.
func (s *Sweep) Bytes() int64 { return s.line.bytes() + s.grid.Bytes() + s.regions.bytes() }
