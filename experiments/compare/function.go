package compare

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/ddm/published"
	"github.com/parallelddm/parallel-ddm/experiments/internal/bench"
	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

func (g *guest) callFunction(ctx context.Context, b *bench.Bench, c bench.Call) (m record.Measurement, err error) {
	if c.Peak { // its result counts, as the library's does
		g.outputs = nil
		debug.FreeOSMemory()
	}
	r := g.newResult(c, b.Memory())
	subscriptions, updates := copyOf(c.Subscriptions), copyOf(c.Updates)
	work := func() error { return g.guard(ctx, func() { g.function(subscriptions, updates, r.threads[0]) }) }
	// The collector is off while a call is timed, unless its garbage nears this limit.
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(min(b.Memory(), debug.SetMemoryLimit(-1))))

	if c.Result == record.Dense {
		m, err = b.OnMatrix(c, func(allocate published.Allocator) (_ bench.Layout, err error) {
			if r.matrix, err = allocate(r.height * r.updates); err != nil {
				return nil, err
			}
			return bench.Columns{Height: r.height}, work()
		})
	} else if m, err = c.Observe(work); err == nil {
		for _, out := range r.threads {
			out.each(func(s, u int) { m.Pairs, m.Checksum = m.Pairs+1, m.Checksum+protocol.PairChecksum(s, u) })
			if c.Visit != nil {
				out.each(c.Visit)
			}
		}
	}
	switch stray := r.stray.Load(); {
	case err != nil:
	case stray != nil:
		err = protocol.Fail(protocol.Wrong, "it has the pair (%d, %d), with %d subscriptions and %d updates", stray[0], stray[1], r.subscriptions, r.updates)
	case r.chunksLeft.Load() < 0:
		err = protocol.Fail(protocol.Crashed, "it added more pairs than fit in memory")
	}
	return m, err
}

func (g *guest) newResult(c bench.Call, memory int64) *result {
	r := &result{subscriptions: c.Subscriptions.Len(), updates: c.Updates.Len(), height: bench.ColumnsOf(c.Input).Height}
	r.chunksLeft.Store(memory / 2 / (8 * chunkPairs))
	for len(g.outputs) < c.Threads {
		g.outputs = append(g.outputs, new(Output))
	}
	r.threads = g.outputs[:c.Threads]
	for _, out := range r.threads {
		out.result, out.chunk, out.used = r, nil, 0
	}
	return r
}

// copyOf lets a function sort its input in place, and leaves the others theirs.
func copyOf(set ddm.Set) ddm.Set { return ddm.Set{Dims: set.Dims, Bounds: slices.Clone(set.Bounds)} }

// guard calls the user's code, and returns even if that panics or never ends.
func (g *guest) guard(ctx context.Context, call func()) error {
	done := make(chan error, 1)
	go func() {
		defer close(done)
		defer func() {
			if value := recover(); value != nil {
				done <- protocol.Fail(protocol.Crashed, "panic %.300q%s", fmt.Sprint(value), panicPlace())
			}
		}()
		call()
	}()
	select {
	case err := <-done:
		return err
	case <-time.After(g.Timeout):
		return errors.Join(protocol.Fail(protocol.Hung, "%v passed before it returned", g.Timeout), bench.ErrStillRunning)
	case <-ctx.Done():
		return errors.Join(ctx.Err(), bench.ErrStillRunning)
	}
}

// panicPlace names the innermost lines of the panic that its caller is recovering from.
func panicPlace() string {
	var callers [32]uintptr
	frames := runtime.CallersFrames(callers[:runtime.Callers(3, callers[:])])
	var places []string
	for frame, more := frames.Next(); more && len(places) < 3 && !strings.Contains(frame.Function, "/compare.(*guest)."); frame, more = frames.Next() {
		if !strings.HasPrefix(frame.Function, "runtime.") {
			places = append(places, fmt.Sprintf(" %s:%d", filepath.Base(frame.File), frame.Line))
		}
	}
	if len(places) == 0 {
		return ""
	}
	return " at" + strings.Join(places, ", from")
}
