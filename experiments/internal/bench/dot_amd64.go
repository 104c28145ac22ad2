//go:build !purego

package bench

import "golang.org/x/sys/cpu"

// dot is portableDot. Reading matrices back is a large part of an experiment's time.
func dot(words []uint64, keys []uint32) Checksum {
	whole := len(words) / lineWords * lineWords
	if !cpu.X86.HasAVX2 || whole == 0 {
		return portableDot(words, keys)
	}
	return dotAVX2(words[:whole], keys[:2*whole+1]) + portableDot(words[whole:], keys[2*whole:])
}

// dotAVX2 takes one or more whole lines of words.
//
//go:noescape
func dotAVX2(words []uint64, keys []uint32) Checksum
