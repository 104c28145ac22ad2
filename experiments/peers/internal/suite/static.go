package suite

import (
	"cmp"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/data"
	"github.com/parallelddm/parallel-ddm/ddm/workload"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/harness"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/problem"
)

// static compares sweep with the other libraries, on one thread.
func (c catalogue) static() []Case {
	var cases []Case
	add := func(dims int, name, title string, input *Input) {
		cases = append(cases, c.match(dims, name, title, input))
	}
	plain := func(dims int, alphas ...float64) {
		for _, alpha := range alphas {
			add(dims, fmt.Sprint("alpha", alpha), fmt.Sprint("alpha ", alpha), c.uniform(standard, dims, alpha))
		}
	}
	logNormal := func(dims int, alpha float64) *Input {
		return c.generated(workload.Spec{Extents: standard, Dims: dims, Alpha: alpha, Lengths: workload.LogNormal})
	}
	plain(1, 0.01, 1, 100)
	add(1, "lognormal", "alpha 100, log-normal", logNormal(1, 100))
	plain(2, 1, 10)
	plain(3, 1)
	for i := range cases {
		cases[i].Rounds, cases[i].Headline = manyRounds, true
	}

	const lopsided = 1_001_000
	for dims := 1; dims <= 3; dims++ {
		add(dims, "clustered", "clustered", c.generated(workload.Spec{Extents: standard, Dims: dims, Alpha: 1, Placement: workload.Clustered}))
		add(dims, "heavy-tailed", "heavy-tailed", logNormal(dims, 1))
		if dims == 1 {
			add(dims, "thin", "long against points", c.uniform(standard, 1, 20, problem.PointUpdates))
		} else {
			add(dims, "thin", "long and thin, any axis", c.uniform(standard, dims, 0.1, problem.Thin(25, dims)))
		}
		add(dims, "few-subscriptions", "1,000 × 1,000,000", c.uniform(lopsided, dims, 100, problem.Split(c.size(1000))))
		if dims == 3 {
			add(dims, "flat-x", "x separates nothing", c.uniform(standard, 2, 1, problem.Flat(0)))
			break
		}
		add(dims, "few-updates", "1,000,000 × 1,000", c.uniform(lopsided, dims, 100, problem.Split(c.size(1_000_000))))
		if dims == 2 {
			add(dims, "thin-x", "long and thin along x", c.uniform(standard, 2, 1, problem.Thin(100, 1)))
			add(dims, "flat-x", "x separates nothing", c.uniform(standard, 1, 1, problem.Flat(0)))
			add(dims, "flat-y", "y separates nothing", c.uniform(standard, 1, 1, problem.Flat(1)))
		}
		add(dims, "presorted", "presorted", c.uniform(standard, dims, 1, problem.Presorted))
		add(dims, "equal", "all equal", c.uniform(10_000, dims, 1, problem.Equal))
		add(dims, "touching", "equal, only touching", c.uniform(standard, dims, 1, problem.Touching))
		add(dims, "outliers", "far outliers", c.uniform(standard, dims, 1, problem.Outliers))
		add(dims, "unbounded", "a few unbounded", c.uniform(standard, dims, 1, problem.Unbounded))
	}

	files := func(open func(string) (fs.File, error), subscriptions, updates string) *Input {
		return &Input{Make: func() (*problem.Problem, error) { return problem.Files(open, subscriptions, updates) }}
	}
	add(1, "gerp", "exons × conserved (real)", files(problem.OpenBED, gerp, exons))
	add(1, "repeats", "exons × repeats (real)", files(problem.OpenBED, repeats, exons))
	add(2, "counties", "counties × counties (real)", files(data.Files.Open, "counties.csv", "counties.csv"))
	add(2, "states", "states × counties (real)", files(data.Files.Open, "states.csv", "counties.csv"))
	add(2, "harbour", "harbour hour (real)", &Input{Make: problem.Harbour})
	return cases
}

// match is one static case.
func (c catalogue) match(dims int, shape, title string, input *Input) Case {
	name := fmt.Sprintf("%dd-%s", dims, shape)
	result := Case{Name: "static/" + name, Title: fmt.Sprintf("%d-D, %s", dims, title)}
	vector, portable := c.required(name)
	add := func(e Entry, required float64) {
		cold := Target{Measure: ColdSpeedup, Of: e.Name, Against: FastestPeer}
		if c.Version >= 3 {
			cold.Rule, cold.Bound = AtLeast, 1
			result.ColdRounds = 4 // for a median of five, since one first call can take twice as long as the next
		}
		result.Contenders = append(result.Contenders, e)
		result.Targets = append(result.Targets, Target{Speedup, e.Name, FastestPeer, AtLeast, required}, cold)
	}
	sweep := ours("sweep", "sweep", input)
	add(sweep, vector)
	result.Targets = append(result.Targets, Target{Measure: TimeRatio, Of: sweep.Name, Against: "floor"})
	if c.Version >= 2 {
		add(sweep.portable(), portable)
	}
	for _, peer := range c.staticPeers(dims, shape) {
		peer.Input, peer.Peer = input, true
		result.Contenders = append(result.Contenders, peer)
	}
	result.Contenders = append(result.Contenders, Entry{Name: "floor", Tool: "floor", Input: input, Yardstick: true})
	return result
}

// required returns the speedups that a static case needs over the fastest peer, with vector instructions and in pure Go.
// The first row that names the case counts, of those that its format version had.
func (c catalogue) required(name string) (vector, portable float64) {
	for _, row := range []struct {
		applies          bool
		names            string
		vector, portable float64
	}{
		{c.Version >= 4, "2d-alpha1 2d-clustered 2d-heavy-tailed 3d-alpha1 3d-clustered", 3, 1.5},
		{c.Version >= 3, "1d-lognormal", 4, 1.8},
		{c.Version >= 3, "2d-heavy-tailed", 6, 3},
		{c.Version >= 3 && c.VectorPath == "avx2", "2d-alpha1", 6, 3},
		{c.Version >= 2, "2d-alpha1", 7, 3},
		{c.Version >= 2, "3d-alpha1", 7, 2},
		{true, "1d-alpha0.01", 5, 1.2},
		{true, "1d-alpha1 1d-alpha100", 5, 4},
		{true, "1d-lognormal", 4, 1.2},
		{true, "2d-alpha1 2d-alpha10 3d-alpha1", 3, 1.2},
	} {
		if row.applies && slices.Contains(strings.Fields(row.names), name) {
			return row.vector, row.portable
		}
	}
	return 2, 1.2
}

// staticPeers starts with a peer that is never very slow on the case, since its time sets the limit for the others.
func (c catalogue) staticPeers(dims int, shape string) []Entry {
	index := Knob{"index", []string{"subscriptions", "updates"}, 0}
	node := Knob{"node", strings.Fields("4 8 16 32 64"), 2}
	order, tree := Knob{"order", []string{"sorted", "given"}, 0}, Knob{"tree", []string{"vector", "basic"}, 0}
	smaller := index // tuning starts with the smaller set as the index
	if shape == "few-updates" {
		smaller.Start = 1
	}
	peers := []Entry{{Name: "cgal", Tool: "cgal"}, {Name: "boost", Tool: "boost", Knobs: []Knob{index, node}}}
	crate := func(sinceVersion int, name string, knobs ...Knob) {
		if c.Version >= sinceVersion {
			peers = append(peers, Entry{Name: name, Tool: harness.Crates, Settings: []string{"program=" + name}, Knobs: knobs})
		}
	}
	if dims == 1 {
		peers = append(peers, inGo("biogo", "biogo", nil))
		crate(3, "superintervals", order, smaller, Knob{"search", []string{"large", "plain"}, 0})
		crate(3, "coitrees", order, smaller, Knob{"search", []string{"querent", "plain"}, 0}, tree)
		return peers
	}
	// To save time, CGAL's tuning starts near the best cutoff for each shape. For most that is 2,000.
	start := map[string]string{"flat-x": "100", "thin-x": "30", "flat-y": "2000000", "few-subscriptions": "100", "few-updates": "100", "equal": "100"}
	cutoffs := strings.Fields("3 10 30 100 300 800 2000 5000 15000 50000 2000000")
	peers[0].Knobs = []Knob{{"cutoff", cutoffs, slices.Index(cutoffs, cmp.Or(start[shape], "2000"))}}
	if shape == "touching" { // CGAL is quadratic here
		slices.Reverse(peers)
	}
	if dims == 2 {
		crate(3, "static_aabb2d_index", order, smaller, node)
	}
	crate(4, "packed_spatial_index", node, tree, index)
	return peers
}
