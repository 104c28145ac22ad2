//go:build !purego

package screen

//go:noescape
func judgeAVX2(b *block, n int) (kept int)
