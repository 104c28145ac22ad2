package compare

import (
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/ddm/workload"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/comparison"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/figure"
	"github.com/parallelddm/parallel-ddm/experiments/internal/cli"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

const asProgram = "as-program"

// TestMain lets the test binary play a program, whose conduct is the content of a file.
func TestMain(m *testing.M) {
	if len(os.Args) == 3 && os.Args[1] == asProgram {
		conduct, _ := os.ReadFile(os.ExpandEnv(os.Args[2]))
		play(strings.TrimSpace(string(conduct)))
		return
	}
	// The race detector makes each process wait a second before it ends.
	_ = os.Setenv("GORACE", "atexit_sleep_ms=0")
	// Each timed call starts with a collection, which on a busy host spins until the other threads get to run.
	runtime.GOMAXPROCS(1)
	m.Run()
}

func play(conduct string) {
	in := bufio.NewReader(os.Stdin)
	problem, _ := protocol.ReadProblem(in)
	switch conduct {
	case "single":
		if problem.Threads > 1 {
			fmt.Println(`{"cannot": "one thread only"}`)
			return
		}
	case "crash":
		fmt.Fprintln(os.Stderr, "out of luck")
		os.Exit(3)
	case "babble":
		for {
			fmt.Println("hello")
		}
	case "hang":
		time.Sleep(time.Hour)
	}
	if problem.Result == protocol.Changes {
		playTicks(in, problem, conduct == "forgetful")
		return
	}
	fmt.Println("{}")
	for _, err := in.ReadString('\n'); err == nil; _, err = in.ReadString('\n') {
		var pairs []uint32
		eachPair(problem.Subscriptions, problem.Updates, func(s, u int) { pairs = append(pairs, uint32(s), uint32(u)) })
		if (conduct == "drop" || conduct == "cold") && len(pairs) > 0 {
			pairs = pairs[2:]
		}
		conduct = strings.TrimPrefix(conduct, "cold")
		fmt.Printf("{\"seconds\": 1e-7, \"pairs\": %d, \"peak_bytes\": 77, \"build_seconds\": 5e-8}\n", len(pairs)/2)
		_ = binary.Write(os.Stdout, binary.LittleEndian, pairs)
	}
}

func playing(t *testing.T, name, script, conduct string) Contender {
	t.Helper()
	must(t, os.WriteFile(script, []byte(conduct), 0o666))
	return testProgram(name, script)
}

// testProgram names the test binary only within a word, so that it is not hashed again and again.
func testProgram(name, script string) Contender {
	return Program(name, "sh", "-c", "exec "+cli.ShellWord(os.Args[0])+" "+asProgram+` "$0"`, script)
}

func eachPair(subscriptions, updates ddm.Set, visit func(s, u int)) {
	for u := range updates.Len() {
		for s := range subscriptions.Len() {
			a, b, k := subscriptions.Extent(s), updates.Extent(u), 0
			for k < len(a) && a[k] < b[k+1] && b[k] < a[k+1] {
				k += 2
			}
			if k == len(a) {
				visit(s, u)
			}
		}
	}
}

func naive(subscriptions, updates ddm.Set, out *Output) { eachPair(subscriptions, updates, out.Add) }

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// small is one input of some 1,000 pairs.
func small(t *testing.T, contenders ...Contender) Options {
	return Options{Dir: filepath.Join(t.TempDir(), "out"), Contenders: append(Algorithms("itm"), contenders...), Sizes: []int{200}, Alphas: []float64{10}, Runs: 2}
}

type outcome struct {
	rows        []record.Row
	description record.Comparison
	messages    string
	err         error
}

func testBuild(string) (record.Build, error) { return record.Build{Executable: "this"}, nil }

// measureOnly is Run without the hash of the executable and the figures.
func measureOnly(t *testing.T, o Options) outcome {
	t.Helper()
	var messages strings.Builder
	var got outcome
	got.err = run(t.Context(), o, &messages, testBuild, func(string, figure.Options) (string, error) { return "", nil })
	got.messages = messages.String()
	var err error
	if got.rows, err = record.Compare.Read(o.Dir); err != nil {
		t.Fatal(got.err, err)
	}
	folder, err := comparison.Open(o.Dir)
	must(t, err)
	got.description = folder.Comparison
	return got
}

func (o outcome) of(name string, status record.Status) []record.Row {
	return slices.DeleteFunc(slices.Clone(o.rows), func(r record.Row) bool { return r.Algorithm != name || r.Status != status })
}

func TestEveryKindOfContenderGivesEveryResult(t *testing.T) {
	threaded := func(subscriptions, updates ddm.Set, out *Output) {
		var threads sync.WaitGroup
		for k := range out.Threads() {
			threads.Go(func() {
				eachPair(subscriptions, updates, func(s, u int) {
					if s%out.Threads() == k {
						out.Thread(k).Add(s, u)
					}
				})
			})
		}
		threads.Wait()
	}
	direct := func(subscriptions, updates ddm.Set, out *Output) {
		eachPair(subscriptions, updates, func(s, u int) {
			if column := out.Column(u); column != nil {
				column[s/64] |= 1 << (s % 64)
			} else {
				out.Add(s, u)
			}
		})
		clear(subscriptions.Bounds) // its own copy
	}
	o := small(t, Function("threaded", threaded), Function("direct", direct), playing(t, "program", filepath.Join(t.TempDir(), "script"), "right"))
	o.Sizes, o.Alphas, o.Shares, o.Threads, o.Runs = []int{601}, []float64{200}, []float64{0.3}, []int{1, 2}, 1
	got := measureOnly(t, o)
	if must(t, got.err); len(list.Where(got.rows, isOK)) != 8 || got.rows[0].Pairs < 2*chunkPairs {
		t.Errorf("want several chunks of pairs from each, got %+v", got.rows)
	}

	o.Dir, o.Contenders, o.Sizes, o.Alphas = t.TempDir(), append(o.Contenders, Algorithms("all")...), []int{231}, []float64{10} // a column has two words
	for _, o.Result = range []Result{List, FreshMatrix, ReusedMatrix} {
		got = measureOnly(t, o)
		must(t, got.err)
	}
	perThreads := 3*(len(ddm.Algorithms())+3) + 2*3
	if len(got.rows) != 2*perThreads || got.rows[0].Pairs == 0 || slices.ContainsFunc(got.description.Contenders, func(c record.Contender) bool { return c.EdgeFault != "" }) {
		t.Errorf("%d rows, want %d; %d pairs; %s", len(got.rows), 2*perThreads, got.rows[0].Pairs, got.messages)
	}
	for _, row := range got.rows {
		if row.Status != record.OK || row.Checksum != got.rows[0].Checksum || row.Workload != "uniform-share-0p3" {
			t.Errorf("got %+v", row)
		}
	}
}

func TestAListsTimeLeavesOutTheRegrouping(t *testing.T) {
	o := small(t)
	o.Contenders, o.Sizes, o.Alphas, o.Runs = Algorithms("sbm"), []int{1000}, []float64{200}, 5
	// The phases lie within the call, so their sum passes its time only if one was taken off.
	if got := measureOnly(t, o); !slices.ContainsFunc(got.rows, func(r record.Row) bool {
		return r.Prepare+r.Clear+r.Build+r.Scan+r.Collect > r.Seconds+1e-8 && r.Seconds >= r.Scan
	}) {
		t.Errorf("got %+v", got.rows)
	}
}

func TestFailuresAreNamedAndCostTheOthersNoRow(t *testing.T) {
	scripts := t.TempDir()
	program := func(conduct string) Contender { return playing(t, conduct, filepath.Join(scripts, conduct), conduct) }
	type want struct {
		Contender
		reason string
	}
	wants := []want{
		{program("crash"), "its standard error has \"out of luck\""},
		{program("babble"), "printed nonsense"},
		{program("drop"), "gave a wrong answer: it misses the pair of subscription 0 ["},
		{program("cold"), "gave a wrong answer: its call 2 on an input is right, but not its call 1"},
		{Program("absent", filepath.Join(scripts, "absent")), "cannot be started"},
		{Function("panics", func(s, _ ddm.Set, _ *Output) { _ = s.Bounds[len(s.Bounds)] }), "out of range [200] with length 200\" at compare_test.go:"},
		{Function("strays", func(s, _ ddm.Set, out *Output) { out.Add(s.Len(), -1) }), "it has the pair (100, -1)"},
		{Function("repeats", func(s, u ddm.Set, out *Output) { naive(s, u, out); naive(s, u, out) }), "it repeats the pair of subscription 0"},
		{Function("invents", func(s, u ddm.Set, out *Output) {
			for i := range s.Len() * u.Len() {
				out.Add(i%s.Len(), i/s.Len())
			}
		}), "it has the extra pair of subscription 0"},
	}
	o := small(t, Function("naive", naive))
	o.Sizes = []int{200, 300}
	for _, w := range wants {
		o.Contenders = append(o.Contenders, w.Contender)
	}
	got := measureOnly(t, o)
	if !errors.Is(got.err, ErrFailed) || len(got.of("itm", record.OK)) != 4 || len(got.of("naive", record.OK)) != 4 {
		t.Fatalf("got %v, with rows %+v", got.err, got.rows)
	}
	for _, w := range wants {
		rows := got.of(w.name, record.Failed)
		if len(rows) != 4 || !strings.Contains(rows[3].Reason, w.reason) || strings.Count(got.err.Error(), " "+w.name+" "+rows[0].Reason[:7]) != 1 {
			t.Errorf("%s: want 4 rows with %q, and its cause in the error; got %+v\n%v", w.name, w.reason, rows, got.err)
		}
	}

	saved := record.FailureDir(o.Dir, "drop")
	again := small(t, program("drop"))
	again.Sizes, again.Alphas, again.Files = nil, nil, []Files{{Subscriptions: filepath.Join(saved, "subscriptions.csv"), Updates: filepath.Join(saved, "updates.csv")}}
	if rows := measureOnly(t, again).of("drop", record.Failed); len(rows) != 2 || rows[0].Extents != 2 {
		t.Errorf("the saved input must be two extents that show the fault: got %+v", rows)
	}
	stdin, err := os.Open(filepath.Join(saved, "stdin"))
	must(t, err)
	defer stdin.Close()
	if problem, err := protocol.ReadProblem(bufio.NewReader(stdin)); err != nil || problem.Updates.Len() != 1 {
		t.Errorf("the saved stdin has %+v, %v", problem, err)
	}
}

func TestAProgramMayRefuseSomePointsButNotAll(t *testing.T) {
	o := small(t, playing(t, "single", filepath.Join(t.TempDir(), "script"), "single"))
	o.Threads = []int{1, 2}
	if got := measureOnly(t, o); got.err != nil || len(got.of("single", record.OK)) != 2 || len(got.of("single", record.Failed)) != 2 {
		t.Errorf("got %v, with rows %+v", got.err, got.rows)
	}
	o.Threads = []int{2}
	if got := measureOnly(t, o); !errors.Is(got.err, ErrFailed) {
		t.Errorf("got %v", got.err)
	}
}

func TestAProgramThatHangsIsWaitedForOnce(t *testing.T) {
	o := small(t, playing(t, "hang", filepath.Join(t.TempDir(), "script"), "hang"))
	o.Sizes, o.Alphas, o.Threads, o.Timeout = []int{200, 300}, []float64{1, 10}, []int{1, 2}, 200*time.Millisecond
	got := measureOnly(t, o)
	rows, untried := got.of("hang", record.Failed), got.of("hang", record.SkippedBudget)
	if len(rows) != 4 || len(untried) != 12 || len(got.of("itm", record.OK)) != 16 || !strings.HasPrefix(rows[0].Reason, "ran out of time") ||
		slices.ContainsFunc(rows, func(r record.Row) bool { return r.Reason != rows[0].Reason }) || !strings.Contains(untried[0].Reason, "not tried") {
		t.Errorf("got %+v", got.rows)
	}
}

func TestAFunctionThatHangsEndsOnlyOneSitting(t *testing.T) {
	o := small(t, Function("hang", func(_, _ ddm.Set, _ *Output) { <-t.Context().Done() }))
	o.Timeout = 50 * time.Millisecond
	if got := measureOnly(t, o); !errors.Is(got.err, ErrFailed) || !strings.Contains(got.err.Error(), "starting again") || len(got.rows) != 2 {
		t.Errorf("got %v, with rows %+v", got.err, got.rows)
	}
	if got := measureOnly(t, o); !errors.Is(got.err, ErrFailed) || len(got.of("itm", record.OK)) != 2 {
		t.Errorf("the second time: got %v, with rows %+v", got.err, got.rows)
	}
	o.Contenders[1], o.Timeout = Function("hang", naive), time.Minute
	if got := measureOnly(t, o); got.err != nil || len(got.of("hang", record.OK)) != 2 {
		t.Errorf("with more time: got %v, with rows %+v", got.err, got.rows)
	}
}

func TestAFaultInALaterRunKeepsTheRunsThatWereRight(t *testing.T) {
	calls := 0
	o := small(t, Function("flaky", func(s, u ddm.Set, out *Output) {
		if calls++; calls != 5 { // each of the warm-up and the first run has two
			naive(s, u, out)
		}
	}))
	o.Runs = 3
	got := measureOnly(t, o)
	if failed := got.of("flaky", record.Failed); len(got.of("flaky", record.OK)) != 1 || len(got.of("itm", record.OK)) != 3 ||
		len(failed) != 2 || !strings.Contains(failed[0].Reason, "comes and goes") {
		t.Errorf("got %+v", got.rows)
	}
}

func TestTouchingExtentsAreTriedToo(t *testing.T) {
	closed := func(subscriptions, updates ddm.Set, out *Output) {
		var pairs ddm.Sparse
		_ = (&ddm.Matcher{Closed: true}).Sparse(t.Context(), subscriptions, updates, &pairs)
		for s, u := range pairs.All() {
			out.Add(s, u)
		}
	}
	o := small(t, Function("closed", closed))
	for range 2 { // the second time measures nothing
		if got := measureOnly(t, o); got.err != nil || !strings.Contains(got.description.Contenders[1].EdgeFault, "extra pair") {
			t.Errorf("got %v, and %+v", got.err, got.description)
		}
	}
}

func TestAFolderResumesAndGrows(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	calls := 0
	o := small(t, Function("naive", func(s, u ddm.Set, out *Output) {
		if calls++; calls == 5 {
			cancel()
		}
		naive(s, u, out)
	}))
	if err := run(ctx, o, io.Discard, testBuild, nil); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	first, err := record.Compare.Read(o.Dir)
	if err != nil || len(first) != 2 {
		t.Fatalf("got %+v, %v; want the first run", first, err)
	}
	o.Contenders[1] = Function("naive", naive)
	for _, step := range []struct {
		change func()
		rows   int
	}{
		{func() {}, 4},
		{func() {}, 4},
		{func() { o.Runs = 3 }, 6},
		{func() { o.Sizes, o.Runs = []int{300}, 1 }, 8},
		{func() { o.Contenders, o.Baseline = Algorithms("sweep"), "naive" }, 9},
		{func() { o.Baseline, o.Placements = "", []workload.Placement{workload.Clustered} }, 10},
	} {
		step.change()
		got := measureOnly(t, o)
		if got.err != nil || len(got.rows) != step.rows || !slices.Equal(got.rows[:len(first)], first) {
			t.Fatalf("got %v and %+v; want %d rows that start with %+v", got.err, got.rows, step.rows, first)
		}
		first = got.rows
	}
	c := measureOnly(t, o).description
	if c.Baseline != "naive" || len(c.Workloads) != 2 || len(c.Contenders) != 3 || c.Contenders[0].Apart || c.Contenders[1].Apart || !c.Contenders[2].Apart {
		t.Errorf("got %+v; want only sweep apart", c)
	}
}

func TestAChangedProgramIsMeasuredAnewWithItsBaselines(t *testing.T) {
	script := filepath.Join(t.TempDir(), "script")
	o := small(t, playing(t, "mine", script, "right"))
	o.Sizes = []int{200, 300}
	first := measureOnly(t, o)
	if again := measureOnly(t, o); !slices.Equal(again.rows, first.rows) {
		t.Errorf("the same bytes were measured again: %+v", again.rows)
	}

	o.Contenders[1], o.Sizes = playing(t, "mine", script, "right, and faster"), []int{200}
	got := measureOnly(t, o)
	earlier := filepath.Join(o.Dir, "earlier", "1")
	old, err := record.Compare.Read(earlier)
	must(t, errors.Join(got.err, err))
	was, err := record.ReadComparison(earlier)
	must(t, err)
	if len(old) != 6 || len(got.of("mine", record.OK)) != 2 || len(got.of("itm", record.OK)) != 4 || !strings.Contains(got.messages, earlier) {
		t.Errorf("set aside %+v\nand kept %+v\n%s", old, got.rows, got.messages)
	}
	if now := got.description.Contenders[1]; was.Contenders[1].SHA256 != first.description.Contenders[1].SHA256 || now.SHA256 == was.Contenders[1].SHA256 || now.Apart {
		t.Errorf("described as %+v, and before as %+v", now, was)
	}

	m, err := record.ReadManifest(o.Dir)
	must(t, err)
	m.Build.Executable = "another"
	must(t, m.Write(o.Dir))
	if got := measureOnly(t, o); len(got.rows) != 4 || !strings.Contains(got.messages, filepath.Join("earlier", "2")) {
		t.Errorf("after a rebuild: got %+v\n%s", got.rows, got.messages)
	}
}

func TestFilesAreKnownByTheirContent(t *testing.T) {
	dir := t.TempDir()
	o := small(t, Function("naive", naive))
	o.Sizes, o.Alphas, o.Runs = nil, nil, 1
	for i, c := range []struct {
		name, content, note string
		dims                int
		pairs               int64
	}{
		{"My Boxes.csv", "low,high\n0,2\n1,3\n", "", 1, 4},
		{"My Boxes.csv", "low,high\n0,2\n2,3\n", "", 1, 2},
		{"genes.bed", "chr1\t0\t9\nchr2\t0\t9\nchr2\t8\t12\n", "end to end", 1, 5},
		{"endless.csv", "space,low,high\na,0,inf\nb,0,1\n", "one more dimension", 2, 2},
		{"fine.csv", "space,low,high\na,0,1e18\nb,0,1\nb,0.5,2\n", "one more dimension", 2, 5},
	} {
		path := filepath.Join(dir, c.name)
		must(t, os.WriteFile(path, []byte(c.content), 0o666))
		o.Files = []Files{{Subscriptions: path, Updates: path}}
		got := measureOnly(t, o)
		must(t, got.err)
		row, w := got.rows[len(got.rows)-1], got.description.Workloads[i]
		if len(got.rows) != 2*(i+1) || row.Workload != w.Name || row.Dims != c.dims || row.Pairs != c.pairs || !strings.Contains(got.messages, c.note) || w.Files[1].Name != c.name {
			t.Errorf("%s: got %+v of %+v\n%s", c.name, row, w, got.messages)
		}
		// From sha256sum.
		if i == 0 && w.Files[0].SHA256 != "045282b589cf3ce697a940866d680a0a53c9f4403ee58581e02d7a8e7c17dcce" || i == 1 && w.Label == got.description.Workloads[0].Label {
			t.Errorf("%s: got %+v", c.name, w)
		}
	}
}

func TestBadArgumentsLeaveNoFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("empty.csv", []byte("low,high\n"), 0o666))
	must(t, os.WriteFile("bad.csv", []byte("low,high\n1,2\n4,x\n"), 0o666))
	for arguments, want := range map[string]string{
		"":                                             "2 at least one contender",
		"--algorithms quick":                           "2 published-itm",
		"--algorithms published-itm":                   "2 only a matrix",
		"--algorithms itm --baseline sbm":              "2 not among",
		"--algorithms itm --result table":              "2 fresh-matrix",
		"--algorithms itm --result changes":            "2 two-trees",
		"--algorithms itm --moved 0.1":                 "2 only if the result is changes",
		"--algorithms all --result changes --moved 2":  "2 at most 1",
		"--algorithms itm --closed":                    "2 are for files",
		"--algorithms itm --warmup 0":                  "2 above 0",
		"--algorithms itm --seed 0":                    "2 --seed must be above 0",
		"--algorithms itm --timeout 0s":                "2 --timeout must be above 0",
		"--algorithms itm --serial itm":                "2 not among",
		"--algorithms psbm --program psbm=x":           "2 two contenders",
		"--algorithms itm --redo sbm":                  "2 not among",
		"--algorithms itm --label sbm=SBM":             "2 not among",
		"--algorithms itm --runs 0":                    "2 above 0",
		"--algorithms itm --threads 0":                 "2 threads must",
		"--algorithms itm --dims 0":                    "2 dims must",
		"--algorithms itm --sizes 50":                  "2 alpha must",
		"--algorithms itm --sizes 1000000002":          "2 a set holds",
		"--algorithms itm --share 0":                   "2 share",
		"--algorithms itm --placement ring":            "2 placement must",
		"--algorithms itm --width 1mile":               "2 width",
		"--algorithms itm --files bad.csv":             "2 --files needs",
		"--algorithms itm --files a,b --date-order x":  "2 date order",
		"--algorithms itm --files no.csv,no.csv":       "1 no.csv",
		"--algorithms itm --files bad.csv,bad.csv":     "1 bad.csv:3",
		"--algorithms itm --files empty.csv,empty.csv": "1 no extents",
		"--program ./scan":                             "2 NAME=COMMAND",
		"--program a='x":                               "2 quote",
		"--program ../a=x":                             "2 lower-case",
		"--program itm=x":                              "2 my-itm",
		"--program a=x --program a=y":                  "2 two contenders",
	} {
		var stderr strings.Builder
		status := command(t.Context(), strings.Fields("--out out "+arguments), nil, io.Discard, &stderr)
		if _, absent := os.Stat("out"); fmt.Sprint(status) != want[:1] || !strings.Contains(stderr.String(), want[2:]) || absent == nil {
			t.Errorf("%s: status %d, %q, folder: %v; want %s", arguments, status, &stderr, absent, want)
		}
	}
}

// A program could have the name psbm before the library had that algorithm.
func TestAllGivesWayToAUsersContender(t *testing.T) {
	o := small(t)
	o.Contenders, o.Runs = append(Algorithms("all"), Function("psbm", naive)), 1
	got := measureOnly(t, o)
	if c := got.description; got.err != nil || len(got.rows) != len(ddm.Algorithms()) || c.Contenders[c.Index("psbm")].Kind != "function" || !strings.Contains(got.messages, "psbm is your own") {
		t.Errorf("got %v and %+v\n%s", got.err, c, got.messages)
	}
	o.Contenders = Algorithms("psbm")
	if got := measureOnly(t, o); got.of("psbm", record.OK)[0].Sitting == 1 {
		t.Errorf("the function's rows pass for the library's: %+v", got.rows)
	}
}

func TestAUsersContenderCanBeMarkedSerial(t *testing.T) {
	o := small(t, Function("naive", naive), playing(t, "mine", filepath.Join(t.TempDir(), "script"), "right"))
	o.Runs = 1
	for _, o.Serial = range [][]string{{"mine"}, {"naive"}} {
		got := measureOnly(t, o)
		serial := list.Where(got.description.Contenders, func(c record.Contender) bool { return c.Serial })
		if len(serial) != 1 || serial[0].Name != o.Serial[0] || got.rows[2].Sitting != 1 {
			t.Errorf("%v: got %+v, and the rows %+v", o.Serial, serial, got.rows)
		}
	}
}

func TestSplitWords(t *testing.T) {
	want := []string{`C:\bin\python`, "my dir/it's.py", "", `--x=a "b"`}
	if got, ok := splitWords(` C:\bin\python  "my dir/it's.py" '' --x='a "b"'`); !ok || !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestMemoryIsThatOfAFirstCall(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux tells the peak")
	}
	var kept []byte
	o := small(t, playing(t, "told", filepath.Join(t.TempDir(), "script"), "right"), Function("hungry", func(s, u ddm.Set, out *Output) {
		kept = bytes.Repeat([]byte{1}, 20e6)
		naive(s, u, out)
	}))
	got := measureOnly(t, o)
	hungry, itm, told := got.of("hungry", record.OK)[1], got.of("itm", record.OK)[1], got.of("told", record.OK)[1]
	if hungry.PeakBytes < int64(len(kept))*9/10 || itm.PeakBytes < 0 || itm.PeakBytes > 10e6 {
		t.Errorf("peaks of %d bytes with 20 MB, and %d without", hungry.PeakBytes, itm.PeakBytes)
	}
	if told.PeakBytes != 77 || told.Build != 5e-8 || told.Next != 1e-7 || told.Waited == 0 {
		t.Errorf("got %+v", told)
	}
}

func TestClosedExtents(t *testing.T) {
	for content, pairs := range map[string]int64{"0,2\n2,3\n4,4\n": 5, "0,2.5\n2.5,3\n3.5,inf\n": 5, "0,1e17\n1e17,2e17\n": 4} {
		path := filepath.Join(t.TempDir(), "closed.csv")
		must(t, os.WriteFile(path, []byte("low,high\n"+content), 0o666))
		o := small(t, Function("naive", naive))
		o.Sizes, o.Alphas, o.Runs, o.Files, o.Closed = nil, nil, 1, []Files{{Subscriptions: path, Updates: path}}, true
		if got := measureOnly(t, o); got.err != nil || got.rows[0].Pairs != pairs || !strings.Contains(got.messages, "are closed") {
			t.Errorf("%q: got %v and %+v, want %d pairs\n%s", content, got.err, got.rows, pairs, got.messages)
		}
	}
}

func TestWarmUpsAreKeptByTheFolder(t *testing.T) {
	calls := 0
	o := small(t, Function("naive", func(s, u ddm.Set, out *Output) {
		if s.Len() == 100 { // and not the touching extents
			calls++
		}
		naive(s, u, out)
	}))
	measureOnly(t, o)
	byDefault := calls
	for _, o.WarmUps = range []int{5, 0} {
		calls, o.Redo = 0, []string{"naive"}
		if got := measureOnly(t, o); calls != 3*byDefault || len(got.rows) != 4 {
			t.Errorf("%d calls and %d rows, after %d calls with one warm-up", calls, len(got.rows), byDefault)
		}
	}
}

func TestAChangeThatNoHashSees(t *testing.T) {
	script := filepath.Join(t.TempDir(), "script")
	t.Setenv("SCRIPT", script)
	playing(t, "mine", script, "right")
	o := small(t, testProgram("mine", "$SCRIPT"))
	o.Labels, o.Sizes = map[string]string{"mine": "Mine"}, []int{20}
	first := measureOnly(t, o)
	if o.Labels = nil; !strings.Contains(measureOnly(t, o).messages, "--redo mine") {
		t.Error("nothing says what cannot be seen")
	}
	o.Redo = []string{"mine"}
	got := measureOnly(t, o)
	if mine := got.description.Contenders[1]; !slices.Equal(got.of("itm", record.OK), first.of("itm", record.OK)) ||
		len(got.rows) != 4 || got.of("mine", record.OK)[0].Sitting == 1 || !mine.Apart || mine.Label != "Mine" {
		t.Errorf("after a redo: %+v, of %+v", got.rows, mine)
	}
	o.Redo = nil
	playing(t, "mine", script, "drop")
	if got := measureOnly(t, o); !errors.Is(got.err, ErrFailed) || len(got.of("mine", record.OK)) > 0 {
		t.Errorf("a broken program gives %v, and keeps %+v", got.err, got.rows)
	}
	_, err := os.Stat(filepath.Join(record.FailureDir(o.Dir, "mine"), "stdin"))
	must(t, err)
}
