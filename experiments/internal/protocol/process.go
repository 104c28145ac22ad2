package protocol

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"time"
)

// A Program is a contender that speaks the protocol.
type Program struct {
	Name    string
	Command []string
	Env     []string // added to this process's
	// Limit is the time allowed for each of getting ready, one call, and sending its pairs. 0 is a minute.
	Limit time.Duration
}

// lastWords is how long a program that has closed a pipe gets to exit, and its standard error to arrive.
const lastWords = time.Second

// A Process is a running Program that holds one Problem. After an error it is gone.
type Process struct {
	program                Program
	ctx                    context.Context
	subscriptions, updates int
	ready                  string // the start of the line with which it said so

	cmd        *exec.Cmd
	requests   io.Writer
	replies    *bufio.Reader
	complaints excerpt // of its standard error; read it only after exited
	exited     chan struct{}
	kill       func() // also ends any read or write that is under way; any goroutine may call it, at any time
}

// Start returns when the program has read the problem and is ready. The end of ctx kills it.
func (program Program) Start(ctx context.Context, problem *Problem) (*Process, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if slices.ContainsFunc(slices.Concat(problem.Subscriptions.Spaces, problem.Updates.Spaces), func(space int32) bool { return space != 0 }) {
		return nil, &Failure{program.Name, Refused, "the extents are in routing spaces, which the protocol does not carry"}
	}
	program.Limit = cmp.Or(program.Limit, time.Minute)
	p := &Process{program: program, ctx: ctx, subscriptions: problem.Subscriptions.Len(), updates: problem.Updates.Len(), exited: make(chan struct{})}
	if err := p.launch(program.Command); err != nil {
		return nil, &Failure{program.Name, Missing, err.Error()}
	}
	// A program may refuse, or print without end, before it has read everything.
	write := sync.OnceValue(func() error { return problem.Write(p.requests) })
	go write() //nolint:errcheck // the calls below wait for this one, and get its error
	err := p.step("before it said that it was ready, with a flushed line {}", func() error {
		m, err := readMessage(p.replies)
		p.ready = m.start
		return err
	})
	if err == nil {
		err = p.step("before it had read its input", write)
	}
	if _ = write(); err != nil { // the caller may change the problem from here on
		return nil, err
	}
	return p, nil
}

func (p *Process) launch(command []string) error {
	if len(command) == 0 {
		return errors.New("its command is empty")
	}
	// Wait would close a StdoutPipe, and lose a last line that has not been read.
	stdout, childsEnd, err := os.Pipe()
	if err != nil {
		return err
	}
	defer childsEnd.Close()
	p.cmd = exec.Command(command[0], command[1:]...)
	p.cmd.Env, p.cmd.Stdout, p.cmd.Stderr, p.cmd.WaitDelay = append(os.Environ(), p.program.Env...), childsEnd, &p.complaints, lastWords
	stdin, err := p.cmd.StdinPipe()
	if err != nil {
		return errors.Join(err, stdout.Close())
	}
	killGroup, err := startGroup(p.cmd)
	if err != nil {
		if strings.Contains(command[0], "=") {
			err = fmt.Errorf("%w; no shell runs it, so write env before a variable, as in env OMP_NUM_THREADS=1 ./scan", err)
		}
		return errors.Join(err, stdout.Close())
	}
	killGroup = sync.OnceFunc(killGroup)
	p.requests, p.replies, p.kill = stdin, bufio.NewReaderSize(stdout, longestLine), func() {
		killGroup()
		_, _, _ = p.cmd.Process.Kill(), stdin.Close(), stdout.Close() // each may have happened already
	}
	release := context.AfterFunc(p.ctx, p.kill)
	go func() {
		_ = p.cmd.Wait() // ProcessState tells more
		killGroup()
		release()
		close(p.exited)
	}()
	return nil
}

// A Request is for one call.
type Request struct {
	// Visit, if set, gets each pair that the program found. They are in range, but may repeat.
	Visit func(subscription, update int)
	// CutOff, if set, is the number of seconds after which the program may give up, say so and exit.
	CutOff float64
	// Watch asks for the reply's Watched.
	Watch bool
}

// Watched is what this process saw of a call. It has no CPU time or memory where the system does not tell.
type Watched struct {
	Waited, CPU time.Duration // from before the request until after the reply's line
	Risen       int64         // the bytes by which resident memory rose meanwhile, or -1
	Summed      bool          // it took a checksum of its pairs before the reply
}

// usage is that of a program with all that it has started.
type usage struct {
	cpu            time.Duration
	resident, peak int64 // bytes
}

// Call has the program match once.
func (p *Process) Call(request Request) (Reply, error) {
	want := "checksum"
	if request.Visit != nil {
		want = "pairs"
	}
	look := func() (u usage) {
		if request.Watch {
			u = usageOf(p.cmd.Process.Pid)
		}
		return u
	}
	var m message
	first, before := time.Now(), look()
	err := p.step("before it replied to a call", func() (err error) {
		start := time.Now()
		if _, err := fmt.Fprintf(p.requests, "%s %.6f\n", want, request.CutOff); err != nil {
			return err
		}
		if m, err = readMessage(p.replies); err != nil {
			return err
		}
		return m.check(request, time.Since(start), p.ready)
	})
	if err != nil || m.CutOff {
		p.Close()
		return Reply{CutOff: err == nil}, err
	}
	if after := look(); request.Watch {
		m.Watched = Watched{Waited: time.Since(first), CPU: max(after.cpu-before.cpu, 0), Risen: max(after.peak-before.resident, 0), Summed: m.Sum != nil}
		if after.peak == 0 {
			m.Watched.Risen = -1
		}
	}
	if m.Sum != nil {
		m.Checksum = *m.Sum
		return m.Reply, nil
	}
	err = p.step(fmt.Sprintf("before it had sent and flushed its %d pairs", m.Pairs), func() (err error) {
		m.Answer, err = readPairs(p.replies, m.Pairs, m.Ended, p.subscriptions, p.updates, request.Visit)
		return err
	})
	return m.Reply, err
}

// Close kills the program and all that it started. It may be called again, and on nil.
func (p *Process) Close() {
	if p != nil {
		p.kill()
		<-p.exited
	}
}

// step does one exchange within the limit. If that fails, it closes the process and finds the cause.
func (p *Process) step(when string, exchange func() error) error {
	alarm := time.AfterFunc(p.program.Limit, p.kill)
	err := exchange()
	late := !alarm.Stop()
	if err == nil && !late {
		return nil
	}
	f, known := errors.AsType[*Failure](err)
	switch {
	case known:
	case late:
		f = Fail(Hung, "%v passed %s", p.program.Limit, when)
	default:
		select {
		case <-p.exited:
			f = Fail(Crashed, "it ended (%v) %s", p.cmd.ProcessState, when)
		case <-time.After(2 * lastWords):
			f = Fail(Crashed, "it closed its input or output %s", when)
		}
	}
	p.Close()
	if err := p.ctx.Err(); err != nil {
		return err
	}
	if text := p.complaints.String(); text != "" && f.Cause != Refused {
		f.Detail += fmt.Sprintf("; its standard error has %q", text)
	}
	f.Program = p.program.Name
	return f
}
