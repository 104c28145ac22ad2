package vector

// Keys are boxes with whole coordinates. A word holds one bound of every dimension, each in a
// lane whose top bit is its guard. Subtracting a word from one whose guards are set then compares all lanes at once.
type Keys struct {
	// In Low, a guard marks a piece that continues another in that dimension. In High, all guards are set.
	Low, High []uint64
	ID        []int32
}

// A Run is a stretch of the keys of an index, to be tested against one query.
type Run struct{ From, To, Query int32 }

// Probe appends to out, at position n, the ids of the runs' keys that overlap their queries. A piece that
// continues another counts only if the query starts within it. After each run Probe stores n in the query's end.
//
// It stops before the first run in which equal bounds leave a pair in doubt, and returns n and the
// number of runs done. In pure Go it does none, and leaves all to the caller, which needs such a test anyway.
// guards and ones are the highest and the lowest bit of each lane. The index and out need Slack.
func (p Path) Probe(out []int32, n int, ends []int32, runs []Run, index, queries *Keys, guards, ones uint64) (_, done int) {
	if p == PureGo || len(runs) == 0 {
		return n, 0
	}
	return probeAVX2(out, n, ends, runs, index, queries, guards, ones)
}
