//go:build !amd64 || purego

package bench

func dot(words []uint64, keys []uint32) Checksum { return portableDot(words, keys) }
