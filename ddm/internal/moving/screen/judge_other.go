//go:build !amd64 || purego

package screen

// No path above vector.Best is ever used, so this only satisfies the compiler.
func judgeAVX2(*block, int) int { return 0 }
