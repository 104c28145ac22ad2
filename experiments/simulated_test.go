package experiments

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/ddm/draw"
	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/claims"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/figure"
	"github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/internal/measure"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// A world is a host that we do not have, with timings from a law. The real
// planning, analysis and figures run on it. Its rows never leave a test's folder.
type world struct {
	record.Host
	// siblingGain is what a second hyperthread adds to its core's speed under ITM.
	siblingGain float64
	// slowness multiplies all times, and noise is the spread of their logarithms.
	slowness, noise float64
	probes          []record.ProbeOutcome // in turn; the last one lasts
	otherWork       float64

	clock  time.Time
	loaded record.Point
	told   strings.Builder // in the last sitting
	random *rand.Rand
}

// newWorld has large cores with the given hyperthreads each, numbered as Linux does, and then small ones.
func newWorld(large, threads, small int) *world {
	w := &world{siblingGain: 0.28, slowness: 1, noise: 0.005, probes: []record.ProbeOutcome{record.ProbeBorneOut}, random: rand.New(rand.NewPCG(1, 2))}
	w.Host = record.Host{CPU: "simulated", Cores: large + small, LogicalCPUs: large*threads + small, SmallCores: small, AvailableBytes: 16e9, PageBytes: 4096}
	for core := range large {
		w.Topology = append(w.Topology, []int{core, core + large}[:threads])
	}
	for core := range small {
		w.Topology = append(w.Topology, []int{large*threads + core})
	}
	return w
}

// speed returns how many times as fast as one thread the threads get through work that is split evenly.
// They take the given CPUs, whole cores first. Up to one each, the slowest sets the time. More than that
// share all the CPUs evenly, but lose a tenth.
func (w *world) speed(threads int, cpus []int, siblingGain float64) float64 {
	var first, second []float64
	var all float64
	for i, core := range w.Topology {
		core = slices.DeleteFunc(slices.Clone(core), func(cpu int) bool { return cpus != nil && !slices.Contains(cpus, cpu) })
		own := 1.0
		if i >= len(w.Topology)-w.SmallCores {
			own = 0.4
		}
		if len(core) > 0 {
			first, all = append(first, own), all+own
		}
		if len(core) > 1 {
			second, all = append(second, own*(1+siblingGain)/2), all+own*siblingGain
		}
	}
	if speeds := append(first, second...); threads <= len(speeds) {
		return float64(threads) * slices.Min(speeds[:threads])
	}
	return 0.9 * all
}

// run follows the times of our own host, where ITM's build is 5% of its time at N = 50,000 and 2% at 500,000.
func (w *world) run(p record.Point, cpus []int) (m record.Measurement) {
	n, scale := float64(p.Extents)/2, float64(p.Extents)/5e5
	switch p.Algorithm {
	case "bf": // a hyperthread helps it little, and its threads get in each other's way
		rows := n
		if p.Workload == record.UniformSlice {
			rows = min(n, bench.SliceRows)
		}
		atOnce := min(p.Threads, cmp.Or(len(cpus), w.LogicalCPUs))
		m.Seconds = 4e-9 * rows * n / w.speed(p.Threads, cpus, 0.1) * (1 + 0.05*float64(atOnce-1))
	case "sbm-bitset", "sbm-again":
		m.Seconds = 6 * scale * scale
	default:
		whole := 9 * math.Pow(scale, 1.7) * math.Sqrt(max(p.Alpha, 0.01)/100)
		m.Build = whole * 0.02 * math.Pow(scale, -0.4)
		m.Seconds = m.Build + (whole-m.Build)/w.speed(p.Threads, cpus, w.siblingGain)
	}
	if p.Step == "" { // the library
		m.Seconds, m.Build = m.Seconds/20, m.Build/20
	}
	m.Seconds, m.Build = m.Seconds*w.slowness*math.Exp(w.noise*w.random.NormFloat64()), m.Build*w.slowness
	m.Pairs, m.ScratchBytes = int64(n*p.Alpha), int64(n)
	checking := 0.01
	if p.Step != "" && p.Workload == record.Uniform { // reading a fresh matrix, and giving it back
		checking += 2 * scale * scale * w.slowness
	}
	w.clock = w.clock.Add(time.Duration((m.Seconds + checking) * float64(time.Second)))
	return m
}

func (w *world) Prepare(context.Context, int) error { return nil }

func (w *world) Load(e measure.Experiment, input record.Point, _ uint64, _ int) (bench.Timer, error) {
	w.loaded = input
	return func(_ context.Context, p record.Point) (record.Measurement, error) {
		if e.CPUs != nil {
			return w.run(p, e.CPUs(p)), nil
		}
		return w.run(p, nil), nil
	}, nil
}

func (w *world) Witness(context.Context, ddm.Algorithm) (record.Measurement, error) {
	return record.Measurement{Pairs: int64(float64(w.loaded.Extents) / 2 * w.loaded.Alpha)}, nil
}

func (w *world) machine() machine {
	return machine{
		Host: w.Host,
		probe: func() record.Probe {
			outcome := w.probes[0]
			w.probes = w.probes[min(1, len(w.probes)-1):]
			return record.Probe{Outcome: outcome, Reason: "it is simulated"}
		},
		pins:      func([]int) bool { return true },
		otherWork: func() (float64, bool) { return w.otherWork, true },
		bench:     w,
		now:       func() time.Time { return w.clock },
	}
}

func standard(t *testing.T, only ...record.Table) Options {
	return Options{Settings: record.Settings{Profile: "standard", Seed: 1}, Dir: t.TempDir(), Only: only}
}

// measure has a sitting, and returns the published verdicts and the minutes that it took.
func (w *world) measure(t *testing.T, o Options) (run *analysis.Run, verdicts map[string]claims.Verdict, minutes float64) {
	t.Helper()
	start := w.clock
	w.told.Reset()
	must(t, runOn(t.Context(), w.machine(), o, &w.told))
	run, err := analysis.Open(o.Dir)
	must(t, err)
	list, err := claims.Judge(run)
	must(t, err)
	verdicts = map[string]claims.Verdict{}
	for _, v := range list {
		verdicts[v.Claim] = v
	}
	return run, verdicts, w.clock.Sub(start).Minutes()
}

// To see the figures: go test ./experiments -run SimulatedHosts -artifacts -outputdir DIR
func TestFigure6OnSimulatedHosts(t *testing.T) {
	const holds, fails, open, untestable = claims.Holds, claims.DoesNotHold, claims.Inconclusive, claims.NotTestable
	paperSize := []float64{5e5}
	with := func(w *world, change func(*world)) *world { change(w); return w }
	for name, c := range map[string]struct {
		world     *world
		c6toC9    [4]claims.Outcome
		sizes     []float64
		fourCores bool
		says      map[string]string
	}{
		"4 cores, 8 threads":   {newWorld(4, 2, 0), [4]claims.Outcome{holds, holds, holds, holds}, paperSize, false, map[string]string{"C6": "Measured with 8 threads"}},
		"2 cores, 4 threads":   {newWorld(2, 2, 0), [4]claims.Outcome{holds, holds, holds, untestable}, paperSize, false, map[string]string{"C6": "Measured with 4 threads"}},
		"16 cores, 32 threads": {newWorld(16, 2, 0), [4]claims.Outcome{holds, holds, holds, holds}, paperSize, true, map[string]string{"C9": "on four of the host's cores"}},
		"hybrid": { // more threads than CPUs balance the work, so the speedup rises
			newWorld(6, 2, 8), [4]claims.Outcome{holds, holds, fails, holds}, paperSize, true, map[string]string{"C8": "8 of the 14 cores are small"},
		},
		"quota": {
			with(newWorld(16, 2, 0), func(w *world) { w.CPUQuota, w.Cores, w.LogicalCPUs = 2, 2, 2 }),
			[4]claims.Outcome{holds, holds, untestable, untestable}, paperSize, false, map[string]string{"C6": "quota of 2", "C8": "--cpuset-cpus"},
		},
		"weak hyperthreads": {
			with(newWorld(16, 2, 0), func(w *world) { w.siblingGain = 0.12 }), [4]claims.Outcome{holds, holds, holds, fails}, paperSize, true, nil,
		},
		"slow host": { // it gives up thread counts, and keeps the size
			with(newWorld(4, 2, 0), func(w *world) { w.slowness = 1.6 }), [4]claims.Outcome{holds, holds, holds, holds}, paperSize, false, nil,
		},
		"little memory": {
			with(newWorld(4, 2, 0), func(w *world) { w.AvailableBytes = 1e9 }),
			[4]claims.Outcome{holds, holds, holds, open}, []float64{1e5}, false, map[string]string{"C9": "did not fit in memory"},
		},
		"invented hyperthreads": {
			with(newWorld(16, 2, 0), func(w *world) { w.probes[0] = record.ProbeContradicted }), [4]claims.Outcome{holds, untestable, holds, untestable}, paperSize, true, nil,
		},
		"loaded, with large pages": {
			with(newWorld(4, 2, 0), func(w *world) { w.otherWork, w.PageBytes, w.HugePages = 1.5, 16384, "always" }),
			[4]claims.Outcome{holds, holds, holds, holds}, paperSize, false, map[string]string{"C6": "kept 1.5 of its CPUs busy", "C7": "16 KiB", "C9": "huge pages unasked"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			run, verdicts, minutes := c.world.measure(t, standard(t, "figure6"))
			for i, claim := range []string{"C6", "C7", "C8", "C9"} {
				if v := verdicts[claim]; v.Outcome != c.c6toC9[i] || !strings.Contains(v.String(), c.says[claim]) {
					t.Errorf("want %s, saying %q; got %v", c.c6toC9[i], c.says[claim], v)
				}
			}
			four := run.Measured(record.PublishedFourCores)
			if got := four.Levels("threads"); c.fourCores != (len(got) > 0) || c.fourCores && !(slices.Contains(got, 4) && slices.Contains(got, 8) && slices.Contains(got, 12)) {
				t.Errorf("four cores were measured on %v threads", got)
			}
			const mostMinutes = 14 // the smallest size of a table may pass the budget
			if sizes := run.Measured(record.PublishedSpeedup).Append(four).Levels("extents"); !slices.Equal(sizes, c.sizes) || minutes > mostMinutes {
				t.Errorf("measured at N = %v, in %.1f minutes", sizes, minutes)
			}
			t.Logf("%.1f minutes", minutes)
			for _, name := range []figure.Name{figure.Speedup, figure.Pinning, figure.Model} {
				f, err := figure.Draw(run, name, figure.Options{})
				must(t, err)
				if name == figure.Speedup && (!strings.Contains(f.Notes, "slice") || strings.Contains(f.Notes, "confined") != c.fourCores) {
					t.Errorf("the notes of Figure 6: %s", f.Notes)
				}
				picture, err := f.Render(draw.SVG)
				must(t, err)
				must(t, os.WriteFile(filepath.Join(t.ArtifactDir(), string(name)+".svg"), picture, 0o666))
			}
		})
	}
}

func TestTheDefaultRunTakesFigure6AtThePapersSize(t *testing.T) {
	tight, slow, small := newWorld(2, 1, 0), newWorld(2, 1, 0), newWorld(2, 1, 0)
	tight.slowness, slow.slowness, small.AvailableBytes = 2, 4, 2e9
	for name, c := range map[string]struct {
		world   *world
		size    float64
		threads []float64
		c9      claims.Outcome
		minutes float64
		whole   bool // Figures 4, 5 and 7 have every point
	}{
		"2 cores":            {newWorld(2, 1, 0), 5e5, []float64{1, 2, 3}, claims.NotTestable, 13, true},
		"2 cores, 4 threads": {newWorld(2, 2, 0), 5e5, []float64{1, 2, 4, 6}, claims.NotTestable, 13, true},
		"16 cores":           {newWorld(16, 2, 0), 5e5, []float64{1, 16, 32, 48}, claims.Holds, 26, true},
		"just time enough":   {tight, 5e5, []float64{1, 2, 3}, claims.NotTestable, 13.5, true},
		"a slow host":        {slow, 5e5, []float64{1, 2, 3}, claims.NotTestable, 22, false},
		"2 GB":               {small, 1.5e5, []float64{1, 2, 3}, claims.NotTestable, 13, true},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			run, verdicts, minutes := c.world.measure(t, standard(t))
			speedup := run.Measured(record.PublishedSpeedup)
			if sizes := speedup.Levels("extents"); !slices.Equal(sizes, []float64{c.size}) || verdicts["C9"].Outcome != c.c9 || minutes > c.minutes {
				t.Errorf("at N = %v, in %.1f minutes: %v", sizes, minutes, verdicts["C9"])
			}
			if got := speedup.Levels("threads"); slices.ContainsFunc(c.threads, func(n float64) bool { return !slices.Contains(got, n) }) {
				t.Errorf("on %v threads, want at least %v", got, c.threads)
			}
			if slices.Contains(run.Raw(record.PublishedSequential).Strings("workload"), record.UniformSlice) {
				t.Error("Figure 4 has slices")
			}
			var skipped int
			for _, table := range []record.Table{record.PublishedSequential, record.PublishedParallel, record.PublishedSurface} {
				skipped += run.Raw(table).Len() - run.Measured(table).Len()
			}
			if c.whole != (skipped == 0) {
				t.Errorf("Figures 4, 5 and 7 lack %d runs", skipped)
			}
			for _, table := range run.Manifest.Finished {
				if run.Raw(table).Len() > 0 && run.Measured(table).Len() == 0 {
					t.Errorf("%s has no measured row", table)
				}
			}
		})
	}
}

func TestAPlanRecordsNothingAndTellsTheTime(t *testing.T) {
	estimate := regexp.MustCompile(`The pilot took ([\d.]+) (s|min), and the plan takes about ([\d.]+) (s|min) more`)
	for name, c := range map[string]struct {
		world   *world
		profile string
		only    []record.Table
		says    string
	}{
		"default":   {newWorld(2, 1, 0), "standard", nil, "published_speedup     "},
		"Figure 6":  {newWorld(16, 2, 0), "standard", []record.Table{"figure6"}, "would break the time budget (13 min)"},
		"reference": {newWorld(2, 1, 0), "reference", nil, "published_sequential  1950 runs, up to N = 500000, in about"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w, o := c.world, standard(t, c.only...)
			if w.noise, o.Profile, o.Plan = 0.1, c.profile, true; c.profile == "standard" {
				o.Runs = 6 // so that none are added
			}
			must(t, runOn(t.Context(), w.machine(), o, &w.told))
			found := estimate.FindStringSubmatch(w.told.String())
			if entries, _ := os.ReadDir(o.Dir); len(entries) > 0 || found == nil || !strings.Contains(w.told.String(), c.says) {
				t.Fatalf("the folder has %v after:\n%s", entries, &w.told)
			}
			var planned float64
			for part := range slices.Chunk(found[1:], 2) {
				number, _ := strconv.ParseFloat(part[0], 64)
				planned += number / map[string]float64{"s": 60, "min": 1}[part[1]]
			}
			o.Plan = false
			start := w.clock
			must(t, runOn(t.Context(), w.machine(), o, &w.told))
			minutes := w.clock.Sub(start).Minutes()
			if t.Logf("planned %.1f minutes, took %.1f", planned, minutes); math.Abs(planned/minutes-1) > 0.25 {
				t.Fail()
			}
			o.Plan = true
			if w.told.Reset(); runOn(t.Context(), w.machine(), o, &w.told) != nil || estimate.MatchString(w.told.String()) {
				t.Errorf("for a finished folder:\n%s", &w.told)
			}
		})
	}
}

func TestAProbeThatDoesNotBearTheTopologyOutIsTriedAgain(t *testing.T) {
	const unclear, borneOut = record.ProbeUnclear, record.ProbeBorneOut
	w, o := newWorld(4, 2, 0), standard(t, "C7")
	w.probes = []record.ProbeOutcome{unclear, borneOut}
	if _, verdicts, _ := w.measure(t, o); verdicts["C7"].Outcome != claims.Holds {
		t.Errorf("at the end of the sitting: %v", verdicts["C7"])
	}
	for _, w.probes = range [][]record.ProbeOutcome{{unclear, unclear, borneOut}, {record.ProbeContradicted, borneOut}} {
		o.Dir = t.TempDir()
		for sitting, want := range []claims.Outcome{claims.NotTestable, claims.Holds} {
			if _, verdicts, _ := w.measure(t, o); verdicts["C7"].Outcome != want {
				t.Errorf("sitting %d: want %s, got %v", sitting+1, want, verdicts["C7"])
			}
		}
	}
}

func TestARequeuedJobGrowsItsFolderOnOtherCPUs(t *testing.T) {
	w, o := newWorld(4, 2, 0), standard(t, "C7")
	o.Runs = 3
	w.measure(t, o)
	for _, core := range w.Topology {
		core[0], core[1] = core[0]+16, core[1]+48
	}
	o.Runs = 6
	if run, verdicts, _ := w.measure(t, o); verdicts["C7"].Outcome != claims.Holds || run.Manifest.Sittings[1].Topology[0][0] != 16 {
		t.Errorf("%v, after the sittings %+v", verdicts["C7"], run.Manifest.Sittings)
	}
}

func measuredRows(t *testing.T, table record.Table, dir string) (measured []record.Row, skipped int) {
	t.Helper()
	rows, err := table.Read(dir)
	must(t, err)
	measured = slices.DeleteFunc(slices.Clone(rows), func(r record.Row) bool { return r.Status != record.OK })
	return measured, len(rows) - len(measured)
}

func TestAFolderGrowsAndKeepsItsRows(t *testing.T) {
	for _, table := range []record.Table{record.PublishedSequential, record.PublishedSpeedup} {
		w, o := newWorld(2, 1, 0), standard(t, table)
		var before []record.Row
		for _, step := range []struct {
			runs           int
			minutes        float64
			grows, skipped bool
		}{{6, 1.5, true, true}, {6, 1.5, false, true}, {6, 1, false, true}, {6, 20, true, false}, {9, 20, true, false}, {7, 20, false, false}} {
			o.Runs, o.BudgetSeconds = step.runs, 60*step.minutes
			w.measure(t, o)
			rows, skipped := measuredRows(t, table, o.Dir)
			if len(rows) > len(before) != step.grows || skipped > 0 != step.skipped || !slices.Equal(rows[:len(before)], before) {
				t.Fatalf("%s, %+v: %d rows became %d, and %d are skipped", table, step, len(before), len(rows), skipped)
			}
			before = rows
		}
	}
}

func TestFigure6AddsThePapersSizeToAShortRunAndKeepsIt(t *testing.T) {
	w, o := newWorld(2, 1, 0), standard(t)
	for _, step := range []struct {
		only []record.Table
		want string
	}{{nil, "N = 50,000"}, {[]record.Table{"figure6"}, "N = 500,000"}, {nil, "N = 500,000"}} {
		if o.Only, o.BudgetSeconds = step.only, 0; o.Only == nil {
			o.BudgetSeconds = 60
		}
		if _, verdicts, _ := w.measure(t, o); !strings.HasSuffix(verdicts["C6"].Where, step.want) {
			t.Errorf("after %v: %v", step.only, verdicts["C6"])
		}
	}
}

func TestTheTimeLeftGoesToOpenTests(t *testing.T) {
	w, o := newWorld(2, 1, 0), standard(t, "figure4")
	w.noise, o.BudgetSeconds = 0.12, 130
	_, verdicts, _ := w.measure(t, o)
	if v := verdicts["C4"]; v.Outcome != claims.Inconclusive || !strings.Contains(v.Settle, "RESULTS="+o.Dir+" ONLY=C4 BUDGET=") {
		t.Fatalf("with no time to spare: %v", v)
	}
	before, _ := measuredRows(t, record.PublishedSequential, o.Dir)

	o.Only, o.BudgetSeconds = []record.Table{"C4"}, 0
	_, verdicts, minutes := w.measure(t, o)
	if v := verdicts["C4"]; v.Outcome != claims.Holds || minutes > 10 {
		t.Errorf("after %.1f more minutes: %v", minutes, v)
	}
	after, _ := measuredRows(t, record.PublishedSequential, o.Dir)
	for _, row := range after[len(before):] {
		if row.Run > 6 && row.Algorithm != "sbm-bitset" {
			t.Fatalf("C4 does not rest on %+v", row.Point)
		}
	}
}
