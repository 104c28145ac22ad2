package bench

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/harness"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/problem"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/raw"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/suite"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/worker"
)

// Away from the repository's root, the test binary is its own worker.
func TestMain(m *testing.M) {
	if len(os.Args) < 2 || !strings.HasPrefix(os.Args[1], "program=") {
		os.Exit(m.Run())
	}
	if os.Args[1] == "program=fake" {
		fake(os.Args[2:])
	} else {
		worker.Main(os.Args[1:])
	}
}

// fake is a worker that claims the times and the checksum in its settings, at once.
func fake(settings []string) {
	value := map[string]float64{}
	for _, setting := range settings {
		name, text, _ := strings.Cut(setting, "=")
		value[name], _ = strconv.ParseFloat(text, 64)
	}
	requests := bufio.NewReader(os.Stdin)
	_, _ = protocol.ReadProblem(requests)
	fmt.Println("{}")
	ticks := []float64{value["seconds"]} // as ticks, since the time of a whole call is checked against the clock
	if tick := value["tick"]; tick > 0 {
		ticks = []float64{tick, 4 * tick, 2 * tick}
	}
	for limit := 0.0; ; {
		if _, err := fmt.Fscanf(requests, "checksum %g\n", &limit); err != nil || value["crash"] > 0 {
			return
		}
		_ = json.NewEncoder(os.Stdout).Encode(protocol.Reply{CutOff: value["seconds"] > limit,
			TickSeconds: ticks, Answer: protocol.Answer{Pairs: 7 + int64(value["more"]), Checksum: uint64(value["checksum"])}})
	}
}

// build compiles C++ without optimisation, since only its answers are checked. It skips the test if a tool is missing.
func build(t *testing.T, versions map[string]string, tools ...harness.Tool) map[harness.Tool]*harness.Program {
	t.Helper()
	t.Setenv("CXXFLAGS", "-O0")
	workshop, err := harness.Open()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { workshop.Close() })
	programs := workshop.Build(t.Context(), versions, tools)
	for _, p := range programs {
		if missing, ok := errors.AsType[*harness.MissingError](p.Err); ok {
			t.Skip(missing)
		} else if p.Err != nil {
			t.Fatal(p.Err)
		}
	}
	return programs
}

func run(t *testing.T, c suite.Case) ([]raw.Row, error) {
	t.Helper()
	r := Runner{Programs: build(t, map[string]string{}, suite.Tools(c)...), Order: rand.New(rand.NewPCG(1, 1)), Available: 1e9}
	return r.Run(t.Context(), c)
}

func cases(t *testing.T, quick bool, patterns ...string) []suite.Case {
	t.Helper()
	chosen, err := suite.Select(suite.Cases(raw.Manifest{Version: raw.Version, Quick: quick}), patterns...)
	if err != nil {
		t.Fatal(err)
	}
	return chosen
}

func fakes(expected float64, settings ...string) suite.Case {
	input := &suite.Input{Expected: expected, Make: func() (*problem.Problem, error) { return new(problem.Problem), nil }}
	c := suite.Case{Rounds: 2}
	for i, setting := range settings {
		c.Contenders = append(c.Contenders, suite.Entry{Name: fmt.Sprint("peer", i), Tool: harness.Go, Threads: 1,
			Settings: strings.Fields("program=fake " + setting), Input: input, Peer: true})
	}
	return c
}

func calls(t *testing.T, c suite.Case) string {
	t.Helper()
	rows, err := run(t, c)
	if err != nil {
		t.Fatal(err)
	}
	var words []string
	for _, row := range rows {
		words = append(words, fmt.Sprint(row.Contender, " ", row.Stage, " ", row.Status, " ", row.Seconds))
	}
	return strings.Join(words, ", ")
}

func TestTuningClimbsToTheFastestSetting(t *testing.T) {
	c := fakes(0, "")
	c.Contenders[0].Knobs = []suite.Knob{{Name: "seconds", Values: strings.Fields("0.1 0.25 0.2 0.3 0.4 0.5 0.6"), Start: 4}}
	want := "peer0 tuning ok 0.5, peer0 tuning ok 0.4, peer0 tuning ok 0.3, peer0 tuning ok 0.25, " +
		"peer0 cold ok 0.2, peer0 warm ok 0.2, peer0 warm ok 0.2"
	if got := calls(t, c); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	c.Contenders[0].Knobs[0] = suite.Knob{Name: "seconds", Values: strings.Fields("0.2 0.25 0.1"), Start: suite.Every}
	if got := calls(t, c); !strings.HasSuffix(got, "warm ok 0.1") {
		t.Errorf("not every value was tried: %s", got)
	}
}

func TestTuningLooksPastTheFirstCallOfALargeResult(t *testing.T) {
	c := fakes(0, "more=2e7")
	c.Contenders[0].Knobs = []suite.Knob{{Name: "seconds", Values: []string{"0.2"}}}
	if got, want := calls(t, c), "peer0 cold ok 0.2, peer0 tuning ok 0.2, peer0 warm ok 0.2, peer0 warm ok 0.2"; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestSlowPeersGetOneCallOrAreCutOff(t *testing.T) {
	c := fakes(0, "seconds=0.1", "seconds=1", "seconds=100")
	c.ColdRounds = 1
	want := "peer0 cold ok 0.1, peer0 warm ok 0.1, peer0 warm ok 0.1, peer0 cold ok 0.1, peer1 cold ok 1, peer1 warm ok 1, peer2 cold cut off 1.5"
	if got := calls(t, c); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestCaseThatDoesNotFitIsSkipped(t *testing.T) {
	c := fakes(0, "")
	c.Memory = 2e9
	if got := calls(t, c); got != "peer0 cold skipped 0" {
		t.Error(got)
	}
}

func TestWrongAnswersFailTheCase(t *testing.T) {
	for want, c := range map[string]suite.Case{
		"peer0 and peer1 disagree": fakes(0, "checksum=1", "checksum=2"),
		"peer1 crashed":            fakes(0, "", "crash=1"),
		"about 1000":               fakes(1000, ""),
	} {
		if _, err := run(t, c); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestWorkerStopsAtItsLimit(t *testing.T) {
	c := cases(t, false, "baselines/bf")[0]
	scalar := c.Contenders[1] // takes seconds
	p, err := scalar.Input.Make()
	if err != nil {
		t.Fatal(err)
	}
	e := entrant{Entry: scalar, input: &input{problem: p}, contest: &contest{Runner: &Runner{Programs: build(t, nil)}}}
	defer func() { e.process.Close() }()
	if err := e.trial(t.Context(), 0.001); err != nil || !e.cutOff() || e.rows[0].Status != raw.CutOff {
		t.Errorf("error %v, rows %v", err, e.rows)
	}
}

// The C++ peers take a minute to compile, so only a run of the benchmark checks them. The yardsticks share their protocol.
func TestYardsticksSpeakTheProtocol(t *testing.T) {
	for _, c := range cases(t, true, "1d-equal", "sbm-bitset") {
		c.Contenders = slices.DeleteFunc(c.Contenders, func(c suite.Entry) bool { return c.Peer || c.Tool == harness.PureGo })
		c.ColdRounds = 0
		rows, err := run(t, c)
		if err != nil {
			t.Fatal(err)
		}
		if last := rows[len(rows)-1]; last.Stage != raw.Warm || last.Contender == "floor" && last.Pairs != 2500 {
			t.Errorf("%s: %+v", c.Name, last)
		}
	}
}

func TestSlowCasesGetFewerRounds(t *testing.T) {
	for seconds, want := range map[string]int{"0.1": 21, "2": 13, "9": 5} {
		c := fakes(0, "seconds="+seconds)
		c.Rounds = 21
		if rows, err := run(t, c); err != nil || len(rows) != 1+want {
			t.Errorf("calls of %s s: %d rows, error %v; want %d warm calls", seconds, len(rows), err, want)
		}
	}
}

func TestTicksAreSummedUp(t *testing.T) {
	c := fakes(0, "seconds=1 tick=0.125")
	c.ColdOnly = true
	rows, err := run(t, c)
	if err != nil || len(rows) != 1 {
		t.Fatal(rows, err)
	}
	if r := rows[0]; r.Seconds != 0.875 || r.MedianTickSeconds != 0.25 || r.WorstTickSeconds != 0.5 || r.WorstTick != 2 {
		t.Errorf("%+v", r)
	}
}

func TestPhysXReportsTheSamePairs(t *testing.T) {
	for _, c := range cases(t, true, "*-100k-10pc") {
		c.Contenders = slices.DeleteFunc(c.Contenders, func(c suite.Entry) bool { return c.Tool == harness.PureGo })
		rows, err := run(t, c)
		if err != nil {
			t.Fatal(err)
		}
		if last := rows[len(rows)-1]; last.Contender != "physx, all dynamic" || last.Pairs == 0 {
			t.Errorf("%s: %+v", c.Name, last)
		}
	}
}

// The bounds lie on a small grid, so that many are equal, and some extents are points or unbounded.
func TestCratesFindTheSamePairsInEverySetting(t *testing.T) {
	versions := map[string]string{}
	crates := build(t, versions, harness.Crates)[harness.Crates]
	random := rand.New(rand.NewPCG(1, 2))
	for i, c := range cases(t, true, "static/[12]d-alpha1") {
		for _, crate := range slices.DeleteFunc(c.Contenders, func(c suite.Entry) bool { return c.Tool != harness.Crates }) {
			p, want := tiedProblem(t, random, i+1, 0, 1, 2, 5, math.Inf(1))
			if versions[crate.Name] == "" {
				t.Errorf("no version of %s in %v", crate.Name, versions)
			}
			command := append([]string{crates.Path}, crate.Settings...)
			if crate.Name == "packed_spatial_index" { // it takes no box of zero length
				_, err := protocol.Program{Name: crate.Name, Command: command}.Start(t.Context(), p)
				if failure, ok := errors.AsType[*protocol.Failure](err); !ok || failure.Cause != protocol.Refused {
					t.Errorf("%s on boxes of zero length: got %v, want a refusal", crate.Name, err)
				}
				p, want = tiedProblem(t, random, i+1, 1, 2, 5, math.Inf(1))
			}
			for _, line := range everySetting(command, crate.Knobs) {
				process, err := protocol.Program{Name: crate.Name, Command: line}.Start(t.Context(), p)
				if err != nil {
					t.Fatal(err)
				}
				for _, request := range []protocol.Request{{}, {Visit: func(int, int) {}}} {
					if reply, err := process.Call(request); err != nil || reply.Answer != want {
						t.Errorf("%v: got %+v, %v; want %+v", line[1:], reply.Answer, err, want)
					}
				}
				process.Close()
			}
		}
	}
}

// tiedProblem has whole bounds in a small range, so that many extents touch. It also returns the right answer.
func tiedProblem(t *testing.T, random *rand.Rand, dims int, lengths ...float64) (p *protocol.Problem, want protocol.Answer) {
	t.Helper()
	p = &protocol.Problem{Result: protocol.List}
	for _, set := range []*ddm.Set{&p.Subscriptions, &p.Updates} {
		for set.Dims = dims; len(set.Bounds) < 1200; {
			low := float64(random.IntN(40) - 20)
			set.Bounds = append(set.Bounds, low, low+lengths[random.IntN(len(lengths))])
		}
	}
	var pairs ddm.Sparse
	if err := (&ddm.Matcher{Algorithm: ddm.BF}).Sparse(t.Context(), p.Subscriptions, p.Updates, &pairs); err != nil {
		t.Fatal(err)
	}
	for s, u := range pairs.All() {
		want.Add(s, u)
	}
	return p, want
}

func everySetting(line []string, knobs []suite.Knob) (lines [][]string) {
	if len(knobs) == 0 {
		return [][]string{line}
	}
	for _, value := range knobs[0].Values {
		lines = append(lines, everySetting(append(slices.Clip(line), knobs[0].Name+"="+value), knobs[1:])...)
	}
	return lines
}
