//go:build !purego

package vector

import (
	"math/bits"

	"golang.org/x/sys/cpu"
)

// Best returns the fastest path that this processor and build can run.
func Best() Path {
	switch {
	case !cpu.X86.HasAVX2 || !cpu.X86.HasPOPCNT || !cpu.X86.HasBMI1 || !cpu.X86.HasBMI2:
		return PureGo
	case cpu.X86.HasAVX512F && cpu.X86.HasAVX512BW && cpu.X86.HasAVX512VL:
		return AVX512
	}
	return AVX2
}

// setBits lists the set bits of each byte, for VPERMD to move the chosen lanes to the front.
//
//nolint:unused // read by the assembly
var setBits = func() (table [256][8]uint8) {
	for mask := range table {
		for k, rest := 0, uint(mask); rest != 0; k, rest = k+1, rest&(rest-1) {
			table[mask][k] = uint8(bits.TrailingZeros(rest))
		}
	}
	return table
}()

// setWords is setBits for four 16-bit lanes and VPSHUFB.
//
//nolint:unused // read by the assembly
var setWords = func() (table [16][4]uint16) {
	for mask := range table {
		for k := range table[mask] {
			table[mask][k] = 0x0100 + 0x0202*uint16(setBits[mask][k])
		}
	}
	return table
}()

//go:noescape
func screenAVX2(masks *[64]uint64, tiles []Tile, lowsUnder, highsUnder uint16) uint64

//go:noescape
func screenAVX512(masks *[64]uint64, tiles []Tile, lowsUnder, highsUnder uint16) uint64

//go:noescape
func cellsAVX2(cells []int32, values []float64, origin, factor, last float64)

//go:noescape
func dealAVX2(records []Record, next, buckets []int32, shift uint, cells []int32, values []float64, stride, first int)

//go:noescape
func orderAVX2(order []uint32, records []Record, d *Digits)

//go:noescape
func spreadAVX2(out *Intervals, records []Record, order []uint32, d *Digits)

//go:noescape
func validBoundsAVX2(bounds []float64) bool

//go:noescape
func placeAVX2(spans []Span, owners, counts []int32, chunk, start int32) int

//go:noescape
func norAVX2(dst, a, b []uint64, wide bool)

//go:noescape
func sweepAVX2(out, counts []int32, open, ahead, queries *Intervals) int

//go:noescape
func sweepAVX512(out, counts []int32, open, ahead, queries *Intervals) int

//go:noescape
func keepAVX2(dst *Intervals, at int, src *Intervals, x float64) int

//go:noescape
func loadAVX2(dst *Rows, bounds []float64, dims int, isUpdate bool)

//go:noescape
func filterAVX2(dst, src *Rows, limit []float64) int

//go:noescape
func partitionAVX2(dst, src *Rows, lane int, pivot float64) int

//go:noescape
func boundsAVX2(least, greatest []float64, src *Rows)

//go:noescape
func transposeAVX2(c *Columns, src *Rows, rows int)

//go:noescape
func matchAVX2(out, counts []int32, c *Columns, queries *Rows)

//go:noescape
func matchAVX512(out, counts []int32, c *Columns, queries *Rows)

//go:noescape
func keepAVX512(dst *Intervals, at int, src *Intervals, x float64) int

func fenceAVX2()

//go:noescape
func forkAVX2(dst *[2]Positions, list []uint16, bounds *float64, stride int, below, above *Limit) (m, n uint)

//go:noescape
func roundAVX2(keys []Key, bounds []float64, dims, first int, f *Frame)

//go:noescape
func probeAVX2(out []int32, n int, counts []int32, queries []Key, index *Index, spans []Span, limit int) (end, done int)
