package measure

import (
	"cmp"
	"context"
	"errors"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/internal/plan"
	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// A rig runs an experiment whose runs only move a clock of its own.
type rig struct {
	Experiment
	dir    string
	budget float64
	memory int64
	// cost gives the seconds of a run, and spoil may change its outcome.
	cost        func(record.Point) float64
	spoil       func(record.Point, *record.Measurement) error
	skipNothing bool
	// later are measured after the rig's own experiment.
	later []Experiment

	clock           time.Time
	calls           []record.Point
	answer          record.Measurement // on the input that is loaded
	round, resident int
	stamps          []stamp // taken out of the rows that were read last
}

type stamp struct {
	began   time.Time
	sitting int
}

func epoch() time.Time { return time.Unix(1e9, 0).UTC() }

func newRig(t *testing.T, sizes ...int) *rig {
	r := &rig{clock: epoch(), dir: t.TempDir(), budget: 1e6, memory: 64e9, cost: func(record.Point) float64 { return 0.001 }}
	r.Table, r.Runs = record.Sequential, 6
	for _, n := range sizes {
		for _, algorithm := range []string{"bf", "sbm", "itm"} {
			r.Points = append(r.Points, record.Point{Algorithm: algorithm, Result: record.Sparse, Workload: record.Uniform, Dims: 1, Extents: n, Alpha: 1, Threads: 1})
		}
	}
	return r
}

func (r *rig) Prepare(_ context.Context, residentExtents int) error {
	r.resident = residentExtents
	return nil
}

func (r *rig) Load(_ Experiment, input record.Point, seed uint64, run int) (bench.Timer, error) {
	r.answer, r.round = record.Measurement{Pairs: int64(input.Extents), Checksum: seed}, run
	return func(_ context.Context, p record.Point) (m record.Measurement, err error) {
		if bench.ResidentMatrix(p) && p.Extents > r.resident {
			return m, errors.New("the matrix is not ready")
		}
		r.calls = append(r.calls, p)
		r.clock = r.clock.Add(time.Duration(r.cost(p) * float64(time.Second)))
		if m = r.answer; r.spoil != nil {
			err = r.spoil(p, &m)
		}
		return m, err
	}, nil
}

func (r *rig) Witness(context.Context, ddm.Algorithm) (record.Measurement, error) {
	return r.answer, nil
}

func allWrong(_ record.Point, m *record.Measurement) error {
	m.Pairs++
	return nil
}

func (r *rig) run(t *testing.T) ([]record.Row, error) {
	t.Helper()
	h := record.Host{Cores: 1, LogicalCPUs: 1, AvailableBytes: r.memory}
	folder, err := record.Open(r.dir, record.Manifest{
		Version: record.Version4, Sittings: []record.Sitting{{}}, Settings: record.Settings{Profile: "test", Seed: 3, BudgetSeconds: r.budget}, Host: h,
	}, false)
	must(t, err)
	session := Session{Folder: folder, Host: h, Threads: 1, SkipNothing: r.skipNothing, Messages: io.Discard, Bench: r, Now: func() time.Time { return r.clock }}
	failure := session.Run(t.Context(), append([]Experiment{r.Experiment}, r.later...), func(record.Table) bool { return true })
	if finished := slices.Contains(folder.Manifest().Finished, r.Table); finished != (failure == nil) {
		t.Errorf("finished is %t after the error %v", finished, failure)
	}
	must(t, folder.Close())
	rows, err := r.Table.Read(r.dir)
	if failure == nil {
		must(t, err)
	}
	r.stamps = nil
	for i := range rows {
		r.stamps = append(r.stamps, stamp{rows[i].Began, rows[i].Sitting})
		rows[i].Began, rows[i].Sitting = time.Time{}, 0
	}
	return rows, failure
}

func (r *rig) mustRun(t *testing.T) []record.Row {
	t.Helper()
	rows, err := r.run(t)
	must(t, err)
	return rows
}

func (r *rig) seconds() float64 { return r.clock.Sub(epoch()).Seconds() }

// largestMeasured returns each algorithm's largest size with a measured run, and checks the skipped rows.
func largestMeasured(t *testing.T, rows []record.Row, skipped record.Status) map[string]int {
	t.Helper()
	largest := map[string]int{}
	for _, row := range rows {
		if row.Status == record.OK {
			largest[row.Algorithm] = max(largest[row.Algorithm], row.Extents)
		} else if row.Status != skipped || row.Reason == "" {
			t.Errorf("%s: status %s, reason %q; want %s and a reason", describe(row.Point), row.Status, row.Reason, skipped)
		}
	}
	return largest
}

func all(extents int) map[string]int {
	return map[string]int{"bf": extents, "sbm": extents, "itm": extents}
}

func TestRunsAreWarmedUpInterleavedAndRepeatable(t *testing.T) {
	r := newRig(t, 1000, 2000)
	rows := r.mustRun(t)
	if len(rows) != 36 || !slices.Equal(r.calls[:6], r.Points) || len(r.calls) != 42 {
		t.Fatalf("%d rows from %d calls, which began with %v", len(rows), len(r.calls), r.calls[:6])
	}
	seeds, leaders := map[uint64]bool{}, map[string]bool{}
	for trial := range slices.Chunk(rows, 3) {
		if trial[0].Seed != trial[1].Seed || trial[0].Seed != trial[2].Seed || trial[0].Seed >= 1<<48 {
			t.Errorf("compared runs have the seeds %d, %d and %d", trial[0].Seed, trial[1].Seed, trial[2].Seed)
		}
		seeds[trial[0].Seed], leaders[trial[0].Algorithm] = true, true
	}
	if len(seeds) != 12 || len(leaders) != 3 {
		t.Errorf("12 trials had %d workloads, and only %v went first", len(seeds), leaders)
	}
	if !slices.Equal(newRig(t, 1000, 2000).mustRun(t), rows) {
		t.Error("the same seed gave another order or other workloads")
	}
	if r.calls = nil; !slices.Equal(r.mustRun(t), rows) || len(r.calls) > 0 {
		t.Errorf("a finished experiment was measured again, in %d calls", len(r.calls))
	}
}

var errStopped = errors.New("stopped")

func (r *rig) stopAt(call int) {
	r.spoil = func(record.Point, *record.Measurement) error {
		if len(r.calls) == call {
			return errStopped
		}
		return nil
	}
}

func TestResumingGivesTheRowsOfAnUnbrokenRun(t *testing.T) {
	want := newRig(t, 1000, 2000).mustRun(t)
	for _, call := range []int{1, 7, 11, 24, 42} {
		r := newRig(t, 1000, 2000)
		r.stopAt(call)
		if _, err := r.run(t); !errors.Is(err, errStopped) {
			t.Fatalf("stopping at call %d: %v", call, err)
		}
		if got := r.mustRun(t); !slices.Equal(got, want) {
			t.Errorf("stopped at call %d, it ends with %d other rows", call, len(got))
		}
	}
}

func TestHalfATrialIsCompletedAndChecked(t *testing.T) {
	r := newRig(t, 1000)
	want := r.mustRun(t)
	must(t, r.Table.Write(r.dir, want[:4]))
	if got := r.mustRun(t); !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
	want[3].Checksum++
	must(t, r.Table.Write(r.dir, want[:4]))
	if _, err := r.run(t); err == nil {
		t.Error("new rows were not compared with the one from before")
	}
}

func TestDisagreementStopsTheExperimentAndIsNotRecorded(t *testing.T) {
	for name, spoil := range map[string]func(*record.Measurement){
		"count":    func(m *record.Measurement) { m.Pairs++ },
		"checksum": func(m *record.Measurement) { m.Checksum++ },
		"events":   func(m *record.Measurement) { m.Events++ },
	} {
		r := newRig(t, 1000)
		r.spoil = func(p record.Point, m *record.Measurement) error {
			if p.Algorithm == "sbm" && r.round == 2 {
				spoil(m)
			}
			return nil
		}
		if rows, err := r.run(t); err == nil || !strings.Contains(err.Error(), "disagree in run 2") || !strings.Contains(err.Error(), "sbm (") || len(rows) != 3 {
			t.Errorf("wrong %s: %d rows, %v", name, len(rows), err)
		}
	}
}

func TestALoneAlgorithmIsCheckedToo(t *testing.T) {
	r := newRig(t, 1000)
	r.Points, r.spoil = r.Points[:1], allWrong
	if _, err := r.run(t); err == nil || !strings.Contains(err.Error(), "sweep (") {
		t.Errorf("got %v, want a disagreement with sweep", err)
	}
}

// slowBF makes bf quadratic, at 1 s for 10,000 extents, and the others linear and cheap.
func slowBF(p record.Point) float64 {
	n := float64(p.Extents) / 10_000
	if p.Algorithm == "bf" {
		return n * n
	}
	return n / 100
}

func TestTheBudgetCostsOnlyTheDearestPoints(t *testing.T) {
	r := newRig(t, 10_000, 20_000, 40_000, 80_000)
	r.cost, r.budget = slowBF, 200
	rows := r.mustRun(t)
	want := map[string]int{"bf": 40_000, "sbm": 80_000, "itm": 80_000}
	if got := largestMeasured(t, rows, record.SkippedBudget); !maps.Equal(got, want) || len(rows) != 72 || r.seconds() > r.budget {
		t.Errorf("measured up to %v, in %d rows and %g s", got, len(rows), r.seconds())
	}
}

func TestAHostThatSlowsDownKeepsTheBudget(t *testing.T) {
	r := newRig(t, 1000, 2000, 4000)
	r.budget, r.Runs = 400, 30
	r.cost = func(p record.Point) float64 { return float64(p.Extents) / 2000 * float64(1+min(2, len(r.calls)/90)) }
	rows := r.mustRun(t)
	if got := largestMeasured(t, rows, record.SkippedBudget); !maps.Equal(got, all(4000)) || len(rows) != 270 || r.seconds() > 1.05*r.budget {
		t.Errorf("measured up to %v, in %d rows and %g s", got, len(rows), r.seconds())
	}
}

func TestAHugeSizeIsNeverTriedBlindly(t *testing.T) {
	r := newRig(t, 800_000)
	r.cost, r.budget, r.Runs = slowBF, 1000, 1
	want := map[string]int{"sbm": 800_000, "itm": 800_000}
	if got := largestMeasured(t, r.mustRun(t), record.SkippedBudget); !maps.Equal(got, want) || r.seconds() > r.budget {
		t.Errorf("measured up to %v in %g s", got, r.seconds())
	}
}

func TestTheSmallestSizeOutlastsAnyBudget(t *testing.T) {
	r := newRig(t, 1000, 2000)
	r.budget, r.Runs = 1e-6, 8
	rows := r.mustRun(t)
	measured := slices.DeleteFunc(slices.Clone(rows), func(row record.Row) bool { return row.Status != record.OK })
	if got := largestMeasured(t, rows, record.SkippedBudget); !maps.Equal(got, all(1000)) || len(measured) != 3*plan.FirstRuns || len(rows) != 48 {
		t.Errorf("measured up to %v, in %d of %d rows", got, len(measured), len(rows))
	}
}

func TestWhatDoesNotFitInMemoryIsNeverRun(t *testing.T) {
	r := newRig(t, 1000, 500_000)
	r.memory = 4e9
	for i := range r.Points {
		r.Points[i].Result = record.Dense
	}
	rows := r.mustRun(t)
	if got := largestMeasured(t, rows, record.SkippedMemory); !maps.Equal(got, all(1000)) || len(rows) != 36 || len(r.calls) != 21 {
		t.Errorf("measured up to %v, in %d rows from %d calls", got, len(rows), len(r.calls))
	}
}

func TestSkippingNothingStopsAndResumes(t *testing.T) {
	r := newRig(t, 1000, 50_000)
	r.skipNothing = true
	r.stopAt(30)
	before, _ := r.run(t)
	r.memory = 150e6 // as if another program had taken the rest meanwhile
	if rows, err := r.run(t); err == nil || !strings.Contains(err.Error(), "GB of memory") || len(before) == 0 || !slices.Equal(rows, before) {
		t.Errorf("%d rows became %d, with %v", len(before), len(rows), err)
	}
	r.memory = 64e9
	if !slices.Equal(r.mustRun(t), newRig(t, 1000, 50_000).mustRun(t)) {
		t.Error("the rows are not those of an unbroken run")
	}
}

func TestAnAlgorithmCanHaveFewerRuns(t *testing.T) {
	r := newRig(t, 1000)
	r.RunsAt = func(p record.Point) int { return cmp.Or(map[string]int{"bf": 2}[p.Algorithm], r.Runs) }
	runs := map[string]int{}
	for _, row := range r.mustRun(t) {
		runs[row.Algorithm]++
	}
	if !maps.Equal(runs, map[string]int{"bf": 2, "sbm": 6, "itm": 6}) || len(r.calls) != 3+14 {
		t.Errorf("%v, from %d calls", runs, len(r.calls))
	}
}

func TestTunedExperimentsGiveWayToPublishedOnes(t *testing.T) {
	r := newRig(t, 1000, 2000)
	r.budget = 110 // each experiment needs 63 s
	r.cost = func(p record.Point) float64 { return float64(p.Extents) / 1000 }
	r.later = []Experiment{r.Experiment}
	r.later[0].Priority = 1
	r.Table, r.Published = record.PublishedSequential, true
	if got := largestMeasured(t, r.mustRun(t), record.OK); !maps.Equal(got, all(2000)) || r.seconds() > r.budget {
		t.Errorf("published: measured up to %v, and all took %g s", got, r.seconds())
	}
	tuned, err := record.Sequential.Read(r.dir)
	must(t, err)
	if got := largestMeasured(t, tuned, record.SkippedBudget); len(got) != 3 || maps.Equal(got, all(2000)) {
		t.Errorf("tuned: measured up to %v", got)
	}
}

func TestPublishedAlgorithmsThatAgreeAreStillCheckedAgainstTheLibrary(t *testing.T) {
	r := newRig(t, 1000)
	r.Table, r.Published, r.spoil = record.PublishedSequential, true, allWrong
	r.Points[1].Algorithm = "sbm-bitset"
	if _, err := r.run(t); err == nil || !strings.Contains(err.Error(), "sweep (") {
		t.Errorf("got %v, want a disagreement with sweep", err)
	}
}

func TestFallback(t *testing.T) {
	for name, c := range map[string]struct {
		budget  float64
		memory  int64
		status  record.Status
		extents int
		rows    int
	}{
		"not needed": {1e6, 64e9, record.OK, 80_000, 18},
		"for time":   {200, 64e9, record.SkippedBudget, 40_000, 36},
		"for memory": {1e6, 170e6, record.SkippedMemory, 20_000, 36},
	} {
		for _, stop := range []int{0, 2, 7, 10, 20} {
			r := newRig(t, 80_000)
			r.Fallback, r.cost, r.budget, r.memory = []int{10_000, 20_000, 40_000}, slowBF, c.budget, c.memory
			r.stopAt(stop)
			rows, err := r.run(t)
			if err != nil {
				rows = r.mustRun(t)
			}
			if got := largestMeasured(t, rows, c.status); !maps.Equal(got, all(c.extents)) || len(rows) != c.rows {
				t.Errorf("%s, stopped at call %d: measured at %v, in %d rows", name, stop, got, len(rows))
			}
			if r.calls = nil; len(r.mustRun(t)) != c.rows || len(r.calls) > 0 {
				t.Errorf("%s: a finished experiment was measured again", name)
			}
		}
	}
}

func TestARowSaysWhenItBeganAndInWhichSitting(t *testing.T) {
	r := newRig(t, 1000)
	r.Runs, r.cost = 2, func(record.Point) float64 { return 1 }
	r.stopAt(8) // after the pilot, the first round and one more call
	if _, err := r.run(t); !errors.Is(err, errStopped) {
		t.Fatal(err)
	}
	r.mustRun(t)
	var want []stamp
	for i, second := range []time.Duration{3, 4, 5, 11, 12, 13} {
		want = append(want, stamp{epoch().Add(second * time.Second), 1 + i/3})
	}
	if !slices.Equal(r.stamps, want) {
		t.Errorf("got %v, want %v", r.stamps, want)
	}
}

func TestAHangFailsOnlyWhatWasTried(t *testing.T) {
	r := newRig(t, 1000)
	harder := r.Points[0]
	harder.Alpha = 100
	r.Points, r.Guests = append(r.Points, harder), new(Guests)
	r.spoil = func(p record.Point, _ *record.Measurement) error {
		if p.Algorithm == "bf" {
			return &protocol.Failure{Cause: protocol.Hung}
		}
		return nil
	}
	for _, row := range r.mustRun(t) {
		want := map[record.Point]record.Status{r.Points[0]: record.Failed, harder: record.SkippedBudget}[row.Point]
		if row.Status != cmp.Or(want, record.OK) || row.Point == harder && !strings.Contains(row.Reason, "not tried") {
			t.Errorf("%s: %s, %q", describe(row.Point), row.Status, row.Reason)
		}
	}
	if slices.Contains(r.calls, harder) {
		t.Error("the harder point was tried")
	}
}

func TestAnOptionalPointGivesWayBeforeTheSize(t *testing.T) {
	r := newRig(t, 80_000)
	r.Fallback, r.cost, r.budget = []int{10_000, 40_000}, slowBF, 200
	r.Optional = func(p record.Point) bool { return p.Algorithm == "bf" }
	rows := r.mustRun(t)
	if got := largestMeasured(t, rows, record.SkippedBudget); !maps.Equal(got, map[string]int{"sbm": 80_000, "itm": 80_000}) || len(rows) != 18 {
		t.Errorf("measured at %v, in %d rows", got, len(rows))
	}
}
