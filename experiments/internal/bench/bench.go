// Package bench times one call of one contender on one input, and takes the checksum
// of its pairs. It holds the tables of the contenders' code and of the workloads.
package bench

import (
	"context"
	"math"
	"runtime"
	"runtime/debug"
	"time"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/ddm/published"
	"github.com/parallelddm/parallel-ddm/ddm/workload"
	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// A Bench holds the memory that runs reuse: a matcher for each algorithm, and
// one result of each kind. It changes GOMAXPROCS and the garbage collector's
// setting while it works, so a process can use only one at a time.
type Bench struct {
	threads  int   // for work that is not timed
	memory   int64 // what a result may take
	matchers map[string]*ddm.Matcher
	sparse   ddm.Sparse
	dense    ddm.Dense
	steadier host.Steadier

	round int
	cpu   []int // on which that round's published runs on one thread are timed, if they can be pinned
}

// New returns a bench that may use the given threads, outside timed runs, and bytes.
func New(threads int, memory int64) *Bench {
	return &Bench{threads: threads, memory: memory, matchers: map[string]*ddm.Matcher{}}
}

// StayFor picks a CPU for a new round. A virtual machine's CPUs run at different speeds from
// one second to the next, which would enter a ratio of two runs that the system put on different ones.
func (b *Bench) StayFor(round int) {
	if round != b.round {
		b.round, b.cpu = round, host.Here()
	}
}

// Match times one call as p describes it, and then takes the checksum of its pairs.
func (b *Bench) Match(ctx context.Context, p record.Point, in Input) (record.Measurement, error) {
	return b.Run(ctx, Call{Point: p, Input: in})
}

// Run is Match for a call that says more about how it is to be timed. It looks for the contender among the guests first.
func (b *Bench) Run(ctx context.Context, c Call, guests ...Entrant) (record.Measurement, error) {
	e, err := entrantOf(c.Point, guests...)
	if err != nil {
		return record.Measurement{}, err
	}
	return e.Match(ctx, b, c)
}

// A Timer measures points on one input, each at most once and in any order.
type Timer func(context.Context, record.Point) (record.Measurement, error)

// matchLibrary is the Match of each of the library's algorithms.
func matchLibrary(ctx context.Context, b *Bench, c Call) (m record.Measurement, err error) {
	matcher := b.matchers[c.Algorithm]
	if matcher == nil || c.Matrix == record.FreshMatrix { // as cold as the published algorithms are
		matcher = &ddm.Matcher{Algorithm: ddm.Algorithm(c.Algorithm), MemoryLimit: b.memory}
		b.matchers[c.Algorithm] = matcher
	}
	matcher.Threads, matcher.GridCells = c.Threads, c.Cells
	switch {
	case c.Matrix == record.FreshMatrix:
		m, err = b.OnMatrix(c, func(allocate published.Allocator) (Layout, error) {
			layout := ColumnsOf(c.Input)
			words, err := allocate(layout.Height * c.Updates.Len())
			if err != nil {
				return nil, err
			}
			return layout, matcher.Dense(ctx, c.Subscriptions, c.Updates, ddm.NewDense(words))
		})
	case c.Result == record.Dense:
		m, err = c.Observe(func() error { return matcher.Dense(ctx, c.Subscriptions, c.Updates, &b.dense) })
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(b.threads))
		m.Pairs, m.Checksum, m.ResultBytes = b.dense.Pairs(), sumDense(&b.dense), MatrixBytes(b.dense.Dims())
	default:
		m, err = c.Observe(func() error { return matcher.Sparse(ctx, c.Subscriptions, c.Updates, &b.sparse) })
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(b.threads))
		m.Pairs, m.Checksum, m.ResultBytes = b.sparse.Pairs(), sumSparse(&b.sparse), b.sparse.Bytes()
	}
	if err != nil {
		return record.Measurement{}, err
	}
	stats := matcher.Stats()
	m.Prepare, m.Clear, m.Build = seconds(stats.Prepare), seconds(stats.Clear), seconds(stats.Build)
	m.Scan, m.Collect, m.ScratchBytes = seconds(stats.Scan), seconds(stats.Collect), stats.ScratchBytes
	if c.AnyOrder {
		m.Seconds = seconds(max(time.Duration(math.Round(m.Seconds*1e9))-stats.Collect, time.Nanosecond))
	}
	return m, nil
}

// Reference lists the pairs with one of the library's algorithms, untimed, to check another's answer.
func (b *Bench) Reference(ctx context.Context, algorithm ddm.Algorithm, in Input) (record.Measurement, error) {
	matcher := ddm.Matcher{Algorithm: algorithm, Threads: b.threads, MemoryLimit: b.memory}
	err := matcher.Sparse(ctx, in.Subscriptions, in.Updates, &b.sparse)
	return record.Measurement{Pairs: b.sparse.Pairs(), Checksum: sumSparse(&b.sparse)}, err
}

// Count counts pairs with the given options, untimed.
func (b *Bench) Count(ctx context.Context, options ddm.Matcher, in Input) (int64, error) {
	options.Threads = b.threads
	return options.Count(ctx, in.Subscriptions, in.Updates)
}

// Memory returns the bytes that a result may take.
func (b *Bench) Memory() int64 { return b.memory }

// Sparse returns the result of the last sparse match.
func (b *Bench) Sparse() *ddm.Sparse { return &b.sparse }

// Forget returns all memory but the dense matrix to the system, so that the next call is cold.
func (b *Bench) Forget() {
	clear(b.matchers)
	b.sparse = ddm.Sparse{}
	debug.FreeOSMemory()
}

// Prepare gives up the memory of earlier runs, and makes the dense matrix resident for up to
// the given number of extents, if that is above 0. A page's first touch costs more than any algorithm.
func (b *Bench) Prepare(ctx context.Context, extents int) error {
	b.dense = ddm.Dense{}
	b.Forget()
	if err := b.steadier.Release(); err != nil || extents == 0 {
		return err
	}
	subscriptions, updates, err := workload.Spec{Extents: extents + extents%2, Alpha: 0.01}.Generate()
	if err != nil {
		return err
	}
	matcher := ddm.Matcher{Threads: b.threads, MemoryLimit: b.memory}
	for range 2 { // the first call gets untouched pages, and the second clears them
		if err := matcher.Dense(ctx, subscriptions, updates, &b.dense); err != nil {
			return err
		}
	}
	return nil
}

// MatrixBytes returns the size of a bit matrix with a column for each update.
func MatrixBytes(subscriptions, updates int) int64 {
	return 8 * int64((subscriptions+63)/64) * int64(updates)
}
