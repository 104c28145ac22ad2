//go:build !purego

package boxtree

//go:noescape
func overlapsAVX2(block, limits *float64, rows int) (was, is uint32)
