//go:build !amd64 || purego

package boxtree

// No path above vector.Best is ever used, so this only satisfies the compiler.
func overlapsAVX2(*float64, *float64, int) (was, is uint32) { return 0, 0 }
