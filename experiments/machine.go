package experiments

import (
	"slices"
	"time"

	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
	"github.com/parallelddm/parallel-ddm/experiments/internal/measure"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// A machine is all that a run asks of its host, so that tests can simulate one.
type machine struct {
	record.Host
	probe     func() record.Probe
	pins      func(cpus []int) bool
	otherWork func() (cpus float64, known bool)
	// bench and now are nil on the machine that the program runs on.
	bench measure.Bench
	now   func() time.Time
}

func realMachine(h record.Host) machine {
	return machine{
		Host:      h,
		probe:     func() record.Probe { return host.Probe(h) },
		pins:      host.CanPin,
		otherWork: host.WatchOtherWork(slices.Concat(h.Topology...)),
	}
}
