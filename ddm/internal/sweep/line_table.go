package sweep

import (
	"github.com/parallelddm/parallel-ddm/ddm/internal/memory"
	"github.com/parallelddm/parallel-ddm/ddm/internal/parallel"
	"github.com/parallelddm/parallel-ddm/ddm/internal/scale"
	"github.com/parallelddm/parallel-ddm/ddm/internal/sorter"
	"github.com/parallelddm/parallel-ddm/ddm/internal/vector"
)

// A lineTable cuts the line into cells, and gives each the run of sorted subscriptions
// that may reach it. Where subscriptions are few, that spares sorting the updates.
// With vector kernels, sorting and sweeping are as fast or faster.
type lineTable struct {
	cells scale.Linear
	runs  []run
	axis  int
}

// A run begins at the first subscription that ends in a cell or later, and ends after the last that starts in it or earlier.
type run struct{ first, end uint16 }

const (
	// The table is for so few subscriptions that it stays in the cache, with this many updates for each.
	tableUpTo, tableRatio = 1 << 14, 16
	tableFrom             = 4096 // updates
	cellsPerSubscription  = 8
	// An update is tested in vain against at most the runs of its two end cells.
	longestRun = 64
	// With more tests than this for a sampled update, sorting and sweeping cost less.
	usualTests, tableTrial = 8, 256
)

// fit makes the table, and reports whether it suits the updates.
func (t *lineTable) fit(s *sorter.Sorted, updates sorter.Source, m int) bool {
	n := len(s.Low)
	if n > tableUpTo || m < max(tableFrom, tableRatio*n) {
		return false
	}
	t.runs = memory.Resize(t.runs, cellsPerSubscription*n)
	t.cells = scale.NewLinear(s.Low[0], greatest(s.High), len(t.runs))
	first, end := 0, 0
	for cell := range t.runs {
		for first < n && t.cells.Cell(s.High[first]) < cell {
			first++
		}
		for end < n && t.cells.Cell(s.Low[end]) <= cell {
			end++
		}
		if t.runs[cell] = (run{uint16(first), uint16(end)}); end-first > longestRun {
			return false
		}
	}
	tests := 0
	for k := range tableTrial {
		update := updates.Values[scale.Sample(m, tableTrial, k)*updates.Stride:]
		first, end := t.candidates(update[0], update[1])
		tests += end - first
	}
	return tests <= usualTests*tableTrial
}

func (t *lineTable) candidates(low, high float64) (first, end int) {
	return int(t.runs[t.cells.Cell(low)].first), int(t.runs[t.cells.Cell(high)].end)
}

// lookUp matches one block of the updates as they stand.
func (l *lineSweep) lookUp(worker, block int) {
	w, updates := l.Writers[worker], l.Updates.Intervals(l.table.axis)
	if w.Stopped() {
		return
	}
	w.Found = memory.Resize(w.Found, len(l.s.ID))
	found, lows, highs, ids := w.Found, l.s.Low, l.s.High, l.s.ID
	for i, to := parallel.Block(l.Updates.Len(), parallel.BlockSize, block); i < to; i++ {
		low, high, n := updates.Values[i*updates.Stride], updates.Values[i*updates.Stride+1], 0
		for k, end := l.table.candidates(low, high); k < end; k++ {
			found[n] = ids[k]
			n += vector.Bit(lows[k] < high) & vector.Bit(low < highs[k])
		}
		if n > 0 {
			w.Put(int32(i), found[:n])
		}
	}
}
