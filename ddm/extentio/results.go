package extentio

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"sync"
)

// Labels says how a result names extents.
type Labels int

const (
	// SafeIDs are the ids, with an apostrophe before any that a spreadsheet would run as a formula.
	SafeIDs Labels = iota
	// RawIDs are the ids exactly as they were read.
	RawIDs
	// RowNumbers count each file's rows of data from 1.
	RowNumbers
)

// A PairWriter prints matches as they are found. Its Write method suits [ddm.Matcher.Stream].
// It buffers its output, so call Flush at the end.
type PairWriter struct {
	// Threads is how many goroutines may turn pairs into text at once. Up to 1, only the caller's does.
	// Set it before the first Write. The bytes are the same, and only the caller's goroutine writes them.
	Threads int

	out    *bufio.Writer
	style  rowStyle
	tabled sync.WaitGroup
	pairs  int64 // in the batches that have been started

	batches []pairBatch   // a ring, in the order of the output
	filling int           // the batch that takes the next pairs
	running chan struct{} // holds a token for each goroutine at work
}

// maxPrinters is more than one goroutine can feed with pairs and relieve of text.
const maxPrinters = 16

// NewPairWriter starts CSV with the header subscription,update.
func NewPairWriter(w io.Writer, subscriptions, updates *File, labels Labels) *PairWriter {
	p := newPairWriter(w, subscriptions, updates, labels, ',')
	_, _ = p.out.WriteString("subscription,update\n") // a bufio.Writer keeps its fault for Flush
	return p
}

// NewMatrixWriter starts a Matrix Market pattern matrix with a row for each subscription and a column
// for each update. The format states the number of pairs first: see [ddm.Matcher.Count].
func NewMatrixWriter(w io.Writer, subscriptions, updates *File, pairs int64) *PairWriter {
	p := newPairWriter(w, subscriptions, updates, RowNumbers, ' ')
	fmt.Fprintf(p.out, "%%%%MatrixMarket matrix coordinate pattern general\n%d %d %d\n", subscriptions.Set.Len(), updates.Set.Len(), pairs)
	return p
}

func newPairWriter(w io.Writer, subscriptions, updates *File, labels Labels, separator byte) *PairWriter {
	return &PairWriter{
		out:   bufio.NewWriterSize(w, writeBuffer),
		style: rowStyle{subscriptions: subscriptions, updates: updates, labels: labels, separator: separator},
	}
}

// Write prints a row for each of an update's subscriptions, all given by position from 0.
// A fault in writing them may be returned by a later call, or by Flush.
func (p *PairWriter) Write(update int, subscriptions []int32) error {
	if p.batches == nil {
		p.batches = make([]pairBatch, 1)
		if threads := min(p.Threads, maxPrinters); threads > 1 {
			p.batches, p.running = make([]pairBatch, 4*threads), make(chan struct{}, threads)
		}
	}
	for some := range slices.Chunk(subscriptions, runPairs) {
		b := &p.batches[p.filling]
		if b.add(update, some); len(b.subscriptions) >= batchPairs {
			if err := p.turn(); err != nil {
				return err
			}
		}
	}
	return nil
}

// turn starts on the text of the batch that was being filled, and writes out the oldest, to fill that next.
func (p *PairWriter) turn() error {
	b, subscriptions := &p.batches[p.filling], p.style.subscriptions.Set.Len()
	// The table costs about as much as a pair for each subscription, and saves less, so it waits for a long output.
	if due := tableFrom * int64(subscriptions); p.pairs <= due && p.pairs+int64(len(b.subscriptions)) > due {
		p.start(&p.tabled, p.style.makeTable)
	}
	p.pairs += int64(len(b.subscriptions))
	p.start(&b.formatted, func() { b.format(&p.style) })
	p.filling = (p.filling + 1) % len(p.batches)
	return p.batches[p.filling].writeTo(p.out, &p.style)
}

// start does some work at once, or on a goroutine of the group.
func (p *PairWriter) start(group *sync.WaitGroup, work func()) {
	if p.running == nil {
		work()
		return
	}
	group.Go(func() {
		p.running <- struct{}{}
		work()
		<-p.running
	})
}

// Flush writes what is buffered.
func (p *PairWriter) Flush() error {
	defer p.tabled.Wait()
	for range p.batches {
		if err := p.turn(); err != nil {
			return err
		}
	}
	return p.out.Flush()
}

// A ChangeWriter prints the pairs that began and ended, step by step, as CSV with the header
// time,event,subscription,update. It buffers its output, so call Flush at the end.
type ChangeWriter struct {
	out *bufio.Writer
	raw bool
}

// NewChangeWriter starts the output. Unless raw is set, ids and times are written as [SafeIDs] are.
func NewChangeWriter(w io.Writer, raw bool) *ChangeWriter {
	c := &ChangeWriter{bufio.NewWriterSize(w, writeBuffer), raw}
	_, _ = c.out.WriteString("time,event,subscription,update\n")
	return c
}

// Enter prints a pair that began.
func (c *ChangeWriter) Enter(time, subscription, update string) error {
	return c.write(time, ",enter,", subscription, update)
}

// Leave prints a pair that ended.
func (c *ChangeWriter) Leave(time, subscription, update string) error {
	return c.write(time, ",leave,", subscription, update)
}

func (c *ChangeWriter) write(time, event, subscription, update string) error {
	row := append(appendCell(c.out.AvailableBuffer(), []byte(time), c.raw), event...)
	row = append(appendCell(row, []byte(subscription), c.raw), ',')
	row = append(appendCell(row, []byte(update), c.raw), '\n')
	_, err := c.out.Write(row)
	return err
}

// Flush writes what is buffered.
func (c *ChangeWriter) Flush() error { return c.out.Flush() }
