package suite

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/ddm/workload"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/problem"
)

// speedups are those required over the fastest peer, of the build with vector instructions and of the pure Go one.
type speedups struct{ vector, portable float64 }

// coldRounds gives a median of five. One first call can take twice as long as the next.
const coldRounds = 4

// static compares sweep with the other libraries, on one thread.
func (c catalogue) static() []Case {
	var cases []Case
	add := func(dims int, name, title string, required speedups, input *Input) {
		sweep := ours("sweep", "sweep", 1, input)
		pure := portable(sweep)
		cases = append(cases, Case{
			Name: fmt.Sprintf("static/%dd-%s", dims, name), Title: fmt.Sprintf("%d-D, %s", dims, title),
			Contenders: append([]Entry{sweep, pure}, staticPeers(dims, name, input)...),
			ColdRounds: coldRounds,
			Targets: []Target{
				{Speedup, sweep.Name, FastestPeer, AtLeast, required.vector},
				{Measure: ColdSpeedup, Of: sweep.Name, Against: FastestPeer},
				{Measure: TimeRatio, Of: sweep.Name, Against: "floor"},
				{Speedup, pure.Name, FastestPeer, AtLeast, required.portable},
				{Measure: ColdSpeedup, Of: pure.Name, Against: FastestPeer},
			},
		})
	}
	plain := func(dims int, alpha float64, required speedups) {
		add(dims, fmt.Sprint("alpha", alpha), fmt.Sprint("alpha ", alpha), required, c.generated(uniform(standard, dims, alpha)))
	}
	logNormal := func(dims int, alpha float64) workload.Spec {
		return workload.Spec{Extents: standard, Dims: dims, Alpha: alpha, Lengths: workload.LogNormal}
	}
	plain(1, 0.01, speedups{5, 1.2})
	plain(1, 1, speedups{5, 4})
	plain(1, 100, speedups{5, 4})
	add(1, "lognormal", "alpha 100, log-normal", speedups{4, 1.2}, c.generated(logNormal(1, 100)))
	plain(2, 1, speedups{7, 3})
	plain(2, 10, speedups{3, 1.2})
	plain(3, 1, speedups{7, 2})
	for i := range cases {
		cases[i].Rounds = manyRounds
	}

	const lopsided = 1_001_000
	anyShape := speedups{2, 1.2}
	for dims := 1; dims <= 3; dims++ {
		other := func(name, title string, spec workload.Spec, shapes ...problem.Shape) {
			add(dims, name, title, anyShape, c.generated(spec, shapes...))
		}
		base := uniform(standard, dims, 1)
		other("clustered", "clustered", workload.Spec{Extents: standard, Dims: dims, Alpha: 1, Placement: workload.Clustered})
		other("heavy-tailed", "heavy-tailed", logNormal(dims, 1))
		if dims == 1 {
			other("thin", "long against points", uniform(standard, 1, 20), problem.PointUpdates)
		} else {
			other("thin", "long and thin, any axis", uniform(standard, dims, 0.1), problem.Thin(25, dims))
		}
		other("few-subscriptions", "1,000 × 1,000,000", uniform(lopsided, dims, 100), problem.Split(c.size(1000)))
		if dims == 3 {
			other("flat-x", "x separates nothing", uniform(standard, 2, 1), problem.Flat(0))
			break
		}
		other("few-updates", "1,000,000 × 1,000", uniform(lopsided, dims, 100), problem.Split(c.size(1_000_000)))
		if dims == 2 {
			other("thin-x", "long and thin along x", base, problem.Thin(100, 1))
			other("flat-x", "x separates nothing", uniform(standard, 1, 1), problem.Flat(0))
			other("flat-y", "y separates nothing", uniform(standard, 1, 1), problem.Flat(1))
		}
		other("presorted", "presorted", base, problem.Presorted)
		other("equal", "all equal", uniform(10_000, dims, 1), problem.Equal)
		other("touching", "equal, only touching", base, problem.Touching)
		other("outliers", "far outliers", base, problem.Outliers)
		other("unbounded", "a few unbounded", base, problem.Unbounded)
	}

	realData := func(dims int, name, title string, read func() (*problem.Problem, error)) {
		add(dims, name, title, anyShape, &Input{Make: read})
	}
	realData(1, "gerp", "exons × conserved (real)", func() (*problem.Problem, error) { return problem.Chromosome(gerp, exons) })
	realData(1, "repeats", "exons × repeats (real)", func() (*problem.Problem, error) { return problem.Chromosome(repeats, exons) })
	realData(2, "counties", "counties × counties (real)", func() (*problem.Problem, error) { return problem.Boxes("counties.csv", "counties.csv") })
	realData(2, "states", "states × counties (real)", func() (*problem.Problem, error) { return problem.Boxes("states.csv", "counties.csv") })
	realData(2, "harbour", "harbour hour (real)", problem.Harbour)
	return cases
}

const packedIndex = "packed_spatial_index"

// staticPeers starts with a peer that is never very slow on the case, since its time sets the limit for the others.
func staticPeers(dims int, name string, input *Input) []Entry {
	floor := Entry{Name: "floor", Kind: Yardstick, Program: "floor", Input: input}
	cgal := Entry{Name: "cgal", Kind: Library, Program: "cgal", Input: input, Peer: true}
	boost := Entry{Name: "boost", Kind: Library, Program: "boost", Input: input, Peer: true, Knobs: []Knob{
		{"index", []string{"subscriptions", "updates"}, 0},
		{"node", strings.Fields("4 8 16 32 64"), 2},
	}}
	crate := func(program string, knobs ...Knob) Entry {
		// Tuning starts with the smaller set as the index.
		sides := Knob{"index", []string{"subscriptions", "updates"}, 0}
		if name == "few-updates" {
			sides.Start = 1
		}
		return Entry{Name: program, Kind: Crate, Program: program, Input: input, Peer: true,
			Knobs: append([]Knob{{"order", []string{"sorted", "given"}, 0}, sides}, knobs...)}
	}
	if dims == 1 {
		return []Entry{
			cgal, boost, {Name: "biogo", Program: "biogo", Threads: 1, Input: input, Peer: true},
			crate("superintervals", Knob{"search", []string{"large", "plain"}, 0}),
			crate("coitrees", Knob{"search", []string{"querent", "plain"}, 0}, Knob{"tree", []string{"vector", "basic"}, 0}),
			floor,
		}
	}
	// To save time, tuning starts near the best cutoff for each shape. For most that is 2,000.
	start := map[string]string{"flat-x": "100", "thin-x": "30", "flat-y": "2000000", "few-subscriptions": "100", "few-updates": "100", "equal": "100"}
	cutoffs := strings.Fields("3 10 30 100 300 800 2000 5000 15000 50000 2000000")
	cgal.Knobs = []Knob{{"cutoff", cutoffs, slices.Index(cutoffs, cmp.Or(start[name], "2000"))}}
	peers := []Entry{cgal, boost}
	if name == "touching" { // CGAL is quadratic here
		slices.Reverse(peers)
	}
	node := Knob{"node", strings.Fields("4 8 16 32 64"), 2}
	if dims == 2 {
		peers = append(peers, crate("static_aabb2d_index", node))
	}
	joiner := Entry{Name: packedIndex, Kind: Crate, Program: packedIndex, Input: input, Peer: true,
		Knobs: []Knob{node, {"tree", []string{"vector", "basic"}, 0}, {"index", []string{"subscriptions", "updates"}, 0}}}
	return append(peers, joiner, floor)
}
