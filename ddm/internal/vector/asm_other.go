//go:build !amd64 || purego

package vector

// Best returns the fastest path that this processor and build can run.
func Best() Path { return PureGo }

// No Path above Best is ever used, so these only satisfy the compiler.

func screenAVX2(*[64]uint64, []Tile, uint16, uint16) uint64                       { return 0 }
func screenAVX512(*[64]uint64, []Tile, uint16, uint16) uint64                     { return 0 }
func norAVX2(_, _, _ []uint64, _ bool)                                            {}
func sweepAVX2(_, _ []int32, _, _, _ *Intervals) int                              { return 0 }
func sweepAVX512(_, _ []int32, _, _, _ *Intervals) int                            { return 0 }
func keepAVX2(*Intervals, int, *Intervals, float64) int                           { return 0 }
func cellsAVX2(_ []int32, _ []float64, _, _, _ float64)                           {}
func dealAVX2(_ []Record, _, _ []int32, _ uint, _ []int32, _ []float64, _, _ int) {}
func orderAVX2([]uint32, []Record, *Digits)                                       {}
func spreadAVX2(*Intervals, []Record, []uint32, *Digits)                          {}
func validBoundsAVX2([]float64) bool                                              { return false }
func loadAVX2(*Rows, []float64, int, bool)                                        {}
func placeAVX2(_ []Span, _, _ []int32, _, _ int32) int                            { return 0 }
func filterAVX2(_, _ *Rows, _ []float64) int                                      { return 0 }
func partitionAVX2(_, _ *Rows, _ int, _ float64) int                              { return 0 }
func boundsAVX2(_, _ []float64, _ *Rows)                                          {}
func transposeAVX2(*Columns, *Rows, int)                                          {}
func matchAVX2(_, _ []int32, _ *Columns, _ *Rows)                                 {}
func matchAVX512(_, _ []int32, _ *Columns, _ *Rows)                               {}
func keepAVX512(*Intervals, int, *Intervals, float64) int                         { return 0 }
func fenceAVX2()                                                                  {}
func forkAVX2(_ *[2]Positions, _ []uint16, _ *float64, _ int, _, _ *Limit) (m, n uint) {
	return 0, 0
}
func roundAVX2([]Key, []float64, int, int, *Frame)                                {}
func probeAVX2([]int32, int, []int32, []Key, *Index, []Span, int) (end, done int) { return 0, 0 }
