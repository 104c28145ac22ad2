package experiments

import (
	"errors"
	"io"
	"io/fs"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/ddm/workload"
	"github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
	"github.com/parallelddm/parallel-ddm/experiments/internal/measure"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func planned(t *testing.T, s record.Settings, h record.Host) map[record.Table]measure.Experiment {
	t.Helper()
	p, err := newSetup(Options{Settings: s}, realMachine(h))
	must(t, err)
	all, err := p.experiments(nil)
	must(t, err)
	byTable := map[record.Table]measure.Experiment{}
	for _, e := range all {
		byTable[e.Table] = e
	}
	return byTable
}

func threadsOf(e measure.Experiment) (counts []int) {
	for _, p := range e.Points {
		counts = append(counts, p.Threads)
	}
	return ascending(counts)
}

func TestThePaperProfileIsTheWholeProtocol(t *testing.T) {
	all := planned(t, record.Settings{Profile: "paper"}, record.Host{Cores: 4, LogicalCPUs: 8})
	for table, points := range map[record.Table]int{
		record.PublishedSequential: (10*2+4)*3 + 1, record.PublishedParallel: 10 * 4, record.PublishedSpeedup: 12 * 2, record.PublishedSurface: 10 * 11,
		record.Sequential: 10 * 3 * 4, record.Parallel: 10 * 7, record.Speedup: 12 * 3, record.Surface: 10 * 11 * 2,
	} {
		e := all[table]
		if e.Runs != 30 || len(e.Points) != points {
			t.Errorf("%s: %d runs of %d points, want 30 of %d", table, e.Runs, len(e.Points), points)
		}
		for _, p := range e.Points {
			ownSize := table == record.PublishedSequential && p.Algorithm == string(ddm.BF)
			sliced := table == record.PublishedSpeedup && p.Algorithm == string(ddm.BF)
			if p.Result != record.Dense || p.Dims != 1 || p.Workload != map[bool]string{false: record.Uniform, true: record.UniformSlice}[sliced] || p.Extents%50_000 != 0 && !ownSize || p.Extents > 500_000 {
				t.Errorf("%s: %+v is not of the protocol", table, p)
			}
		}
	}
}

func TestTheReferenceProfileIsThePaperProfileWithFewerRunsAndPoints(t *testing.T) {
	h := record.Host{Cores: 2, LogicalCPUs: 2}
	whole := planned(t, record.Settings{Profile: "paper"}, h)
	for table, e := range planned(t, record.Settings{Profile: "reference"}, h) {
		tuned := slices.Contains([]record.Table{record.Sequential, record.Parallel, record.Speedup, record.Surface}, table)
		thin := tuned || slices.Contains([]record.Table{record.PublishedParallel, record.PublishedSpeedup, record.PublishedSurface}, table)
		points := slices.DeleteFunc(whole[table].Points, func(p record.Point) bool {
			between := p.Extents > 50_000 && p.Extents%100_000 != 0 || !slices.Contains([]int{1, 2, 3, 4, 8, 12}, p.Threads)
			return thin && between || tuned && p.Alpha > 1 && int(p.Alpha)%20 != 0
		})
		if !slices.Equal(e.Points, points) {
			t.Errorf("%s has %d points, want %d", table, len(e.Points), len(points))
		}
		for _, p := range points {
			got, want := e.Runs, 10
			switch {
			case table == record.PublishedSequential && p.Algorithm != "bf", table == record.PublishedParallel && p.Threads <= 2, table == record.PublishedSpeedup && p.Threads <= 3:
				want = 30
			case table == record.Costs:
				want = whole[table].Runs
			}
			if e.RunsAt != nil {
				got = min(got, e.RunsAt(p))
			}
			if got != want {
				t.Errorf("%s: %d runs of %+v, want %d", table, got, p, want)
			}
		}
	}
}

func TestTunedMeetsTunedAndPublishedComesFirst(t *testing.T) {
	for huge, ladderPoints := range map[string]int{"madvise": 3 * 9, "never": 3 * 7} {
		p, err := newSetup(Options{Settings: record.Settings{Profile: "standard"}}, realMachine(record.Host{Cores: 2, LogicalCPUs: 2, HugePages: huge}))
		must(t, err)
		all, err := p.experiments(nil)
		must(t, err)
		for i, e := range all {
			if len(e.Points) > 0 && e.Published != (i < 7) || (i < 7) != strings.HasPrefix(string(e.Table), "published_") {
				t.Errorf("%s is number %d, and published is %t", e.Table, i, e.Published)
			}
			if e.Table == record.Ladder && len(e.Points) != ladderPoints {
				t.Errorf("huge pages %s: the ladder has %d points, want %d", huge, len(e.Points), ladderPoints)
			}
			for _, point := range e.Points {
				bulk := point
				bulk.Algorithm = string(ddm.ITMBulk)
				if point.Algorithm == string(ddm.ITM) && point.Step == "" && slices.Contains(e.Points, bulk) == e.Published {
					t.Errorf("%s: itm-bulk belongs beside %+v exactly if that is tuned", e.Table, point)
				}
			}
		}
	}
}

func TestTheStandardProfileHasRunsEnoughForIntervals(t *testing.T) {
	for table, e := range planned(t, record.Settings{Profile: "standard"}, record.Host{Cores: 2, LogicalCPUs: 2}) {
		if e.Runs < 6 && table != record.Costs { // the model takes only medians
			t.Errorf("%s: %d runs", table, e.Runs)
		}
	}
}

func TestThreadCountsFollowTheHost(t *testing.T) {
	for _, c := range []struct {
		cores, logical    int
		chosen            []int
		parallel, speedup []int
		surface           int
	}{
		{1, 1, nil, []int{1, 2, 4}, []int{1, 2, 4, 8, 12}, 1},
		{2, 2, nil, []int{1, 2, 4}, []int{1, 2, 3, 4, 8, 12}, 2},
		{4, 8, nil, []int{1, 4, 8}, []int{1, 2, 4, 6, 8, 12}, 8},
		{10, 10, nil, []int{1, 5, 10}, []int{1, 2, 4, 8, 10, 15}, 10},
		{16, 32, nil, []int{1, 16, 32}, []int{1, 2, 4, 8, 16, 24, 32, 48}, 32},
		{16, 32, []int{2, 3, 6}, []int{1, 2, 6}, []int{1, 2, 3, 6}, 6},
	} {
		all := planned(t, record.Settings{Profile: "standard", Threads: c.chosen}, record.Host{Cores: c.cores, LogicalCPUs: c.logical})
		for table, want := range map[record.Table][]int{record.Parallel: c.parallel, record.Speedup: c.speedup, record.Surface: {c.surface}} {
			if got := threadsOf(all[table]); !slices.Equal(got, want) {
				t.Errorf("%s on %d cores and %d CPUs: threads %v, want %v", table, c.cores, c.logical, got, want)
			}
		}
	}
}

// unprobed is a real machine but for its probe, which on a busy host is slow and varies from one sitting to the next.
func unprobed(h record.Host) machine {
	m := realMachine(h)
	m.probe = func() record.Probe { return record.Probe{Outcome: record.ProbeBorneOut} }
	return m
}

func tiny(t *testing.T, only ...record.Table) Options {
	return Options{
		Settings: record.Settings{Profile: "smoke", Seed: 7, Sizes: []int{1000}, Runs: 1, Threads: []int{2}, BudgetSeconds: 3600},
		Dir:      t.TempDir(), Only: only, Commit: "abc-dirty",
	}
}

func TestEveryExperimentRecordsEveryPoint(t *testing.T) {
	o := tiny(t)
	must(t, runOn(t.Context(), unprobed(host.Describe()), o, io.Discard))
	manifest, err := record.ReadManifest(o.Dir)
	must(t, err)
	if b := manifest.Build; len(manifest.Finished) != len(slices.Concat(drivers()...)) || b.Commit != "abc" || !b.Dirty || len(b.Executable) != 64 {
		t.Errorf("manifest: %+v", manifest)
	}
	for table, e := range planned(t, o.Settings, manifest.Host) {
		rows, err := table.Read(o.Dir)
		if err != nil || len(rows) != len(e.Points) {
			t.Errorf("%s: %d rows, %v; want %d", table, len(rows), err, len(e.Points))
		}
		var algorithms []string
		for _, row := range rows {
			algorithms = append(algorithms, row.Algorithm)
			checkRow(t, table, row)
		}
		for _, a := range ddm.Algorithms() {
			if slices.Contains([]record.Table{record.Memory, record.SparseTime, record.Shapes}, table) && !slices.Contains(algorithms, string(a)) {
				t.Errorf("%s lacks %s", table, a)
			}
		}
	}
}

func checkRow(t *testing.T, table record.Table, row record.Row) {
	t.Helper()
	ok := row.Status == record.OK && row.Seconds > 0
	if table == record.PublishedSpeedup { // its tree is timed apart
		ok = ok && (row.Build > 0) == (row.Algorithm == string(ddm.ITM))
	} else {
		ok = ok && row.Prepare+row.Clear+row.Build+row.Scan+row.Collect <= row.Seconds
	}
	switch table {
	case record.PublishedSequential:
		ok = ok && row.PageFaults != 0
	case record.Ladder: // only the library times its phases
		ok = ok && (row.Scan > 0) == (row.Step == record.StepLibrary || row.Step == record.StepBulk)
	case record.Surface, record.PublishedSurface: // the recorded seed gives the workload again
		subscriptions, updates, err := workload.Spec{Extents: row.Extents, Alpha: row.Alpha, Seed: row.Seed}.Generate()
		must(t, err)
		pairs, err := new(ddm.Matcher).Count(t.Context(), subscriptions, updates)
		ok = ok && err == nil && pairs == row.Pairs
	case record.Memory:
		ok = ok && row.ScratchBytes > 0 && row.ResultBytes > 0 && (row.Result == record.Sparse || row.ResultBytes == 500*64)
	case record.Grid:
		ok = ok && row.SpuriousPairs > 0
	case record.Dynamic:
		ok = ok && (row.Moved < 1 || row.Events > 0)
	}
	if !ok {
		t.Errorf("%s: %+v", table, row)
	}
}

func TestExperimentsCanBeRunOneByOne(t *testing.T) {
	o, h := tiny(t, record.Surface), unprobed(host.Describe())
	must(t, runOn(t.Context(), h, o, io.Discard))
	if _, err := record.Parallel.Read(o.Dir); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a table that was not asked for: %v", err)
	}
	o.Only = []record.Table{record.PublishedParallel}
	for range 2 { // the second time adds nothing, not even a sitting
		must(t, runOn(t.Context(), h, o, io.Discard))
	}
	manifest, err := record.ReadManifest(o.Dir)
	if err != nil || !slices.Equal(manifest.Finished, []record.Table{record.PublishedSurface, record.Surface, record.PublishedParallel}) || len(manifest.Sittings) != 2 {
		t.Errorf("manifest: %+v, %v", manifest, err)
	}
}

func TestPinningOnPretendedSiblings(t *testing.T) {
	h := host.Describe()
	cpus := slices.Concat(h.Topology...)
	if len(cpus) < 2 || h.LogicalCPUs < 2 {
		t.Skip("needs two CPUs that threads can be pinned to")
	}
	h.Topology, h.SmallCores, h.LogicalCPUs = [][]int{cpus[:2], cpus[1:2], cpus[:2], cpus[:2], cpus[:2]}, 0, 9
	o, pretended := tiny(t, record.Pinning, record.PublishedFourCores), unprobed(h)
	must(t, runOn(t.Context(), pretended, o, io.Discard))
	if rows, err := record.PublishedFourCores.Read(o.Dir); err != nil || len(rows) != 4 {
		t.Errorf("on four cores: %d rows, %v; want two algorithms on 1 and 2 threads", len(rows), err)
	}
	for table, algorithms := range map[record.Table]int{record.PublishedPinning: 2, record.Pinning: 3} {
		rows, err := table.Read(o.Dir)
		if err != nil || len(rows) != 3*algorithms {
			t.Fatalf("%s: %d rows, %v; want %d algorithms in three placements", table, len(rows), err, algorithms)
		}
		for _, row := range rows {
			if (row.Threads == 1) != (row.Pinning == record.OneThread) || row.Status != record.OK {
				t.Errorf("%s: %+v", table, row)
			}
		}
	}
}

func TestFloat32LosesWhatItCannotTellApart(t *testing.T) {
	const far = 1 << 20 // where float32 has steps of 0.125
	in := bench.Input{
		Subscriptions: ddm.Set{Dims: 1, Bounds: []float64{far, far + 0.02, 1, 1.02, 5, 5}},
		Updates:       ddm.Set{Dims: 1, Bounds: []float64{far + 0.01, far + 0.03, 1.01, 1.03}},
	}
	p := measure.PaperPoint(record.Sparse).Algorithms(ddm.Sweep)[0]
	m, err := withLostPairs(bench.New(1, math.MaxInt32), in)(t.Context(), p)
	if err != nil || m.Pairs != 2 || m.LostPairs != 1 || m.Collapsed != 2 {
		t.Errorf("got %+v, %v; want 1 of 2 pairs lost and 2 extents collapsed", m, err)
	}
}
