package extentio

import (
	"io"
	"sync"
	"sync/atomic"

	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

const (
	batchPairs = 1 << 15 // enough to repay starting a goroutine
	batchText  = 1 << 20 // bytes; a batch with very long ids is formatted in several goes
	runPairs   = 128
	tableFrom  = 2 // pairs for each subscription
)

// A rowStyle is what all batches of a PairWriter share.
type rowStyle struct {
	subscriptions, updates *File
	labels                 Labels
	separator              byte
	table                  atomic.Pointer[labelTable] // of the subscriptions; batches do without until it is there
}

func (s *rowStyle) makeTable() {
	s.table.Store(newLabelTable(&labeller{file: s.subscriptions, labels: s.labels}))
}

// A pairBatch is a stretch of the output, first as pairs and then as text.
type pairBatch struct {
	runs          []pairRun
	subscriptions []int32
	formatted     sync.WaitGroup
	text          []byte
	run, pair     int // the first that are not yet text
}

// A pairRun is up to runPairs pairs of one update.
type pairRun struct{ update, pairs int32 }

func (b *pairBatch) add(update int, subscriptions []int32) {
	b.runs = append(b.runs, pairRun{int32(update), int32(len(subscriptions))})
	b.subscriptions = append(b.subscriptions, subscriptions...)
}

// format replaces the text by that of the next pairs.
func (b *pairBatch) format(style *rowStyle) {
	subscriptions, updates := labeller{file: style.subscriptions, labels: style.labels}, labeller{file: style.updates, labels: style.labels}
	table, text, run, pair := style.table.Load(), b.text[:0], b.run, b.pair
	var rowEnd []byte
	var window [4 * runPairs]shortText
	for first, end := pair, pair; run < len(b.runs) && len(text) < batchText; run++ {
		next := pair + int(b.runs[run].pairs)
		if next > end {
			// Labels lie anywhere in memory. Fetched in a loop of their own, their cache misses overlap.
			first, end = pair, min(pair+len(window), len(b.subscriptions))
			if table == nil {
				subscriptions.touch(b.subscriptions[first:end])
			} else {
				for k, i := range b.subscriptions[first:end] {
					window[k] = table.slots[i]
				}
			}
		}
		rowEnd = append(updates.append(append(rowEnd[:0], style.separator), int(b.runs[run].update)), '\n')
		if table == nil {
			for _, i := range b.subscriptions[pair:next] {
				text = append(subscriptions.append(text, int(i)), rowEnd...)
			}
		} else {
			text = table.appendRows(text, window[pair-first:next-first], rowEnd)
		}
		pair = next
	}
	b.text, b.run, b.pair = text, run, pair
}

// touch brings the ids of some extents into the cache.
func (l *labeller) touch(extents []int32) {
	ids, ends := l.file.ids, l.file.idEnds
	if l.labels == RowNumbers || len(ids) == 0 {
		return
	}
	var sum uint64
	for _, i := range extents {
		sum += uint64(ends[i+1])
	}
	for _, i := range extents {
		sum += uint64(ids[min(ends[i], len(ids)-1)])
	}
	vector.Use(sum)
}

func (t *labelTable) appendRows(rows []byte, labels []shortText, rowEnd []byte) []byte {
	shortEnd := shortTextOf(rowEnd)
	for k := range labels {
		if label := &labels[k]; label.fits(rows) {
			rows = label.appendTo(rows)
		} else {
			rows = append(rows, t.text(label)...)
		}
		if shortEnd.fits(rows) {
			rows = shortEnd.appendTo(rows)
		} else {
			rows = append(rows, rowEnd...)
		}
	}
	return rows
}

// writeTo waits for the text, writes all of it, and empties the batch.
func (b *pairBatch) writeTo(w io.Writer, style *rowStyle) error {
	b.formatted.Wait()
	_, err := w.Write(b.text)
	for err == nil && b.run < len(b.runs) {
		b.format(style)
		_, err = w.Write(b.text)
	}
	b.runs, b.subscriptions, b.text, b.run, b.pair = b.runs[:0], b.subscriptions[:0], b.text[:0], 0, 0
	return err
}
