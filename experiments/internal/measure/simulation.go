package measure

import (
	"context"
	"time"

	bn "github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// A Simulation stands in for a host's clock and runs, so that tests can plan
// for machines that they do not have. Nothing is matched.
type Simulation struct {
	Now func() time.Time
	// Run gives the outcome of p on the given logical CPUs, or on all if there are none.
	Run func(p record.Point, cpus []int) record.Measurement
}

func (s *Simulation) trial(e Experiment) bn.Timer {
	return func(_ context.Context, p record.Point) (record.Measurement, error) {
		var cpus []int
		if e.CPUs != nil {
			cpus = e.CPUs(p)
		}
		return s.Run(p, cpus), nil
	}
}
