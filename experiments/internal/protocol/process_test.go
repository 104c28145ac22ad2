//go:build unix

package protocol

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/parallelddm/parallel-ddm/ddm"
)

// text is 3 subscriptions and 2 updates whose bytes are a line of text, so that a shell can read them.
func text() *Problem {
	var p Problem
	raw := strings.Repeat("a", 79) + "\n"
	p.Subscriptions, p.Updates = ddm.Set{Dims: 1, Bounds: make([]float64, 6)}, ddm.Set{Dims: 1, Bounds: make([]float64, 4)}
	_ = readFloats(strings.NewReader(raw), p.Subscriptions.Bounds, p.Updates.Bounds)
	p.Result = List
	return &p
}

// called is a script up to its first request.
const called = `read header; read bounds; echo {}; read request; `

func script(text string, arguments ...string) Program {
	return Program{Name: "mine", Command: append([]string{"sh", "-c", text}, arguments...)}
}

func callOnce(ctx context.Context, program Program, problem *Problem, request Request) (Reply, error) {
	process, err := program.Start(ctx, problem)
	if err != nil {
		return Reply{}, err
	}
	defer process.Close()
	return process.Call(request)
}

func TestFailuresHaveANameAndACause(t *testing.T) {
	large := &Problem{Result: List, Subscriptions: ddm.Set{Dims: 1, Bounds: make([]float64, 1<<18)}} // more than a pipe holds
	spaced := text()
	spaced.Updates.Spaces = []int32{0, 1}
	for name, c := range map[string]struct {
		program Program
		problem *Problem
		cause   Cause
		detail  string
	}{
		"no file":         {Program{Name: "mine", Command: []string{"./absent"}}, text(), Missing, "./absent"},
		"no command":      {Program{Name: "mine"}, text(), Missing, "empty"},
		"exits at once":   {script(`echo oops >&2; exit 3`), large, Crashed, `(exit status 3) before it said that it was ready, with a flushed line {}; its standard error has "oops"`},
		"killed":          {script(called + `kill -s KILL $$`), text(), Crashed, "(signal: killed) before it replied"},
		"leaves a child":  {script(called + `sleep 60 & exit 0`), text(), Crashed, "(exit status 0)"},
		"long trace":      {script(`echo first >&2; yes | head -n 99999 >&2; echo last >&2`), text(), Crashed, `y\nlast"`},
		"closes output":   {script(`exec >&-; sleep 60`), text(), Crashed, "closed"},
		"silent":          {script(`sleep 60`), large, Hung, "ready"},
		"does not read":   {script(`echo {}; sleep 60`), large, Hung, "read its input"},
		"endless call":    {script(called + `sleep 60`), text(), Hung, ""},
		"endless errors":  {script(`yes >&2`), text(), Hung, ""},
		"too few pairs":   {script(called + `echo '{"seconds":0,"pairs":1}'; sleep 60`), text(), Hung, ""},
		"endless lines":   {script(`yes hello`), large, Nonsense, `"hello" where`},
		"endless line":    {script(`cat /dev/zero`), large, Nonsense, "a line of over"},
		"endless objects": {script(`yes {}`), text(), Nonsense, "lacks seconds"},
		"escape codes":    {script(`printf '\033[2J\n'`), text(), Nonsense, `"\x1b[2J"`},
		"broken JSON":     {script(called + `echo '{"seconds":nan}'`), text(), Nonsense, "not JSON"},
		"wrong type":      {script(called + `echo '{"seconds":0,"pairs":1.5}'`), text(), Nonsense, "pairs must be of type int64"},
		"negative":        {script(called + `echo '{"seconds":-1,"pairs":0}'`), text(), Nonsense, "negative"},
		"microseconds":    {script(called + `echo '{"seconds":5000,"pairs":0}'`), text(), Nonsense, "elapsed time"},
		"endless pairs":   {script(called + `echo '{"seconds":0,"pairs":1000000000000}'; cat /dev/zero`), text(), Nonsense, "1000000000000 pairs"},
		"out of range":    {script(called + `printf '{"seconds":0,"pairs":1}\n\2\0\0\0\2\0\0\0'`), text(), Nonsense, "(2, 2)"},
		"unasked sum":     {script(called + `echo '{"seconds":0,"pairs":1,"checksum":1}'`), text(), Nonsense, "a checksum where"},
		"unasked cut-off": {script(called + `echo '{"cut_off":true}'`), text(), Nonsense, "gave up"},
		"refuses":         {script(`echo '{"cannot":"no matrix"}'`), large, Refused, `"no matrix"`},
		"variable":        {Program{Name: "mine", Command: []string{"A=1", "sh"}}, text(), Missing, "write env before"},
		"log as ready":    {script(`echo '{"level":"info"}'; ` + called), text(), Nonsense, `"{\"level\":\"info\"}" before the line {}`},
		"log as reply":    {script(called + `echo '{"level":"info"}'`), text(), Nonsense, "belongs on standard error"},
		"log as pair":     {script(called + `printf '{"seconds":0,"pairs":1}\nsending the pairs\n\0\0\0\0\0\0\0\0'`), text(), Nonsense, `"sending the pairs" where a pair`},
		"spaces":          {script(called), spaced, Refused, "routing spaces"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if c.cause == Hung {
				c.program.Limit = 500 * time.Millisecond
			}
			_, err := callOnce(t.Context(), c.program, c.problem, Request{Visit: func(int, int) {}})
			f, ok := errors.AsType[*Failure](err)
			if !ok || f.Program != "mine" || f.Cause != c.cause || !strings.Contains(f.Detail, c.detail) {
				t.Fatalf("got %v; want %s, with %s", err, c.cause, c.detail)
			}
			if len(f.Detail) > 1500 || strings.ContainsAny(f.Detail, "\n\x1b\x00") {
				t.Errorf("the detail is not one short line: %q", f.Detail)
			}
		})
	}
}

func TestEachFormOfReply(t *testing.T) {
	for reply, want := range map[string]Reply{
		`{"seconds":0.001,"pairs":2}\r\n\2\0\0\0\1\0\0\0\0\0\0\0\0\0\0\0`:                  {Answer: Answer{2, PairChecksum(2, 1) + PairChecksum(0, 0)}, Seconds: 0.001},
		`{"seconds":0,"pairs":2,"checksum":18446744073709551615,"peak_bytes":7,"new":1}\n`: {Answer: Answer{2, 1<<64 - 1}, PeakBytes: 7},
		`{"seconds":0,"pairs":2,"ended":1}\n\2\0\0\0\1\0\0\0\0\0\0\0\0\0\0\0`:              {Answer: Answer{2, PairChecksum(2, 1) - PairChecksum(0, 0)}, Ended: 1},
		`{"cut_off":true}\n`: {CutOff: true},
	} {
		program := script(called+`[ "$header; $request" = "ddm-1 list 1 1 3 2; checksum 0.500000" ] && printf "$0"`, reply)
		if got, err := callOnce(t.Context(), program, text(), Request{CutOff: 0.5}); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, %v; want %+v", reply, got, err, want)
		}
	}
}

// The value is that of docs/protocol.md.
func TestChecksumOfTheManual(t *testing.T) {
	if got := PairChecksum(40, 7); got != 14955295046869173504 {
		t.Errorf("got %d", got)
	}
}

func TestProblemArrivesWhole(t *testing.T) {
	sent := text()
	sent.Result, sent.Threads, sent.Moves, sent.Batch, sent.Ticks = Changes, 2, []float64{4, -1, 1, 0, 2, 3}, 2, 1
	var wire bytes.Buffer
	if err := sent.Write(&wire); err != nil {
		t.Fatal(err)
	}
	for size := range wire.Len() + 1 {
		got, err := ReadProblem(bufio.NewReader(bytes.NewReader(wire.Bytes()[:size])))
		if whole := size == wire.Len(); whole != (err == nil) || whole && !reflect.DeepEqual(got, sent) {
			t.Errorf("%d of %d bytes: got %+v, %v", size, wire.Len(), got, err)
		}
	}
}

// family is a program with a grandchild. Both hold a named pipe open, so the pipe ends when both are dead.
func family(pipe string) Program {
	return script(`exec 3>"$0"; trap '' INT TERM HUP; sleep 600 & `+called+`echo >&3; wait`, pipe)
}

func TestNoProcessIsLeftBehind(t *testing.T) {
	const variable = "PROTOCOL_TEST_PIPE"
	if pipe := os.Getenv(variable); pipe != "" { // this is the parent that is about to die
		_, _ = callOnce(t.Context(), family(pipe), text(), Request{})
		return
	}
	parentGets := func(signal syscall.Signal) func(*testing.T, string) func() {
		return func(t *testing.T, pipe string) func() {
			parent := exec.Command(os.Args[0], "-test.run=^TestNoProcessIsLeftBehind$")
			parent.Env, parent.SysProcAttr = append(os.Environ(), variable+"="+pipe), &syscall.SysProcAttr{Setpgid: true}
			if err := parent.Start(); err != nil {
				t.Fatal(err)
			}
			return func() {
				_ = syscall.Kill(-parent.Process.Pid, signal) // to the group, as a terminal sends it
				_ = parent.Wait()
			}
		}
	}
	for name, start := range map[string]func(t *testing.T, pipe string) (end func()){
		"parent terminated": parentGets(syscall.SIGTERM),
		"parent killed":     parentGets(syscall.SIGKILL),
		"cancelled": func(t *testing.T, pipe string) func() {
			ctx, cancel := context.WithCancel(t.Context())
			result := make(chan error)
			go func() {
				_, err := callOnce(ctx, family(pipe), text(), Request{})
				result <- err
			}()
			return func() {
				if cancel(); !errors.Is(<-result, context.Canceled) {
					t.Error("the error is not the context's")
				}
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), "pipe")
			if err := syscall.Mkfifo(path, 0o600); err != nil {
				t.Fatal(err)
			}
			end := start(t, path)
			pipe, err := os.Open(path)
			if err != nil {
				t.Fatal(err)
			}
			defer pipe.Close()
			if _, err := pipe.Read(make([]byte, 1)); err != nil {
				t.Fatal(err)
			}
			end()
			_ = pipe.SetDeadline(time.Now().Add(time.Minute)) // not every system has deadlines for named pipes
			if _, err := io.ReadAll(pipe); err != nil {
				t.Errorf("a process still holds the pipe: %v", err)
			}
		})
	}
}
