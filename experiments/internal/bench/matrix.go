package bench

import (
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"

	"github.com/parallelddm/parallel-ddm/ddm/published"
	"github.com/parallelddm/parallel-ddm/experiments/internal/host"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// A Layout says which pair each bit of a matrix stands for.
type Layout interface {
	Entry(word, bit int) (subscription, update int)
}

// Columns is the library's layout: each update has Height words, with a bit for each subscription.
type Columns struct{ Height int }

// ColumnsOf returns the library's layout for an input.
func ColumnsOf(in Input) Columns { return Columns{(in.Subscriptions.Len() + 63) / 64} }

// Entry implements Layout.
func (c Columns) Entry(word, bit int) (subscription, update int) {
	return word%c.Height*64 + bit, word / c.Height
}

// OnMatrix times fill, which gets its matrix from allocate, and then reads the
// pairs from that memory. The matrix is fresh unless the point says otherwise.
func (b *Bench) OnMatrix(c Call, fill func(allocate published.Allocator) (Layout, error)) (m record.Measurement, err error) {
	memory := memoryOf(c.Point)
	defer func() {
		if !errors.Is(err, ErrStillRunning) {
			err = errors.Join(err, memory.Release())
		}
	}()
	if c.Matrix != record.ReusedMatrix {
		// The authors start a process for each run, so the tree and the endpoints get fresh pages too.
		debug.FreeOSMemory()
		c.Fresh = FreshBytes(c)
	}
	c.steadier, c.smallPages = &b.steadier, !memory.huge
	if err := memory.prepare(c.Subscriptions.Len(), c.Updates.Len()); err != nil {
		return m, err
	}

	var layout Layout
	if m, err = c.Observe(func() (err error) {
		layout, err = fill(memory.allocate)
		return err
	}); err != nil {
		return m, err
	}

	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(b.threads))
	sum, written := sumPages(layout, memory.Pages)
	m.Pairs, m.Checksum = sum.Pairs, sum.Checksum
	if c.Visit != nil {
		eachBit(memory.Words, func(word, bit int) { c.Visit(layout.Entry(word, bit)) })
	}
	if !memory.resident {
		err = checkFresh(m.PageFaults, written, memory.pagesPerFault())
	}
	return m, err
}

// matrixMemory gives one run its matrix. Go's allocator would not do: it may
// hand back used memory, and clear it.
type matrixMemory struct {
	host.Pages
	huge     bool
	resident bool // its pages are touched before the timed part
	used     bool // it must be cleared in the timed part
}

func memoryOf(p record.Point) matrixMemory {
	if p.Step == record.StepReusedMatrix || p.Matrix == record.ReusedMatrix {
		return matrixMemory{huge: true, resident: true, used: true}
	}
	return matrixMemory{huge: p.Step == record.StepHugePages, resident: p.Step == record.StepNoFaults}
}

// pagesPerFault is 1 unless huge pages may be given. A huge page stands for a whole page of page table entries.
func (mm *matrixMemory) pagesPerFault() int {
	singlePages, restore := host.ForgoHugePages()
	restore()
	if singlePages && !mm.huge {
		return 1
	}
	return host.PageWords()
}

// prepare does what comes before the timed part.
func (mm *matrixMemory) prepare(subscriptions, updates int) (err error) {
	if !mm.resident {
		return nil
	}
	if !mm.huge {
		_, restore := host.ForgoHugePages()
		defer restore()
	}
	words := max(MatrixBytes(subscriptions, updates), MatrixBytes(updates, subscriptions)) / 8 // by rows or by columns
	mm.Pages, err = host.MapPages(int(words), mm.huge)
	for page := range slices.Chunk(mm.Words, host.PageWords()) {
		page[0] = 0
		if mm.used {
			page[0] = 1
		}
	}
	return err
}

// allocate is called inside the timed part. Like the library, it clears on all of the run's threads.
func (mm *matrixMemory) allocate(words int) (_ []uint64, err error) {
	if !mm.resident {
		mm.Pages, err = host.MapPages(words, mm.huge)
		return mm.Words, err
	}
	mm.Words = mm.Words[:words]
	if !mm.used {
		return mm.Words, nil
	}
	var threads sync.WaitGroup
	for part := range slices.Chunk(mm.Words, words/runtime.GOMAXPROCS(0)+1) {
		threads.Go(func() { clear(part) })
	}
	threads.Wait()
	return mm.Words, nil
}

// checkFresh fails if the matrix had too few page faults to have come untouched from the system.
func checkFresh(faults, pagesWritten int64, pagesPerFault int) error {
	if faults != record.Unknown && faults < pagesWritten/int64(pagesPerFault) {
		return fmt.Errorf("the matrix was not fresh from the operating system: %d of its pages hold pairs, but there were only %d page faults", pagesWritten, faults)
	}
	return nil
}
