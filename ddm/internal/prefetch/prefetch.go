// Package prefetch starts to load memory that will soon be needed. In a large
// index nearly all the time goes on cache misses, which can then overlap.
package prefetch

import "unsafe"

// Value starts to load all of *p.
func Value[T any](p *T) { lines(unsafe.Pointer(p), unsafe.Sizeof(*p)) }

// Slice starts to load all of s, which must not be empty.
func Slice[T any](s []T) { lines(unsafe.Pointer(&s[0]), uintptr(len(s))*unsafe.Sizeof(s[0])) }
