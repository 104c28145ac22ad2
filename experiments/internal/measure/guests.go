package measure

import (
	"errors"
	"fmt"

	"github.com/parallelddm/parallel-ddm/ddm"
	bn "github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// Guests are the contenders and workloads of a comparison. They are looked up before those of the tables.
type Guests struct {
	Contenders []bn.Entrant
	Workloads  []bn.Workload
}

// excuse records why a comparison has no measurement of p, and goes on without
// it. The larger sizes of p are not tried. It returns any error that must end the experiment.
func (j *job) excuse(p record.Point, err error) error {
	var status record.Status
	var reason string
	failure, failed := errors.AsType[*protocol.Failure](err)
	switch _, tooLarge := errors.AsType[*ddm.MemoryError](err); {
	case j.Guests != nil && failed:
		status, reason = record.Failed, fmt.Sprintf("%s: %s (%s)", failure.Cause, failure.Detail, conditions(p))
	case j.Guests != nil && tooLarge:
		status, reason = record.SkippedMemory, fmt.Sprintf("%v (%s)", err, conditions(p))
	default:
		return fmt.Errorf("%s: %w", describe(p), err)
	}
	var lost []record.Point
	for _, q := range j.Points {
		larger := q.Extents >= p.Extents && resized(q, p.Extents) == p
		// Each try at a contender that hangs would take the whole limit.
		harder := q.Algorithm == p.Algorithm && q.Extents >= p.Extents && q.Alpha >= p.Alpha && q.Dims >= p.Dims && q.Threads >= p.Threads
		if larger || failed && failure.Cause == protocol.Hung && harder {
			lost, j.costs[q] = append(lost, q), 0
		}
	}
	j.costs[p] = 0
	if skipErr := j.skip(status, reason, lost...); skipErr != nil || !errors.Is(err, bn.ErrStillRunning) {
		return skipErr
	}
	return bn.ErrStillRunning
}
