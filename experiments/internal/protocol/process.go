package protocol

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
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

// A Process is a running Program that holds one Problem. After an error it is gone.
type Process struct {
	program                Program
	ctx                    context.Context
	release                func() bool // from ctx
	child                  *child
	replies                *bufio.Reader
	subscriptions, updates int
	ready                  string // the start of the line with which it said so
}

// Start returns when the program has read the problem and is ready. The end of ctx kills it.
func (program Program) Start(ctx context.Context, problem *Problem) (*Process, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if slices.ContainsFunc(slices.Concat(problem.Subscriptions.Spaces, problem.Updates.Spaces), func(space int32) bool { return space != 0 }) {
		return nil, &Failure{program.Name, Refused, "the extents are in routing spaces, which the protocol does not carry"}
	}
	c, err := startChild(program.Command, program.Env)
	if err != nil {
		if len(program.Command) > 0 && strings.Contains(program.Command[0], "=") {
			err = fmt.Errorf("%w; no shell runs it, so write env before a variable, as in env OMP_NUM_THREADS=1 ./scan", err)
		}
		return nil, &Failure{program.Name, Missing, err.Error()}
	}
	program.Limit = cmp.Or(program.Limit, time.Minute)
	p := &Process{
		program: program, ctx: ctx, release: context.AfterFunc(ctx, c.kill), child: c,
		replies:       bufio.NewReaderSize(c.stdout, longestLine),
		subscriptions: problem.Subscriptions.Len(), updates: problem.Updates.Len(),
	}
	// A program may refuse, or print without end, before it has read everything.
	var writer sync.WaitGroup
	written := make(chan error, 1)
	writer.Go(func() { written <- problem.Write(c.stdin) })
	err = p.step("before it said that it was ready, with a flushed line {}", func() error {
		m, err := readMessage(p.replies)
		p.ready = m.start
		return err
	})
	if err == nil {
		err = p.step("before it had read its input", func() error { return <-written })
	}
	if writer.Wait(); err != nil {
		return nil, err
	}
	return p, nil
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
	Summed      int64         // the pairs that went into a checksum before the reply
}

// usage is that of a program with all that it has started.
type usage struct {
	cpu            time.Duration
	resident, peak int64 // bytes
}

// watch starts to watch a call, and returns the function that ends it.
func (p *Process) watch() func(message) Watched {
	start, before := time.Now(), usageOf(p.child.cmd.Process.Pid)
	return func(m message) Watched {
		after := usageOf(p.child.cmd.Process.Pid)
		w := Watched{Waited: time.Since(start), CPU: max(after.cpu-before.cpu, 0), Risen: max(after.peak-before.resident, 0)}
		if after.peak == 0 {
			w.Risen = -1
		}
		if m.Checksum != nil {
			w.Summed = m.reply().Pairs
		}
		return w
	}
}

// Call has the program match once.
func (p *Process) Call(request Request) (Reply, error) {
	want := "checksum"
	if request.Visit != nil {
		want = "pairs"
	}
	watched := func(message) Watched { return Watched{} }
	if request.Watch {
		watched = p.watch()
	}
	var m message
	err := p.step("before it replied to a call", func() (err error) {
		start := time.Now()
		if _, err := fmt.Fprintf(p.child.stdin, "%s %.6f\n", want, request.CutOff); err != nil {
			return err
		}
		if m, err = readMessage(p.replies); err != nil {
			return err
		}
		return m.check(request, time.Since(start), p.ready)
	})
	if err != nil {
		return Reply{}, err
	}
	reply := m.reply()
	if reply.Watched = watched(m); reply.CutOff {
		p.Close()
	} else if m.Checksum == nil {
		err = p.step(fmt.Sprintf("before it had sent and flushed its %d pairs", reply.Pairs), func() (err error) {
			reply.Answer, err = readPairs(p.replies, reply.Pairs, reply.Ended, p.subscriptions, p.updates, request.Visit)
			return err
		})
	}
	return reply, err
}

// Close kills the program and all that it started. It may be called again, and on nil.
func (p *Process) Close() {
	if p != nil {
		p.release()
		p.child.kill()
		p.child.wait()
	}
}

// step does one exchange within the limit. If that fails, it closes the process and finds the cause.
func (p *Process) step(when string, exchange func() error) error {
	alarm := time.AfterFunc(p.program.Limit, p.child.kill)
	err := exchange()
	late := !alarm.Stop()
	if err == nil && !late {
		return nil
	}
	f, known := errors.AsType[*Failure](err)
	switch {
	case known:
	case late:
		f = failure(Hung, "%v passed %s", p.program.Limit, when)
	case soon(p.child.exited):
		f = failure(Crashed, "it ended (%v) %s", p.child.cmd.ProcessState, when)
	default:
		f = failure(Crashed, "it closed its input or output %s", when)
	}
	p.Close()
	if err := p.ctx.Err(); err != nil {
		return err
	}
	if text := p.child.complaints.String(); text != "" && f.Cause != Refused {
		f.Detail += fmt.Sprintf("; its standard error has %q", text)
	}
	f.Program = p.program.Name
	return f
}
