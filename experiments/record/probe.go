package record

// Locality says which logical CPUs are close to each other, and which were chosen
// for the experiments that pin threads. It is empty where the system does not tell.
type Locality struct {
	// Nodes lists the logical CPUs of each memory node. Two sockets are never one node.
	Nodes [][]int `json:"nodes,omitempty"`
	// Caches lists the logical CPUs that share a last-level cache, within each node.
	Caches [][]int `json:"caches,omitempty"`
	// Pinned holds the logical CPUs for each value of the pinning column, and for "four-cores".
	Pinned map[string][]int `json:"pinned,omitempty"`
}

// ProbeOutcome says whether timings agree with the topology that the system reports.
type ProbeOutcome string

// The outcomes of the topology probe.
const (
	ProbeBorneOut     ProbeOutcome = "borne-out"    // reported siblings share a core, and other CPUs do not
	ProbeContradicted ProbeOutcome = "contradicted" // some two CPUs clearly behave otherwise
	ProbeUnclear      ProbeOutcome = "unclear"      // the timings are too uneven to tell
	ProbeNotRun       ProbeOutcome = "not-run"
)

// Probe is the test of a host's topology by experiment: a loop that keeps a
// core busy slows down when a second copy runs on the same core.
type Probe struct {
	Outcome ProbeOutcome `json:"outcome"`
	// Reason is a clause that can follow "because".
	Reason string      `json:"reason"`
	Pairs  []ProbePair `json:"pairs,omitempty"`
}

// ProbePair holds the times of the loop on the first of two logical CPUs, one for each round.
type ProbePair struct {
	CPUs [2]int `json:"cpus"`
	// Siblings is what the system reports: that the two belong to one core.
	Siblings bool      `json:"siblings"`
	Alone    []float64 `json:"alone_seconds"`    // while the second CPU is idle: the mean of before and after
	Together []float64 `json:"together_seconds"` // while it runs the loop too
}
