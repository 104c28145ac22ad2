package measure

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/internal/pilot"
	"github.com/parallelddm/parallel-ddm/experiments/internal/plan"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// A job is an experiment with what is known of it: its rows, and the costs of its points.
type job struct {
	Experiment
	masterSeed uint64
	rows       map[record.Key]record.Row
	recorded   map[record.Point]int // how many of the runs that are asked for have a row
	measured   map[record.Point]int // how many runs have a time, added ones too
	lastRun    int
	costs      pilot.Costs
	// The series that run a published algorithm, and those that use the library's resident matrix.
	published, resident map[record.Point]bool
}

func newJob(e Experiment, masterSeed uint64, rows []record.Row) *job {
	j := &job{
		Experiment: e, masterSeed: masterSeed, costs: pilot.Costs{},
		rows: map[record.Key]record.Row{}, recorded: map[record.Point]int{}, measured: map[record.Point]int{},
	}
	j.published, j.resident = map[record.Point]bool{}, map[record.Point]bool{}
	for _, p := range e.Points {
		j.published[pilot.Series(p)], j.resident[pilot.Series(p)] = bench.UsesPublished(e.asRun(p)), bench.ResidentMatrix(e.asRun(p))
	}
	j.take(rows)
	return j
}

func (j *job) take(rows []record.Row) {
	for _, row := range rows {
		j.rows[row.Key()], j.lastRun = row, max(j.lastRun, row.Run)
		if row.Run <= j.runsOf(row.Point) {
			j.recorded[row.Point]++
		}
		if row.Status == record.OK {
			j.measured[row.Point]++
		}
	}
}

// startsCold reports whether p runs a published algorithm. Those keep no memory from run to run, so they need no warm-up.
func (j *job) startsCold(p record.Point) bool { return j.published[pilot.Series(p)] }

// residentExtents returns the size of the matrix that the bench must keep in memory for the points, or 0.
func (j *job) residentExtents(points ...record.Point) (extents int) {
	for _, p := range points {
		if j.resident[pilot.Series(p)] {
			extents = max(extents, p.Extents)
		}
	}
	return extents
}

// missing returns the number of p's runs that have no row.
func (j *job) missing(p record.Point) int { return j.runsOf(p) - j.recorded[p] }

func (j *job) isOpen(p record.Point) bool { return j.missing(p) > 0 }

// lacks reports whether a run is asked for at p, or is an added one, and has no row.
func (j *job) lacks(p record.Point, run int) bool {
	_, recorded := j.rows[record.Key{Point: p, Run: run}]
	return !recorded && (run <= j.runsOf(p) || run >= plan.FirstAddedRun)
}

// sizes returns those that a job with a Fallback may still take, in ascending order. The last is the one
// that it is asked for. The size never falls, since the analysis reads the largest that was measured.
func (j *job) sizes() []int {
	var measured int
	for p := range j.measured {
		measured = max(measured, p.Extents)
	}
	asked := max(j.Points[0].Extents, measured)
	var sizes []int
	// Once the size that was asked for is skipped and another has runs, the choice is made.
	if measured == 0 || slices.ContainsFunc(resized(j.Points, asked), j.isOpen) {
		sizes = list.Where(j.Fallback, func(n int) bool { return measured < n && n < asked })
	}
	if measured > 0 {
		sizes = append(sizes, measured)
	}
	return slices.Compact(slices.Sorted(slices.Values(append(sizes, asked))))
}

// open returns the points that lack a run. With a Fallback, it has them at every size that they may take.
func (j *job) open() []record.Point {
	if len(j.Fallback) == 0 {
		return list.Where(j.Points, j.isOpen)
	}
	var all []record.Point
	for _, size := range j.sizes() {
		all = append(all, resized(j.Points, size)...)
	}
	return list.Where(all, j.isOpen)
}

// order returns the inputs of a round in a seeded random order, and for each its points in another. The
// order of two points does not depend on which others are measured, so a resumed run has that of an unbroken one.
func (j *job) order(points []record.Point, run int) [][]record.Point {
	all := slices.Clone(j.Points)
	if len(j.Fallback) > 0 && len(points) > 0 {
		all = resized(all, points[0].Extents)
	}
	random := rand.New(rand.NewPCG(j.seed(record.Point{}, run), 0))
	random.Shuffle(len(all), func(a, b int) { all[a], all[b] = all[b], all[a] })
	// Points of one size stay together. They are the ones that are compared, and a host's speed drifts within seconds.
	all = slices.Concat(list.Groups(all, func(p record.Point) int { return p.Extents })...)
	return byInput(list.Where(all, func(p record.Point) bool { return slices.Contains(points, p) && j.lacks(p, run) }))
}

// seed derives a 48-bit seed from nothing that a skip or an interruption could change.
func (j *job) seed(p record.Point, run int) uint64 {
	digest := sha256.Sum256(fmt.Appendln(nil, j.masterSeed, j.Table, p.Workload, p.Dims, p.Extents, p.Alpha, run))
	return binary.BigEndian.Uint64(digest[:]) >> 16
}
